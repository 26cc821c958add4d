#include "core/rectify/scribal_errors.h"

#include <algorithm>

namespace ptolemy {
namespace {

/// A fit must be good, not merely allowed: with so many errors to choose from, one would always be allowed.
constexpr double worstFit = 6.0;
/// In units of vᵀPv, as a conjecture's penalty.
constexpr double perFartherUnit = 2;

} // namespace

std::optional<ScribalExplanation> explainByScribalError(const Layout& layout, Member member,
                                                        const Rotation& rotation) {
    constexpr std::size_t unitsTried = 3;
    const Problem& problem = layout.problem();
    const Option& option = problem.option(member);
    const std::vector<std::size_t> near = layout.unitsNear(member);
    const bool turned = rotation.angle() != 0;
    std::optional<ScribalExplanation> best;
    double least = INFINITY;
    for (const bool beforeTurn : {false, true})
        for (const Axis axis : axes) {
            if (beforeTurn && !turned)
                continue;
            const AncientPoint transmitted = beforeTurn ? option.ancient : option.raw;
            for (const Conjecture& conjecture : conjecturesFor(transmitted[axis], beforeTurn, axis)) {
                AncientPoint point = transmitted;
                point[axis] = conjecture.degrees;
                if (std::abs(point.lat) > 90)
                    continue;
                point = beforeTurn ? point : rotation.correct(point);
                point.lon = longitudeNear(point.lon, option.ancient.lon);
                for (std::size_t rank = 0; rank < std::min(unitsTried, near.size()); ++rank) {
                    const Pair w = layout.fit(near[rank])
                                       .normalisedIfJoined(Link{point, option.modern}.offset(problem.scales),
                                                           option.variance);
                    const double cost =
                        sum(w * w) + conjecture.penalty + perFartherUnit * static_cast<double>(rank);
                    if (sum(w * w) <= std::min(worstFit, square(layout.tests().individualCritical())) &&
                        cost < least) {
                        least = cost;
                        best = {near[rank],
                                {{},
                                 conjecture.error,
                                 axis,
                                 turned,
                                 beforeTurn,
                                 transmitted[axis],
                                 conjecture.degrees,
                                 option.raw,
                                 rotation.distort(point)}};
                    }
                }
            }
        }

    return best;
}

} // namespace ptolemy
