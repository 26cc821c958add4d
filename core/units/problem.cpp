#include "core/units/problem.h"

#include "core/catalogue/resolution.h"

#include <algorithm>

namespace ptolemy {
namespace {

/// Carries the variances of the raw values through the correction, which mixes the axes.
Pair turnVariance(Pair variance, AncientPoint raw, const Rotation& rotation) {
    constexpr double step = 1e-4;
    const AncientPoint corrected = rotation.correct(raw);
    Pair turned;
    for (const Axis axis : axes) {
        AncientPoint moved = raw;
        moved[axis] += step;
        const AncientPoint image = rotation.correct(moved);
        const Pair slope =
            1 / step * Pair{longitudeNear(image.lon - corrected.lon, 0), image.lat - corrected.lat};
        turned = turned + variance[axis] * (slope * slope);
    }
    return turned;
}

} // namespace

void Problem::setBaseVariance(Pair variance) {
    baseVariance = variance;
    for (Control& control : controls)
        for (Option& option : control.options)
            for (const Axis axis : axes)
                if (!option.sigmaGiven[axis])
                    option.variance[axis] = variance[axis] + option.rounding[axis];
}

bool Problem::estimatesSigma(Axis axis) const {
    return std::any_of(controls.begin(), controls.end(), [axis](const Control& control) {
        return std::any_of(control.options.begin(), control.options.end(),
                           [axis](const Option& option) { return !option.sigmaGiven[axis]; });
    });
}

std::vector<Link> Problem::links() const {
    std::vector<Link> list;
    for (const Control& control : controls)
        for (const Option& option : control.options)
            if (option.departures == 0)
                list.push_back({option.ancient, option.modern});
    return list;
}

std::vector<std::string> Problem::ids(const Group& group) const {
    std::vector<std::string> list;
    list.reserve(group.size());
    for (const Member member : group)
        list.push_back(controls[member.control].id);
    return list;
}

std::vector<Control> makeControls(const Catalogue& places, const Rotation& rotation,
                                  const Meridians& meridians, const OptionalSigmas& sigma) {
    const auto resolutions = resolutionByRegion(places);
    std::vector<Control> controls;
    for (const std::size_t index : orderById(places)) {
        const Place& place = places[index];
        if (place.candidates.empty())
            continue;
        std::vector<Option> readings;
        for (const Reading& reading : combineReadings(place)) {
            Option option;
            option.raw = reading.position;
            option.ancient = meridians.unwrap(place.turned ? rotation.correct(option.raw) : option.raw);
            for (const Axis axis : axes) {
                option.rounding[axis] = resolutions.at(place.region)[axis].roundingVariance(option.raw[axis]);
                option.departures += option.raw[axis] != place.preferred()[axis] ? 1 : 0;
            }
            if (place.turned)
                option.rounding = turnVariance(option.rounding, option.raw, rotation);
            for (const Axis axis : axes) {
                const std::optional<ArcMinutes> given = sigma[axis] ? sigma[axis] : reading.sigma[axis];
                option.sigmaGiven[axis] = given.has_value();
                option.variance[axis] =
                    given ? square(given->degrees()) : finestVariance + option.rounding[axis];
            }
            readings.push_back(option);
        }
        Control control{index, place.id, {}};
        for (const std::size_t c : orderOfCandidates(place))
            for (Option option : readings) {
                option.modern = meridians.unwrap(place.candidates[c].position);
                option.candidate = c;
                option.group = place.candidates[c].group;
                control.options.push_back(option);
            }
        controls.push_back(std::move(control));
    }
    return controls;
}

} // namespace ptolemy
