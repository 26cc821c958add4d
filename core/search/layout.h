#pragma once

#include "core/geo/hull.h"
#include "core/search/neighbourhood.h"
#include "core/units/adjustment.h"

namespace ptolemy {

/// The units of a problem as they stand, with their fits and their hulls on the modern map. Steps 3, 5
/// and 6 change it. A unit that was merged into another stays as an empty one, so indices hold.
class Layout {
public:
    /// The problem, neighbourhood and tests must outlive it.
    Layout(const Problem& problem, const Neighbourhood& neighbourhood, const UnitTests& tests,
           const std::vector<Group>& units);

    const Problem& problem() const { return problem_; }
    const Neighbourhood& neighbourhood() const { return neighbourhood_; }
    const UnitTests& tests() const { return tests_; }

    std::size_t size() const { return units_.size(); }
    const Group& unit(std::size_t index) const { return units_[index]; }
    const UnitFit& fit(std::size_t index) const { return fits_[index]; }
    std::optional<std::size_t> unitOf(std::size_t control) const { return unitOf_[control]; }
    /// The units that are not empty.
    std::vector<Group> units() const;

    /// The members next to an option's candidate, nearest first.
    Group membersNear(Member member) const;
    /// Their units, nearest first: those that pass the distance test.
    std::vector<std::size_t> unitsNear(Member member) const;
    bool encloses(std::size_t unit, Member member) const;

    void replace(std::size_t index, Group group);

private:
    const Problem& problem_;
    const Neighbourhood& neighbourhood_;
    const UnitTests& tests_;
    std::vector<Group> units_;
    std::vector<UnitFit> fits_;
    std::vector<Hull> hulls_;
    std::vector<std::optional<std::size_t>> unitOf_;
    std::vector<std::size_t> optionOf_;
};

} // namespace ptolemy
