#include "plugin/records/tally.h"

#include "core/base/format.h"
#include "core/base/statistics.h"

namespace ptolemy::plugin {

void Tally::add(const LocatedPlace& place) {
    if (!place.status) {
        ++(place.verdict() == Verdict::NoPlace ? ghosts : withoutCoordinates);
        return;
    }
    ++places;
    ++byGrade_.at(static_cast<std::size_t>(place.grade));
    controlPoints += place.isControlPoint() ? 1 : 0;
    contradictions += place.contradicts() ? 1 : 0;
    emended += place.emended ? 1 : 0;
    unknown += place.verdict() == Verdict::Unknown ? 1 : 0;
    probability_ = place.ellipseProbability;
    if (place.site && place.site->verdict == Verdict::Accepted)
        ++byCertainty_.at(static_cast<std::size_t>(place.site->certainty));
    if (const CandidateRecord* match = place.match(); match == nullptr) {
        reaches_.push_back(place.ellipse.major);
        if (place.medianErrorKm)
            errors_.push_back(*place.medianErrorKm);
    } else if (match->miss) {
        misses_.push_back(match->miss->km);
    }
}

std::optional<double> Tally::expectedErrorKm() const {
    return errors_.empty() ? std::nullopt : std::optional(medianOfErrors(errors_));
}

std::optional<double> Tally::reachKm() const {
    return reaches_.empty() ? std::nullopt : std::optional(median(reaches_));
}

std::optional<double> Tally::missKm() const {
    return misses_.empty() ? std::nullopt : std::optional(median(misses_));
}

QString Tally::gradesInWords() const {
    constexpr std::array phrases = {"%1 identified by scholars", "%1 by an accepted match",
                                    "%1 by a sure match",        "%1 by a doubtful match",
                                    "%1 by an unchecked match",  "%1 not identified in this study"};
    QStringList parts;
    for (std::size_t g = 0; g < phrases.size(); ++g)
        if (const int count = g + 1 < phrases.size() ? byGrade_.at(g) : unidentified(); count > 0)
            parts << tr(phrases.at(g)).arg(count);
    if (!parts.isEmpty() && of(Grade::Scholar) == 0)
        parts.first().replace(tr(" by a"), tr(" identified by a"));
    return enumerated(parts);
}

QString Tally::errorsInWords() const {
    const std::optional<double> error = expectedErrorKm();
    const std::optional<double> reach = reachKm();
    if (!reach)
        return {};
    const QString ellipses =
        tr("%1% ellipses reach a median of %2 km").arg(100 * probability_).arg(qs(fixed(*reach, 0)));
    return error ? tr("Of the %1 predicted positions, half are expected to be right within %2 km, and their "
                      "%3.")
                       .arg(QString::number(predicted()), qs(fixed(*error, 0)), ellipses)
                 : tr("The %1.").arg(ellipses);
}

} // namespace ptolemy::plugin
