#include "core/base/assignment.h"

#include <algorithm>

namespace ptolemy {

void weighJointly(std::vector<std::vector<Claim>>& claims, std::size_t siteCount, double sharing) {
    constexpr int sweeps = 40;
    // For each claim, how far the other places leave the site free, and how hard the place presses for it.
    struct Messages {
        double free = 1;
        double pressure = 0;
    };
    std::vector<std::vector<Messages>> messages;
    messages.reserve(claims.size());
    for (const std::vector<Claim>& own : claims)
        messages.emplace_back(own.size());
    std::vector<double> pressures(siteCount);
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        std::fill(pressures.begin(), pressures.end(), 0);
        for (std::size_t p = 0; p < claims.size(); ++p) {
            double total = 1;
            for (std::size_t c = 0; c < claims[p].size(); ++c)
                total += claims[p][c].odds * messages[p][c].free;
            for (std::size_t c = 0; c < claims[p].size(); ++c) {
                Claim& claim = claims[p][c];
                const double own = claim.odds * messages[p][c].free;
                if (sweep + 1 == sweeps)
                    claim.probability = own / total;
                pressures[claim.site] += messages[p][c].pressure = claim.odds / std::max(1.0, total - own);
            }
        }
        for (std::size_t p = 0; p < claims.size(); ++p)
            for (std::size_t c = 0; c < claims[p].size(); ++c)
                messages[p][c].free =
                    sharing + (1 - sharing) /
                                  (1 + std::max(0.0, pressures[claims[p][c].site] - messages[p][c].pressure));
    }
}

void Claimants::add(std::size_t place, const std::vector<Claim>& claims) {
    constexpr double notable = 0.1;
    for (const Claim& claim : claims)
        if (claim.probability >= notable)
            places_.emplace(claim.site, place);
}

std::optional<std::size_t> Claimants::rivalOf(std::size_t place, std::size_t site) const {
    std::optional<std::size_t> rival;
    for (auto [claim, last] = places_.equal_range(site); claim != last; ++claim)
        if (claim->second != place)
            rival = claim->second;
    return rival;
}

} // namespace ptolemy
