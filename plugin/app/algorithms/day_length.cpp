#include "core/hypotheses/day_length.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/qgis/input/features.h"
#include "plugin/qgis/input/places.h"
#include "plugin/qgis/input/source.h"

namespace ptolemy::plugin {
namespace {

/// Hours divide as degrees do, so they take the same notations with h for the degree sign.
double readHours(const Row& row, int column) {

    try {
        return parseAngle(row.text(column).replace("min", "'").replace('h', QChar(0xB0)).toStdString());
    } catch (const Error&) {
        fail(tr("\"%1\" is not a number of hours").arg(row.text(column)));
    }
}

std::optional<Parallels> readParallels(Run& run) {
    if (!run.value("PARALLELS").isValid())
        return std::nullopt;
    const Table table = readTable(run, "PARALLELS");
    const int lat =
        findColumn(table, Role::Lat) >= 0 ? findColumn(table, Role::Lat) : table.require("lat", "PARALLELS");
    const int hours =
        table.column("hours_day") >= 0 ? table.column("hours_day") : table.require("hours", "PARALLELS");
    std::vector<Parallels::Parallel> list;
    forEachRow(run, table, [&](const Row& row) {
        list.push_back({parseAngle(row.text(lat).toStdString()), readHours(row, hours)});
    });
    try {
        return Parallels(list);
    } catch (const Error& error) {
        fail(QStringLiteral("%1: %2.").arg(table.name, error.what()));
    }
}

void runDayLength(Run& run, Outputs& outputs) {
    const double alexandria = run.angle("ALEXANDRIA_LON", Axis::Lon).value_or(0);
    checkDegrees(alexandria, 0);
    const std::optional<Parallels> parallels = readParallels(run);
    const Table table = readTable(run, "INPUT");
    const auto cellsOf = [](Pair point, Pair hours, bool interpolated) -> Cells {
        return {{"lon", point.lon},       {"lat", point.lat},
                {"hours_lon", hours.lon}, {"hours_day", hours.lat},
                {"south", point.lat < 0}, {"method", interpolated ? "parallels" : "formula"}};
    };
    Layer layer{WkbType::Point, ancientCrs(table)};
    layer.declare(cellsOf({}, {}, false));
    std::vector<const Row*> rows;
    const auto add = [&](const Row& row, Pair point, Pair hours, bool interpolated,
                         const QgsGeometry& geometry) {
        layer.add(cellsOf(point, hours, interpolated), geometry);
        rows.push_back(&row);
    };
    if (run.flag("INVERSE")) {
        const PerAxis<int> columns{table.require("hours_lon", "INVERSE"),
                                   table.require("hours_day", "INVERSE")};
        const int south = table.column("south");
        forEachRow(run, table, [&](const Row& row) {
            const Pair hours{readHours(row, columns.lon), readHours(row, columns.lat)};
            const std::optional<double> interpolated =
                parallels ? parallels->latitude(hours.lat) : std::nullopt;
            const Pair point{longitudeFromHours(hours.lon, alexandria),
                             (readTruth(row, south) ? -1 : 1) *
                                 interpolated.value_or(latitudeOfLongestDay(hours.lat))};
            checkDegrees(point.lon, point.lat);
            add(row, point, hours, interpolated.has_value(), pointAt(point));
        });
    } else {
        const Features features = readFeatures(run, table, Frame::Ancient, settingsFor(run, "INPUT"));
        if (!features.arePoints())
            refuseShapes(table);
        layer.geometryType = static_cast<int>(features.wkbType);
        for (const Features::Item& item : features.items) {
            if (item.geometry.isNull()) {
                layer.addBlank();
                rows.push_back(item.row);
                continue;
            }
            const Pair point = firstVertex(item.geometry);
            const std::optional<double> interpolated =
                parallels ? parallels->longestDay(point.lat) : std::nullopt;
            add(*item.row, point,
                {hoursFromLongitude(point.lon, alexandria), interpolated.value_or(longestDay(point.lat))},
                interpolated.has_value(), item.geometry);
        }
    }
    layer.insertColumns(table, rows, 0);
    outputs.addLayer("OUTPUT", layer);
}

} // namespace

void defineDayLength(Recipe& form) {
    form.describe("daylength", tr("Hours of Book VIII"), Section::Analyse, runDayLength);
    form.help = {
        tr("Converts between catalogue coordinates and Book VIII's hours from Alexandria and longest day."),
        tr("Hours east of Alexandria are positive. Comparing the two shows which coordinates Book VIII was "
           "computed from. Beyond the polar circle the longest day is given as 24 hours.")};
    form.table({"INPUT", tr("Places"),
                tr("Ancient points or a table. For the inverse, a table with hours_lon and hours_day, such "
                   "as 18.5 or 18 h 30, and optionally south.")});
    form.text(
        {"ALEXANDRIA_LON", tr("Alexandria's ancient longitude"), tr("Book VIII has 60°, Book IV 60°30′.")},
        "60", false);
    form.table(
        {"PARALLELS", tr("Parallels to interpolate between"),
         tr("A table with lat and hours. Without it, and outside its range, the exact formula is used.")},
        true);
    form.flag(
        {"INVERSE", tr("From hours to degrees"), tr("Turns Book VIII's hours into catalogue coordinates.")},
        false);
    form.show(Shown::Advanced);
    defineInputColumns(form);
    form.show(Shown::Plain);
    form.layerOutput(
        {"OUTPUT", tr("Places with hours"), tr("Ancient points with lon, lat, hours_lon and hours_day.")},
        ProcessingSourceType::VectorPoint);
}

} // namespace ptolemy::plugin
