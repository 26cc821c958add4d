#include "plugin/files/records/grade.h"

#include "plugin/files/text.h"

namespace ptolemy::plugin {

Grade gradeOf(const CandidateRecord& site, Verdict verdict) {
    if (!site.matched)
        return Grade::Scholar;
    if (verdict == Verdict::Accepted)
        return Grade::Accepted;
    return !site.probability                                            ? Grade::Matched
           : percentOf(*site.probability) >= percentOf(sureProbability) ? Grade::Sure
                                                                        : Grade::Doubtful;
}

const char* gradeName(Grade grade) {
    constexpr std::array names = {"scholar", "accepted", "sure",        "doubtful",
                                  "matched", "perhaps",  "unidentified"};
    return names.at(static_cast<std::size_t>(grade));
}

QString gradeTitle(Grade grade) {
    constexpr std::array titles = {"A scholar's identification",
                                   "Accepted match",
                                   "Sure match",
                                   "Doubtful match",
                                   "Unchecked match",
                                   "Not identified, with a candidate",
                                   "Not identified"};
    return tr(titles.at(static_cast<std::size_t>(grade)));
}

int percentOf(double probability) {
    return static_cast<int>(std::clamp(std::round(100 * probability), 1.0, 99.0));
}

} // namespace ptolemy::plugin
