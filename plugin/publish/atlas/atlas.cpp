#include "plugin/publish/atlas/atlas.h"

#include "core/base/parallel.h"
#include "plugin/publish/atlas/importance.h"
#include "plugin/records/review/nearness.h"

#include <QSet>
#include <QUrl>
#include <set>

namespace ptolemy::plugin {
const char* frameName(MapFrame frame) {
    return frame == MapFrame::Ancient ? "ancient" : frame == MapFrame::Corrected ? "corrected" : "modern";
}

Pair AtlasPlace::at(MapFrame frame) const {
    return frame == MapFrame::Ancient     ? plain(used)
           : frame == MapFrame::Corrected ? plain(corrected)
                                          : plain(position());
}

Atlas::Atlas(const std::vector<LocatedPlace>& records, const Land* land, const QStringList& inputs) {
    static const QMap<QString, const char*> sentences = {{"ANCIENT", "Edition: %1."},
                                                         {"MODERN", "Identifications: %1."},
                                                         {"GAZETTEER", "Gazetteer: %1."},
                                                         {"INPUT", "Places: %1."}};
    for (const QString& input : inputs)
        if (const QString file = input.section('(', 1).section(')', 0, -2); !file.isEmpty())
            sources << tr(sentences.value(input.section(' ', 0, 0), "%1.")).arg(file);
    for (const LocatedPlace& record : records)
        if (record.status)
            places.push_back({record});
        else
            unlocated.push_back(record);
    if (places.empty())
        fail(tr("%1 has no located place.").arg(inputs.value(0)));
    if (const QString& edition = places.front().siglum; !edition.isEmpty())
        sources << tr("Passages are numbered as in %1.").arg(edition);
    QSet<QString> others;
    for (const AtlasPlace& place : places)
        for (const PlaceRecord::Witness& own : place.witnesses)
            others << own.siglum;
    if (QStringList names = others.values(); !names.isEmpty()) {
        names.sort();
        sources << tr("Other readings: %1.").arg(listOf(names));
    }
    probability = places.front().ellipseProbability;
    rankPlaces(places);
    joinCoastsWith(catalogueOf(records), land);
}

void Atlas::addGazetteer(const std::vector<SiteRecord>& sites) {
    constexpr int severalNames = 4;
    QSet<QString> taken;
    for (const AtlasPlace& place : places)
        if (place.match() != nullptr)
            taken << place.match()->site.uri + place.match()->site.name;
    std::vector<AtlasPlace*> nearest(sites.size());
    parallelFor(sites.size(), [&](std::size_t s) {
        const SiteRecord& site = sites[s];
        if (site.box || site.names.size() < severalNames || taken.contains(site.uri + site.name))
            return;
        double least = INFINITY;
        for (AtlasPlace& place : places)
            if (const std::optional<double> remoteness = remotenessOf(site, place);
                remoteness && *remoteness < least) {
                least = *remoteness;
                nearest[s] = &place;
            }
        // Only a like name or a candidate there makes it more than a neighbour.
        nearest[s] = least < -0.25 ? nearest[s] : nullptr;
    });
    for (std::size_t s = 0; s < sites.size(); ++s)
        if (nearest[s] != nullptr)
            nearest[s]->nearby.push_back(sites[s]);
}

bool Atlas::turned() const {
    return std::any_of(places.begin(), places.end(), [](const AtlasPlace& place) {
        return largest(shortest(place.used - place.corrected)) > 1e-3;
    });
}

std::vector<QString> Atlas::labels() const {
    std::vector<QString> labels;
    std::set<std::tuple<double, double, QString>> taken;
    for (const AtlasPlace& place : places) {
        const QString label = place.shownName();
        const bool first =
            taken.emplace(place.used.lon, place.used.lat, withoutMarks(label).toLower().left(5)).second;
        labels.push_back(first ? label : QString());
    }
    return labels;
}

QStringList Atlas::sourcesUsed() const {
    static const QMap<QString, const char*> known = {
        {"pleiades.stoa.org", "Sites from Pleiades, © Ancient World Mapping Center and Institute for the "
                              "Study of the Ancient World (CC BY 3.0)."},
        {"www.geonames.org", "Sites from GeoNames (CC BY 4.0)."}};
    QStringList lines = sources;
    QSet<QString> hosts;
    for (const AtlasPlace& place : places)
        if (const QString host =
                QUrl(place.site && place.grade < Grade::Perhaps ? place.site->site.link : QString()).host();
            !host.isEmpty() && !hosts.contains(host)) {
            hosts << host;
            lines << (known.contains(host) ? tr(known[host]) : tr("Sites from %1.").arg(host));
        }
    return lines;
}

QStringList Atlas::credits(const QString& own) const {
    return (own.isEmpty() ? QStringList() : QStringList(own))
           << sourcesUsed()
           << tr("Computed with Ptolemy Rectifier %1, after C. Marx (2014), Survey Review 46, 231–244.")
                  .arg(PTOLEMY_VERSION)
           << tr("Modern map: Natural Earth.");
}

} // namespace ptolemy::plugin
