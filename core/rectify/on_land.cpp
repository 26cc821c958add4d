#include "core/rectify/on_land.h"

#include "core/base/parallel.h"
#include "core/coast/pull.h"
#include "core/coast/weighting.h"

namespace ptolemy {
namespace {

/// The weighting spreads Student's distribution with four degrees of freedom, which has this median radius.
constexpr double studentMedianRadius = 1.287;
/// Of the calibrated size, which wrong identifications inflate. Tuned on half of the provinces.
constexpr double cloudShare = 0.9;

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
    const auto widened = [&](Estimate estimate) {
        const double factor =
            square(cloudShare * model.calibration.at(estimate.nearestKm).medianRadius / studentMedianRadius);
        estimate.variance = factor * estimate.variance;
        estimate.covariance *= factor;
        return estimate;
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
    parallelFor(unplaced.size(), [&](std::size_t k) {
        monitor.throwIfCancelled();
        if (predictions.wanted[k])
            predictions.estimates[k] = weightedPosition(land, *unplaced[k].habitat, unplaced[k].estimate);
    });

    for (const std::size_t i : places.byId()) {
        const Setting setting = predictions.settings.emplace_back(kinds.habitatOf(i).setting);
        used.coastal += setting == Setting::Coast ? 1 : 0;
        used.islands += setting == Setting::Island ? 1 : 0;
        used.inland += setting == Setting::Inland ? 1 : 0;
    }
    monitor.decided(used);
}

} // namespace ptolemy
