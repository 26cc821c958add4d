#include "core/prediction/formats/field.h"

#include "core/base/statistics.h"

#include <Eigen/Cholesky>

#include <numeric>

namespace ptolemy {
namespace {

// These are part of model format 2. They were tuned on half of the provinces of the scholars'
// identifications, those of roughness on all.
constexpr double usualScale = 1.25;
constexpr double shortestRangeKm = 25;
/// Each range is three times the last.
constexpr double squaredRangeRatio = 9;
constexpr double placesInText = 8;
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
constexpr double leastPresence = 1e-6;
constexpr double highestLatitude = 85;

/// Places of which the text says nothing are like no other.
double same(int a, int b) {
    return a == b && a >= 0 ? 1 : 0;
}

double nearInText(const Context& a, const Context& b) {
    return a.order < 0 || b.order < 0
               ? 0
               : 1 / (1 + square((static_cast<double>(a.order) - b.order) / placesInText));
}

/// The lower triangle of each term's correlations, and of the trend's covariance about the first node.
void correlate(const std::vector<Field::Node>& nodes, Eigen::Matrix<double, Eigen::Dynamic, Term::Count>& c,
               Eigen::VectorXd& trend, double slopeVariance) {
    const auto count = static_cast<Eigen::Index>(nodes.size());
    c.resize(count * (count + 1) / 2, Term::Count);
    trend.resize(c.rows());
    const double perRange = square(earthRadiusKm / shortestRangeKm);

    for (Eigen::Index j = 0, row = 0; j < count; ++j) {
        const Field::Node& b = nodes[j];
        const Pair arm = slopeVariance * plain(b.chart - nodes[0].chart);
        for (Eigen::Index i = j; i < count; ++i, ++row) {
            const Field::Node& a = nodes[i];
            c(row, Term::Noise) = i == j ? 1 : 0;
            c(row, Term::Range1) = perRange * (square(a.direction[0] - b.direction[0]) +
                                               square(a.direction[1] - b.direction[1]) +
                                               square(a.direction[2] - b.direction[2]));
            c(row, Term::Province) = i == j ? 1 : same(a.context.province, b.context.province);
            c(row, Term::NearInType) = i == j ? 1 : same(a.context.type, b.context.type);
            c(row, Term::NearInText) = i == j ? 1 : nearInText(a.context, b.context);
            trend[row] = shiftVariance + sum(arm * (a.chart - nodes[0].chart));
        }
    }
    // Rational quadratic correlations; the column of the shortest range holds the distances until last.
    for (int range = Term::Range5; range >= static_cast<int>(Term::Range1); --range)
        c.col(range) = (1 + c.col(Term::Range1).array() *
                                std::pow(squaredRangeRatio, static_cast<int>(Term::Range1) - range))
                           .inverse();
    const auto district = c.col(Term::Range1 + 2).array();
    c.col(Term::NearInProvince) = c.col(Term::Province).array() * district;
    c.col(Term::NearInType).array() *= district;
    c.col(Term::NearInText).array() *= district;
}

Field::Node between(Field::Node node, const Field::Node& other, double share) {
    for (std::size_t k = 0; k < node.direction.size(); ++k)
        node.direction[k] += share * (other.direction[k] - node.direction[k]);
    node.chart = node.chart + share * (other.chart - node.chart);
    return node;
}

/// Control points that keep the distance from each other, the trusted first.
std::vector<std::size_t> thinned(const std::vector<std::size_t>& from, const std::vector<Field::Node>& nodes,
                                 double km) {
    std::vector<std::size_t> kept;
    for (const std::size_t i : from)
        if (std::none_of(kept.rbegin(), kept.rend(),
                         [&](std::size_t k) { return chordKm(nodes[i].direction, nodes[k].direction) < km; }))
            kept.push_back(i);
    return kept;
}

} // namespace

/// The target, as point 0, and the control points that predict it.
struct Field::System {
    static constexpr int mostPoints = 41;
    using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostPoints>;

