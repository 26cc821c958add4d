#pragma once

#include "core/rotation/estimate.h"

namespace ptolemy {

/// The turns of a catalogue, with the adjustment of each rotation that was estimated in any part.
struct ResolvedTurns {
    Turns turns;
    /// In the order of the rotations.
    std::vector<std::optional<RotationEstimate>> estimates = {};
    /// Whether the identifications decided which places are turned.
    bool searched = false;
};

/// What the user has said of the rotation.
struct TurnSettings {
    /// False to take the coordinates as they are.
    bool rotate = true;
    /// Whether Place::turn is filled in. If not, a rotation that is given in any part turns all places,
    /// and otherwise a turned block is looked for.
    bool marked = false;
    RotationOptions options = {};
};

/// The blocks that a search finds, if they hold less than half of the identified places and the first has
/// about the options' angle. Taking every place as turned would then be plainly wrong.
std::optional<ResolvedTurns> partialTurns(const OrderedPlaces& places, const RotationOptions& options,
                                          Monitor& monitor);

/// Takes what the settings give, and estimates or searches for the rest.
ResolvedTurns resolveTurns(const OrderedPlaces& places, const TurnSettings& settings, Monitor& monitor);

} // namespace ptolemy
