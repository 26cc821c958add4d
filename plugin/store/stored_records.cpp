#include "plugin/store/stored_records.h"

#include "core/base/format.h"
#include "core/base/lists.h"
#include "plugin/records/text.h"

#include <QHash>

namespace ptolemy::plugin {
namespace {

Cells cellsOf(const SiteRecord& site) {
    return {{"name", site.name},
            {siteIdColumn, site.id},
            {siteUriColumn, site.uri},
            {"names", site.names.join('|')},
            {"kinds", site.kinds},
            {"link", site.link == site.uri ? QString() : site.link},
            {siteBoxColumn, cellOfBox(site.box)},
            {"lon", site.position.lon},
            {"lat", site.position.lat},
            {"doubted", site.doubted}};
}

SiteRecord siteIn(const NamedRow& cell) {
    return {.position = {cell.number("lon"), cell.number("lat")},
            .name = cell.text("name"),
            .id = cell.text(siteIdColumn),
            .uri = cell.text(siteUriColumn),
            .names = cell.text("names").split('|', Qt::SkipEmptyParts),
            .kinds = cell.text("kinds"),
            .link = cell.text(cell.text("link").isEmpty() ? siteUriColumn : "link"),
            .doubted = cell("doubted").toBool(),
            .box = boxInCell(cell.text(siteBoxColumn))};
}

Cells cellsOf(const Proposal& proposal, bool reserve) {
    const remark::Miscopied slip = proposal.conjecture.value_or(remark::Miscopied());
    return {{"site", proposal.site},
            {"place_lon", proposal.position.lon},
            {"place_lat", proposal.position.lat},
            {"km", proposal.km},
            {"basis", static_cast<int>(proposal.basis)},
            {"probability", proposal.probability},
            {"place_name", proposal.placeName},
            {"site_name", proposal.siteName},
            {"likeness", proposal.likeness},
            {"odds", proposal.odds},
            {"exclusive", proposal.exclusive},
            {"place_box", cellOfBox(proposal.box)},
            {"place_line", cellOfCourse(proposal.course)},
            {"reserve", reserve},
            {"slip", onlyIf(proposal.conjecture.has_value(), static_cast<int>(slip.error))},
            {"axis", static_cast<int>(slip.axis)},
            {"transmitted", slip.transmitted},
            {"emended", slip.emended}};
}

Proposal proposalIn(const NamedRow& cell) {
    const auto index = [&](const char* column) {
        return static_cast<std::size_t>(cell(column).toULongLong());
    };
    Proposal proposal{.site = index("site"),
                      .position = {cell.number("place_lon"), cell.number("place_lat")},
                      .basis = static_cast<Proposal::Basis>(index("basis")),
                      .probability = cell.number("probability"),
                      .km = cell.number("km"),
                      .placeName = index("place_name"),
                      .siteName = index("site_name"),
                      .likeness = cell.number("likeness"),
                      .odds = cell.number("odds"),
                      .exclusive = cell("exclusive").toBool(),
                      .box = boxInCell(cell.text("place_box")),
                      .course = courseInCell(cell.text("place_line"))};
    if (!cell("slip").isNull())
        proposal.conjecture = {.unit = {},
                               .error = static_cast<ScribalError>(index("slip")),
                               .axis = static_cast<Axis>(index("axis")),
                               .transmitted = cell.number("transmitted"),
                               .emended = cell.number("emended")};
    return proposal;
}

} // namespace

std::vector<Decision> readDecisions(const GeoPackage& study) {
    const Table table = study.read(study_table::decisions);
    std::vector<Decision> decisions;
    QStringList unreadable;
    for (const Row& row : table.rows) {
        const NamedRow cell{table, row};
        const std::optional<ModernPoint> point = pointIn(row.wkb);
        std::optional<Decision> decision = Decision::read(cell, point);
        const bool onTheGlobe = !point || (std::abs(point->lon) <= 360 && std::abs(point->lat) <= 90);
        if (decision && (!decision->undone.isEmpty() || (onTheGlobe && !decision->place.isEmpty())))
            decisions.emplace_back(*decision).number = row.number;
        else
            unreadable << tr("row %1 (id %2)").arg(QString::number(row.number), cell.text("id"));
    }
    if (!unreadable.isEmpty())
        fail(tr("\"%1\", table \"decisions\": each row needs an id, and a decision that the manual knows. "
                "One on a site needs "
                "its id or a point in WGS 84. The coordinates of a correction or a reading must be "
                "angles, and a reading needs its siglum as source. Correct or delete %2.")
                 .arg(study.path(), listOf(unreadable)));
    return decisions;
}

void saveDecisions(GeoPackage& study, const DecisionLog& log) {
    Table added{{}, {}, Table::points, "EPSG:4326"};
    for (const QString& name : Decision::columns())
        added.columns.push_back({name});
    if (!study.has(study_table::decisions))
        study.write(study_table::decisions, added);
    for (const Decision& entry : log.entries())
        if (entry.number == 0)
            added.rows.push_back({entry.values(), entry.hasSite() && entry.site.located
                                                      ? wkbOf(entry.site.position)
                                                      : QByteArray()});
    // The table is the user's, so one of an earlier release gets the later columns only when a row needs
    // them.
    for (int c = added.width() - 1; c >= Decision::columns().indexOf(siteBoxColumn); --c)
        if (std::all_of(added.rows.begin(), added.rows.end(),
                        [&](const Row& row) { return row.values[c].isNull(); }))
            added.removeColumn(c);
    for (const Column& column : added.columns)
        study.addColumn(study_table::decisions, column.name);

    const Table stored = study.read(study_table::decisions);
    QHash<qint64, const Row*> rows;
    for (const Row& row : stored.rows)
        rows[row.number] = &row;
    std::map<std::pair<const char*, QString>, QStringList> updates;
    for (const Decision& entry : log.entries()) {
        const Row::Values values = entry.values();
        const bool hasPoint = entry.hasSite() && entry.site.located;
        // The row may have been deleted or moved since the log was read.
        const Row* row = rows.value(entry.number);
        if (row == nullptr || (hasPoint && pointIn(row->wkb) != entry.site.position))
            continue;
        for (const char* column : {"time", "undone", "name", siteIdColumn, siteUriColumn, "proposed"})
            if (const QVariant& value = values[Decision::columns().indexOf(column)];
                !value.isNull() && NamedRow{stored, *row}.text(column).isEmpty())
                updates[{column, value.toString()}] << QString::number(entry.number);
    }
    for (const auto& [cell, numbers] : updates)
        study.execute(QStringLiteral("UPDATE decisions SET %1 = %2 WHERE rowid IN (%3)")
                          .arg(cell.first, sqlText(cell.second), numbers.join(',')));
    study.append(study_table::decisions, added);
}

void renumberDecisions(GeoPackage& study, const Renumbering& renumbering) {
    const Table stored = study.read(study_table::decisions);
    for (const Row& row : stored.rows) {
        const NamedRow cell{stored, row};
        Decision decision{.place = idText(cell("id")), .placeName = cell.text("anc_name")};
        renumbering.follow(decision);
        for (const auto& [column, value] :
             {std::pair("id", decision.place), {"anc_name", decision.placeName}})
            if (value != idText(cell(column)))
                study.execute(QStringLiteral("UPDATE decisions SET %1 = %2 WHERE rowid = %3")
                                  .arg(column, sqlText(value), QString::number(row.number)));
    }
}

std::vector<SiteRecord> readSites(const GeoPackage& study) {
    const Table table = study.has(study_table::sites) ? study.read(study_table::sites) : Table();
    return eachOf(table.rows, [&](const Row& row) { return siteIn({table, row}); });
}

void saveSites(GeoPackage& study, const std::vector<SiteRecord>& sites) {
    Table table;
    table.declare(cellsOf(SiteRecord()));
    for (const SiteRecord& site : sites)
        table.add(cellsOf(site));
    study.write(study_table::sites, table);
}

// Each place that has a prediction has a row without a site, followed by a row for each proposal.
Matches readMatches(const GeoPackage& study, std::size_t placeCount) {
    const Table table = study.read(study_table::matches);
    Matches matches{{.places = std::vector<PlaceIdentity>(placeCount)}};
    for (const Row& row : table.rows) {
        const NamedRow cell{table, row};
        const auto index = static_cast<std::size_t>(cell("place").toULongLong());
        if (index >= placeCount)
            fail(tr("\"%1\" is damaged. Delete its table %2, and run it again.")
                     .arg(study.path(), study_table::matches));
        PlaceIdentity& place = matches.result.places[index];
        const Proposal proposal = proposalIn(cell);
        if (cell("site").isNull()) {
            place.predicted = proposal.position;
            place.expectedKm = proposal.km;
        } else {
            (cell("reserve").toBool() ? place.reserves : place.proposals).push_back(proposal);
            matches.sites[proposal.site] = siteIn(cell);
        }
    }
    return matches;
}

void saveMatches(GeoPackage& study, const Matches& matches) {
    const auto rowOf = [](std::size_t place, const Proposal& proposal, bool reserve, const SiteRecord& site) {
        return Cells{{"place", place}} + cellsOf(proposal, reserve) + cellsOf(site);
    };
    Table table;
    table.declare(rowOf(0, {}, false, {}));
    for (std::size_t i = 0; i < matches.result.places.size(); ++i) {
        const PlaceIdentity& place = matches.result.places[i];
        if (const std::optional<ModernPoint>& at = place.predicted)
            table.addBlank(
                {{"place", i}, {"place_lon", at->lon}, {"place_lat", at->lat}, {"km", place.expectedKm}});
        for (const bool reserve : {false, true})
            for (const Proposal& proposal : reserve ? place.reserves : place.proposals)
                table.add(rowOf(i, proposal, reserve, matches.sites.at(proposal.site)));
    }
    study.write(study_table::matches, table);
}

} // namespace ptolemy::plugin
