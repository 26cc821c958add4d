#include "plugin/output/stored_style.h"

#include <qgsmemoryproviderutils.h>
#include <qgsvectorlayer.h>

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QDomDocument>
#include <QFileInfo>

namespace ptolemy::plugin {
namespace {

QByteArray qmlOf(const Layer& layer) {
    QDomDocument document;
    QString error;
    memoryLayer(layer, false)
        ->exportNamedStyle(document, error, QgsReadWriteContext(),
                           QgsMapLayer::Symbology | QgsMapLayer::Labeling);
    if (!error.isEmpty())
        fail(error);
    return document.toByteArray();
}

/// Writes the table in which QGIS looks for a layer's styles. Going through QGIS would leave the file
/// open in its connection pool, and it is about to be moved.
void storeInGeoPackage(const QString& path, const QByteArray& qml) {
    const GDALDatasetUniquePtr file(
        GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_VECTOR | GDAL_OF_UPDATE));
    OGRLayer* data = file ? file->GetLayer(0) : nullptr;
    if (data == nullptr || file->StartTransaction() != OGRERR_NONE)
        fail(tr("the file cannot be opened to store its style"));
    OGRLayer* styles = file->CreateLayer("layer_styles", nullptr, wkbNone);
    bool ok = styles != nullptr;
    for (const char* name :
         {"f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column", "styleName", "styleQML",
          "styleSLD", "useAsDefault", "description", "owner", "ui", "update_time"}) {
        const bool flag = QLatin1String(name) == "useAsDefault";
        OGRFieldDefn field(name, flag                                   ? OFTInteger
                                 : QLatin1String(name) == "update_time" ? OFTDateTime
                                                                        : OFTString);
        if (flag)
            field.SetSubType(OFSTBoolean);
        ok = ok && styles->CreateField(&field) == OGRERR_NONE;
    }
    if (ok) {
        OGRFeature row(styles->GetLayerDefn());
        for (const char* name : {"f_table_catalog", "f_table_schema", "styleSLD", "description", "owner"})
            row.SetField(name, "");
        row.SetField("f_table_name", data->GetName());
        row.SetField("f_geometry_column", data->GetGeometryColumn());
        row.SetField("styleName", data->GetName());
        row.SetField("styleQML", qml.constData());
        row.SetField("useAsDefault", 1);
        ok = styles->CreateFeature(&row) == OGRERR_NONE;
    }
    if (!ok || file->CommitTransaction() != OGRERR_NONE)
        fail(tr("its style cannot be stored (%1)").arg(CPLGetLastErrorMsg()));
}

} // namespace

std::unique_ptr<QgsVectorLayer> memoryLayer(const Layer& layer, bool withFeatures) {
    std::unique_ptr<QgsVectorLayer> memory(
        QgsMemoryProviderUtils::createMemoryLayer("layer", layer.fields, layer.wkbType, layer.crs));
    if (withFeatures) {
        QgsFeatureList features = layer.features;
        memory->dataProvider()->addFeatures(features, QgsFeatureSink::FastInsert);
        memory->updateExtents();
    }
    if (layer.style)
        layer.style(*memory);
    return memory;
}

void storeStyle(const QString& path, bool geoPackage, const Layer& layer) {
    const QByteArray qml = qmlOf(layer);
    if (geoPackage) {
        storeInGeoPackage(path, qml);
        return;
    }
    const QFileInfo data(path);
    QFile file(data.path() + '/' + data.completeBaseName() + ".qml");
    if (!file.open(QIODevice::WriteOnly) || file.write(qml) != qml.size())
        fail(file.errorString());
}

} // namespace ptolemy::plugin
