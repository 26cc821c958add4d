#include "plugin/records/renumbering.h"

#include "core/collation/collate.h"
#include "plugin/records/passages.h"

#include <QSet>

namespace ptolemy::plugin {

Mention mentionOf(const PlaceRecord& place) {
    Mention mention{place.id.toStdString(), comparableNames(place.names), place.readings};
    if (place.edition)
        mention.readings.push_back(place.edition->position);
    if (!place.passage.isEmpty())
        mention.passages.push_back(parsePassage(place.passage));
    for (const PlaceRecord::Witness& own : place.witnesses)
        if (!own.passage.isEmpty() && mention.passages.size() < 2)
            mention.passages.push_back(parsePassage(own.passage));
    return mention;
}

std::vector<Mention> mentionsOf(const std::vector<PlaceRecord>& places) {
    std::vector<Mention> mentions;
    mentions.reserve(places.size());
    std::ranges::transform(places, std::back_inserter(mentions), mentionOf);
    return mentions;
}

Renumbering::Renumbering(const std::vector<LocatedPlace>& theirs, const std::vector<PlaceRecord>& ours) {
    const auto same = [](const LocatedPlace& a, const PlaceRecord& b) {
        return a.id == b.id && a.written == b.written && !a.readings.empty() && !b.readings.empty() &&
               a.inEdition().position == b.inEdition().position;
    };
    if (theirs.size() >= ours.size() &&
        std::equal(theirs.begin(), theirs.begin() + std::ssize(ours), ours.begin(), same))
        return;
    const Collation collation = collate(mentionsOf(ours), mentionsOf({theirs.begin(), theirs.end()}));
    QSet<QString> taken;
    for (const PlaceRecord& place : ours)
        taken << place.id;
    for (std::size_t j = 0; j < theirs.size(); ++j) {
        const LocatedPlace& place = theirs[j];
        const std::optional<std::size_t> partner = collation.partners[j];
        if (!partner) {
            if (taken.contains(place.id))
                changes_[place.id] = place.id + " (other edition)";
            continue;
        }
        const PlaceRecord& own = ours[*partner];
        if (own.id != place.id)
            changes_[place.id] = own.id;
        if (own.written != place.written || own.id != place.id)
            names_[place.id] = {place.names + QStringList{place.written, place.id},
                                own.names.value(0, own.id)};
    }
}

void Renumbering::follow(Decision& decision) const {
    if (const auto names = names_.find(decision.place);
        names != names_.end() && names->first.contains(decision.placeName))
        decision.placeName = decision.placeName.isEmpty() ? QString() : names->second;
    decision.place = idOf(decision.place);
}

void Renumbering::follow(std::vector<LocatedPlace>& places) const {
    for (LocatedPlace& place : places) {
        place.id = idOf(place.id);
        for (CandidateRecord& own : place.candidates)
            own.place = place.id;
        for (Decision& own : place.decisions)
            own.place = place.id;
    }
}

} // namespace ptolemy::plugin
