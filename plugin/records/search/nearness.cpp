#include "plugin/records/search/nearness.h"

#include "core/geo/sphere.h"
#include "core/identification/identify.h"
#include "core/prediction/error_model.h"
#include "core/text/names.h"

namespace ptolemy::plugin {
namespace {

std::vector<Stem> stemsIn(const QStringList& names) {
    std::vector<Stem> stems;
    for (const std::string& name : comparableNames(names))
        for (const std::string& word : wordsIn(name))
            stems.push_back(stemOf(word));
    return stems;
}

/// At most 1 within the ellipse. Most points are far away, and need no geodesic.
double reachOf(const Ellipse& ellipse, ModernPoint centre, ModernPoint point) {
    const double km = arcDegrees(centre, point) * kmPerDegree;
    return km > 3 * ellipse.major ? km / ellipse.major : ellipse.normalisedDistance(offsetKm(centre, point));
}

} // namespace

double likenessOf(const QStringList& first, const QStringList& second) {
    double best = 0;
    const std::vector<Stem> others = stemsIn(second);
    for (const Stem& own : stemsIn(first))
        for (const Stem& other : others)
            best = std::max(best, 1 - editDistance(own.letters, other.letters) /
                                          static_cast<double>(std::max<std::size_t>(
                                              {1, own.letters.size(), other.letters.size()})));
    return best;
}

std::optional<double> likelihoodAt(const LocatedPlace& place, ModernPoint point) {
    if (!place.status || place.verdict() == Verdict::NoPlace)
        return std::nullopt;
    if (place.match() != nullptr)
        return arcKm(place.position(), point) <= sameSiteKm ? std::optional<double>(INFINITY) : std::nullopt;
    const double radius =
        studentRadius(place.ellipseProbability) * reachOf(place.ellipse, place.computed, point);
    return -std::log(place.ellipse.major * place.ellipse.minor) -
           (1 + studentFreedom / 2) * std::log1p(radius * radius / studentFreedom);
}

bool ellipseHolds(const LocatedPlace& place, ModernPoint point) {
    return reachOf(place.ellipse, place.computed, point) <= 1;
}

double reachOf(const LocatedPlace& place, ModernPoint site) {
    const Ellipse& ellipse = place.ellipse;
    constexpr double leastKm = 15;
    const Ellipse widened{std::max(leastKm, ellipse.major), std::max(leastKm, ellipse.minor),
                          ellipse.azimuth};
    return reachOf(widened, place.computed, site);
}

std::optional<double> claimOf(const LocatedPlace& place, const SiteRecord& site) {
    constexpr double widestKm = 100;
    // Within so small an ellipse a town is more than a neighbour, whatever its name.
    constexpr double narrowKm = 40;
    constexpr double likeName = 0.5;
    if (!place.status || place.denial() != nullptr || place.kind != PlaceKind::Town ||
        std::abs(place.position().lat - site.position.lat) * kmPerDegree > widestKm)
        return std::nullopt;
    if (place.match() != nullptr) {
        const double km = arcKm(place.position(), site.position);
        return km <= sameSiteKm ? std::optional(-km / sameSiteKm) : std::nullopt;
    }
    if (place.ellipse.major > widestKm || !ellipseHolds(place, site.position))
        return std::nullopt;
    const double likeness = likenessOf(place.names, QStringList(site.name) + site.names);
    return likeness >= likeName || place.ellipse.major < narrowKm
               ? std::optional(likelihoodAt(place, site.position).value_or(0) + 4 * likeness)
               : std::nullopt;
}

} // namespace ptolemy::plugin
