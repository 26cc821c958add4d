#include "core/rectify/on_land.h"

#include "core/base/parallel.h"
#include "core/coast/pull.h"
#include "core/coast/voyage.h"
#include "core/coast/weighting.h"
#include "core/geo/sphere.h"
#include <map>

namespace ptolemy {
namespace {

/// The weighting spreads Student's distribution with four degrees of freedom, which has this median radius.
constexpr double studentMedianRadius = 1.287;
/// Of the calibrated size, which wrong identifications inflate. Tuned on half of the provinces.
constexpr double cloudShare = 0.9;

/// With its standard deviations times the factor.
Estimate scaled(Estimate estimate, double factor) {
    estimate.variance = square(factor) * estimate.variance;
    estimate.covariance *= square(factor);
    return estimate;
}

double medianMiss(const std::vector<Outcome>& outcomes) {
    std::vector<double> km;
    for (const Outcome& outcome : outcomes)
        if (outcome.gap == 0)
            km.push_back(lengthOf(outcome.error));
    return median(km);
}

/// Lines and maps should follow the pull too. Pulled places serve as control points where no real one is
/// near, each with the variance that is left to it several times over, since their errors are shared.
void addAnchors(const std::vector<Unplaced>& pulled, const Predictions& before, ModelData& model) {
    constexpr double spacingKm = 100;
    constexpr double sharing = 2;
    constexpr double clearlyNarrower = 0.8;
    std::vector<Vector3> taken;
    for (std::size_t k = 0; k < pulled.size(); ++k) {
        const Estimate& estimate = pulled[k].estimate;
        const Vector3 at = unitVector(estimate.position);
        if (estimate.nearestKm < spacingKm ||
            sum(estimate.variance) > clearlyNarrower * sum(before.estimates[k].variance) ||
            std::abs(estimate.position.lat) > 90 ||
            std::any_of(taken.begin(), taken.end(),
                        [&](const Vector3& other) { return chordKm(at, other) < spacingKm; }))
            continue;
        taken.push_back(at);
        model.anchors.push_back({{pulled[k].target.corrected, estimate.position},
                                 before.ranks[k],
                                 -1,
                                 pulled[k].target.context,
                                 sharing * sum(estimate.variance) / 2});
    }
}

/// The coastal places, without the identifications that their neighbours contradict.
std::vector<Stop> stopsOf(const ModelData& model, const std::vector<Unplaced>& unplaced,
                          const std::vector<Setting>& settings) {
    /// In km²; tuned on half of the provinces.
    constexpr double greatestDoubt = 2000;
    std::vector<Stop> stops;
    for (const ControlPoint& control : model.controls)
        if (settings[control.place] == Setting::Coast && control.doubt <= greatestDoubt)
            stops.push_back({control.ancient, control.context, control.modern});
    for (std::size_t k = 0; k < unplaced.size(); ++k)
        if (const auto& [target, habitat, estimate] = unplaced[k];
            habitat->setting == Setting::Coast && !target.without)
            stops.push_back({target.corrected, target.context, estimate.position, k});
    return stops;
}

/// Far from control points, nothing tests a province's ellipses but how far its coastal places had to go to
/// reach the coast. `before` are the predictions without the land, and `sailed` marks the places of voyages.
void scaleByJourneys(const std::vector<Estimate>& before, const std::vector<char>& sailed,
                     Predictions& predictions) {
    // Tuned on all provinces. Journeys are in standard deviations, and so many usual ones count beside a
    // province's own.
    constexpr double usualJourney = 1.2;
    constexpr double leastJourney = 0.1;
    constexpr double usualPlaces = 5;
    constexpr double halfRemoteKm = 120;
    const auto remoteness = [&](std::size_t k) {
        return 1 - 1 / (1 + square(before[k].nearestKm / halfRemoteKm));
    };
    struct Tally {
        double logarithms = 0;
        double weight = usualPlaces;
    };
    std::map<int, Tally> byProvince;
    for (std::size_t k = 0; k < before.size(); ++k)
        if (sailed[k] != 0) {
            const double km = arcDegrees(before[k].position, predictions.estimates[k].position) * kmPerDegree;
            Tally& tally = byProvince[predictions.targets[k].context.province];
            tally.logarithms +=
                remoteness(k) *
                std::log((leastJourney + km / std::sqrt(sum(before[k].variance) / 2)) / usualJourney);
            tally.weight += remoteness(k);
        }
    for (std::size_t k = 0; k < before.size(); ++k) {
        const Tally& tally = byProvince[predictions.targets[k].context.province];
        predictions.estimates[k] =
            scaled(predictions.estimates[k], std::exp(remoteness(k) * tally.logarithms / tally.weight));
    }
}

/// Coastal places go in the order of the text, and the others each by itself.
void settle(const Land& land, const ModelData& model, const std::vector<Unplaced>& unplaced,
            Predictions& predictions, const Monitor& monitor) {
    const std::vector<Estimate> before = predictions.estimates;
    std::vector<char> sailed(unplaced.size());
    const std::vector<Voyage> voyages = voyagesOf(stopsOf(model, unplaced, predictions.settings));
    const Scales scales = model.field.value_or(FieldParameters()).scales;
    parallelFor(voyages.size(), [&](std::size_t v) {
        monitor.throwIfCancelled();
        for (const auto& [k, estimate] : positionsAlong(voyages[v], land, scales, unplaced)) {
            predictions.estimates[k] = estimate;
            sailed[k] = 1;
        }
    });
    parallelFor(unplaced.size(), [&](std::size_t k) {
        monitor.throwIfCancelled();
        if (sailed[k] == 0 && predictions.wanted[k])
            predictions.estimates[k] = weightedPosition(land, *unplaced[k].habitat, unplaced[k].estimate);
    });
    scaleByJourneys(before, sailed, predictions);
}

} // namespace

void putOnLand(const OrderedPlaces& places, const Land& land, std::vector<Outcome> outcomes, ModelData& model,
               Predictions& predictions, Monitor& monitor) {
    const auto placeOf = [&](const Outcome& outcome) {
        return places.byId()[model.controls[outcome.control].place];
    };
    std::vector<Sighted> sighted;
    for (const Outcome& outcome : outcomes)
        if (outcome.gap == 0)
            sighted.push_back({placeOf(outcome), model.controls[outcome.control].modern, outcome.estimate});
    const Kinds kinds(places, land, sighted);
    if (kinds.contradicted()) {
        monitor.decided(finding::CoastDropped{kinds.misplaced(), sighted.size()});
        return;
    }

    finding::CoastUsed used{.withoutKm = medianMiss(outcomes)};
    const auto widened = [&](const Estimate& estimate) {
        return scaled(estimate, cloudShare * model.calibration.at(estimate.nearestKm).medianRadius /
                                    studentMedianRadius);
    };
    parallelFor(outcomes.size(), [&](std::size_t t) {
        Outcome& outcome = outcomes[t];
        outcome.estimate =
            weightedPosition(land, kinds.habitatOf(placeOf(outcome)), widened(outcome.estimate));
        outcome.error =
            offsetKm(normalised(outcome.estimate.position), model.controls[outcome.control].modern);
    });
    used.withKm = medianMiss(outcomes);
    predictions.calibration = calibrate(outcomes, model.probability, model.structure());

    std::vector<Unplaced> unplaced;
    for (std::size_t k = 0; k < predictions.ranks.size(); ++k) {
        predictions.estimates[k] = widened(predictions.estimates[k]);
        unplaced.push_back({predictions.targets[k], &kinds.habitatOf(places.byId()[predictions.ranks[k]]),
                            predictions.estimates[k]});
    }
    if (model.method != Method::Units && model.field) {
        pullToCoast(land, Field(model.controls, *model.field), unplaced, monitor);
        addAnchors(unplaced, predictions, model);
    }

    for (const std::size_t i : places.byId()) {
        const Setting setting = predictions.settings.emplace_back(kinds.habitatOf(i).setting);
        used.coastal += setting == Setting::Coast ? 1 : 0;
        used.islands += setting == Setting::Island ? 1 : 0;
        used.inland += setting == Setting::Inland ? 1 : 0;
    }
    settle(land, model, unplaced, predictions, monitor);
    monitor.decided(used);
}

} // namespace ptolemy
