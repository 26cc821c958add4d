#include "core/search/forward.h"

#include <algorithm>

namespace ptolemy {
namespace {

Group joined(Group group, Member member) {
    group.push_back(member);
    return group;
}

Attempt attempt(const Layout& layout, Member member, std::size_t unit, const std::vector<std::size_t>& near) {
    const Problem& problem = layout.problem();
    const Option& option = problem.option(member);
    const Pair w = layout.fit(unit).normalisedIfJoined(problem.offset(member), option.variance);
    Attempt result{Obstacle::None, member, unit, w, sum(w * w) + option.penalty()};
    if (largest(w) > layout.tests().individualCritical())
        result.obstacle = Obstacle::Individual;
    else if (!layout.encloses(unit, member) &&
             std::ranges::any_of(near, [&](std::size_t other) { return layout.encloses(other, member); }))
        result.obstacle = Obstacle::Hull;
    else if (!layout.tests().passes(problem, joined(layout.unit(unit), member)))
        result.obstacle = Obstacle::Overall;
    return result;
}

} // namespace

Attempt bestAttempt(const Layout& layout, std::size_t control) {
    Attempt best;
    best.member = {control, 0};
    for (Member member{control, 0}; member.option < layout.problem().controls[control].options.size();
         ++member.option) {
        const std::vector<std::size_t> near = layout.unitsNear(member);
        for (const std::size_t unit : near) {
            const Attempt trial = attempt(layout, member, unit, near);
            if (trial.obstacle > best.obstacle || (trial.obstacle == best.obstacle && trial.cost < best.cost))
                best = trial;
        }
    }
    return best;
}

Group joinNearbyUnits(Layout& layout) {
    Group newcomers;
    for (bool changed = true; changed;) {
        changed = false;
        std::vector<std::pair<double, std::size_t>> queue;
        for (std::size_t c = 0; c < layout.problem().controls.size(); ++c)
            if (!layout.unitOf(c))
                if (const Attempt trial = bestAttempt(layout, c); trial.obstacle == Obstacle::None)
                    queue.emplace_back(trial.cost, c);
        std::sort(queue.begin(), queue.end());
        // Each newcomer changes its unit, so the next is tested again.
        for (const auto& [cost, control] : queue)
            if (const Attempt trial = bestAttempt(layout, control); trial.obstacle == Obstacle::None) {
                layout.replace(trial.unit, joined(layout.unit(trial.unit), trial.member));
                newcomers.push_back(trial.member);
                changed = true;
            }
    }
    return newcomers;
}

} // namespace ptolemy