    std::vector<Taken> neighbours;
    /// A row for each pair of points in the lower triangle, column by column: each term's correlation,
    /// and the covariance from the trend.
    Eigen::Matrix<double, Eigen::Dynamic, Term::Count> correlations;
    Eigen::VectorXd trend;
    /// The scales that the neighbours' residuals refer to.
    Scales scales;
    double remoteness = 0;
    PerAxis<Vector> residuals;

    /// The predicted residual, and the variance of its error on either axis.
    std::pair<Kilometres, double> solve(const Field& owner) const;
};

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

Field::Field(const std::vector<ControlPoint>& controls, const FieldParameters& parameters)
    : controls_(controls), parameters_(parameters), rates_(kmPerDegreeAt(parameters.latitude)) {
    for (const ControlPoint& control : controls)
        nodes_.push_back(nodeOf(control.ancient, control.context));
    findNoise();
    const auto addLevel = [&](const std::vector<std::size_t>& members, std::size_t taken) {
        std::vector<Pair> points;
        points.reserve(members.size());
        for (const std::size_t i : members)
            points.push_back(directionOf(nodes_[i].direction));
        levels_.push_back({members, NeighbourIndex(points), taken});
    };
    std::vector<std::size_t> members(controls.size());
    std::iota(members.begin(), members.end(), 0);
    addLevel(members, nearestTaken);
    if (controls.size() <= nearestTaken)
        return;
    std::stable_sort(members.begin(), members.end(),
                     [&](std::size_t a, std::size_t b) { return controls[a].doubt < controls[b].doubt; });
    for (const double km : selectionKm) {
        members = thinned(members, nodes_, km);
        addLevel(members, selectedTaken);
    }
}

void Field::findNoise() {
    constexpr std::size_t neighbours = 9;
    /// More than this many degrees is a wrong value or a border, not noise.
    constexpr double greatestNoise = 1;
    const NeighbourIndex modern(pointsOf(controls_, &ControlPoint::modern));
    for (const ControlPoint& control : controls_) {
        const std::vector<Neighbour> near = modern.nearest(control.modern, neighbours);
        AncientPoint sound = control.ancient;
        for (const Axis axis : axes) {
            std::vector<double> offsets;
            offsets.reserve(near.size());
            for (const Neighbour& n : near)
                offsets.push_back(controls_[n.index].offset(parameters_.scales)[axis]);
            sound[axis] -= std::clamp(control.offset(parameters_.scales)[axis] - median(offsets),
                                      -greatestNoise, greatestNoise);
        }
        soundNodes_.push_back(nodeOf(sound, control.context));
        spacingKm_.push_back(near.back().km + 1);
    }
}

double Field::remoteness(const std::vector<Taken>& neighbours) const {
    double km = INFINITY;
    double spacing = 0;
    double total = 0;
    for (const Taken& n : neighbours) {
        const double weight = n.presence / square(1 + n.km);
        km = std::min(km, n.km);
        spacing += weight * std::log(spacingKm_[n.control]);
        total += weight;
    }
    return neighbours.empty()
               ? 0
               : 1 / (1 + square(square(halfRemote * std::exp(spacing / total) / (km + negligible))));
}

Field::Node Field::nodeOf(AncientPoint corrected, const Context& context) const {
    const ModernPoint plainly = equations::rectified(corrected, parameters_.scales, parameters_.shift);
    return {unitVector(plainly), inKm(plain(plainly), rates_), context};
}

Kilometres Field::residualOf(const Link& link, Scales scales) const {
    return inKm(link.modern - equations::rectified(link.ancient, scales, parameters_.shift), rates_);
}

std::vector<Field::Taken> Field::neighboursOf(const Target& target) const {
    const ModernPoint at = equations::rectified(target.corrected, parameters_.scales, parameters_.shift);
    std::vector<Taken> taken;
    for (const Level& level : levels_) {
        std::vector<Neighbour> near = level.index.nearest(at, level.taken + (target.without ? 2 : 1));
        std::erase_if(near, [&](const Neighbour& n) { return level.controls[n.index] == target.without; });
        const bool truncated = near.size() > level.taken;
        const double outerKm = truncated ? near[level.taken].km : INFINITY;
        const double innerKm = truncated ? near[level.taken * 3 / 4].km : INFINITY;
        near.resize(std::min(near.size(), level.taken));
        for (const Neighbour& n : near) {
            const double presence =
                n.km <= innerKm ? 1 : std::max(leastPresence, (outerKm - n.km) / (outerKm - innerKm));
            const auto known = std::find_if(taken.begin(), taken.end(), [&](const Taken& t) {
                return t.control == level.controls[n.index];
            });
            if (known == taken.end())
                taken.push_back({level.controls[n.index], n.km, presence});
            else
                known->presence = std::max(known->presence, presence);
        }
    }
    return taken;
}

Scales Field::scalesWithout(const Target& target) const {
    if (!target.without || controls_.size() > fewControls)
        return parameters_.scales;
    std::vector<Link> links;
    for (std::size_t i = 0; i < controls_.size(); ++i)
        if (i != target.without)
            links.push_back(controls_[i]);
    return scalesLeaningOn(usualScale, links);
}

Field::System Field::systemAt(const Target& target) const {
    System system;
    system.neighbours = neighboursOf(target);
    system.scales = scalesWithout(target);
    const auto count = static_cast<Eigen::Index>(system.neighbours.size());
    const Node node = nodeOf(target.corrected, target.context);
    std::vector<Node> nodes = {node};
    nodes.reserve(count + 1);
    system.remoteness = remoteness(system.neighbours);
    system.residuals = {System::Vector(count), System::Vector(count)};
    for (Eigen::Index i = 0; i < count; ++i) {
        const std::size_t control = system.neighbours[i].control;
        nodes.push_back(between(nodes_[control], soundNodes_[control], system.remoteness));
        const Kilometres residual = residualOf(controls_[control], system.scales);
        for (const Axis axis : axes)
            system.residuals[axis][i] = residual[axis];
    }
    correlate(nodes, system.correlations, system.trend, parameters_.slopeVariance);
    return system;
}

std::pair<Kilometres, double> Field::System::solve(const Field& owner) const {
    const Eigen::Map<const Eigen::Matrix<double, Term::Count, 1>> variances(
        owner.parameters_.variances.data());
    const Eigen::Matrix<double, Eigen::Dynamic, 1, 0, mostPoints*(mostPoints + 1) / 2> packed =
        correlations * variances + trend;
    const auto count = static_cast<int>(neighbours.size());
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, mostPoints, mostPoints> covariance(count, count);
    for (int j = 0, row = count + 1; j < count; row += count - j, ++j) {
        covariance.col(j).tail(count - j) = packed.segment(row, count - j);
        // A neighbour fades by a multiple of the variance of its difference from the target.
        const double apart = packed[0] + packed[row] - 2 * packed[j + 1];
        covariance(j, j) += owner.controls_[neighbours[j].control].doubt +
                            apart * (square(1 / neighbours[j].presence - 1) + remoteDoubt * remoteness) +
                            negligible * packed[0];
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
    return {residual, std::max(variances[Term::Noise], packed[0] - weights.dot(packed.segment(1, count)))};
}

Estimate Field::predict(const Target& target) const {
    const System system = systemAt(target);
    const auto [residual, ordinary] = system.solve(*this);
    const Pair position = plain(equations::rectified(target.corrected, system.scales, parameters_.shift)) +
                          inDegrees(residual, rates_);

    // Some districts are mapped more roughly than others, as their control points show.
    double roughness = ordinaryPlaces;
    double total = ordinaryPlaces;
    for (const Taken& n : system.neighbours) {
        const double weight = n.presence / (1 + square(n.km / roughnessKm));
        roughness += weight * controls_[n.control].roughness;
        total += weight;
    }
    const Pair stretch = kmPerDegreeAt(std::clamp(position.lat, -highestLatitude, highestLatitude)) / rates_;
    const double variance = ordinary * std::pow(roughness / total, roughnessPower);
    return {asModern(position),
            stretch * stretch * parameters_.anisotropy * SquareKilometres{variance, variance}, 0,
            system.neighbours.empty() ? INFINITY : system.neighbours.front().km};
}

} // namespace ptolemy
