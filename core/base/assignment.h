#pragma once

#include <cstddef>
#include <vector>

namespace ptolemy {

/// A place's claim on a site.
struct Claim {
    std::size_t site = 0;
    /// Against the place's having none of the sites.
    double odds = 0;
    /// Given the claims of the other places.
    double probability = 0;
};

/// Sets the probabilities of each place's claims, by belief propagation (Williams and Lau 2014, IEEE Trans.
/// Aerosp. Electron. Syst. 50, 2942–2959). The odds of a site that another place has taken are multiplied by
/// `sharing`.
void weighJointly(std::vector<std::vector<Claim>>& claims, std::size_t siteCount, double sharing = 0);

} // namespace ptolemy
