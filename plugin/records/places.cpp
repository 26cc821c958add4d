#include "plugin/records/places.h"

namespace ptolemy::plugin {

QHash<QString, std::size_t> Places::indices() const {
    QHash<QString, std::size_t> found;
    for (std::size_t i = 0; i < records.size(); ++i)
        found[records[i].id] = i;
    return found;
}

std::vector<ModernPoint> Places::sites() const {
    std::vector<ModernPoint> positions;
    for (const Place& place : catalogue)
        for (const Candidate& candidate : place.candidates)
            positions.push_back(candidate.position);
    return positions;
}

Candidate Places::newCandidate(const SiteRecord& site, bool matched) {
    origins.push_back({{{}, site, matched}});
    return {site.position, site.name.toStdString(), {}, origins.size() - 1, matched};
}

void Places::noteIslands() {
    for (std::size_t i = 0; i < catalogue.size(); ++i)
        if (const PlaceRecord& record = records[i]; record.kind == PlaceKind::Island ||
                                                    record.kind == PlaceKind::Cape ||
                                                    record.kind == PlaceKind::Town)
            catalogue[i].island = record.feature.toStdString();
}

} // namespace ptolemy::plugin
