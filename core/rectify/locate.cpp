#include "core/rectify/locate.h"

#include "core/base/parallel.h"
#include "core/prediction/context.h"
#include "core/prediction/fit.h"
#include "core/rectify/on_land.h"
#include "core/rectify/outlook.h"

#include <set>

namespace ptolemy {
namespace {

constexpr double afterFit = 0.85;

/// The preferred reading, corrected, and a quarter of its squared distance from the farthest other one.
Withheld asUnidentified(const Place& place, const PlaceResult& found, const Rectification& result) {
    const auto corrected = [rotation = result.rotationOf(found)](AncientPoint point) {
        return rotation.correct(point);
    };
    Withheld withheld{corrected(place.preferred()), {}};
    for (std::size_t r = 1; r < place.readings.size(); ++r) {
        const Pair step = shortest(corrected(place.readings[r].position) - withheld.corrected);
        const Kilometres km = inKm(step, kmPerDegreeAt(withheld.corrected.lat));
        for (const Axis axis : axes)
            withheld.readingVariance[axis] = std::max(
                withheld.readingVariance[axis], square(km[axis] / result.regions.front().scales[axis]) / 4);
    }
    return withheld;
}

/// For each place, its position in the list.
std::vector<std::size_t> ranksIn(const std::vector<std::size_t>& list) {
    std::vector<std::size_t> ranks(list.size());
    for (std::size_t rank = 0; rank < list.size(); ++rank)
        ranks[list[rank]] = rank;
    return ranks;
}

Predictions predictOutsiders(const OrderedPlaces& places, const Rectification& result, bool pulled,
                             const Monitor& monitor) {
    const ModelData& model = result.model;
    std::vector<std::optional<std::size_t>> controlOf(places.size());
    for (std::size_t c = 0; c < model.controls.size(); ++c)
        controlOf[model.controls[c].place] = c;
    Predictions predictions{.calibration = model.calibration};
    const std::vector<std::size_t> ranks = ranksIn(places.byId());
    const auto wanted = [&](std::size_t i) { return result.onlyFor.empty() || result.onlyFor.at(i); };
    std::set<std::string_view> pulling;
    for (std::size_t i = 0; pulled && i < places.size(); ++i)
        if (wanted(i))
            pulling.insert(places[i].province);
    for (const std::size_t i : places.order())
        if (!result.places[i].unit && (wanted(i) || pulling.contains(places[i].province))) {
            predictions.wanted.push_back(wanted(i));
            const std::size_t rank = ranks[i];
            const ModelPlace& place = model.places[rank];
            predictions.ranks.push_back(rank);
            predictions.targets.push_back(
                {model.corrected(place.position, place.turn()), place.context, controlOf[rank]});
        }
    const std::unique_ptr<Predictor> predictor = predictorFor(model);
    predictions.estimates.resize(predictions.ranks.size());
    parallelFor(predictions.ranks.size(), [&](std::size_t k) {
        monitor.throwIfCancelled();
        Estimate& estimate = predictions.estimates[k] = predictor->predict(predictions.targets[k]);
        estimate.variance = estimate.variance + model.places[predictions.ranks[k]].readingVariance;
    });
    return predictions;
}

void locatePlaces(const OrderedPlaces& places, const Predictions& predictions, Rectification& result,
                  const Monitor& monitor) {
    for (std::size_t k = 0; k < predictions.ranks.size(); ++k) {
        PlaceResult& place = result.places[places.byId()[predictions.ranks[k]]];
        place.rectified = normalised(predictions.estimates[k].position);
        place.ellipse = predictions.calibration.ellipseFor(predictions.estimates[k]);
        if (!predictions.settings.empty())
            result.model.places[predictions.ranks[k]].onLand = {place.rectified, place.ellipse};
    }
    parallelFor(places.size(), [&](std::size_t rank) {
        PlaceResult& place = result.places[places.byId()[rank]];
        place.corrected = result.rotationOf(place).correct(place.used);
        place.setting = predictions.settings.empty() ? Setting::Unknown : predictions.settings[rank];
        std::erase_if(place.remarks,
                      [](const Remark& r) { return std::holds_alternative<remark::PastThePole>(r); });
        if (!place.unit && std::abs(place.rectified.lat) == 90)
            place.remarks.emplace_back(remark::PastThePole{});
        place.remark = monitor.sentences(place.remarks);
        if (place.match) {
            place.match->residual = equations::residual(place.rectified, place.match->position);
            place.match->km = distanceKm(place.rectified, place.match->position);
        }
    });
}

} // namespace

ModelData assembleModel(const OrderedPlaces& places, std::vector<ControlPoint> controls,
                        const RectifySettings& settings, const Rectification& result) {
    ModelData model;
    model.rotation = result.rotation;
    for (std::size_t t = 1; t < result.turns.size(); ++t)
        model.furtherRotations.push_back(result.turns[t].rotation);
    model.meridians = places.meridians();
    model.probability = settings.probability;
    const std::vector<Context> contexts = contextsOf(places);

    for (const std::size_t i : places.byId()) {

        model.places.push_back({places[i].id,
                                result.places[i].used,
                                result.places[i].turned,
                                contexts[i],
                                {},
                                result.places[i].turn > 1 ? result.places[i].turn : 0});
        if (!result.places[i].unit)
            model.places.back().readingVariance =
                asUnidentified(places[i], result.places[i], result).readingVariance;
    }
    std::sort(controls.begin(), controls.end(),
              [order = ranksIn(places.order())](const ControlPoint& a, const ControlPoint& b) {
                  return order[a.place] < order[b.place];
              });
    const std::vector<std::size_t> rank = ranksIn(places.byId());
    for (ControlPoint& control : controls) {
        control.context = contexts[control.place];
        control.place = rank[control.place];
    }
    model.controls = std::move(controls);
    for (const Unit& unit : result.units) {
        const Sigmas& apriori = result.regions[unit.region].sigma;
        const Pair sigma = Pair{apriori.lon.degrees(), apriori.lat.degrees()} / unit.scales;
        model.units.push_back({unit.name, unit.scales, unit.shift,
                               (1 + 1.0 / static_cast<double>(unit.members.size())) * squared(sigma)});
    }
    return model;
}

void predictAgain(const OrderedPlaces& places, Method method, Rectification& result, Monitor& monitor) {
    std::vector<Withheld> withheld;
    for (const ControlPoint& control : result.model.controls) {
        const std::size_t i = places.byId().at(control.place);
        withheld.push_back(asUnidentified(places[i], result.places[i], result));
        withheld.back().corrected = result.model.meridians.unwrap(withheld.back().corrected);
    }
    const std::vector<Outcome> outcomes =
        fitModel(result.model, withheld, method, result.model.probability, monitor);
    monitor.progress(afterFit);
    const bool onLand = result.land && method != Method::Units;
    Predictions predictions = predictOutsiders(places, result, onLand, monitor);
    if (onLand)
        putOnLand(places, *result.land, outcomes, result.model, predictions, monitor);
    locatePlaces(places, predictions, result, monitor);
    result.expectedErrorKm = reportOutlook(result.model, predictions, monitor);
}

} // namespace ptolemy
