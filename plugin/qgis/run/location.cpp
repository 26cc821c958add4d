#include "plugin/qgis/run/location.h"

#include <qgsdatasourceuri.h>
#include <qgsmaplayer.h>
#include <qgsprocessingutils.h>
#include <qgsproviderregistry.h>

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QDir>

namespace ptolemy::plugin {
namespace {

QString tableAt(const QString& path, int index) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const std::array<const char*, 3> drivers = {"GPKG", "SQLite", nullptr};
    const GDALDatasetUniquePtr file(
        GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_VECTOR, drivers.data()));
    OGRLayer* layer = file ? file->GetLayer(index) : nullptr;
    return layer != nullptr ? QString::fromUtf8(layer->GetName()) : QString();
}

} // namespace

QString pluginFolder() {
    return QCoreApplication::instance()->property("ptolemy_folder").toString();
}

bool isTemporary(const QString& path) {
    return path.startsWith(QFileInfo(QgsProcessingUtils::tempFolder()).canonicalFilePath() + '/');
}

QString tableIn(const QString& uri) {
    return uri.section("|layername=", 1).section('|', 0, 0);
}

Location Location::ofFile(const QString& path, const QString& table) {
    const QFileInfo file(path);
    return {file.exists() ? file.canonicalFilePath()
                          : QDir(file.dir().canonicalPath()).filePath(file.fileName()),
            table};
}

Location Location::ofConnection(const QString& connection) {
    const QgsDataSourceUri uri(connection);
    if (QFileInfo(uri.database()).isFile())
        return ofFile(uri.database(), uri.table());
    if (uri.table().isEmpty())
        return {};
    return {QStringList{uri.service(), uri.host(), uri.database(), uri.schema()}.join('/'), uri.table()};
}

Location Location::of(const QgsMapLayer& layer) {
    const QVariantMap parts =
        QgsProviderRegistry::instance()->decodeUri(layer.providerType(), layer.source());
    const QString path = parts["path"].toString();
    if (path.isEmpty() || !QFileInfo::exists(path))
        return ofConnection(layer.source());
    const QString table = parts["layerName"].toString();
    return ofFile(path, table.isEmpty() && layer.providerType() == "ogr"
                            ? tableAt(path, parts["layerId"].toInt())
                            : table);
}

bool Location::overlaps(const Location& other) const {
    const bool same =
        store == other.store || (QFileInfo::exists(store) && QFileInfo(store) == QFileInfo(other.store));
    return !store.isEmpty() && same &&
           (table.isEmpty() || other.table.isEmpty() || table.compare(other.table, Qt::CaseInsensitive) == 0);
}

} // namespace ptolemy::plugin
