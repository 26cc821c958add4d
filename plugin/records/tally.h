#pragma once

#include "plugin/records/located_place.h"

namespace ptolemy::plugin {

/// The figures of some places, as every document gives them.
class Tally {
public:
    Tally() = default;
    template <class Places, class Condition>
    Tally(const Places& all, Condition counts) {
        for (const LocatedPlace& place : all)
            if (counts(place))
                add(place);
    }
    void add(const LocatedPlace& place);

    int of(Grade grade) const { return byGrade_.at(static_cast<std::size_t>(grade)); }
    int of(Certainty certainty) const { return byCertainty_.at(static_cast<std::size_t>(certainty)); }
    /// The matches that nobody has accepted.
    int unchecked() const { return of(Grade::Sure) + of(Grade::Doubtful) + of(Grade::Matched); }
    int unidentified() const { return of(Grade::Perhaps) + of(Grade::Unidentified); }
    int predicted() const { return static_cast<int>(reaches_.size()); }
    /// Medians in km: the error to expect of the predictions, the reach of their ellipses, and the miss of
    /// the sites.
    std::optional<double> expectedErrorKm() const;
    std::optional<double> reachKm() const;
    std::optional<double> missKm() const;

    /// Such as "3 identified by scholars, 40 by a sure match and 9 not identified in this study".
    QString gradesInWords() const;
    /// A sentence on the error to expect and the ellipses; empty if nothing is predicted.
    QString errorsInWords() const;

    /// Those with a result, of which the counts below are a part.
    int places = 0;
    int controlPoints = 0;
    int contradictions = 0;
    int emended = 0;
    /// Those that a scholar holds to be unknown.
    int unknown = 0;
    /// These have no result.
    int ghosts = 0;
    int withoutCoordinates = 0;

private:
    std::array<int, grades.size()> byGrade_{};
    std::array<int, 3> byCertainty_{};
    std::vector<double> errors_;
    std::vector<double> reaches_;
    std::vector<double> misses_;
    double probability_ = 0;
};

} // namespace ptolemy::plugin
