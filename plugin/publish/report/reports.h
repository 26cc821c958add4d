#pragma once

#include "core/validation/cross_validation.h"
#include "plugin/pipeline/changes.h"
#include "plugin/publish/atlas/atlas.h"
#include "plugin/publish/report/page.h"
#include "plugin/records/matches.h"
#include "plugin/records/places.h"

namespace ptolemy::plugin {

/// `changes` is null without PREVIOUS.
QByteArray rectifyReport(const Log& log, const Atlas& atlas, const Places& places,
                         const RectifySettings& settings, const Rectification& result,
                         const Changes* changes);
QByteArray identifyReport(const Log& log, const Places& places, const Matches& matches,
                          const QString& gazetteer);
QByteArray rotationReport(const Log& log, const Places& places, const RotationEstimate& estimate);
QByteArray validationReport(const Log& log, const Places& places, const RectifySettings& settings,
                            const CrossValidation& result);

// Parts that the reports share.

/// What the analysis has found of turns, units, scales and predictions.
QStringList analysisInWords(const RectifySettings& settings, const Rectification& result,
                            const Wording& wording);
void addUnitTables(Page& page, const Log& log, const Places& places, const RectifySettings& settings,
                   const Rectification& result);
/// A place that wants a decision, and why.
struct Concern {
    const AtlasPlace* place;
    QString reason;
};
void addConcerns(Page& page, std::span<const Concern> concerns);
void addProvinces(Page& page, const Atlas& atlas, const std::vector<Concern>& concerns);
/// The pivot with its ellipse, and the tables of the adjustment.
void addRotationEstimate(Page& page, const Places& places, const RotationEstimate& estimate);
/// "turned by 80°00′ clockwise about the point 18°00′, 58°30′".
QString describeRotation(const Rotation& rotation);

} // namespace ptolemy::plugin
