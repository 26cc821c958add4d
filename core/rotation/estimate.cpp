#include "core/rotation/estimate.h"

#include "core/catalogue/trend.h"
#include "core/rotation/conditions.h"
#include "core/rotation/priors.h"
#include "core/text/format.h"

#include <algorithm>
#include <numeric>

namespace ptolemy {
namespace {

/// Unit shifts make the corrections heavy-tailed, so only a place this many sigmas off is a gross error.
constexpr double grossLimit = 4;
constexpr ArcMinutes leastSigma{1};

struct Turned {
    std::string id;
    std::vector<Reading> readings;
    std::vector<ModernPoint> candidates;
    std::size_t reading = 0;
    std::size_t candidate = 0;
    bool used = true;
};

class Estimator {
public:
    Estimator(const Catalogue& places, const RotationSettings& settings) : settings_(settings) {
        const Meridians meridians = Meridians::of(places);
        for (const std::size_t index : orderById(places)) {
            const Place& place = places[index];
            if (!place.turned || place.candidates.empty())
                continue;
            Turned turned{place.id, combineReadings(place), {}};
            for (Reading& reading : turned.readings)
                for (const Axis axis : axes) {
                    if (settings.sigma[axis] || !settings.useReadingSigmas)
                        reading.sigma[axis] = settings.sigma[axis];
                    estimated_ = estimated_ || !reading.sigma[axis];
                }
            for (const std::size_t c : orderOfCandidates(place))
                turned.candidates.push_back(meridians.unwrap(place.candidates[c].position));
            turned_.push_back(std::move(turned));
        }
        exclude_ = settings.grossErrors == GrossErrors::Exclude ||
                   (settings.grossErrors == GrossErrors::Auto && estimated_);
    }

    RotationEstimate run(const Catalogue& places, Monitor& monitor) {
        chooseByDistances();
        RotationEstimate estimate;
        estimate.sigmasEstimated = estimated_;
        estimate.options = withPriorsFromUnturned(places, controls(true), settings_.options, monitor);
        estimate.fit = adjustRotation(controls(true), estimate.options);
        for (int round = 0; round < 30; ++round) {
            monitor.throwIfCancelled();
            if (!revise(estimate.fit))
                break;
            estimate.fit =
                adjustRotation(controls(true), estimate.options, round < 2 ? nullptr : &estimate.fit);
        }
        estimate.controls = controls(true);
        estimate.excluded = controls(false);
        if (estimated_)
            monitor.log(concat(
                "Sigmas of the raw coordinates, estimated where not given: ", fixed(sigma_.lon.value, 1),
                "′ in longitude, ", fixed(sigma_.lat.value, 1), "′ in latitude."));
        return estimate;
    }

private:
    RotationControl control(const Turned& place, std::size_t reading, std::size_t candidate) const {
        const Reading& chosen = place.readings[reading];
        return {place.id,
                chosen.position,
                place.candidates[candidate],
                {chosen.sigma.lon.value_or(sigma_.lon), chosen.sigma.lat.value_or(sigma_.lat)}};
    }

    std::vector<RotationControl> controls(bool used) const {
        std::vector<RotationControl> list;
        for (const Turned& place : turned_)
            if (place.used == used)
                list.push_back(control(place, place.reading, place.candidate));
        return list;
    }

    /// Distances survive a rotation, so they show bad candidates before any rotation is known.
    void chooseByDistances() {
        const std::size_t count = turned_.size();
        if (count < 8)
            return;
        const auto distances = [&](std::size_t i, std::size_t candidate) {
            std::vector<Pair> pairs;
            for (const std::size_t j : partnersOf(i, count, 24))
                pairs.push_back(
                    {arcDegrees(plain(turned_[i].readings[0].position),
                                plain(turned_[j].readings[0].position)),
                     arcDegrees(plain(turned_[i].candidates[candidate]), plain(turned_[j].candidates[0]))});
            return pairs;
        };
        std::vector<double> ratios;
        for (std::size_t i = 0; i < count; ++i)
            for (const auto [ancient, modern] : distances(i, 0))
                if (modern > 0)
                    ratios.push_back(ancient / modern);
        const double scale = median(ratios);
        std::vector<double> misfit(count, INFINITY);
        for (std::size_t i = 0; i < count; ++i)
            for (std::size_t c = 0; c < turned_[i].candidates.size(); ++c) {
                std::vector<double> errors;
                for (const auto [ancient, modern] : distances(i, c))
                    errors.push_back(std::abs(ancient - scale * modern));
                if (const double error = median(errors); error < misfit[i]) {
                    misfit[i] = error;
                    turned_[i].candidate = c;
                }
            }
        const double limit = quantile(misfit, 0.8);
        for (std::size_t i = 0; i < count; ++i)
            turned_[i].used = !exclude_ || misfit[i] <= limit;
    }

