#pragma once

#include "core/search/layout.h"

namespace ptolemy {

/// A value that a copyist could have turned into the transmitted one by a single slip.
struct Emendation {
    double degrees = 0;
    /// What happened, as "a lost fraction".
    const char* slip = "";
    /// Twice the negative logarithm of its relative plausibility.
    double penalty = 0;
};

/// Whole degrees off, and unless `wholeDegreesOnly` also confused, lost or added numerals and fractions.
std::vector<Emendation> emendationsOf(double degrees, bool wholeDegreesOnly);

struct Miscopying {
    /// Index into the layout.
    std::size_t unit = 0;
    Axis axis = Axis::Lon;
    bool beforeTurn = false;
    double transmitted = 0;
    double emended = 0;
    /// A clause to follow "if".
    std::string description;
};

/// The most plausible single slip in one coordinate, before or after the turn, whose undoing lets the
/// place fit one of the units nearest to its candidate. `rotation` has the angle 0 for an unturned place.
std::optional<Miscopying> explainByMiscopying(const Layout& layout, Member member, const Rotation& rotation);

} // namespace ptolemy
