#include "core/identification/match_kriging.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/catalogue/strays.h"
#include "core/prediction/context.h"
#include "core/prediction/estimation.h"
#include "core/turns/resolve.h"

#include <utility>

namespace ptolemy {
namespace {

/// A few matches that were chosen because they fit understate the scatter, so this many of the usual
/// scatter count beside them.
constexpr double usualPlaces = 10;
/// A tenth of a variance changes the odds of a match by less than the next round of matches does.
constexpr double roughTolerance = 0.1;

} // namespace

MatchKriging::MatchKriging(const OrderedPlaces& places, const Land* land)
    : places_(places), land_(land),
      contexts_(contextsOf(places)), turns_{{}, std::vector<int>(places.size())} {}

Target MatchKriging::targetOf(std::size_t place) const {
    const AncientPoint written = places_[place].preferred();
    const AncientPoint corrected = turns_.correct(place, written);
    Context context = contexts_[place].at(written, corrected);
    context.spacingKm = std::min(context.spacingKm, sparsestKm_);
    return {places_.meridians().unwrap(corrected), context};
}

void MatchKriging::findTurns(const Positions& positions, Monitor& monitor) {
    Catalogue matched(places_.rows().begin(), places_.rows().end());
    for (std::size_t i = 0; i < matched.size(); ++i) {
        matched[i].candidates.clear();
        if (const std::optional<ModernPoint>& position = positions[i])
            matched[i].candidates.push_back({*position});
    }
    QuietMonitor quiet(&monitor);
    if (land_ != nullptr)
        matched = withLandMasses(matched, *land_);
    turns_ = resolveTurns(matched, {}, quiet).turns;
}

void MatchKriging::learn(const Positions& positions, Depth depth, Monitor& monitor) {
    if (depth.turns)
        findTurns(positions, monitor);
    const std::vector<ControlPoint> before = std::exchange(controls_, {});
    const auto earlier = std::exchange(controlOf_, std::vector<std::optional<std::size_t>>(places_.size()));
    std::vector<Pair> modern;
    sparsestKm_ = INFINITY;
    for (const std::size_t i : places_.order())
        if (const std::optional<ModernPoint>& position = positions[i]) {
            controlOf_[i] = controls_.size();
            const Target target = targetOf(i);
            controls_.push_back({{target.corrected, *position}, places_.rankOf(i), -1, target.context});
            if (const std::optional<std::size_t> c = earlier.empty() ? std::nullopt : earlier[i]) {
                controls_.back().doubt = before[*c].doubt;
                controls_.back().roughness = before[*c].roughness;
            }
            modern.push_back(plain(*position));
        }
    sparsestKm_ = greatestSpacingKm(controls_);
    if (depth.model)
        meridian_ = centralMeridian(modern);
    for (ControlPoint& control : controls_)
        control.modern.lon = longitudeNear(control.modern.lon, meridian_);
    if (depth.model)
        model_ = estimateErrorModel(controls_, monitor,
                                    {.start = kriging_ ? &model_ : nullptr, .tolerance = roughTolerance})
                     .model;
    else
        weighControls(controls_, model_, roughTolerance);
    kriging_ = std::make_unique<Kriging>(controls_, model_);

    std::vector<double> misses;
    std::vector<KnownSite> sites;
    for (const ControlPoint& control : controls_) {
        misses.push_back(2 * control.roughness);
        sites.push_back({places_.byId()[control.place], control.modern});
    }
    if (depth.model)
        varianceFactor_ = std::lerp(median(misses), square(studentRadius(0.5)),
                                    usualPlaces / (usualPlaces + static_cast<double>(misses.size())));
    if (land_ == nullptr || !depth.turns)
        return;
    const Kinds kinds(places_, *land_, sites);
    coast_ = kinds.contradicted()
                 ? nullptr
                 : std::make_unique<Coast>(places_, *land_, kinds, sites,
                                           [&](std::size_t i) { return kriging_->predict(targetOf(i)); });
}

Estimate MatchKriging::predict(std::size_t place, std::size_t without) const {
    Target target = targetOf(place);
    target.without = controlOf_[without];
    Estimate estimate = kriging_->predict(target);
    estimate.variance =
        varianceFactor_ * estimate.variance + emendationVarianceOf(places_[place], model_.scales);
    return estimate;
}

const Terrain* MatchKriging::terrainOf(std::size_t place) const {
    return coast_ ? &coast_->terrainOf(place) : nullptr;
}

} // namespace ptolemy
