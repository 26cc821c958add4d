#pragma once

#include "core/journal/findings.h"
#include "core/search/layout.h"

namespace ptolemy {

/// The analysis of variance: whether two groups' shifts differ by more than their scatter explains.
TestResult compareShifts(const Problem& problem, const Group& a, const Group& b, double alpha);

/// Step 5: merges neighbouring units, the most alike first, if their shifts do not differ significantly,
/// the union passes the overall and individual tests, and its hull takes in no member of a third unit.
std::vector<finding::UnitsMerged> mergeUnits(Layout& layout);

} // namespace ptolemy
