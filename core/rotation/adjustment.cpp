#include "core/rotation/adjustment.h"

#include "core/base/error.h"
#include "core/base/format.h"
#include "core/base/linear.h"
#include "core/rotation/conditions.h"
#include "core/rotation/starting_values.h"

#include <algorithm>

namespace ptolemy {
namespace {

using Step = RotationUnknowns::Step;
using Matrix = Eigen::Matrix<double, RotationUnknowns::UnknownCount, RotationUnknowns::UnknownCount>;
using Row = Eigen::Matrix<double, 1, RotationUnknowns::UnknownCount>;

/// A pivot that is uncertain by more than this share of the block's radius counts as open.
constexpr double openPivotShare = 0.1;
/// An open pivot is held within the block's radius, but no tighter than this many degrees.
constexpr double tightestHold = 0.1;
/// Scaled to a unit diagonal, the normal equations are singular if a pivot element falls below this.
constexpr double singular = 1e-13;
/// The iteration ends with a step this short in degrees, or one that gains this share of vᵀPv.
constexpr double shortestStep = 1e-10;
constexpr double leastGain = 1e-14;
constexpr double leastDamping = 1e-9;
/// A later start replaces an earlier only if it is better by this share, so that rounding does not decide.
constexpr double clearlyBetter = 1e-9;

int unknown(RotationUnknowns::Unknown first, Axis axis) {
    return first + (axis == Axis::Lat ? 1 : 0);
}

/// The normal equations of the linearised conditions (15) to (17), with the weights of (18).
struct Normals {
    Matrix matrix = Matrix::Zero();
    Step right = Step::Zero();
    double squares = 0;
    int equations = 0;

    void add(const Row& derivatives, double correction, double sigma) {
        const double weight = 1 / square(sigma);
        matrix.noalias() += weight * derivatives.transpose() * derivatives;
        right -= weight * correction * derivatives.transpose();
        squares += weight * square(correction);
        ++equations;
    }
};

struct Solution {
    RotationUnknowns model;
    Normals normals;
    Matrix cofactors;
};

class Adjustment {
public:
    Adjustment(const std::vector<RotationControl>& controls, const RotationOptions& options)
        : controls_(controls), options_(options) {
        const std::vector<Pair> points = pointsOf(controls, &RotationControl::ancient);
        centre_ = centreOf(points);
        for (const Pair point : points)
            radius_ = std::max(radius_, arcDegrees(point, centre_));
        for (const Axis axis : axes) {
            fixed_[unknown(RotationUnknowns::PivotEast, axis)] = options.pivot[axis].has_value();
            fixed_[unknown(RotationUnknowns::ScaleLon, axis)] = options.scales[axis].has_value();
        }
        fixed_[RotationUnknowns::Angle] = options.angle.has_value();
    }

    RotationFit run(const RotationFit* start) {
        std::vector<RotationUnknowns> starts;
        if (start != nullptr)
            starts = {{start->rotation.pivot(), start->rotation.angle(), start->shift, start->scales}};
        else
            starts = startingValues(controls_, options_);
        const bool anchored = (options_.shiftPrior.lon && options_.shiftPrior.lat) ||
                              (options_.pivot.lon && options_.pivot.lat);
        std::optional<Solution> best = bestOf(starts);
        if (!anchored && (!best || pivotUncertainty(*best) > openPivotShare * radius_)) {
            holdPivot_ = true;
            best = bestOf(starts);
            // Sigmas that are too small must not outweigh the hold.
            if (best && varianceFactor(best->normals) > 1) {
                holdWeight_ = varianceFactor(best->normals);
                best = bestOf(starts);
            }
        }
        if (!best)
            throw Error(
                concat("The adjustment of the rotation does not converge: the control points coincide, lie "
                       "on a line, or are not turned. Give the pivot, the angle or the scales, or add "
                       "control points. Ids: ",
                       listOf(idsOf(controls_)), "."));
        return summarise(*best);
    }

private:
    int freedom(const Normals& normals) const {
        return normals.equations - static_cast<int>(std::count(fixed_.begin(), fixed_.end(), false));
    }

    double varianceFactor(const Normals& normals) const {
        return freedom(normals) > 0 ? normals.squares / freedom(normals) : 1;
    }

    double pivotUncertainty(const Solution& solution) const {
        return std::sqrt(solution.cofactors.topLeftCorner<2, 2>().trace() * varianceFactor(solution.normals));
    }

