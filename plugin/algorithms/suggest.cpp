#include "core/identification/suggest.h"
#include "core/geo/sphere.h"
#include "plugin/algorithms/recipes.h"
#include "plugin/input/places.h"
#include "plugin/input/rectified.h"
#include "plugin/input/source.h"
#include "plugin/styles/palette.h"
#include "plugin/styles/styles.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

void define(Form& form) {
    form.table({"INPUT", tr("Rectified places"), tr("The main output of Rectify.")});
    form.table(
        {"GAZETTEER", tr("Gazetteer"),
         tr("Known sites as points in any CRS or as a table, with a column name and perhaps other_names. "
            "Several names in one cell are separated by | or / or a semicolon.")});
    form.integer({"COUNT", tr("Suggestions for each place"), tr("The likeliest sites to keep.")}, 3, 1,
                 mostCandidates);
    form.flag({"USE_NAMES", tr("Compare names"), tr("Otherwise only positions count.")}, true);
    form.show(Shown::Advanced);
    form.choice({"PLACES", tr("Places to find"),
                 tr("outside_units also looks for better sites for gross errors and unassigned places.")},
                {"unidentified", "outside_units"});
    form.flag(
        {"KEEP_MATCHES", tr("Add the present identifications"),
         tr("They come with rank 0, so that the output alone can be the modern layer of the next run.")},
        false);
    form.field({"NAME_FIELD", tr("Rectified places: name column"),
                tr("Needed only if the column has none of the usual names.")},
               "INPUT");
    for (const auto& [part, title] :
         {std::pair("NAME", tr("name")), {"LON", tr("longitude")}, {"LAT", tr("latitude")}})
        form.field({QStringLiteral("GAZETTEER_%1_FIELD").arg(part), tr("Gazetteer: %1 column").arg(title),
                    tr("Needed only if the column has none of the usual names.")},
                   "GAZETTEER");
    defineFileOptions(form);
    form.show(Shown::Plain);
    form.layerOutput({"OUTPUT", tr("Suggestions"),
                      tr("Ranked sites under each place's id, usable as the modern layer of Rectify.")},
                     ProcessingSourceType::VectorPoint);
}

/// The main name's column first; it is −1 if there is none.
std::vector<int> nameColumns(const Run& run, const Table& table, const QString& parameter) {
    std::vector<int> columns = findColumns(table, Role::OtherNames);
    columns.insert(columns.begin(), columnFor(run, table, parameter, Role::Name, Frame::Ancient));
    return columns;
}

std::vector<std::string> namesOf(const Row& row, const std::vector<int>& columns) {
    static const QRegularExpression separators("[|;]");
    std::vector<std::string> names;
    for (const int column : columns)
        for (const QString& name :
             withoutMarks(row.text(column)).toLower().split(separators, Qt::SkipEmptyParts))
            names.push_back(name.toStdString());
    return names;
}

struct Gazetteer {
    std::vector<Site> sites;
    std::vector<const Row*> rows;
};

Gazetteer readGazetteer(Run& run, const Table& table, const std::vector<int>& names) {
    const PointReader reader(run, table, Frame::Modern, "GAZETTEER_");
    Gazetteer gazetteer;
    QStringList unlocated;
    forEachRow(run, table, [&](const Row& row) {
        const std::vector<QgsPoint> points =
            reader.usesGeometry() && row.geometry.isEmpty() ? std::vector<QgsPoint>() : reader.read(row);
        if (points.empty())
            unlocated << QString::number(row.number);
        for (const QgsPoint& point : points) {
            gazetteer.sites.push_back({{point.x(), point.y()}, namesOf(row, names)});
            gazetteer.rows.push_back(&row);
        }
    });
    if (gazetteer.sites.empty())
        fail(tr("%1 has no site with a position.").arg(table.name));
    if (!unlocated.isEmpty())
        run.caution(tr("%1: sites without a position cannot be suggested. Rows: %2.")
                        .arg(table.name, listOf(unlocated)));
    return gazetteer;
}

