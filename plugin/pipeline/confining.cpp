#include "plugin/files/study/stored_records.h"
#include "plugin/input/site_columns.h"
#include "plugin/input/source.h"
#include "plugin/pipeline/pipeline.h"

namespace ptolemy::plugin {

void defineRoughSites(Form& form) {
    form.table({"CANDIDATES", tr("Rough sites"),
                tr("The other candidates of Identify. A place is predicted within a rough site, an island or "
                   "a river "
                   "that has a probability of 90% or more.")},
               true);
}

void confinePlaces(Run& run, Places& places, const std::vector<CandidateRecord>& proposed) {
    constexpr double nearlyCertain = 0.9;
    QHash<QString, Box> likely;
    for (const CandidateRecord& candidate : proposed)
        if (candidate.site.box && candidate.probability >= nearlyCertain &&
            places.decisions.on(candidate.place, candidate.site).verdict != Verdict::Rejected)
            likely[candidate.place] = *candidate.site.box;
    int confined = 0;
    QStringList outranked;
    for (std::size_t i = 0; i < places.catalogue.size(); ++i) {
        Place& place = places.catalogue[i];
        std::vector<ModernPoint> corners;
        std::erase_if(place.candidates, [&](const Candidate& own) {
            const std::optional<Box>& box = places.siteOf(own).box;
            if (box)
                corners.insert(corners.end(), {box->southWest, box->northEast});
            return box.has_value();
        });
        const QString& id = places.records[i].id;
        if (!place.candidates.empty() && !corners.empty())
            outranked << id;
        else if (!corners.empty())
            place.box = boxAround(corners);
        else if (place.candidates.empty() && likely.contains(id))
            place.box = likely[id];
        confined += place.box ? 1 : 0;
    }
    places.ordered = OrderedPlaces(places.catalogue);
    if (confined > 0)
        run.note(tr("%1 places have a site that is too rough or too large for a control point. They are "
                    "predicted within it.")
                     .arg(confined));
    if (!outranked.isEmpty())
        run.caution(tr("A rough site is not used where its place has a precise one too. Ids: %1.")
                        .arg(listOf(outranked)));
}

void confinePlaces(Run& run, Places& places) {
    std::vector<CandidateRecord> proposed;
    if (!run.snapshot("CANDIDATES").uri.isEmpty()) {
        const Table table = readTable(run, "CANDIDATES");
        for (const char* column : {"id", "probability", siteBoxColumn})
            table.require(column, tr("the rough sites"));
        forEachRow(run, table, [&](const Row& row) {
            if (verdictIn(row.text(table.column("decision"))) != Verdict::Rejected)
                proposed.push_back(candidateIn(cellsOf(table, row)));
        });
    }
    confinePlaces(run, places, proposed);
}

} // namespace ptolemy::plugin
