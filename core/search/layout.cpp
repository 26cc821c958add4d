#include "core/search/layout.h"

#include <algorithm>

namespace ptolemy {

Layout::Layout(const Problem& problem, const Neighbourhood& neighbourhood, const UnitTests& tests,
               const std::vector<Group>& units)
    : problem_(problem), neighbourhood_(neighbourhood), tests_(tests), units_(units.size()),
      fits_(units.size()), hulls_(units.size()), unitOf_(problem.controls.size()),
      optionOf_(problem.controls.size()) {
    for (std::size_t u = 0; u < units.size(); ++u)
        replace(u, units[u]);
}

std::vector<Group> Layout::units() const {
    std::vector<Group> list = units_;
    std::erase(list, Group());
    return list;
}

Group Layout::membersNear(Member member) const {
    Group near;
    for (const Neighbourhood::Edge& edge : neighbourhood_.edges(member)) {
        const Member other{edge.control, optionOf_[edge.control]};
        if (unitOf_[edge.control] && neighbourhood_.site(other) == edge.site)
            near.push_back(other);
    }
    return near;
}

std::vector<std::size_t> Layout::unitsNear(Member member) const {
    std::vector<std::size_t> near;
    for (const Member other : membersNear(member))
        if (const std::size_t unit = unitOf_[other.control].value_or(0);
            std::count(near.begin(), near.end(), unit) == 0)
            near.push_back(unit);
    return near;
}

bool Layout::encloses(std::size_t unit, Member member) const {
    return hulls_[unit].contains(plain(problem_.option(member).modern));
}

void Layout::replace(std::size_t index, Group group) {
    for (const Member member : units_[index])
        if (unitOf_[member.control] == index)
            unitOf_[member.control].reset();
    std::sort(group.begin(), group.end());
    for (const Member member : group) {
        unitOf_[member.control] = index;
        optionOf_[member.control] = member.option;
    }
    fits_[index] = adjustUnit(problem_, group);
    hulls_[index] = Hull(problem_.modernPoints(group));
    units_[index] = std::move(group);
}

} // namespace ptolemy
