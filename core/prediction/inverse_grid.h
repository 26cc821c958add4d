#pragma once

#include "core/prediction/model.h"

namespace ptolemy {

/// Model::toAncient() tabulated over the modern image of an ancient quadrilateral, for the millions of
/// pixels of a map.
class InverseGrid {
public:
    /// The quadrilateral is origin + u · across + v · down, with u and v from 0 to 1.
    InverseGrid(const Model& model, AncientPoint origin, Pair across, Pair down, Monitor& monitor);

    /// The corners of the modern rectangle that holds the image. Longitudes may pass 180°.
    ModernPoint southWest() const { return asModern(image_.low); }
    ModernPoint northEast() const { return asModern(image_.high); }

    /// Empty outside the rectangle and in the gap that the turn opens.
    std::optional<AncientPoint> toAncient(ModernPoint point) const;

private:
    struct Node {
        /// Rotation-corrected, and so continuous across the edge of the turn.
        Pair corrected;
        int turn = 0;
        bool valid = false;
    };

    static constexpr int cells = 256;
    /// By the turn's number.
    std::vector<Rotation> rotations_;
    double meridian_;
    Bounds image_;
    std::vector<std::array<Node, cells + 1>> rows_;
};

} // namespace ptolemy
