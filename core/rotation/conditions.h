#pragma once

#include "core/rotation/rotation.h"

#include <Eigen/Core>

namespace ptolemy {

/// Equation (12): the unknowns u, here with the scales.
struct RotationUnknowns {
    AncientPoint pivot;
    double angle = 0;
    Pair shift;
    Scales scales{1, 1};

    /// Order of the increments. The pivot moves by degrees of arc east and north, which stays regular
    /// at the poles, where its longitude does not.
    enum Unknown { PivotEast, PivotNorth, Angle, ShiftLon, ShiftLat, ScaleLon, ScaleLat, UnknownCount };
    using Step = Eigen::Matrix<double, UnknownCount, 1>;

    RotationUnknowns moved(const Step& step) const;
};

/// Equations (13) and (14): the two condition equations of each control point, and their derivatives.
///
/// The paper equates two Cartesian components, which fails near Λ = ±90°. Here longitude and latitude
/// of R·x are equated with the adjusted observations. The constraint is the same, and so are the
/// estimates; the Gauss-Helmert matrix B becomes −I.
class RotationConditions {
public:
    explicit RotationConditions(const RotationUnknowns& model);

    using Derivatives = Eigen::Matrix<double, 2, RotationUnknowns::UnknownCount>;
    /// The corrections v in degrees that make the observation agree with the model, and with
    /// `derivatives` their change for each unknown: the rows of the matrix A.
    Pair corrections(AncientPoint observed, ModernPoint modern, Derivatives* derivatives = nullptr) const;

private:
    RotationUnknowns model_;
    Eigen::Matrix3d rotation_;
    /// The small rotation that one radian of PivotEast, PivotNorth and Angle adds, in columns.
    Eigen::Matrix3d generators_;
};

} // namespace ptolemy
