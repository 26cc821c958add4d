#include "core/search/rearranging.h"

#include <algorithm>

namespace ptolemy {

std::optional<std::size_t> surroundingUnit(const Layout& layout, Member member) {
    constexpr std::size_t closest = 3;
    const std::optional<std::size_t> own = layout.unitOf(member.control);
    if (!own || layout.encloses(*own, member))
        return std::nullopt;
    for (const std::size_t unit : layout.unitsNear(member))
        if (layout.encloses(unit, member))
            return unit;
    const Group near = layout.membersNear(member);
    if (near.size() < closest || std::any_of(near.begin(), near.begin() + closest, [&](Member other) {
            return layout.unitOf(other.control) == own;
        }))
        return std::nullopt;
    return layout.unitOf(near.front().control);
}

Group rearrange(Layout& layout) {
    const Problem& problem = layout.problem();
    Group moved;
    for (const Group& unit : layout.units())
        for (const Member member : unit) {
            const std::optional<std::size_t> own = layout.unitOf(member.control);
            const std::optional<std::size_t> target = surroundingUnit(layout, member);
            if (!own || !target)
                continue;
            Group rest = layout.unit(*own);
            std::erase(rest, member);
            if (!layout.tests().passes(problem, rest))
                continue;
            const std::size_t readings = layout.neighbourhood().readings(member.control);
            Group grown = layout.unit(*target);
            grown.push_back(member);
            for (std::size_t r = 0; r < readings; ++r) {
                grown.back().option = member.option / readings * readings + r;
                if (layout.tests().passes(problem, grown)) {
                    moved.push_back(grown.back());
                    layout.replace(*own, rest);
                    layout.replace(*target, grown);
                    break;
                }
            }
        }
    return moved;
}

} // namespace ptolemy
