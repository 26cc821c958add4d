#include "plugin/qgis/run/snapshot.h"
#include "plugin/store/study_file.h"
#include "plugin/tables/files/archive.h"
#include "plugin/tables/files/json_records.h"
#include "plugin/tables/files/table_file.h"

#include <qgsexpressioncontextutils.h>
#include <qgsproject.h>
#include <qgsrasterlayer.h>
#include <qgsrasterrenderer.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerfeatureiterator.h>

#include <QFileInfo>
#include <ogrsf_frmts.h>
#include <qgsvectorfilewriter.h>

namespace ptolemy::plugin {
namespace {

bool isTableFile(const QString& uri) {
    const QFileInfo file(uri.section('|', 0, 0));
    const bool text = QStringList{"csv", "tsv", "tab", "txt", "points"}.contains(file.suffix().toLower());
    if (!file.isFile() || uri.contains("|subset="))
        return false;
    QFile json(file.filePath());
    const QByteArray start =
        file.suffix().contains("json", Qt::CaseInsensitive) && json.open(QIODevice::ReadOnly)
            ? json.read(1 << 16)
            : QByteArray();
    return text || isSpreadsheet(file.filePath()) || isJsonRecords(start) || isJsonOfPleiades(start) ||
           !tablesInZip(file.filePath()).isEmpty();
}

/// UTF-8 and the system's encoding are what a layer has if the user chose none.
QString chosenEncoding(const QgsMapLayer* layer) {
    const auto* vector = qobject_cast<const QgsVectorLayer*>(layer);
    const QString name = vector != nullptr && vector->dataProvider() != nullptr
                             ? vector->dataProvider()->encoding()
                             : QString();
    return name == "UTF-8" || name == "System" ? QString() : name;
}

/// Whether the layer shows its file and nothing more: no edits, joins or geometry of QGIS's making.
bool mirrorsTableFile(const QgsVectorLayer& layer) {
    return layer.providerType() == "ogr" && !layer.isModified() && !layer.isSpatial() &&
           layer.fields().count() == layer.dataProvider()->fields().count() && isTableFile(layer.source());
}

bool isVectorFile(const QString& path) {
    return !QgsVectorFileWriter::driverForExtension(QFileInfo(path).suffix()).isEmpty() ||
           path.endsWith(".json");
}

/// The layers that have features, if there are several or the first has none. A study stands for its places.
QStringList rivalLayersIn(const QString& path) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    // Opening these once more would take as long as reading them.
    if (path.endsWith("json", Qt::CaseInsensitive) || isStudy(path))
        return {};
    const GDALDatasetUniquePtr file(GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_VECTOR));
    QStringList names;
    for (int i = 0; file && file->GetLayerCount() > 1 && i < file->GetLayerCount(); ++i)
        if (OGRLayer* layer = file->GetLayer(i); layer->GetFeatureCount() > 0)
            names << QString::fromUtf8(layer->GetName());
    for (const char* ofQgis : {"layer_styles", "qgis_projects"})
        names.removeAll(ofQgis);
    return names.size() == 1 && names.first() == file->GetLayer(0)->GetName() ? QStringList() : names;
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
        QgsMapLayer* found = QgsProcessingUtils::mapLayerFromString(
            snapshot.uri, context, !snapshot.tableFile, QgsProcessingUtils::LayerHint::Vector);
        snapshot.encoding = chosenEncoding(found);
        layer = snapshot.tableFile ? nullptr : qobject_cast<QgsVectorLayer*>(found);
        // Our reader takes text under any ending, and says what is wrong with anything else.
        snapshot.tableFile = snapshot.tableFile || (found == nullptr && QFileInfo(snapshot.uri).isFile() &&
                                                    !isVectorFile(snapshot.uri));
    }
    if (layer == nullptr) {
        snapshot.location =
            snapshot.tableFile ? Location::ofFile(snapshot.uri.section('|', 0, 0)) : Location();
        return snapshot;
    }
    describe(*layer, snapshot);
    if (!layer->isValid())
        return snapshot;
    snapshot.filterContext << QgsExpressionContextUtils::layerScope(layer);
    snapshot.tableFile = !selected && mirrorsTableFile(*layer);
    snapshot.encoding = chosenEncoding(layer);
    if (snapshot.tableFile)
        return snapshot;
    if (snapshot.provider == "ogr" && !snapshot.uri.contains('|') && value.userType() == QMetaType::QString &&
        (context.project() == nullptr || context.project()->mapLayer(layer->id()) == nullptr))
        snapshot.layers = rivalLayersIn(snapshot.uri);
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
