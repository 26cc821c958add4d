#include "plugin/qgis/output/stored_style.h"

#include <qgsvectorlayer.h>

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QDomDocument>
#include <QFileInfo>

namespace ptolemy::plugin {
namespace {

void checkStored(bool done) {
    if (!done)
        fail(tr("its style cannot be stored (%1)").arg(CPLGetLastErrorMsg()));
}

/// Deletes our earlier style of the layer. Returns whether one of the user's is still its default.
bool clearStyles(OGRLayer& styles, const char* layerName, UsersStyle users) {
    std::vector<OGRFeatureUniquePtr> earlier;
    for (const OGRFeatureUniquePtr& row : styles)
        if (EQUAL(row->GetFieldAsString("f_table_name"), layerName))
            earlier.emplace_back(row->Clone());
    bool usersDefault = false;
    for (const OGRFeatureUniquePtr& row : earlier) {
        // QGIS saves each style as SLD too, and may do so under our name.
        const bool ours = STARTS_WITH_CI(row->GetFieldAsString("styleName"), layerName) &&
                          EQUAL(row->GetFieldAsString("styleSLD"), "") &&
                          EQUAL(row->GetFieldAsString("update_time"), "");
        if (users == UsersStyle::GivesWay)
            row->SetField("useAsDefault", 0);
        usersDefault = usersDefault || (!ours && row->GetFieldAsInteger("useAsDefault") != 0);
        checkStored((ours ? styles.DeleteFeature(row->GetFID()) : styles.SetFeature(row.get())) ==
                    OGRERR_NONE);
    }
    return usersDefault;
}

/// The table in which QGIS looks for styles.
OGRLayer& styleTableOf(GDALDataset& file) {
    if (OGRLayer* styles = file.GetLayerByName("layer_styles"))
        return *styles;
    OGRLayer* styles = file.CreateLayer("layer_styles", nullptr, wkbNone, keepingNames(file).List());
    for (const char* name :
         {"f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column", "styleName", "styleQML",
          "styleSLD", "useAsDefault", "description", "owner", "ui", "update_time"}) {
        const bool flag = EQUAL(name, "useAsDefault");
        OGRFieldDefn field(name, flag ? OFTInteger : EQUAL(name, "update_time") ? OFTDateTime : OFTString);
        if (flag)
            field.SetSubType(OFSTBoolean);
        checkStored(styles != nullptr && styles->CreateField(&field) == OGRERR_NONE);
    }
    return *styles;
}

} // namespace

QByteArray qmlOf(const Layer& layer) {
    if (!layer.style)
        return {};
    QDomDocument document;
    QString error;
    memoryLayer(layer, false)
        ->exportNamedStyle(document, error, QgsReadWriteContext(),
                           QgsMapLayer::Symbology | QgsMapLayer::Labeling | QgsMapLayer::Fields |
                               QgsMapLayer::Forms | QgsMapLayer::Actions | QgsMapLayer::MapTips |
                               QgsMapLayer::AttributeTable | QgsMapLayer::Notes |
                               QgsMapLayer::LayerConfiguration);
    if (!error.isEmpty())
        fail(error);
    return document.toByteArray();
}

CPLStringList keepingNames(GDALDataset& file) {
    CPLStringList options;
    if (EQUAL(file.GetDriverName(), "SQLite"))
        options.SetNameValue("LAUNDER", "NO");
    return options;
}

// Through GDAL, since QGIS would leave the file open in its connection pool while it is moved or added to.
void storeStyle(GDALDataset& file, OGRLayer& table, const QByteArray& qml, UsersStyle users) {
    if (qml.isEmpty() && file.GetLayerByName("layer_styles") == nullptr)
        return;
    OGRLayer& styles = styleTableOf(file);
    const bool usersDefault = clearStyles(styles, table.GetName(), users);
    if (qml.isEmpty())
        return;
    OGRFeature row(styles.GetLayerDefn());
    for (const char* name : {"f_table_catalog", "f_table_schema", "styleSLD", "description", "owner"})
        row.SetField(name, "");
    row.SetField("f_table_name", table.GetName());
    row.SetField("f_geometry_column", table.GetGeometryColumn());
    row.SetField("styleName",
                 (table.GetName() + std::string(usersDefault ? " (Ptolemy Rectifier)" : "")).c_str());
    row.SetField("styleQML", qml.constData());
    row.SetField("useAsDefault", usersDefault ? 0 : 1);
    checkStored(styles.CreateFeature(&row) == OGRERR_NONE);
}

void storeStyle(const Location& location, const Layer& layer) {
    if (!location.table.isEmpty()) {
        const GDALDatasetUniquePtr file(
            GDALDataset::Open(location.store.toUtf8().constData(), GDAL_OF_VECTOR | GDAL_OF_UPDATE));
        OGRLayer* table = file ? file->GetLayer(0) : nullptr;
        if (table == nullptr || file->StartTransaction() != OGRERR_NONE)
            fail(tr("the file cannot be opened to store its style"));
        storeStyle(*file, *table, qmlOf(layer));
        checkStored(file->CommitTransaction() == OGRERR_NONE);
        return;
    }
    const QByteArray qml = qmlOf(layer);
    const QFileInfo data(location.store);
    QFile file(data.path() + '/' + data.completeBaseName() + ".qml");
    if (!file.open(QIODevice::WriteOnly) || file.write(qml) != qml.size() || !file.flush())
        fail(file.errorString());
}

} // namespace ptolemy::plugin
