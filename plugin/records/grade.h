#pragma once

#include "plugin/records/candidate.h"

namespace ptolemy::plugin {

/// How well a place is identified in a study, from the best down.
enum class Grade {
    Scholar,
    /// A machine's match that a scholar has accepted.
    Accepted,
    Sure,
    Doubtful,
    /// A machine's match whose probability the input does not have.
    Matched,
    /// Not identified, but it has a candidate.
    Perhaps,
    Unidentified
};
inline constexpr std::array grades = {Grade::Scholar, Grade::Accepted, Grade::Sure,        Grade::Doubtful,
                                      Grade::Matched, Grade::Perhaps,  Grade::Unidentified};

/// A match is sure from this probability on, unless it contradicts its neighbours.
inline constexpr double sureProbability = 0.9;

/// Of a place that is identified with the site.
Grade gradeOf(const CandidateRecord& site);
/// The word in a table, such as "sure".
const char* gradeName(Grade grade);
/// Empty for any other word.
std::optional<Grade> gradeNamed(const QString& name);
/// Such as "Sure match".
QString gradeTitle(Grade grade);

/// A probability is never shown as a certainty, a candidate as impossible, or a doubtful match as sure.
int percentOf(double probability);

} // namespace ptolemy::plugin
