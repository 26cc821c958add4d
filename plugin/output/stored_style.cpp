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

/// The table in which QGIS looks for styles, without earlier ones of the layer; null on failure.
OGRLayer* styleTableFor(GDALDataset& file, const char* layerName) {
    if (OGRLayer* styles = file.GetLayerByName("layer_styles")) {
        std::vector<GIntBig> stale;
        for (const OGRFeatureUniquePtr& row : *styles)
            if (EQUAL(row->GetFieldAsString("f_table_name"), layerName) &&
                EQUAL(row->GetFieldAsString("styleName"), layerName))
                stale.push_back(row->GetFID());
        const bool ok = std::all_of(stale.begin(), stale.end(),
                                    [&](GIntBig id) { return styles->DeleteFeature(id) == OGRERR_NONE; });
        return ok ? styles : nullptr;
    }
    OGRLayer* styles = file.CreateLayer("layer_styles", nullptr, wkbNone);
    for (const char* name :
         {"f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column", "styleName", "styleQML",
          "styleSLD", "useAsDefault", "description", "owner", "ui", "update_time"}) {
        const bool flag = EQUAL(name, "useAsDefault");
        OGRFieldDefn field(name, flag ? OFTInteger : EQUAL(name, "update_time") ? OFTDateTime : OFTString);
        if (flag)
            field.SetSubType(OFSTBoolean);
        if (styles == nullptr || styles->CreateField(&field) != OGRERR_NONE)
            return nullptr;
    }
    return styles;
}

/// Through GDAL, since QGIS would leave the file open in its connection pool while it is moved or added to.
void storeInGeoPackage(const QString& path, const QString& table, const QByteArray& qml) {
    const GDALDatasetUniquePtr file(
        GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_VECTOR | GDAL_OF_UPDATE));
    OGRLayer* data = !file             ? nullptr
                     : table.isEmpty() ? file->GetLayer(0)
                                       : file->GetLayerByName(table.toUtf8().constData());
    if (data == nullptr || file->StartTransaction() != OGRERR_NONE)
        fail(tr("the file cannot be opened to store its style"));
    OGRLayer* styles = styleTableFor(*file, data->GetName());
    bool ok = styles != nullptr;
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

void storeStyle(const QString& uri, const Layer& layer) {
    const QByteArray qml = qmlOf(layer);
    const QFileInfo data(uri.section("|layername=", 0, 0));
    if (data.suffix().toLower() == "gpkg") {
        storeInGeoPackage(data.filePath(), uri.section("|layername=", 1), qml);
        return;
    }
    QFile file(data.path() + '/' + data.completeBaseName() + ".qml");
    if (!file.open(QIODevice::WriteOnly) || file.write(qml) != qml.size())
        fail(file.errorString());
}

} // namespace ptolemy::plugin
