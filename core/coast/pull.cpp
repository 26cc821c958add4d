#include "core/coast/pull.h"

#include "core/base/parallel.h"
#include "core/coast/weighting.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

#include <map>

namespace ptolemy {
namespace {

using Eigen::Index;
using Eigen::Matrix2d;
using Eigen::MatrixXd;
using Eigen::Vector2d;
using Members = std::vector<std::size_t>;

// Tuned on half of the provinces.
constexpr std::size_t mostInDistrict = 160;
constexpr std::size_t mostPulling = 48;
constexpr int iterations = 8;
/// Each iteration goes this share of the way.
constexpr double damping = 0.4;
/// Neighbours on a coast do not err independently of its shape, so each pull counts for this share.
constexpr double tempering = 0.2;
/// A pull that narrows nothing still has this share of the precision, so that it can shift the mean.
constexpr double leastPrecision = 0.01;

/// No trial among the control points checks the pull, so this share of a place's variance stays as it was.
constexpr double keptShare = 0.7;
/// A place follows this share of the pull.
constexpr double followedShare = 0.8;
/// The coastline leaves a place at least this share of its variance.
constexpr double smallestShare = 0.05;
/// The others never fix a place better than to this share of its variance.
constexpr double leastVariance = 0.01;

/// The nearest symmetric matrix whose eigenvalues are no less.
Matrix2d atLeast(const Matrix2d& matrix, double least) {
    Eigen::SelfAdjointEigenSolver<Matrix2d> solver;
    solver.computeDirect(matrix);
    const Matrix2d raised = solver.eigenvectors() * solver.eigenvalues().cwiseMax(least).asDiagonal() *
                            solver.eigenvectors().transpose();
    return (raised + raised.transpose()) / 2;
}

/// Halves a set along its longer side until the parts are small enough.
void divide(Members members, const std::vector<Unplaced>& places, std::vector<Members>& districts) {
    if (members.size() <= mostInDistrict) {
        districts.push_back(std::move(members));
        return;
    }
    const auto by = [&](Axis axis) {
        return [&places, axis](std::size_t a, std::size_t b) {
            return places[a].target.corrected[axis] < places[b].target.corrected[axis];
        };
    };
    const auto extent = [&](Axis axis) {
        const auto [low, high] = std::minmax_element(members.begin(), members.end(), by(axis));
        return (places[*high].target.corrected - places[*low].target.corrected)[axis] *
               kmPerDegreeAt(places[*low].estimate.position.lat)[axis];
    };
    std::stable_sort(members.begin(), members.end(),
                     by(extent(Axis::Lon) > extent(Axis::Lat) ? Axis::Lon : Axis::Lat));
    const auto middle = members.begin() + static_cast<std::ptrdiff_t>(members.size() / 2);
    divide({members.begin(), middle}, places, districts);
    divide({middle, members.end()}, places, districts);
}

/// Errors are counted in each place's own standard deviations east and north, so their covariance is a
/// correlation.
class District {
public:
    District(const Land& land, const Field& field, std::vector<Unplaced*> places, Index pulling)
        : land_(land), places_(std::move(places)), pulling_(pulling), pulls_(pulling) {
        std::vector<Target> targets;
        for (const Unplaced* place : places_)
            targets.push_back(place->target);
        const auto count = static_cast<Index>(targets.size());
        const std::vector<double> joint = field.jointCovariance(targets);
        const Eigen::Map<const MatrixXd> covariance(joint.data(), count, count);
        const Eigen::VectorXd unit = covariance.diagonal().cwiseSqrt().cwiseInverse();
        correlation_ = unit.asDiagonal() * covariance * unit.asDiagonal();
    }

    void run(const Monitor& monitor) {
        std::vector<Belief> beliefs(pulling_);
        for (int iteration = 0; iteration < iterations; ++iteration) {
            monitor.throwIfCancelled();
            for (Index i = 0; i < pulling_; ++i)
                update(i, beliefs[i]);
            solve();
            for (Index i = 0; i < pulling_; ++i)
                beliefs[i] = withoutOwnPull(i);
        }
        for (Index i = 0; i < correlation_.rows(); ++i) {
            Belief belief = i < pulling_ ? beliefs[i] : fromAllPulls(i);
            belief.covariance = keptShare * Matrix2d::Identity() + (1 - keptShare) * belief.covariance;
            belief.mean *= followedShare;
            places_[i]->estimate = asEstimate(i, belief);
        }
    }

private:
    struct Belief {
        Vector2d mean = Vector2d::Zero();
        Matrix2d covariance = Matrix2d::Identity();
    };
    /// What the coastline says of one place, as a normal observation in its natural parameters.
    struct Pull {
        Matrix2d precision = Matrix2d::Zero();
        Vector2d force = Vector2d::Zero();
    };

    Vector2d sigmaOf(Index i) const {
        const SquareKilometres variance = places_[i]->estimate.variance;
        return {std::sqrt(variance.lon), std::sqrt(variance.lat)};
    }

