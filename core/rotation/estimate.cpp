#include "core/rotation/estimate.h"

#include "core/catalogue/relatedness.h"
#include "core/catalogue/trend.h"
#include "core/rotation/advance_information.h"
#include "core/rotation/conditions.h"

#include <algorithm>
#include <numeric>

namespace ptolemy {
namespace {

/// Unit shifts make the corrections heavy-tailed, so only a place this many sigmas off is a gross error.
constexpr double grossLimit = 4;
/// Estimated sigmas start at about Scotland's size and stay within these bounds.
constexpr ArcMinutes startingSigma{20};
constexpr ArcMinutes leastSigma{1};
constexpr ArcMinutes greatestSigma{3600};
/// Among fewer places, a gross error cannot be told from the rest.
constexpr std::size_t fewestToExclude = 8;
constexpr std::size_t partners = 24;
/// This share of the places, those whose distances agree best, gives the first fit.
constexpr double trustedShare = 0.8;
constexpr int mostRounds = 30;
/// Later rounds start from the last fit.
constexpr int roundsFromScratch = 2;
/// Sigmas have settled when they change by less than this share.
constexpr double settled = 1e-3;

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
    Estimator(const OrderedPlaces& places, const Block& block, const RotationSettings& settings)
        : settings_(settings) {
        for (const std::size_t index : places.identified()) {
            const Place& place = places[index];
            if (!block[index])
                continue;
            Turned turned{place.id, combineReadings(place), {}};
            for (Reading& reading : turned.readings)
                for (const Axis axis : axes) {
                    if (settings.sigma[axis] || !settings.useReadingSigmas)
                        reading.sigma[axis] = settings.sigma[axis];
                    estimated_ = estimated_ || !reading.sigma[axis];
                }
            for (const std::size_t c : places.candidatesOf(index))
                turned.candidates.push_back(places.link(index, c).modern);
            turned_.push_back(std::move(turned));
        }
        exclude_ = settings.grossErrors == GrossErrors::Exclude ||
                   (settings.grossErrors == GrossErrors::Auto && estimated_);
    }

    bool estimatesSigmas() const { return estimated_; }

    RotationEstimate run(const OrderedPlaces& places, const Block& block, Monitor& monitor) {
        chooseByDistances();
        RotationEstimate estimate;
        estimate.sigmasEstimated = estimated_;
        estimate.options = withPriorsFromUnturned(places, block, controls(true), settings_.options, monitor);
        estimate.fit = adjustRotation(controls(true), estimate.options);
        for (int round = 0; round < mostRounds; ++round) {
            monitor.throwIfCancelled();
            if (!revise(estimate.fit))
                break;
            estimate.fit = adjustRotation(controls(true), estimate.options,
                                          round < roundsFromScratch ? nullptr : &estimate.fit);
        }
        estimate.fit.overall.made = !estimated_ || !estimate.fit.overall.passed();
        estimate.controls = controls(true);
        estimate.excluded = controls(false);
        if (estimated_)
            monitor.decided(finding::RawSigmas{sigma_});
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
        if (count < fewestToExclude)
            return;
        const auto distances = [&](std::size_t i, std::size_t candidate) {
            std::vector<std::pair<double, double>> pairs;
            for (const std::size_t j : partnersOf(i, count, partners))
                pairs.emplace_back(
                    arcDegrees(turned_[i].readings[0].position, turned_[j].readings[0].position),
                    arcDegrees(turned_[i].candidates[candidate], turned_[j].candidates[0]));
            return pairs;
        };
        std::vector<double> ratios;
        for (std::size_t i = 0; i < count; ++i)
            for (const auto& [ancient, modern] : distances(i, 0))
                if (modern > 0)
                    ratios.push_back(ancient / modern);
        const double scale = median(ratios);
        std::vector<double> misfit(count, INFINITY);
        for (std::size_t i = 0; i < count; ++i)
            for (std::size_t c = 0; c < turned_[i].candidates.size(); ++c) {
                std::vector<double> errors;
                for (const auto& [ancient, modern] : distances(i, c))
                    errors.push_back(std::abs(ancient - scale * modern));
                if (const double error = median(errors); error < misfit[i]) {
                    misfit[i] = error;
                    turned_[i].candidate = c;
                }
            }
        const double limit = quantile(misfit, trustedShare);
        for (std::size_t i = 0; i < count; ++i)
            turned_[i].used = !exclude_ || misfit[i] <= limit;
    }

