#include "plugin/qgis/project/provenance.h"

#include <qgsproject.h>

namespace ptolemy::plugin {
namespace {

QString nextName(const QgsProject* project, const QString& stem) {
    int last = 0;
    if (project != nullptr)
        for (const QgsMapLayer* layer : project->mapLayers())
            if (const QString group = layer->customProperty("ptolemy/group").toString();
                group.startsWith(stem + ' '))
                last = std::max(last, group.mid(stem.size() + 1).toInt());
    return stem + ' ' + QString::number(last + 1);
}

} // namespace

Provenance provenanceOf(const Parameters& parameters, const Snapshots& snapshots, const QString& series) {
    return {series,
            nextName(parameters.context().project(),
                     series.isEmpty() ? parameters.algorithm().displayName() : series),
            snapshots.contains("ANCIENT") ? snapshots.at("ANCIENT").layerId : QString()};
}

} // namespace ptolemy::plugin
