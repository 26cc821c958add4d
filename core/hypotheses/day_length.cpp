#include "core/hypotheses/day_length.h"

#include "core/base/error.h"
#include "core/base/format.h"
#include "core/geo/coordinates.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr double radiansPerHour = 7.5 * radiansPerDegree;

void checkHours(double hours) {
    if (!(hours >= 12 && hours <= 24))
        throw Error(concat("a longest day lasts from 12 to 24 hours, not ", hours));
}

} // namespace

double longestDay(double lat) {
    const double cosine =
        -std::tan(std::abs(lat) * radiansPerDegree) * std::tan(obliquity * radiansPerDegree);
    return cosine <= -1 ? 24 : std::max(12.0, std::acos(cosine) / radiansPerHour);
}

double latitudeOfLongestDay(double hours) {
    checkHours(hours);
    return std::atan(std::sin((hours - 12) * radiansPerHour) / std::tan(obliquity * radiansPerDegree)) /
           radiansPerDegree;
}

Parallels::Parallels(std::vector<Parallel> parallels) : parallels_(std::move(parallels)) {
    if (parallels_.size() < 2)
        throw Error("at least two parallels are needed");
    for (const Parallel& parallel : parallels_) {
        checkHours(parallel.hours);
        if (!(parallel.lat >= 0 && parallel.lat <= 90))
            throw Error(concat("a parallel lies from 0° to 90°, not at ", parallel.lat));
    }
    std::sort(parallels_.begin(), parallels_.end(),
              [](const Parallel& a, const Parallel& b) { return a.lat < b.lat; });
    for (std::size_t i = 1; i < parallels_.size(); ++i)
        if (!(parallels_[i].lat > parallels_[i - 1].lat && parallels_[i].hours > parallels_[i - 1].hours))
            throw Error(concat("the hours must rise with the latitude, but do not at ",
                               formatAngle(parallels_[i].lat)));
}

std::optional<double> Parallels::interpolate(double value, double Parallel::*from,
                                             double Parallel::*to) const {
    for (std::size_t i = 1; i < parallels_.size(); ++i) {
        const Parallel& low = parallels_[i - 1];
        const Parallel& high = parallels_[i];
        if (value >= low.*from && value <= high.*from)
            return std::lerp(low.*to, high.*to, (value - low.*from) / (high.*from - low.*from));
    }
    return std::nullopt;
}

std::optional<double> Parallels::longestDay(double lat) const {
    return interpolate(std::abs(lat), &Parallel::lat, &Parallel::hours);
}

std::optional<double> Parallels::latitude(double hours) const {
    return interpolate(hours, &Parallel::hours, &Parallel::lat);
}

} // namespace ptolemy
