#pragma once

#include "core/catalogue/ordered.h"
#include "core/journal/monitor.h"
#include "core/rotation/adjustment.h"
#include "core/rotation/turns.h"

namespace ptolemy {

enum class GrossErrors {
    Auto, ///< Keep them where all sigmas are given, as the paper does; otherwise exclude them.
    Keep,
    Exclude,
};

struct RotationSettings {
    RotationOptions options = {};
    /// Of the raw coordinates. They override those of the readings.
    OptionalSigmas sigma = {};
    /// False where the readings' sigmas belong to the corrected coordinates.
    bool useReadingSigmas = true;
    GrossErrors grossErrors = GrossErrors::Auto;
};

struct RotationEstimate {
    RotationFit fit;
    /// The settings' options with the priors that were taken from unturned places.
    RotationOptions options;
    /// The chosen reading and candidate of each place that took part, in the order of fit.corrections.
    std::vector<RotationControl> controls;
    /// Places left out as gross errors.
    std::vector<RotationControl> excluded;
    /// If so, s0 is near 1 by construction and the overall test says nothing.
    bool sigmasEstimated = false;
};

/// Adjusts the rotation of a block. It chooses among readings and candidates, estimates missing sigmas,
/// and takes missing priors from the unturned places nearby. Throws Error as adjustRotation() does.
RotationEstimate estimateRotation(const OrderedPlaces& places, const Block& block,
                                  const RotationSettings& settings, Monitor& monitor);
/// The same for the places that are marked as turned. Unless the sigmas are given, it also refuses places
/// that are unrelated().
RotationEstimate estimateRotation(const OrderedPlaces& places, const RotationSettings& settings,
                                  Monitor& monitor);

} // namespace ptolemy
