#include "plugin/atlas/atlas.h"

#include "core/base/parallel.h"
#include "core/catalogue/strays.h"
#include "core/coast/shore.h"
#include "core/geo/sphere.h"
#include "core/text/angle.h"
#include "plugin/atlas/importance.h"
#include "plugin/files/review/nearness.h"
#include "plugin/input/name_columns.h"
#include "plugin/input/place_text.h"
#include "plugin/input/rectified.h"
#include "plugin/layers/rectified_layers.h"

#include <QUrl>

#include <set>

namespace ptolemy::plugin {
namespace {

Setting settingIn(const QString& cell) {
    for (const Setting setting : {Setting::Coast, Setting::Island, Setting::Inland})
        if (cell == settingName(setting))
            return setting;
    return Setting::Unknown;
}

} // namespace

const char* frameName(MapFrame frame) {
    return frame == MapFrame::Ancient ? "ancient" : frame == MapFrame::Corrected ? "corrected" : "modern";
}

Pair AtlasPlace::at(MapFrame frame) const {
    return frame == MapFrame::Ancient     ? plain(used)
           : frame == MapFrame::Corrected ? plain(corrected)
                                          : plain(match ? match->site.position : computed);
}

Grade AtlasPlace::grade() const {
    const std::optional<CandidateRecord>& own = site();
    if (!own)
        return Grade::Unidentified;
    return match || verdict == Verdict::Accepted || !own->matched ? gradeOf(*own, verdict) : Grade::Perhaps;
}

QString AtlasPlace::siteName() const {
    const SiteRecord own = site().value_or(CandidateRecord()).site;
    return own.doubted && !own.name.contains('?') ? own.name + '?' : own.name;
}

QStringList AtlasPlace::otherNames() const {
    QStringList all = names.mid(1);
    // A river is often certain, though its gazetteer does not show where on it the place lies.
    if (const std::optional<CandidateRecord>& own = site(); own && (match || own->probability > 0.5))
        all << own->site.name << own->site.names;
    all.removeDuplicates();
    all.removeAll(QString());
    all.removeAll(name());
    return all;
}

Atlas::Atlas(const Places& input, const Rectification& result) : probability(result.model.probability) {
    for (std::size_t i = 0; i < result.places.size(); ++i) {
        const Place& given = input.catalogue[i];
        const PlaceResult& place = result.places[i];
        places.push_back({input.records[i], place.used, place.corrected, place.rectified, place.ellipse,
                          place.setting, statusName(place.status), remarkOn(input, i, place)});
        places.back().decisions = input.decisions.inForce(input.records[i].id);
        if (place.match) {
            const Candidate& site = given.candidates[place.match->candidate];
            CandidateRecord& match =
                places.back().match.emplace(CandidateRecord{qs(given.id), input.siteOf(site), site.matched});
            match.site.position = normalised(place.match->position);
            places.back().verdict = input.decisionOn(i, site).verdict;
        } else if (given.box) {
            for (const Candidate& site : input.given[i])
                if (input.decisionOn(i, site).verdict != Verdict::Rejected)
                    places.back().likeliest = {qs(given.id), input.siteOf(site), site.matched, 1};
        }
        places.back().decidedBy = deciderOf(input, i, place);
    }
    addDecisions(input.decisions);
    addSource("ANCIENT", input.ancient.name);
    addSource("MODERN", input.modern.rows.empty() ? QString() : input.modern.name);
    for (const std::size_t row : input.unlocated)
        unlocated.emplace_back(idText(input.ancient.rows[row].values.value(input.idColumn)),
                               input.ancient.rows[row].text(input.nameColumn));
    joinCoastsWith(result.land.get());
}

Atlas::Atlas(Run& run, const Table& rectified, const Land* land) {
    const std::vector<RectifiedRow> rows = readRectified(run, rectified);
    if (rows.empty())
        fail(tr("%1 has no located place.").arg(rectified.name));
    const NameColumns names(run, rectified, "NAME_FIELD");
    const int province = findColumn(rectified, Role::Province);
    // The catalogue's own columns come before "unit". Those of the result would pass for types too.
    Table catalogue = rectified;
    for (const int unit = rectified.require("unit", tr("the atlas")); catalogue.fields.count() > unit;)
        catalogue.fields.remove(unit);
    const TypeColumns types(catalogue, findColumn(catalogue, Role::Type));
    const int greek = rectified.column("greek");
    const int nameUsed = rectified.column("name_used");
    const int decidedBy = rectified.column("decided_by");
    const int setting = rectified.column("setting");
    const int remark = rectified.column("remark");
    const int decision = rectified.column("decision");
    const PerAxis<int> corrected{rectified.require("lon_corr", tr("the atlas")),
                                 rectified.require("lat_corr", tr("the atlas"))};
    noteColumns(run, rectified,
                {{tr("names"), {names.main()}},
                 {tr("other names"), names.others()},
                 {tr("provinces"), {province}},
                 {tr("types"), types.columns()}});
    QHash<const Row*, const RectifiedRow*> located;
    for (const RectifiedRow& row : rows)
        located[row.row] = &row;
    std::vector<const Row*> rowsOfPlaces;
    forEachRow(run, rectified, [&](const Row& cells) {
        const RectifiedRow* row = located.value(&cells);
        if (row == nullptr) {
            unlocated.emplace_back(idText(cells.values.value(rectified.column("id"))), names.mainOf(cells));
            return;
        }
        const AncientPoint turnedBack{parseAngle(cells.text(corrected.lon).toStdString()),
                                      parseAngle(cells.text(corrected.lat).toStdString())};
        checkDegrees(row->used.lon, row->used.lat);
        checkDegrees(turnedBack.lon, turnedBack.lat);
        places.push_back(
            {{row->id,
              {},
              withGreekName(QStringList(cells.text(nameUsed)) + names.of(cells), cells.text(greek)),
              cells.text(province),
              types.of(cells),
              {row->used}},
             row->used,
             turnedBack,
             row->rectified,
             row->ellipse,
             settingIn(cells.text(setting)),
             row->status,
             cells.text(remark)});
        rowsOfPlaces.push_back(&cells);
        places.back().decisions = row->decisions;
        places.back().decidedBy = cells.text(decidedBy);
        if (row->modern) {
            places.back().match = {row->id, {*row->modern, row->match}, row->matched};
            places.back().verdict = verdictIn(cells.text(decision)).value_or(Verdict::Open);
        }
    });
    std::vector<PlaceRecord> records(places.begin(), places.end());
    readPlaceText(catalogue, rowsOfPlaces, records);
    for (std::size_t i = 0; i < places.size(); ++i)
        static_cast<PlaceRecord&>(places[i]) = records[i];
    probability = rows.front().probability;
    joinCoastsWith(land);
}

void Atlas::joinCoastsWith(const Land* land) {
    Catalogue catalogue;
    std::vector<LocatedPlace> located;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const AtlasPlace& place = places[i];
        catalogue.push_back({.id = place.id.toStdString(),
                             .readings = {{place.used}},
                             .province = place.province.toStdString(),
                             .type = place.type.toStdString(),
                             .name = comparableNames({place.name()}).front()});
        located.push_back({asModern(vertexOf(i, MapFrame::Modern)), place.setting});
    }
    const OrderedPlaces ordered(catalogue);
    rankPlaces(places);
    coasts = joinCoasts(ordered, located, land);
    // A province's border may run along one river, in a list like that of a coast.
    std::erase_if(coasts, [&](const Outline& coast) {
        return std::all_of(coast.begin(), coast.end(), [&](std::size_t i) {
            return places[i].kind == "river" && places[i].feature == places[coast.front()].feature;
        });
    });
    for (const auto& [i, edge] : findStrays(ordered))
        places[i].stray = true;
    if (land == nullptr)
        return;
    for (const Outline& coast : coasts) {
        ModernPoint last = located[coast.front()].position;
        for (std::size_t k = 1; k < coast.size(); ++k) {
            Step& step = modernSteps_[{coast[k - 1], coast[k]}];
            // The line passes by a site that lies far inland, and a mountain that was not kept on the coast.
            const auto& [position, setting] = located[coast[k]];
            if (k + 1 < coast.size() && (land->at(position).inlandKm >= Land::farthestKm / 2 ||
                                         (!places[coast[k]].match && setting == Setting::Inland)))
                continue;
            const std::optional<std::vector<ModernPoint>> way = land->shore().wayBetween(last, position);
            step.leap = !way && distanceKm(last, position) > 2 * Land::farthestKm;
            for (const ModernPoint point : way.value_or(std::vector<ModernPoint>()))
                step.points.push_back(plain(point));
            step.points.push_back(plain(last = position));
        }
    }
}

