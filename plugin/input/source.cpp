#include "plugin/input/source.h"

#include "plugin/files/tables/archive.h"
#include "plugin/files/tables/decoding.h"
#include "plugin/files/tables/delimited.h"
#include "plugin/files/tables/json_records.h"
#include "plugin/files/tables/limits.h"
#include "plugin/files/tables/spreadsheet.h"
#include "plugin/input/nested.h"
#include "plugin/input/pairs.h"
#include "plugin/input/point_columns.h"
#include "plugin/input/row_filter.h"
#include "plugin/input/unseen.h"

#include <qgsfeatureiterator.h>

#include <QFileInfo>

#include <QRegularExpression>
#include <utility>

namespace ptolemy::plugin {
namespace {

constexpr qint64 bytesPerBatch = 500'000;
constexpr qint64 bytesPerRow = 200;

std::unique_ptr<QFile> opened(const QString& path, qint64 limit) {
    auto file = std::make_unique<QFile>(path);
    if (!QFileInfo(path).isFile() || !file->open(QIODevice::ReadOnly))
        fail(tr("it does not exist or cannot be read"));
    if (isJsonOfPleiades(file->peek(1 << 16)) ||
        (path.contains("pleiades-places") && path.endsWith(".json.gz")))
        fail(tr("it is the JSON dump of Pleiades, which is not read. Download Pleiades' GIS export instead, "
                "and choose its zip or its places.csv"));
    if (file->size() > limit)
        fail(tr("it is larger than the limit of %1 MB").arg(limit >> 20));
    return file;
}

/// The table that the user named, or else the places of a gazetteer's export, or the only one.
QString chosenInZip(const QStringList& tables, const QString& wanted) {
    const QString named = tableNamed(tables, wanted.isEmpty() ? "places.csv" : wanted);
    if (named.isEmpty() && (!wanted.isEmpty() || tables.size() > 1))
        fail(tr("name one of its tables by adding |layername= to the path: %1").arg(listOf(tables)));
    return named.isEmpty() ? tables.first() : named;
}

QStringList namedColumns(const Run& run) {
    QStringList names;
    for (const QgsProcessingParameterDefinition* definition : run.algorithm().parameterDefinitions())
        if (definition->name().endsWith("_FIELD") && !run.text(definition->name()).isEmpty())
            names << run.text(definition->name());
    return names;
}

/// In a Georeferencer file the source is the ancient position and the map the modern one.
void translateGeoreferencer(Sheet& sheet, Table& table) {
    const QStringList& header = sheet.header;
    if (header.size() < 5 || header[0] != "mapX" || header[1] != "mapY" || header[4] != "enable")
        return;
    if (std::any_of(sheet.records.begin(), sheet.records.end(), [](const Record& record) {
            return std::abs(record.cells[2].toDouble()) > 360 || std::abs(record.cells[3].toDouble()) > 90;
        }))
        fail(tr("%1: the source coordinates of this Georeferencer file are pixels of a scan, not Ptolemy's "
                "degrees. "
                "Georeference the scan to its own graticule first, and set the control points on the result.")
                 .arg(table.name));
    sheet.header = QStringList{"modern_lon", "modern_lat", "ancient_lon", "ancient_lat"} + header.mid(4)
                   << "id";
    if (sheet.titles.value(0).startsWith("#CRS:"))
        table.crs = QgsCoordinateReferenceSystem::fromWkt(sheet.titles.first().mid(5).trimmed());
    int id = 0;
    QStringList disabled;
    for (Record& record : sheet.records) {
        record.cells << QString::number(++id);
        if (record.cells[4] == "0") {
            record.cells[0] = record.cells[1] = QString();
            disabled << record.cells.last();
        }
    }
    sheet.notes =
        QStringList{tr("a Georeferencer file: source is ancient, map is modern, and ids count its points")};
    if (!disabled.isEmpty())
        sheet.notes << tr("disabled points count as unidentified. Ids: %1").arg(listOf(disabled));
}

/// A table without coordinate columns may hold its geometry as WKT, as our own CSV outputs do.
void takeWkt(Table& table) {
    static const QRegularExpression shape(
        R"(^(SRID=4326;)?(MULTI)?(POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION)\s*Z?M?\s*\()",
        QRegularExpression::CaseInsensitiveOption);
    const bool located = findColumn(table, Role::Lon) >= 0;
    int column = findColumn(table, Role::Wkt);
    for (auto row = table.rows.begin(); column < 0 && !located && row != table.rows.end(); ++row)
        for (int i = 0; i < table.fields.count() && column < 0; ++i)
            if (const QString cell = row->text(i); cell.contains('(') && shape.match(cell).hasMatch())
                column = i;
    if (column < 0)
        return;
    const std::optional<PointColumns> beside = located ? columnsBesideGeometry(table) : std::nullopt;
    const auto hasCells = [&](const Row& row) {
        return beside &&
               !(row.text(beside->lon[Part::Degrees]) + row.text(beside->lat[Part::Degrees])).isEmpty();
    };
    const auto parse = [&](Row& row) {
        row.geometry = QgsGeometry::fromWkt(row.text(column).remove("SRID=4326;"));
        if (row.geometry.isNull() && !row.text(column).isEmpty())
            row.problem = tr("its geometry is not valid WKT");
    };
    // Where the columns count, WKT stands in for those that are empty. The table then has no geometry of its
    // own.
    if (located && (column > 0 || std::any_of(table.rows.begin(), table.rows.end(), [&](const Row& row) {
                        return hasCells(row) && row.text(column).isEmpty();
                    }))) {
        for (Row& row : table.rows)
            if (beside && !hasCells(row))
                parse(row);
        return;
    }
    for (Row& row : table.rows) {
        parse(row);
        if (!row.geometry.isNull() && (!table.hasGeometry() || row.geometry.isMultipart()))
            table.wkbType = row.geometry.wkbType();
    }
    if (!table.hasGeometry())
        return;
    table.fields.remove(column);
    for (Row& row : table.rows)
        row.values.remove(column);
}

/// QGIS's own text import discards rows that it cannot parse, without a word to Processing.
void warnOfDroppedRows(Run& run, const Snapshot& input, const Table& table, qint64 loaded) {
    if (input.provider != "delimitedtext" || !input.subset.isEmpty())
        return;
    std::size_t rows = 0;
    try {
        rows = readDelimited(readBytes(input.location.store, mostTableBytes), {}, table.fields.names())
                   .records.size();
    } catch (const Error&) {
        return; // the layer's own settings read what our reader cannot, so there is nothing to compare
    }
    if (static_cast<qint64>(rows) > loaded)
        run.caution(tr("%1: QGIS loaded only %2 of the file's %3 rows. Choose the file itself, or use "
                       "\"Import a table\".")
                        .arg(table.name, QString::number(loaded), QString::number(rows)));
}

Table readLayer(Run& run, const QString& parameter, const Snapshot& input, const Batches& batches) {
    if (!input.features)
        fail((QFileInfo::exists(input.uri)
                  ? tr("%1: QGIS cannot open \"%2\" as a vector layer. It is empty, damaged, or not what its "
                       "ending says.")
                  : tr("%1: \"%2\" does not exist, or QGIS cannot open it as a vector layer."))
                 .arg(parameter, input.uri));
    Table table;
    const QFileInfo file(input.location.store);
    table.name = QStringLiteral("%1 (%2)").arg(parameter, file.isFile() ? file.fileName() : input.layerName);
    table.source = input.layerId;
    const JsonColumns json(input);
    table.fields = json.fields();
    table.wkbType = input.wkbType;
    table.crs = input.crs;
    RowFilter filter(input, table.name, table.fields);
    UnseenParts unseen(input, table.fields);
    QgsFeatureIterator features = input.features->getFeatures(QgsFeatureRequest());
    const bool batched =
        batches.suit && table.hasGeometry() && table.wkbType != WkbType::Unknown && batches.suit(table);
    const Table head = table;
    const double total = batched ? std::max(1.0, static_cast<double>(input.featureCount)) : 1;
    qint64 count = 0;
    qint64 bytes = 0;
    for (QgsFeature feature; features.nextFeature(feature);) {
        run.throwIfCancelled();
        ++count;
        if (!filter.admits(feature))
            continue;
        table.rows.push_back({count, json.attributesOf(feature), feature.geometry()});
        unseen.addTo(table.rows.back(), feature.id());
        if (static_cast<qint64>(table.rows.size()) > mostFeatures)
            fail(tr("%1 has more than the limit of %2 features.").arg(table.name).arg(mostFeatures));
        if (batched && (bytes += bytesPerRow + feature.geometry().wkbSize()) > bytesPerBatch) {
            batches.take(std::exchange(table, head), std::min(1.0, static_cast<double>(count) / total));
            bytes = 0;
        }
    }
    filter.report(run);
    if (input.otherLayers)
        run.caution(tr("%1 has several layers or folders, and only the first is read. Name another by adding "
                       "|layername= to the path.")
                        .arg(table.name));
    warnOfDroppedRows(run, input, table, count);
    // GeoJSON and others know no plain tables: theirs have a geometry type, but never a geometry.
    if (table.wkbType == WkbType::Unknown) {
        const auto first = std::find_if(table.rows.begin(), table.rows.end(),
                                        [](const Row& r) { return !r.geometry.isNull(); });
        table.wkbType = first == table.rows.end() ? WkbType::NoGeometry : first->geometry.wkbType();
    }
    return table;
}

void applyFilter(Run& run, const Snapshot& input, Table& table) {
    RowFilter filter(input, table.name, table.fields);
    if (!filter.active())
        return;
    std::vector<Row> kept;
    for (Row& row : table.rows) {
        QgsFeature feature(table.fields, &row - table.rows.data() + 1);
        feature.setAttributes(row.values.mid(0, table.fields.count()));
        feature.setGeometry(row.geometry);
        if (filter.admits(feature))
            kept.push_back(std::move(row));
    }
    table.rows = std::move(kept);
    filter.report(run);
}

} // namespace

QByteArray readBytes(const QString& path, qint64 limit) {
    return opened(path, limit)->readAll();
}

Table readTableFile(Run& run, const QString& label, const QString& uri, const QString& layerEncoding) {
    const QFileInfo file(uri.section('|', 0, 0));
    const QString sheetName = tableIn(uri);
    Table table;
    table.name = QStringLiteral("%1 (%2)").arg(label, file.fileName());
    table.source = file.canonicalFilePath() + '|' + sheetName;
    run.inputs.push_back(Location::ofFile(file.filePath()));
    Sheet sheet;
    try {
        const std::unique_ptr<QFile> content = opened(file.filePath(), mostTableBytes);
        if (isSpreadsheet(file.filePath())) {
            sheet = readSpreadsheet(file.absoluteFilePath(), sheetName, namedColumns(run));
        } else {
            const QStringList zipped = tablesInZip(file.filePath());
            const QString member = zipped.isEmpty() ? QString() : chosenInZip(zipped, sheetName);
            if (!member.isEmpty())
                table.name = tr("%1 (%2 in %3)").arg(label, member, file.fileName());
            const QByteArray bytes =
                member.isEmpty() ? content->readAll() : readFromZip(file.filePath(), member, mostTableBytes);
            const bool asLayer = run.text("ENCODING").isEmpty() && !layerEncoding.isEmpty() && !isUtf8(bytes);
            sheet = readDelimited(bytes, asLayer ? layerEncoding : run.text("ENCODING"), namedColumns(run));
        }
    } catch (const Error& error) {
        fail(QStringLiteral("%1: %2.").arg(table.name, error.what()));
    }
    run.throwIfCancelled();
    translateGeoreferencer(sheet, table);
    for (const QString& note : std::as_const(sheet.notes))
        run.note(QStringLiteral("%1: %2.").arg(table.name, note));
    for (const QString& warning : std::as_const(sheet.warnings))
        run.caution(QStringLiteral("%1: %2.").arg(table.name, warning));
    for (const QString& heading : std::as_const(sheet.header))
        table.fields.append(QgsField(heading, fieldType(QMetaType::QString)));
    table.rows.reserve(sheet.records.size());
    // A gazetteer repeats most of its cells from row to row, and these share one text.
    std::vector<QString> above;
    for (Record& record : sheet.records) {
        Row row{record.number, QgsAttributes(), {}, record.problem};
        row.values.reserve(record.cells.size());
        above.resize(record.cells.size());
        for (const QString& cell : std::exchange(record.cells, {})) {
            QString& text = above[row.values.size()];
            if (!cell.isEmpty() && text != cell)
                text = cell;
            row.values << (cell.isEmpty() ? nullOf(QMetaType::QString) : QVariant(text));
        }
        table.rows.push_back(std::move(row));
    }
    takeWkt(table);
    return table;
}

Table readTable(Run& run, const QString& parameter, const Batches& batches) {
    return readTable(run, parameter, run.snapshot(parameter), batches);
}

Table readTable(Run& run, const QString& parameter, const Snapshot& input, const Batches& batches) {
    if (input.table)
        return *input.table;
    Table table = input.tableFile ? readTableFile(run, parameter, input.uri, input.encoding)
                                  : readLayer(run, parameter, input, batches);
    if (input.tableFile)
        applyFilter(run, input, table);
    splitPairs(run, parameter, table);
    return table;
}

} // namespace ptolemy::plugin
