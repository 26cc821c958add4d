#include "core/base/format.h"
#include "plugin/files/reading/labels.h"
#include "plugin/input/place_text.h"
#include "plugin/pipeline/obeying.h"

namespace ptolemy::plugin {
namespace {

/// Whether the edition now has a value that is neither the corrected one nor the one that was corrected.
bool hasChangedSince(const Correction& correction, AncientPoint edition) {
    constexpr double halfAMinute = 1.0 / 120;
    return std::any_of(axes.begin(), axes.end(), [&](Axis axis) {
        const auto differs = [&](const std::optional<double>& value) {
            return value && std::abs(*value - edition[axis]) > halfAMinute;
        };
        return differs(correction.edition[axis]) && differs(correction.position[axis]);
    });
}

/// A corrected coordinate holds for all readings, of which some may then be the same.
void correct(Place& place, PlaceRecord& record, const Correction& correction) {
    record.edition = record.inEdition();
    record.readings.clear();
    for (Reading reading : std::exchange(place.readings, {})) {
        for (const Axis axis : axes)
            reading.position[axis] = correction.position[axis].value_or(reading.position[axis]);
        if (std::find(record.readings.begin(), record.readings.end(), reading.position) ==
            record.readings.end()) {
            place.readings.push_back(reading);
            record.readings.push_back(reading.position);
        }
    }
    if (!correction.name.isEmpty()) {
        record.names.removeAll(correction.name);
        record.names.prepend(correction.name);
        place.name = comparableNames({correction.name}).front();
    }
}

} // namespace

void obeyCorrections(Run& run, Places& places) {
    if (std::exchange(places.corrected, true))
        return;
    QSet<QString> unused;
    for (const Decision& entry : places.decisions.entries())
        if ((entry.correction || entry.rival) && entry.undone.isEmpty())
            unused << entry.place;
    QStringList corrected;
    QStringList outdated;
    for (std::size_t i = 0; i < places.records.size(); ++i) {
        PlaceRecord& record = places.records[i];
        const std::optional<Decision> entry =
            unused.remove(record.id) ? places.decisions.correctionOf(record.id) : std::nullopt;
        if (!entry || !entry->correction || entry->correction->sameAs({}))
            continue;
        corrected << record.id;
        if (hasChangedSince(*entry->correction, record.readings.front()))
            outdated << record.id;
        places.uncorrected[i] = {places.catalogue[i], record};
        correct(places.catalogue[i], record, *entry->correction);
    }
    if (QStringList ids = unused.values(); !ids.isEmpty()) {
        ids.sort();
        run.caution(tr("Corrections and rivals whose id has no place with coordinates in %1 are kept, but "
                       "not used. Ids: %2.")
                        .arg(places.ancient.name, listOf(ids)));
    }
    if (corrected.isEmpty())
        return;
    run.note(tr("Your corrections of the text are used. Ids: %1.").arg(listOf(corrected)));
    if (!outdated.isEmpty())
        run.caution(tr("%1 now has other coordinates than those that you corrected. Your corrections still "
                       "hold, so check them. Ids: %2.")
                        .arg(places.ancient.name, listOf(outdated)));
    for (PlaceRecord& record : places.records)
        record.feature.clear();
    readLabels(places.records);
    noteIslands(places.records, places.catalogue);
    places.ordered = OrderedPlaces(places.catalogue);
}

void addRivals(Places& places) {
    for (std::size_t i = 0; i < places.records.size(); ++i) {
        const QString& id = places.records[i].id;
        std::vector<Candidate>& candidates = places.catalogue[i].candidates;
        for (const Decision& rival : places.decisions.rivalsOf(id))
            if (places.decisions.inForce(id, Verdict::Accepted).empty() &&
                places.decisions.on(id, rival.site).verdict == Verdict::Open &&
                std::none_of(candidates.begin(), candidates.end(),
                             [&](const Candidate& own) { return sameSite(places.siteOf(own), rival.site); }))
                candidates.push_back(places.newCandidate(rival.site, false));
    }
    places.ordered = OrderedPlaces(places.catalogue);
}

} // namespace ptolemy::plugin
