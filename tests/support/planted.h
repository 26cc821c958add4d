#pragma once

#include "core/base/random.h"
#include "core/units/problem.h"

namespace ptolemy::support {

/// Builds small problems by hand, at scale 1 and with sigmas of 0.1 degrees.
struct Planted {
    static constexpr double sigma = 0.1;
    Problem problem;

    static Option optionAt(Pair modern, Pair offset, std::size_t candidate) {
        Option option;
        option.modern = asModern(modern);
        option.raw = option.ancient = asAncient(modern + offset);
        option.variance = {square(sigma), square(sigma)};
        option.sigmaGiven = {true, true};
        option.candidate = candidate;
        return option;
    }

    Member add(Pair modern, Pair offset) {
        const std::size_t index = problem.controls.size();
        problem.controls.push_back({index, std::to_string(index), {optionAt(modern, offset, 0)}});
        return {index, 0};
    }

    /// A three by three grid, 0.3 degrees apart, whose offsets scatter a little about `shift`.
    Group addUnit(Pair corner, Pair shift) {
        Group group;
        for (int row = 0; row < 3; ++row)
            for (int column = 0; column < 3; ++column)
                group.push_back(add(corner + Pair{0.3 * column, 0.3 * row},
                                    shift + (row + column == 2 ? 2 : -1) * Pair{0.03, -0.03}));
        return group;
    }

    Group addNoise(std::size_t count, Random& random) {
        Group group;
        while (group.size() < count)
            group.push_back(
                add({random.uniform(), random.uniform()}, {random.normal(sigma), random.normal(sigma)}));
        return group;
    }
};

} // namespace ptolemy::support
