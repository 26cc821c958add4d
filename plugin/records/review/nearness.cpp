#include "plugin/records/review/nearness.h"

#include "core/geo/sphere.h"
#include "core/identification/identify.h"
#include "plugin/records/review/name_search.h"

namespace ptolemy::plugin {

double reachOf(const LocatedPlace& place, ModernPoint site) {
    const Ellipse& ellipse = place.ellipse;
    constexpr double leastKm = 15;
    const Ellipse widened{std::max(leastKm, ellipse.major), std::max(leastKm, ellipse.minor),
                          ellipse.azimuth};
    // Most sites are far away, and need no geodesic.
    const double km = arcDegrees(place.computed, site) * kmPerDegree;
    return km > 3 * widened.major ? km / widened.major
                                  : widened.normalisedDistance(offsetKm(place.computed, site));
}

std::optional<double> remotenessOf(const SiteRecord& site, const LocatedPlace& place) {
    constexpr double widestKm = 100;
    constexpr double someChance = 1.0 / 3;
    if (!place.status || std::abs(place.computed.lat - site.position.lat) * kmPerDegree > 3 * widestKm)
        return std::nullopt;
    // A place that is likely to be another site is as unlikely to be this one.
    double elsewhere = 0;
    for (const CandidateRecord& candidate : place.candidates)
        if (const double chance =
                candidate.verdict == Verdict::Rejected ? 0 : candidate.probability.value_or(1);
            arcDegrees(candidate.site.position, site.position) * kmPerDegree > sameSiteKm)
            elsewhere += chance;
        else if (chance > someChance && place.kind == PlaceKind::Town)
            return -1 - chance;
    const double reach = place.ellipse.major < widestKm ? reachOf(place, site.position) : INFINITY;
    if (reach > 1)
        return std::nullopt;
    return reach / 4 + elsewhere + (place.kind == PlaceKind::Town ? 0 : 0.5) -
           likenessOf(place.names, QStringList(site.name) + site.names);
}

} // namespace ptolemy::plugin
