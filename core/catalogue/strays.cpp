#include "core/catalogue/strays.h"

#include "core/base/statistics.h"
#include "core/catalogue/axis_values.h"
#include "core/geo/neighbours.h"

namespace ptolemy {
namespace {

/// One slip may spoil two neighbouring rows, so it is the third nearest place that counts.
constexpr std::size_t companions = 3;
/// A river's source or a boundary point lies up to a province's width beyond its towns. That is about four
/// times their median distance from its centre, and in a small province still several degrees.
constexpr double farthestRadii = 4;
constexpr double farthestKm = 600;
constexpr std::size_t fewestOfAProvince = 10;

double medianRadiusKm(const std::vector<Pair>& points) {
    const Pair centre{median(valuesAlong(Axis::Lon, points)), median(valuesAlong(Axis::Lat, points))};
    std::vector<double> km;
    km.reserve(points.size());
    for (const Pair point : points)
        km.push_back(arcKm(asAncient(point), asAncient(centre)));
    return median(km);
}

} // namespace

Strays findStrays(const OrderedPlaces& places) {
    std::map<std::string_view, std::vector<std::size_t>> provinces;
    for (const std::size_t i : places.order())
        provinces[places[i].province].push_back(i);
    Strays strays;
    for (const auto& [name, members] : provinces) {
        if (name.empty() || members.size() < fewestOfAProvince)
            continue;
        std::vector<Pair> points;
        points.reserve(members.size());
        for (const std::size_t i : members)
            points.push_back(plain(places.meridians().unwrap(places[i].preferred())));
        const NeighbourIndex index(points);
        const double limitKm = std::max(farthestKm, farthestRadii * medianRadiusKm(points));
        for (std::size_t k = 0; k < members.size(); ++k)
            if (const Neighbour edge = index.around(k, companions).back(); edge.km > limitKm)
                strays[members[k]] = {places[members[edge.index]].preferred()};
    }
    for (const auto& [i, slip] : findTextSlips(places))
        strays[i] = {slip.emendedText, slip};
    return strays;
}

} // namespace ptolemy
