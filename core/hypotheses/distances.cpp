#include "core/hypotheses/distances.h"

#include "core/base/error.h"
#include "core/geo/sphere.h"

namespace ptolemy {

std::vector<Leg> compareDistances(const OrderedPlaces& places, const AncientMeasures& measures) {
    constexpr double stadiaPerMile = 8;
    constexpr double sameSiteKm = 1e-6;
    if (!(measures.stadiaPerDegree > 0 && measures.stadionMetres > 0))
        throw Error("The stadia to a degree and the stadion's length must be greater than zero.");
    const auto inAllMeasures = [&](double stadia) {
        return Length{stadia * measures.stadionMetres / 1000, stadia / stadiaPerMile, stadia};
    };
    std::vector<Leg> legs;
    std::optional<std::size_t> previous;
    for (std::size_t i = 0; i < places.size(); ++i) {
        if (places[i].candidates.empty())
            continue;
        if (previous) {
            const Place& from = places[*previous];
            const double degrees = arcDegrees(from.preferred(), places[i].preferred());
            const double km =
                distanceKm(from.candidates.front().position, places[i].candidates.front().position);
            Leg leg{*previous,
                    i,
                    degrees,
                    inAllMeasures(degrees * measures.stadiaPerDegree),
                    inAllMeasures(km * 1000 / measures.stadionMetres),
                    {}};
            if (km > sameSiteKm)
                leg.ratio = leg.ancient.km / km;
            legs.push_back(leg);
        }
        previous = i;
    }
    if (legs.empty())
        throw Error("Too few control points: a leg needs two identified places.");
    return legs;
}

} // namespace ptolemy
