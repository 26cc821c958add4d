#include "core/identification/suggest.h"

#include "core/base/parallel.h"
#include "core/geo/neighbours.h"
#include "core/text/names.h"

#include <algorithm>
#include <unordered_map>

namespace ptolemy {
namespace {

constexpr std::size_t nearestSites = 200;
/// Sites with a like name are considered up to this many times the ellipse's major axis away.
constexpr double farthestAxes = 8;

// The evidence of names, tuned on the draft links to Pleiades.
/// Words of this likeness say nothing either way.
constexpr double neutralLikeness = 0.55;
/// The logarithmic evidence for each unit of likeness: this, and so much for each letter up to a limit.
constexpr double baseEvidence = 8;
constexpr double evidencePerLetter = 2;
constexpr double mostLetters = 8;
/// Further matching words add this share of their evidence, and at most so many left over take one each.
constexpr double furtherWordShare = 0.1;
constexpr int mostSpareWords = 3;
/// Factors for a site whose kind of feature is unknown, or another.
constexpr double unknownFeature = 0.5;
constexpr double otherFeature = 0.25;

/// All names of one place or site.
struct Names {
    std::vector<Name> each;
    std::vector<Stem> stems;
    Feature feature = Feature::Unknown;

    explicit Names(const std::vector<std::string>& texts = {}) {
        for (const std::string& text : texts) {
            const Name& name = each.emplace_back(parseName(text));
            feature = feature == Feature::Unknown ? name.feature : feature;
            for (const Stem& stem : name.stems)
                if (std::none_of(stems.begin(), stems.end(),
                                 [&](const Stem& other) { return other.letters == stem.letters; }))
                    stems.push_back(stem);
        }
    }
};

struct NameMatch {
    double likeness = 0;
    /// How much likelier this likeness is for the true site than for any other.
    double ratio = 1;
};

/// The logarithmic evidence of one name of a site. Chance likeness falls off exponentially, the faster
/// the longer the words. Words left over count against it: "Theatre of Teos" is not Teos.
double evidenceOf(const Name& name, const Names& place, NameMatch& match) {
    double best = -INFINITY;
    double total = 0;
    int matched = 0;
    for (const Stem& b : name.stems) {
        double own = -INFINITY;
        for (const Stem& a : place.stems) {
            const double alike = likeness(a, b);
            own = std::max(own, (alike - neutralLikeness) *
                                    (baseEvidence +
                                     evidencePerLetter * std::min<double>(mostLetters, a.letters.size())));
            match.likeness = std::max(match.likeness, alike);
        }
        best = std::max(best, own);
        total += std::max(0.0, own);
        matched += own > 1 ? 1 : 0;
    }
    return best + furtherWordShare * (total - std::max(best, 0.0)) -
           std::clamp(name.words - matched, 0, mostSpareWords);
}

NameMatch compareNames(const Names& place, const Names& site) {
    constexpr double renamed = 0.3; // the share of true sites whose name has nothing to do with Ptolemy's
    NameMatch match;
    if (place.stems.empty())
        return match;
    double best = -INFINITY;
    for (const Name& name : site.each)
        best = std::max(best, evidenceOf(name, place, match));
    match.ratio = renamed + (1 - renamed) * std::exp(best);
    if (place.feature != site.feature)
        match.ratio *= site.feature == Feature::Unknown ? unknownFeature : otherFeature;
    return match;
}

class Finder {
public:
    explicit Finder(const std::vector<Site>& gazetteer) : sites_(gazetteer), names_(gazetteer.size()) {
        std::vector<Pair> points;
        points.reserve(gazetteer.size());
        for (const Site& site : gazetteer)
            points.push_back(plain(site.position));
        index_ = NeighbourIndex(points);
        parallelFor(gazetteer.size(), [&](std::size_t s) { names_[s] = Names(gazetteer[s].names); });
        for (std::size_t s = 0; s < gazetteer.size(); ++s)
            for (const Stem& stem : names_[s].stems)
                byKey_[stem.key()].push_back(s);
    }

    std::vector<Suggestion> find(const Sought& place, std::size_t count) const {
        const Names names(place.names);
        // Student's t with two degrees of freedom, scaled to put the stated probability inside the ellipse.
        const double steepness = place.probability / (1 - place.probability);
        const Vector3 east = unitVector({place.position.lon + 90, 0});
        const Vector3 north = unitVector({place.position.lon, place.position.lat + 90});
        const Vector3 centre = unitVector(place.position);
        std::vector<Suggestion> found;
        double total = 0;
        for (const std::size_t s : candidates(place, names.stems, count)) {
            const Vector3& v = index_.vector(s);
            const Kilometres bearing{v[0] * east[0] + v[1] * east[1],
                                     v[0] * north[0] + v[1] * north[1] + v[2] * north[2]};
            const Kilometres offset =
                chordKm(centre, v) / std::max(negligible, std::sqrt(sum(squared(bearing)))) * bearing;
            const double density =
                1 / square(1 + steepness * square(place.ellipse.normalisedDistance(offset)));
            const NameMatch match = compareNames(names, names_[s]);
            found.push_back({s, density * match.ratio, 0, match.likeness});
            total += density * (match.ratio + 1);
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
    std::vector<std::size_t> candidates(const Sought& place, const std::vector<Stem>& stems,
                                        std::size_t count) const {
        std::vector<std::size_t> list;
        for (const Neighbour& n : index_.nearest(place.position, std::max(nearestSites, 2 * count)))
            list.push_back(n.index);
        const Vector3 centre = unitVector(place.position);
        for (const Stem& stem : stems)
            if (const auto bucket = byKey_.find(stem.key()); bucket != byKey_.end())
                std::copy_if(bucket->second.begin(), bucket->second.end(), std::back_inserter(list),
                             [&](std::size_t s) {
                                 return chordKm(centre, index_.vector(s)) <
                                        farthestAxes * place.ellipse.major;
                             });
        std::sort(list.begin(), list.end());
        list.erase(std::unique(list.begin(), list.end()), list.end());
        return list;
    }

    const std::vector<Site>& sites_;
    std::vector<Names> names_;
    NeighbourIndex index_;
    std::unordered_map<std::string, std::vector<std::size_t>> byKey_;
};

} // namespace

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
