#include "core/identification/seed_checks.h"

#include "core/base/format.h"
#include "core/base/statistics.h"

namespace ptolemy {
namespace {

/// Kendall's rank correlation of an ancient axis with a modern one.
double concordance(const std::vector<Seed>& seeds, Axis ancient, Axis modern) {
    constexpr std::size_t partners = 30;
    double balance = 0;
    double pairs = 0;
    for (std::size_t s = 0; s < seeds.size(); ++s)
        for (const std::size_t other : partnersOf(s, seeds.size(), partners)) {
            const double product = shortest(seeds[s].ancient - seeds[other].ancient)[ancient] *
                                   shortest(seeds[s].modern - seeds[other].modern)[modern];
            balance += product > 0 ? 1 : product < 0 ? -1 : 0;
            ++pairs;
        }
    return balance / pairs;
}

} // namespace

void refuseNonsense(const std::vector<Seed>& seeds) {
    // Ptolemy's longitudes are ten degrees or more from ours, so no true site has his coordinates to the
    // minute.
    constexpr double sameDegrees = 0.02;
    const auto own = static_cast<std::size_t>(std::count_if(seeds.begin(), seeds.end(), [](const Seed& seed) {
        return largest(shortest(plain(seed.ancient) - plain(seed.modern))) < sameDegrees;
    }));
    if (own >= 3 && 3 * own > seeds.size())
        throw Error(concat("The gazetteer holds Ptolemy's own coordinates: ", own,
                           " of its sites lie exactly where the places of "
                           "their names do. Give a gazetteer of modern positions, such as Pleiades."));
    if (seeds.size() < 3)
        return;
    // By chance, the sum of two such correlations has a standard deviation of about 1/√n.
    const double straight =
        concordance(seeds, Axis::Lon, Axis::Lon) + concordance(seeds, Axis::Lat, Axis::Lat);
    const double crossed =
        concordance(seeds, Axis::Lon, Axis::Lat) + concordance(seeds, Axis::Lat, Axis::Lon);
    if (crossed - std::max(0.0, straight) > 4 / std::sqrt(static_cast<double>(seeds.size())))
        throw Error("Longitude and latitude are exchanged in the gazetteer or in the ancient places: the "
                    "sites lie north of "
                    "each other where their places lie east. Exchange them in the parameters ending in "
                    "LON_FIELD and LAT_FIELD.");
}

} // namespace ptolemy