void Atlas::addDecisions(const DecisionLog& log) {
    for (AtlasPlace& place : places)
        for (const Decision& accepted :
             place.match ? std::vector<Decision>() : log.inForce(place.id, Verdict::Accepted))
            if (accepted.site.box) {
                place.likeliest = {place.id, accepted.site, accepted.matched, 1};
                place.likeliest->site.link = webLink(accepted.site.uri);
                place.verdict = Verdict::Accepted;
            }
}

void Atlas::addSource(const QString& parameter, const QString& table) {
    static const QMap<QString, const char*> sentences = {{"ANCIENT", "Edition: %1."},
                                                         {"MODERN", "Identifications: %1."},
                                                         {"GAZETTEER", "Gazetteer: %1."},
                                                         {"INPUT", "Places: %1."}};
    if (const QString file = table.section('(', 1).section(')', 0, -2); !file.isEmpty())
        sources << tr(sentences.value(parameter)).arg(file);
}

void Atlas::addGazetteer(const std::vector<SiteRecord>& sites) {
    constexpr int severalNames = 4;
    QSet<QString> taken;
    for (const AtlasPlace& place : places)
        if (place.match)
            taken << place.match->site.uri + place.match->site.name;
    std::vector<AtlasPlace*> nearest(sites.size());
    parallelFor(sites.size(), [&](std::size_t s) {
        const SiteRecord& site = sites[s];
        if (site.box || site.names.size() < severalNames || taken.contains(site.uri + site.name))
            return;
        double least = INFINITY;
        for (AtlasPlace& place : places)
            if (const std::optional<double> remoteness =
                    remotenessOf(site, place, place.computed, place.ellipse, place.candidates);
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

void Atlas::addEvidence(const std::vector<CandidateRecord>& candidates) {
    QHash<QString, AtlasPlace*> byId;
    for (AtlasPlace& place : places)
        byId[place.id] = &place;
    for (const CandidateRecord& candidate : candidates) {
        AtlasPlace* place = byId.value(candidate.place);
        const double share = candidate.probability.value_or(0);
        if (place == nullptr)
            continue;
        const auto rejects = [&](const Decision& own) {
            return own.verdict == Verdict::Rejected && sameSite(own.site, candidate.site);
        };
        if (std::any_of(place->decisions.begin(), place->decisions.end(), rejects))
            continue;
        place->candidates.push_back(candidate);
        if (!place->match) {
            if (share > (place->likeliest ? place->likeliest->probability.value_or(0) : 0))
                place->likeliest = candidate;
        } else if (CandidateRecord& match = *place->match; sameSite(match.site, candidate.site)) {
            match.probability =
                match.matched && share > 0 && share <= 1 ? candidate.probability : std::nullopt;
            match.evidence = candidate.evidence;
            match.site.link = candidate.site.link;
            match.site.uri = candidate.site.uri;
            match.site.names = candidate.site.names;
            match.site.doubted = candidate.site.doubted;
        }
    }
    rankPlaces(places);
}

Pair Atlas::vertexOf(std::size_t place, MapFrame frame) const {
    const AtlasPlace& own = places[place];
    const bool astray = own.match && own.status == "gross_error" &&
                        distanceKm(own.match->site.position, own.computed) > 3 * own.ellipse.major;
    return frame == MapFrame::Modern && astray ? plain(own.computed) : own.at(frame);
}

std::vector<Atlas::Stretch> Atlas::stretchesIn(MapFrame frame) const {
    std::vector<Stretch> stretches;
    for (const Outline& coast : coasts) {
        stretches.push_back({places[coast.front()].province, {vertexOf(coast.front(), frame)}});
        for (std::size_t k = 1; k < coast.size(); ++k) {
            const auto modern =
                frame == MapFrame::Modern ? modernSteps_.find({coast[k - 1], coast[k]}) : modernSteps_.end();
            const Step step =
                modern != modernSteps_.end() ? modern->second : Step{false, {vertexOf(coast[k], frame)}};
            std::vector<Pair>& points = stretches.back().points;
            if (!step.leap)
                points.insert(points.end(), step.points.begin(), step.points.end());
            if (const QString& province = places[coast[k]].province;
                step.leap || province != stretches.back().province)
                stretches.push_back({province, {step.leap ? step.points.back() : points.back()}});
        }
    }
    std::erase_if(stretches, [](const Stretch& stretch) { return stretch.points.size() < 2; });
    return stretches;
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
        if (const QString host = QUrl(place.match ? place.match->site.link : QString()).host();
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
