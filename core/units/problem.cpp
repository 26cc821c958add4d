#include "core/units/problem.h"

#include "core/base/format.h"
#include "core/base/lists.h"
#include "core/catalogue/resolution.h"

#include <algorithm>
#include <cstdint>

namespace ptolemy {
namespace {

/// Carries the variances of the raw values through the correction, which mixes the axes.
Variances propagated(Variances variance, AncientPoint raw, const Rotation& rotation) {
    constexpr double step = 1e-4; // degrees, for a finite difference
    const AncientPoint corrected = rotation.correct(raw);
    Variances turned;
    for (const Axis axis : axes) {
        AncientPoint moved = raw;
        moved[axis] += step;
        const AncientPoint image = rotation.correct(moved);
        const Pair slope = 1 / step * shortest(image - corrected);
        turned = turned + variance[axis] * squared(slope);
    }
    return turned;
}

/// The position along Morton's Z-shaped curve, which fills the map in steps of 1/128°.
std::uint64_t curveIndex(ModernPoint point) {
    const auto column = static_cast<std::uint64_t>((longitudeNear(point.lon, 0) + 180) * 128);
    const auto row = static_cast<std::uint64_t>((point.lat + 90) * 128);
    std::uint64_t index = 0;
    for (unsigned bit = 0; bit < 16; ++bit)
        index |= (column >> bit & 1U) << 2 * bit | (row >> bit & 1U) << (2 * bit + 1);
    return index;
}

/// Neighbours on the map become neighbours in memory, which keeps the search's time linear.
std::vector<std::size_t> identifiedAlongCurve(const OrderedPlaces& places) {
    std::vector<std::size_t> order = places.identified();
    std::vector<std::uint64_t> keys(places.size());
    for (const std::size_t i : order)
        keys[i] = curveIndex(places[i].candidates[places.candidatesOf(i).front()].position);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return keys[i]; });
    return order;
}

} // namespace

void Problem::setBaseVariance(Variances variance) {
    baseVariance = variance;
    for (Control& control : controls)
        for (Option& option : control.options)
            for (const Axis axis : axes)
                if (!option.sigmaGiven[axis])
                    option.variance[axis] = variance[axis] + option.rounding[axis];
}

bool Problem::estimatesSigma(Axis axis) const {
    return std::ranges::any_of(controls, [axis](const Control& control) {
        return std::ranges::any_of(control.options, [axis](const Option& o) { return !o.sigmaGiven[axis]; });
    });
}

Sigmas Problem::medianSigma(const Group& group) const {
    Sigmas sigma;
    for (const Axis axis : axes) {
        std::vector<double> variances;
        for (const Member member : group)
            variances.push_back(option(member).variance[axis]);
        sigma[axis] = ArcMinutes::fromDegrees(std::sqrt(median(variances)));
    }
    return sigma;
}

Sigmas Problem::medianSigma() const {
    Group everyone;
    for (std::size_t c = 0; c < controls.size(); ++c)
        everyone.push_back({c, 0});
    return medianSigma(everyone);
}

std::vector<Link> Problem::links() const {
    std::vector<Link> list;
    for (const Control& control : controls)
        for (const Option& option : control.options)
            if (option.departures == 0)
                list.push_back({option.ancient, option.modern});
    return list;
}

std::vector<Pair> Problem::modernPoints(const Group& group) const {
    return pointsOf(group, [&](Member member) { return option(member).modern; });
}

std::vector<std::string> Problem::ids(const Group& group) const {
    std::vector<std::string> list = eachOf(group, [&](Member member) { return controls[member.control].id; });
    std::sort(list.begin(), list.end(), naturalLess);
    return list;
}

std::vector<Control> makeControls(const OrderedPlaces& places, const Turns& turns,
                                  const OptionalSigmas& sigma) {
    const auto resolutions = resolutionByRegion(places.rows());
    std::vector<Control> controls;
    for (const std::size_t index : identifiedAlongCurve(places)) {
        const Place& place = places[index];
        std::vector<Option> readings;
        for (const Reading& reading : combineReadings(place)) {
            Option option;
            option.raw = reading.position;
            option.ancient = places.meridians().unwrap(turns.correct(index, option.raw));
            for (const Axis axis : axes) {
                option.rounding[axis] = resolutions.at(place.region)[axis].roundingVariance(option.raw[axis]);
                option.departures += option.raw[axis] != place.preferred()[axis] ? 1 : 0;
            }
            if (turns.numbers[index] != 0)
                option.rounding =
                    propagated(option.rounding, option.raw, turns.numbered(turns.numbers[index]));
            for (const Axis axis : axes) {
                const std::optional<ArcMinutes> given = sigma[axis] ? sigma[axis] : reading.sigma[axis];
                option.sigmaGiven[axis] = given.has_value();
                option.variance[axis] =
                    given ? square(given->degrees()) : finestVariance + option.rounding[axis];
            }
            readings.push_back(option);
        }
        Control control{index, place.id, {}};
        for (const std::size_t c : places.candidatesOf(index))
            for (Option option : readings) {
                option.modern = places.link(index, c).modern;
                option.candidate = c;
                option.group = place.candidates[c].group;
                control.options.push_back(option);
            }
        controls.push_back(std::move(control));
    }
    return controls;
}

} // namespace ptolemy
