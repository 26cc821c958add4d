#include "plugin/algorithms/recipes.h"
#include "plugin/input/land.h"
#include "plugin/output/identified_layers.h"
#include "plugin/report/reports.h"

namespace ptolemy::plugin {
namespace {

void defineIdentify(Form& form) {
    form.table({"ANCIENT", tr("Ancient places"),
                tr("Points or a table with id, name, lon and lat in Ptolemy's degrees: the whole catalogue "
                   "or a province. "
                   "Names may be Greek, transliterated or Latin.")});
    defineGazetteer(form);
    form.table({"MODERN", tr("Known identifications"),
                tr("They are kept, and help to find the others. A column decision is obeyed, so an earlier "
                   "result serves here.")},
               true);
    form.show(Shown::Advanced);
    form.number({"MIN_PROBABILITY", tr("Least probability of a match"),
                 tr("A less likely site is listed among the candidates instead.")},
                IdentifySettings().minProbability, 0, 1);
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

void runIdentify(Run& run, Outputs& outputs) {
    run.progress(0.01);
    const Places places = readPlaces(run, outputs.replaced({"OUTPUT", "CANDIDATES"}));
    const NameColumns columns(run, places.ancient, "ANCIENT_NAME_FIELD");
    noteColumns(run, places.ancient, {{tr("other names"), columns.others()}});
    const Gazetteer gazetteer = readGazetteer(run);
    for (const auto& [table, parameter] :
         {std::pair(columns.empty() ? &places.ancient : nullptr, "ANCIENT_NAME_FIELD"),
          {gazetteer.named() ? nullptr : &gazetteer.table, "GAZETTEER_NAME_FIELD"}})
        if (table != nullptr)
            fail(tr("%1 has no names, and positions alone identify nothing. Name their column with %2. Its "
                    "columns: %3.")
                     .arg(table->name, parameter, listOf(table->fields.names())));

    std::vector<QStringList> names;
    std::vector<Wanted> wanted;
    for (std::size_t i = 0; i < places.catalogue.size(); ++i) {
        QStringList& own = names.emplace_back(columns.of(places.row(i)));
        for (const QString& variant : places.variantNames.empty() ? QStringList() : places.variantNames[i])
            if (!variant.isEmpty() && !own.contains(variant))
                own << variant;
        wanted.push_back({comparableNames(own)});
        for (const Ruling& ruling : places.decisions.of(qs(places.catalogue[i].id), Decision::Rejected))
            wanted.back().rejected.push_back(ruling.position);
    }
    std::vector<ModernPoint> sites;
    sites.reserve(gazetteer.sites.size());
    for (const Entry& site : gazetteer.sites)
        sites.push_back(site.position);
    const IdentifySettings settings{run.number("MIN_PROBABILITY").value_or(0), readLand(run, sites),
                                    static_cast<std::uint64_t>(run.number("SEED").value_or(1))};
    const Identification result = [&] {
        try {
            return identify(places.ordered, wanted, gazetteer.sites, settings, run);
        } catch (const Error& error) {
            fail(tr("%1 and %2: %3").arg(places.ancient.name, gazetteer.table.name, error.what()));
        }
    }();

    QStringList contradicted;
    int matched = 0;
    for (std::size_t i = 0; i < result.places.size(); ++i) {
        matched += result.places[i].matched ? 1 : 0;
        if (result.places[i].contradicted)
            contradicted << qs(places.catalogue[i].id);
    }
    run.note(tr("%1 of %2 places were matched among %3 sites, in %4 rounds and with %5 turned blocks; %6 "
                "were given.")
                 .arg(matched)
                 .arg(result.places.size())
                 .arg(gazetteer.sites.size())
                 .arg(result.rounds)
                 .arg(result.turns)
                 .arg(places.ordered.identified().size()));
    if (result.tentative)
        run.caution(
            tr("The names alone do not prove where these places lie, so nothing was matched. CANDIDATES "
               "holds the "
               "sites of rare names that lie about where Ptolemy's coordinates usually lead. Accept three or "
               "more that you know to be right, and run again."));
    if (!contradicted.isEmpty())
        run.caution(tr("The gazetteer has a likely site far from your identification, which was kept. See "
                       "CANDIDATES. Ids: %1.")
                        .arg(listOf(contradicted)));

    const IdentifiedLayers layers(places, names, gazetteer, result);
    outputs.addLayer("OUTPUT", layers.identifications());
    if (outputs.wanted("CANDIDATES"))
        outputs.addLayer("CANDIDATES", layers.candidates());
    if (outputs.wanted("REPORT"))
        outputs.addFile("REPORT", identifyReport(run, places, gazetteer, result, layers));
    run.results["MATCHED_COUNT"] = matched;
}

} // namespace

Recipe identifyRecipe() {
    return {"identify",
            tr("Identify places in a gazetteer"),
            Section::Rectify,
            {tr("Matches Ptolemy's places with the sites of a gazetteer, by name and position together."),
             tr("It needs no identification to start from. Each match is weighed against where the other "
                "matches put the "
                "place, and gets a probability and its evidence in words. A place that the gazetteer lacks "
                "gets none."),
             tr("The result is the modern layer for Rectify. Its matches are a machine's: check those that "
                "your argument rests on.")},
            defineIdentify,
            runIdentify,
            tr("Identification")};
}

} // namespace ptolemy::plugin
