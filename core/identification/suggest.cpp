#include "core/identification/suggest.h"

#include "core/base/parallel.h"
#include "core/geo/neighbours.h"
#include "core/identification/lexicon.h"
#include "core/prediction/error_model.h"

#include <algorithm>
#include <map>

namespace ptolemy {
namespace {

constexpr std::size_t nearestSites = 200;
/// Sites with a like name are considered up to this many times the ellipse's major axis away.
constexpr double farthestAxes = 8;

/// The share of true sites whose name has nothing to do with Ptolemy's.
constexpr double renamed = 0.3;
/// Factors for such a site by its KindMatch.
constexpr std::array<double, 5> suggestedByKindMatch = {1, 0.5, 1, 0.25, 0.25};

Lexicon lexiconOf(const std::vector<Site>& gazetteer) {
    std::vector<Names> names(gazetteer.size());
    parallelFor(gazetteer.size(), [&](std::size_t s) { names[s] = readNames(gazetteer[s].names); });
    return Lexicon(std::move(names));
}

class Finder {
public:
    explicit Finder(const std::vector<Site>& gazetteer) : sites_(gazetteer), lexicon_(lexiconOf(gazetteer)) {
        std::vector<Pair> points;
        points.reserve(gazetteer.size());
        for (const Site& site : gazetteer)
            points.push_back(plain(site.position));
        index_ = NeighbourIndex(points);
    }

    std::vector<Suggestion> find(const Sought& place, std::size_t count) const {
        const Names names = readNames(place.names);
        // The error model's distribution, scaled to put the stated probability inside the ellipse.
        const double radius = studentRadius(place.probability);
        const Vector3 east = unitVector({place.position.lon + 90, 0});
        const Vector3 north = unitVector({place.position.lon, place.position.lat + 90});
        const Vector3 centre = unitVector(place.position);
        std::vector<Suggestion> found;
        double total = 0;
        for (const auto& [s, namesake] : candidates(place, names, count)) {
            const Vector3& v = index_.vector(s);
            const Kilometres bearing{v[0] * east[0] + v[1] * east[1],
                                     v[0] * north[0] + v[1] * north[1] + v[2] * north[2]};
            const Kilometres offset =
                chordKm(centre, v) / std::max(negligible, std::sqrt(sum(squared(bearing)))) * bearing;
            const double density = studentDensity(square(radius * place.ellipse.normalisedDistance(offset)));
            const KindMatch kindMatch = kindMatchOf(names.features, lexicon_.namesOf(s).features);
            const double ratio =
                names.forms.empty()
                    ? 1
                    : renamed * suggestedByKindMatch.at(static_cast<std::size_t>(kindMatch)) +
                          (namesake.likeness > 0 ? (1 - renamed) * std::exp(namesake.evidence) : 0);
            found.push_back({s, density * ratio, 0, namesake.likeness, namesake.siteName});
            total += density * (ratio + 1);
        }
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
    std::map<std::size_t, Namesake> candidates(const Sought& place, const Names& names,
                                               std::size_t count) const {
        std::map<std::size_t, Namesake> list;
        for (const Neighbour& n : index_.nearest(place.position, std::max(nearestSites, 2 * count)))
            list[n.index] = {};
        const Vector3 centre = unitVector(place.position);
        for (const Namesake& namesake : lexicon_.namesakesOf(names))
            if (list.contains(namesake.site) ||
                chordKm(centre, index_.vector(namesake.site)) < farthestAxes * place.ellipse.major)
                list[namesake.site] = namesake;
        std::erase_if(
            list, [&](const auto& entry) { return isAmong(sites_[entry.first].position, place.rejected); });
        return list;
    }

    const std::vector<Site>& sites_;
    Lexicon lexicon_;
    NeighbourIndex index_;
};

} // namespace

bool isAmong(ModernPoint position, const std::vector<ModernPoint>& sites) {
    constexpr double roundingKm = 0.2;
    return std::any_of(sites.begin(), sites.end(), [&](ModernPoint site) {
        return arcDegrees(site, position) * kmPerDegree <= roundingKm;
    });
}

std::vector<std::vector<Suggestion>> suggest(const std::vector<Sought>& places,
                                             const std::vector<Site>& gazetteer, std::size_t count,
                                             const Monitor& monitor) {
    for (const Sought& place : places) {
        validateProbability(place.probability);
        if (!(place.ellipse.minor > 0 && place.ellipse.major >= place.ellipse.minor &&
              std::isfinite(place.ellipse.major)))
            throw Error("An ellipse needs semi-axes greater than zero, the major no shorter than the minor.");
    }
    const Finder finder(gazetteer);
    std::vector<std::vector<Suggestion>> suggestions(places.size());
    parallelFor(places.size(), [&](std::size_t p) {
        monitor.throwIfCancelled();
        suggestions[p] = finder.find(places[p], count);
    });
    return suggestions;
}

} // namespace ptolemy
