#pragma once

#include "core/coast/islands.h"
#include "core/coast/lost_place.h"
#include "core/coast/periplus.h"
#include "core/coast/posterior.h"
#include "core/journal/monitor.h"
#include "core/prediction/kriging.h"

namespace ptolemy {

/// The land as the likelihood of the error model: the ground that each place favours, and the islands.
class Coast {
public:
    /// The places and the land must outlive it. `locate` serves only the search for islands.
    Coast(const OrderedPlaces& places, const Land& land, const Kinds& kinds,
          const std::vector<KnownSite>& sites, const PlaceLocator& locate,
          std::vector<Periplus> periploi = {});
    Coast(const Coast&) = delete;
    Coast& operator=(const Coast&) = delete;

    const Terrain& terrainOf(std::size_t place) const { return terrains_[place]; }
    const std::vector<IslandProvince>& islands() const { return islands_; }

    /// Places each run of lost places between two control points of a coast together, if a wanted place is of
    /// one of its provinces. Their estimates are returned, and their anchors added.
    std::vector<std::optional<Estimate>> placeCoasts(const std::vector<ControlPoint>& controls,
                                                     const Kriging& kriging,
                                                     const std::vector<LostPlace>& lost,
                                                     std::vector<ControlPoint>& anchors,
                                                     const Monitor& monitor) const;
    /// A prediction, weighted by the ground that its place favours.
    Estimate placeAlone(const LostPlace& place, const Estimate& predicted) const;
    /// Moves the points of small islands onto these, and gives a place that the text repeats one position.
    void settle(const std::vector<LostPlace>& lost, std::vector<Estimate>& estimates) const;

private:
    struct Stop;
    using Run = std::vector<Stop>;
    void takeIslets(const std::vector<KnownSite>& sites);
    Terrain terrainFor(const LostPlace& place) const;
    static Run runAround(const Run& coast, std::size_t first, std::size_t end);
    void fitToIslands(std::vector<Run>& runs, const std::vector<ControlPoint>& controls) const;
    void follow(Run& run) const;
    void moveToIsland(const LostPlace& place, Estimate& estimate) const;

    const OrderedPlaces& places_;
    const Shore& shore_;
    std::vector<IslandProvince> islands_;
    std::map<std::size_t, IslandPoint> islandPoints_;
    std::vector<Periplus> periploi_;
    /// For each land mass, whether it is some province's island, and whether it is an island at all.
    std::vector<bool> claimed_;
    std::vector<bool> insular_;
    /// See Terrain::taken.
    std::vector<bool> taken_;
    std::vector<Terrain> terrains_;
};

} // namespace ptolemy
