#pragma once

#include "core/coast/land.h"
#include "plugin/base/form.h"

#include <future>
#include <qgsgeometry.h>

namespace ptolemy::plugin {

/// USE_COAST and LAND.
void defineLand(Form& form);
/// The user's land or else the world map's; null if the coastline is switched off or the world map is
/// missing. `sites` are known to lie on land, and so show whether the user's polygons are land or water.
std::shared_ptr<const Land> readLand(Run& run, const std::vector<ModernPoint>& sites);

/// Has the world map read meanwhile, if readLand() is likely to ask for it.
[[nodiscard]] std::future<void> prepareLand(const Run& run);

/// That of the world map; null if it is missing.
std::shared_ptr<const Land> worldLand();
/// The countries of the world map that comes with QGIS; invalid if that is missing.
std::unique_ptr<QgsVectorLayer> worldMap();
/// Those that touch a rectangle of WGS 84.
QVector<QgsGeometry> countriesAt(const QgsRectangle& extent);

} // namespace ptolemy::plugin
