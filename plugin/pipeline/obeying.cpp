#include "core/catalogue/input_checks.h"
#include "plugin/input/places.h"

namespace ptolemy::plugin {
namespace {

/// A row of MODERN whose decision was made for another catalogue proposes nothing for this one.
bool isSetAside(const Places& places, const QString& id, const Candidate& candidate) {
    const Row* row = places.modernRows[candidate.row];
    const auto& aside = places.decisions.setAside();
    return row != nullptr && !aside.empty() && !row->text(places.modern.column("decision")).isEmpty() &&
           std::any_of(aside.begin(), aside.end(), [&](const auto& entry) {
               return entry.first == id && sameSite(entry.second.position, candidate.position);
           });
}

void obeyDecisionsOn(Places& places, Place& place) {
    const QString id = qs(place.id);
    const std::vector<Ruling> accepted = places.decisions.of(id, Decision::Accepted);
    std::erase_if(place.candidates, [&](const Candidate& candidate) {
        const Decision decision = places.decisions.on(id, candidate.position);
        return decision != Decision::Accepted &&
               (decision == Decision::Rejected || !accepted.empty() || isSetAside(places, id, candidate));
    });
    for (const Ruling& ruling : accepted)
        if (std::none_of(place.candidates.begin(), place.candidates.end(),
                         [&](const Candidate& c) { return sameSite(c.position, ruling.position); }))
            places.addCandidate(place, ruling);
}

} // namespace

void Places::addCandidate(Place& place, const Ruling& site) {
    place.candidates.push_back({site.position, site.name.toStdString(), {}, modernRows.size(), site.matched});
    modernRows.push_back(nullptr);
}

void obeyDecisions(Run& run, Places& places) {
    QMap<QString, std::size_t> decided;
    QMap<QString, const Row*> namedRows;
    const QStringList ids = places.decisions.ids();
    QSet<QString> absent(ids.begin(), ids.end());
    for (std::size_t i = 0; i < places.catalogue.size(); ++i)
        if (const QString id = qs(places.catalogue[i].id); absent.remove(id)) {
            decided[id] = i;
            if (!places.row(i).text(places.nameColumn).isEmpty())
                namedRows[id] = &places.row(i);
        }
    places.decisions.keepFor(run, namedRows);
    QStringList contested;
    for (auto entry = decided.cbegin(); entry != decided.cend(); ++entry) {
        obeyDecisionsOn(places, places.catalogue[*entry]);
        if (places.decisions.of(entry.key(), Decision::Accepted).size() > 1)
            contested << entry.key();
    }
    if (!contested.isEmpty())
        run.caution(tr("%1: places with several accepted sites keep them all as rivals. Ids: %2.")
                        .arg(places.ancient.name, listOf(contested)));
    if (QStringList unused = absent.values(); !unused.isEmpty()) {
        unused.sort();
        run.caution(
            tr("Decisions whose id has no place with coordinates in %1 are kept, but not used. Ids: %2.")
                .arg(places.ancient.name, listOf(unused)));
    }
    places.ordered = OrderedPlaces(places.catalogue);
    if (const std::optional<finding::SuspectInput> suspect = checkInput(places.ordered))
        run.decided(*suspect);
}

} // namespace ptolemy::plugin
