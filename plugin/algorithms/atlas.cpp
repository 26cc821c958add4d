#include "plugin/algorithms/recipes.h"
#include "plugin/atlas/atlas_files.h"
#include "plugin/atlas/atlas_layers.h"
#include "plugin/atlas/concordance.h"
#include "plugin/files/study/migration.h"
#include "plugin/files/study/stored_records.h"
#include "plugin/input/land.h"
#include "plugin/input/site_columns.h"
#include "plugin/input/source.h"
#include "plugin/study/study_inputs.h"

namespace ptolemy::plugin {
namespace {

void defineAtlas(Form& form) {
    form.table({"INPUT", tr("Rectified places"), tr("The main output of Rectify, or a study.")});
    defineAtlasOptions(form);
    form.show(Shown::Advanced);
    form.table({"MODERN", tr("Identifications"),
                tr("The output of Identify that was rectified, so that the page has each match's evidence "
                   "and link. A study has its own.")},
               true);
    form.field(
        {"NAME_FIELD", tr("Name column"), tr("Needed only if the column has none of the usual names.")},
        "INPUT");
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
                         "the grade of that, and its position.")},
                     ProcessingSourceType::Vector, Form::Need::OnRequest);
    defineAtlasFiles(form);
}

/// Any table of a study stands for its places, except a result that it keeps.
Table rectifiedPlacesOf(Run& run, const GeoPackage* study) {
    const Snapshot& input = run.snapshot("INPUT");
    if (study == nullptr || input.fields.lookupField("lon_rect") >= 0)
        return readTable(run, "INPUT");
    if (!study->has(study_table::places))
        fail(tr("INPUT: the study \"%1\" has no result yet.").arg(study->path()));
    return tableFrom(study->read(study_table::places),
                     tr("INPUT (%1)").arg(QFileInfo(study->path()).fileName()));
}

std::vector<CandidateRecord> identificationsIn(const Table& identified) {
    for (const char* column : {"id", "lon", "lat"})
        identified.require(column, tr("the evidence, which comes from the output of Identify"));
    const SiteColumns sites(identified, SiteColumns::Ids::OfPlaces);
    std::vector<CandidateRecord> candidates;
    for (const Row& row : identified.rows)
        candidates.emplace_back(candidateIn(cellsOf(identified, row))).site.link = sites.of(row, {}, {}).link;
    return candidates;
}

void runAtlas(Run& run, Outputs& outputs) {
    checkAtlasEndings(outputs);
    const QStringList names{"OUTPUT", "OUTLINES", "FEATURES", "CONCORDANCE", "SHEETS", "PAGE"};
    if (std::none_of(names.begin(), names.end(), [&](const QString& name) { return outputs.wanted(name); }))
        fail(tr("Name at least one of the outputs: %1.").arg(listOf(names)));
    const QString path = run.snapshot("INPUT").location.store;
    const auto study = isStudy(path) ? std::make_unique<GeoPackage>(path, GeoPackage::Mode::Read) : nullptr;
    const Entries facts = study ? readFacts(*study) : Entries();
    const Table rectified = rectifiedPlacesOf(run, study.get());
    Atlas atlas(run, rectified, worldLand().get());
    // The decisions since the last run have not had their effect yet.
    if (const DecisionLog log = study ? readLog(*study) : DecisionLog();
        study && log.fingerprint() != facts.value("decisions_used"))
        run.caution(tr(
            "The study's decisions have changed since its last run. Run it first, or the atlas lacks them."));
    else
        atlas.addDecisions(log);
    for (const char* name : {"ANCIENT", "MODERN", "GAZETTEER"})
        atlas.addSource(name, StudyInputs::labelOf(facts, name));
    if (!study)
        atlas.addSource("INPUT", rectified.name);
    if (!run.snapshot("MODERN").uri.isEmpty()) {
        const Table modern = readTable(run, "MODERN");
        atlas.addEvidence(identificationsIn(modern));
        atlas.addSource("MODERN", modern.name);
    } else if (study) {
        atlas.addEvidence(candidatesIn(study->read(study_table::candidates)));
    }
    if (study && outputs.wanted("PAGE"))
        atlas.addGazetteer(readSites(*study));
    run.note(tr("Places: %1. Coasts: %2.").arg(atlas.places.size()).arg(atlas.coasts.size()));
    if (atlas.coasts.empty())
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
    for (const char* name : {"PAGE", "SHEETS"})
        if (outputs.wanted(name))
            outputs.addFile(name, atlasFile(run, atlas, name));
}

} // namespace

Recipe atlasRecipe() {
    return {"atlas",
            tr("Make an atlas"),
            Section::Rectify,
            {tr("Shows where each place is, and Ptolemy's map before and after: as layers, on paper and in a "
                "browser."),
             tr("Identified places stand at their sites, and the others where they are predicted. His coasts "
                "are joined from the coastal places in the order of the text.")},
            defineAtlas,
            runAtlas,
            tr("Atlas")};
}

} // namespace ptolemy::plugin