    /// Equation (19), the advance information on the shift; likewise on the scales, and the hold on the
    /// pivot.
    void addPriors(const RotationUnknowns& model, Normals& normals) const {
        for (const Axis axis : axes) {
            const int shift = unknown(RotationUnknowns::ShiftLon, axis);
            const int scale = unknown(RotationUnknowns::ScaleLon, axis);
            if (const auto& prior = options_.shiftPrior[axis])
                normals.add(
                    Row::Unit(shift) + prior->at * Row::Unit(scale),
                    longitudeNear(model.scales[axis] * prior->at + model.shift[axis] - prior->degrees, 0),
                    prior->sigma.degrees());
            if (const auto& prior = options_.scalePrior[axis]; prior && !fixed_[scale])
                normals.add(Row::Unit(scale), model.scales[axis] - prior->value, prior->sigma);
        }
        if (!holdPivot_)
            return;
        // The pivot's distance from the centre, measured along the pivot's own east and north.
        const Vector3 centre = unitVector(centre_);
        const PerAxis<Vector3> tangents{unitVector({model.pivot.lon + 90, 0}),
                                        unitVector({model.pivot.lon, model.pivot.lat + 90})};
        for (const Axis axis : axes)
            if (!options_.pivot[axis])
                normals.add(Row::Unit(unknown(RotationUnknowns::PivotEast, axis)),
                            -Eigen::Vector3d(centre.data()).dot(Eigen::Vector3d(tangents[axis].data())) /
                                radiansPerDegree,
                            std::max(radius_, tightestHold) / std::sqrt(holdWeight_));
    }

    Normals normalsAt(const RotationUnknowns& model) const {
        Normals normals;
        const RotationConditions conditions(model);
        RotationConditions::Derivatives derivatives;
        for (const RotationControl& control : controls_) {
            const Pair v = conditions.corrections(control.ancient, control.modern, &derivatives);
            normals.add(derivatives.row(0), v.lon, control.sigma.lon.degrees());
            normals.add(derivatives.row(1), v.lat, control.sigma.lat.degrees());
        }
        addPriors(model, normals);
        for (int i = 0; i < RotationUnknowns::UnknownCount; ++i)
            if (fixed_[i]) {
                normals.matrix.row(i).setZero();
                normals.matrix.col(i).setZero();
                normals.matrix(i, i) = 1;
                normals.right[i] = 0;
            }
        return normals;
    }

    /// Empty if the normal equations are singular.
    std::optional<Matrix> invert(const Matrix& matrix) const {
        if (!(matrix.diagonal().minCoeff() > 0))
            return std::nullopt;
        const Step unit = matrix.diagonal().cwiseSqrt().cwiseInverse();
        const Cholesky factors(Matrix(unit.asDiagonal() * matrix * unit.asDiagonal()));
        if (!factors.valid() || !(square(factors.factor().diagonal().minCoeff()) > singular))
            return std::nullopt;
        Matrix inverse = unit.asDiagonal() * Matrix(factors.solve(Matrix::Identity())) * unit.asDiagonal();
        for (int i = 0; i < RotationUnknowns::UnknownCount; ++i)
            if (fixed_[i])
                inverse(i, i) = 0;
        return inverse;
    }

    /// Gauss-Newton steps, damped after Levenberg and Marquardt whenever one fails to lower vᵀPv.
    std::optional<Solution> iterate(RotationUnknowns model) const {
        constexpr int mostIterations = 400;
        Normals normals = normalsAt(model);
        double damping = 0;
        for (int iteration = 0; iteration < mostIterations; ++iteration) {
            Matrix damped = normals.matrix;
            damped.diagonal() *= 1 + damping;
            const std::optional<Matrix> inverse = invert(damped);
            if (!inverse)
                return std::nullopt;
            const Step step = *inverse * normals.right;
            if (step.cwiseAbs().maxCoeff() < shortestStep ||
                step.dot(normals.right) < leastGain * normals.squares) {
                const std::optional<Matrix> cofactors = invert(normals.matrix);
                if (!cofactors || std::min(model.scales.lon, model.scales.lat) <= 0)
                    return std::nullopt;
                return Solution{model, normals, *cofactors};
            }
            const RotationUnknowns trial = withFixedValues(model.moved(step), options_);
            const Normals next = normalsAt(trial);
            if (next.squares < normals.squares) {
                model = trial;
                normals = next;
                damping /= 4;
            } else {
                damping = std::max(leastDamping, damping * 8);
            }
        }
        return std::nullopt;
    }

    std::optional<Solution> bestOf(const std::vector<RotationUnknowns>& starts) const {
        std::optional<Solution> best;
        for (const RotationUnknowns& start : starts) {
            const std::optional<Solution> solution = iterate(start);
            if (solution && (!best || solution->normals.squares <
                                          best->normals.squares * (1 - clearlyBetter) - negligible))
                best = solution;
        }
        // The opposite pivot with the opposite angle is the same rotation; the nearer one is meant.
        const bool reversible = !options_.angle || std::remainder(*options_.angle, 180.0) == 0;
        if (best && reversible && !options_.pivot.lon && !options_.pivot.lat &&
            arcDegrees(plain(best->model.pivot), centre_) > 90) {
            RotationUnknowns flipped = best->model;
            flipped.pivot = {flipped.pivot.lon + 180, -flipped.pivot.lat};
            flipped.angle = -flipped.angle;
            return iterate(withFixedValues(flipped, options_));
        }
        return best;
    }

