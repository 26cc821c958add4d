#pragma once

#include "core/coast/islands.h"
#include "core/coast/posterior.h"
#include "core/journal/monitor.h"
#include "core/prediction/kriging.h"

namespace ptolemy {

/// A place whose position is sought.
struct LostPlace {
    /// Index into the catalogue.
    std::size_t place = 0;
    Target target;
    /// From readings that nothing decides between.
    SquareKilometres readingVariance = {};
    /// False if it only helps to place others.
    bool wanted = true;
    /// See Place::box.
    std::optional<Box> box = {};

    /// A prediction with the variance of the readings, and within the box.
    Estimate refined(Estimate estimate) const;
};

struct Placement {
    /// For each lost place that is wanted.
    std::vector<Estimate> estimates;
    /// The lost coastal places as further control points.
    std::vector<ControlPoint> anchors = {};
};

/// The land as the likelihood of the error model: the ground that each place favours, and the islands.
class Coast {
public:
    /// The places and the land must outlive it. `locate` serves only the search for islands.
    Coast(const OrderedPlaces& places, const Land& land, const Kinds& kinds,
          const std::vector<KnownSite>& sites, const PlaceLocator& locate);
    Coast(const Coast&) = delete;
    Coast& operator=(const Coast&) = delete;

    const Terrain& terrainOf(std::size_t place) const { return terrains_[place]; }
    const std::vector<IslandProvince>& islands() const { return islands_; }
    const Shore& shore() const { return shore_; }

    /// The coastal places of each province are placed together, given the control points. Every other place
    /// is then placed by itself, given both.
    Placement place(const std::vector<ControlPoint>& controls, Kriging kriging,
                    const std::vector<LostPlace>& lost, const Monitor& monitor) const;
    /// A prediction, weighted by the ground that its place favours.
    Estimate placeAlone(std::size_t place, const Estimate& predicted) const;

private:
    struct Stop;
    void fitToIsland(std::vector<Stop>& stops) const;
    void moveToIsland(std::size_t place, Estimate& estimate) const;
    void placeProvince(std::vector<Stop>& stops, const Kriging& kriging) const;

    const OrderedPlaces& places_;
    const Shore& shore_;
    std::vector<IslandProvince> islands_;
    std::map<std::size_t, IslandPoint> islandPoints_;
    std::vector<int> seaSides_;
    std::vector<bool> claimed_;
    std::vector<Terrain> terrains_;
};

/// The same without a coastline.
Placement placeWithoutCoast(const Predictor& predictor, const std::vector<LostPlace>& lost,
                            const Monitor& monitor);

} // namespace ptolemy
