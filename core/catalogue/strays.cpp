#include "core/catalogue/strays.h"

#include "core/catalogue/axis_values.h"
#include "core/catalogue/conjectures.h"
#include "core/catalogue/text_order.h"
#include "core/geo/neighbours.h"

namespace ptolemy {
namespace {

/// One slip may spoil two neighbouring rows, so it is the third nearest place that counts. A group of up to
/// twice as many must lie twice as far off.
constexpr std::size_t companions = 3;
/// A river's source or a boundary point lies up to a province's width beyond its towns. That is about four
/// times their median distance from its centre, and in a small province still several degrees.
constexpr double farthestRadii = 4;
constexpr double farthestKm = 600;
constexpr std::size_t fewestOfAProvince = 10;
/// Where two editions agree, no town or mountain has half as many places of one other province nearer than
/// its own companions.
constexpr std::size_t foreignCrowd = 100;

double medianRadiusKm(const std::vector<Pair>& points) {
    const AncientPoint centre = asAncient(medianByAxis(points));
    return median(eachOf(points, [&](Pair point) { return arcKm(asAncient(point), centre); }));
}

using Provinces = std::map<std::string_view, std::vector<std::size_t>>;

Strays farFromProvince(const OrderedPlaces& places, const Provinces& provinces) {
    std::map<std::string_view, std::vector<Pair>> points;
    std::map<std::string_view, NeighbourIndex> indices;
    for (const auto& [name, members] : provinces)
        if (!name.empty() && members.size() >= fewestOfAProvince) {
            points[name] = pointsOf(
                members, [&](std::size_t i) { return places.meridians().unwrap(places[i].preferred()); });
            indices.emplace(name, points[name]);
        }
    const auto isAmidAnother = [&](const Place& place, double homeKm) {
        return !place.mayLieAfar() && place.kind != PlaceKind::Mouth &&
               std::ranges::any_of(indices, [&](const auto& other) {
                   return other.second.size() >= foreignCrowd &&
                          other.second.nearest(place.preferred(), foreignCrowd).back().km < homeKm;
               });
    };
    Strays strays;
    for (const auto& [name, index] : indices) {
        const std::vector<std::size_t>& members = provinces.at(name);
        const double limitKm = std::max(farthestKm, farthestRadii * medianRadiusKm(points[name]));
        const auto near = eachOf(indexRun(members.size()),
                                 [&, &own = index](std::size_t k) { return own.around(k, 2 * companions); });
        const auto homeKm = eachOf(near, [](const auto& own) { return own[companions - 1].km; });
        const double apartKm = farthestRadii * median(homeKm);
        for (std::size_t k = 0; k < members.size(); ++k)
            if (homeKm[k] > limitKm ||
                (near[k].back().km > 2 * limitKm && members.size() > 10 * companions) ||
                (homeKm[k] > apartKm && isAmidAnother(places[members[k]], homeKm[k])))
                strays[members[k]] = {};
    }
    return strays;
}

/// Where the text has a place by its neighbours alone.
struct Vicinity {
    AncientPoint middle;
    Variances variance;

