#include "core/geo/box.h"

#include "core/geo/sphere.h"

namespace ptolemy {

Kilometres Box::reach() const {
    return inKm(0.5 * (northEast - southWest), kmPerDegreeAt(std::clamp(centre().lat, -89.0, 89.0)));
}

Box Box::grown(double km) const {
    const Pair step = inDegrees({km, km}, kmPerDegreeAt(std::clamp(centre().lat, -85.0, 85.0)));
    return {{southWest.lon - step.lon, std::max(-90.0, southWest.lat - step.lat)},
            {northEast.lon + step.lon, std::min(90.0, northEast.lat + step.lat)}};
}

ModernPoint Box::nearestTo(ModernPoint point) const {
    const double lon = longitudeNear(point.lon, centre().lon);
    return {std::clamp(lon, southWest.lon, northEast.lon) + point.lon - lon,
            std::clamp(point.lat, southWest.lat, northEast.lat)};
}

void Bounds::cover(Pair point) {
    for (const Axis axis : axes) {
        low[axis] = std::min(low[axis], point[axis]);
        high[axis] = std::max(high[axis], point[axis]);
    }
}

Box boxAround(const std::vector<ModernPoint>& points) {
    Bounds bounds;
    for (const ModernPoint point : points)
        bounds.cover(plain(point));
    return {asModern(bounds.low), asModern(bounds.high)};
}

} // namespace ptolemy
