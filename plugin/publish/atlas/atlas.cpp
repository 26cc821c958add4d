#include "plugin/publish/atlas/atlas.h"

#include "core/base/parallel.h"
#include "plugin/records/search/nearness.h"

#include <QRegularExpression>
#include <QSet>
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
    for (const QString& input : inputs)
        if (const QString file = input.section('(', 1).section(')', 0, -2); !file.isEmpty())
            files[input.section(' ', 0, 0)] = file;
    for (std::size_t i = 0; i < records.size(); ++i)
        (records[i].status ? places : unlocated).push_back({records[i], i});
    if (places.empty())
        fail(tr("%1 has no located place.").arg(inputs.value(0)));
    probability = places.front().ellipseProbability;
    rankPlaces();
    joinCoastsWith(catalogueOf(records), land);
}

Atlas Atlas::part(const QString& title, const std::function<bool(const AtlasPlace&)>& holds) const {
    Atlas part;
    std::tie(part.files, part.probability, part.partTitle, part.whole) =
        std::tuple(files, probability, title, this);
    std::copy_if(unlocated.begin(), unlocated.end(), std::back_inserter(part.unlocated), holds);
    std::map<std::size_t, std::size_t> moved;
    for (std::size_t i = 0; i < places.size(); ++i)
        if (holds(places[i])) {
            moved[i] = part.places.size();
            part.places.push_back(places[i]);
        }
    if (part.places.empty())
        fail(tr("%1 has no located place.").arg(title));
    for (const Outline& coast : coasts)
        for (std::size_t k = 1; k < coast.size(); ++k) {
            if (!moved.contains(coast[k - 1]) || !moved.contains(coast[k]))
                continue;
            if (k == 1 || !moved.contains(coast[k - 2]))
                part.coasts.push_back({moved[coast[k - 1]]});
            part.coasts.back().push_back(moved[coast[k]]);
            if (const auto step = modernSteps_.find({coast[k - 1], coast[k]}); step != modernSteps_.end())
                part.modernSteps_[{moved[coast[k - 1]], moved[coast[k]]}] = step->second;
        }
    return part;
}

Atlas Atlas::part(const Provinces& provinces) const {
    return part(provinces.title(), [&](const AtlasPlace& place) { return provinces.holds(place); });
}

void Atlas::addGazetteer(const std::vector<SiteRecord>& sites) {
    static const QRegularExpression town("settlement|urban|city|town|polis|ppl",
                                         QRegularExpression::CaseInsensitiveOption);
    constexpr int severalNames = 3;
    QSet<QString> taken;
    for (const AtlasPlace& place : places)
        if (place.match() != nullptr)
            taken << place.match()->site.uri + place.match()->site.name;
    std::vector<AtlasPlace*> nearest(sites.size());
    parallelFor(sites.size(), [&](std::size_t s) {
        const SiteRecord& site = sites[s];
        if (site.box || site.names.size() < severalNames || taken.contains(site.uri + site.name) ||
            !(site.kinds.isEmpty() || town.match(site.kinds).hasMatch()))
            return;
        std::optional<double> greatest;
        for (AtlasPlace& place : places)
            if (const std::optional<double> claim = claimOf(place, site); claim > greatest) {
                greatest = claim;
                nearest[s] = &place;
            }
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

Tally Atlas::tally() const {
    Tally tally;
    for (const AtlasPlace* place : inOrder())
        tally.add(*place);
    return tally;
}

std::vector<const AtlasPlace*> Atlas::inOrder() const {
    std::vector<const AtlasPlace*> all;
    for (const std::vector<AtlasPlace>* list : {&places, &unlocated})
        for (const AtlasPlace& place : *list)
            all.push_back(&place);
    std::ranges::sort(all, {}, &AtlasPlace::index);
    return all;
}

QString Atlas::edition() const {
    std::map<QString, int> counts;
    for (const AtlasPlace& place : places)
        ++counts[place.siglum];
    return std::ranges::max_element(counts, {}, &decltype(counts)::value_type::second)->first;
}

QStringList Atlas::otherSigla() const {
    std::set<QString> sigla;
    for (const AtlasPlace& place : places)
        for (const PlaceRecord::Witness& own : place.witnesses)
            sigla.insert(own.siglum);
    return {sigla.begin(), sigla.end()};
}

std::vector<Credit> Atlas::gazetteers() const {
    QStringList addresses;
    for (const AtlasPlace* place : inOrder())
        for (const CandidateRecord& own : place->candidates)
            if (own.matched || own.site.hasIdentity() || !own.site.link.isEmpty())
                addresses << own.site.link;
    return creditsFor(addresses, files.value("GAZETTEER"));
}

QString Atlas::creditOf(const CandidateRecord& site) const {
    return creditFor(site.site.link, site.matched ? files.value("GAZETTEER") : QString()).sentence;
}

QStringList Atlas::sourcesUsed() const {
    QStringList lines;
    for (const auto& [input, sentence] : {std::pair("INPUT", "Places: %1."),
                                          {"ANCIENT", "Edition: %1."},
                                          {"MODERN", "Identifications: %1."},
                                          {"GAZETTEER", "Gazetteer: %1."}})
        if (files.contains(input))
            lines << tr(sentence).arg(files[input]);
    if (const QString siglum = edition(); !siglum.isEmpty())
        lines << tr("Passages are numbered as in %1.").arg(siglum);
    if (const QStringList others = otherSigla(); !others.isEmpty())
        lines << tr("Other readings: %1.").arg(listOf(others));
    for (const Credit& credit : gazetteers())
        lines << credit.sentence;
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
