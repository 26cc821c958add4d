#include "core/rectify/rough_sites.h"

#include <map>

namespace ptolemy {

Kriging krigingWithBoxes(std::vector<ControlPoint> controls, const ErrorModel& model,
                         const std::vector<LostPlace>& places) {
    Kriging exact(controls, model);
    // The capes of one island do not each show that its centre is theirs.
    std::map<Box, int> sharers;
    for (const LostPlace& place : places)
        if (place.box)
            ++sharers[*place.box];
    const std::size_t count = controls.size();
    for (const LostPlace& place : places) {
        if (!place.box)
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
                            0,
                            -1,
                            place.target.context,
                            sharers[*place.box] * sum(own) / 2 + doubtOf(sum(both) / 2, squaredMiss)});
    }
    return controls.size() == count ? exact : Kriging(controls, model);
}

} // namespace ptolemy
