#include "plugin/store/stored_places.h"

#include "core/base/parallel.h"
#include "core/geo/sphere.h"
#include "plugin/store/migration.h"
#include "plugin/tables/name_columns.h"
#include "plugin/tables/place_text.h"
#include "plugin/tables/site_columns.h"

namespace ptolemy::plugin {

namespace {

/// A Shapefile cuts names to ten letters.
RowReader fieldsOf(const Table& table, const Row& row) {
    return [&table, &row](const char* name) {
        constexpr int longest = 10;
        const bool cut = qstrlen(name) > longest && table.find(name) < 0;
        return cut ? row.values.value(table.find(QString(name).left(longest))) : NamedRow{table, row}(name);
    };
}

/// For a row without lists. One of an earlier release has only the residual of its site.
void addSitesOf(const RowReader& cell, LocatedPlace& place) {
    const auto text = [&](const char* name) { return cellText(cell(name)); };
    if (!place.site && !text("dlon").isEmpty()) {
        const Pair residual{place.residual.lon.degrees(), place.residual.lat.degrees()};
        place.site = {.place = place.id,
                      .site = {normalised(asModern(plain(place.computed) - residual)), text("match")},
                      .matched = text("origin") == "matched",
                      .verdict = verdictIn(text("decision")).value_or(Verdict::Open),
                      .inUse = true};
    }
    for (const SiteRecord& site : sitesIn(text("rejected")))
        place.decisions.push_back({place.id, site, Verdict::Rejected});
    if (!place.site)
        return;
    CandidateRecord own = *place.site;
    if (own.verdict == Verdict::Accepted || own.verdict == Verdict::Rejected)
        place.decisions.emplace_back(Decision{place.id, own.site, own.verdict, own.matched}).certainty =
            place.certaintyWord();
    // The result rests on it, whatever was typed into its row since.
    own.verdict = own.verdict == Verdict::Accepted ? own.verdict : Verdict::Open;
    place.candidates = {own};
    if (text("grade").isEmpty())
        conclude(place);
}

/// From the catalogue's own columns, which come before "unit". Those of the result would pass for them too.
void readText(Log& log, Table catalogue, const ColumnSettings& settings, Gaps gaps,
              const std::vector<std::size_t>& rows, std::vector<LocatedPlace>& places) {
    const Table whole = catalogue;
    const int unit = whole.find("unit");
    catalogue.columns.resize(unit > 1 && settings.name.in(whole) < unit ? unit : whole.width());
    const NameColumns names(catalogue, settings);
    const int province = findColumn(catalogue, Role::Province);
    const TypeColumns types(catalogue, findColumn(catalogue, Role::Type));
    noteColumns(log, catalogue,
                {{tr("names"), {names.main()}},
                 {tr("other names"), names.others()},
                 {tr("provinces"), {province}},
                 {tr("types"), types.columns()}});
    std::vector<PlaceRecord> texts;
    std::vector<const Row*> located;
    std::vector<LocatedPlace*> owners;
    for (std::size_t i = 0; i < places.size(); ++i) {
        LocatedPlace& place = places[i];
        const Row& row = whole.rows[rows[i]];
        const NamedRow cell{whole, row};
        place.written = names.mainOf(row);
        place.names = withGreekName(QStringList(cell.text("name_used")) + names.of(row), cell.text("greek"));
        if (place.status || !place.readings.empty()) {
            owners.push_back(&place);
            texts.push_back({place.id, {}, place.names, row.text(province), types.of(row), {place.used}});
            texts.back().written = place.written;
            located.push_back(&row);
        }
    }
    readPlaceText(catalogue, located, texts, gaps);
    // A row that has its record's plain fields keeps them.
    const bool labelled = whole.find("lon_site") >= 0 && settings.name.heading.isEmpty();
    for (std::size_t i = 0; i < texts.size(); ++i) {
        if (const LocatedPlace& own = *owners[i]; labelled)
            std::tie(texts[i].passage, texts[i].kind, texts[i].label, texts[i].provinceTitle,
                     texts[i].siglum) =
                std::tie(own.passage, own.kind, own.label, own.provinceTitle, own.siglum);
        static_cast<PlaceRecord&>(*owners[i]) = texts[i];
    }
    markStrays(places);
}

/// Studies of formats 1 and 2 have the text in an index, the result in their layer of places, and the sites
/// in their layer of candidates.
std::vector<LocatedPlace> placesInLayers(const GeoPackage& study) {
    const Table results = study.has(study_table::places) ? study.read(study_table::places) : Table();
    Log silent;
    const std::vector<LocatedPlace> solved =
        results.rows.empty() ? std::vector<LocatedPlace>() : placesIn(silent, results);
    QHash<QString, const LocatedPlace*> byId;
    for (const LocatedPlace& place : solved)
        byId[place.id] = &place;

    std::vector<LocatedPlace> places;
    const Table index = study.read(olderIndex);
    for (const Row& row : index.rows) {
        const NamedRow cell{index, row};
        const AncientPoint first{cell.number("lon"), cell.number("lat")};
        const LocatedPlace* known = byId.value(cell.text("id"));
        LocatedPlace& place =
            places.emplace_back(known != nullptr ? *known : LocatedPlace{{cell.text("id")}});
        place.used = place.status ? place.used : first;
        place.names = cell.text("names").split('|', Qt::SkipEmptyParts);
        place.province = cell.text("province");
        place.readings = {first};
        for (const QString& reading : cell.text("other_readings").split('|', Qt::SkipEmptyParts))
            place.readings.push_back(
                {reading.section(' ', 0, 0).toDouble(), reading.section(' ', 1).toDouble()});
        if (!cell.text("label").isEmpty()) {
            place.passage = cell.text("passage");
            place.type = cell.text("type");
            place.kind = kindOfName(cell.text("kind").toStdString());
            place.label = cell.text("label");
            place.provinceTitle = cell.text("province_title");
            place.feature = cell.text("feature");
        }
        if (!cell("edition_lon").isNull())
            place.edition = {cell.text("edition_name"),
                             {cell.number("edition_lon"), cell.number("edition_lat")}};
        if (!cell("conjecture_lon").isNull())
            place.conjecture = AncientPoint{cell.number("conjecture_lon"), cell.number("conjecture_lat")};
    }
    std::copy_if(solved.begin(), solved.end(), std::back_inserter(places),
                 [](const LocatedPlace& place) { return !place.status; });

    // Decisions that were made since the last run have not had their effect yet.
    const DecisionLog log = readLog(study);
    const bool obeyed = log.fingerprint() == readFacts(study).value("decisions_used");
    const Table listed = study.read(study_table::candidates);
    std::vector<CandidateRecord> candidates;
    for (const Row& row : listed.rows) {
        const NamedRow cell{listed, row};
        CandidateRecord& own = candidates.emplace_back(candidateIn(cell));
        own.chosen = cell("chosen").toBool();
        own.rival = std::ranges::any_of(log.historyOf(own.place), [&](const Decision& entry) {
            return entry.rival && sameSite(entry.site, own.site);
        });
        own.inModern =
            !own.matched && !own.evidence.isEmpty() && (!own.rival || own.evidence.startsWith("Given"));
        own.verdict = obeyed ? log.verdictOn(own.place, own.site, false) : Verdict::Open;
    }
    for (LocatedPlace& place : places)
        place.decisions = obeyed ? log.inForce(place.id) : place.decisions;
    addCandidates(places, candidates);
    return places;
}

} // namespace

std::vector<LocatedPlace> placesIn(Log& log, const Table& table, const ColumnSettings& settings, Gaps gaps) {
    for (const char* name : {"id", "status", "lon_used", "lat_used", "lon_rect", "lat_rect", "dlon", "dlat",
                             "ell_major", "ell_minor", "ell_azim"})
        table.require(name, tr("this algorithm, which takes the main output of Rectify"));
    std::vector<std::pair<LocatedPlace, std::size_t>> read;
    bool whole = true;
    forEachRow(log, table, [&](const Row& row) {
        const RowReader cell = fieldsOf(table, row);
        LocatedPlace place = placeInFields(cell);
        if (!addListsOf(cellText(cell("record")), place)) {
            whole = false;
            addSitesOf(cell, place);
        }
        read.emplace_back(std::move(place), &row - table.rows.data());
    });
    std::stable_partition(read.begin(), read.end(),
                          [](const auto& own) { return own.first.status || !own.first.readings.empty(); });
    std::vector<LocatedPlace> places;
    std::vector<std::size_t> rows;
    for (auto& [place, row] : read) {
        places.push_back(std::move(place));
        rows.push_back(row);
    }
    if (!whole || !settings.name.heading.isEmpty())
        readText(log, table, settings, gaps, rows, places);
    return places;
}

void addCandidates(std::vector<LocatedPlace>& places, const std::vector<CandidateRecord>& candidates) {
    QHash<QString, std::vector<CandidateRecord>> byPlace;
    for (const CandidateRecord& candidate : candidates)
        byPlace[candidate.place].push_back(candidate);
    // Sites without ids are told from their close neighbours by their names.
    const auto same = [](const SiteRecord& a, const SiteRecord& b) {
        return sameSite(a, b) && ((a.hasIdentity() && b.hasIdentity()) || a.name.isEmpty() ||
                                  QString(a.name).replace('|', '/') == QString(b.name).replace('|', '/'));
    };
    for (LocatedPlace& place : places) {
        if (!byPlace.contains(place.id))
            continue;
        std::vector<CandidateRecord> known = std::exchange(place.candidates, byPlace[place.id]);
        for (CandidateRecord& own : place.candidates) {
            for (const Decision& decision : place.decisions)
                own.verdict = same(decision.site, own.site) ? decision.verdict : own.verdict;
            const auto twin = std::find_if(known.begin(), known.end(), [&](const CandidateRecord& other) {
                return same(other.site, own.site);
            });
            if (twin == known.end())
                continue;
            // What the record says stands, unless it has no more than a point and a name.
            if (twin->probability || twin->site.hasIdentity())
                own = *twin;
            else
                std::tie(own.site.position, own.matched, own.verdict, own.inUse) =
                    std::tie(twin->site.position, twin->matched, twin->verdict, twin->inUse);
            known.erase(twin);
        }
        place.candidates.insert(place.candidates.end(), known.begin(), known.end());
        conclude(place);
    }
}

std::vector<LocatedPlace> readPlaces(const GeoPackage& study) {
    if (readFacts(study).value("format").toInt() < 3)
        return placesInLayers(study);
    Table table = study.read(study_table::records);
    table.name = tr("\"%1\", table %2").arg(study.path(), study_table::records);
    Log silent;
    return placesIn(silent, table);
}

Table tableOf(const std::vector<LocatedPlace>& places) {
    std::vector<Cells> rows(places.size());
    parallelFor(places.size(), [&](std::size_t i) { rows[i] = cellsOf(places[i]); });
    Table table;
    table.declare(cellsOf(LocatedPlace()));
    for (const Cells& cells : rows)
        table.add(cells);
    return table;
}

} // namespace ptolemy::plugin