    Estimate asEstimate(Index i, const Belief& belief) const {
        const Estimate& before = places_[i]->estimate;
        const Vector2d km = sigmaOf(i).cwiseProduct(belief.mean);
        const Matrix2d covariance = sigmaOf(i).asDiagonal() * belief.covariance * sigmaOf(i).asDiagonal();
        return {asModern(plain(before.position) +
                         inDegrees({km.x(), km.y()}, kmPerDegreeAt(before.position.lat))),
                {covariance(0, 0), covariance(1, 1)},
                covariance(0, 1),
                before.nearestKm};
    }

    Belief asBelief(Index i, const Estimate& estimate) const {
        const ModernPoint before = places_[i]->estimate.position;
        const Kilometres km = inKm(estimate.position - before, kmPerDegreeAt(before.lat));
        const Vector2d unit = sigmaOf(i).cwiseInverse();
        const Matrix2d covariance{{estimate.variance.lon, estimate.covariance},
                                  {estimate.covariance, estimate.variance.lat}};
        return {unit.cwiseProduct(Vector2d(km.lon, km.lat)),
                unit.asDiagonal() * covariance * unit.asDiagonal()};
    }

    /// Makes the pull such that, with the belief from all others, it gives the moments that the coastline
    /// gives.
    void update(Index i, const Belief& others) {
        Belief weighted = asBelief(i, weightedMoments(land_, *places_[i]->habitat, asEstimate(i, others)));
        weighted.covariance += smallestShare * others.covariance;
        const Matrix2d known = others.covariance.inverse();
        const Matrix2d precision = atLeast(weighted.covariance.inverse() - known, 0) + leastPrecision * known;
        const Vector2d force = (precision + known) * weighted.mean - known * others.mean;
        Pull& pull = pulls_[i];
        pull.precision += damping * (tempering * precision - pull.precision);
        pull.force += damping * (tempering * force - pull.force);
    }

    /// The pulls as observations: the inverse of their covariance, and that times their values.
    void solve() {
        MatrixXd covariance = MatrixXd::Zero(2 * pulling_, 2 * pulling_);
        values_.resize(2 * pulling_);
        for (Index i = 0; i < pulling_; ++i) {
            for (Index j = 0; j < pulling_; ++j)
                covariance.block<2, 2>(2 * i, 2 * j).diagonal().setConstant(correlation_(i, j));
            const Matrix2d noise = pulls_[i].precision.inverse();
            covariance.block<2, 2>(2 * i, 2 * i) += noise;
            values_.segment<2>(2 * i) = noise * pulls_[i].force;
        }
        root_ = covariance.llt().matrixL().solve(MatrixXd::Identity(2 * pulling_, 2 * pulling_));
        duals_ = root_.transpose() * (root_ * values_);
    }

    Belief withoutOwnPull(Index i) const {
        const Matrix2d spread =
            Matrix2d(root_.middleCols<2>(2 * i).transpose() * root_.middleCols<2>(2 * i)).inverse();
        return {values_.segment<2>(2 * i) - spread * duals_.segment<2>(2 * i),
                atLeast(spread - pulls_[i].precision.inverse(), leastVariance)};
    }

    Belief fromAllPulls(Index i) const {
        Eigen::Matrix<double, Eigen::Dynamic, 2> explained =
            Eigen::Matrix<double, Eigen::Dynamic, 2>::Zero(2 * pulling_, 2);
        Belief belief;
        for (Index j = 0; j < pulling_; ++j) {
            explained += correlation_(j, i) * root_.middleCols<2>(2 * j);
            belief.mean += correlation_(j, i) * duals_.segment<2>(2 * j);
        }
        belief.covariance = atLeast(belief.covariance - explained.transpose() * explained, leastVariance);
        return belief;
    }

    const Land& land_;
    /// The first `pulling_` of them pull.
    std::vector<Unplaced*> places_;
    Index pulling_;
    MatrixXd correlation_;
    std::vector<Pull> pulls_;
    /// The inverse of the Cholesky factor of the pulls' covariance.
    MatrixXd root_;
    Eigen::VectorXd values_;
    Eigen::VectorXd duals_;
};

} // namespace

void pullToCoast(const Land& land, const Field& field, std::vector<Unplaced>& places,
                 const Monitor& monitor) {
    std::map<int, Members> provinces;
    for (std::size_t i = 0; i < places.size(); ++i)
        if (!places[i].target.without) // the field holds its identification
            provinces[places[i].target.context.province].push_back(i);
    std::vector<Members> districts;
    for (auto& [province, members] : provinces)
        divide(std::move(members), places, districts);
    parallelFor(districts.size(), [&](std::size_t d) {
        std::vector<Unplaced*> members;
        for (const std::size_t i : districts[d])
            members.push_back(&places[i]);
        const std::size_t pulling = std::min(members.size(), mostPulling);
        for (std::size_t k = 0; k < pulling; ++k)
            std::swap(members[k], members[k * members.size() / pulling]);

        District(land, field, std::move(members), static_cast<Index>(pulling)).run(monitor);
    });
}

} // namespace ptolemy
