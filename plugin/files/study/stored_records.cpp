#include "plugin/files/study/stored_records.h"

#include "core/base/format.h"
#include "plugin/files/text.h"

#include <QHash>

namespace ptolemy::plugin {
namespace {

std::vector<StoredTable::Column> columnsNamed(const QStringList& texts, const QStringList& numbers = {}) {
    std::vector<StoredTable::Column> columns;
    for (const QString& name : texts + numbers)
        columns.push_back({name, texts.contains(name) ? QMetaType::QString : QMetaType::Double});
    return columns;
}

} // namespace

std::vector<Decision> readDecisions(const GeoPackage& study) {
    const StoredTable table = study.read(study_table::decisions);
    std::vector<Decision> decisions;
    QStringList unreadable;
    for (const StoredTable::Row& row : table.rows) {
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
        fail(tr("\"%1\", table \"decisions\": each row needs an id, and a decision must be accepted or "
                "rejected and "
                "have its site's id or a point in WGS 84. A correction's coordinates must be angles. Correct "
                "or delete %2.")
                 .arg(study.path(), listOf(unreadable)));
    return decisions;
}

void saveDecisions(GeoPackage& study, const DecisionLog& log) {
    const QStringList& names = Decision::studyColumns();
    StoredTable added{columnsNamed(Decision::columns()), {}, StoredTable::points, "EPSG:4326"};
    if (!study.has(study_table::decisions))
        study.write(study_table::decisions, added);
    for (const Decision& entry : log.entries())
        if (entry.number == 0)
            added.rows.push_back({entry.studyValues(), entry.hasSite() && entry.site.located
                                                           ? wkbOf(entry.site.position)
                                                           : QByteArray()});
    // The table is the user's, so it gets the later columns only when an entry needs them.
    added.columns = columnsNamed(names);
    for (auto c = static_cast<int>(names.size()) - 1; c >= names.indexOf(siteBoxColumn); --c)
        if (std::all_of(added.rows.begin(), added.rows.end(),
                        [&](const StoredTable::Row& row) { return row.values[c].isNull(); })) {
            added.columns.erase(added.columns.begin() + c);
            for (StoredTable::Row& row : added.rows)
                row.values.remove(c);
        }
    for (const StoredTable::Column& column : added.columns)
        study.addColumn(study_table::decisions, column.name);
    const StoredTable stored = study.read(study_table::decisions);
    QHash<qint64, const StoredTable::Row*> rows;
    for (const StoredTable::Row& row : stored.rows)
        rows[row.number] = &row;
    std::map<std::pair<const char*, QString>, QStringList> updates;
    for (const Decision& entry : log.entries()) {
        const StoredTable::Values values = entry.values();
        const bool hasPoint = entry.hasSite() && entry.site.located;
        // The row may have been deleted or moved since the log was read.
        const StoredTable::Row* row = rows.value(entry.number);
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

std::vector<PlaceRecord> readPlaceRecords(const GeoPackage& study) {
    const StoredTable table = study.read(study_table::index);
    std::vector<PlaceRecord> places;
    for (const StoredTable::Row& row : table.rows) {
        const NamedRow cell{table, row};
        places.push_back({cell.text("id"),
                          cell.text("passage"),
                          cell.text("names").split('|', Qt::SkipEmptyParts),
                          cell.text("province"),
                          cell.text("type"),
                          {{cell.number("lon"), cell.number("lat")}},
                          cell.text("kind"),
                          cell.text("label"),
                          cell.text("province_title"),
                          cell.text("feature")});
        places.back().stray = cell("stray").toBool();
        if (!cell("edition_lon").isNull())
            places.back().edition = {cell.text("edition_name"),
                                     {cell.number("edition_lon"), cell.number("edition_lat")}};
        if (!cell("conjecture_lon").isNull())
            places.back().conjecture =
                AncientPoint{cell.number("conjecture_lon"), cell.number("conjecture_lat")};
        for (const QString& reading : cell.text("other_readings").split('|', Qt::SkipEmptyParts))
            places.back().readings.push_back(
                {reading.section(' ', 0, 0).toDouble(), reading.section(' ', 1).toDouble()});
    }
    return places;
}

void savePlaceRecords(GeoPackage& study, const std::vector<PlaceRecord>& places) {
    StoredTable table{columnsNamed(
        {"id", "passage", "names", "province", "type", "kind", "label", "province_title", "feature",
         "other_readings", "edition_name"},
        {"lon", "lat", "stray", "edition_lon", "edition_lat", "conjecture_lon", "conjecture_lat"})};
    for (const PlaceRecord& place : places) {
        QStringList readings;
        for (const AncientPoint reading : place.readings)
            readings << qs(concat(exact(reading.lon), ' ', exact(reading.lat)));
        table.add({place.id, place.passage, place.names.join('|'), place.province, place.type, place.kind,
                   place.label, place.provinceTitle, place.feature, readings.mid(1).join('|'),
                   place.edition ? QVariant(place.edition->name) : QVariant(), place.readings.front().lon,
                   place.readings.front().lat, place.stray ? 1.0 : 0.0});
        StoredTable::Values& values = table.rows.back().values;
        if (place.edition)
            std::ranges::copy(std::array{place.edition->position.lon, place.edition->position.lat},
                              values.end() - 4);
        if (place.conjecture)
            std::ranges::copy(std::array{place.conjecture->lon, place.conjecture->lat}, values.end() - 2);
    }
    study.write(study_table::index, table);
}

std::vector<SiteRecord> readSites(const GeoPackage& study) {
    const StoredTable table = study.has(study_table::sites) ? study.read(study_table::sites) : StoredTable();
    std::vector<SiteRecord> sites;
    sites.reserve(table.rows.size());
    for (const StoredTable::Row& row : table.rows) {
        const auto text = [&](int column) { return row.values.value(column).toString(); };
        sites.push_back({.position = {row.values.value(7).toDouble(), row.values.value(8).toDouble()},
                         .name = text(0),
                         .id = text(1),
                         .uri = text(2),
                         .names = text(3).split('|', Qt::SkipEmptyParts),
                         .kinds = text(4),
                         .link = text(5).isEmpty() ? text(2) : text(5),
                         .doubted = row.values.value(9).toBool(),
                         .box = text(6).isEmpty() ? std::nullopt : boxInCell(text(6))});
    }
    return sites;
}

void saveSites(GeoPackage& study, const std::vector<SiteRecord>& sites) {
    StoredTable table{
        columnsNamed({"name", siteIdColumn, siteUriColumn, "names", "kinds", "link", siteBoxColumn},
                     {"lon", "lat", "doubted"})};
    for (const SiteRecord& site : sites)
        table.add({site.name, site.id, site.uri, site.names.join('|'), site.kinds,
                   site.link == site.uri ? QString() : site.link, cellOfBox(site.box), site.position.lon,
                   site.position.lat, site.doubted ? 1.0 : 0.0});
    study.write(study_table::sites, table);
}

// Each place that has a prediction has a row without a site, followed by a row for each proposal.
Matches readMatches(const GeoPackage& study, std::size_t placeCount) {
    const StoredTable table = study.read(study_table::matches);
    Matches matches{{.places = std::vector<PlaceIdentity>(placeCount)}};
    for (const StoredTable::Row& row : table.rows) {
        const NamedRow cell{table, row};
        const auto index = [&](const char* column) {
            return static_cast<std::size_t>(cell(column).toULongLong());
        };
        if (index("place") >= placeCount)
            fail(tr("\"%1\" is damaged. Delete its table %2, and run it again.")
                     .arg(study.path(), study_table::matches));
        PlaceIdentity& place = matches.result.places[index("place")];
        const ModernPoint position{cell.number("lon"), cell.number("lat")};
        if (cell("site").isNull()) {
            place.predicted = position;
            place.expectedKm = cell.number("km");
            continue;
        }
        (cell("reserve").toBool() ? place.reserves : place.proposals)
            .push_back({index("site"), position, static_cast<Proposal::Footing>(index("footing")),
                        cell.number("probability"), cell.number("km"), index("place_name"),
                        index("site_name"), cell.number("likeness"), std::nullopt, cell.number("odds"),
                        cell("exclusive").toBool(), std::nullopt, boxInCell(cell.text(siteBoxColumn))});
        matches.sites[index("site")] = {{cell.number("site_lon"), cell.number("site_lat")},
                                        cell.text("name"),
                                        cell.text(siteIdColumn),
                                        cell.text(siteUriColumn),
                                        true,
                                        cell("names").toString().split('|'),
                                        cell.text("kinds"),
                                        cell.number("extent_km"),
                                        cell.text("link"),
                                        cell("doubted").toBool()};
        if (!cell("slip").isNull())
            (cell("reserve").toBool() ? place.reserves : place.proposals).back().conjecture =
                remark::Miscopied{.unit = {},
                                  .error = static_cast<ScribalError>(index("slip")),
                                  .axis = static_cast<Axis>(index("axis")),
                                  .transmitted = cell.number("transmitted"),
                                  .emended = cell.number("emended")};
    }
    return matches;
}

void saveMatches(GeoPackage& study, const Matches& matches) {
    StoredTable table{columnsNamed(
        {"name", siteIdColumn, siteUriColumn, "names", "kinds", "link", siteBoxColumn},
        {"place",     "lon",     "lat",         "km",         "site",      "site_lon",    "site_lat",
         "extent_km", "footing", "probability", "place_name", "site_name", "likeness",    "odds",
         "exclusive", "reserve", "doubted",     "slip",       "axis",      "transmitted", "emended"})};
    const auto number = [](auto value) { return QVariant(static_cast<double>(value)); };
    for (std::size_t i = 0; i < matches.result.places.size(); ++i) {
        const PlaceIdentity& place = matches.result.places[i];
        if (const std::optional<ModernPoint>& at = place.predicted)
            table.add({{}, {}, {}, {}, {}, {}, {}, number(i), at->lon, at->lat, place.expectedKm});
        for (const bool reserve : {false, true})
            for (const Proposal& p : reserve ? place.reserves : place.proposals) {
                const SiteRecord& site = matches.sites.at(p.site);
                table.add({site.name,
                           site.id,
                           site.uri,
                           site.names.join('|'),
                           site.kinds,
                           site.link,
                           cellOfBox(p.box),
                           number(i),
                           p.position.lon,
                           p.position.lat,
                           p.km,
                           number(p.site),
                           site.position.lon,
                           site.position.lat,
                           site.extentKm,
                           number(p.footing),
                           p.probability,
                           number(p.placeName),
                           number(p.siteName),
                           p.likeness,
                           p.odds,
                           number(p.exclusive),
                           number(reserve),
                           number(site.doubted)});
                if (const std::optional<remark::Miscopied>& slip = p.conjecture)
                    std::ranges::copy(std::array{number(slip->error), number(slip->axis),
                                                 number(slip->transmitted), number(slip->emended)},
                                      table.rows.back().values.end() - 4);
            }
    }
    study.write(study_table::matches, table);
}

CandidateRecord candidateIn(const Decision::RowReader& cell) {
    const auto text = [&](const char* column) { return cellText(cell(column)); };
    return {idText(cell("id")),
            {.position = {text("lon").toDouble(), text("lat").toDouble()},
             .name = text("name"),
             .id = idText(cell(siteIdColumn)),
             .uri = text(siteUriColumn),
             .names = text("site_names").split('|', Qt::SkipEmptyParts),
             .link = webLink(text("link")),
             .doubted = truthOf(text("site_doubted")).value_or(false),
             .box = boxInCell(text(siteBoxColumn))},
            text("origin") == "matched",
            text("probability").isEmpty() ? std::nullopt : std::optional(text("probability").toDouble()),
            text("evidence")};
}

std::vector<CandidateRecord> candidatesIn(const StoredTable& table) {
    std::vector<CandidateRecord> candidates;
    candidates.reserve(table.rows.size());
    for (const StoredTable::Row& row : table.rows)
        candidates.push_back(candidateIn(NamedRow{table, row}));
    return candidates;
}

} // namespace ptolemy::plugin
