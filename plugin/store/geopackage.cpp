#include "plugin/store/geopackage.h"

#include "plugin/records/text.h"

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <QFileInfo>

namespace ptolemy::plugin {
namespace {

using Quiet = CPLErrorHandlerPusher;

/// A truth value is a subtype of the integer, and all else is text.
const QMap<QMetaType::Type, OGRFieldType> fieldTypes = {
    {QMetaType::Int, OFTInteger}, {QMetaType::LongLong, OFTInteger64},
    {QMetaType::Double, OFTReal}, {QMetaType::QByteArray, OFTBinary},
    {QMetaType::QDate, OFTDate},  {QMetaType::QDateTime, OFTDateTime}};

QMetaType::Type typeOf(const OGRFieldDefn& field) {
    const QMetaType::Type type = fieldTypes.key(field.GetType(), QMetaType::QString);
    return type == QMetaType::Int && field.GetSubType() == OFSTBoolean ? QMetaType::Bool : type;
}

OGRFieldType fieldTypeOf(QMetaType::Type type) {
    return type == QMetaType::Bool ? OFTInteger : fieldTypes.value(type, OFTString);
}

std::vector<Column> fieldsOf(OGRLayer& layer) {
    std::vector<Column> columns;
    for (int i = 0; i < layer.GetLayerDefn()->GetFieldCount(); ++i) {
        const OGRFieldDefn& field = *layer.GetLayerDefn()->GetFieldDefn(i);
        columns.push_back({QString::fromUtf8(field.GetNameRef()), typeOf(field)});
    }
    return columns;
}

QVariant valueOf(const OGRFeature& feature, int field, QMetaType::Type type) {
    if (!feature.IsFieldSetAndNotNull(field))
        return {};
    int size = 0;
    switch (type) {
    case QMetaType::Bool:
        return feature.GetFieldAsInteger(field) != 0;
    case QMetaType::Int:
        return feature.GetFieldAsInteger(field);
    case QMetaType::LongLong:
        return static_cast<qlonglong>(feature.GetFieldAsInteger64(field));
    case QMetaType::Double:
        return feature.GetFieldAsDouble(field);
    case QMetaType::QByteArray: {
        const GByte* bytes = feature.GetFieldAsBinary(field, &size);
        return QByteArray(reinterpret_cast<const char*>(bytes), size);
    }
    default:
        return QString::fromUtf8(feature.GetFieldAsString(field));
    }
}

void setValue(OGRFeature& feature, int field, const QVariant& value) {
    if (value.isNull()) {
        feature.SetFieldNull(field);
        return;
    }
    switch (feature.GetFieldDefnRef(field)->GetType()) {
    case OFTInteger:
    case OFTInteger64:
        return feature.SetField(field, static_cast<GIntBig>(value.toLongLong()));
    case OFTReal:
        return feature.SetField(field, value.toDouble());
    case OFTBinary: {
        const QByteArray bytes = value.toByteArray();
        return feature.SetField(field, static_cast<int>(bytes.size()), bytes.constData());
    }
    default:
        return feature.SetField(field, value.toString().toUtf8().constData());
    }
}

OGRGeometryUniquePtr geometryIn(const QByteArray& wkb) {
    OGRGeometry* geometry = nullptr;
    if (!wkb.isEmpty())
        OGRGeometryFactory::createFromWkb(wkb.constData(), nullptr, &geometry, wkb.size());
    return OGRGeometryUniquePtr(geometry);
}

OGRwkbGeometryType geometryTypeOf(int code) {
    constexpr int withZ = 1000;
    return code == Table::noGeometry ? wkbNone
                                     : OGR_GT_SetModifier(static_cast<OGRwkbGeometryType>(code % withZ),
                                                          code / withZ % 2, code / withZ / 2);
}

} // namespace

QByteArray wkbOf(const OGRGeometry* geometry) {
    if (geometry == nullptr)
        return {};
    QByteArray wkb(static_cast<int>(geometry->WkbSize()), '\0');
    geometry->exportToWkb(wkbNDR, reinterpret_cast<unsigned char*>(wkb.data()), wkbVariantIso);
    return wkb;
}

QByteArray standardWkb(const QByteArray& wkb) {
    return wkbOf(geometryIn(wkb).get());
}

QByteArray wkbOf(ModernPoint point) {
    const OGRPoint geometry(point.lon, point.lat);
    return wkbOf(&geometry);
}

std::optional<ModernPoint> pointIn(const QByteArray& wkb) {
    const OGRGeometryUniquePtr whole = geometryIn(wkb);
    const OGRGeometry* geometry = whole.get();
    if (geometry != nullptr && wkbFlatten(geometry->getGeometryType()) == wkbMultiPoint)
        geometry = geometry->toMultiPoint()->getGeometryRef(0);
    if (geometry == nullptr || wkbFlatten(geometry->getGeometryType()) != wkbPoint || geometry->IsEmpty())
        return std::nullopt;
    return ModernPoint{geometry->toPoint()->getX(), geometry->toPoint()->getY()};
}

QString sqlText(QString text) {
    return '\'' + text.replace('\'', "''") + '\'';
}

QString sqlName(QString name) {
    return '"' + name.replace('"', "\"\"") + '"';
}

bool isSqliteFile(const QString& path) {
    // For a database that is open in this process, GDAL answers from memory.
    const GDALOpenInfo file(path.toUtf8().constData(), GDAL_OF_READONLY);
    return QFileInfo(path).isFile() &&
           QByteArray::fromRawData(reinterpret_cast<const char*>(file.pabyHeader), file.nHeaderBytes)
               .startsWith("SQLite format 3");
}

GeoPackage::GeoPackage(QString path, Mode mode)
    : path_(std::move(path)), file_(nullptr, [](GDALDataset* file) {
          const Quiet quiet(CPLQuietErrorHandler);
          GDALClose(file);
      }) {
    // GDAL remembers a file that a layer has open, and SQLite would then make an empty one in its place.
    if (mode != Mode::Create && !QFileInfo(path_).isFile())
        fail(tr("\"%1\" is no longer there. If it was moved or renamed, open it under its new name.")
                 .arg(path_));
    if (GetGDALDriverManager()->GetDriverByName("GPKG") == nullptr)
        GDALAllRegister();
    const Quiet quiet(CPLQuietErrorHandler);
    CPLErrorReset();
    const QByteArray name = path_.toUtf8();
    const std::array<const char*, 2> drivers = {"GPKG", nullptr};
    // Only a writer can roll back what a killed one has left half done.
    const bool update = mode == Mode::Update || QFileInfo::exists(path_ + "-journal");
    file_.reset(mode == Mode::Create ? GetGDALDriverManager()->GetDriverByName("GPKG")->Create(
                                           name.constData(), 0, 0, 0, GDT_Unknown, nullptr)
                                     : GDALDataset::Open(name.constData(),
                                                         GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR |
                                                             (update ? GDAL_OF_UPDATE : 0),
                                                         drivers.data()));
    if (!file_)
        refuse();
}

void GeoPackage::refuse() const {
    const QString cause = QString::fromUtf8(CPLGetLastErrorMsg());
    fail((cause.contains("locked")
              ? tr("\"%1\" is locked by another program, or by a layer that is being edited. %2.")
              : tr("\"%1\" cannot be read or written. GDAL reports: %2."))
             .arg(path_, cause));
}

QStringList GeoPackage::tables() const {
    QStringList names;
    for (int i = 0; i < file_->GetLayerCount(); ++i)
        names << QString::fromUtf8(file_->GetLayer(i)->GetName());
    return names;
}

bool GeoPackage::has(const QString& table) const {
    return tables().contains(table, Qt::CaseInsensitive);
}

OGRLayer& GeoPackage::layer(const QString& table) const {
    OGRLayer* found = has(table) ? file_->GetLayerByName(table.toUtf8().constData()) : nullptr;
    if (found == nullptr)
        fail(tr("\"%1\" lacks its table \"%2\".").arg(path_, table));
    return *found;
}

std::vector<Column> GeoPackage::columnsOf(const QString& table) const {
    return fieldsOf(layer(table));
}

Table GeoPackage::read(const QString& table) const {
    const Quiet quiet(CPLQuietErrorHandler);
    CPLErrorReset();
    OGRLayer& source = layer(table);
    Table stored{fieldsOf(source)};
    for (const OGRFeatureUniquePtr& feature : source) {
        Row row{{}, wkbOf(feature->GetGeometryRef()), feature->GetFID()};
        row.values.reserve(static_cast<int>(stored.columns.size()));
        for (std::size_t c = 0; c < stored.columns.size(); ++c)
            row.values << valueOf(*feature, static_cast<int>(c), stored.columns[c].type);
        stored.rows.push_back(std::move(row));
    }
    if (CPLGetLastErrorType() >= CE_Failure)
        refuse();
    return stored;
}

QStringList GeoPackage::select(const QString& sql) const {
    const Quiet quiet(CPLQuietErrorHandler);
    CPLErrorReset();
    QStringList values;
    if (OGRLayer* rows = file_->ExecuteSQL(sql.toUtf8().constData(), nullptr, nullptr)) {
        for (const OGRFeatureUniquePtr& row : *rows)
            if (row->GetFieldCount() > 0)
                values << QString::fromUtf8(row->GetFieldAsString(0));
        file_->ReleaseResultSet(rows);
    }
    if (CPLGetLastErrorType() >= CE_Failure)
        refuse();
    return values;
}

void GeoPackage::execute(const QString& sql) {
    select(sql);
}

// While QGIS has the file open, changes may go to a log beside it, which a copy of the file would lack.
bool GeoPackage::checkpoint() {
    OGRLayer* rows = file_->ExecuteSQL("PRAGMA wal_checkpoint(TRUNCATE)", nullptr, nullptr);
    if (rows == nullptr)
        return true;
    // The pages in the log, and those of them that are in the file. Both are −1 without a log.
    const OGRFeatureUniquePtr counts(rows->GetNextFeature());
    const bool whole = !counts || counts->GetFieldAsInteger(1) == counts->GetFieldAsInteger(2);
    file_->ReleaseResultSet(rows);
    return whole;
}

bool GeoPackage::change(const std::function<void()>& job) {
    const Quiet quiet(CPLQuietErrorHandler);
    if (select("PRAGMA journal_mode").contains("wal")) {
        // A reader shows only once the log holds a page, so one is written as it is.
        execute("PRAGMA user_version = " + select("PRAGMA user_version").value(0, "0"));
        if (!checkpoint())
            fail(tr("\"%1\" is being read by another program, so a copy of it would lack these changes. "
                    "Nothing was written. Close it there, and try again.")
                     .arg(path_));
    }
    execute("PRAGMA cache_spill = OFF");
    // Debian's SQLite would fill every page of a dropped table with zeros.
    execute("PRAGMA secure_delete = FAST");
    if (file_->StartTransaction() != OGRERR_NONE)
        refuse();
    try {
        job();
        if (file_->CommitTransaction() != OGRERR_NONE)
            refuse();
    } catch (...) {
        file_->RollbackTransaction();
        throw;
    }
    return checkpoint();
}

void GeoPackage::remove(const QString& table) {
    const Quiet quiet(CPLQuietErrorHandler);
    for (int i = file_->GetLayerCount() - 1; i >= 0; --i)
        if (table.compare(QString::fromUtf8(file_->GetLayer(i)->GetName()), Qt::CaseInsensitive) == 0 &&
            file_->DeleteLayer(i) != OGRERR_NONE)
            refuse();
}

void GeoPackage::listLast(const QString& table) {
    for (const char* list : {"gpkg_contents", "gpkg_geometry_columns"})
        execute(QStringLiteral("UPDATE %1 SET rowid = (SELECT max(rowid) + 1 FROM %1) WHERE table_name = %2")
                    .arg(list, sqlText(table)));
}

OGRLayer& GeoPackage::write(const QString& name, const Table& table) {
    const Quiet quiet(CPLQuietErrorHandler);
    const OGRwkbGeometryType geometryType = geometryTypeOf(table.geometryType);
    // A table that keeps its form keeps its place in the file too, and a layer that shows it stays valid.
    if (has(name) &&
        std::ranges::equal(
            columnsOf(name), table.columns,
            [](const Column& a, const Column& b) { return a.name == b.name && a.type == b.type; }) &&
        layer(name).GetGeomType() == geometryType) {
        execute("DELETE FROM " + sqlName(name));
        insert(layer(name), table, true);
        if (geometryType != wkbNone)
            execute("RECOMPUTE EXTENT ON " + name);
        return layer(name);
    }
    remove(name);
    const auto freeName = [&](QString wish) {
        while (std::any_of(table.columns.begin(), table.columns.end(),
                           [&](const auto& c) { return c.name.compare(wish, Qt::CaseInsensitive) == 0; }))
            wish += '_';
        return wish.toUtf8();
    };
    CPLStringList options;
    options.SetNameValue("SPATIAL_INDEX", "NO");
    options.SetNameValue("FID", freeName("fid").constData());
    options.SetNameValue("GEOMETRY_NAME", freeName("geom").constData());
    const std::unique_ptr<OGRSpatialReference, void (*)(OGRSpatialReference*)> crs(
        new OGRSpatialReference, [](OGRSpatialReference* own) { own->Release(); });
    crs->SetAxisMappingStrategy(OAMS_TRADITIONAL_GIS_ORDER);
    const bool located = geometryType != wkbNone && !table.crs.isEmpty() &&
                         crs->SetFromUserInput(table.crs.toUtf8().constData()) == OGRERR_NONE;
    OGRLayer* made = file_->CreateLayer(name.toUtf8().constData(), located ? crs.get() : nullptr,
                                        geometryType, options.List());
    if (made == nullptr)
        refuse();
    for (const Column& column : table.columns) {
        OGRFieldDefn field(column.name.toUtf8().constData(), fieldTypeOf(column.type));
        if (column.type == QMetaType::Bool)
            field.SetSubType(OFSTBoolean);
        if (made->CreateField(&field) != OGRERR_NONE)
            refuse();
    }
    insert(*made, table, true);
    return *made;
}

void GeoPackage::retireRows(const QString& table) {
    // GDAL lists no table that has the prefix of GeoPackage's extensions.
    const QString retired = sqlName("gpkgext_ptolemy_" + table);
    execute("DROP TABLE IF EXISTS main." + retired);
    const QString parts = " || '' FROM sqlite_master WHERE sql IS NOT NULL AND tbl_name = " + sqlText(table);
    const QStringList definitions = select("SELECT sql" + parts + " ORDER BY type <> 'table'");
    for (const char* type : {"trigger", "index"})
        for (const QString& name : select("SELECT name" + parts + " AND type = " + sqlText(type)))
            execute(QStringLiteral("DROP %1 %2").arg(type, sqlName(name)));
    // Neither the user's views nor GDAL's own records may follow the table to its new name. GDAL would know
    // the name in quotes.
    execute("PRAGMA legacy_alter_table = ON");
    execute("ALTER TABLE main.[" + table + "] RENAME TO " + retired);
    execute("PRAGMA legacy_alter_table = OFF");
    for (const QString& definition : definitions)
        execute(definition);
    execute("UPDATE gpkg_ogr_contents SET feature_count = 0 WHERE table_name = " + sqlText(table));
    for (const QString& index : select("SELECT name || '' FROM sqlite_master WHERE name = " +
                                       sqlText("rtree_" + table + '_' + layer(table).GetGeometryColumn())))
        execute("DELETE FROM " + sqlName(index));
}

void GeoPackage::addColumn(const QString& table, const QString& column) {
    const Quiet quiet(CPLQuietErrorHandler);
    OGRFieldDefn field(column.toUtf8().constData(), OFTString);
    if (layer(table).GetLayerDefn()->GetFieldIndex(field.GetNameRef()) < 0 &&
        layer(table).CreateField(&field) != OGRERR_NONE)
        refuse();
}

void GeoPackage::append(const QString& name, const Table& table) {
    const Quiet quiet(CPLQuietErrorHandler);
    insert(layer(name), table, false);
}

void GeoPackage::insert(OGRLayer& layer, const Table& table, bool counted) {
    std::vector<int> fields;
    for (const Column& column : table.columns) {
        fields.push_back(layer.GetLayerDefn()->GetFieldIndex(column.name.toUtf8().constData()));
        if (fields.back() < 0)
            fail(tr("\"%1\": its table \"%2\" lacks the column \"%3\".")
                     .arg(path_, layer.GetName(), column.name));
    }
    const QVariant null;
    for (const Row& row : table.rows) {
        OGRFeature feature(layer.GetLayerDefn());
        for (int c = 0; c < std::ssize(fields); ++c)
            setValue(feature, fields[c], c < row.values.size() ? row.values[c] : null);
        if (counted)
            feature.SetFID(row.number > 0 ? row.number : &row - table.rows.data() + 1);
        if (OGRGeometryUniquePtr geometry = geometryIn(row.wkb))
            feature.SetGeometryDirectly(geometry.release());
        if (layer.CreateFeature(&feature) != OGRERR_NONE)
            refuse();
    }
    if (layer.SyncToDisk() != OGRERR_NONE)
        refuse();
}

} // namespace ptolemy::plugin
