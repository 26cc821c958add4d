#include "plugin/qgis/output/publication.h"
#include "plugin/qgis/output/stored_style.h"

#include <ogrsf_frmts.h>

#include <QDir>

#include <filesystem>
#include <gdal_utils.h>
#include <thread>

namespace ptolemy::plugin {
namespace {

[[noreturn]] void failInGdal() {
    const QString cause = QString::fromUtf8(CPLGetLastErrorMsg());
    fail(cause.contains("locked") ? tr("another program, or a layer that is being edited, has locked it")
                                  : tr("GDAL reports: %1").arg(cause));
}

std::error_code rename(const QString& from, const QString& to) {
    std::error_code error;
    std::filesystem::rename(from.toStdU16String(), to.toStdU16String(), error);
    return error;
}

/// Windows says one or the other of a file that is open.
bool meansOpen(std::error_code error) {
    return error == std::errc::permission_denied || error == std::errc::device_or_resource_busy;
}

/// Files that belong to an earlier result at this path and would spoil the new one.
QStringList companionsOf(const QFileInfo& file) {
    QStringList names;
    if (QStringList{"shp", "dbf"}.contains(file.suffix().toLower()))
        for (const char* ending : {".shp", ".shx", ".prj", ".qix", ".sbn", ".sbx", ".qpj"})
            names << file.completeBaseName() + ending;
    for (const char* ending : {"-wal", "-shm", "-journal", ".aux.xml", ".ovr", ".msk"})
        names << file.fileName() + ending;
    return names;
}

QStringList column(GDALDataset& file, const char* query) {
    QStringList values;
    if (OGRLayer* rows = file.ExecuteSQL(query, nullptr, nullptr)) {
        for (const OGRFeatureUniquePtr& row : *rows)
            values << QString::fromUtf8(row->GetFieldAsString(0));
        file.ReleaseResultSet(rows);
    }
    return values;
}

} // namespace

bool holdsOtherTables(const QString& path, const QStringList& tables) {
    if (!isSqliteFile(path))
        return false;
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const GDALDatasetUniquePtr file(GDALDataset::Open(path.toUtf8().constData(), GDAL_OF_VECTOR));
    if (!file)
        return true;
    const QStringList names =
        column(*file, "SELECT name || '' FROM sqlite_master WHERE type IN ('table', 'view') AND name NOT "
                      "GLOB 'gpkg_*' AND name NOT GLOB 'rtree_*' AND name NOT GLOB 'sqlite_*' AND name NOT "
                      "IN ('layer_styles', 'geometry_columns', 'spatial_ref_sys')") +
        column(*file, "SELECT styleName || '' FROM layer_styles");
    return names.isEmpty() || std::any_of(names.begin(), names.end(), [&](const QString& name) {
               return !tables.contains(name, Qt::CaseInsensitive);
           });
}

Publication::~Publication() {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    for (const auto& [path, file] : containers_)
        file->RollbackTransaction();
    containers_.clear();
    std::for_each(moves_.rbegin(), moves_.rend(), [](const auto& step) { rename(step.second, step.first); });
}

void Publication::move(const QString& from, const QString& to) {
    // A map that is being drawn, or a virus scanner, lets go of a file within moments.
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(3);
    std::error_code error = rename(from, to);
    while (meansOpen(error) && std::chrono::steady_clock::now() < deadline) {
        release_();
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
        error = rename(from, to);
    }
    if (meansOpen(error))
        fail(tr("another program has \"%1\" open, or you may not replace it. Close it there and run again, "
                "or choose another name. Nothing was changed")
                 .arg(QFileInfo(from).fileName()));
    if (error)
        fail(QString::fromLocal8Bit(error.message().c_str()));
    moves_.emplace_back(from, to);
}

void Publication::moveFiles(const QString& draft, const QString& target) {
    const QDir from = QFileInfo(draft).dir();
    const QDir to = QFileInfo(target).dir();
    const QStringList names = from.entryList(QDir::AllEntries | QDir::Hidden | QDir::NoDotAndDotDot);
    // The earlier files wait in the draft's folder, and go with it.
    const QString aside = ".earlier/";
    from.mkdir(aside);
    for (const QString& name : names + companionsOf(QFileInfo(target))) {
        if (QFileInfo(to.filePath(name)).isDir() && names.contains(name))
            fail(tr("\"%1\" is a folder").arg(name));
        if (QFileInfo(to.filePath(name)).isFile())
            move(to.filePath(name), from.filePath(aside + name));
    }
    for (const QString& name : names)
        move(from.filePath(name), to.filePath(name));
}

GDALDataset& Publication::container(const QString& path) {
    if (!containers_.contains(path)) {
        GDALDatasetUniquePtr file(GDALDataset::Open(path.toUtf8().constData(),
                                                    GDAL_OF_VECTOR | GDAL_OF_UPDATE | GDAL_OF_VERBOSE_ERROR));
        if (!file || file->StartTransaction() != OGRERR_NONE)
            failInGdal();
        containers_[path] = std::move(file);
    }
    return *containers_.at(path);
}

OGRLayer& Publication::copyTable(const QString& draft, const Location& target) {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    CPLErrorReset();
    const GDALDatasetUniquePtr source(GDALDataset::Open(draft.toUtf8().constData(), GDAL_OF_VECTOR));
    const QByteArray name = target.table.toUtf8();
    OGRLayer* rows = source ? source->GetLayerByName(name.constData()) : nullptr;
    if (rows == nullptr)
        failInGdal();
    GDALDataset& file = container(target.store);
    for (int i = file.GetLayerCount() - 1; i >= 0; --i)
        if (EQUAL(file.GetLayer(i)->GetName(), name.constData()) && file.DeleteLayer(i) != OGRERR_NONE)
            failInGdal();
    // With -gt 0 it starts no transaction, and with -lyr_transaction GDAL 3.6 does not commit ours either.
    CPLStringList arguments;
    for (const char* word :
         {"-update", "-gt", "0", "-lyr_transaction", "-nln", name.constData(), name.constData()})
        arguments.AddString(word);
    CPLStringList creation = keepingNames(file);
    creation.SetNameValue("FID", rows->GetFIDColumn());
    if (rows->GetGeomType() != wkbNone)
        creation.SetNameValue("GEOMETRY_NAME", rows->GetGeometryColumn());
    for (int i = 0; i < creation.size(); ++i)
        arguments.AddString("-lco").AddString(creation[i]);
    const std::unique_ptr<GDALVectorTranslateOptions, void (*)(GDALVectorTranslateOptions*)> options(
        GDALVectorTranslateOptionsNew(arguments.List(), nullptr), GDALVectorTranslateOptionsFree);
    GDALDatasetH from = source.get();
    OGRLayer* table =
        options && GDALVectorTranslate(nullptr, &file, 1, &from, options.get(), nullptr) != nullptr
            ? file.GetLayerByName(name.constData())
            : nullptr;
    if (table == nullptr || table->SyncToDisk() != OGRERR_NONE || CPLGetLastErrorType() >= CE_Failure)
        failInGdal();
    return *table;
}

void Publication::commit() {
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    while (!containers_.empty()) {
        if (containers_.begin()->second->CommitTransaction() != OGRERR_NONE)
            fail(tr("Cannot write \"%1\": %2.").arg(containers_.begin()->first, CPLGetLastErrorMsg()));
        containers_.erase(containers_.begin());
    }
    moves_.clear();
}

} // namespace ptolemy::plugin
