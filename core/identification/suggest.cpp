#include "core/identification/suggest.h"

#include "core/base/parallel.h"
#include "core/identification/odds.h"
#include "core/prediction/error_model.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr std::size_t nearestSites = 200;

/// With the variance of MatchKriging::predict(), if the ellipse follows the error model's distribution.
Estimate estimateFrom(const Sought& place) {
    const double toMedian = studentRadius(0.5) / studentRadius(place.probability);
    // Within these bounds, rounding cannot make the thinnest ellipse singular.
    const auto varianceAlong = [&](double km) {
        return square(std::clamp(toMedian * km, 0.01, earthRadiusKm));
    };
    const double major = varianceAlong(place.ellipse.major);
    const double minor = varianceAlong(place.ellipse.minor);
    Pair along;
    sinCosDegrees(place.ellipse.azimuth, along.lon, along.lat);
    return {place.position,
            (major - minor) * (along * along * SquareKilometres{1, 1}) + SquareKilometres{minor, minor},
            (major - minor) * along.lon * along.lat};
}

class Finder {
public:
    Finder(const std::vector<Entry>& gazetteer, const Monitor& monitor)
        : sites_(gazetteer), lexicon_(gazetteer, fitted::matchWeights, monitor),
          index_(pointsOf(gazetteer, &Entry::position)), crowding_(gazetteer.size()) {
        parallelFor(sites_.size(),
                    [&](std::size_t s) { crowding_[s] = crowdingAt(sites_[s].position, index_); });
    }

    std::vector<Suggestion> find(const Sought& place, std::size_t count) const {
        const Names names = namesOf(place, place.type);
        const Expectation expected{names.features, estimateFrom(place)};
        std::vector<Suggestion> found;
        // The odds are against the place's having no site.
        double total = 1;
        const auto add = [&](const Namesake& n, double crowding) {
            if (isAmong(sites_[n.site].position, place.rejected))
                return;
            const double odds = weighSite(n, sites_[n.site], crowding, expected, fitted::matchWeights).odds;
            found.push_back({n.site, odds, 0, n.likeness, n.siteName});
            total += odds;
        };
        const std::vector<Namesake> namesakes = lexicon_.namesakesOf(names);
        for (const Namesake& namesake : namesakes)
            add(namesake, crowding_[namesake.site]);
        // The other sites count as one crowd, so that a lonely one does not pass a nearer one.
        const double crowding = crowdingAt(place.position, index_);
        for (const Neighbour& n : index_.nearest(place.position, std::max(nearestSites, 2 * count)))
            if (!std::ranges::binary_search(namesakes, n.index, {}, &Namesake::site))
                add(lexicon_.strangerTo(names, n.index), crowding);

        const auto kept = found.begin() + static_cast<std::ptrdiff_t>(std::min(count, found.size()));
        std::partial_sort(found.begin(), kept, found.end(), [](const Suggestion& a, const Suggestion& b) {
            return std::pair(-a.score, a.site) < std::pair(-b.score, b.site);
        });
        std::vector<Suggestion> best(found.begin(), kept);
        for (Suggestion& suggestion : best) {
            suggestion.score /= total;
            suggestion.km = distanceKm(place.position, sites_[suggestion.site].position);
        }
        return best;
    }

private:
    const std::vector<Entry>& sites_;
    Lexicon lexicon_;
    NeighbourIndex index_;
    std::vector<double> crowding_;
};

} // namespace

std::vector<std::vector<Suggestion>> suggest(const std::vector<Sought>& places,
                                             const std::vector<Entry>& gazetteer, std::size_t count,
                                             const Monitor& monitor) {
    for (const Sought& place : places) {
        validateProbability(place.probability);
        if (!(place.ellipse.minor > 0 && place.ellipse.major >= place.ellipse.minor &&
              std::isfinite(place.ellipse.major)))
            throw Error("An ellipse needs semi-axes greater than zero, the major no shorter than the minor.");
    }
    const Finder finder(gazetteer, monitor);
    std::vector<std::vector<Suggestion>> suggestions(places.size());
    parallelFor(places.size(), [&](std::size_t p) {
        monitor.throwIfCancelled();
        suggestions[p] = finder.find(places[p], count);
    });
    return suggestions;
}

} // namespace ptolemy
