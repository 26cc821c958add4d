#include "core/rectify/locator.h"

#include "core/base/parallel.h"
#include "core/coast/rivers.h"
#include "core/prediction/estimation.h"
#include "core/prediction/stations.h"
#include "core/prediction/unit_predictor.h"
#include "core/rectify/rough_sites.h"

namespace ptolemy {

Locator::Locator(const OrderedPlaces& places, const ModelData& model, const std::vector<LostPlace>& asLost,
                 const Coast* coast)
    : places_(places), model_(model), errors_(model.errors.value_or(ErrorModel())), asLost_(asLost),
      coast_(coast), controls_(model.controls), controlOf_(places.size()) {
    for (std::size_t c = 0; c < controls_.size(); ++c)
        controlOf_[places.byId().at(controls_[c].place)] = c;
}

std::vector<Estimate> Locator::placeRest(const Predictor& predictor, const std::vector<LostPlace>& lost,
                                         const std::vector<std::optional<Estimate>>& found,
                                         const Monitor& monitor) const {
    std::vector<Estimate> estimates(lost.size());
    parallelFor(lost.size(), [&](std::size_t k) {
        monitor.throwIfCancelled();
        if (!lost[k].wanted)
            return;
        const std::optional<Estimate> own = k < found.size() ? found[k] : std::nullopt;
        estimates[k] = own ? *own : lost[k].refined(predictor.predict(lost[k].target));
        if (!own && coast_ != nullptr && std::isfinite(estimates[k].nearestKm))
            estimates[k] = coast_->placeAlone(lost[k], estimates[k]);
    });
    return estimates;
}

// The coasts are placed first, then the rivers, and then all else, each given what came before. So the lost
// places of coasts and rivers take part even if they are not wanted.
Placement Locator::place(const std::vector<ControlPoint>& controls, Kriging kriging,
                         std::vector<LostPlace> lost, const Monitor& monitor) const {
    std::vector<bool> listed(places_.size());
    for (const LostPlace& place : lost)
        listed[place.place] = listed[place.place] || !place.apart;
    for (const std::size_t i : places_.order())
        if (!listed[i] && !controlOf_[i]) {
            lost.push_back(asLost_[i]);
            lost.back().wanted = false;
        }
    Placement placement;
    std::vector<std::optional<Estimate>> found =
        coast_ != nullptr ? coast_->placeCoasts(controls, kriging, lost, placement.anchors, monitor)
                          : std::vector<std::optional<Estimate>>(lost.size());
    const Kriging withCoasts(kriging, placement.anchors);
    const std::vector<ControlPoint> rivers = placeOnRivers(places_, controls, withCoasts, lost, found);
    // A point of a river would learn its own identification from the other points.
    for (std::size_t k = 0; k < lost.size(); ++k)
        if (lost[k].apart && asLost_[lost[k].place].river != nullptr)
            found[k] = lost[k].refined(withCoasts.predict(lost[k].target));
    placement.anchors.insert(placement.anchors.end(), rivers.begin(), rivers.end());
    placement.estimates = placeRest(Kriging(std::move(kriging), placement.anchors), lost, found, monitor);
    if (coast_ != nullptr)
        coast_->settle(lost, placement.estimates);
    return placement;
}

Placement Locator::placeByUnits(const std::vector<LostPlace>& lost, const Monitor& monitor) const {
    std::vector<Estimate> estimates = placeRest(UnitPredictor(controls_, model_.units), lost, {}, monitor);
    for (std::size_t k = 0; k < lost.size(); ++k)
        if (lost[k].river != nullptr)
            estimates[k].position = nearestOn(lost[k].river->course, normalised(estimates[k].position));
    return {estimates};
}

Placement Locator::locate(const std::vector<std::size_t>& wanted, const std::vector<std::size_t>& apart,
                          const Monitor& monitor) const {
    const std::vector<ControlPoint> known = withBoxes(controls_, errors_, places_, asLost_);
    std::vector<std::optional<std::size_t>> indices(places_.size());
    for (std::size_t c = 0; c < (model_.method == Method::Units ? controls_ : known).size(); ++c)
        indices[places_.byId()[known[c].place]] = c;
    std::vector<LostPlace> lost;
    lost.reserve(wanted.size() + apart.size());
    for (const std::size_t i : wanted)
        lost.push_back(asLost_[i]);
    for (const std::size_t i : apart) {
        lost.push_back({.place = i,
                        .target = asLost_[i].target,
                        .readingVariance = asLost_[i].readingVariance,
                        .apart = true});
        lost.back().target.without = indices[i];
        // The reading that was chosen for an identified place is part of its identification.
        if (const std::optional<std::size_t> c = controlOf_[i]; c && places_[i].readings.size() > 1) {
            lost.back().target = {controls_[*c].ancient, controls_[*c].context, c};
            lost.back().readingVariance = {};
        }
    }
    Placement placement = model_.method == Method::Units ? placeByUnits(lost, monitor)
                                                         : place(controls_, {known, errors_}, lost, monitor);
    // As far as a box may be the wrong one, the scatter reaches back to where the place would be without it.
    std::vector<const Estimate*> unboxed(places_.size());
    for (std::size_t k = wanted.size(); k < lost.size(); ++k)
        unboxed[lost[k].place] = &placement.estimates[k];
    for (std::size_t k = 0; k < wanted.size(); ++k)
        if (const Estimate* free = unboxed[wanted[k]]; free != nullptr && lost[k].box) {
            Estimate& own = placement.estimates[k];
            const double doubt = 1 - lost[k].probability;
            const Kilometres km =
                inKm(shortest(free->position - own.position), kmPerDegreeAt(normalised(own.position).lat));
            own.variance = (1 - doubt) * own.variance + doubt * (free->variance + 0.5 * squared(km));
            own.covariance = std::lerp(own.covariance, free->covariance + km.lon * km.lat / 2, doubt);
        }
    return placement;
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
    return {withBoxes(kept, errors, places_, asLost_), errors};
}

void Locator::tryOut(std::vector<Outcome>& fold, const Monitor& monitor) const {
    std::vector<bool> withheld(controls_.size());
    std::vector<LostPlace> lost;
    for (const Outcome& outcome : fold) {
        withheld[outcome.control] = true;
        lost.push_back(asLost_[places_.byId()[controls_[outcome.control].place]]);
    }
    std::vector<ControlPoint> kept;
    for (std::size_t c = 0; c < controls_.size(); ++c)
        if (!withheld[c])
            kept.push_back(controls_[c]);
    // The units stay as they are, but no member counts that is nearer than the nearest control point that is
    // kept.
    const NeighbourIndex index(model_.method == Method::Units ? pointsOf(kept, &ControlPoint::ancient)
                                                              : std::vector<Pair>());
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
    const std::vector<Estimate> estimates = method == Method::Units
                                                ? placeByUnits(lost, monitor).estimates
                                                : placeRest(Kriging(controls_, errors_), lost, {}, monitor);
    std::vector<double> km;
    for (std::size_t c = 0; c < controls_.size(); ++c)
        km.push_back(arcKm(normalised(estimates[c].position), controls_[c].modern));
    return km;
}

} // namespace ptolemy
