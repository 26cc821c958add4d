#include "core/prediction/formats/collocation.h"

#include "core/base/statistics.h"

#include <Eigen/Cholesky>

#include <algorithm>

namespace ptolemy {
namespace {

// These are part of model format 1. They were tuned on the draft links, Britain and Scotland.
constexpr double firstPlacesInText = 8;
/// Each range is three times the last.
constexpr double firstRangeRatio = 9;
/// A neighbour's say in the local roughness halves at this rank.
constexpr double roughnessRank = 8;
constexpr double firstLeastPresence = 1e-6;
constexpr double firstHighestLatitude = 85;

/// Places of which the text says nothing are like no other.
double sameGroup(int a, int b) {
    return a == b && a >= 0 ? 1 : 0;
}

double closeInText(const Context& a, const Context& b) {
    return a.order < 0 || b.order < 0
               ? 0
               : 1 / (1 + square((static_cast<double>(a.order) - b.order) / firstPlacesInText));
}

/// Runs from 1 for the inner neighbours to 0 at the first one that is left out.
double presence(double km, double innerKm, double outerKm) {
    return km <= innerKm ? 1 : std::max(firstLeastPresence, (outerKm - km) / (outerKm - innerKm));
}

} // namespace

/// The target, as point 0, and its nearest control points.
struct Collocation::System {
    static constexpr int mostNeighbours = 24;
    static constexpr int mostPoints = mostNeighbours + 1;
    using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostPoints>;

    std::vector<Neighbour> neighbours;
    /// Each component's correlation, in a row for each pair of points in the lower triangle, column by
    /// column.
    Eigen::Matrix<double, Eigen::Dynamic, ComponentCount> correlations;
    /// For each neighbour, a multiple of the local variance that fades it out at the neighbourhood's edge.
    /// It keeps predictions continuous where the nearest control points change.
    Vector fading;

    /// The predicted residual, and the variance of its error on either axis.
    std::pair<Kilometres, double> solve(const Collocation& owner) const;
};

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

Collocation::Collocation(const std::vector<ControlPoint>& controls, const CollocationParameters& parameters)
    : controls_(controls), parameters_(parameters) {
    std::vector<Pair> points;
    for (const ControlPoint& control : controls) {
        points.push_back(plain(control.ancient));
        residuals_.push_back(inKm(control.modern - parameters.trend(control.ancient),
                                  kmPerDegreeAt(parameters.modernCentre.lat)));
    }
    index_ = NeighbourIndex(points);
}

Collocation::System Collocation::systemAt(const Target& target) const {
    System system;
    std::vector<Neighbour>& near = system.neighbours;
    near = index_.nearest(target.corrected, System::mostNeighbours + (target.without ? 2 : 1));
    std::erase_if(near, [&](const Neighbour& n) { return n.index == target.without; });
    const bool truncated = near.size() > System::mostNeighbours;
    const double outerKm = truncated ? near[System::mostNeighbours].km : INFINITY;
    const double innerKm = truncated ? near[System::mostNeighbours * 3 / 4].km : INFINITY;
    near.resize(std::min<std::size_t>(near.size(), System::mostNeighbours));

    const int count = static_cast<int>(near.size()) + 1;
    std::array<Vector3, System::mostPoints> vectors{unitVector(target.corrected)};
    std::array<Context, System::mostPoints> contexts{target.context};
    system.fading.resize(count - 1);
    for (int i = 1; i < count; ++i) {
        const Neighbour& n = near[i - 1];
        vectors[i] = index_.vector(n.index);
        contexts[i] = controls_[n.index].context;
        system.fading[i - 1] = square(1 / presence(n.km, innerKm, outerKm) - 1);
    }

    auto& c = system.correlations;
    c.resize(count * (count + 1) / 2, ComponentCount);
    const double perRange = square(earthRadiusKm / parameters_.rangeKm);
    int row = 0;
    for (int j = 0; j < count; ++j)
        for (int i = j; i < count; ++i, ++row) {
            const Vector3& a = vectors[i];
            const Vector3& b = vectors[j];
            c(row, Range1) = perRange * (square(a[0] - b[0]) + square(a[1] - b[1]) + square(a[2] - b[2]));
            c(row, Noise) = i == j ? 1 : 0;

            c(row, SameProvince) = i == j ? 1 : sameGroup(contexts[i].province, contexts[j].province);
            c(row, SameType) = i == j ? 1 : sameGroup(contexts[i].type, contexts[j].type);
            c(row, TextOrder) = i == j ? 1 : closeInText(contexts[i], contexts[j]);
        }
    // Rational quadratic correlations; the column of the shortest range holds the distances until last.
    for (int range = Range5; range >= static_cast<int>(Range1); --range)
        c.col(range) =
            (1 + c.col(Range1).array() * std::pow(firstRangeRatio, static_cast<int>(Range1) - range))
                .inverse();
    c.col(SameProvince).array() *= c.col(Range3).array();
    c.col(SameType).array() *= c.col(Range3).array();
    c.col(TextOrder).array() *= c.col(Range3).array();
    return system;
}

std::pair<Kilometres, double> Collocation::System::solve(const Collocation& owner) const {
    const Eigen::Map<const Eigen::Matrix<double, ComponentCount, 1>> variances(
        owner.parameters_.variances.data());
    const Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostPoints*(mostPoints + 1) / 2> packed =
        correlations * variances;
    const auto count = static_cast<int>(neighbours.size());
    const double local = variances.sum() - variances[Range4] - variances[Range5];
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, mostNeighbours, mostNeighbours> covariance(
        count, count);
    PerAxis<Vector> residuals{Vector(count), Vector(count)};
    for (int j = 0, row = count + 1; j < count; row += count - j, ++j) {
        covariance.col(j).tail(count - j) = packed.segment(row, count - j);
        covariance(j, j) +=
            owner.controls_[neighbours[j].index].doubt + local * fading[j] + negligible * packed[0];
        for (const Axis axis : axes)
            residuals[axis][j] = owner.residuals_[neighbours[j].index][axis];
    }
    const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factors(covariance);
    const Vector weights = factors.solve(packed.segment(1, count));
    return {{weights.dot(residuals.lon), weights.dot(residuals.lat)},
            std::max(variances[Noise], packed[0] - weights.dot(packed.segment(1, count)))};
}

Estimate Collocation::predict(const Target& target) const {
    const System system = systemAt(target);
    const auto [residual, variance] = system.solve(*this);
    const Pair centreKm = kmPerDegreeAt(parameters_.modernCentre.lat);
    const Pair position = plain(parameters_.trend(target.corrected)) + inDegrees(residual, centreKm);

    // Some districts are mapped more roughly than others, as their control points show.
    constexpr double ordinaryPlaces = 4;
    double roughness = ordinaryPlaces;
    double total = ordinaryPlaces;
    for (std::size_t i = 0; i < system.neighbours.size(); ++i) {
        const double weight = 1 / (1 + square(static_cast<double>(i) / roughnessRank));
        roughness += weight * controls_[system.neighbours[i].index].roughness;
        total += weight;
    }
    const Pair stretch =
        kmPerDegreeAt(std::clamp(position.lat, -firstHighestLatitude, firstHighestLatitude)) / centreKm;
    return {asModern(position),
            variance * roughness / total *
                (stretch * stretch * parameters_.anisotropy * SquareKilometres{1, 1}),
            0};
}

} // namespace ptolemy
