#include "plugin/records/places.h"

#include "plugin/records/passages.h"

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

void Places::noteFeatures() {
    for (std::size_t i = 0; i < catalogue.size(); ++i) {
        const PlaceRecord& record = records[i];
        const PlaceKind kind = catalogue[i].kind = record.kind;
        catalogue[i].passage = parsePassage(record.passage);
        if (kind == PlaceKind::Island || kind == PlaceKind::Cape || kind == PlaceKind::Town)
            catalogue[i].island = record.feature.toStdString();
        const std::vector<std::string> names = comparableNames({record.feature, record.joins});
        catalogue[i].river =
            catalogue[i].isOfRiver() ? RiverPoint{names.front(), names.back()} : RiverPoint();
    }
}

} // namespace ptolemy::plugin
