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

Box boxAround(const std::vector<ModernPoint>& points) {
    Box box{points.front(), points.front()};
    for (const ModernPoint point : points)
        for (const Axis axis : axes) {
            box.southWest[axis] = std::min(box.southWest[axis], point[axis]);
            box.northEast[axis] = std::max(box.northEast[axis], point[axis]);
        }
    return box;
}

} // namespace ptolemy
