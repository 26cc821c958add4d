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
    std::vector<std::size_t> rows = places.identified();
    if (rows.size() < 2)
        throw Error("Too few control points: a leg needs two identified places.");
    std::ranges::sort(rows);
    std::vector<Leg> legs;
    for (std::size_t k = 1; k < rows.size(); ++k) {
        const Place& from = places[rows[k - 1]];
        const Place& to = places[rows[k]];
        const double degrees = arcDegrees(from.preferred(), to.preferred());
        const double km = distanceKm(from.candidates.front().position, to.candidates.front().position);
        const Length ancient = inAllMeasures(degrees * measures.stadiaPerDegree);
        const Length modern = inAllMeasures(km * 1000 / measures.stadionMetres);
        legs.push_back({rows[k - 1], rows[k], degrees, ancient, modern,
                        km > sameSiteKm ? std::optional(ancient.km / km) : std::nullopt});
    }
    return legs;
}

} // namespace ptolemy
