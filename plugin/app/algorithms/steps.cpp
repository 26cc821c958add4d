#include "plugin/app/algorithms/steps.h"

#include "plugin/pipeline/pipeline.h"
#include "plugin/tables/site_columns.h"

namespace ptolemy::plugin {

PlaceInput readPlaces(Run& run, const QStringList& replaced) {
    std::optional<GivenDecisions> given = readGivenDecisions(run);
    PlaceInput places = joinPlaces(run, tablesOf(run, run), run);
    followColleague(run, given, places.records);
    std::vector<Decisions> tables = decisionsInReplaced(run, replaced);
    tables.push_back(places.decided);
    places.decisions = joinDecisions(run, tables, given);
    return places;
}

PlaceInput settledPlaces(Run& run) {
    PlaceInput places = readPlaces(run);
    obeyDecisions(run, places);
    std::vector<CandidateRecord> further;
    if (run.has("CANDIDATES"))
        further = readCandidates(run, readTable(run, "CANDIDATES"), {"id", "probability", siteBoxColumn});
    std::erase_if(further, [](const CandidateRecord& own) { return own.verdict == Verdict::Rejected; });
    settleSites(run, places, {}, IdentifySettings().minProbability, further);
    return places;
}

PlaceInput turnedPlaces(Run& run, const RotationOptions& options) {
    PlaceInput places = settledPlaces(run);
    keepOneTurn(run, places, options, !run.text("ROTATED_FIELD").isEmpty());
    return places;
}

std::vector<CandidateRecord> readCandidates(Log& log, const Table& table, const QStringList& columns) {
    for (const QString& column : columns)
        table.require(column, tr("this input, which takes an output of Identify"));
    const SiteColumns sites(table, SiteColumns::Ids::OfPlaces);
    std::vector<CandidateRecord> candidates;
    forEachRow(log, table, [&](const Row& row) {
        if (const CandidateRecord own = candidateIn(NamedRow{table, row}); !deniesAnySite(own.verdict))
            candidates.emplace_back(own).site.link = sites.of(row, {}, {}).link;
    });
    return candidates;
}

Layer movedLayer(const Monitor& monitor, const Table& table, const Features& moved,
                 const QgsCoordinateReferenceSystem& crs, PerAxis<const char*> columns,
                 const QColor& colour) {
    const auto cellsOf = [&](Pair first) {
        return moved.arePoints() ? Cells{{columns.lon, first.lon}, {columns.lat, first.lat}} : Cells();
    };
    Layer layer{moved.wkbType, crs};
    layer.declare(cellsOf({}));
    for (const Features::Item& item : moved.items) {
        monitor.throwIfCancelled();
        if (item.geometry.isNull())
            layer.addBlank();
        else
            layer.add(cellsOf(firstVertex(item.geometry)), item.geometry);
    }
    const QStringList names = layer.insertColumns(table, moved.rows(), 0);
    if (moved.arePoints())
        layer.style = pointStyle(colour, names.value(findColumn(table, Role::Name)));
    return layer;
}

} // namespace ptolemy::plugin
