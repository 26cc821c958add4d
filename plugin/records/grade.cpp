#include "plugin/records/grade.h"

#include "plugin/records/text.h"

namespace ptolemy::plugin {

Grade gradeOf(const CandidateRecord& site) {
    if (!site.matched)
        return Grade::Scholar;
    if (site.verdict == Verdict::Accepted)
        return Grade::Accepted;
    if (site.contradicts())
        return Grade::Doubtful;
    return !site.probability                      ? Grade::Matched
           : *site.probability >= sureProbability ? Grade::Sure
                                                  : Grade::Doubtful;
}

const char* gradeName(Grade grade) {
    constexpr std::array names = {"scholar", "accepted", "sure",        "doubtful",
                                  "matched", "perhaps",  "unidentified"};
    return names.at(static_cast<std::size_t>(grade));
}

std::optional<Grade> gradeNamed(const QString& name) {
    const auto found = std::ranges::find_if(grades, [&](Grade own) { return name == gradeName(own); });
    return found == grades.end() ? std::nullopt : std::optional(*found);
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
    return static_cast<int>(std::clamp(std::round(100 * probability), 1.0,
                                       probability < sureProbability ? 100 * sureProbability - 1 : 99.0));
}

} // namespace ptolemy::plugin
