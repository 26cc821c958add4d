#pragma once

#include "core/catalogue/ordered.h"
#include "core/coast/placing.h"
#include "core/rotation/turns.h"

namespace ptolemy {

/// The position that each place is taken to have for now, if any.
using Positions = std::vector<std::optional<ModernPoint>>;

/// Predicts places from the present matches of the others, with the turns and the error model of rectify()
/// but without its search for units, which no prediction needs.
class MatchKriging {
public:
    /// Both must outlive it; `land` may be null.
    MatchKriging(const OrderedPlaces& places, const Land* land);

    /// What is estimated anew, besides the trust in each match.
    struct Depth {
        /// With them, the kinds of the places and the islands.
        bool turns = false;
        bool model = false;
    };
    /// At least three places must have a position. The first call must go to the full depth.
    void learn(const Positions& positions, Depth depth, Monitor& monitor);

    /// Without the match of place `without`. The variance is such that half of the matches lie within one
    /// standard deviation. Safe to call from several threads.
    Estimate predict(std::size_t place, std::size_t without) const;
    /// Null without a coastline, or if the matches contradict it.
    const Terrain* terrainOf(std::size_t place) const;
    /// In the text; 0 if that has no order.
    int rowsApart(std::size_t a, std::size_t b) const {
        return std::abs(contexts_[a].order - contexts_[b].order);
    }
    std::size_t turnCount() const { return turns_.rotations.size(); }

private:
    void findTurns(const Positions& positions, Monitor& monitor);
    Target targetOf(std::size_t place) const;

    const OrderedPlaces& places_;
    const Land* land_;
    std::vector<Context> contexts_;
    Turns turns_;
    std::vector<ControlPoint> controls_;
    std::vector<std::optional<std::size_t>> controlOf_;
    double meridian_ = 0;
    double sparsestKm_ = INFINITY;
    ErrorModel model_;
    std::unique_ptr<Kriging> kriging_;
    double varianceFactor_ = 1;
    std::unique_ptr<Coast> coast_;
};

} // namespace ptolemy
