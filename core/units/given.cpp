#include "core/units/given.h"

#include <map>

namespace ptolemy {
namespace {

using Shifts = std::map<std::string_view, Pair>;

/// Medians, so that wrong readings and candidates do not decide the first choice.
Shifts medianShifts(const Problem& problem) {
    std::map<std::string_view, std::vector<Link>> links;
    for (const Control& control : problem.controls)
        for (const Option& option : control.options)
            if (!option.group.empty() && option.departures == 0)
                links[option.group].push_back({option.ancient, option.modern});
    Shifts shifts;
    for (const auto& [name, list] : links)
        shifts[name] = trendOf(list, problem.scales).shift;
    return shifts;
}

Partition assign(const Problem& problem, const Shifts& shifts) {
    std::map<std::string_view, Group> groups;
    for (std::size_t c = 0; c < problem.controls.size(); ++c) {
        std::optional<Member> best;
        double least = INFINITY;
        for (Member member{c, 0}; member.option < problem.controls[c].options.size(); ++member.option) {
            const auto unit = shifts.find(problem.option(member).group);
            if (unit == shifts.end())
                continue;
            if (const double cost = problem.misfit(member, unit->second); cost < least) {
                least = cost;
                best = member;
            }
        }
        if (best)
            groups[problem.option(*best).group].push_back(*best);
    }
    Partition partition;
    for (const auto& [name, group] : groups)
        if (group.size() >= smallestUnit) {
            partition.units.push_back(group);
            partition.names.emplace_back(name);
        }
    return partition;
}

} // namespace

Partition adjustGivenUnits(Problem& problem, const OptionalPair& scales) {
    Shifts shifts = medianShifts(problem);
    Partition partition;
    constexpr int rounds = 12; // choices, scales and sigmas settle in about five
    for (int round = 0; round < rounds; ++round) {
        partition = assign(problem, shifts);
        const ScaleFit fit = adjustScales(problem, partition.units, TestLevels().overall);
        for (const Axis axis : axes)
            problem.scales[axis] = scales[axis].value_or(fit.scales[axis]);
        problem.setBaseVariance(estimateBaseVariance(problem, partition.units));
        shifts.clear();
        for (const Group& unit : partition.units)
            shifts[problem.option(unit.front()).group] = adjustUnit(problem, unit).shift;
    }
    return partition;
}

} // namespace ptolemy
