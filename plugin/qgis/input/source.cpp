#include "plugin/qgis/input/source.h"

#include "plugin/qgis/input/native_parts.h"
#include "plugin/qgis/input/row_filter.h"
#include "plugin/tables/files/archive.h"
#include "plugin/tables/files/delimited.h"
#include "plugin/tables/limits.h"
#include "plugin/tables/nested.h"
#include "plugin/tables/pairs.h"
#include "plugin/tables/point_columns.h"

#include <qgsfeatureiterator.h>

#include <QFileInfo>

#include <QDir>
#include <QRegularExpression>
#include <utility>

namespace ptolemy::plugin {
namespace {

constexpr qint64 bytesPerBatch = 500'000;
constexpr qint64 bytesPerRow = 200;

/// A table without coordinate columns may hold its geometry as WKT, as our own CSV outputs do.
void takeWkt(Table& table) {
    static const QRegularExpression shape(
        R"(^(SRID=4326;)?(MULTI)?(POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION)\s*Z?M?\s*\()",
        QRegularExpression::CaseInsensitiveOption);
    const bool located = findColumn(table, Role::Lon) >= 0;
    int column = findColumn(table, Role::Wkt);
    for (auto row = table.rows.begin(); column < 0 && !located && row != table.rows.end(); ++row)
        for (int i = 0; i < table.width() && column < 0; ++i)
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
        QgsGeometry geometry = QgsGeometry::fromWkt(row.text(column).remove("SRID=4326;"));
        if (geometry.isNull() && !row.text(column).isEmpty())
            row.problem = tr("its geometry is not valid WKT");
        row.wkb = wkbOf(geometry);
        return geometry;
    };
    // Where the columns count, WKT stands in for those that are empty. The table then has no geometry of its
    // own.
    if (located && (column > 0 || std::ranges::any_of(table.rows, [&](const Row& row) {
                        return hasCells(row) && row.text(column).isEmpty();
                    }))) {
        for (Row& row : table.rows)
            if (beside && !hasCells(row))
                parse(row);
        return;
    }
    for (Row& row : table.rows)
        if (const QgsGeometry own = parse(row); !own.isNull() && (!table.hasGeometry() || own.isMultipart()))
            table.geometryType = static_cast<int>(own.wkbType());
    if (table.hasGeometry())
        table.removeColumn(column);
}

/// QGIS's own text import discards rows that it cannot parse, without a word to Processing.
void warnOfDroppedRows(Log& log, const Snapshot& input, const Table& table, qint64 loaded) {
    if (input.provider != "delimitedtext" || !input.subset.isEmpty())
        return;
    std::size_t rows = 0;
    try {
        Log silent;
        rows = readDelimited(silent, readBytes(input.location.store, mostTableBytes), {"ISO-8859-1"},
                             table.headings())
                   .rows.size();
    } catch (const Error&) {
        return; // the layer's own settings read what our reader cannot, so there is nothing to compare
    }
    if (static_cast<qint64>(rows) > loaded)
        log.caution(tr("%1: QGIS loaded only %2 of the file's %3 rows. Choose the file itself, or use "
                       "\"Import a table\".")
                        .arg(table.name, QString::number(loaded), QString::number(rows)));
}

Table readLayer(Log& log, const QString& parameter, const Snapshot& input, const Batches& batches) {
    if (!input.features)
        fail((QFileInfo::exists(input.uri)
                  ? tr("%1: QGIS cannot open \"%2\" as a vector layer. It is empty, damaged, or not what its "
                       "ending says.")
                  : tr("%1: \"%2\" does not exist, or QGIS cannot open it as a vector layer."))
                 .arg(parameter, input.uri));
    Table table = tableOf(input.fields, input.wkbType, input.crs);
    const QFileInfo file(input.location.store);
    table.name = QStringLiteral("%1 (%2)").arg(parameter, file.isFile() ? file.fileName() : input.layerName);
    if (!input.layers.isEmpty())
        fail(tr("%1 has several layers. Those with features: %2. Name one by adding |layername=%3 to the "
                "path.")
                 .arg(table.name, listOf(input.layers), input.layers.first()));
    table.source = input.layerId;
    RowFilter filter(input, table.name, input.fields);
    NativeParts native(input, table);
    QgsFeatureIterator features = input.features->getFeatures(QgsFeatureRequest());
    const bool batched = batches.suit && table.hasGeometry() && table.geometryType != Table::anyGeometry &&
                         batches.suit(table);
    const Table head = table;
    const double total = batched ? std::max(1.0, static_cast<double>(input.featureCount)) : 1;
    qint64 count = 0;
    qint64 bytes = 0;
    for (QgsFeature feature; features.nextFeature(feature);) {
        log.throwIfCancelled();
        ++count;
        if (!filter.admits(feature))
            continue;
        table.rows.push_back(native.rowOf(feature, count));
        if (static_cast<qint64>(table.rows.size()) > mostFeatures)
            fail(tr("%1 has more than the limit of %2 features.").arg(table.name).arg(mostFeatures));
        if (batched && (bytes += bytesPerRow + table.rows.back().wkb.size()) > bytesPerBatch) {
            batches.take(std::exchange(table, head), std::min(1.0, static_cast<double>(count) / total));
            bytes = 0;
        }
    }
    filter.report(log);
    warnOfDroppedRows(log, input, table, count);
    // GeoJSON and others know no plain tables: theirs have a geometry type, but never a geometry.
    if (table.geometryType == Table::anyGeometry) {
        const auto first = std::ranges::find_if(table.rows, [](const Row& r) { return !r.wkb.isEmpty(); });
        table.geometryType =
            first == table.rows.end() ? Table::noGeometry : static_cast<int>(geometryOf(*first).wkbType());
    }
    return table;
}

void applyFilter(Log& log, const Snapshot& input, Table& table) {
    const QgsFields fields = fieldsOf(table);
    RowFilter filter(input, table.name, fields);
    if (!filter.active())
        return;
    std::vector<Row> kept;
    for (Row& row : table.rows) {
        QgsFeature feature(fields, &row - table.rows.data() + 1);
        feature.setAttributes(row.values.mid(0, table.width()));
        feature.setGeometry(geometryOf(row));
        if (filter.admits(feature))
            kept.push_back(std::move(row));
    }
    table.rows = std::move(kept);
    filter.report(log);
}

} // namespace

