#include "plugin/app/algorithms/recipes.h"
#include "plugin/qgis/input/places.h"
#include "plugin/qgis/input/source.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/styles.h"

namespace ptolemy::plugin {
namespace {

QString textOf(const Row& row) {
    QStringList cells;
    for (const QVariant& value : row.values)
        cells << cellText(value);
    return cells.join("; ");
}

void runImportTable(Run& run, Outputs& outputs) {
    Snapshot input = run.snapshot("INPUT");
    if (!run.text("SHEET").isEmpty())
        input.uri = input.uri.section('|', 0, 0) + "|layername=" + run.text("SHEET");
    const InputSettings settings = settingsFor(run, "INPUT");
    const Table table = readTable(run, "INPUT", input, settings);
    const PointReader reader(run, table, Frame::Any, settings);
    warnOfStrayColumns(run, table, Frame::Ancient, {&reader});

    // Recensions side by side become one multipoint, so that a row stays a row and loses no reading.
    const bool several = reader.columns().size() > 1 || QgsWkbTypes::isMultiType(wkbTypeOf(table));
    const auto positionOf = [](const QgsPointXY& point) -> Cells {
        return {{"lon", point.x()}, {"lat", point.y()}};
    };
    const auto rejectionOf = [](const Row& row, const char* reason) -> Cells {
        return {{"row", row.number}, {"text", textOf(row)}, {"reason", reason}};
    };
    Layer points{several ? WkbType::MultiPoint : WkbType::Point, wgs84()};
    points.declare(positionOf({}));
    Layer rejected;
    rejected.declare(rejectionOf({}, ""));
    std::vector<const Row*> rows;
    Complaints complaints;
    const int id = findColumn(table, Role::Id);
    for (const Row& row : table.rows) {
        run.throwIfCancelled();
        try {
            QgsMultiPointXY readings;
            for (const QgsPoint& point : reader.require(row))
                readings << QgsPointXY(point);
            points.add(positionOf(readings[0]), several ? QgsGeometry::fromMultiPointXY(readings)
                                                        : QgsGeometry::fromPointXY(readings[0]));
            rows.push_back(&row);
        } catch (const Error& error) {
            rejected.add(rejectionOf(row, error.what()));
            complaints.add(rowName(row, id), error.what());
        }
    }
    run.note(tr("%1: %2 rows, %3 imported, %4 rejected.")
                 .arg(table.name, QString::number(table.rows.size()), QString::number(rows.size()),
                      QString::number(rejected.rows.size())));
    if (!rejected.rows.empty())
        run.caution(tr("%1: rejected %2").arg(table.name, complaints.text()));
    points.style = pointStyle(
        ancientColour, points.insertColumns(table, rows, 0).value(nameColumnFor(table, {}, Frame::Ancient)));
    outputs.addLayer("OUTPUT", points);
    outputs.addLayer("REJECTED", rejected);
    run.results["ROW_COUNT"] = static_cast<int>(table.rows.size());
    run.results["IMPORTED_COUNT"] = static_cast<int>(points.rows.size());
    run.results["REJECTED_COUNT"] = static_cast<int>(rejected.rows.size());
}

} // namespace

void defineImportTable(Recipe& form) {
    form.describe("importtable", tr("Import a table"), Section::Prepare, runImportTable);
    form.help = {
        tr("Reads a table of places as it was typed from an edition, and accounts for every row."),
        tr("It takes decimal degrees, degrees and minutes in one column or two, fractions and Greek "
           "numerals, and finds the delimiter and the header by itself. The other algorithms read such "
           "files too, but stop at an unreadable row; this one lists it and goes on.")};
    form.table({"INPUT", tr("Table"),
                tr("A CSV, TSV, TXT, XLSX, ODS, JSON or Georeferencer file with angles in any notation, or "
                   "any layer of points.")});
    for (const Axis axis : axes)
        form.text({axisSuffix(axis).mid(1) + "_FIELD", tr("Column with the %1").arg(tr(axisName(axis))),
                   tr("Needed only if the column has none of the usual names, or to choose among several. A "
                      "number counts the columns from 1.")});
    defineFileOptions(form);
    form.show(Shown::Advanced);
    form.text({"SHEET", tr("Sheet"), tr("The sheet to read, if a spreadsheet has several tables.")});
    form.show(Shown::Plain);
    form.layerOutput(
        {"OUTPUT", tr("Imported places"), tr("A point for each readable row, with lon and lat as numbers.")},
        ProcessingSourceType::VectorPoint);
    form.layerOutput({"REJECTED", tr("Rejected rows"),
                      tr("Each unreadable row with its number, its text and the reason.")},
                     ProcessingSourceType::Vector, Form::Need::ByDefault);
    form.numberOutput("ROW_COUNT", tr("Rows in the table"));
    form.numberOutput("IMPORTED_COUNT", tr("Rows imported"));
    form.numberOutput("REJECTED_COUNT", tr("Rows rejected"));
}

} // namespace ptolemy::plugin
