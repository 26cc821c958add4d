#include "plugin/qgis/project/shown_layers.h"

#include <qgsproject.h>
#include <qgsproviderregistry.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

/// A table that was replaced comes last in its file, so the layer must name it.
QString sourceOf(const QgsMapLayer& layer, const Destination& destination, bool withSubset) {
    if (layer.providerType() != "ogr")
        return layer.source();
    QgsProviderRegistry* registry = QgsProviderRegistry::instance();
    QVariantMap parts = registry->decodeUri("ogr", layer.source());
    if (destination.kind == Destination::Kind::Table) {
        parts["layerName"] = destination.location.table;
        parts.remove("layerId");
    }
    parts.remove("geometryType");
    if (!withSubset)
        parts.remove("subset");
    return registry->encodeUri("ogr", parts);
}

} // namespace

ShownLayers layersShowing(const Destination& destination, const Parameters& parameters) {
    const QgsProject* named = destination.definition.destinationProject;
    const QgsProject* project = named != nullptr ? named : parameters.context().project();
    return project == nullptr ? ShownLayers() : layersShowing(destination, project->mapLayers());
}

ShownLayers layersShowing(const Destination& destination, const QMap<QString, QgsMapLayer*>& layers) {
    ShownLayers shown;
    if (destination.kind == Destination::Kind::Temporary)
        return shown;
    for (QgsMapLayer* layer : layers) {
        if (!Location::of(*layer).overlaps(destination.location))
            continue;
        const auto* vector = qobject_cast<QgsVectorLayer*>(layer);
        if (vector == nullptr && destination.kind == Destination::Kind::Table)
            continue; // a raster in the same GeoPackage
        if (vector != nullptr && vector->isModified())
            destination.refuse(tr("the layer \"%1\" has unsaved edits to it. Save them elsewhere or discard "
                                  "them, or choose another output")
                                   .arg(layer->name()));
        shown << layer;
    }
    return shown;
}

void showAnew(const ShownLayers& layers, const Destination& destination, const Style& style) {
    // Layers of one file share its connection, so all let go of it before any opens it again.
    for (QgsMapLayer* layer : layers) {
        if (auto* vector = qobject_cast<QgsVectorLayer*>(layer); vector != nullptr && !vector->isModified()) {
            vector->rollBack();
            vector->removeSelection();
        }
        if (layer != nullptr && layer->dataProvider() != nullptr)
            layer->dataProvider()->reloadData();
    }
    for (QgsMapLayer* layer : layers) {
        auto* vector = qobject_cast<QgsVectorLayer*>(layer);
        if (layer == nullptr || (vector != nullptr && vector->isModified()))
            continue;
        for (const bool withSubset : {true, false}) {
            layer->setDataSource(
                sourceOf(*layer, destination, withSubset), layer->name(), layer->providerType(),
                QgsDataProvider::ProviderOptions{layer->transformContext()}, vector == nullptr);
            if (layer->isValid())
                break;
        }
        if (vector != nullptr && vector->isSpatial() && style)
            style(*vector);
        if (bool found = false; vector == nullptr)
            layer->loadDefaultStyle(found);
        layer->emitStyleChanged();
        layer->triggerRepaint();
    }
}

} // namespace ptolemy::plugin
