#include "core/catalogue/text_order.h"

#include "core/base/lists.h"
#include "core/geo/neighbours.h"

#include <map>
#include <utility>

namespace ptolemy {
namespace {

// As logarithms: steps a third shorter than at random show an order, and the rows must beat the ids by 5%.
constexpr double clearlyShorter = 0.4;
constexpr double slightlyShorter = 0.05;

using Order = std::vector<std::size_t>;

/// The mean logarithm of the distance between places that are `stride` apart in the order.
double meanStep(const std::vector<Vector3>& points, const Order& order, std::size_t stride) {
    double total = 0;
    for (std::size_t i = 0; i < order.size(); ++i)
        total +=
            std::log(finestStepKm + chordKm(points[order[i]], points[order[(i + stride) % order.size()]]));
    return total / static_cast<double>(order.size());
}

/// Within the provinces, or a list that is merely sorted by these would seem to have an order.
double stepAtRandom(const OrderedPlaces& places, const std::vector<Vector3>& points) {
    constexpr std::size_t fewest = 10;
    std::map<std::string_view, Order> provinces;
    for (const std::size_t i : places.byId())
        provinces[places[i].province].push_back(i);
    double total = 0;
    std::size_t count = 0;
    for (const auto& [name, members] : provinces)
        if (members.size() >= fewest) {
            total += static_cast<double>(members.size()) * meanStep(points, members, members.size() / 3 + 1);
            count += members.size();
        }
    return 2 * count > places.size() ? total / static_cast<double>(count)
                                     : meanStep(points, places.byId(), places.size() / 3 + 1);
}

/// Passages do not order the places of one section, so these take the shortest way through it.
Order byPassages(const OrderedPlaces& places, const std::vector<Vector3>& points) {
    constexpr std::size_t longestSection = 100;
    Order order = places.order();
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return places[i].passage; });
    // Between two ranks, either of which may lie outside the text.
    const auto km = [&](std::size_t a, std::size_t b) {
        return a < order.size() && b < order.size() &&
                       places[order[a]].passage.sharesChapter(places[order[b]].passage)
                   ? chordKm(points[order[a]], points[order[b]])
                   : 0;
    };
    for (bool shortened = true; std::exchange(shortened, false);)
        for (std::size_t a = 0; a < order.size(); ++a)
            for (std::size_t b = a + 1;
                 b < order.size() && places[order[b]].passage == places[order[a]].passage; ++b) {
                if (b - a > longestSection)
                    return {};
                if (km(a - 1, b) + km(a, b + 1) < km(a - 1, a) + km(b, b + 1) - 1e-6) {
                    std::reverse(&order[a], &order[b] + 1);
                    shortened = true;
                }
            }
    return order;
}

} // namespace

std::vector<std::size_t> textOrder(const OrderedPlaces& places) {
    const auto points = eachOf(places.rows(), [](const Place& own) { return unitVector(own.preferred()); });
    const Order rows = indexRun(places.size());
    const double byId = meanStep(points, places.byId(), 1);
    const double byRow = meanStep(points, rows, 1);
    const Order& order = byRow < byId - slightlyShorter ? rows : places.byId();

    std::size_t cited = 0;
    std::size_t backwards = 0;
    for (std::size_t k = 0; k < order.size(); ++k) {
        const Passage& own = places[order[k]].passage;
        cited += own.section > 0 ? 1 : 0;
        backwards += k > 0 && own.known() && own < places[order[k - 1]].passage ? 1 : 0;
    }
    if (10 * cited >= 9 * order.size() && 10 * backwards > order.size())
        return byPassages(places, points);
    return std::min(byId, byRow) > stepAtRandom(places, points) - clearlyShorter ? Order() : order;
}

} // namespace ptolemy
