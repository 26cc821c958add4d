#include "core/coast/periplus.h"

#include "core/base/statistics.h"
#include "core/catalogue/text_order.h"
#include "core/geo/neighbours.h"

#include <algorithm>
#include <map>

namespace ptolemy {

std::vector<double> restartsOf(const std::vector<AncientPoint>& coast) {
    // A step is as likely a restart as not if it is this many times the usual one. If it ends at an earlier
    // place, that holds at the geometric mean of one step and the shortest stretch.
    constexpr double longSteps = 6;
    constexpr std::size_t fewestOfAStretch = 5;
    // The finest step of his coordinates, in degrees.
    constexpr double finest = 1.0 / 12;
    std::vector<Vector3> points;
    std::vector<double> steps;
    for (const AncientPoint point : coast) {
        points.push_back(unitVector(point));
        if (points.size() > 1)
            steps.push_back(chordKm(points.end()[-2], points.back()));
    }
    const double usual = std::max(finest * kmPerDegree, median(steps));
    std::vector<double> restarts(coast.size(), 1);
    for (std::size_t k = 1; k < coast.size(); ++k) {
        double half = longSteps * usual;
        for (std::size_t earlier = 0; earlier + fewestOfAStretch < k; ++earlier)
            half =
                std::min(half, std::sqrt(fewestOfAStretch) * usual + 2 * chordKm(points[earlier], points[k]));
        const double odds = std::pow(std::max(steps[k - 1], usual) / half, 6);
        restarts[k] = odds / (1 + odds);
    }
    return restarts;
}

// Each inland place votes at the step that it lies nearest to, unless it lies off that step's end.
std::vector<int> seaSidesOf(const OrderedPlaces& places, const Kinds& kinds) {
    struct Province {
        std::vector<std::size_t> coast;
        std::vector<AncientPoint> written;
        std::vector<AncientPoint> inland;
    };
    std::map<std::string_view, Province> provinces;
    for (const std::size_t i : textOrder(places))
        if (Province& province = provinces[places[i].province]; settingOf(kinds.of(i)) == Setting::Coast) {
            province.coast.push_back(i);
            province.written.push_back(places[i].preferred());
        } else if (settingOf(kinds.of(i)) == Setting::Inland) {
            province.inland.push_back(places[i].preferred());
        }
    std::vector<int> sides(places.size());
    for (const auto& [name, province] : provinces) {
        const std::vector<AncientPoint>& written = province.written;
        const std::vector<double> restarts = restartsOf(written);
        const NeighbourIndex index(pointsOf(written, std::identity()));
        for (const AncientPoint town : province.inland)
            for (const Neighbour& near : index.nearest(town, 1))
                for (std::size_t k = std::max<std::size_t>(1, near.index);
                     k <= near.index + 1 && k < written.size(); ++k) {
                    const Pair rates = kmPerDegreeAt(town.lat);
                    const Pair step = rates * shortest(written[k] - written[k - 1]);
                    const Pair arm = rates * shortest(town - written[k - 1]);
                    const double left = step.lon * arm.lat - step.lat * arm.lon;
                    if (restarts[k] < 0.5 && std::abs(left) > std::abs(sum(step * (arm - 0.5 * step))))
                        sides[province.coast[k]] += left > 0 ? 1 : -1;
                }
    }
    for (int& side : sides)
        side = std::clamp(side, -1, 1);
    return sides;
}

} // namespace ptolemy
