#pragma once

#include "core/rectify/result.h"

#include <QColor>

#include <array>

namespace ptolemy::plugin {

QColor unitColour(std::size_t index);
/// The same in every layer and in the report. A found unit's goes with its name, and so lasts from run to
/// run.
QColor colourOf(const std::vector<Unit>& units, std::size_t unit);

/// For identifications, and for places outside every unit. No unit has it.
inline const QColor outsiderColour(0x33, 0x33, 0x33);
/// For points in Ptolemy's frame, likewise.
inline const QColor ancientColour(0xC9, 0xB2, 0x8A);

/// For the atlas.
inline const QColor coastColour(0x8C, 0x5A, 0x2B);
inline const QColor parchmentColour(0xFB, 0xF5, 0xE4);
inline const QColor seaColour(0xD9, 0xE6, 0xEF);
inline const QColor riverColour(0x3F, 0x85, 0xB8);
inline const QColor rangeColour(0xD8, 0xBE, 0x96);
inline const QColor modernColour(0x9A, 0x9A, 0x9A);
inline const QColor predictedLabelColour(0x54, 0x27, 0x8F);
/// Of the identified places, by their Grade.
inline constexpr std::array<QRgb, 5> gradeColours = {0x333333, 0x009E73, 0xD55E00, 0xF7DC5A, 0xE6A040};

/// Unidentified places by the major semi-axis of their ellipse.
struct EllipseClass {
    double upToKm = 0;
    QRgb colour = 0;
};
/// ColorBrewer's purples.
inline constexpr std::array<EllipseClass, 4> ellipseClasses = {
    {{40, 0x3F007D}, {80, 0x807DBA}, {160, 0xCBC9E2}, {1e9, 0xFFFFFF}}};

} // namespace ptolemy::plugin
