#pragma once

#include "core/coast/land.h"
#include "plugin/qgis/input/source.h"
#include "plugin/qgis/run/form.h"

#include <future>
#include <qgsgeometry.h>

namespace ptolemy::plugin {

/// USE_COAST and LAND.
void defineLand(Form& form);
/// The user's land or else the world map's; null if the coastline is switched off or the world map is
/// missing. `sites` are known to lie on land, and so show whether the user's polygons are land or water.
std::shared_ptr<const Land> readLand(Log& log, const Tables& tables, const Parameters& parameters,
                                     const std::vector<ModernPoint>& sites);
/// The same for a rectification, which has none if it predicts by units.
std::shared_ptr<const Land> landToPredictOn(Log& log, const Tables& tables, const Parameters& parameters,
                                            const std::vector<ModernPoint>& sites);

/// Has the world map read meanwhile, if the coastline is used.
[[nodiscard]] std::future<void> prepareLand(const Parameters& parameters);

/// That of the world map; null if it is missing.
std::shared_ptr<const Land> worldLand();
/// The countries of the world map that comes with QGIS; invalid if that is missing.
std::unique_ptr<QgsVectorLayer> worldMap();
/// Those that touch a rectangle of WGS 84.
QVector<QgsGeometry> countriesAt(const QgsRectangle& extent);
/// The name of the one that each point lies in, which is empty at sea.
QStringList countriesOf(const std::vector<Pair>& points);

} // namespace ptolemy::plugin
