#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/steps.h"
#include "plugin/app/study/study_atlas.h"
#include "plugin/publish/atlas/atlas_files.h"
#include "plugin/publish/atlas/atlas_layers.h"
#include "plugin/publish/atlas/concordance.h"
#include "plugin/publish/atlas/map_figure.h"
#include "plugin/qgis/input/land.h"
#include "plugin/store/stored_places.h"
#include "plugin/store/stored_records.h"

namespace ptolemy::plugin {
namespace {

/// Any table of a study stands for its records, as far as a filter admits their ids. A result that it keeps
/// has its own.
std::vector<LocatedPlace> recordsOf(Run& run, const FinishedStudy& study) {
    const Snapshot& input = run.snapshot("INPUT");
    std::vector<LocatedPlace> places = study.lastResult(run);
    if (input.confined() && input.fields.lookupField("id") >= 0) {
        const Table chosen = readTable(run, "INPUT");
        QSet<QString> ids;
        for (const Row& row : chosen.rows)
            ids << idText(row.values[chosen.find("id")]);
        std::erase_if(places, [&](const LocatedPlace& place) { return !ids.contains(place.id); });
    }
    return places;
}

std::vector<LocatedPlace> readRecords(Run& run, const std::optional<FinishedStudy>& study,
                                      QStringList& inputs) {
    const Snapshot& input = run.snapshot("INPUT");
    std::vector<LocatedPlace> places;
    const bool ownRows = input.location.table.startsWith("kept_") ||
                         (!run.text("NAME_FIELD").isEmpty() && input.fields.lookupField("lon_rect") >= 0);
    if (study && !ownRows) {
        places = recordsOf(run, *study);
    } else {
        const Table table = readTable(run, "INPUT");
        places =
            placesIn(run, table, settingsFor(run, "INPUT"), input.confined() ? Gaps::Possible : Gaps::None);
        inputs << table.name;
    }
    if (run.has("MODERN")) {
        const Table modern = readTable(run, "MODERN");
        addCandidates(places, readCandidates(run, modern, {"id", "lon", "lat"}));
        inputs << modern.name;
    }
    return places;
}

void runAtlas(Run& run, Outputs& outputs) {
    checkAtlasEndings(outputs);
    const QStringList names{"OUTPUT", "OUTLINES", "FEATURES", "CONCORDANCE",
                            "MAP",    "METHODS",  "SHEETS",   "PAGE"};
    if (std::none_of(names.begin(), names.end(), [&](const QString& name) { return outputs.wanted(name); }))
        fail(tr("Name at least one of the outputs: %1.").arg(listOf(names)));
    const Location& location = run.snapshot("INPUT").location;
    std::optional<FinishedStudy> study;
    if (isStudy(location.store))
        study.emplace(location.store, run.context());
    QStringList inputs;
    const std::vector<LocatedPlace> records = readRecords(run, study, inputs);
    const Provinces provinces(run.text("PROVINCES"), records);
    Atlas whole =
        study ? study->atlasOf(run, records)
              : Atlas(records, readLand(run, tablesOf(run, run), run, sitesInUse(records)).get(), inputs);
    if (study && outputs.wanted("PAGE"))
        whole.addGazetteer(readSites(study->file()));
    const std::optional<Atlas> part = provinces.all() ? std::nullopt : std::optional(whole.part(provinces));
    const Atlas& atlas = part ? *part : whole;
    run.note(tr("Places: %1. Coasts: %2.").arg(atlas.places.size()).arg(atlas.coasts.size()));
    if (whole.coasts.empty())
        run.caution(tr("No coast could be drawn. That needs the rows in the order of the text, and a column "
                       "type or names such as cape, mouth or gulf."));

    outputs.addLayer("OUTPUT", placesLayer(atlas, MapFrame::Modern));
    outputs.addLayer("OUTLINES", outlinesLayer(atlas, {mapFrames.begin(), mapFrames.end()}));
    if (outputs.wanted("FEATURES"))
        outputs.addLayer("FEATURES",
                         featuresLayer(atlas, findFeatures(atlas), {mapFrames.begin(), mapFrames.end()}));
    if (outputs.wanted("CONCORDANCE"))
        outputs.addLayer("CONCORDANCE", concordanceOf(atlas));
    outputs.addAncientView("OUTPUT", false, [&] {
        NamedLayers layers = groundLayers(atlas, MapFrame::Ancient);
        layers.emplace(layers.begin(), tr("Ptolemy's places"), placesLayer(atlas, MapFrame::Ancient));
        return layers;
    });
    const AtlasOptions options = atlasOptionsOf(run, study ? study->settings : Entries());
    if (outputs.wanted("MAP"))
        outputs.addFile("MAP", mapFile({atlas, options.credit}, outputs.endingOf("MAP"), run));
    if (outputs.wanted("METHODS")) {
        // A study knows how its last result was computed, but not how one that it keeps was.
        const bool known = study && !location.table.startsWith("kept_");
        outputs.addFile(
            "METHODS",
            methodsOf(atlas, known ? study->computation() : Computation{PTOLEMY_VERSION}, options.credit)
                .toUtf8());
    }
    for (const char* name : {"PAGE", "SHEETS"})
        if (outputs.wanted(name))
            outputs.addFile(name, atlasFile(run, options, atlas, name));
}

} // namespace

void defineAtlas(Recipe& form) {
    form.describe("atlas", tr("Make an atlas"), Section::Begin, runAtlas);
    form.help = {
        tr("Shows where each place is, and Ptolemy's map before and after: as layers, on paper and in a "
           "browser."),
        tr("Identified places stand at their sites, and the others where they are predicted. His coasts "
           "are joined from the coastal places in the order of the text.")};
    form.series = tr("Atlas");
    form.table({"INPUT", tr("Rectified places"), tr("The main output of Rectify, or a study.")});
    defineProvinces(form, tr("what is drawn and listed"));
    defineAtlasOptions(form);
    form.show(Shown::Advanced);
    form.table({"MODERN", tr("Identifications"),
                tr("For an output of a release before 0.7: the output of Identify that was rectified, which "
                   "has each match's probability, evidence and address.")},
               true);
    form.field(
        {"NAME_FIELD", tr("Name column"), tr("Needed only if the column has none of the usual names.")},
        "INPUT");
    form.topic(tr("Outside a study"));
    defineLand(form);
    form.show(Shown::Plain);
    form.layerOutput({"OUTPUT", tr("Where each place is"),
                      tr("Identified places at their sites, and the others where they are predicted.")},
                     ProcessingSourceType::VectorPoint, Form::Need::ByDefault);
    form.layerOutput({"OUTLINES", tr("Ptolemy's coasts"),
                      tr("Each as he has it, with the turns undone, and on the modern map.")},
                     ProcessingSourceType::VectorLine, Form::Need::ByDefault);
    form.layerOutput(
        {"FEATURES", tr("His rivers and ranges"),
         tr("Lines through the points that he gives of each, in the same three frames as the coasts.")},
        ProcessingSourceType::VectorLine, Form::Need::OnRequest);
    form.layerOutput({"CONCORDANCE", tr("Concordance"),
                      tr("The table for an article, as CSV or XLSX: each place with its passage, its site, "
                         "the grade of that, its position, and your sources, notes and rivals.")},
                     ProcessingSourceType::Vector, Form::Need::OnRequest);
    defineMap(form);
    form.fileOutput({"METHODS", tr("Methods"),
                     tr("A paragraph for an article: editions, gazetteer, settings, counts, the error to "
                        "expect, and the works to cite.")},
                    tr("Text files (*.txt)"), Form::Need::OnRequest);
    defineAtlasFiles(form);
}

} // namespace ptolemy::plugin
