#pragma once

#include <QVariantMap>

namespace ptolemy::plugin {

/// Does one of the loader's commands, and returns its answer. The library does not link to QGIS's GUI, so the
/// loader's desk.py has the menu, the message bar and the map, and nothing else. `layerId` may be
/// empty. Throws Error with a sentence for the user.
///
/// - "open" gives the address of the panel, and "close" ends all that was opened.
/// - "offers" gives the verdicts that the layer's rows offer, and "decide" takes a feature id and one of
/// them.
/// - "run again" takes the layer, "rectify again" its study or else the last rectification, and
/// "cross-validate"
///   the layer's inputs and settings. The panel's action ptolemyTells reports the end of such a run.
/// - "study parameters" gives those for a study of the layer's result.
/// - "layout" takes the WKT of a CRS and the four edges of a view, and gives the new layout's name.
QVariant deskCommand(const QString& command, const QString& layerId, const QVariantList& arguments);

} // namespace ptolemy::plugin