    double squaredMiss(AncientPoint point) const { return sum(squared(shortest(point - middle)) / variance); }
};

/// Of the sound places that stand nearest to this one in its list of the text. If that list is short, or the
/// text has no order, all of its province count.
Vicinity vicinityOf(const OrderedPlaces& places, const std::vector<std::size_t>& members, bool ordered,
                    std::size_t place, const Strays& strays) {
    constexpr std::size_t neighbours = 6;
    // In degrees: neighbours that happen to lie together do not show how far apart a list's places may be.
    constexpr double leastSigma = 0.5;
    const auto rank = std::find(members.begin(), members.end(), place) - members.begin();
    const auto rowsOf = [&](bool ofList) {
        std::vector<std::pair<std::ptrdiff_t, Pair>> rows;
        for (std::ptrdiff_t k = 0; k < std::ssize(members); ++k)
            if (const Place& own = places[members[k]];
                !strays.contains(members[k]) && (!ofList || own.type == places[place].type))
                rows.emplace_back(std::abs(k - rank), plain(places.meridians().unwrap(own.preferred())));
        std::sort(rows.begin(), rows.end());
        return rows;
    };
    auto rows = rowsOf(true);
    if (ordered && rows.size() >= neighbours)
        rows.resize(neighbours);
    else
        rows = rowsOf(false);
    const std::vector<Pair> points = pointsOf(rows, [](const auto& row) { return row.second; });
    const Pair twelfths = 12 * medianByAxis(points);
    const Pair middle{std::round(twelfths.lon) / 12, std::round(twelfths.lat) / 12};
    return {asAncient(middle),
            squared(Pair{leastSigma, leastSigma}) + squared(robustSigmaByAxis(points, middle))};
}

/// Of all single slips that bring the place within three standard deviations of its neighbours, the
/// likeliest. The others widen its variance.
Stray conjectureFor(AncientPoint given, const Vicinity& vicinity) {
    constexpr double farthestSigmas = 3;
    Stray stray{vicinity.middle, std::nullopt, Emendation{vicinity.variance}};
    std::map<AncientPoint, double> weights;
    double most = 0;
    for (const remark::Miscopied& slip : slipsOf(given)) {
        const double miss = vicinity.squaredMiss(slip.emendedText);
        const double weight = miss <= square(farthestSigmas) ? std::exp(-(miss + slip.penalty) / 2) : 0;
        weights[slip.emendedText] += weight;
        if (weight > most) {
            most = weight;
            stray = {slip.emendedText, slip};
        }
    }
    double total = 0;
    for (const auto& [point, weight] : weights)
        total += weight;
    if (!stray.slip)
        return stray;
    Variances variance;
    for (const auto& [point, weight] : weights)
        variance = variance + weight / total * squared(point - stray.likelier);
    stray.emendation = {variance, weights[stray.likelier] / total};
    return stray;
}

/// Whether a site of the place lies nearer to where its coordinates lead than to where the likelier ones do,
/// by the sound identifications around each.
bool isBorneOut(const OrderedPlaces& places, std::size_t place, const Strays& strays) {
    constexpr std::size_t guides = 5;
    if (places[place].candidates.empty())
        return false;
    std::vector<Link> links;
    for (const std::size_t i : places.identified())
        if (!strays.contains(i))
            links.push_back(places.link(i, 0));
    if (links.size() < guides)
        return true;
    const Scales scales = approximateScales(links);
    const NeighbourIndex index(pointsOf(links, &Link::ancient));
    const auto missAt = [&](AncientPoint point, ModernPoint site) {
        std::vector<double> km;
        for (const Neighbour& n : index.nearest(point, guides))
            km.push_back(arcKm(site, asModern(plain(links[n.index].modern) +
                                              shortest(point - links[n.index].ancient) / scales)));
        return median(km);
    };
    return std::ranges::any_of(places[place].candidates, [&](const Candidate& own) {
        return missAt(places[place].preferred(), own.position) <
               missAt(strays.at(place).likelier, own.position);
    });
}

} // namespace

Strays findStrays(const OrderedPlaces& places) {
    const std::vector<std::size_t> text = textOrder(places);
    Provinces provinces;
    for (const std::size_t i : text.empty() ? places.order() : text)
        provinces[places[i].province].push_back(i);
    Strays strays = farFromProvince(places, provinces);
    for (std::size_t rank = 0; rank < text.size(); ++rank)
        if (leapsOutOfList(places, text, rank))
            strays[text[rank]] = {};
    for (const auto& [i, slip] : findTextSlips(places))
        strays[i] = {slip.emendedText, slip};
    for (auto& [i, stray] : strays) {
        const Vicinity vicinity = vicinityOf(places, provinces[places[i].province], !text.empty(), i, strays);
        if (!stray.slip)
            stray = conjectureFor(places[i].preferred(), vicinity);
        // A manuscript that has the place about there beats any conjecture.
        double least = arcDegrees(places[i].preferred(), stray.likelier) / 3;
        const AncientPoint likelier = stray.likelier;
        for (const Reading& reading : combineReadings(places[i]))
            if (const double degrees = arcDegrees(reading.position, likelier); degrees < least) {
                least = degrees;
                stray = {reading.position, std::nullopt, std::nullopt};
            }
    }
    Strays found;
    for (const auto& [i, stray] : strays)
        if (!places[i].asWritten && !isBorneOut(places, i, strays))
            found[i] = stray;
    return found;
}

Catalogue withoutStrays(const OrderedPlaces& places, const Strays& strays) {
    Catalogue catalogue(places.rows().begin(), places.rows().end());
    for (const auto& [i, stray] : strays) {
        catalogue[i].readings = {{stray.likelier}};
        catalogue[i].emendation = stray.emendation;
        if (stray.emendation)
            catalogue[i].candidates.clear();
    }
    return catalogue;
}

SquareKilometres emendationVarianceOf(const Place& place, Scales scales) {
    return inSquareKm(place.emendation.value_or(Emendation()).variance,
                      kmPerDegreeAt(place.preferred().lat) / scales);
}

} // namespace ptolemy