    /// Takes the reading and candidate that fit best, and returns their corrections in sigmas.
    Pair choose(Turned& place, const RotationConditions& conditions) const {
        double least = INFINITY;
        Pair best;
        for (std::size_t r = 0; r < place.readings.size(); ++r)
            for (std::size_t c = 0; c < place.candidates.size(); ++c) {
                const RotationControl trial = control(place, r, c);
                const Pair w = conditions.corrections(trial.ancient, trial.modern) /
                               Pair{trial.sigma.lon.degrees(), trial.sigma.lat.degrees()};
                if (const double cost = sum(w * w) + (r > 0 ? departurePenalty : 0); cost < least) {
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
        const RotationConditions conditions(
            {fit.rotation.pivot(), fit.rotation.angle(), fit.shift, fit.scales});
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
                !exclude_ || turned_.size() < fewestToExclude ||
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
                       leastSigma.value, greatestSigma.value);
        return std::abs(sigma_[axis].value / before - 1) > settled;
    }

    const RotationSettings& settings_;
    std::vector<Turned> turned_;
    Sigmas sigma_{startingSigma, startingSigma};
    bool estimated_ = false;
    bool exclude_ = false;
};

void describe(const RotationEstimate& estimate, Monitor& monitor) {
    const RotationFit& fit = estimate.fit;
    monitor.decided(finding::RotationAdjusted{estimate.controls.size(), fit.rotation.pivot(), fit.pivotSd,
                                              fit.rotation.angle(), fit.angleSd, fit.s0});
    for (const Axis axis : axes)
        if (!estimate.options.scales[axis])
            monitor.decided(finding::BlockScale{axis, fit.scales[axis], fit.scaleSd[axis]});
    if (fit.weakPivot)
        monitor.decided(finding::WeakPivot{});
    if (!estimate.excluded.empty())
        monitor.decided(finding::GrossErrorsExcluded{idsOf(estimate.excluded)});
    std::vector<std::string> suspects;
    for (std::size_t i = 0; i < estimate.controls.size(); ++i) {
        const Sigmas& sigma = estimate.controls[i].sigma;
        if (std::max(std::abs(fit.corrections[i].lon.value) / sigma.lon.value,
                     std::abs(fit.corrections[i].lat.value) / sigma.lat.value) >
            grossLimit * std::max(1.0, fit.s0))
            suspects.push_back(estimate.controls[i].id);
    }
    if (!suspects.empty())
        monitor.decided(finding::GrossErrorsKept{suspects});
}

} // namespace

RotationEstimate estimateRotation(const OrderedPlaces& places, const Block& block,
                                  const RotationSettings& settings, Monitor& monitor) {
    RotationEstimate estimate = Estimator(places, block, settings).run(places, block, monitor);
    describe(estimate, monitor);
    return estimate;
}

RotationEstimate estimateRotation(const OrderedPlaces& places, const RotationSettings& settings,
                                  Monitor& monitor) {
    validateCombinations(places.rows());
    validateSigmas(settings.sigma);
    settings.options.validate();
    Block block;
    for (const Place& place : places.rows())
        block.push_back(place.turn != 0);
    std::vector<std::size_t> turned = places.identified();
    std::erase_if(turned, [&](std::size_t i) { return !block[i]; });
    if (Estimator(places, block, settings).estimatesSigmas() && unrelated(places, turned))
        throw Error(monitor.sentence(finding::Unrelated{turned.size(), {}}));
    return estimateRotation(places, block, settings, monitor);
}

} // namespace ptolemy
