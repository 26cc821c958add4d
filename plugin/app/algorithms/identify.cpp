#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/steps.h"
#include "plugin/pipeline/pipeline.h"
#include "plugin/publish/report/reports.h"
#include "plugin/qgis/input/land.h"
#include "plugin/qgis/input/settings.h"
#include "plugin/qgis/layers/identified_layers.h"

namespace ptolemy::plugin {
namespace {

void runIdentify(Run& run, Outputs& outputs) {
    run.progress(0.01);
    PlaceInput places = readPlaces(run, outputs.replaced({"OUTPUT", "CANDIDATES"}));
    const Tables tables = tablesOf(run, run);
    const GazetteerInput gazetteer = readGazetteer(run, tables, settingsFor(run, "GAZETTEER"));
    requireNames(run, places, gazetteer);
    RectifySettings settings{.seed = readSeed(run)};
    const MatchingSources sources{[&]() -> const Gazetteer& { return gazetteer; },
                                  [&](const std::vector<ModernPoint>& sites) {
                                      return settings.land = readLand(run, tables, run, sites);
                                  }};
    const Matches matches = obeyDecisions(run, places, matchPlaces(run, places, sources, readSeed(run)),
                                          readLeastProbability(run));
    const std::vector<Expected> expected =
        expectedOf(run, places, matches, readLeastProbability(run), settings);

    outputs.addLayer("OUTPUT", identificationsLayer(places, matches, expected, gazetteer));
    if (outputs.wanted("CANDIDATES"))
        outputs.addLayer("CANDIDATES", otherCandidatesLayer(places, matches, expected, gazetteer));
    if (outputs.wanted("REPORT"))
        outputs.addFile("REPORT", identifyReport(run, places, matches, gazetteer.name));
    run.results["MATCHED_COUNT"] = matches.count();
}

} // namespace

void defineIdentify(Recipe& form) {
    form.describe("identify", tr("Identify places in a gazetteer"), Section::Rectify, runIdentify);
    form.help = {
        tr("Matches Ptolemy's places with the sites of a gazetteer, by name and position together."),
        tr("It needs no identification to start from. Each match is weighed against where the other "
           "matches put the place, and gets a probability and its evidence in words. A place that the "
           "gazetteer lacks gets none."),
        tr("The result is the modern layer for Rectify. Its matches are a machine's: check those that "
           "your argument rests on.")};
    form.series = tr("Identification");
    form.table({"ANCIENT", tr("Ancient places"),
                tr("Points or a table with id, name, lon and lat in Ptolemy's degrees: the whole catalogue "
                   "or a province. Names may be Greek, transliterated or Latin.")});
    defineGazetteer(form);
    form.table({"MODERN", tr("Known identifications"),
                tr("They are kept, and help to find the others. A column decision is obeyed, so an earlier "
                   "result serves here.")},
               true);
    form.show(Shown::Advanced);
    defineLeastProbability(form);
    defineLand(form);
    form.integer({"SEED", tr("Random seed"),
                  tr("Steers the first search for the frame. The result hardly depends on it.")},
                 1, 0, INT_MAX);
    defineColumns(form);
    defineGazetteerColumns(form);
    form.show(Shown::Plain);
    form.layerOutput({"OUTPUT", tr("Identifications"),
                      tr("Each identified place at its site, with probability and evidence; usable as the "
                         "modern layer of Rectify.")},
                     ProcessingSourceType::VectorPoint);
    form.layerOutput(
        {"CANDIDATES", tr("Other candidates"),
         tr("The runners-up, and the rivers, islands and rough sites that give a place no position.")},
        ProcessingSourceType::VectorPoint, Form::Need::ByDefault);
    defineReport(form);
    form.numberOutput("MATCHED_COUNT", tr("Number of places matched"));
}

} // namespace ptolemy::plugin
