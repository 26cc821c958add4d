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
                           QgsMapLayer::Symbology | QgsMapLayer::Labeling | QgsMapLayer::Fields |
                               QgsMapLayer::Forms | QgsMapLayer::Actions | QgsMapLayer::MapTips |
                               QgsMapLayer::AttributeTable | QgsMapLayer::LayerConfiguration);
    if (!error.isEmpty())
        fail(error);
    return document.toByteArray();
}

/// The table in which QGIS looks for styles, without our earlier one of the layer; null on failure.
/// Styles that the user saved stay, but are the default no longer.
OGRLayer* styleTableFor(GDALDataset& file, const char* layerName) {
    if (OGRLayer* styles = file.GetLayerByName("layer_styles")) {
        std::vector<OGRFeatureUniquePtr> earlier;
        for (const OGRFeatureUniquePtr& row : *styles)
            if (EQUAL(row->GetFieldAsString("f_table_name"), layerName))
                earlier.emplace_back(row->Clone());
        const bool ok = std::all_of(earlier.begin(), earlier.end(), [&](const OGRFeatureUniquePtr& row) {
            row->SetField("useAsDefault", 0);
            return (EQUAL(row->GetFieldAsString("styleName"), layerName)
                        ? styles->DeleteFeature(row->GetFID())
                        : styles->SetFeature(row.get())) == OGRERR_NONE;
        });
        return ok ? styles : nullptr;
    }
    OGRLayer* styles = file.CreateLayer("layer_styles", nullptr, wkbNone, keepingNames(file).List());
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

} // namespace

CPLStringList keepingNames(GDALDataset& file) {
    CPLStringList options;
    if (EQUAL(file.GetDriverName(), "SQLite"))
        options.SetNameValue("LAUNDER", "NO");
    return options;
}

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

// Through GDAL, since QGIS would leave the file open in its connection pool while it is moved or added to.
void storeStyle(GDALDataset& file, OGRLayer& table, const Layer& layer) {
    if (!layer.style && file.GetLayerByName("layer_styles") == nullptr)
        return;
    OGRLayer* styles = styleTableFor(file, table.GetName());
    bool ok = styles != nullptr;
    if (ok && layer.style) {
        OGRFeature row(styles->GetLayerDefn());
        for (const char* name : {"f_table_catalog", "f_table_schema", "styleSLD", "description", "owner"})
            row.SetField(name, "");
        row.SetField("f_table_name", table.GetName());
        row.SetField("f_geometry_column", table.GetGeometryColumn());
        row.SetField("styleName", table.GetName());
        row.SetField("styleQML", qmlOf(layer).constData());
        row.SetField("useAsDefault", 1);
        ok = styles->CreateFeature(&row) == OGRERR_NONE;
    }
    if (!ok)
        fail(tr("its style cannot be stored (%1)").arg(CPLGetLastErrorMsg()));
}

void storeStyle(const Location& location, const Layer& layer) {
    if (!location.table.isEmpty()) {
        const GDALDatasetUniquePtr file(
            GDALDataset::Open(location.store.toUtf8().constData(), GDAL_OF_VECTOR | GDAL_OF_UPDATE));
        OGRLayer* table = file ? file->GetLayer(0) : nullptr;
        if (table == nullptr || file->StartTransaction() != OGRERR_NONE)
            fail(tr("the file cannot be opened to store its style"));
        storeStyle(*file, *table, layer);
        if (file->CommitTransaction() != OGRERR_NONE)
            fail(tr("its style cannot be stored (%1)").arg(CPLGetLastErrorMsg()));
        return;
    }
    const QByteArray qml = qmlOf(layer);
    const QFileInfo data(location.store);
    QFile file(data.path() + '/' + data.completeBaseName() + ".qml");
    if (!file.open(QIODevice::WriteOnly) || file.write(qml) != qml.size())
        fail(file.errorString());
}

} // namespace ptolemy::plugin
