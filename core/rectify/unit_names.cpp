#include "core/rectify/unit_names.h"

#include "core/base/format.h"

#include <algorithm>
#include <map>
#include <set>

namespace ptolemy {

std::size_t numberOfUnit(const std::string& name) {
    constexpr std::size_t longest = 7;
    const bool numbered = name.size() > 1 && name.size() <= longest && name[0] == 'U' && name[1] != '0' &&
                          name.find_first_not_of("0123456789", 1) == std::string::npos;
    return numbered ? std::stoul(name.substr(1)) : 0;
}

void nameFoundUnits(std::vector<Unit>& units, const std::vector<std::string>& earlier) {
    std::ranges::stable_sort(units, {}, [](const Unit& u) { return std::pair(-u.centre.lat, u.centre.lon); });
    using Heir = std::pair<std::size_t, std::string>;
    std::map<Heir, int> shared;
    for (std::size_t u = 0; u < units.size() && !earlier.empty(); ++u)
        for (const std::size_t place : units[u].members)
            if (!earlier.at(place).empty())
                ++shared[{u, earlier[place]}];
    std::vector<std::pair<Heir, int>> claims(shared.begin(), shared.end());
    std::ranges::stable_sort(claims, std::greater<>(), &std::pair<Heir, int>::second);
    std::set<std::string> taken;
    for (const auto& [heir, count] : claims)
        if (units[heir.first].name.empty() && taken.insert(heir.second).second)
            units[heir.first].name = heir.second;

    // A name that fell out of use does not pass to another unit.
    std::size_t last = 0;
    for (const std::string& name : earlier)
        last = std::max(last, numberOfUnit(name));
    for (Unit& unit : units)
        if (unit.name.empty())
            unit.name = concat("U", ++last);
    std::ranges::stable_sort(units, naturalLess, &Unit::name);
}

} // namespace ptolemy
