#include "core/prediction/formats/field.h"

#include "core/catalogue/axis_values.h"
#include "core/prediction/formats/neighbourhood.h"

#include <Eigen/Cholesky>

namespace ptolemy {
namespace {

// These are part of model format 2. They were tuned on half of the provinces of the scholars'
// identifications, those of roughness on all.
constexpr double usualScale = 1.25;
constexpr double shortestRangeKm = 25;
constexpr std::size_t nearestTaken = 20;
/// The selections keep these distances, and each gives so many control points.
constexpr std::array<double, 3> selectionKm = {120, 360, 1080};
constexpr std::size_t selectedTaken = 5;
/// So large that the shift is as good as free.
constexpr double shiftVariance = 1e7;
/// With up to this many control points, each sways the plain scales, so a trial estimates them without it.
constexpr std::size_t fewControls = 40;
/// A district's roughness counts from this distance, against so many places of ordinary roughness.
constexpr double roughnessKm = 150;
constexpr double ordinaryPlaces = 1.5;
/// A little over 1, since roughness is capped.
constexpr double roughnessPower = 1.2;
/// A point is half remote at this share of the reach of its control points' own neighbours.
constexpr double halfRemote = 0.8;
/// For a remote point, each neighbour is doubted by this share of the variance of their difference, so that
/// no local gradient is carried far.
constexpr double remoteDoubt = 0.6;
constexpr double highestLatitude = 85;

/// The trend's covariance about the first node, in the order of correlationsAmong().
Eigen::VectorXd trendAmong(const std::vector<FieldNode>& nodes, double slopeVariance) {
    const auto count = static_cast<Eigen::Index>(nodes.size());
    Eigen::VectorXd trend(count * (count + 1) / 2);
    for (Eigen::Index j = 0, row = 0; j < count; ++j) {
        const Pair arm = slopeVariance * plain(nodes[j].chart - nodes[0].chart);
        for (Eigen::Index i = j; i < count; ++i, ++row)
            trend[row] = shiftVariance + sum(arm * (nodes[i].chart - nodes[0].chart));
    }
    return trend;
}

FieldNode between(FieldNode node, const FieldNode& other, double share) {
    for (std::size_t k = 0; k < node.direction.size(); ++k)
        node.direction[k] += share * (other.direction[k] - node.direction[k]);
    node.chart = node.chart + share * (other.chart - node.chart);
    return node;
}

/// Control points that keep the distance from each other, the trusted first.
std::vector<std::size_t> thinned(const std::vector<std::size_t>& from, const std::vector<FieldNode>& nodes,
                                 double km) {
    std::vector<std::size_t> kept;
    for (const std::size_t i : from)
        if (std::none_of(kept.rbegin(), kept.rend(),
                         [&](std::size_t k) { return chordKm(nodes[i].direction, nodes[k].direction) < km; }))
            kept.push_back(i);
    return kept;
}

class Field : public Predictor {
public:
    Field(std::vector<ControlPoint> controls, const FieldParameters& parameters)
        : controls_(std::move(controls)), parameters_(parameters),
          rates_(kmPerDegreeAt(parameters.latitude)) {
        for (const ControlPoint& control : controls_)
            nodes_.push_back(nodeOf(control.ancient, control.context));
        findNoise();
        std::vector<std::size_t> members = indexRun(controls_.size());
        const auto select = [&](std::size_t taken) {
            const auto positionOf = [&](std::size_t i) { return directionOf(nodes_[i].direction); };
            selections_.push_back({members, NeighbourIndex(eachOf(members, positionOf)), taken});
        };
        select(nearestTaken);
        if (controls_.size() <= nearestTaken)
            return;
        std::ranges::stable_sort(members, {}, [&](std::size_t i) { return controls_[i].doubt; });
        for (const double km : selectionKm) {
            members = thinned(members, nodes_, km);
            select(selectedTaken);
        }
    }

    Estimate predict(const Target& target) const override {
        const std::vector<Participant> near = participantsAt(
            plain(rectified(target.corrected, parameters_.scales)), selections_, target.without);
        const Scales scales = scalesWithout(target);
        const auto [residual, ordinary] = solve(target, near, scales);
        const Pair position = plain(rectified(target.corrected, scales)) + inDegrees(residual, rates_);

        // Some districts are mapped more roughly than others, as their control points show.
        double roughness = ordinaryPlaces;
        double total = ordinaryPlaces;
        for (const Participant& n : near) {
            const double weight = n.presence / (1 + square(n.km / roughnessKm));
            roughness += weight * controls_[n.index].roughness;
            total += weight;
        }
        const Pair stretch =
            kmPerDegreeAt(std::clamp(position.lat, -highestLatitude, highestLatitude)) / rates_;
        const double variance = ordinary * std::pow(roughness / total, roughnessPower);
        return {asModern(position),
                stretch * stretch * parameters_.anisotropy * SquareKilometres{variance, variance}, 0,
                near.empty() ? INFINITY : near.front().km};
    }

private:
    ModernPoint rectified(AncientPoint corrected, Scales scales) const {
        return equations::rectified(corrected, scales, parameters_.shift);
    }

    FieldNode nodeOf(AncientPoint corrected, const Context& context) const {
        const ModernPoint plainly = rectified(corrected, parameters_.scales);
        return {unitVector(plainly), inKm(plain(plainly), rates_), context};
    }

