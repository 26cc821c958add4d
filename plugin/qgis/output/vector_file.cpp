#include "plugin/qgis/output/vector_file.h"

#include "plugin/qgis/output/stored_style.h"

#include <qgsvectorfilewriter.h>

#include <cpl_conv.h>

#include <QDir>
#include <QJsonDocument>

namespace ptolemy::plugin {
namespace {

/// The bytes of text that a cell of the format holds; 0 for any number.
int longestText(const QString& driver) {
    return driver == "ESRI Shapefile" ? 254 : driver == "XLSX" ? 32'767 : 0;
}

QString freeName(QString name, const QgsFields& fields) {
    while (fields.names().contains(name, Qt::CaseInsensitive))
        name += '_';
    return name;
}

QString shortenedTo(int longest, const QString& text) {
    const QByteArray bytes = text.toUtf8();
    int end = longest - 3;
    while ((bytes[end] & 0xC0) == 0x80) // within a character
        --end;
    return QString::fromUtf8(bytes.left(end)) + QChar(0x2026);
}

QgsFields fieldsFor(const QString& driver, const Table& table) {
    QgsFields adapted;
    for (QgsField field : fieldsOf(table)) {
        // Few formats and releases of QGIS can write JSON, but all can write it as text.
        if (field.type() == fieldType(QMetaType::QVariantMap))
            field = QgsField(field.name(), fieldType(QMetaType::QString));
        if (driver == "CSV")
            field.setName(guarded(field.name()));
        if (driver == "ESRI Shapefile" && field.type() == fieldType(QMetaType::QString))
            field.setLength(longestText(driver));
        adapted.append(field);
    }
    return adapted;
}

QVariant jsonAsText(const QVariant& value) {
    return value.isNull()
               ? nullOf(QMetaType::QString)
               : QString::fromUtf8(QJsonDocument::fromVariant(value).toJson(QJsonDocument::Compact));
}

QgsVectorFileWriter::SaveVectorOptions optionsFor(const QString& driver, const QString& table,
                                                  const Layer& layer) {
    QgsVectorFileWriter::SaveVectorOptions options;
    options.driverName = driver;
    options.fileEncoding = "UTF-8";
    options.layerName = table;
    if (driver == "SQLite")
        options.layerOptions << "LAUNDER=NO";
    if (driver == "GPKG" || driver == "SQLite")
        options.layerOptions << "FID=" + freeName("fid", fieldsOf(layer))
                             << "GEOMETRY_NAME=" + freeName("geom", fieldsOf(layer));
    else if (driver == "CSV" && layer.hasGeometry())
        options.layerOptions << "GEOMETRY=AS_WKT"
                             << "GEOMETRY_NAME=" + freeName("WKT", fieldsOf(layer));
    else if (driver != "CSV" && driver != "GeoJSON")
        options.layerOptions = QgsVectorFileWriter::defaultLayerOptions(driver);
    return options;
}

} // namespace

QString driverFor(const QString& path) {
    const QString suffix = QFileInfo(path).suffix().toLower();
    // For these endings QGIS would take whichever of several drivers comes first.
    static const QMap<QString, QString> usual = {
        {"gpkg", "GPKG"}, {"sqlite", "SQLite"}, {"json", "GeoJSON"}, {"geojson", "GeoJSON"}, {"kml", "KML"}};
    return usual.contains(suffix) ? usual[suffix] : QgsVectorFileWriter::driverForExtension(suffix);
}

QgsFields withoutKeyNames(QgsFields fields) {
    for (int i = 0; i < fields.count(); ++i)
        if (const QString name = fields.at(i).name();
            QStringList{"fid", "geom"}.contains(name, Qt::CaseInsensitive))
            fields.rename(i, freeName(name + "_in", fields));
    return fields;
}

void checkFinite(const QString& name, const Table& table) {
    for (int column = 0; column < table.width(); ++column) {
        // The input's own columns have a type name, and pass through as they are.
        if (table.columns[column].type != QMetaType::Double || !table.columns[column].typeName.isEmpty())
            continue;
        for (const Row& row : table.rows)
            if (const QVariant& value = row.values.at(column);
                !value.isNull() && !std::isfinite(value.toDouble()))
                fail(tr("%1: the data do not determine \"%2\" for \"%3\", so nothing was written.")
                         .arg(name, table.heading(column), row.text(0)));
    }
}

VectorFile::VectorFile(Run& run, QString name, Location location, Layer layer)
    : run_(run), name_(std::move(name)), location_(std::move(location)), driver_(driverFor(location_.store)),
      layer_(std::move(layer)) {
    if (driver_ == "XLSX" || driver_ == "ODS") {
        layer_.geometryType = Table::noGeometry;
        layer_.style = {};
    }
    // The file is a draft until it is moved into place, so SQLite need not guard it against a crash.
    const CPLConfigOptionSetter unsynced("OGR_SQLITE_SYNCHRONOUS", "OFF", false);
    const CPLConfigOptionSetter unjournalled("OGR_SQLITE_JOURNAL", "MEMORY", false);
    writer_.reset(QgsVectorFileWriter::create(location_.store, fieldsFor(driver_, layer_), wkbTypeOf(layer_),
                                              crsOf(layer_), run.context().transformContext(),
                                              optionsFor(driver_, location_.table, layer_), {}, &written_));
    if (writer_->hasError() != QgsVectorFileWriter::NoError)
        fail(writer_->errorMessage());
}

VectorFile::~VectorFile() = default;

void VectorFile::add(const std::vector<Row>& rows) {
    const bool csv = driver_ == "CSV";
    const bool ods = driver_ == "ODS";
    const int longest = longestText(driver_);
    const QgsFields fields = fieldsOf(layer_);
    std::vector<int> json;
    for (int i = 0; i < fields.count(); ++i)
        if (fields.at(i).type() == fieldType(QMetaType::QVariantMap))
            json.push_back(i);
    for (const Row& row : rows) {
        QgsFeature feature = featureOf(row);
        run_.throwIfCancelled();
        for (const int i : json)
            if (const QVariant value = feature.attribute(i); value.userType() != QMetaType::QString)
                feature.setAttribute(i, jsonAsText(value));
        const QgsAttributes values = feature.attributes();
        for (int i = 0; i < values.size() && (csv || ods || longest > 0); ++i) {
            if (values[i].userType() != QMetaType::QString || values[i].isNull())
                continue;
            const QString text = values[i].toString();
            if (csv) {
                feature.setAttribute(i, guarded(text));
            } else if (ods && text.startsWith("of:=")) {
                feature.setAttribute(i, '\'' + text);
            } else if (longest > 0 && text.toUtf8().size() > longest) {
                feature.setAttribute(i, shortenedTo(longest, text));
                ++shortened_;
            }
        }
        if (!writer_->addFeature(feature, QgsFeatureSink::FastInsert))
            fail(writer_->errorMessage());
    }
}

QString VectorFile::settleName() const {
    const QFileInfo wanted(location_.store);
    QDir folder = wanted.dir();
    const QStringList names = folder.entryList(QDir::AllEntries | QDir::NoDotAndDotDot);
    if (names.contains(wanted.fileName()))
        return wanted.filePath();
    // QGIS adds the ending that it prefers, as in o.json.geojson.
    if (names.size() == 1 && names.first().startsWith(wanted.fileName(), Qt::CaseInsensitive) &&
        folder.rename(names.first(), wanted.fileName()))
        return wanted.filePath();
    // A format of several files keeps its own endings, and a Shapefile without geometry is a .dbf alone.
    const QFileInfo written(written_);
    for (const QString& ending : {written.suffix(), QStringLiteral("dbf")})
        for (const QString& name : names)
            if (name.compare(written.completeBaseName() + '.' + ending, Qt::CaseInsensitive) == 0)
                return folder.filePath(name);
    fail(tr("this format writes no file of that name. Choose another, such as GeoPackage"));
}

QString VectorFile::finish() {
    // QGIS does not pass on what goes wrong while it closes a file, such as a full disk.
    CPLErrorReset();
    writer_.reset();
    if (CPLGetLastErrorType() >= CE_Failure)
        fail(QString::fromUtf8(CPLGetLastErrorMsg()));
    if (shortened_ > 0)
        run_.caution(tr("%1: this format holds %2 bytes of text in a cell, so %3 cells were shortened. A "
                        "GeoPackage keeps them whole.")
                         .arg(name_, QString::number(longestText(driver_)), QString::number(shortened_)));
    location_.store = settleName();
    if (layer_.style)
        storeStyle(location_, layer_);
    return location_.store;
}

} // namespace ptolemy::plugin
