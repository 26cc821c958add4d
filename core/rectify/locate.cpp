#include "core/rectify/locate.h"

#include "core/base/parallel.h"
#include "core/prediction/context.h"
#include "core/prediction/fit.h"

namespace ptolemy {
namespace {

constexpr double afterFit = 0.85;

/// The preferred reading, corrected, and a quarter of its squared distance from the farthest other one.
Withheld asUnidentified(const Place& place, bool turned, const Rectification& result) {
    const auto corrected = [&](AncientPoint point) {
        return turned ? result.rotation.correct(point) : point;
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

void locatePlaces(const OrderedPlaces& places, Rectification& result, const Monitor& monitor) {
    const Model model(result.model);
    parallelFor(places.size(), [&](std::size_t rank) {
        monitor.throwIfCancelled();
        PlaceResult& place = result.places[places.order()[rank]];
        place.corrected = place.turned ? result.rotation.correct(place.used) : place.used;
        if (!place.unit) {
            const Prediction prediction = model.predict(rank);
            place.rectified = prediction.position;
            place.ellipse = prediction.ellipse;
        }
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
    model.meridians = places.meridians();
    model.probability = settings.probability;
    const std::vector<Context> contexts = contextsOf(places);
    std::vector<std::size_t> rank(places.size());
    for (const std::size_t i : places.order()) {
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
                               (1 + 1.0 / static_cast<double>(unit.members.size())) * squared(sigma)});
    }
    return model;
}

void predictAgain(const OrderedPlaces& places, Method method, Rectification& result, Monitor& monitor) {
    std::vector<Withheld> withheld;
    for (const ControlPoint& control : result.model.controls) {
        const std::size_t i = places.order().at(control.place);
        withheld.push_back(asUnidentified(places[i], result.places[i].turned, result));
        withheld.back().corrected = result.model.meridians.unwrap(withheld.back().corrected);
    }
    fitModel(result.model, withheld, method, result.model.probability, monitor);
    monitor.progress(afterFit);
    locatePlaces(places, result, monitor);
}

} // namespace ptolemy
