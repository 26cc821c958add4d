#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgsrectangle.h>

namespace ptolemy::plugin {

/// Adds a layout of this view to the open project, drawn like the atlas's sheets from the result that the map
/// shows. It names this province, if that is in view, or else those that lie within the view. Returns its
/// name. Throws Error.
QString addLayoutOfView(const QgsRectangle& view, const QgsCoordinateReferenceSystem& crs,
                        const QString& province);

} // namespace ptolemy::plugin
