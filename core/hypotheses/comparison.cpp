#include "core/hypotheses/comparison.h"

#include <algorithm>

namespace ptolemy {
namespace {

/// The free estimate is only a yardstick, so its pivot and the warnings about it are of no concern.
class NotesOnly : public QuietMonitor {
public:
    explicit NotesOnly(Monitor& outer) : QuietMonitor(&outer), outer_(outer) {}
    void decided(const Finding& finding) override {
        if (!isWarning(finding))
            outer_.decided(finding);
    }

private:
    Monitor& outer_;
};

} // namespace

std::vector<HypothesisFit> compareRotations(const OrderedPlaces& places,
                                            const std::vector<Hypothesis>& hypotheses,
                                            const RotationSettings& settings, Monitor& monitor) {
    if (hypotheses.empty())
        throw Error("There is no hypothesis to test.");
    monitor.decided(finding::FreeEstimateBegun{});
    NotesOnly notes(monitor);
    RotationEstimate free = estimateRotation(places, settings, notes);
    if (!free.fit.overall.passed()) {
        monitor.decided(finding::SigmasWidened{free.fit.s0});
        for (RotationControl& control : free.controls)
            for (const Axis axis : axes)
                control.sigma[axis].value = std::min(180.0 * 60, control.sigma[axis].value * free.fit.s0);
    }
    const TestResult best = adjustRotation(free.controls, free.options, &free.fit).overall;
    std::vector<HypothesisFit> fits;
    for (const Hypothesis& hypothesis : hypotheses) {
        monitor.throwIfCancelled();
        RotationOptions options = free.options;
        options.pivot = {hypothesis.rotation.pivot().lon, hypothesis.rotation.pivot().lat};
        options.angle = hypothesis.rotation.angle();
        HypothesisFit result;
        try {
            result.fit = adjustRotation(free.controls, options);
        } catch (const Error&) {
            // Far from the truth, the best scale is zero or negative. The free estimate's scales then stand
            // in.
            options.scales = {free.fit.scales.lon, free.fit.scales.lat};
            result.fit = adjustRotation(free.controls, options);
        }
        double squares = 0;
        for (std::size_t i = 0; i < free.controls.size(); ++i) {
            const auto& v = result.fit.corrections[i];
            const Kilometres km =
                inKm({v.lon.degrees(), v.lat.degrees()}, kmPerDegreeAt(free.controls[i].ancient.lat));
            squares += sum(squared(km)) / (free.fit.scales.lon * free.fit.scales.lat);
        }
        result.rmsKm = std::sqrt(squares / static_cast<double>(free.controls.size()));
        result.pValue = chiSquaredTail(result.fit.overall.freedom, result.fit.overall.statistic);
        if (const int fixed = result.fit.overall.freedom - best.freedom; fixed > 0 && best.freedom > 0)
            result.pAgainstFree = fisherTail(fixed, best.freedom,
                                             (result.fit.overall.statistic - best.statistic) / fixed /
                                                 (best.statistic / best.freedom + negligible));
        fits.push_back(std::move(result));
    }
    for (HypothesisFit& result : fits)
        result.rank = 1 + std::count_if(fits.begin(), fits.end(), [&](const HypothesisFit& other) {
                          return other.fit.overall.statistic < result.fit.overall.statistic;
                      });
    return fits;
}

} // namespace ptolemy
