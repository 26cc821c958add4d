#pragma once

#include <cstddef>
#include <vector>

namespace ptolemy {

/// A place's claim on a site.
struct Claim {
    std::size_t site = 0;
    /// Against the place's having none of the sites.
    double odds = 0;
    /// Given that no site goes to two places.
    double probability = 0;
};

/// Sets the probabilities of each place's claims, by belief propagation (Williams and Lau 2014, IEEE Trans.
/// Aerosp. Electron. Syst. 50, 2942–2959).
void weighJointly(std::vector<std::vector<Claim>>& claims, std::size_t siteCount);

} // namespace ptolemy
