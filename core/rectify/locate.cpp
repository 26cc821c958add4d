#include "core/rectify/locate.h"

#include "core/base/parallel.h"
#include "core/catalogue/strays.h"
#include "core/prediction/context.h"
#include "core/prediction/estimation.h"
#include "core/prediction/stations.h"
#include "core/rectify/expected_error.h"
#include "core/rectify/locator.h"
#include "core/rectify/scribal_errors.h"

namespace ptolemy {
namespace {

constexpr double afterHoldouts = 0.9;
/// With fewer control points, the ellipses rest mostly on what is usual in the Geography.
constexpr std::size_t fewPlaces = 20;
/// With no more than these, the others fit an affine trend exactly, and a miss shows nothing.
constexpr std::size_t tooFewToTry = 4;
/// Misses are judged by the tail of Student's distribution, at the scale that holds this share of the trials.
/// A higher share would take in the wrong identifications.
constexpr double fitLevel = 0.8;

/// The mean squared distance from the preferred reading to the others, by their probabilities. One that is
/// plainly a slip does not count, however far it lies. An emended place has its own.
SquareKilometres readingVarianceOf(const OrderedPlaces& places, std::size_t i, const Rectification& result) {
    if (places[i].emendation)
        return emendationVarianceOf(places[i], result.model.errors.value_or(ErrorModel()).scales);
    const Rotation rotation = result.rotationOf(result.places[i]);
    const AncientPoint preferred = rotation.correct(places[i].preferred());
    constexpr double plainSlip = 0.05;
    SquareKilometres variance;
    for (const Reading& other : places[i].readings) {
        const Kilometres km =
            inKm(shortest(rotation.correct(other.position) - preferred), kmPerDegreeAt(preferred.lat));
        for (const Axis axis : axes)
            if (other.probability > plainSlip)
                variance[axis] += other.probability * square(km[axis] / result.regions.front().scales[axis]);
    }
    return variance;
}

/// Every place as it would be predicted if it were unidentified: from its preferred reading.
std::vector<LostPlace> asLostPlaces(const OrderedPlaces& places, const Rectification& result) {
    std::vector<LostPlace> lost(places.size());
    for (std::size_t rank = 0; rank < places.size(); ++rank) {
        const std::size_t i = places.byId()[rank];
        const ModelPlace& place = result.model.places[rank];
        lost[i] = {i, result.model.targetAt(places[i].preferred(), place.turn, place.context),
                   readingVarianceOf(places, i, result)};
        lost[i].probability = places[i].siteProbability;
        if (places[i].candidates.empty() && !places[i].river.course.empty())
            lost[i].river = &places[i].river;
        else if (places[i].candidates.empty())
            lost[i].box = places[i].box;
    }
    return lost;
}

/// Whether `rival` comes close clearly more often. A near miss scores about 1 and any far one 0, so
/// wrong identifications have no say. The margin offsets that the units were found among these places.
bool clearlyBetter(const std::vector<double>& rival, const std::vector<double>& usual) {
    constexpr double margin = 1;
    const double typical = median(usual) + negligible;
    std::vector<double> gains;
    for (std::size_t i = 0; i < usual.size(); ++i)
        gains.push_back(std::exp(-square(rival.at(i) / typical)) - std::exp(-square(usual[i] / typical)));
    return usual.size() >= fewPlaces && studentStatistic(gains) > margin && median(rival) < median(usual);
}

void chooseMethod(const Locator& locator, Method method, ModelData& model, Monitor& monitor) {
    model.method = method == Method::Units ? Method::Units : Method::Collocation;
    std::vector<double> km = locator.leaveOneOut(model.method, monitor);
    std::optional<double> rivalKm;
    if (method == Method::Auto && !model.units.empty()) {
        std::vector<double> other = locator.leaveOneOut(Method::Units, monitor);
        // On a uniform map the field is one unit already, and a win would be chance. Where the errors are
        // diluted, a control point's own error tells its unit, which no lost place's does.
        if (model.structure() > 0.5 && !isCorrected(model.controls) && clearlyBetter(other, km)) {
            model.method = Method::Units;
            std::swap(km, other);
        }
        rivalKm = median(other);
    }
    model.medianErrorKm = median(km);
    monitor.decided(finding::PredictionChosen{model.method == Method::Units, model.medianErrorKm, rivalKm,
                                              model.controls.size() > tooFewToTry});
    if (model.controls.size() < fewPlaces)
        monitor.decided(finding::FewControlPoints{model.controls.size()});
}

/// Null if the control points contradict the land.
std::unique_ptr<Coast> coastFor(const OrderedPlaces& places, const Land& land, const ModelData& model,
                                const std::vector<LostPlace>& asLost, Monitor& monitor) {
    std::vector<KnownSite> sites;
    for (const ControlPoint& control : model.controls)
        sites.push_back({places.byId()[control.place], control.modern});
    const Kinds kinds(places, land, sites);
    if (kinds.contradicted()) {
        monitor.decided(finding::CoastDropped{kinds.misplaced(), sites.size()});
        return nullptr;
    }
    const Kriging kriging(model.controls, model.errors.value_or(ErrorModel()));
    return std::make_unique<Coast>(
        places, land, kinds, sites,
        [&](std::size_t i) { return asLost[i].refined(kriging.predict(asLost[i].target)); },
        periploiOf(places, kinds));
}

finding::CoastUsed describe(const OrderedPlaces& places, const Coast& coast, const ModelData& model,
                            const std::vector<Outcome>& outcomes) {
    finding::CoastUsed used{.withoutKm = model.medianErrorKm};
    for (std::size_t i = 0; i < places.size(); ++i) {
        const Setting setting = settingOf(coast.terrainOf(i).kind);
        used.coastal += setting == Setting::Coast ? 1 : 0;
        used.islands += setting == Setting::Island ? 1 : 0;
        used.inland += setting == Setting::Inland ? 1 : 0;
    }
    for (const IslandProvince& island : coast.islands())
        used.islandProvinces.push_back(places[island.places.front()].province);
    std::vector<double> km;
    for (const Outcome& outcome : outcomes)
        if (outcome.gap == 0)
            km.push_back(lengthOf(outcome.error));
    used.withKm = median(km);
    return used;
}

/// Whether three in four of the other places are no farther from a control point than a step between these.
bool liesAmongControls(const ModelData& model) {
    std::vector<Pair> points;
    std::vector<bool> known(model.places.size());
    for (const ControlPoint& control : model.controls) {
        points.push_back(plain(control.ancient) + control.context.turnedBy);
        known[control.place] = true;
    }
    const NeighbourIndex index(points);
    std::vector<double> steps;
    for (std::size_t c = 0; c < points.size(); ++c)
        steps.push_back(index.around(c, 2).back().km);
    std::vector<double> gaps;
    for (std::size_t p = 0; p < known.size(); ++p)
        if (!known[p])
            gaps.push_back(index.nearest(model.places[p].position, 1).front().km);
    return gaps.empty() || quantile(gaps, 0.75) <= median(steps);
}

/// What follows from a place's position.
void finishPlace(PlaceResult& place, const Rotation& rotation) {
    place.corrected = rotation.correct(place.used);
    std::erase_if(place.remarks,
                  [](const Remark& r) { return std::holds_alternative<remark::PastThePole>(r); });
    if (!place.unit && std::abs(place.rectified.lat) == 90)
        place.remarks.emplace_back(remark::PastThePole{});
    if (place.match) {
        place.match->residual = equations::residual(place.rectified, place.match->position);
        place.match->km = distanceKm(place.rectified, place.match->position);
    }
}

} // namespace

ModelData assembleModel(const OrderedPlaces& places, const std::vector<Link>& chosen,
                        const RectifySettings& settings, const Rectification& result) {
    ModelData model;
    model.rotation = result.firstRotation();
    for (std::size_t t = 1; t < result.turns.size(); ++t)
        model.furtherRotations.push_back(result.turns[t].rotation);
    model.meridians = places.meridians();
    model.probability = settings.probability;
    const std::vector<Context> contexts = contextsOf(places);

    for (const std::size_t i : places.byId())
        model.places.push_back({places[i].id, {}, 0, contexts[i]});
    for (const std::size_t i : places.identified()) {
        const PlaceResult& place = result.places[i];
        const AncientPoint corrected = chosen[i].ancient;
        model.controls.push_back(
            {chosen[i], places.rankOf(i), place.unit ? static_cast<int>(*place.unit) : -1,
             place.turn != 0 ? contexts[i].at(result.rotationOf(place).distort(corrected), corrected)
                             : contexts[i]});
    }
    const double sparsest = greatestSpacingKm(model.controls);
    for (ModelPlace& place : model.places)
        place.context.spacingKm = std::min(sparsest, place.context.spacingKm);
    for (ControlPoint& control : model.controls)
        control.context.spacingKm = model.places[control.place].context.spacingKm;
    for (const Unit& unit : result.units) {
        const Sigmas& apriori = result.regions[unit.region].sigma;
        const Pair sigma = Pair{apriori.lon.degrees(), apriori.lat.degrees()} / unit.scales;
        model.units.push_back({unit.name, unit.scales, unit.shift,
                               (1 + 1.0 / static_cast<double>(unit.members.size())) * squared(sigma)});
    }
    return model;
}

void estimateErrors(ModelData& model, Monitor& monitor) {
    const Estimation estimation =
        estimateErrorModel(model.controls, monitor, {.interpolating = liesAmongControls(model)});
    model.errors = estimation.model;
    if (!estimation.converged)
        monitor.decided(finding::NotConverged{estimation.iterations});
}

void settleSides(const OrderedPlaces& places, bool searched, Rectification& result) {
    std::vector<int> turns;
    for (const PlaceResult& place : result.places)
        turns.push_back(place.turn);
    std::vector<bool> trusted(places.size());
    for (const ControlPoint& control : result.model.controls)
        trusted[places.byId()[control.place]] = !contradicted(control);
    if (searched)
        turns = turnsByVote(places, turns, withoutLoneVoters(places, turns, trusted));
    for (std::size_t rank = 0; rank < places.size(); ++rank) {
        const std::size_t i = places.byId()[rank];
        PlaceResult& place = result.places[i];
        ModelPlace& stored = result.model.places[rank];
        if (!place.unit) {
            place.turn = trusted[i] && place.status != Status::GrossError ? place.turn : turns[i];
            place.used = places[i].preferred();
            stored.readingVariance = readingVarianceOf(places, i, result);
        }
        stored.position = place.used;
        stored.turn = place.turn;
        if (place.match && place.turn > 0)
            ++result.turns[place.turn - 1].identified;
    }
}

void locatePlaces(const OrderedPlaces& places, Method method, Rectification& result, Monitor& monitor) {
    ModelData& model = result.model;
    const std::vector<LostPlace> asLost = asLostPlaces(places, result);
    chooseMethod(Locator(places, model, asLost, nullptr), method, model, monitor);
    const std::unique_ptr<Coast> coast = result.land && method != Method::Units
                                             ? coastFor(places, *result.land, model, asLost, monitor)
                                             : nullptr;
    const Locator locator(places, model, asLost, coast.get());

    const std::vector<Outcome> outcomes = locator.holdOut(monitor);
    const auto calibrated = [&](double probability) {
        return calibrate(outcomes, probability, model.structure(),
                         model.errors.value_or(ErrorModel()).variances[ErrorPart::Regional]);
    };
    model.calibration = calibrated(model.probability);
    model.radius = model.calibration.knots.front().radius;
    if (coast)
        monitor.decided(describe(places, *coast, model, outcomes));
    monitor.progress(afterHoldouts);

    std::vector<std::size_t> wanted;
    std::vector<std::size_t> apart;
    for (const std::size_t i : places.order())
        if (result.onlyFor.empty() || result.onlyFor.at(i)) {
            if (places[i].candidates.empty())
                wanted.push_back(i);
            if (!places[i].candidates.empty() || asLost[i].box || asLost[i].river != nullptr)
                apart.push_back(i);
        }
    const Placement placement = locator.locate(wanted, apart, monitor);
    model.anchors = placement.anchors;
    const bool confined = std::ranges::any_of(
        asLost, [](const LostPlace& place) { return place.box || place.river != nullptr; });
    const Calibration forFit = calibrated(fitLevel);
    std::vector<Located> unidentified;
    for (std::size_t k = 0; k < wanted.size() + apart.size(); ++k) {
        const std::size_t i = k < wanted.size() ? wanted[k] : apart[k - wanted.size()];
        const Estimate& estimate = placement.estimates[k];
        const bool onShore = coast && coast->terrainOf(i).onShore();
        PlaceResult& place = result.places[i];
        place.expected = {normalised(estimate.position), forFit.ellipseFor(estimate, onShore)};
        place.expected.scale.major /= studentRadius(fitLevel);
        place.expected.scale.minor /= studentRadius(fitLevel);
        if (place.unit || (k >= wanted.size() && places[i].candidates.empty()))
            continue;
        std::erase_if(place.remarks,
                      [](const Remark& r) { return std::holds_alternative<remark::InRoughSite>(r); });
        if (asLost[i].box || asLost[i].river != nullptr)
            place.remarks.emplace_back(remark::InRoughSite{asLost[i].river != nullptr});
        place.rectified = place.expected.position;
        place.ellipse = model.calibration.ellipseFor(estimate, onShore);
        place.medianErrorKm = model.calibration.medianErrorKm(estimate);
        model.places[places.rankOf(i)].onLand =
            coast || confined ? std::optional(Prediction{place.rectified, place.ellipse}) : std::nullopt;
        if (!place.match)
            unidentified.emplace_back(asLost[i].target.corrected, estimate);
    }
    parallelFor(places.size(), [&](std::size_t i) {
        result.places[i].setting = coast ? settingOf(coast->terrainOf(i).kind) : Setting::Unknown;
        finishPlace(result.places[i], result.rotationOf(result.places[i]));
    });
    if (result.onlyFor.empty())
        explainContradictions(places, result);
    result.expectedErrorKm = reportExpectedError(model, unidentified, monitor);
}

} // namespace ptolemy
