#include "core/rectify/rough_sites.h"

#include "core/prediction/kriging.h"

#include <map>

namespace ptolemy {

std::vector<ControlPoint> withBoxes(std::vector<ControlPoint> controls, const ErrorModel& model,
                                    const OrderedPlaces& catalogue, const std::vector<LostPlace>& places) {
    // The capes of one island do not each show that its centre is theirs.
    std::map<Box, int> sharers;
    for (const LostPlace& place : places)
        if (place.box)
            ++sharers[*place.box];
    if (sharers.empty())
        return controls;
    const Kriging exact(controls, model);
    for (const LostPlace& place : places) {
        // Nor does a box that may be the wrong one show anything.
        if (constexpr double leastProbability = 0.9; !place.box || place.probability < leastProbability)
            continue;
        const Estimate predicted = exact.predict(place.target);
        const SquareKilometres own = place.box->variance();
        // A box that is much wider than the prediction tells the neighbours nothing, and would crowd out a
        // point.
        if (sum(own) > studentFreedom * sum(predicted.variance))
            continue;
        ModernPoint centre = place.box->centre();
        centre.lon = longitudeNear(centre.lon, predicted.position.lon);
        const SquareKilometres both = predicted.variance + own;
        const double squaredMiss =
            sum(squared(inKm(centre - predicted.position, kmPerDegreeAt(centre.lat))) / both);
        controls.push_back({{place.target.corrected, centre},
                            catalogue.rankOf(place.place),
                            -1,
                            place.target.context,
                            sharers[*place.box] * sum(own) / 2 + doubtOf(sum(both) / 2, squaredMiss)});
    }
    return controls;
}

} // namespace ptolemy
