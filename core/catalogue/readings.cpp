#include "core/catalogue/readings.h"

#include "core/base/statistics.h"
#include "core/catalogue/text_order.h"
#include "core/geo/neighbours.h"

namespace ptolemy {
namespace {

constexpr std::size_t rowsCompared = 2;
constexpr std::size_t stepsAround = 4;
/// The logarithm of the odds for a reading that differs only by its sign for south. Copyists drop that sign,
/// and do not add it.
constexpr double forTheSouth = 5;

/// The neighbours' own readings may be in doubt too, so their nearest counts.
double nearestKm(AncientPoint point, const Place& other) {
    double km = INFINITY;
    for (const Reading& reading : other.readings)
        km = std::min(km, arcKm(point, reading.position));
    return km;
}

/// The logarithm of the density of a point's steps to the rows around its rank, which have a Cauchy
/// distribution of the scale that is usual there. The farther rows say much the same again, and count less.
double fitAt(AncientPoint point, const OrderedPlaces& places, const std::vector<std::size_t>& text,
             std::size_t rank) {
    std::vector<double> steps{finestStepKm};
    for (std::size_t r = rank - std::min(rank, stepsAround);
         r + 1 < std::min(text.size(), rank + stepsAround + 1); ++r)
        if (r != rank && r + 1 != rank)
            steps.push_back(arcKm(places[text[r]].preferred(), places[text[r + 1]].preferred()));
    const double usualKm = finestStepKm + median(steps);
    double fit = 0;
    for (std::size_t apart = 1; apart <= rowsCompared; ++apart)
        for (const std::size_t r : {rank - apart, rank + apart})
            if (r < text.size() && places[text[r]].province == places[text[rank]].province)
                fit -= 1.5 * std::log1p(square(nearestKm(point, places[text[r]]) / usualKm)) /
                       square(static_cast<double>(apart));
    return fit;
}

} // namespace

Catalogue withLikeliestReadings(const OrderedPlaces& places) {
    Catalogue catalogue(places.rows().begin(), places.rows().end());
    const std::vector<std::size_t> text = textOrder(places);
    for (std::size_t rank = 0; rank < catalogue.size(); ++rank) {
        Place& place = catalogue[text.empty() ? rank : text[rank]];
        if (place.readings.size() == 1)
            continue;
        const AncientPoint given = place.preferred();
        double total = 0;
        for (Reading& reading : place.readings) {
            const AncientPoint own = reading.position;
            const bool south = own.lat < 0 && given.lat > 0 && std::abs(own.lat + given.lat) < 1;
            const double prior = south ? forTheSouth : own == given ? 0 : -departurePenalty / 2;
            total += reading.probability =
                std::exp(prior + (text.empty() ? 0 : fitAt(own, places, text, rank)));
        }
        for (Reading& reading : place.readings)
            reading.probability /= total;
        if (!place.asWritten)
            std::ranges::stable_sort(place.readings, std::greater<>(), &Reading::probability);
    }
    return catalogue;
}

} // namespace ptolemy
