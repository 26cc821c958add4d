#include "core/identification/starts.h"

#include "core/base/fitted.h"
#include "core/base/format.h"
#include "core/base/statistics.h"
#include "core/prediction/error_model.h"

namespace ptolemy {
namespace {

/// A larger catalogue that proves no frame has the wrong gazetteer.
constexpr std::size_t largestProvince = 150;
/// The odds that the namesakes agree better than by chance, from which they are offered.
constexpr double leastAgreementOdds = 3;

struct Start {
    std::size_t place = 0;
    Proposal proposal;
    /// From the place's position in the usual frame to the site.
    Kilometres miss;
    /// The mean of frameDensity() from the site to all others, which is high in a crowd.
    double chance = 0;
};

double frameDensity(double squareKm) {
    return studentDensity(squareKm / square(fitted::frameSigmaKm));
}

std::vector<Start> startsOf(const OrderedPlaces& places, const Matcher& matcher) {
    constexpr std::size_t sitesTried = 2000;
    constexpr double leastNameProbability = 0.02;
    const std::vector<ModernPoint>& sites = matcher.coverage().sites();
    std::vector<Start> starts;
    for (const std::size_t i : places.order()) {
        const ModernPoint usual = normalised(
            equations::rectified(places[i].preferred(), {fitted::frameScales[0], fitted::frameScales[1]},
                                 {fitted::frameShift[0], fitted::frameShift[1]}));
        for (Proposal& proposal : matcher.byNameAlone(i)) {
            if (proposal.probability < leastNameProbability)
                continue;
            std::vector<double> chances;
            for (std::size_t s = 0; s < sites.size(); s += 1 + sites.size() / sitesTried)
                chances.push_back(frameDensity(square(arcKm(proposal.position, sites[s]))));
            proposal.km = distanceKm(usual, proposal.position);
            // Sites are few at the edges of any gazetteer, so none counts as lonelier than at four sigmas.
            starts.push_back({i, proposal, offsetKm(usual, proposal.position),
                              std::max(mean(chances), studentDensity(square(4.0)))});
        }
    }
    return starts;
}

/// Sums over the shift that all places share, and over the share of them that the gazetteer has. Sets each
/// start's probability if the namesakes do agree, and returns the odds that they do.
double weighStarts(std::vector<Start>& starts) {
    // The usual frame was fitted near the Mediterranean, and misses a remote province by several times as
    // much.
    constexpr double shiftSigmas = 3;
    constexpr int farthestSigmas = 20;
    double priors = 0;
    double total = 0;
    std::vector<double> right(starts.size());
    std::vector<double> own(starts.size());
    const auto add = [&](Kilometres shift, double share, double weight) {
        priors += weight;
        for (std::size_t first = 0, last = 0; first < starts.size(); first = last) {
            double ratio = 1;
            for (; last < starts.size() && starts[last].place == starts[first].place; ++last) {
                const double byName = share * starts[last].proposal.probability;
                own[last] =
                    byName * frameDensity(sum(squared(starts[last].miss - shift))) / starts[last].chance;
                ratio += own[last] - byName;
            }
            for (std::size_t s = first; s < last; ++s)
                own[s] /= ratio;
            weight *= ratio;
        }
        total += weight;
        for (std::size_t s = 0; s < starts.size(); ++s)
            right[s] += weight * own[s];
    };
    for (int x = -farthestSigmas; x <= farthestSigmas; ++x)
        for (int y = -farthestSigmas; y <= farthestSigmas; ++y)
            for (const double share : {0.1, 0.3, 0.9})
                add({x * fitted::frameSigmaKm, y * fitted::frameSigmaKm}, share,
                    studentDensity((x * x + y * y) / square(shiftSigmas)));
    for (std::size_t s = 0; s < starts.size(); ++s)
        starts[s].proposal.probability = right[s] / total;
    return total / priors;
}

std::string describeStart(const Start& start, const OrderedPlaces& places,
                          const std::vector<Entry>& gazetteer) {
    const Proposal& proposal = start.proposal;
    return concat('"', gazetteer[proposal.site].names.at(proposal.siteName), "\" at ",
                  fixed(proposal.position.lon, 3), ' ', fixed(proposal.position.lat, 3), " for id ",
                  places[start.place].id);
}

} // namespace

Identification offerStarts(const OrderedPlaces& places, const Matcher& matcher,
                           const std::vector<Entry>& gazetteer, std::size_t seedCount) {
    // The user must be able to recognise a site by its name.
    constexpr double leastOfferedLikeness = 0.8;
    constexpr double leastOffered = 0.25;
    constexpr std::size_t mostNamed = 5;
    std::vector<Start> starts =
        places.size() <= largestProvince ? startsOf(places, matcher) : std::vector<Start>();
    const double odds = weighStarts(starts);
    std::erase_if(starts, [](const Start& start) {
        return !(start.proposal.probability >= leastOffered) ||
               start.proposal.likeness < leastOfferedLikeness;
    });
    std::stable_sort(starts.begin(), starts.end(), [](const Start& a, const Start& b) {
        return a.proposal.probability > b.proposal.probability;
    });
    if (odds < leastAgreementOdds || starts.empty()) {
        std::vector<std::string> likeliest;
        for (std::size_t s = 0; s < std::min(mostNamed, starts.size()); ++s)
            likeliest.push_back(describeStart(starts[s], places, gazetteer));
        throw Error(concat(
            "The gazetteer does not fit these places: ", seedCount,
            " rare names match, but their sites do not lie as the places do. Is it of another region, or "
            "are its names or coordinates in other columns? For a small province, give three "
            "identifications to start from.",
            likeliest.empty()
                ? ""
                : concat(" These may be chance, but are the likeliest: ", listOf(likeliest), ".")));
    }
    Identification result{.places = std::vector<PlaceIdentity>(places.size()), .tentative = true};
    for (Start& start : starts) {
        // Nothing has confirmed it, so it stays below the probability of a match.
        start.proposal.probability /= 2;
        result.places[start.place].proposals.push_back(start.proposal);
        result.places[start.place].absent -= start.proposal.probability;
    }
    return result;
}

} // namespace ptolemy
