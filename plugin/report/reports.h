#pragma once

#include "core/validation/cross_validation.h"
#include "plugin/files/records/matches.h"
#include "plugin/input/places.h"
#include "plugin/layers/changes.h"
#include "plugin/report/page.h"

namespace ptolemy::plugin {

class IdentifiedLayers;
struct TurnFigure;

/// `changes` is null without PREVIOUS.
QByteArray rectifyReport(const Run& run, const Places& places, const RectifySettings& settings,
                         const Rectification& result, const TurnFigure& figure, const Changes* changes,
                         const QStringList& sources);
QByteArray identifyReport(const Run& run, const Places& places, const Matches& matches,
                          const IdentifiedLayers& layers);
QByteArray rotationReport(const Run& run, const Places& places, const RotationEstimate& estimate);
QByteArray validationReport(const Run& run, const Places& places, const RectifySettings& settings,
                            const CrossValidation& result);

// Parts that the reports share.

/// The ancient positions before and after the correction. `turned` is for each place.
void addCorrectionFigure(Page& page, const Places& places, const std::vector<AncientPoint>& positions,
                         const Turns& turns);
/// The opening list of the report of rectify, which leads with the error to expect.
QStringList headlineOf(const RectifySettings& settings, const Rectification& result, const Wording& wording);
/// The pivot with its ellipse, and the tables of the adjustment.
void addRotationEstimate(Page& page, const Places& places, const RotationEstimate& estimate);
/// "turned by 80°00′ clockwise about the point 18°00′, 58°30′".
QString describeRotation(const Rotation& rotation);
/// The figures of a rectification on the modern map.
void addRectifyFigures(Page& page, const Places& places, const Rectification& result);

} // namespace ptolemy::plugin
