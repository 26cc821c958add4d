#include "core/prediction/model.h"

#include "core/base/format.h"
#include "core/base/lists.h"
#include "core/prediction/kriging.h"
#include "core/prediction/unit_predictor.h"

#include <algorithm>

namespace ptolemy {
namespace {

/// Bounds far beyond any fitted model, within which no computation overflows.
constexpr double huge = 1e12;
constexpr double large = 1e9;
constexpr double leastScale = 1e-3;
constexpr double greatestScale = 1e6;
constexpr double greatestDoubt = 1e30;

void require(bool condition, const char* part) {
    if (!condition)
        throw Error(concat("The model's ", part, " are out of range or do not fit together."));
}

bool within(Pair value, double lowest, double highest) {
    return value.lon >= lowest && value.lon <= highest && value.lat >= lowest && value.lat <= highest;
}

bool onGlobe(Pair point) {
    return std::abs(point.lon) <= 900 && std::abs(point.lat) <= 90;
}

/// The predictor of the model's method. The data must outlive it.
std::unique_ptr<Predictor> predictorFor(const ModelData& data) {
    if (data.method == Method::Units)
        return std::make_unique<UnitPredictor>(data.controls, data.units);
    if (data.errors)
        return std::make_unique<Kriging>(data.controls, *data.errors);
    if (data.field)
        return fieldOver(data.controls, *data.field);
    return collocationOver(data.controls, data.collocation);
}

} // namespace

void ModelData::validate() const {
    require(within({meridians.ancient, meridians.modern}, -720, 720), "meridians");
    require(probability > 0 && probability < 1 && radius > 0 && radius < large, "ellipses");
    for (const ModelPlace& place : places)
        require(onGlobe(plain(place.position)) && within(plain(place.readingVariance), 0, huge) &&
                    place.context.spacingKm >= 0 && place.context.spacingKm < large && place.turn >= 0 &&
                    place.turn <= 1 + static_cast<int>(furtherRotations.size()) &&
                    (!place.onLand || onGlobe(plain(place.onLand->position))),
                "places");
    require(controls.size() >= fewestControlPoints, "control points");
    const auto sound = [&](const ControlPoint& own) {
        return onGlobe(plain(own.ancient)) && onGlobe(plain(own.modern)) && own.place < places.size() &&
               within(own.context.turnedBy, -360, 360) &&
               within({own.doubt, own.roughness}, 0, greatestDoubt);
    };
    for (const ControlPoint& own : controls)
        require(sound(own) && own.unit >= -1 && own.unit < std::ssize(units), "control points");
    for (const UnitTransform& unit : units)
        require(within(unit.scales, leastScale, greatestScale) && within(unit.shift, -large, large) &&
                    within(plain(unit.variance), 0, huge),
                "units");
    require(method == Method::Units || (errors  ? errors->valid()
                                        : field ? field->valid()
                                                : collocation.valid()),
            "collocation parameters");
    require(std::ranges::all_of(anchors, sound), "anchors");
    double km = -1;
    for (const Calibration::Knot& knot : calibration.knots) {
        require(knot.km >= 0 && knot.km > km && knot.km < large &&
                    within({knot.radius, knot.medianRadius}, negligible, large),
                "radii");
        km = knot.km;
    }
}

double ModelData::structure() const {
    return method == Method::Units ? 1 : errors ? errors->structure() : field ? field->structure() : 1;
}

AncientPoint ModelData::corrected(AncientPoint point, int turn) const {
    return meridians.unwrap(turn == 0 ? point : rotationOf(turn).correct(point));
}

Target ModelData::targetAt(AncientPoint point, int turn, const Context& context) const {
    const AncientPoint turnedBack = corrected(point, turn);
    return {turnedBack, turn == 0 ? context : context.at(point, turnedBack)};
}

Bounds ModelData::bounds() const {
    Bounds all;
    for (const ModelPlace& place : places)
        all.cover(plain(meridians.unwrap(place.position)));
    return all;
}

Model::Model(ModelData data) : data_(std::move(data)), controlOf_(data_.places.size()) {
    data_.validate();
    mapper_ = predictor_ = predictorFor(data_);
    if (data_.method != Method::Units && data_.errors) {
        mapper_ = std::make_shared<Kriging>(Kriging(data_.controls, *data_.errors), data_.anchors);
    } else if (data_.method != Method::Units && data_.field && !data_.anchors.empty()) {
        std::vector<ControlPoint> anchored = data_.controls;
        anchored.insert(anchored.end(), data_.anchors.begin(), data_.anchors.end());
        mapper_ = fieldOver(std::move(anchored), *data_.field);
    }
    if (data_.rotation.angle() != 0)
        ancientSide_ =
            SideVote(pointsOf(data_.places, &ModelPlace::position), eachOf(data_.places, &ModelPlace::turn));
    for (std::size_t i = 0; i < data_.controls.size(); ++i)
        controlOf_[data_.controls[i].place] = i;
    modern_ = NeighbourIndex(pointsOf(data_.controls, &ControlPoint::modern));
}

Prediction Model::finish(Estimate estimate, SquareKilometres readingVariance) const {
    estimate.variance = estimate.variance + readingVariance;
    return {normalised(estimate.position),
            data_.calibration.knots.empty()
                ? Ellipse::fromCovariance(estimate.variance, estimate.covariance, data_.radius)
                : data_.calibration.ellipseFor(estimate)};
}

Prediction Model::predict(std::size_t place) const {
    const ModelPlace& known = data_.places.at(place);
    if (known.onLand)
        return *known.onLand;
    Target target = data_.targetAt(known.position, known.turn, known.context);
    target.without = controlOf_[place];
    return finish(predictor_->predict(target), known.readingVariance);
}

ModernPoint Model::locate(std::size_t place) const {
    const std::optional<std::size_t> index = controlOf_.at(place);
    if (!index || data_.controls[*index].unit < 0)
        return predict(place).position;
    const ControlPoint& control = data_.controls[*index];
    return normalised(data_.units[control.unit].rectify(control.ancient));
}

int Model::turnAt(AncientPoint point) const {
    return ancientSide_.turnAt(plain(point));
}

Prediction Model::toModern(AncientPoint point) const {
    return finish(mapper_->predict(data_.targetAt(point, turnAt(point))));
}

ModernPoint Model::mapBeside(const ControlPoint& control, AncientPoint corrected) const {
    const int turn = data_.places[control.place].turn;
    return mapper_
        ->predict({corrected, turn == 0 ? Context()
                                        : Context().at(data_.rotationOf(turn).distort(corrected), corrected)})
        .position;
}

// Broyden's method (Math. Comput. 19, 1965, 577–593), which starts from the overall scales and learns the
// local ones on the way.
AncientPoint Model::invert(ModernPoint point, const ControlPoint& start) const {
    const auto missAt = [&](Pair at) { return mapBeside(start, asAncient(at)) - point; };
    const Scales scales = data_.units.empty() ? Scales{1, 1} : data_.units.front().scales;
    PerAxis<Pair> inverse{{scales.lon, 0}, {0, scales.lat}};
    Pair at = plain(start.ancient);
    Pair miss = missAt(at);
    double stride = 1;
    constexpr int mostIterations = 60;
    constexpr double closeDegrees = 1e-8;
    constexpr double shortestStride = 1e-3;
    for (int iteration = 0;
         iteration < mostIterations && sum(miss * miss) > square(closeDegrees) && stride > shortestStride;
         ++iteration) {
        Pair next = at - stride * Pair{sum(inverse.lon * miss), sum(inverse.lat * miss)};
        next.lat = std::clamp(next.lat, -90.0, 90.0);
        const Pair nextMiss = missAt(next);
        const Pair change = nextMiss - miss;
        if (sum(change * change) > 0)
            for (const Axis axis : axes)
                inverse[axis] = inverse[axis] + ((next - at)[axis] - sum(inverse[axis] * change)) /
                                                    sum(change * change) * change;
        if (sum(nextMiss * nextMiss) < sum(miss * miss)) {
            at = next;
            miss = nextMiss;
            stride = std::min(1.0, 2 * stride);
        } else {
            stride /= 2;
        }
    }
    return asAncient(at);
}

Preimage Model::toAncient(ModernPoint point) const {
    constexpr double closeKm = 0.01;
    constexpr std::size_t starts = 6;
    point = data_.meridians.unwrap(point);
    std::vector<Neighbour> near = modern_.nearest(point, starts);
    std::stable_partition(near.begin(), near.end(), [&](const Neighbour& n) {
        const ControlPoint& control = data_.controls[n.index];
        return data_.errors ? !contradicted(control) : control.doubt == 0;
    });
    // Each nearby control point offers a start, until one leads back to the point.
    AncientPoint found;
    std::size_t origin = near.front().index;
    double miss = INFINITY;
    for (auto n = near.begin(); n != near.end() && miss >= closeKm; ++n) {
        const AncientPoint trial = invert(point, data_.controls[n->index]);
        if (const double km = distanceKm(normalised(mapBeside(data_.controls[n->index], trial)), point);
            km < miss) {
            miss = km;
            found = trial;
            origin = data_.errors ? n->index : origin;
        }
    }
    // That is the corrected position. The side of the control point that led there comes first where both
    // could hold it.
    const int likelier = data_.places[data_.controls[origin].place].turn;
    for (int side = -1; side <= 1 + static_cast<int>(data_.furtherRotations.size()); ++side) {
        const int turn = side < 0 ? likelier : side;
        if (const AncientPoint raw = data_.rotationOf(turn).distort(found); turnAt(raw) == turn)
            return {raw, miss < closeKm, turn};
    }
    return {data_.rotationOf(likelier).distort(found), false, likelier};
}

} // namespace ptolemy