    /// Takes the reading and candidate that fit best, and returns their corrections in sigmas.
    Pair choose(Turned& place, const TurnConditions& conditions) const {
        double least = INFINITY;
        Pair best;
        for (std::size_t r = 0; r < place.readings.size(); ++r)
            for (std::size_t c = 0; c < place.candidates.size(); ++c) {
                const RotationControl trial = control(place, r, c);
                const Pair w = conditions.corrections(trial.ancient, trial.modern) /
                               Pair{trial.sigma.lon.degrees(), trial.sigma.lat.degrees()};
                if (const double cost = sum(w * w) + (r > 0 ? 2 : 0); cost < least) {
                    least = cost;
                    best = w;
                    place.reading = r;
                    place.candidate = c;
                }
            }
        return best;
    }

    /// Revises choices, gross errors and sigmas under the fit; false if nothing changed.
    bool revise(const RotationFit& fit) {
        const TurnConditions conditions({fit.rotation.pivot(), fit.rotation.angle(), fit.shift, fit.scales});
        bool changed = false;
        PerAxis<std::vector<double>> normalised;
        for (Turned& place : turned_) {
            const std::pair before(place.reading, place.candidate);
            const Pair w = choose(place, conditions);
            changed = changed || before != std::pair(place.reading, place.candidate);
            for (const Axis axis : axes)
                normalised[axis].push_back(w[axis]);
        }
        const Pair limit = grossLimit * Pair{std::max(1.0, robustSigma(normalised.lon)),
                                             std::max(1.0, robustSigma(normalised.lat))};
        for (std::size_t i = 0; i < turned_.size(); ++i) {
            const bool used =
                !exclude_ || turned_.size() < 8 ||
                (std::abs(normalised.lon[i]) <= limit.lon && std::abs(normalised.lat[i]) <= limit.lat);
            changed = changed || used != turned_[i].used;
            turned_[i].used = used;
        }
        for (const Axis axis : axes)
            changed = reviseSigma(axis, normalised[axis]) || changed;
        return changed;
    }

    bool reviseSigma(Axis axis, const std::vector<double>& normalised) {
        double squares = 0;
        double count = 0;
        double used = 0;
        for (std::size_t i = 0; i < turned_.size(); ++i) {
            used += turned_[i].used ? 1 : 0;
            if (turned_[i].used && !turned_[i].readings[turned_[i].reading].sigma[axis]) {
                squares += square(normalised[i]);
                ++count;
            }
        }
        if (count == 0)
            return false;
        constexpr double unknownsPerAxis = 2;
        const double before = sigma_[axis].value;
        sigma_[axis].value =
            std::clamp(before * std::sqrt(squares / count * used / std::max(1.0, used - unknownsPerAxis)),
                       leastSigma.value, 3600.0);
        return std::abs(sigma_[axis].value / before - 1) > 1e-3;
    }

    const RotationSettings& settings_;
    std::vector<Turned> turned_;
    Sigmas sigma_{{20}, {20}};
    bool estimated_ = false;
    bool exclude_ = false;
};

void describe(const RotationEstimate& estimate, Monitor& monitor) {
    const RotationFit& fit = estimate.fit;
    monitor.log(concat("Rotation from ", estimate.controls.size(), " places: pivot ",
                       formatAngle(fit.rotation.pivot().lon), " ± ", fixed(fit.pivotSd.lon.value, 1), "′, ",
                       formatAngle(fit.rotation.pivot().lat), " ± ", fixed(fit.pivotSd.lat.value, 1),
                       "′; angle ", formatAngle(fit.rotation.angle()), " ± ",
                       formatAngle(fit.angleSd.degrees()), "; s0 ", fixed(fit.s0, 3), "."));
    for (const Axis axis : axes)
        if (!estimate.options.scales[axis])
            monitor.log(concat("Scale of ", axisName(axis), " in the turned block, estimated: ",
                               fixed(fit.scales[axis], 3), " ± ", fixed(fit.scaleSd[axis], 3), "."));
    if (fit.weakPivot)
        monitor.warn(
            "The pivot is weakly determined: without prior shifts or unturned control points, another "
            "pivot with another shift fits as well, so it was held near the turned places. Do not "
            "publish it as a finding. Rectified positions remain sound.");
    std::vector<std::string> excluded;
    for (const RotationControl& control : estimate.excluded)
        excluded.push_back(control.id);
    if (!excluded.empty())
        monitor.log(concat("Left out of the rotation as gross errors. Ids: ", listOf(excluded), "."));
    std::vector<std::string> suspects;
    for (std::size_t i = 0; i < estimate.controls.size(); ++i) {
        const Sigmas& sigma = estimate.controls[i].sigma;
        if (std::max(std::abs(fit.corrections[i].lon.value) / sigma.lon.value,
                     std::abs(fit.corrections[i].lat.value) / sigma.lat.value) >
            grossLimit * std::max(1.0, fit.s0))
            suspects.push_back(estimate.controls[i].id);
    }
    if (!suspects.empty())
        monitor.warn(concat("Likely gross errors took part in the rotation. Ids: ", listOf(suspects), "."));
}

} // namespace

RotationEstimate estimateRotation(const Catalogue& places, const RotationSettings& settings,
                                  Monitor& monitor) {
    validate(places);
    validateCombinations(places);
    validateSigmas(settings.sigma);
    settings.options.validate();
    RotationEstimate estimate = Estimator(places, settings).run(places, monitor);
    describe(estimate, monitor);
    return estimate;
}

} // namespace ptolemy
