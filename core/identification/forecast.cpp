#include "core/identification/forecast.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/prediction/context.h"
#include "core/turns/resolve.h"

#include <utility>

namespace ptolemy {
namespace {

/// A few matches that were chosen because they fit understate the scatter, so this many of the usual
/// scatter count beside them.
constexpr double usualPlaces = 10;

} // namespace

Forecast::Forecast(const OrderedPlaces& places, const Land* land)
    : places_(places), land_(land),
      contexts_(contextsOf(places)), turns_{{}, std::vector<int>(places.size())} {}

AncientPoint Forecast::corrected(std::size_t place) const {
    return places_.meridians().unwrap(turns_.correct(place, places_[place].preferred()));
}

void Forecast::findTurns(const Positions& positions, Monitor& monitor) {
    Catalogue matched(places_.rows().begin(), places_.rows().end());
    for (std::size_t i = 0; i < matched.size(); ++i) {
        matched[i].candidates.clear();
        if (const std::optional<ModernPoint>& position = positions[i])
            matched[i].candidates.push_back({*position});
    }
    QuietMonitor quiet(&monitor);
    turns_ = resolveTurns(matched, {}, quiet).turns;
}

void Forecast::learn(const Positions& positions, Depth depth, Monitor& monitor) {
    if (depth == Depth::Turns)
        findTurns(positions, monitor);
    field_.reset();
    const std::vector<ControlPoint> before = std::exchange(controls_, {});
    const auto earlier = std::exchange(controlOf_, std::vector<std::optional<std::size_t>>(places_.size()));
    std::vector<Pair> modern;
    for (const std::size_t i : places_.order())
        if (const std::optional<ModernPoint>& position = positions[i]) {
            controlOf_[i] = controls_.size();
            controls_.push_back({{corrected(i), *position}, i, -1, contexts_[i]});
            if (const std::optional<std::size_t> c = depth == Depth::Controls ? earlier[i] : std::nullopt) {
                controls_.back().doubt = before[*c].doubt;
                controls_.back().roughness = before[*c].roughness;
            }
            modern.push_back(plain(*position));
        }
    if (depth != Depth::Controls)
        meridian_ = centralMeridian(modern);
    for (ControlPoint& control : controls_)
        control.modern.lon = longitudeNear(control.modern.lon, meridian_);
    if (depth != Depth::Controls)
        parameters_ = fitField(controls_, monitor);
    field_ = std::make_unique<Field>(controls_, parameters_);

    varianceFactor_ = 1;
    std::vector<Sighted> sighted(controls_.size());
    std::vector<double> misses(controls_.size());
    parallelFor(controls_.size(), [&](std::size_t c) {
        const std::size_t i = controls_[c].place;
        sighted[c] = {i, controls_[c].modern, predict(i, i)};
        misses[c] = squaredMiss(sighted[c].estimate, controls_[c].modern);
    });
    varianceFactor_ = std::lerp(median(misses), medianChiSquared2,
                                usualPlaces / (usualPlaces + static_cast<double>(misses.size())));
    if (land_ != nullptr && depth == Depth::Turns)
        kinds_.emplace(places_, *land_, sighted);
}

Estimate Forecast::predict(std::size_t place, std::size_t without) const {
    Estimate estimate = field_->predict({corrected(place), contexts_[place], controlOf_[without]});
    estimate.variance = varianceFactor_ * estimate.variance;
    return estimate;
}

const Habitat* Forecast::habitatOf(std::size_t place) const {
    return kinds_ && !kinds_->contradicted() ? &kinds_->habitatOf(place) : nullptr;
}

double squaredMiss(const Estimate& estimate, ModernPoint position, double addedVariance) {
    const Kilometres miss = inKm(shortest(position - estimate.position),
                                 kmPerDegreeAt((position.lat + normalised(estimate.position).lat) / 2));
    return sum(squared(miss) / (estimate.variance + SquareKilometres{addedVariance, addedVariance}));
}

} // namespace ptolemy
