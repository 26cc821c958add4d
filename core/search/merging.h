#pragma once

#include "core/search/layout.h"

namespace ptolemy {

/// The analysis of variance: whether two groups' shifts differ by more than their scatter explains.
TestResult compareShifts(const Problem& problem, const Group& a, const Group& b, double alpha);

struct Merger {
    Group first;
    Group second;
    TestResult test;
};

/// Step 5: merges neighbouring units, the most alike first, if their shifts do not differ significantly,
/// the union passes the overall and individual tests, and its hull takes in no member of a third unit.
std::vector<Merger> mergeUnits(Layout& layout);

} // namespace ptolemy