void execute(Run& run, Outputs& outputs) {
    const Table input = readTable(run, "INPUT");
    const std::vector<RectifiedRow> rows = readRectified(run, input);
    const Table sites = readTable(run, "GAZETTEER");
    const std::vector<int> placeNames = nameColumns(run, input, "NAME_FIELD");
    const std::vector<int> siteNames = nameColumns(run, sites, "GAZETTEER_NAME_FIELD");
    const bool named = placeNames != std::vector{-1} && siteNames != std::vector{-1};
    if (run.flag("USE_NAMES") && !named)
        run.caution(tr("One of the layers has no name column, so only positions count."));
    const std::vector<int> none;
    const bool useNames = run.flag("USE_NAMES") && named;
    const Gazetteer gazetteer = readGazetteer(run, sites, useNames ? siteNames : none);

    const bool outsiders = run.choice("PLACES") == "outside_units";
    const auto wanted = [&](const RectifiedRow& row) {
        return row.status == "unidentified" || (outsiders && row.status != "consistent");
    };
    std::vector<Sought> sought;
    for (const RectifiedRow& row : rows)
        if (wanted(row))
            sought.push_back({{row.rectified, namesOf(*row.row, useNames ? placeNames : none)},
                              row.ellipse,
                              row.probability});
    run.note(tr("Looking for %1 of %2 places among %3 sites.")
                 .arg(sought.size())
                 .arg(rows.size())
                 .arg(gazetteer.sites.size()));
    run.progress(0.3);
    const auto found =
        suggest(sought, gazetteer.sites, static_cast<std::size_t>(run.number("COUNT").value_or(1)), run);

    const auto cellsOf = [&](const QString& id, int rank, const QString& name, const Suggestion& suggestion,
                             const QString& ancientName) -> Cells {
        return {{"id", id},
                {"rank", rank},
                {"name", name},
                {"score", onlyIf(rank > 0, suggestion.score)},
                {"dist_km", suggestion.km},
                {"likeness", onlyIf(rank > 0 && useNames, suggestion.likeness)},
                {"anc_name", ancientName}};
    };
    Layer layer{WkbType::Point, wgs84(), pointStyle(unitColour(5), "name")};
    layer.declare(cellsOf({}, 0, {}, {}, {}));
    std::vector<const Row*> sources;
    const bool keepMatches = run.flag("KEEP_MATCHES");
    auto next = found.begin();
    for (const RectifiedRow& row : rows) {
        const QString ancientName = row.row->text(placeNames.front());
        if (keepMatches && row.modern) {
            layer.add(
                cellsOf(row.id, 0, row.match, {.km = distanceKm(row.rectified, *row.modern)}, ancientName),
                pointAt(plain(*row.modern)));
            sources.push_back(nullptr);
        }
        int rank = 0;
        for (const Suggestion& suggestion : wanted(row) ? *next++ : std::vector<Suggestion>()) {
            sources.push_back(gazetteer.rows[suggestion.site]);
            layer.add(
                cellsOf(row.id, ++rank, sources.back()->text(siteNames.front()), suggestion, ancientName),
                pointAt(plain(gazetteer.sites[suggestion.site].position)));
        }
    }
    layer.insertColumns(sites, sources, layer.fields.count());
    outputs.addLayer("OUTPUT", layer);
}

} // namespace

Recipe suggestRecipe() {
    return {"suggest",
            tr("Suggest identifications"),
            Section::Rectify,
            {tr("Ranks a gazetteer's sites for each unidentified place, by position under its ellipse and by "
                "likeness of name."),
             tr("Greek, transliterated and Latin spellings are compared with each other. A suggestion is a "
                "lead to "
                "check. Fed back into Rectify unchecked, suggestions agree with the model that chose them, "
                "and make it "
                "look better than it is.")},
            define,
            execute};
}

} // namespace ptolemy::plugin
