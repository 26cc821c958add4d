#include "core/analysis/rectify.h"

#include "core/analysis/turn.h"
#include "core/analysis/verdicts.h"
#include "core/base/parallel.h"
#include "core/prediction/context.h"
#include "core/prediction/fit.h"
#include "core/text/format.h"

#include <algorithm>

namespace ptolemy {
namespace {

void requireControlPoints(const Catalogue& places) {
    std::vector<std::string> ids;
    for (const Place& place : places)
        if (!place.candidates.empty())
            ids.push_back(place.id);
    if (ids.size() < fewestControlPoints)
        throw Error(concat("Too few control points: at least ", fewestControlPoints,
                           " places need an identification. Ids: ", listOf(ids), "."));
}

void checkUnits(const Catalogue& places, const RectifySettings& settings, const Rectification& result,
                Monitor& monitor) {
    std::vector<std::string> homeless;
    for (std::size_t i = 0; i < places.size() && settings.grouping == Grouping::Units; ++i)
        if (!result.places[i].unit && std::any_of(places[i].candidates.begin(), places[i].candidates.end(),
                                                  [](const Candidate& c) { return !c.group.empty(); }))
            homeless.push_back(places[i].id);
    if (result.units.empty() && settings.grouping == Grouping::Units)
        throw Error(concat("Too few control points: none of the given units has three places. Ids: ",
                           listOf(homeless), "."));
    if (!homeless.empty())
        monitor.warn(
            concat("A unit needs three places, so these stay unassigned. Ids: ", listOf(homeless), "."));
    if (result.units.empty())
        monitor.warn("No three neighbouring places agree on a shift, so there is no unit. All positions are "
                     "predictions.");
}

/// The preferred reading, corrected, and a quarter of its squared distance from the farthest other one.
Withheld asUnidentified(const Place& place, bool turned, const Rectification& result) {
    const auto corrected = [&](AncientPoint point) {
        return turned ? result.rotation.correct(point) : point;
    };
    Withheld withheld{corrected(place.preferred()), {}};
    for (std::size_t r = 1; r < place.readings.size(); ++r) {
        const Pair step = plain(corrected(place.readings[r].position)) - plain(withheld.corrected);
        const Pair km = kmPerDegreeAt(withheld.corrected.lat) * Pair{longitudeNear(step.lon, 0), step.lat} /
                        result.regions.front().scales;
        for (const Axis axis : axes)
            withheld.readingVariance[axis] = std::max(withheld.readingVariance[axis], square(km[axis]) / 4);
    }
    return withheld;
}

/// The model lists places by id, so that it does not depend on the order of rows.
ModelData assembleModel(const Catalogue& places, const std::vector<std::size_t>& order,
                        std::vector<ControlPoint> controls, const Rectification& result) {
    ModelData model;
    model.rotation = result.rotation;
    const std::vector<Context> contexts = contextsOf(places);
    std::vector<std::size_t> rank(places.size());
    for (const std::size_t i : order) {
        rank[i] = model.places.size();
        model.places.push_back({places[i].id, result.places[i].used, result.places[i].turned, contexts[i]});
        if (!result.places[i].unit)
            model.places.back().readingVariance =
                asUnidentified(places[i], result.places[i].turned, result).readingVariance;
    }
    for (ControlPoint& control : controls) {
        control.context = contexts[control.place];
        control.place = rank[control.place];
    }
    std::sort(controls.begin(), controls.end(),
              [](const ControlPoint& a, const ControlPoint& b) { return a.place < b.place; });
    model.controls = std::move(controls);
    for (const Unit& unit : result.units) {
        const Sigmas& apriori = result.regions[unit.region].sigma;
        const Pair sigma = Pair{apriori.lon.degrees(), apriori.lat.degrees()} / unit.scales;
        model.units.push_back({unit.name, unit.scales, unit.shift,
                               (1 + 1.0 / static_cast<double>(unit.members.size())) * (sigma * sigma)});
    }
    return model;
}

void locatePlaces(const std::vector<std::size_t>& order, Rectification& result, Monitor& monitor) {
    const Model model(result.model);
    parallelFor(order.size(), [&](std::size_t rank) {
        monitor.throwIfCancelled();
        PlaceResult& place = result.places[order[rank]];
        place.corrected = place.turned ? result.rotation.correct(place.used) : place.used;
        if (!place.unit) {
            const Prediction prediction = model.predict(rank);
            place.rectified = prediction.position;
            place.ellipse = prediction.ellipse;
        }
        if (!place.unit && std::abs(place.rectified.lat) == 90)
            place.remark += std::string(place.remark.empty() ? "" : " ") +
                            "The prediction runs past the pole and stops there.";
        if (place.match) {
            const ModernPoint modern = place.match->position;
            place.match->residual = {
                ArcMinutes::fromDegrees(longitudeNear(place.rectified.lon - modern.lon, 0)),
                ArcMinutes::fromDegrees(place.rectified.lat - modern.lat)};
            place.match->km = distanceKm(place.rectified, modern);
        }
    });
}

} // namespace

const char* statusName(Status status) {
    constexpr std::array<const char*, 4> names = {"consistent", "gross_error", "unassigned", "unidentified"};
    return names[static_cast<std::size_t>(status)];
}

void RectifySettings::validate() const {
    RotationOptions{.scales = scales, .pivot = pivot, .angle = angle, .probability = probability}.validate();
    validateSigmas(sigma);
    levels.validate();
    if (reachKm && !(*reachKm > 0))
        throw Error("The greatest distance between neighbours must be greater than zero.");
}

Rectification rectify(const Catalogue& places, const RectifySettings& settings, Monitor& monitor) {
    settings.validate();
    validate(places);
    validateCombinations(places);
    requireControlPoints(places);
    const ThreadLimit threads(settings.threads);

    Rectification result;
    Catalogue sided = places;
    const Turn turn = resolveTurn(sided, settings, monitor);
    result.rotation = turn.rotation;
    result.rotationEstimate = turn.estimate;
    result.places.resize(places.size());
    for (std::size_t i = 0; i < places.size(); ++i) {
        result.places[i].turned = sided[i].turned;
        result.places[i].used = places[i].preferred();
    }
    monitor.progress(0.2);

    const Meridians meridians = Meridians::of(places);
    const std::vector<RegionSolution> regions =
        solveRegions(sided, result.rotation, meridians, settings, monitor);
    describeUnits(regions, settings, result, monitor);
    checkUnits(places, settings, result, monitor);
    std::vector<ControlPoint> controls;
    for (const RegionSolution& region : regions) {
        const std::vector<ControlPoint> judged = judgePlaces(region, settings, result);
        controls.insert(controls.end(), judged.begin(), judged.end());
    }

    const std::vector<std::size_t> order = orderById(places);
    result.model = assembleModel(places, order, std::move(controls), result);
    result.model.meridians = meridians;
    result.model.probability = settings.probability;
    predictAgain(places, settings.prediction, result, monitor);
    monitor.progress(1);
    return result;
}

void predictAgain(const Catalogue& places, Method method, Rectification& result, Monitor& monitor) {
    const std::vector<std::size_t> order = orderById(places);
    std::vector<Withheld> withheld;
    for (const ControlPoint& control : result.model.controls) {
        const std::size_t i = order.at(control.place);
        withheld.push_back(asUnidentified(places[i], result.places[i].turned, result));
        withheld.back().corrected = result.model.meridians.unwrap(withheld.back().corrected);
    }
    fitModel(result.model, withheld, method, result.model.probability, monitor);
    monitor.progress(0.85);
    locatePlaces(order, result, monitor);
}

} // namespace ptolemy