Table readTable(Log& log, const QString& label, const Snapshot& input, const InputSettings& settings,
                const Batches& batches) {
    FileSettings file = settings.file;
    file.encoding.name = file.encoding.name.isEmpty() ? input.encoding : file.encoding.name;
    Table table = input.tableFile
                      ? readTableFile(log, label, input.uri.section('|', 0, 0), tableIn(input.uri), file)
                      : readLayer(log, label, input, batches);
    if (input.tableFile) {
        takeWkt(table);
        applyFilter(log, input, table);
    }
    if (settings.pairs)
        splitPairs(log, table, settings);
    return table;
}

Table readTable(Run& run, const QString& parameter, const Batches& batches) {
    return readTable(run, parameter, run.snapshot(parameter), settingsFor(run, parameter), batches);
}

Table requiredTable(const Tables& tables, const QString& parameter) {
    std::optional<Table> table = tables(parameter);
    if (!table)
        fail(tr("%1 is missing.").arg(parameter));
    return std::move(*table);
}

Tables tablesOf(Run& run, const Parameters& settings) {
    static const QMap<QString, QString> filesOfPleiades = {{"GAZETTEER_NAMES", "names.csv"},
                                                           {"GAZETTEER_LINES", "location_linestrings.csv"},
                                                           {"GAZETTEER_TYPES", "places_place_types.csv"}};
    return [&run, &settings, pleiades = false](const QString& parameter) mutable -> std::optional<Table> {
        Snapshot input = run.snapshot(parameter);
        if (input.uri.isEmpty() && pleiades && filesOfPleiades.contains(parameter)) {
            const QFileInfo places(run.snapshot("GAZETTEER").location.store);
            const QString zipped = tableNamed(tablesInZip(places.filePath()), filesOfPleiades[parameter]);
            const QString path =
                zipped.isEmpty() ? places.dir().filePath(filesOfPleiades[parameter]) : places.filePath();
            if (!places.isFile() || !QFileInfo(path).isFile())
                return std::nullopt;
            run.note(tr("GAZETTEER: %1 is taken from beside it.").arg(filesOfPleiades[parameter]));
            run.inputs.push_back(Location::ofFile(path));
            input = {.uri = path + "|layername=" + zipped, .tableFile = true};
        }
        if (input.uri.isEmpty())
            return std::nullopt;
        Table table = readTable(run, parameter, input, settingsFor(settings, parameter));
        flattenNestedColumns(table);
        if (parameter == "GAZETTEER" && table.column("representative_latitude") >= 0)
            pleiades = true;
        return table;
    };
}

} // namespace ptolemy::plugin
