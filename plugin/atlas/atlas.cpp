#include "plugin/atlas/atlas.h"

#include "core/geo/sphere.h"
#include "core/text/angle.h"
#include "plugin/atlas/importance.h"
#include "plugin/input/name_columns.h"
#include "plugin/input/place_text.h"
#include "plugin/input/rectified.h"
#include "plugin/layers/rectified_layers.h"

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
    rankPlaces(places);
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
    rankPlaces(places);
    joinCoastsWith(land);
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

} // namespace ptolemy::plugin
