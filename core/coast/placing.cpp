#include "core/coast/placing.h"

#include "core/base/parallel.h"
#include "core/coast/chain.h"
#include "core/coast/periplus.h"

#include <map>

namespace ptolemy {

namespace {

Estimate heldWithin(const Box& box, Estimate estimate) {
    estimate.position = box.nearestTo(estimate.position);
    for (const Axis axis : axes)
        estimate.variance[axis] = std::min(estimate.variance[axis], box.variance()[axis] + 1);
    estimate.covariance = 0;
    return estimate;
}

} // namespace

Estimate LostPlace::refined(Estimate estimate) const {
    estimate.variance = estimate.variance + readingVariance;
    return box ? heldWithin(*box, estimate) : estimate;
}

/// A coastal place of one province: either lost or a control point.
struct Coast::Stop {
    Context context;
    std::size_t place = 0;
    const LostPlace* lost = nullptr;
    const ControlPoint* control = nullptr;
    Kriging::Solution solution = {};
    /// Both empty if no shore is within its reach.
    std::optional<Estimate> delivered = {};
    std::optional<Estimate> mean = {};

    ModernPoint expected() const { return lost != nullptr ? solution.estimate.position : control->modern; }
};

Coast::Coast(const OrderedPlaces& places, const Land& land, const Kinds& kinds,
             const std::vector<KnownSite>& sites, const PlaceLocator& locate)
    : places_(places), shore_(land.shore()),
      islands_(findIslandProvinces(places, kinds, land, sites, locate)),
      islandPoints_(findIslandPoints(places, land, sites, locate)), seaSides_(seaSidesOf(places, kinds)),
      claimed_(land.masses().size()) {
    for (std::size_t i = 0; i < places.size(); ++i)
        terrains_.push_back(
            {kinds.of(i), -1, &claimed_, places[i].candidates.empty() ? places[i].box : std::nullopt});
    for (const IslandProvince& island : islands_) {
        claimed_[island.mass] = true;
        for (const std::size_t i : island.places)
            terrains_[i].mass = island.mass;
    }
}

// That the outline of an island province spans its island is an observation of the shift and the scales that
// its places share. Each prediction moves towards it by the share that its own uncertainty has in the sum of
// both.
void Coast::fitToIsland(std::vector<Stop>& stops) const {
    // Ptolemy's outline, stretched over the island, misses a place by about this share of the diagonal.
    constexpr double outlineError = 0.08;
    const int mass = terrains_[stops.front().place].mass;
    if (mass < 0)
        return;
    std::vector<ModernPoint> outline;
    outline.reserve(stops.size());
    for (const Stop& stop : stops)
        if (stop.lost != nullptr || !contradicted(*stop.control))
            outline.push_back(stop.expected());
    const Extent predicted(outline);
    const Extent island(shore_.land().masses()[mass]);
    for (Stop& stop : stops)
        if (Kriging::Solution& solution = stop.solution; stop.lost != nullptr) {
            const double shared = solution.sharedShare * solution.variance;
            const double gain = shared / (shared + square(outlineError * island.diagonalKm()));
            Estimate& estimate = solution.estimate;
            estimate.position =
                asModern(plain(estimate.position) +
                         gain * (predicted.mapped(estimate.position, island) - estimate.position));
            estimate.variance = (1 - gain * solution.sharedShare) * estimate.variance;
        }
}

void Coast::placeProvince(std::vector<Stop>& stops, const Kriging& kriging) const {
    std::stable_sort(stops.begin(), stops.end(),
                     [](const Stop& a, const Stop& b) { return a.context.order < b.context.order; });
    // Each run of lost places between two control points is predicted as one, if the text has an order.
    for (auto stop = stops.begin(); stop != stops.end();) {
        std::vector<Target> run;
        for (auto next = stop;
             next != stops.end() && next->lost != nullptr && (run.empty() || next->context.order >= 0);
             ++next)
            run.push_back(next->lost->target);
        for (const Kriging::Solution& solution : kriging.predictTogether(run))
            (stop++)->solution = solution;
        stop += run.empty() ? 1 : 0;
    }
    fitToIsland(stops);

    std::vector<AncientPoint> written;
    written.reserve(stops.size());
    for (const Stop& stop : stops)
        written.push_back(stop.lost != nullptr ? stop.lost->target.corrected : stop.control->ancient);
    const std::vector<double> restarts = restartsOf(written);

    std::vector<ChainLink> chain;
    std::vector<Stop*> members;
    const auto finish = [&] {
        weighAlongCoast(chain);
        for (std::size_t k = 0; k < chain.size(); ++k)
            if (Stop& stop = *members[k]; stop.lost != nullptr) {
                stop.mean = chain[k].posterior.mean();
                stop.delivered = stop.lost->wanted ? chain[k].posterior.summary() : stop.mean;
            }
        chain.clear();
        members.clear();
    };
    // A control point that its neighbours contradict says less about the order.
    const auto trust = [](const Stop& stop) {
        return stop.control == nullptr
                   ? 1
                   : 1 / (1 + square(2 * stop.control->roughness / square(studentRadius(0.99))));
    };
    for (Stop& stop : stops) {
        const double next = &stop != &stops.back() ? (&stop + 1)->solution.correlation : 0;
        ChainLink link{stop.lost != nullptr ? Posterior(shore_, terrains_[stop.place],
                                                        stop.lost->refined(stop.solution.estimate),
                                                        std::max(stop.solution.correlation, next))
                                            : Posterior(shore_, stop.control->modern)};
        if (link.posterior.weights.size() == 0)
            continue;
        if (stop.context.order < 0)
            finish();
        if (!members.empty()) {
            const Stop& last = *members.back();
            link.restart = *std::max_element(restarts.begin() + (&last - stops.data()) + 1,
                                             restarts.begin() + (&stop - stops.data()) + 1);
            link.trust = trust(last) * trust(stop);
            link.identified = last.lost == nullptr || stop.lost == nullptr;
            link.correlation = 1;
            for (const Stop* own = &stop; own != &last; --own)
                link.correlation *= own->solution.correlation;
        }
        link.seaSide = seaSides_[stop.place];
        chain.push_back(std::move(link));
        members.push_back(&stop);
    }
    finish();
}

Placement Coast::place(const std::vector<ControlPoint>& controls, Kriging kriging,
                       const std::vector<LostPlace>& lost, const Monitor& monitor) const {
    const auto coastal = [&](std::size_t place) {
        return settingOf(terrains_[place].kind) == Setting::Coast;
    };
    std::map<int, std::vector<Stop>> byProvince;
    for (const LostPlace& place : lost)
        if (coastal(place.place) && !place.target.without)
            byProvince[place.target.context.province].push_back({place.target.context, place.place, &place});
    for (const ControlPoint& control : controls)
        if (const auto stops = byProvince.find(control.context.province);
            stops != byProvince.end() && coastal(places_.byId()[control.place]))
            stops->second.push_back({control.context, places_.byId()[control.place], nullptr, &control});
    std::vector<std::vector<Stop>> provinces;
    provinces.reserve(byProvince.size());
    for (auto& [number, stops] : byProvince)
        provinces.push_back(std::move(stops));

    parallelFor(provinces.size(), [&](std::size_t p) {
        monitor.throwIfCancelled();
        placeProvince(provinces[p], kriging);
    });
    Placement placement{std::vector<Estimate>(lost.size())};
    std::vector<char> placed(lost.size());
    for (const std::vector<Stop>& stops : provinces)
        for (const Stop& stop : stops)
            if (stop.delivered && stop.mean) {
                placement.estimates[stop.lost - lost.data()] = *stop.delivered;
                placed[stop.lost - lost.data()] = 1;
                placement.anchors.push_back({{stop.lost->target.corrected, stop.mean->position},
                                             places_.rankOf(stop.place),
                                             -1,
                                             stop.context,
                                             sum(stop.mean->variance) / 2});
            }

    const Kriging anchored(std::move(kriging), placement.anchors);
    parallelFor(lost.size(), [&](std::size_t k) {
        if (placed[k] != 0 || !lost[k].wanted)
            return;
        monitor.throwIfCancelled();
        placement.estimates[k] = placeAlone(lost[k].place, lost[k].refined(anchored.predict(lost[k].target)));
    });
    for (std::size_t k = 0; k < lost.size(); ++k)
        if (lost[k].wanted)
            moveToIsland(lost[k].place, placement.estimates[k]);
    // The text repeats a mouth or a cape as a boundary of the next province. That is one place, which the
    // chain with the surer estimate locates.
    std::map<std::pair<AncientPoint, PlaceKind>, std::vector<Estimate*>> repeats;
    for (std::size_t k = 0; k < lost.size(); ++k)
        if (placed[k] != 0 && lost[k].wanted && !lost[k].box)
            repeats[{lost[k].target.corrected, terrains_[lost[k].place].kind}].push_back(
                &placement.estimates[k]);
    for (const auto& [place, estimates] : repeats) {
        const Estimate surest =
            **std::ranges::min_element(estimates, {}, [](const Estimate* own) { return sum(own->variance); });
        for (Estimate* own : estimates)
            *own = surest;
    }
    return placement;
}

// If the island may be the wrong one, the ellipse still reaches back to where the place would be by itself.
void Coast::moveToIsland(std::size_t place, Estimate& estimate) const {
    const auto own = islandPoints_.find(place);
    if (own == islandPoints_.end())
        return;
    const ModernPoint near = own->second.position.value_or(estimate.position);
    if (const ShorePoint* point = shore_.nearest(near, earthRadiusKm, own->second.mass)) {
        const Kilometres step = offsetKm(normalised(estimate.position), point->position);
        estimate.position =
            asModern(plain(estimate.position) + shortest(point->position - estimate.position));
        estimate.variance = estimate.variance + 0.5 * squared(step);
        estimate.covariance += step.lon * step.lat / 2;
        if (const Land::Mass& island = shore_.land().masses()[own->second.mass]; own->second.known)
            estimate = heldWithin({island.southWest, island.northEast}, estimate);
    }
}

Estimate Coast::placeAlone(std::size_t place, const Estimate& predicted) const {
    Posterior posterior(shore_, terrains_[place], predicted);
    if (terrains_[place].onShore())
        posterior.weights *= posterior.density();
    return posterior.summary();
}

Placement placeWithoutCoast(const Predictor& predictor, const std::vector<LostPlace>& lost,
                            const Monitor& monitor) {
    Placement placement{std::vector<Estimate>(lost.size())};
    parallelFor(lost.size(), [&](std::size_t k) {
        monitor.throwIfCancelled();
        if (lost[k].wanted)
            placement.estimates[k] = lost[k].refined(predictor.predict(lost[k].target));
    });
    return placement;
}

} // namespace ptolemy