    RotationFit summarise(const Solution& solution) const {
        const RotationUnknowns& model = solution.model;
        const int spare = freedom(solution.normals);
        if (spare < 1)
            throw Error(concat("Too few control points: ", controls_.size(),
                               " leave nothing to check the rotation with. Add one, or give the scales."));
        RotationFit fit;
        fit.rotation =
            Rotation({options_.pivot.lon.value_or(longitudeNear(model.pivot.lon, 0)), model.pivot.lat},
                     options_.angle.value_or(std::remainder(model.angle, 360.0)));
        fit.shift = model.shift;
        fit.scales = model.scales;
        fit.s0 = std::sqrt(solution.normals.squares / spare);
        fit.overall = {solution.normals.squares, chiSquaredCritical(spare, options_.alpha), spare};
        fit.weakPivot = holdPivot_;

        // Where the loose hold decides the pivot, a close fit of the places must not shrink its uncertainty.
        const Matrix covariance = square(holdPivot_ ? std::max(fit.s0, 1.0) : fit.s0) * solution.cofactors;
        const Step sd = covariance.diagonal().cwiseMax(0).cwiseSqrt();
        const double cosLat = std::max(negligible, std::cos(model.pivot.lat * radiansPerDegree));
        fit.pivotSd = {ArcMinutes::fromDegrees(std::min(180.0, sd[RotationUnknowns::PivotEast] / cosLat)),
                       ArcMinutes::fromDegrees(sd[RotationUnknowns::PivotNorth])};
        fit.angleSd = ArcMinutes::fromDegrees(sd[RotationUnknowns::Angle]);
        fit.shiftSd = {ArcMinutes::fromDegrees(sd[RotationUnknowns::ShiftLon]),
                       ArcMinutes::fromDegrees(sd[RotationUnknowns::ShiftLat])};
        fit.scaleSd = {sd[RotationUnknowns::ScaleLon], sd[RotationUnknowns::ScaleLat]};
        fit.pivotEllipse =
            Ellipse::fromCovariance({covariance(0, 0), covariance(1, 1)}, covariance(0, 1),
                                    std::sqrt(2 * fisherCritical(2, spare, 1 - options_.probability)));

        const RotationConditions conditions(model);
        for (const RotationControl& control : controls_) {
            const Pair v = conditions.corrections(control.ancient, control.modern);
            fit.corrections.push_back({ArcMinutes::fromDegrees(v.lon), ArcMinutes::fromDegrees(v.lat)});
        }
        return fit;
    }

    const std::vector<RotationControl>& controls_;
    const RotationOptions& options_;
    std::array<bool, RotationUnknowns::UnknownCount> fixed_{};
    Pair centre_;
    double radius_ = 0;
    bool holdPivot_ = false;
    double holdWeight_ = 1;
};

} // namespace

std::vector<std::string> idsOf(const std::vector<RotationControl>& controls) {
    std::vector<std::string> ids(controls.size());
    std::ranges::transform(controls, ids.begin(), &RotationControl::id);
    return ids;
}

void RotationOptions::validate() const {
    validateScales(scales);
    validateProbability(probability);
    TestLevels{.overall = alpha}.validate();
    const Rotation checked({pivot.lon.value_or(0), pivot.lat.value_or(0)}, angle.value_or(0));
    for (const Axis axis : axes)
        if (shiftPrior[axis] && !(shiftPrior[axis]->sigma.value > 0))
            throw Error(
                concat("The sigma of the prior shift in ", axisName(axis), " must be greater than zero."));
}

RotationFit adjustRotation(const std::vector<RotationControl>& controls, const RotationOptions& options,
                           const RotationFit* start) {
    options.validate();
    for (const RotationControl& control : controls)
        validateSigmas({control.sigma.lon, control.sigma.lat});
    if (controls.size() < fewestControlPoints)
        throw Error(concat("Too few control points: the rotation needs at least ", fewestControlPoints,
                           " turned places with an identification. Ids: ", listOf(idsOf(controls)), "."));
    if (options.angle && std::remainder(*options.angle, 360.0) == 0 &&
        !(options.pivot.lon && options.pivot.lat))
        throw Error("An angle of zero turns nothing, so it has no pivot to estimate.");
    return Adjustment(controls, options).run(start);
}

} // namespace ptolemy
