#pragma once

#include "core/units/problem.h"

namespace ptolemy {

/// The Gauss-Markov adjustment of one unit under constant scales, by equation (1).
struct UnitFit {
    Pair shift;
    /// Sum of the weights, the inverse of the shift's variance.
    Pair weight;
    /// vᵀPv on each axis.
    Pair squares;
    /// The largest normalised residual, and the position in the group of its member.
    double worst = 0;
    std::size_t worstMember = 0;

    /// Normalised residuals w = v / σ_v of a member, which are standard normal without a gross error.
    Pair normalised(Pair offset, Variances variance) const;
    /// The normalised residuals that an outsider would have after joining.
    Pair normalisedIfJoined(Pair offset, Variances variance) const;
};

UnitFit adjustUnit(const Problem& problem, const Group& group);

/// The paper's overall and individual tests. It caches critical values, so give each thread its own.
class UnitTests {
public:
    explicit UnitTests(TestLevels levels);

    const TestLevels& levels() const { return levels_; }
    double individualCritical() const { return individual_; }
    double overallCritical(std::size_t members) const;
    TestResult overall(const UnitFit& fit, std::size_t members) const;
    bool passes(const Problem& problem, const Group& group) const;

private:
    TestLevels levels_;
    double individual_;
    mutable std::vector<double> overall_;
};

/// A unit's share of the normal equations for a change of the scales, with its shift eliminated.
struct ScaleNormals {
    /// The weighted centre of its modern positions.
    Pair centre;
    Pair normal;
    Pair right;
};

ScaleNormals scaleNormalsOf(const Problem& problem, const Group& unit, const UnitFit& fit);

/// Scales adjusted together with the shifts of all units, and tested against the assumed ones.
struct ScaleFit {
    /// The assumed scale on an axis that is not determined.
    Scales scales;
    /// Scaled by s0.
    Pair sd;
    /// False where no unit has any extent.
    PerAxis<bool> determined;
    /// |adjusted − assumed| / sd against Student's t.
    PerAxis<TestResult> test;
    /// The same with each unit weighted by its own scatter rather than by the a priori sigmas.
    Scales aPosteriori = {};
    Pair aPosterioriSd = {};
};

ScaleFit adjustScales(const Problem& problem, const std::vector<Group>& units, double alpha);

/// A squared error whose expectation is the base variance plus `rounding`.
struct VarianceSample {
    double squared = 0;
    double rounding = 0;
};

/// The base variance under which the samples are on average as large as expected; never below the finest.
/// Errors beyond `clip` sigmas count as that large (Huber's Proposal 2; Huber 1964, Ann. Math. Stat. 35),
/// which leaves the estimate unbiased for normal errors.
Variances baseVarianceOf(const PerAxis<std::vector<VarianceSample>>& samples, Variances start, double clip);

/// The base variance under which vᵀPv of the units, less gross errors, equals its redundancy.
Variances estimateBaseVariance(const Problem& problem, const std::vector<Group>& units);

} // namespace ptolemy
