#include "core/search/support.h"

#include "core/base/fitted.h"
#include "core/search/initial_solution.h"
#include "core/search/memo.h"

#include <map>

namespace ptolemy {
namespace {

std::vector<double> sampledSupport(const Problem& problem, const Neighbourhood& neighbourhood,
                                   const std::vector<Group>& units, std::uint64_t seed,
                                   const Monitor& monitor) {
    constexpr int drawsPerChain = 5;
    // Single draws break units up more often than a consensus of draws does. A fitted power makes up for it.
    std::vector<double> support(problem.controls.size());
    if (units.empty())
        return support;
    const auto draws = drawDivisions(problem, neighbourhood, mixed(seed, 1), drawsPerChain, monitor);
    for (const std::vector<Sampler::State>& states : draws)
        for (const Group& unit : units) {
            std::map<std::size_t, double> sizes;
            for (const Member member : unit)
                ++sizes[states[member.control].territory];
            for (const Member member : unit)
                if (const Sampler::State& state = states[member.control];
                    state.sound &&
                    neighbourhood.site({member.control, state.option}) == neighbourhood.site(member))
                    support[member.control] +=
                        (sizes[state.territory] - 1) / static_cast<double>(unit.size() - 1);
        }
    for (double& share : support)
        share = std::pow(share / static_cast<double>(draws.size()), fitted::supportPower);
    return support;
}

} // namespace

std::vector<double> supportOf(const Problem& problem, const Neighbourhood& neighbourhood,
                              const std::vector<Group>& units, std::uint64_t seed, const Monitor& monitor) {
    std::vector<std::uint64_t> arguments{seed, units.size()};
    for (const Group& unit : units) {
        arguments.push_back(unit.size());
        for (const Member member : unit)
            arguments.insert(arguments.end(), {member.control, member.option});
    }
    return remembered(problem, neighbourhood, arguments, problem.controls.size(),
                      [&] { return sampledSupport(problem, neighbourhood, units, seed, monitor); });
}

} // namespace ptolemy
