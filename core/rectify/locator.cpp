#include "core/rectify/locator.h"

#include "core/base/parallel.h"
#include "core/prediction/estimation.h"
#include "core/prediction/stations.h"
#include "core/prediction/unit_predictor.h"
#include "core/rectify/rough_sites.h"

#include <set>

namespace ptolemy {

Locator::Locator(const OrderedPlaces& places, const ModelData& model, const std::vector<LostPlace>& asLost,
                 const Coast* coast)
    : places_(places), model_(model), errors_(model.errors.value_or(ErrorModel())), asLost_(asLost),
      coast_(coast), controls_(model.controls), controlOf_(places.size()) {
    for (std::size_t c = 0; c < controls_.size(); ++c)
        controlOf_[places.byId().at(controls_[c].place)] = c;
}

std::unique_ptr<Predictor> Locator::predictorFor(Method method) const {
    if (method == Method::Units)
        return std::make_unique<UnitPredictor>(controls_, model_.units);
    return std::make_unique<Kriging>(controls_, errors_);
}

// The lost coastal places of a province help to place all its others, so they take part even if they are not
// wanted.
Placement Locator::place(const std::vector<ControlPoint>& controls, Kriging kriging,
                         std::vector<LostPlace> lost, const Monitor& monitor) const {
    if (coast_ == nullptr)
        return placeWithoutCoast(kriging, lost, monitor);
    std::set<int> provinces;
    std::vector<bool> listed(places_.size());
    for (const LostPlace& place : lost) {
        provinces.insert(place.target.context.province);
        listed[place.place] = true;
    }
    for (const std::size_t i : places_.order())
        if (!listed[i] && !controlOf_[i] && provinces.contains(asLost_[i].target.context.province)) {
            lost.push_back(asLost_[i]);
            lost.back().wanted = false;
        }
    return coast_->place(controls, std::move(kriging), lost, monitor);
}

Placement Locator::placeByUnits(const std::vector<LostPlace>& lost, const Monitor& monitor) const {
    Placement placement = placeWithoutCoast(*predictorFor(Method::Units), lost, monitor);
    parallelFor(coast_ != nullptr ? lost.size() : 0, [&](std::size_t k) {
        if (Estimate& estimate = placement.estimates[k]; std::isfinite(estimate.nearestKm))
            estimate = coast_->placeAlone(lost[k].place, estimate);
    });
    return placement;
}

Placement Locator::locate(const std::vector<std::size_t>& wanted, const Kriging& kriging,
                          const Monitor& monitor) const {
    std::vector<LostPlace> lost;
    for (const std::size_t i : wanted) {
        lost.push_back(asLost_[i]);
        lost.back().target.without = controlOf_[i];
    }
    return model_.method == Method::Units ? placeByUnits(lost, monitor)
                                          : place(controls_, kriging, std::move(lost), monitor);
}

Kriging Locator::krigingFrom(std::vector<ControlPoint>& kept, const Monitor& monitor) const {
    // A model that has seen the withheld points would flatter itself. Among hundreds, they make no
    // difference.
    constexpr std::size_t many = 300;
    constexpr double tolerance = 0.05;
    const ErrorModel errors =
        controls_.size() >= many
            ? errors_
            : estimateErrorModel(
                  kept, monitor,
                  {.start = &errors_, .tolerance = tolerance, .interpolating = !isCorrected(kept)})
                  .model;
    return krigingWithBoxes(kept, errors, asLost_);
}

void Locator::tryOut(std::vector<Outcome>& fold, const Monitor& monitor) const {
    std::vector<bool> withheld(controls_.size());
    std::vector<LostPlace> lost;
    for (const Outcome& outcome : fold) {
        withheld[outcome.control] = true;
        lost.push_back(asLost_[places_.byId()[controls_[outcome.control].place]]);
    }
    std::vector<ControlPoint> kept;
    std::vector<Pair> points;
    for (std::size_t c = 0; c < controls_.size(); ++c)
        if (!withheld[c]) {
            kept.push_back(controls_[c]);
            points.push_back(plain(controls_[c].ancient));
        }
    // The units stay as they are, but no member counts that is nearer than the nearest control point that is
    // kept.
    const NeighbourIndex index(model_.method == Method::Units ? points : std::vector<Pair>());
    for (std::size_t k = 0; k < fold.size() && model_.method == Method::Units; ++k) {
        lost[k].target.without = fold[k].control;
        lost[k].target.gapKm = index.nearest(lost[k].target.corrected, 1).front().km * (1 - 1e-9);
    }
    const Placement placement = model_.method == Method::Units
                                    ? placeByUnits(lost, monitor)
                                    : place(kept, krigingFrom(kept, monitor), std::move(lost), monitor);
    for (std::size_t k = 0; k < fold.size(); ++k) {
        fold[k].estimate = placement.estimates[k];
        fold[k].error = offsetKm(normalised(fold[k].estimate.position), controls_[fold[k].control].modern);
        fold[k].onShore = coast_ != nullptr &&
                          coast_->terrainOf(places_.byId()[controls_[fold[k].control].place]).onShore();
    }
}

std::vector<Outcome> Locator::holdOut(const Monitor& monitor) const {
    std::vector<std::vector<Outcome>> folds = planHoldouts(controls_);
    parallelFor(folds.size(), [&](std::size_t f) { tryOut(folds[f], monitor); });
    std::vector<Outcome> outcomes;
    for (const std::vector<Outcome>& fold : folds)
        std::copy_if(fold.begin(), fold.end(), std::back_inserter(outcomes),
                     [](const Outcome& outcome) { return std::isfinite(outcome.estimate.nearestKm); });
    return outcomes;
}

std::vector<double> Locator::leaveOneOut(Method method, const Monitor& monitor) const {
    std::vector<LostPlace> lost;
    for (std::size_t c = 0; c < controls_.size(); ++c) {
        lost.push_back(asLost_[places_.byId()[controls_[c].place]]);
        lost.back().target.without = c;
    }
    const Placement placement = placeWithoutCoast(*predictorFor(method), lost, monitor);
    std::vector<double> km;
    for (std::size_t c = 0; c < controls_.size(); ++c)
        km.push_back(arcKm(normalised(placement.estimates[c].position), controls_[c].modern));
    return km;
}

} // namespace ptolemy
