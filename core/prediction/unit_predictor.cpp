#include "core/prediction/unit_predictor.h"

#include "core/base/error.h"

#include <algorithm>

namespace ptolemy {

UnitPredictor::UnitPredictor(const std::vector<ControlPoint>& controls,
                             const std::vector<UnitTransform>& units)
    : controls_(controls), units_(units) {
    std::vector<std::vector<Pair>> byUnit(units.size());
    std::vector<Pair> points;
    for (std::size_t i = 0; i < controls.size(); ++i)
        if (controls[i].unit >= 0) {
            members_.push_back(i);
            points.push_back(plain(controls[i].ancient));
            byUnit.at(controls[i].unit).push_back(points.back());
        }
    if (members_.size() < 2)
        throw Error("The places form no unit, so nothing can be predicted from units.");
    for (const std::vector<Pair>& unit : byUnit) {
        hulls_.emplace_back(unit);
        sizes_.push_back(unit.size());
    }
    index_ = NeighbourIndex(points);
}

Estimate UnitPredictor::predict(const Target& target) const {
    // Both are part of the model format. They were tuned on the standard simulation and the draft links.
    constexpr std::size_t consulted = 10;
    constexpr double errorPerKm = 0.15;
    std::vector<Neighbour> near;
    for (std::size_t asked = consulted; near.size() + 1 < consulted; asked *= 4) {
        near = index_.nearest(target.corrected, asked);
        std::erase_if(near, [&](const Neighbour& n) {
            return members_[n.index] == target.without || n.km < target.gapKm;
        });
        if (asked >= members_.size())
            break;
    }
    if (near.empty()) // the gap holds every member
        return {{}, {}, 0, INFINITY};
    near.resize(std::min(near.size(), consulted));
    const auto unitOf = [&](const Neighbour& n) { return controls_[members_[n.index]].unit; };
    const auto around = std::find_if(near.begin(), near.end(), [&](const Neighbour& n) {
        return hulls_[unitOf(n)].contains(plain(target.corrected));
    });
    const int unit = unitOf(around != near.end() ? *around : near.front());

    Pair position = plain(units_[unit].rectify(target.corrected));
    if (target.without && controls_[*target.without].unit == unit && sizes_[unit] > 1)
        position = position + 1.0 / static_cast<double>(sizes_[unit] - 1) *
                                  (position - plain(controls_[*target.without].modern));

    // The place may belong to a neighbouring unit or to none, the more likely the farther out it lies.
    const Pair km = kmPerDegreeAt(std::clamp(position.lat, -90.0, 90.0));
    Estimate estimate{asModern(position), {}, 0, near.front().km};
    double total = 0;
    for (const Neighbour& neighbour : near) {
        const double weight = 1 / square(square(neighbour.km) + square(near.front().km) + 1);
        const Kilometres apart =
            inKm(plain(units_[unitOf(neighbour)].rectify(target.corrected)) - position, km);
        estimate.variance = estimate.variance + weight * squared(apart);
        estimate.covariance += weight * apart.lon * apart.lat;
        total += weight;
    }
    estimate.variance = 1 / total * estimate.variance + inSquareKm(units_[unit].variance, km) +
                        square(errorPerKm * near.front().km) * SquareKilometres{1, 1};
    estimate.covariance /= total;
    return estimate;
}

} // namespace ptolemy
