#include "core/prediction/rehearsals.h"

namespace ptolemy {

std::vector<Rehearsal> planRehearsals(const NeighbourIndex& controls, std::size_t mostWithoutGap,
                                      std::size_t mostForAGap) {
    // Fewer leave the trend open, and the trial would show only that.
    constexpr std::size_t fewestLeft = 5;
    const std::size_t count = controls.size();
    std::vector<Rehearsal> plan;
    for (std::size_t t = 0, trials = std::min(mostWithoutGap, count); t < trials; ++t)
        plan.push_back({t * count / trials, 0, 1});
    const std::size_t trials = std::min(mostForAGap, count);
    for (std::size_t t = 0; t < trials; ++t) {
        const std::size_t control = t * count / trials;
        std::array<std::size_t, gapsKm.size()> within{1};
        for (std::size_t other = 0; other < count; ++other) {
            const double km = chordKm(controls.vector(control), controls.vector(other));
            for (std::size_t gap = 1; gap < gapsKm.size(); ++gap)
                within[gap] += km < gapsKm[gap] ? 1 : 0;
        }
        for (std::size_t gap = 1; gap < gapsKm.size(); ++gap)
            if (within[gap] > within[gap - 1] && count - within[gap] >= fewestLeft)
                plan.push_back(
                    {control, gap,
                     std::min(1.0, static_cast<double>(count) / static_cast<double>(trials * within[gap]))});
    }
    return plan;
}

} // namespace ptolemy
