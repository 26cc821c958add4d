#include "core/rotation/rotation.h"

#include "core/base/error.h"
#include "core/base/format.h"

#include <Eigen/Geometry>

namespace ptolemy {

Rotation::Rotation(AncientPoint pivot, double angle) : pivot_(pivot), angle_(angle) {
    if (!(std::abs(pivot.lat) <= 90))
        throw Error(concat("The pivot's latitude ", pivot.lat, " lies beyond 90°."));
    if (!(std::abs(pivot.lon) <= 360))
        throw Error(concat("The pivot's longitude ", pivot.lon, " lies beyond 360°."));
    if (!(std::abs(angle) <= 360))
        throw Error(concat("The angle ", angle, " lies beyond 360°."));
    // Equation (6) is the axis, and (8) the matrix.
    const Vector3 axis = unitVector(pivot);
    Eigen::Map<Eigen::Matrix3d>(matrix_.data()) =
        Eigen::AngleAxisd(angle * radiansPerDegree, Eigen::Vector3d(axis.data())).toRotationMatrix();
}

// Equation (7), and transposed (20).
AncientPoint Rotation::apply(AncientPoint point, bool transposed) const {
    if (angle_ == 0)
        return point;
    const Eigen::Map<const Eigen::Matrix3d> matrix(matrix_.data());
    const Eigen::Vector3d x(unitVector(point).data());
    const Eigen::Vector3d y =
        transposed ? Eigen::Vector3d(matrix.transpose() * x) : Eigen::Vector3d(matrix * x);
    const Pair turned = directionOf({y.x(), y.y(), y.z()});
    return {std::abs(point.lon) > 180 ? longitudeNear(turned.lon, point.lon) : turned.lon, turned.lat};
}

// The first ob_tran carries the pivot to the pole and adds the angle; the second carries it back.
std::string Rotation::pipeline(bool inverse) const {
    const auto step = [this](double turn) {
        return concat("+proj=ob_tran +o_proj=longlat +o_lat_p=", exact(pivot_.lat), " +o_lon_p=", exact(turn),
                      " +lon_0=", exact(pivot_.lon + 180), " +R=1");
    };
    return concat("+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step ",
                  step(inverse ? angle_ : -angle_), " +step +inv ", step(0),
                  " +step +proj=unitconvert +xy_in=rad +xy_out=deg");
}

} // namespace ptolemy
