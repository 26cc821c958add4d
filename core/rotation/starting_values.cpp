#include "core/rotation/starting_values.h"
#include "core/paper/equations.h"

#include "core/base/linear.h"

#include <Eigen/Geometry>

#include <algorithm>

namespace ptolemy {
namespace {

using Controls = std::vector<RotationControl>;

Pair modernCentre(const Controls& controls) {
    Pair total;
    for (const RotationControl& control : controls)
        total = total + plain(control.modern);
    return 1.0 / controls.size() * total;
}

/// A rotation keeps distances, so the block's size gives a scale before the rotation is known.
Scales scalesFromSize(const Controls& controls, const RotationOptions& options, double ancientLat) {
    const Pair ancient = centreOf(pointsOf(controls, &RotationControl::ancient));
    const Pair modern = modernCentre(controls);
    const Pair metric = 1 / kmPerDegree * kmPerDegreeAt(ancientLat);
    double ancientSize = 0;
    double modernSize = negligible;
    for (const RotationControl& control : controls) {
        const Pair step = metric * (plain(control.modern) - modern);
        ancientSize += arcDegrees(plain(control.ancient), ancient);
        modernSize += std::hypot(step.lon, step.lat);
    }
    Scales scales;
    for (const Axis axis : axes) {
        const auto& prior = options.scalePrior[axis];
        scales[axis] = options.scales[axis].value_or(
            prior ? prior->value
                  : std::clamp(ancientSize / modernSize, leastPlausibleScale, greatestPlausibleScale));
    }
    return scales;
}

/// The rotation that best carries the scaled and shifted modern points onto the ancient ones, as the
/// leading eigenvector of the quaternion matrix of Horn (1987), J. Opt. Soc. Am. A 4, 629–642.
Eigen::AngleAxisd bestRotation(const Controls& controls, const RotationUnknowns& model) {
    Eigen::Matrix3d s = Eigen::Matrix3d::Zero();
    for (const RotationControl& control : controls)
        s += Eigen::Vector3d(
                 unitVector(equations::distorted(control.modern, model.scales, model.shift)).data()) *
             Eigen::Vector3d(unitVector(control.ancient).data()).transpose();
    const Eigen::Vector3d twist(s(1, 2) - s(2, 1), s(2, 0) - s(0, 2), s(0, 1) - s(1, 0));
    Eigen::Matrix4d horn;
    horn << s.trace(), twist.transpose(), twist, s + s.transpose() - s.trace() * Eigen::Matrix3d::Identity();
    const Eigen::Vector4d q = leadingEigenvector(horn);
    return Eigen::AngleAxisd(Eigen::Quaterniond(q[0], q[1], q[2], q[3]));
}

/// The model whose unturned block has its centre at `before`, wherever a prior does not say otherwise.
RotationUnknowns placedAt(const Controls& controls, const RotationOptions& options, Pair before) {
    RotationUnknowns model;
    model.scales = scalesFromSize(controls, options, before.lat);
    model.shift = before - model.scales * modernCentre(controls);
    for (const Axis axis : axes)
        if (const auto& prior = options.shiftPrior[axis])
            model.shift[axis] = prior->degrees - model.scales[axis] * prior->at;
    return model;
}

} // namespace

RotationUnknowns withFixedValues(RotationUnknowns model, const RotationOptions& options) {
    for (const Axis axis : axes)
        model.pivot[axis] = options.pivot[axis].value_or(model.pivot[axis]);
    model.angle = options.angle.value_or(model.angle);
    return model;
}

std::vector<RotationUnknowns> startingValues(const Controls& controls, const RotationOptions& options) {
    const Pair centre = centreOf(pointsOf(controls, &RotationControl::ancient));
    const RotationUnknowns unmoved = placedAt(controls, options, centre);
    const Eigen::AngleAxisd turn = bestRotation(controls, unmoved);
    std::vector<RotationUnknowns> starts;

    if (!options.pivot.lon && !options.pivot.lat) {
        const double angle = turn.angle() / radiansPerDegree;
        const Pair pivot = directionOf({turn.axis().x(), turn.axis().y(), turn.axis().z()});
        const bool opposite =
            options.angle ? std::remainder(*options.angle, 360.0) < 0 : arcDegrees(pivot, centre) > 90;
        RotationUnknowns model = unmoved;
        model.pivot = opposite ? AncientPoint{pivot.lon + 180, -pivot.lat} : asAncient(pivot);
        model.angle = opposite ? -angle : angle;
        starts.push_back(withFixedValues(model, options));
        if (!options.angle)
            return starts;
    }

    // With part of the rotation given, the block is turned back about it by trial angles.
    const AncientPoint pivot{options.pivot.lon.value_or(centre.lon), options.pivot.lat.value_or(centre.lat)};
    constexpr int trialAngles = 8; // the adjustment converges from within 45° of the truth
    for (int trial = 0; trial < (options.angle ? 1 : trialAngles); ++trial) {
        const Rotation rotation({longitudeNear(pivot.lon, 0), pivot.lat},
                                options.angle.value_or(360.0 / trialAngles * (trial + 0.5)));
        RotationUnknowns model = placedAt(controls, options, plain(rotation.correct(asAncient(centre))));
        model.pivot = pivot;
        model.angle = rotation.angle();
        starts.push_back(model);
    }
    return starts;
}

} // namespace ptolemy
