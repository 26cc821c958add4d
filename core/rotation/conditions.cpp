#include "core/rotation/conditions.h"
#include "core/paper/equations.h"

#include <Eigen/Geometry>

namespace ptolemy {
namespace {

/// Keeps the derivatives of longitude finite at a pole.
constexpr double leastCosine = 1e-9;

struct LocalAxes {
    Eigen::Vector3d up;
    Eigen::Vector3d east;
    Eigen::Vector3d north;
    double cosLat = 1;

    explicit LocalAxes(Pair point) {
        Pair sine;
        Pair cosine;
        for (const Axis axis : axes)
            sinCosDegrees(point[axis], sine[axis], cosine[axis]);
        up = {cosine.lon * cosine.lat, sine.lon * cosine.lat, sine.lat};
        east = {-sine.lon, cosine.lon, 0};
        north = up.cross(east);
        cosLat = cosine.lat;
    }
};

Pair direction(const Eigen::Vector3d& vector) {
    return directionOf({vector.x(), vector.y(), vector.z()});
}

} // namespace

RotationUnknowns RotationUnknowns::moved(const Step& step) const {
    RotationUnknowns next = *this;
    if (step[PivotEast] != 0 || step[PivotNorth] != 0) {
        const LocalAxes at(plain(pivot));
        const Pair to =
            direction(at.up + radiansPerDegree * (step[PivotEast] * at.east + step[PivotNorth] * at.north));
        next.pivot = asAncient(to);
    }
    next.angle += step[Angle];
    next.shift = shift + Pair{step[ShiftLon], step[ShiftLat]};
    next.scales = scales + Pair{step[ScaleLon], step[ScaleLat]};
    return next;
}

RotationConditions::RotationConditions(const RotationUnknowns& model) : model_(model) {
    const LocalAxes pivot(plain(model.pivot));
    double sine = 0;
    double cosine = 0;
    sinCosDegrees(model.angle, sine, cosine);
    rotation_ = Eigen::AngleAxisd(model.angle * radiansPerDegree, pivot.up).toRotationMatrix();
    generators_.col(RotationUnknowns::PivotEast) = sine * pivot.east + (1 - cosine) * pivot.north;
    generators_.col(RotationUnknowns::PivotNorth) = sine * pivot.north - (1 - cosine) * pivot.east;
    generators_.col(RotationUnknowns::Angle) = pivot.up;
}

Pair RotationConditions::corrections(AncientPoint observed, ModernPoint modern,
                                     Derivatives* derivatives) const {
    // x of equation (11). The observations (9) stay angles rather than become the vector X of (10).
    const LocalAxes before(plain(equations::distorted(modern, model_.scales, model_.shift)));
    const Eigen::Vector3d turned = rotation_ * before.up;
    const Pair predicted = direction(turned);
    if (derivatives != nullptr) {
        Eigen::Matrix<double, 3, RotationUnknowns::UnknownCount> motion;
        for (int i = 0; i < 3; ++i)
            motion.col(i) = generators_.col(i).cross(turned);
        motion.col(RotationUnknowns::ShiftLon) = rotation_ * before.east * before.cosLat;
        motion.col(RotationUnknowns::ShiftLat) = rotation_ * before.north;
        motion.col(RotationUnknowns::ScaleLon) = motion.col(RotationUnknowns::ShiftLon) * modern.lon;
        motion.col(RotationUnknowns::ScaleLat) = motion.col(RotationUnknowns::ShiftLat) * modern.lat;
        const LocalAxes after(predicted);
        derivatives->row(0) = after.east.transpose() * motion / std::max(after.cosLat, leastCosine);
        derivatives->row(1) = after.north.transpose() * motion;
    }
    return {longitudeNear(predicted.lon - observed.lon, 0), predicted.lat - observed.lat};
}

} // namespace ptolemy
