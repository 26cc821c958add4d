#include "core/identification/mouths.h"

#include "core/base/lists.h"
#include "core/identification/odds.h"
#include "core/prediction/error_model.h"

namespace ptolemy {
namespace {

/// The probability that each mouth of the text is each of today's, over all ways to pair as many as
/// possible in their order across the delta. The predictions of a delta share their error, and differ by
/// about a fifth of its width besides.
std::vector<std::vector<double>> pairings(const std::vector<Estimate>& mouths,
                                          const std::vector<ModernPoint>& today, double widthKm) {
    const double ownVariance = square(sameSiteKm) + square(widthKm / 5);
    std::vector<std::vector<double>> shares(mouths.size(), std::vector<double>(today.size()));
    std::vector<std::size_t> partners = indexRun(std::max(mouths.size(), today.size()));
    const Pair rates = kmPerDegreeAt(today.front().lat);
    const Pair across = rates * rates * shortest(mouths.back().position - mouths.front().position);
    const auto crossing = [&](std::size_t a, std::size_t b) {
        return std::max(partners[a], partners[b]) < today.size() &&
               sum(across * shortest(mouths[a].position - mouths[b].position)) *
                       sum(across * shortest(today[partners[a]] - today[partners[b]])) <
                   0;
    };
    double total = 0;
    do {
        std::vector<Kilometres> misses;
        Kilometres common;
        for (std::size_t m = 0; m < mouths.size(); ++m)
            if (partners[m] < today.size())
                common = common +
                         misses.emplace_back(inKm(shortest(today[partners[m]] - mouths[m].position), rates));
        common = 1.0 / static_cast<double>(misses.size()) * common;
        double weight = studentDensity(sum(squared(common) / mouths.front().variance));
        for (const Kilometres miss : misses)
            weight *= studentDensity(sum(squared(miss - common)) / ownVariance);
        for (std::size_t a = 0; a < mouths.size(); ++a)
            for (std::size_t b = 0; b < a; ++b)
                weight = crossing(a, b) ? 0 : weight;
        total += weight;
        for (std::size_t m = 0; m < mouths.size(); ++m)
            if (partners[m] < today.size())
                shares[m][partners[m]] += weight;
    } while (std::next_permutation(partners.begin(), partners.end()));
    for (std::vector<double>& own : shares)
        for (double& share : own)
            share /= total;
    return shares;
}

} // namespace

std::vector<SitePosition> positionsOfMouths(const std::vector<Mouth>& mouths, const Entry& river,
                                            const Land* land) {
    // The text repeats a mouth as a boundary. The Nile has seven, and more could not be tried in every order.
    constexpr double repeatDegrees = 0.1;
    constexpr std::size_t mostMouths = 7;
    // A mouth that is less surely one of today's still lies in the delta.
    constexpr double leastShare = 2.0 / 3;
    std::vector<SitePosition> positions;
    std::vector<Estimate> distinct;
    std::vector<std::size_t> originals;
    for (const Mouth& own : mouths) {
        positions.push_back(positionOnRiver(PlaceKind::Mouth, river, own.predicted, land));
        const Mouth& first = *std::ranges::find_if(mouths, [&](const Mouth& other) {
            return arcDegrees(own.written, other.written) <= repeatDegrees;
        });
        originals.push_back(&first == &own ? distinct.size() : originals[&first - mouths.data()]);
        if (&first == &own)
            distinct.push_back(own.predicted);
    }
    if (distinct.size() < 2 || land == nullptr)
        return positions;

    const double widthKm = 2 * lengthOf(boxAround(eachOf(distinct, &Estimate::position)).reach());
    std::vector<ModernPoint> today = mouthsOf(river, *land);
    if (today.empty() && !positions.front().box)
        today = {positions.front().position};
    const bool paired = !today.empty() && std::max(distinct.size(), today.size()) <= mostMouths;
    const auto shares = paired ? pairings(distinct, today, widthKm) : std::vector<std::vector<double>>();
    for (std::size_t m = 0; m < mouths.size(); ++m) {
        SitePosition& own = positions[m];
        own.basis = Proposal::Basis::Unplaced;
        own.accuracy = 1;
        own.box = (today.empty() ? own.box.value_or(Box()) : boxAround(today)).grown(widthKm);
        for (std::size_t t = 0; t < today.size() && paired; ++t)
            if (const double share = shares[originals[m]][t]; share > leastShare)
                own = {today[t], Proposal::Basis::Shore, 0, share};
    }
    return positions;
}

} // namespace ptolemy
