#pragma once

#include "plugin/publish/atlas/sheet_layers.h"
#include "plugin/records/log.h"

class QgsPrintLayout;
class QgsProject;

namespace ptolemy::plugin {

/// One map of the sheets by itself, 170 mm wide, with its legend and its credits.
struct MapFigure {
    const Atlas& atlas;
    /// The user's own.
    QString credit = {};
    MapFrame frame = MapFrame::Modern;
    /// In degrees. If it is empty, the map shows the atlas's places.
    QgsRectangle view = {};
    /// If there are any, these layers are drawn over the modern map in place of the atlas's.
    std::vector<Layer> instead = {};
};

QByteArray mapFile(const MapFigure& figure, const QString& ending, const Monitor& monitor);

/// The same from the template layouts/map.qpt, for the main thread. `load` makes layers of the project. The
/// `further` ones are drawn above the ground.
std::unique_ptr<QgsPrintLayout>
layoutOf(QgsProject& project, const MapFigure& figure,
         const std::function<QList<QgsMapLayer*>(const std::vector<Layer>&)>& load,
         const QList<QgsMapLayer*>& further = {});

} // namespace ptolemy::plugin
