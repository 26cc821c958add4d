#include "core/search/support.h"

#include "core/base/parallel.h"
#include "core/search/sampler.h"

#include <algorithm>
#include <map>

namespace ptolemy {

std::vector<double> supportOf(const Problem& problem, const Neighbourhood& neighbourhood,
                              const std::vector<Group>& units, std::uint64_t seed, const Monitor& monitor) {
    constexpr double hiddenShare = 0.2;
    constexpr std::size_t batches = 4;
    constexpr int resamplesPerBatch = 5;
    constexpr std::uint64_t firstStream = 1000;
    std::vector<std::vector<int>> kept(batches, std::vector<int>(problem.controls.size()));
    parallelFor(batches, [&](std::size_t batch) {
        Sampler sampler(problem, neighbourhood, Random(seed, firstStream + batch));
        for (int resample = 0; resample < resamplesPerBatch; ++resample) {
            monitor.throwIfCancelled();
            sampler.adopt(units);
            sampler.hide(hiddenShare);
            sampler.sweep();
            sampler.regroup();
            sampler.sweep();
            sampler.hide(0);
            sampler.sweep();
            const std::vector<Sampler::State>& states = sampler.states();
            for (const Group& unit : units) {
                std::map<std::size_t, int> votes;
                for (const Member member : unit)
                    ++votes[states[member.control].territory];
                const auto home =
                    std::max_element(votes.begin(), votes.end(),
                                     [](const auto& a, const auto& b) { return a.second < b.second; });
                for (const Member member : unit) {
                    const Sampler::State& state = states[member.control];
                    if (state.sound && state.territory == home->first && home->second > 1 &&
                        neighbourhood.site({member.control, state.option}) == neighbourhood.site(member))
                        ++kept[batch][member.control];
                }
            }
        }
    });
    std::vector<double> support(problem.controls.size());
    for (std::size_t c = 0; c < support.size(); ++c) {
        for (const std::vector<int>& counts : kept)
            support[c] += counts[c];
        support[c] /= batches * resamplesPerBatch;
    }
    return support;
}

} // namespace ptolemy
