#pragma once

#include "plugin/records/text.h"

#include <qgslayoutitemlegend.h>
#include <qgslayoutitemmap.h>
#include <qgsprintlayout.h>

#include <memory>

// What all our layouts do with their items. Call these on the main thread.

namespace ptolemy::plugin {

/// Throws Error if the file is missing or no template.
std::unique_ptr<QgsPrintLayout> layoutFromTemplate(QgsProject& project, const QString& path);

template <class Item>
Item& itemOf(const QgsLayout& layout, QStringView id) {
    auto* item = dynamic_cast<Item*>(layout.itemById(id.toString()));
    if (item == nullptr)
        fail(tr("The layout template has no item with the id \"%1\".").arg(id));
    return *item;
}

/// Shows at least these degrees, true to scale along their middle parallel. Returns all that are then in
/// view.
QgsRectangle showDegrees(QgsLayoutItemMap& map, const QgsRectangle& degrees);
/// Shows the points, which lie within these degrees, in a conic projection like Ptolemy's first, which is
/// true to scale along the meridians and the parallel of Rhodes. It switches off the map's graticule, whose
/// frame would show degrees far outside.
QgsRectangle showAsCone(QgsLayoutItemMap& map, const QgsRectangle& degrees, const QgsMultiPointXY& points);
/// With only what a reader of the printed map can see of these layers, and under no layer's name.
void fillLegend(QgsLayoutItemLegend& legend, const QList<QgsMapLayer*>& layers, double scale, double widthMm);
/// Cuts the features at the map's frame. Qt's SVG has no clipping of its own.
void cutAtFrame(QgsLayoutItemMap& map);

} // namespace ptolemy::plugin
