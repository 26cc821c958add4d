#pragma once

#include "core/rectify/rectify.h"
#include "plugin/qgis/input/places.h"

namespace ptolemy::plugin {

// Parameters that several algorithms share, each group with the function that reads it.

/// PIVOT_LON, PIVOT_LAT and ANGLE.
void defineRotation(Form& form, bool optional);
void defineRotatedField(Form& form, const QString& parent);
void defineRegionField(Form& form, const QString& parent);
void defineScales(Form& form);
void defineAlpha(Form& form);
void defineProbability(Form& form);

std::uint64_t readSeed(const Parameters& parameters);
/// MIN_PROBABILITY.
void defineLeastProbability(Form& form);
double readLeastProbability(const Parameters& parameters);

/// All that steers rectify(), under "Advanced".
void defineRectifySettings(Form& form);
/// All but the land, which is read once the places are known.
RectifySettings readRectifySettings(const Parameters& parameters);

/// Scales, sigmas of the raw coordinates, priors and the treatment of gross errors.
void defineRotationSettings(Form& form);
RotationSettings readRotationSettings(Run& run);

} // namespace ptolemy::plugin