    void findNoise() {
        constexpr std::size_t neighbours = 9;
        /// More than this many degrees is a wrong value or a border, not noise.
        constexpr double greatestNoise = 1;
        const NeighbourIndex modern(pointsOf(controls_, &ControlPoint::modern));
        const auto offsetOf = [&](const Neighbour& n) {
            return controls_[n.index].offset(parameters_.scales);
        };
        for (const ControlPoint& control : controls_) {
            const std::vector<Neighbour> near = modern.nearest(control.modern, neighbours);
            const Pair noise = control.offset(parameters_.scales) - medianByAxis(eachOf(near, offsetOf));
            AncientPoint sound = control.ancient;
            for (const Axis axis : axes)
                sound[axis] -= std::clamp(noise[axis], -greatestNoise, greatestNoise);
            soundNodes_.push_back(nodeOf(sound, control.context));
            spacingKm_.push_back(near.back().km + 1);
        }
    }

    /// From 0 among the control points to 1 far outside them. Noise spreads a road's ancient positions
    /// sideways, which looks as if his whole map were squeezed onto the road (regression dilution; Fuller
    /// 1987, Measurement Error Models). That helps on the road and misleads beside it, so this share of the
    /// noise is taken out of the control points' positions.
    double remotenessAmong(const std::vector<Participant>& near) const {
        double km = INFINITY;
        double spacing = 0;
        double total = 0;
        for (const Participant& n : near) {
            const double weight = n.presence / square(1 + n.km);
            km = std::min(km, n.km);
            spacing += weight * std::log(spacingKm_[n.index]);
            total += weight;
        }
        return near.empty()
                   ? 0
                   : 1 / (1 + square(square(halfRemote * std::exp(spacing / total) / (km + negligible))));
    }

    Scales scalesWithout(const Target& target) const {
        if (!target.without || controls_.size() > fewControls)
            return parameters_.scales;
        std::vector<Link> links;
        for (std::size_t i = 0; i < controls_.size(); ++i)
            if (i != target.without)
                links.push_back(controls_[i]);
        return scalesLeaningOn(usualScale, links);
    }

    /// What the plain equation with these scales is predicted to leave, and the variance of its error on
    /// either axis.
    std::pair<Kilometres, double> solve(const Target& target, const std::vector<Participant>& near,
                                        Scales scales) const {
        constexpr int mostPoints = 41;
        using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostPoints>;
        const double remoteness = remotenessAmong(near);
        std::vector<FieldNode> nodes = {nodeOf(target.corrected, target.context)};
        nodes.reserve(near.size() + 1);
        for (const Participant& n : near)
            nodes.push_back(between(nodes_[n.index], soundNodes_[n.index], remoteness));
        const Eigen::Map<const Eigen::Matrix<double, Term::Count, 1>> variances(parameters_.variances.data());
        const Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostPoints*(mostPoints + 1) / 2> packed =
            correlationsAmong(nodes, shortestRangeKm) * variances +
            trendAmong(nodes, parameters_.slopeVariance);

        const auto count = static_cast<int>(near.size());
        Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, mostPoints, mostPoints> covariance(count,
                                                                                                    count);
        PerAxis<Vector> residuals{Vector(count), Vector(count)};
        for (int j = 0, row = count + 1; j < count; row += count - j, ++j) {
            const ControlPoint& control = controls_[near[j].index];
            covariance.col(j).tail(count - j) = packed.segment(row, count - j);
            // A neighbour fades by a multiple of the variance of its difference from the target.
            const double apart = packed[0] + packed[row] - 2 * packed[j + 1];
            covariance(j, j) += control.doubt +
                                apart * (square(1 / near[j].presence - 1) + remoteDoubt * remoteness) +
                                negligible * packed[0];
            for (const Axis axis : axes)
                residuals[axis][j] = inKm(control.modern - rectified(control.ancient, scales), rates_)[axis];
        }
        const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> factors(covariance);
        const Vector weights = factors.solve(packed.segment(1, count));
        Kilometres residual;
        for (const Axis axis : axes) {
            // About the nearest, so that the shift's finite variance does not draw them towards zero.
            const double central = count > 0 ? residuals[axis][0] : 0;
            const Vector centred = residuals[axis].array() - central;
            residual[axis] = central + weights.dot(centred);
        }
        return {residual,
                std::max(variances[Term::Noise], packed[0] - weights.dot(packed.segment(1, count)))};
    }

    std::vector<ControlPoint> controls_;
    FieldParameters parameters_;
    Pair rates_;
    std::vector<FieldNode> nodes_;
    /// Without what sets each control point apart from its modern neighbours, and how far these reach.
    std::vector<FieldNode> soundNodes_;
    std::vector<double> spacingKm_;
    /// All control points, and then ever fewer that keep a distance.
    std::vector<PointSelection> selections_;
};

} // namespace

double FieldParameters::structure() const {
    const double far = variances[Term::Range5 - 1] + variances[Term::Range5];
    return far / (far + variances[Term::Noise]);
}

bool FieldParameters::valid() const {
    // Bounds far beyond any fitted model, within which no computation overflows.
    constexpr double least = 1e-3;
    constexpr double most = 1e9;
    const auto within = [](double value, double lowest) { return value >= lowest && value <= most; };
    return within(scales.lon, least) && within(scales.lat, least) && within(shift.lon, -most) &&
           within(shift.lat, -most) && std::abs(latitude) <= 90 && within(anisotropy.lon, least) &&
           within(anisotropy.lat, least) && within(slopeVariance, 0) &&
           within(variances[Term::Noise], least) &&
           std::all_of(variances.begin(), variances.end(), [&](double v) { return within(v, 0); });
}

std::unique_ptr<Predictor> fieldOver(std::vector<ControlPoint> controls, const FieldParameters& parameters) {
    return std::make_unique<Field>(std::move(controls), parameters);
}

} // namespace ptolemy
