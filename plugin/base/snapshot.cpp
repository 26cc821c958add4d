#include "plugin/base/snapshot.h"

#include <qgsexpressioncontextutils.h>
#include <qgsrasterlayer.h>
#include <qgsrasterrenderer.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerfeatureiterator.h>

#include <QFileInfo>

namespace ptolemy::plugin {
namespace {

bool isTableFile(const QString& uri) {
    const QFileInfo file(uri.section('|', 0, 0));
    const bool text = QStringList{"csv", "tsv", "tab", "txt", "points"}.contains(file.suffix().toLower());
    return file.isFile() && (text || isSpreadsheet(file.filePath())) && !uri.contains("|subset=");
}

/// Whether the layer shows its file and nothing more: no edits, joins or geometry of QGIS's making.
bool mirrorsTableFile(const QgsVectorLayer& layer) {
    return layer.providerType() == "ogr" && !layer.isModified() && !layer.isSpatial() &&
           layer.fields().count() == layer.dataProvider()->fields().count() && isTableFile(layer.source());
}

void describe(const QgsMapLayer& layer, Snapshot& snapshot) {
    snapshot.uri = layer.source();
    snapshot.provider = layer.providerType();
    snapshot.layerName = layer.name();
    snapshot.layerId = layer.id();
    snapshot.location = Location::of(layer);
    snapshot.crs = layer.crs();
}

} // namespace

bool isSpreadsheet(const QString& path) {
    return QStringList{"xlsx", "xlsm", "ods"}.contains(QFileInfo(path).suffix().toLower());
}

Snapshot snapshotOfVector(QVariant value, QgsProcessingContext& context) {
    Snapshot snapshot;
    bool selected = false;
    if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>()) {
        const auto definition = value.value<QgsProcessingFeatureSourceDefinition>();
        selected = definition.selectedFeaturesOnly;
        snapshot.limit = definition.featureLimit;
        snapshot.filter = filterOf(definition).trimmed();
        value = definition.source.value(context.expressionContext());
    } else if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
        value = value.value<QgsProcessingOutputLayerDefinition>().sink.value(context.expressionContext());
    }
    snapshot.filterContext = context.expressionContext();
    auto* layer = qobject_cast<QgsVectorLayer*>(qvariant_cast<QObject*>(value));
    if (layer == nullptr) {
        snapshot.uri = value.toString();
        snapshot.tableFile = !selected && isTableFile(snapshot.uri);
        if (!snapshot.tableFile)
            layer = qobject_cast<QgsVectorLayer*>(QgsProcessingUtils::mapLayerFromString(
                snapshot.uri, context, true, QgsProcessingUtils::LayerHint::Vector));
    }
    if (layer == nullptr)
        return snapshot;
    describe(*layer, snapshot);
    if (!layer->isValid())
        return snapshot;
    snapshot.filterContext << QgsExpressionContextUtils::layerScope(layer);
    snapshot.tableFile = !selected && mirrorsTableFile(*layer);
    if (snapshot.tableFile)
        return snapshot;
    snapshot.features = std::make_shared<QgsVectorLayerFeatureSource>(layer);
    snapshot.fields = layer->fields();
    snapshot.wkbType = layer->wkbType();
    snapshot.featureCount = layer->featureCount();
    snapshot.subset = layer->subsetString();
    if (selected)
        snapshot.selection = layer->selectedFeatureIds();
    return snapshot;
}

Snapshot snapshotOfRaster(const QgsProcessingParameterDefinition& parameter, const QVariant& value,
                          QgsProcessingContext& context) {
    Snapshot snapshot;
    const QgsRasterLayer* layer = QgsProcessingParameters::parameterAsRasterLayer(&parameter, value, context);
    if (layer == nullptr)
        return snapshot;
    describe(*layer, snapshot);
    if (layer->renderer() != nullptr)
        snapshot.renderer.reset(layer->renderer()->clone());
    return snapshot;
}

} // namespace ptolemy::plugin
