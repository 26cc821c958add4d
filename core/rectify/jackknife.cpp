#include "core/rectify/jackknife.h"

#include <map>
#include <set>

namespace ptolemy {
namespace {

constexpr std::size_t fewestUnitsLeftOut = 3;

/// From the changes of an estimate when each part of the data is left out.
double jackknifeVariance(const std::vector<double>& changes) {
    const double centre = mean(changes);
    double squares = 0;
    for (const double change : changes)
        squares += square(change - centre);
    return squares * (1 - 1.0 / static_cast<double>(changes.size()));
}

std::optional<Pair> scaleSdByUnits(const RegionSolution& region) {
    const std::vector<Group>& units = region.partition.units;
    if (units.size() < fewestUnitsLeftOut)
        return std::nullopt;
    PerAxis<std::vector<double>> scales;
    for (std::ptrdiff_t u = 0; u < std::ssize(units); ++u) {
        std::vector<Group> rest = units;
        rest.erase(rest.begin() + u);
        const ScaleFit fit = adjustScales(region.problem, rest, TestLevels().overall);
        for (const Axis axis : axes) {
            if (!fit.determined[axis])
                return std::nullopt;
            scales[axis].push_back(fit.scales[axis]);
        }
    }
    return Pair{std::sqrt(jackknifeVariance(scales.lon)), std::sqrt(jackknifeVariance(scales.lat))};
}

} // namespace

std::optional<finding::RotationByUnits>
rotationByUnits(const RotationEstimate& estimate, const OrderedPlaces& places, const Rectification& result) {
    std::map<std::string_view, std::size_t> groupOf;
    for (const std::size_t i : places.identified())
        groupOf[places[i].id] = result.places[i].unit.value_or(result.units.size() + places.rankOf(i));
    std::set<std::size_t> groups;
    for (const RotationControl& control : estimate.controls)
        groups.insert(groupOf.at(control.id));
    const std::size_t units = std::distance(groups.begin(), groups.lower_bound(result.units.size()));
    if (units < fewestUnitsLeftOut)
        return std::nullopt;

    const Rotation& whole = estimate.fit.rotation;
    const auto changeWith = [&](const std::vector<RotationControl>& controls,
                                const RotationOptions& options) {
        const Rotation own = adjustRotation(controls, options, &estimate.fit).rotation;
        const Pair step = shortest(own.pivot() - whole.pivot());
        return std::array{step.lon, step.lat, std::remainder(own.angle() - whole.angle(), 360.0)};
    };
    std::array<std::vector<double>, 3> changes;
    std::array<double, 3> variances{};
    try {
        for (const std::size_t group : groups) {
            std::vector<RotationControl> rest = estimate.controls;
            std::erase_if(rest, [&](const RotationControl& own) { return groupOf.at(own.id) == group; });
            for (std::size_t k = 0; const double change : changeWith(rest, estimate.options))
                changes.at(k++).push_back(change);
        }
        // The advance information on the shift is in every one of these fits, so its own error is added.
        for (const Axis axis : axes) {
            RotationOptions options = estimate.options;
            std::optional<ShiftPrior>& prior = options.shiftPrior[axis];
            if (!prior)
                continue;
            prior->degrees += prior->sigma.degrees();
            for (std::size_t k = 0; const double change : changeWith(estimate.controls, options))
                variances.at(k++) += square(change);
        }
    } catch (const Error&) {
        return std::nullopt; // the rest does not determine a rotation
    }
    const auto sd = [&](std::size_t k) {
        return ArcMinutes::fromDegrees(std::sqrt(variances.at(k) + jackknifeVariance(changes.at(k))));
    };
    return finding::RotationByUnits{units, whole.angle(), sd(2),
                                    estimate.fit.weakPivot ? std::nullopt
                                                           : std::optional(Sigmas{sd(0), sd(1)})};
}

void leaveOutUnits(const OrderedPlaces& places, const std::vector<RegionSolution>& regions,
                   Rectification& result, Monitor& monitor) {
    for (TurnedBlock& block : result.turns)
        if (block.estimate)
            if (const auto& found = block.byUnits = rotationByUnits(*block.estimate, places, result))
                monitor.decided(*found);
    for (std::size_t r = 0; r < regions.size(); ++r)
        if (Region& region = result.regions[r];
            region.adjusted.determined.lon && region.adjusted.determined.lat)
            if (const auto& sd = region.scaleSdByUnits = scaleSdByUnits(regions[r]))
                monitor.decided(finding::ScalesByUnits{region.name, regions[r].partition.units.size(),
                                                       region.adjusted.scales, *sd, region.adjusted.sd});
}

} // namespace ptolemy
