#include "plugin/atlas/atlas.h"

#include "core/catalogue/strays.h"
#include "core/coast/shore.h"
#include "core/geo/sphere.h"
#include "core/text/angle.h"
#include "plugin/input/name_columns.h"
#include "plugin/input/place_text.h"
#include "plugin/input/rectified.h"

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

QStringList AtlasPlace::otherNames() const {
    QStringList all = names.mid(1);
    // A river is often certain, though its gazetteer does not show where on it the place lies.
    if (const std::optional<CandidateRecord>& own = match ? match : likeliest;
        own && (match || own->probability > 0.5))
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
                          place.setting, statusName(place.status), qs(place.remark)});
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
            for (const Decision& accepted : input.decisions.inForce(qs(given.id), Verdict::Accepted)) {
                places.back().likeliest = {qs(given.id), accepted.site, accepted.matched, 1};
                places.back().verdict = Verdict::Accepted;
            }
        }
    }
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
    coasts = joinCoasts(ordered, located, land);
    for (const auto& [i, edge] : findStrays(ordered))
        places[i].stray = true;
    if (land == nullptr)
        return;
    for (const Outline& coast : coasts) {
        ModernPoint last = located[coast.front()].position;
        for (std::size_t k = 1; k < coast.size(); ++k) {
            std::vector<Pair>& step = modernSteps_[{coast[k - 1], coast[k]}];
            // The line passes by a site that lies far inland, and a mountain that was not kept on the coast.
            const auto& [position, setting] = located[coast[k]];
            if (k + 1 < coast.size() && (land->at(position).inlandKm >= Land::farthestKm / 2 ||
                                         (!places[coast[k]].match && setting == Setting::Inland)))
                continue;
            for (const ModernPoint point :
                 land->shore().wayBetween(last, position).value_or(std::vector<ModernPoint>()))
                step.push_back(plain(point));
            step.push_back(plain(last = position));
        }
    }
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
        if (!place->match) {
            const auto rejects = [&](const Decision& own) {
                return own.verdict == Verdict::Rejected && sameSite(own.site, candidate.site);
            };
            if (candidate.matched &&
                std::none_of(place->decisions.begin(), place->decisions.end(), rejects) &&
                share > (place->likeliest ? place->likeliest->probability.value_or(0) : 0))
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
}

Pair Atlas::vertexOf(std::size_t place, MapFrame frame) const {
    const AtlasPlace& own = places[place];
    const bool astray = own.match && own.status == "gross_error" &&
                        distanceKm(own.match->site.position, own.computed) > 3 * own.ellipse.major;
    return frame == MapFrame::Modern && astray ? plain(own.computed) : own.at(frame);
}

std::vector<Pair> Atlas::stepOf(std::size_t from, std::size_t to, MapFrame frame) const {
    const auto step = modernSteps_.find({from, to});
    return frame == MapFrame::Modern && step != modernSteps_.end() ? step->second
                                                                   : std::vector{vertexOf(to, frame)};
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

QStringList Atlas::credits(const QString& own) const {
    static const QMap<QString, const char*> known = {
        {"pleiades.stoa.org", "Sites from Pleiades, © Ancient World Mapping Center and Institute for the "
                              "Study of the Ancient World (CC BY 3.0)."},
        {"www.geonames.org", "Sites from GeoNames (CC BY 4.0)."}};
    QStringList lines;
    if (!own.isEmpty())
        lines << own;
    QSet<QString> hosts;
    for (const AtlasPlace& place : places)
        if (const QString host = QUrl(place.match ? place.match->site.link : QString()).host();
            !host.isEmpty() && !hosts.contains(host)) {
            hosts << host;
            lines << (known.contains(host) ? tr(known[host]) : tr("Sites from %1.").arg(host));
        }
    return lines << tr("Computed with Ptolemy Rectifier %1, after C. Marx (2014), Survey Review 46, 231–244.")
                        .arg(PTOLEMY_VERSION)
                 << tr("Modern coastline: Natural Earth.");
}

} // namespace ptolemy::plugin
