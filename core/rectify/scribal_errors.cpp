#include "core/rectify/scribal_errors.h"

#include "core/base/parallel.h"
#include "core/prediction/kriging.h"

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

void explainContradictions(const OrderedPlaces& places, Rectification& result) {
    // Half of the right sites fit so well.
    constexpr double goodFit = 0.5;
    const ModelData& model = result.model;
    const Kriging kriging(model.controls, model.errors.value_or(ErrorModel()));
    parallelFor(model.controls.size(), [&](std::size_t c) {
        const ControlPoint& control = model.controls[c];
        const std::size_t i = places.byId()[control.place];
        PlaceResult& place = result.places[i];
        std::erase_if(place.remarks,
                      [](const Remark& own) { return std::holds_alternative<remark::WouldAgree>(own); });
        if (places[i].asWritten || !place.expected.judge(control.modern).contradicts())
            return;
        std::optional<remark::Miscopied> best;
        double least = INFINITY;
        for (const remark::Miscopied& slip : slipsOf(place.used)) {
            Target target = model.targetAt(slip.emendedText, place.turn, model.places[control.place].context);
            target.without = c;
            const double fit = Expected{normalised(kriging.predict(target).position), place.expected.scale}
                                   .judge(control.modern)
                                   .fit;
            // The density of Student's distribution is its tail to the power of 3/2.
            if (const double cost = slip.penalty - 3 * std::log(fit); fit >= goodFit && cost < least)
                std::tie(least, best) = std::tie(cost, slip);
        }
        if (best)
            place.remarks.emplace_back(remark::WouldAgree{*best});
    });
}

} // namespace ptolemy
