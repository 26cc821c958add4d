#include "core/prediction/formats/collocation.h"

#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/prediction/formats/neighbourhood.h"

#include <Eigen/Cholesky>

namespace ptolemy {
namespace {

// These are part of model format 1. They were tuned on the draft links, Britain and Scotland.
constexpr int mostNeighbours = 24;
/// A neighbour's say in the local roughness halves at this rank.
constexpr double roughnessRank = 8;
constexpr double firstHighestLatitude = 85;

class Collocation : public Predictor {
public:
    Collocation(std::vector<ControlPoint> controls, const CollocationParameters& parameters)
        : controls_(std::move(controls)), parameters_(parameters),
          rates_(kmPerDegreeAt(parameters.modernCentre.lat)) {
        all_.push_back({indexRun(controls_.size()),
                        NeighbourIndex(pointsOf(controls_, &ControlPoint::ancient)), mostNeighbours});
    }

    Estimate predict(const Target& target) const override {
        const std::vector<Participant> near = participantsAt(plain(target.corrected), all_, target.without);
        const auto [residual, variance] = solve(target, near);
        const Pair position = plain(parameters_.trend(target.corrected)) + inDegrees(residual, rates_);

        // Some districts are mapped more roughly than others, as their control points show.
        constexpr double ordinaryPlaces = 4;
        double roughness = ordinaryPlaces;
        double total = ordinaryPlaces;
        for (std::size_t i = 0; i < near.size(); ++i) {
            const double weight = 1 / (1 + square(static_cast<double>(i) / roughnessRank));
            roughness += weight * controls_[near[i].index].roughness;
            total += weight;
        }
        const Pair stretch =
            kmPerDegreeAt(std::clamp(position.lat, -firstHighestLatitude, firstHighestLatitude)) / rates_;
        return {asModern(position),
                variance * roughness / total *
                    (stretch * stretch * parameters_.anisotropy * SquareKilometres{1, 1}),
                0};
    }

private:
    /// The predicted residual, and the variance of its error on either axis.
    std::pair<Kilometres, double> solve(const Target& target, const std::vector<Participant>& near) const {
        constexpr int mostPoints = mostNeighbours + 1;
        using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostPoints>;
        std::vector<FieldNode> nodes{{unitVector(target.corrected), {}, target.context}};
        nodes.reserve(near.size() + 1);
        for (const Participant& n : near)
            nodes.push_back({all_.front().index.vector(n.index), {}, controls_[n.index].context});
        // The components are the terms of format 2 without that of the whole province.
        const auto terms = correlationsAmong(nodes, parameters_.rangeKm);
        Eigen::Matrix<double, Eigen::Dynamic, ComponentCount> correlations(terms.rows(), terms.cols() - 1);
        correlations << terms.leftCols<SameProvince>(), terms.rightCols<ComponentCount - SameProvince>();
        const Eigen::Map<const Eigen::Matrix<double, ComponentCount, 1>> variances(
            parameters_.variances.data());
        const Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostPoints*(mostPoints + 1) / 2> packed =
            correlations * variances;

        const auto count = static_cast<int>(near.size());
        const double local = variances.sum() - variances[Range4] - variances[Range5];
        Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, mostNeighbours, mostNeighbours> covariance(
            count, count);
        PerAxis<Vector> residuals{Vector(count), Vector(count)};
        for (int j = 0, row = count + 1; j < count; row += count - j, ++j) {
            const ControlPoint& control = controls_[near[j].index];
            covariance.col(j).tail(count - j) = packed.segment(row, count - j);
            // A neighbour fades by a multiple of the local variance.
            covariance(j, j) +=
                control.doubt + local * square(1 / near[j].presence - 1) + negligible * packed[0];
            for (const Axis axis : axes)
                residuals[axis][j] = inKm(control.modern - parameters_.trend(control.ancient), rates_)[axis];
        }
        const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factors(covariance);
        const Vector weights = factors.solve(packed.segment(1, count));
        return {{weights.dot(residuals.lon), weights.dot(residuals.lat)},
                std::max(variances[Noise], packed[0] - weights.dot(packed.segment(1, count)))};
    }

    std::vector<ControlPoint> controls_;
    CollocationParameters parameters_;
    Pair rates_;
    std::vector<PointSelection> all_;
};

} // namespace

bool CollocationParameters::valid() const {
    // Bounds far beyond any fitted model, within which no computation overflows.
    const auto moderate = [](Pair value) { return std::abs(value.lon) <= 1e6 && std::abs(value.lat) <= 1e6; };
    return moderate(plain(ancientCentre)) && moderate(plain(modernCentre)) && moderate(slopes.lon) &&
           moderate(slopes.lat) && rangeKm >= 1e-3 && rangeKm <= 1e6 && moderate(anisotropy) &&
           anisotropy.lon > 0 && anisotropy.lat > 0 && variances[Noise] >= 1e-9 &&
           std::all_of(variances.begin(), variances.end(), [](double v) { return v >= 0 && v <= 1e15; });
}

ModernPoint CollocationParameters::trend(AncientPoint point) const {
    const Pair arm = point - ancientCentre;
    return asModern(plain(modernCentre) + Pair{sum(slopes.lon * arm), sum(slopes.lat * arm)});
}

std::unique_ptr<Predictor> collocationOver(std::vector<ControlPoint> controls,
                                           const CollocationParameters& parameters) {
    return std::make_unique<Collocation>(std::move(controls), parameters);
}

} // namespace ptolemy
