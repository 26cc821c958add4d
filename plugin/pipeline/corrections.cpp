#include "core/text/angle.h"
#include "plugin/pipeline/decisions.h"
#include "plugin/records/labels/labels.h"

#include <QSet>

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

void addReading(Place& place, PlaceRecord& record, const Decision& entry) {
    Reading reading = place.readings.front();
    for (const Axis axis : axes)
        reading.position[axis] =
            entry.reading.value_or(OptionalPair())[axis].value_or(reading.position[axis]);
    record.witnesses.push_back({entry.source, reading.position});
    if (std::ranges::none_of(record.readings, [&](AncientPoint known) {
            return largest(known - reading.position) <= sameAngle;
        })) {
        place.readings.push_back(reading);
        record.readings.push_back(reading.position);
    }
}

/// A corrected coordinate holds for all readings, of which some may then be the same.
void correct(Place& place, PlaceRecord& record, const Correction& correction) {
    record.edition = record.inEdition();
    record.readings.clear();
    place.asWritten = correction.asWritten || correction.position != OptionalPair();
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

void obeyCorrections(Log& log, Places& places) {
    if (std::exchange(places.corrected, true))
        return;
    for (const Decision& decision : setAsideForeign(log, places.decisions, places.cells))
        if (decision.counts())
            places.setAside.push_back(decision);

    QSet<QString> unused;
    for (const Decision& entry : places.decisions.entries())
        if (entry.adds())
            unused << entry.place;
    QStringList corrected;
    QStringList outdated;
    for (std::size_t i = 0; i < places.records.size(); ++i) {
        PlaceRecord& record = places.records[i];
        if (!unused.remove(record.id))
            continue;
        for (const Decision& own : places.decisions.historyOf(record.id))
            if (own.reading && own.adds()) {
                places.uncorrected.try_emplace(i, places.catalogue[i], record);
                addReading(places.catalogue[i], record, own);
            }
        const std::optional<Decision> entry = places.decisions.correctionOf(record.id);
        if (!entry || !entry->correction || entry->correction->sameAs({}))
            continue;
        corrected << record.id;
        if (hasChangedSince(*entry->correction, record.readings.front()))
            outdated << record.id;
        places.uncorrected.try_emplace(i, places.catalogue[i], record);
        correct(places.catalogue[i], record, *entry->correction);
    }
    if (QStringList ids = unused.values(); !ids.isEmpty()) {
        ids.sort();
        log.caution(
            tr("Corrections, readings and rivals whose id has no place with coordinates in %1 are kept, but "
               "not used. Ids: %2.")
                .arg(places.name, listOf(ids)));
    }
    if (!places.uncorrected.empty())
        places.ordered = OrderedPlaces(places.catalogue);
    if (corrected.isEmpty())
        return;
    log.note(tr("Your corrections of the text are used. Ids: %1.").arg(listOf(corrected)));
    if (!outdated.isEmpty())
        log.caution(tr("%1 now has other coordinates than those that you corrected. Your corrections still "
                       "hold, so check them. Ids: %2.")
                        .arg(places.name, listOf(outdated)));
    readLabels(places.records);
    places.noteFeatures();
}

} // namespace ptolemy::plugin
