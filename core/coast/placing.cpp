#include "core/coast/placing.h"

#include "core/base/parallel.h"
#include "core/coast/chain.h"

#include <map>
#include <set>
#include <utility>

namespace ptolemy {
namespace {

/// Where a whole coast may lie hundreds of kilometres off, Ptolemy's outline no longer shows which stretch of
/// the shore he meant. The estimate is then a mixture, at most half and half, with the prediction that did
/// not know the shore.
void allowForAnotherStretch(const Kriging::Solution& predicted, Estimate& onShore) {
    constexpr double stretchKm = 300;
    const double shared = predicted.sharedShare * predicted.variance;
    const double share = shared / (shared + square(stretchKm)) / 2;
    const Kilometres step = offsetKm(normalised(onShore.position), normalised(predicted.estimate.position));
    onShore.variance =
        (1 - share) * onShore.variance + share * (predicted.estimate.variance + 0.5 * squared(step));
    onShore.covariance = std::lerp(onShore.covariance, step.lon * step.lat / 2, share);
}

} // namespace

/// A place of a coast: either lost or a control point.
struct Coast::Stop : Waypoint {
    const LostPlace* lost = nullptr;
    const ControlPoint* control = nullptr;
    Kriging::Solution solution = {};
    /// Both empty if no shore is within its reach.
    std::optional<Estimate> delivered = {};
    std::optional<Estimate> mean = {};
};

Coast::Coast(const OrderedPlaces& places, const Land& land, const Kinds& kinds,
             const std::vector<KnownSite>& sites, const PlaceLocator& locate, std::vector<Periplus> periploi)
    : places_(places), shore_(land.shore()),
      islands_(findIslandProvinces(places, kinds, land, sites, locate)),
      islandPoints_(findIslandPoints(places, land, sites, locate)), periploi_(std::move(periploi)),
      claimed_(land.masses().size()) {
    for (std::size_t i = 0; i < places.size(); ++i)
        terrains_.push_back({kinds.of(i), -1, &claimed_});
    for (const IslandProvince& island : islands_) {
        claimed_[island.mass] = true;
        for (const std::size_t i : island.places)
            terrains_[i].mass = island.mass;
    }
    // A coast whose control points lie on a continent does not go over to an island. Nor does a cape that is
    // part of no coast, unless the control points of its province lie on islands.
    for (const Land::Mass& mass : land.masses())
        insular_.push_back(mass.squareKm <= largestIslandSquareKm);
    std::vector<int> votes(places.size());
    for (const KnownSite& site : sites)
        if (const int mass = land.massAt(site.position); mass >= 0)
            votes[site.place] = insular_[mass] ? -1 : 1;
    std::map<std::string_view, int> byProvince;
    for (std::size_t i = 0; i < places.size(); ++i)
        byProvince[places[i].province] += votes[i];
    for (std::size_t i = 0; i < places.size() && !periploi_.empty(); ++i)
        if (settingOf(kinds.of(i)) == Setting::Coast && byProvince[places[i].province] >= 0)
            terrains_[i].claimed = &insular_;
    for (const Periplus& coast : periploi_) {
        int continental = 0;
        for (const Waypoint& own : coast)
            continental += votes[own.place];
        for (const Waypoint& own : coast)
            terrains_[own.place].claimed = continental > 0 ? &insular_ : &claimed_;
    }
    takeIslets(sites);
}

// An islet that one place is identified with is another only if the text has it twice. A larger island may
// have several towns, which a list of islands names like islands.
void Coast::takeIslets(const std::vector<KnownSite>& sites) {
    constexpr double isletSquareKm = 100;
    const Land& land = shore_.land();
    taken_.resize(land.masses().size());
    for (const KnownSite& site : sites)
        if (const ShorePoint* point = shore_.nearest(site.position, Shore::cellKm(0), -1))
            taken_[point->mass] = land.masses()[point->mass].squareKm <= isletSquareKm;
    for (std::size_t i = 0; i < places_.size(); ++i)
        if (const Place& own = places_[i];
            terrains_[i].kind == PlaceKind::Island && own.candidates.empty() && !own.box &&
            own.island.empty() && (own.kind == PlaceKind::Island || kindIn(own.name) == PlaceKind::Island))
            terrains_[i].taken = &taken_;
}

Terrain Coast::terrainFor(const LostPlace& place) const {
    Terrain terrain = terrains_[place.place];
    terrain.box = place.box;
    return terrain;
}

// The second control point on either side shows which way the coast runs.
Coast::Run Coast::runAround(const Run& coast, std::size_t first, std::size_t end) {
    constexpr int controls = 2;
    for (int k = 0; k < controls && first > 0 && coast[first - 1].control != nullptr; ++k)
        --first;
    for (int k = 0; k < controls && end < coast.size() && coast[end].control != nullptr; ++k)
        ++end;
    return {coast.begin() + static_cast<std::ptrdiff_t>(first),
            coast.begin() + static_cast<std::ptrdiff_t>(end)};
}

// That the outline of an island province spans its island is an observation of the shift and the scales that
// its places share. Each prediction moves towards it by the share that its own uncertainty has in the sum of
// both.
void Coast::fitToIslands(std::vector<Run>& runs, const std::vector<ControlPoint>& controls) const {
    // Ptolemy's outline, stretched over the island, misses a place by about this share of the diagonal.
    constexpr double outlineError = 0.08;
    std::map<int, std::vector<Kriging::Solution*>> byIsland;
    for (Run& run : runs)
        for (Stop& stop : run)
            if (stop.lost != nullptr && terrains_[stop.place].mass >= 0)
                byIsland[terrains_[stop.place].mass].push_back(&stop.solution);
    for (const auto& [mass, solutions] : byIsland) {
        std::vector<ModernPoint> outline;
        for (const Kriging::Solution* solution : solutions)
            outline.push_back(solution->estimate.position);
        for (const ControlPoint& control : controls)
            if (const Terrain& terrain = terrains_[places_.byId()[control.place]];
                terrain.mass == mass && terrain.onShore() && !contradicted(control))
                outline.push_back(control.modern);
        const Extent predicted(outline);
        const Extent island(shore_.land().masses()[mass]);
        for (Kriging::Solution* solution : solutions) {
            const double shared = solution->sharedShare * solution->variance;
            const double gain = shared / (shared + square(outlineError * island.diagonalKm()));
            Estimate& estimate = solution->estimate;
            estimate.position =
                asModern(plain(estimate.position) +
                         gain * (predicted.mapped(estimate.position, island) - estimate.position));
            estimate.variance = (1 - gain * solution->sharedShare) * estimate.variance;
        }
    }
}

void Coast::follow(Run& run) const {
    // A control point or a box that its neighbours contradict says less about the order.
    const auto trust = [](const Stop& stop) {
        double miss = stop.control != nullptr ? 2 * stop.control->roughness : 0;
        if (const Estimate& own = stop.solution.estimate; stop.lost != nullptr && stop.lost->box)
            miss = squaredMiss(own, stop.lost->box->nearestTo(own.position));
        return 1 / (1 + square(miss / square(studentRadius(0.99))));
    };
    std::vector<ChainLink> chain;
    std::vector<Stop*> members;
    for (Stop& stop : run) {
        const double next = &stop != &run.back() ? (&stop + 1)->solution.correlation : 0;
        ChainLink link{stop.lost != nullptr ? Posterior(shore_, terrainFor(*stop.lost),
                                                        stop.lost->refined(stop.solution.estimate),
                                                        std::max(stop.solution.correlation, next))
                                            : Posterior(shore_, stop.control->modern)};
        if (link.posterior.weights.size() == 0)
            continue;
        if (!members.empty()) {
            const Stop& last = *members.back();
            link.trust = trust(last) * trust(stop);
            link.identified = last.lost == nullptr || stop.lost == nullptr;
            link.correlation = 1;
            for (const Stop* own = &stop; own != &last; --own) {
                link.correlation *= own->solution.correlation;
                link.restart = std::max(link.restart, own->restart);
            }
        }
        link.seaSide = stop.seaSide;
        link.sharedShare = stop.solution.sharedShare;
        chain.push_back(std::move(link));
        members.push_back(&stop);
    }
    weighAlongCoast(chain);
    for (std::size_t k = 0; k < chain.size(); ++k)
        if (Stop& stop = *members[k]; stop.lost != nullptr) {
            stop.mean = chain[k].posterior.mean();
            stop.delivered = stop.lost->wanted ? chain[k].posterior.summary() : stop.mean;
            if (!stop.lost->box && stop.lost->river == nullptr && terrains_[stop.place].mass < 0)
                allowForAnotherStretch(stop.solution, *stop.delivered);
        }
}

std::vector<std::optional<Estimate>> Coast::placeCoasts(const std::vector<ControlPoint>& controls,
                                                        const Kriging& kriging,
                                                        const std::vector<LostPlace>& lost,
                                                        std::vector<ControlPoint>& anchors,
                                                        const Monitor& monitor) const {
    // Lost places that are farther along the coast hardly move a place that is tried apart.
    constexpr std::size_t mostBeside = 3;
    std::vector<Stop> stops(places_.size());
    std::vector<const LostPlace*> apart(places_.size());
    std::set<int> provinces;
    for (const LostPlace& place : lost) {
        (place.apart ? apart[place.place] : stops[place.place].lost) = &place;
        if (place.wanted)
            provinces.insert(place.target.context.province);
    }
    for (const ControlPoint& control : controls)
        stops[places_.byId()[control.place]].control = &control;

    std::vector<Run> runs;
    std::vector<Run> trials;
    for (const Periplus& periplus : periploi_) {
        Run coast;
        for (const Waypoint& own : periplus)
            if (const Stop& stop = stops[own.place]; stop.lost != nullptr || stop.control != nullptr)
                coast.push_back({own, stop.lost, stop.control});
        // An island's coast begins and ends at a control point, if it has one.
        if (coast.size() > 1 && coast.front().place == coast.back().place) {
            coast.erase(coast.begin());
            std::rotate(coast.begin(), std::ranges::find(coast, nullptr, &Stop::lost), coast.end());
            if (coast.front().lost == nullptr)
                coast.push_back(Stop(coast.front()));
        }
        for (std::size_t first = 0, end = 0; first < coast.size(); first = std::max(first + 1, end)) {
            bool needed = false;
            for (end = first; end < coast.size() && coast[end].lost != nullptr; ++end)
                needed = needed || provinces.contains(coast[end].lost->target.context.province);
            if (needed)
                runs.push_back(runAround(coast, first, end));
        }
        for (std::size_t k = 0; k < coast.size(); ++k)
            if (const LostPlace* own = std::exchange(apart[coast[k].place], nullptr)) {
                std::size_t first = k;
                std::size_t end = k + 1;
                while (first > 0 && k - first < mostBeside && coast[first - 1].lost != nullptr)
                    --first;
                while (end < coast.size() && end - k <= mostBeside && coast[end].lost != nullptr)
                    ++end;
                for (Stop& stop : trials.emplace_back(runAround(coast, first, end)))
                    if (stop.place == own->place)
                        stop = {Waypoint(stop), own};
            }
    }

    // The lost places of a run are predicted from one set of control points, which keeps its shape.
    const auto predict = [&](Run& run) {
        monitor.throwIfCancelled();
        std::vector<Target> targets;
        std::optional<std::size_t> without;
        for (const Stop& stop : run)
            if (stop.lost != nullptr) {
                targets.push_back(stop.lost->target);
                without = stop.lost->apart ? targets.back().without : without;
            }
        for (Target& target : targets)
            target.without = without;
        const std::vector<Kriging::Solution> solutions = kriging.predictTogether(targets);
        auto solution = solutions.begin();
        for (Stop& stop : run)
            if (stop.lost != nullptr)
                stop.solution = *solution++;
    };
    // The longest come first, so that the threads end together.
    std::ranges::stable_sort(runs, std::greater(), &Run::size);
    parallelFor(runs.size(), [&](std::size_t r) { predict(runs[r]); });
    fitToIslands(runs, controls);
    parallelFor(runs.size() + trials.size(), [&](std::size_t r) {
        if (r >= runs.size())
            predict(trials[r - runs.size()]);
        follow(r < runs.size() ? runs[r] : trials[r - runs.size()]);
    });

    std::vector<std::optional<Estimate>> estimates(lost.size());
    for (const Run& run : runs)
        for (const Stop& stop : run)
            if (stop.mean) {
                estimates[stop.lost - lost.data()] = stop.delivered;
                anchors.push_back({{stop.lost->target.corrected, stop.mean->position},
                                   places_.rankOf(stop.place),
                                   -1,
                                   stop.lost->target.context,
                                   sum(stop.mean->variance) / 2});
            }
    for (const Run& trial : trials)
        for (const Stop& stop : trial)
            if (stop.lost != nullptr && stop.lost->apart)
                estimates[stop.lost - lost.data()] = stop.delivered;
    return estimates;
}

Estimate Coast::placeAlone(const LostPlace& place, const Estimate& predicted) const {
    Posterior posterior(shore_, terrainFor(place), predicted);
    if (terrains_[place.place].onShore())
        posterior.weights *= posterior.density();
    const Estimate found = posterior.summary();
    // With no free island in reach, it is one that the map lacks.
    const ShorePoint* point = terrains_[place.place].taken != nullptr
                                  ? shore_.nearest(found.position, Shore::cellKm(0), -1)
                                  : nullptr;
    return point != nullptr && taken_[point->mass] ? predicted : found;
}

// The text repeats a mouth, a cape or a mountain as a boundary of the next province. That is one place, and
// the surer estimate locates it.
void Coast::settle(const std::vector<LostPlace>& lost, std::vector<Estimate>& estimates) const {
    std::map<std::tuple<AncientPoint, PlaceKind, bool>, std::vector<Estimate*>> repeats;
    for (std::size_t k = 0; k < lost.size(); ++k)
        if (const PlaceKind kind = terrains_[lost[k].place].kind; lost[k].wanted) {
            moveToIsland(lost[k], estimates[k]);
            if ((settingOf(kind) == Setting::Coast || kind == PlaceKind::Mountain) && !lost[k].apart)
                repeats[{lost[k].target.corrected, kind, lost[k].box.has_value()}].push_back(&estimates[k]);
        }
    for (const auto& [place, same] : repeats) {
        const Estimate surest =
            **std::ranges::min_element(same, {}, [](const Estimate* own) { return sum(own->variance); });
        for (Estimate* own : same)
            *own = surest;
    }
}

// If the island may be the wrong one, the ellipse still reaches back to where the place would be by itself.
void Coast::moveToIsland(const LostPlace& place, Estimate& estimate) const {
    const auto own = islandPoints_.find(place.place);
    if (own == islandPoints_.end() || place.apart)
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

} // namespace ptolemy
