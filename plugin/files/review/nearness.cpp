#include "plugin/files/review/nearness.h"

#include "core/geo/sphere.h"
#include "plugin/files/review/name_search.h"

namespace ptolemy::plugin {

double reachOf(ModernPoint centre, const Ellipse& ellipse, ModernPoint site) {
    constexpr double leastKm = 15;
    const Ellipse widened{std::max(leastKm, ellipse.major), std::max(leastKm, ellipse.minor),
                          ellipse.azimuth};
    // Most sites are far away, and need no geodesic.
    const double km = arcDegrees(centre, site) * kmPerDegree;
    return km > 3 * widened.major ? km / widened.major : widened.normalisedDistance(offsetKm(centre, site));
}

std::optional<double> remotenessOf(const SiteRecord& site, const PlaceRecord& place, ModernPoint predicted,
                                   const Ellipse& ellipse, const std::vector<CandidateRecord>& candidates) {
    constexpr double widestKm = 100;
    constexpr double someChance = 1.0 / 3;
    if (std::abs(predicted.lat - site.position.lat) * kmPerDegree > 3 * widestKm)
        return std::nullopt;
    // A place that is likely to be another site is as unlikely to be this one.
    double elsewhere = 0;
    for (const CandidateRecord& candidate : candidates)
        if (const double chance = candidate.probability.value_or(1);
            arcDegrees(candidate.site.position, site.position) * kmPerDegree > sameSiteKm)
            elsewhere += chance;
        else if (chance > someChance && place.kind == "town")
            return -1 - chance;
    const double reach = ellipse.major < widestKm ? reachOf(predicted, ellipse, site.position) : INFINITY;
    if (reach > 1)
        return std::nullopt;
    return reach / 4 + elsewhere + (place.kind == "town" ? 0 : 0.5) -
           likenessOf(place.names, QStringList(site.name) + site.names);
}

} // namespace ptolemy::plugin
