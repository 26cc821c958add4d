#pragma once

#include <QVariantMap>

namespace ptolemy::plugin {

/// Does one of the loader's commands, and returns its answer. The library does not link to QGIS's GUI, so the
/// loader's desktop.py has the menu and the map, and nothing else. Throws Error with a sentence for the user.
///
/// - "open" gives the address of a new panel, which the loader owns, and "close" ends all else that was
/// opened.
/// - "layout" takes the WKT of a CRS and the four edges of a view, and gives the new layout's name.
QVariant desktopCommand(const QString& command, const QVariantList& arguments);

} // namespace ptolemy::plugin
