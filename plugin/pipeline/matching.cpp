#include "plugin/input/matching.h"

#include "plugin/input/land.h"

namespace ptolemy::plugin {

void logMatching(Run& run, const Places& places, const Gazetteer& gazetteer, const Matching& matching) {
    const Identification& result = matching.result;
    run.note(
        tr("%1 of %2 places were matched among %3 sites, in %4 rounds; %5 were given. Turned blocks: %6.")
            .arg(matching.matchedCount())
            .arg(result.places.size())
            .arg(gazetteer.sites.size())
            .arg(result.rounds)
            .arg(places.ordered.identified().size())
            .arg(result.turns));
    if (result.tentative)
        run.caution(tr(
            "The names alone do not prove where these places lie, so nothing was matched. The candidates are "
            "sites of rare names that lie about where Ptolemy's coordinates usually lead. Accept three or "
            "more that you know to be right, and run again."));
    QStringList contradicted;
    for (std::size_t i = 0; i < result.places.size(); ++i)
        if (result.places[i].contradicted)
            contradicted << qs(places.catalogue[i].id);
    if (!contradicted.isEmpty())
        run.caution(tr("The gazetteer has a likely site far from your identification, which was kept. See "
                       "the candidates. Ids: %1.")
                        .arg(listOf(contradicted)));
}

int Matching::matchedCount() const {
    return static_cast<int>(std::count_if(result.places.begin(), result.places.end(),
                                          [](const PlaceIdentity& place) { return place.matched; }));
}

void defineLeastProbability(Form& form) {
    form.number({"MIN_PROBABILITY", tr("Least probability of a match"),
                 tr("A less likely site is listed among the candidates instead.")},
                IdentifySettings().minProbability, 0, 1);
}

std::vector<QStringList> namesOf(const Run& run, const Places& places) {
    const NameColumns columns(run, places.ancient, "ANCIENT_NAME_FIELD");
    std::vector<QStringList> names;
    for (std::size_t i = 0; i < places.catalogue.size(); ++i) {
        QStringList& own = names.emplace_back(columns.of(places.row(i)));
        for (const QString& variant : places.variantNames.empty() ? QStringList() : places.variantNames[i])
            if (!variant.isEmpty() && !own.contains(variant))
                own << variant;
    }
    return names;
}

QStringList namesToShow(QStringList names, const QString& greek) {
    names << greek;
    names.removeDuplicates();
    names.removeAll(QString());
    return names;
}

Matching matchPlaces(Run& run, const Places& places, const Gazetteer& gazetteer) {
    const NameColumns columns(run, places.ancient, "ANCIENT_NAME_FIELD");
    noteColumns(run, places.ancient, {{tr("other names"), columns.others()}});
    for (const auto& [table, parameter] :
         {std::pair(columns.empty() ? &places.ancient : nullptr, "ANCIENT_NAME_FIELD"),
          {gazetteer.named() ? nullptr : &gazetteer.table, "GAZETTEER_NAME_FIELD"}})
        if (table != nullptr)
            fail(tr("%1 has no names, and positions alone identify nothing. Name their column with %2. Its "
                    "columns: %3.")
                     .arg(table->name, parameter, listOf(table->fields.names())));

    Matching matching{namesOf(run, places), {}};
    std::vector<Wanted> wanted;
    for (std::size_t i = 0; i < places.catalogue.size(); ++i) {
        wanted.push_back({comparableNames(matching.names[i])});
        for (const Ruling& ruling : places.decisions.of(qs(places.catalogue[i].id), Decision::Rejected))
            wanted.back().rejected.push_back(ruling.position);
    }
    std::vector<ModernPoint> sites;
    sites.reserve(gazetteer.sites.size());
    for (const Entry& site : gazetteer.sites)
        sites.push_back(site.position);
    const IdentifySettings settings{run.number("MIN_PROBABILITY").value_or(0), readLand(run, sites),
                                    static_cast<std::uint64_t>(run.number("SEED").value_or(1))};
    try {
        matching.result = identify(places.ordered, wanted, gazetteer.sites, settings, run);
    } catch (const Error& error) {
        fail(tr("%1 and %2: %3").arg(places.ancient.name, gazetteer.table.name, error.what()));
    }
    return matching;
}

} // namespace ptolemy::plugin
