#pragma once

#include <qgscoordinatereferencesystem.h>
#include <qgsrectangle.h>

namespace ptolemy::plugin {

/// Adds a layout of this view to the open project, drawn like the atlas's sheets from the result that the map
/// shows. The provinces that lie within the view are named first. Returns its name. Throws Error.
QString addLayoutOfView(const QgsRectangle& view, const QgsCoordinateReferenceSystem& crs);

} // namespace ptolemy::plugin
