#include "core/base/statistics.h"
#include "core/hypotheses/distances.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/app/algorithms/steps.h"
#include "plugin/qgis/input/places.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/styles.h"

namespace ptolemy::plugin {
namespace {

void runCompareDistances(Run& run, Outputs& outputs) {
    const PlaceInput places = settledPlaces(run);
    noteFirstChoices(run, places);
    const Catalogue& catalogue = places.catalogue;
    Layer layer{WkbType::LineString, wgs84(), plainArrowStyle(unitColour(0), {})};
    std::vector<double> ratios;
    for (const Leg& leg : compareDistances(places.ordered, {run.number("STADIA_PER_DEGREE").value_or(0),
                                                            run.number("STADION_METRES").value_or(0)})) {
        layer.add({{"from_id", catalogue[leg.from].id},
                   {"to_id", catalogue[leg.to].id},
                   {"from_name", places.nameOf(leg.from)},
                   {"to_name", places.nameOf(leg.to)},
                   {"skipped", leg.to - leg.from - 1},
                   {"anc_deg", leg.degrees},
                   {"anc_km", leg.ancient.km},
                   {"anc_miles", leg.ancient.romanMiles},
                   {"anc_stadia", leg.ancient.stadia},
                   {"true_km", leg.modern.km},
                   {"true_miles", leg.modern.romanMiles},
                   {"true_stad", leg.modern.stadia},
                   {"ratio", leg.ratio}},
                  lineThrough({plain(catalogue[leg.from].candidates.front().position),
                               plain(catalogue[leg.to].candidates.front().position)}));
        if (leg.ratio)
            ratios.push_back(*leg.ratio);
    }
    run.note(tr("%1 legs join the identified places; %2 unidentified places were passed over.")
                 .arg(layer.rows.size())
                 .arg(catalogue.size() - layer.rows.size() - 1));
    outputs.addLayer("OUTPUT", layer);
    run.results["MEDIAN_RATIO"] = resultOf(onlyIf(!ratios.empty(), median(ratios)));
}

} // namespace

void defineCompareDistances(Recipe& form) {
    form.describe("comparedistances", tr("Compare distances from place to place"), Section::Analyse,
                  runCompareDistances);
    form.help = {
        tr("Thomas's test of identifications: Ptolemy's distance between consecutive places beside the true "
           "one."),
        tr("Legs follow the order of the ancient layer's rows. Distances do not feel a rotation or a shift, "
           "so a leg whose ratio stands out points to a wrong identification or the border of a unit.")};
    defineLayers(form);
    form.show(Shown::Advanced);
    form.number(
        {"STADIA_PER_DEGREE", tr("Stadia to an ancient degree"), tr("Ptolemy counts 500, Eratosthenes 700.")},
        AncientMeasures().stadiaPerDegree);
    form.number(
        {"STADION_METRES", tr("Length of the stadion (m)"), tr("Eight stadia count as a Roman mile.")},
        AncientMeasures().stadionMetres);
    defineColumns(form);
    form.show(Shown::Plain);
    form.layerOutput(
        {"OUTPUT", tr("Legs"),
         tr("A line on the modern map for each leg, with its ancient and true length and their ratio.")},
        ProcessingSourceType::VectorLine);
    form.numberOutput("MEDIAN_RATIO", tr("Median of ancient over true length"));
}

} // namespace ptolemy::plugin
