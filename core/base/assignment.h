#pragma once

#include <cstddef>
#include <map>
#include <optional>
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

/// For each site, the places with a notable claim on it.
class Claimants {
public:
    void add(std::size_t place, const std::vector<Claim>& claims);
    /// The last one that was added, other than this place.
    std::optional<std::size_t> rivalOf(std::size_t place, std::size_t site) const;

private:
    std::multimap<std::size_t, std::size_t> places_;
};

} // namespace ptolemy
