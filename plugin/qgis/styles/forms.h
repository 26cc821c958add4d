#pragma once

#include "plugin/qgis/styles/styles.h"

class QgsVectorLayer;

// How a layer's rows are shown: aliases, rounding, map tips and the order of columns.

namespace ptolemy::plugin {

/// Gives the fields that the algorithms write their aliases and their rounding, which is only for display.
void describeFields(QgsVectorLayer& layer);

/// A column's value in a map tip, as text that cannot become markup.
QString shownInTip(const QString& column);

/// A probability in a map tip, as percentOf() rounds it; nothing for a site that is decided on.
QString percentInTip(const QString& column);

/// Puts these columns first in the attribute table.
void arrangeColumns(QgsVectorLayer& layer, const QStringList& first);

} // namespace ptolemy::plugin
