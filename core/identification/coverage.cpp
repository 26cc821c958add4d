#include "core/identification/coverage.h"

#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/geo/sphere.h"

namespace ptolemy {

Coverage::Coverage(const std::vector<Entry>& gazetteer) {
    /// So that a few stray sites do not widen it.
    constexpr double trimmed = 0.002;
    constexpr double marginDegrees = 1;
    std::vector<Pair> points;
    points.reserve(gazetteer.size());
    for (const Entry& site : gazetteer)
        points.push_back(plain(sites_.emplace_back(site.position)));
    std::sort(sites_.begin(), sites_.end());
    meridian_ = centralMeridian(points);
    for (const Axis axis : axes) {
        const std::vector<double> values = eachOf(points, [&](Pair point) {
            return axis == Axis::Lon ? longitudeNear(point.lon, meridian_) : point.lat;
        });
        low_[axis] = quantile(values, trimmed) - marginDegrees;
        high_[axis] = quantile(values, 1 - trimmed) + marginDegrees;
    }
}

bool Coverage::contains(ModernPoint point) const {
    const double lon = longitudeNear(point.lon, meridian_);
    return lon >= low_.lon && lon <= high_.lon && point.lat >= low_.lat && point.lat <= high_.lat;
}

} // namespace ptolemy
