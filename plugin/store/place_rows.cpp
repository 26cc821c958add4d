#include "plugin/store/place_rows.h"

#include "core/text/angle.h"
#include "plugin/store/json_node.h"

#include <QJsonDocument>

namespace ptolemy::plugin {

namespace {

QJsonArray jsonOf(const Expected& expected) {
    const auto& [position, scale] = expected;
    return {position.lon, position.lat, scale.major, scale.minor, scale.azimuth};
}

Pair pairIn(const QJsonValue& json) {
    return {json[0].toDouble(), json[1].toDouble()};
}

/// Without its members that are empty or false.
QJsonObject objectOf(std::initializer_list<std::pair<const char*, QJsonValue>> members) {
    QJsonObject object;
    for (const auto& [name, value] : members)
        if (!value.isNull() && value != false && value != QString() && value != QJsonArray())
            object.insert(QLatin1String(name), value);
    return object;
}

QJsonObject jsonOf(const SiteRecord& site, bool matched, Verdict verdict) {
    return objectOf({{"name", site.name},
                     {"at", site.located ? pairJson(site.position) : QJsonValue()},
                     {"id", site.id},
                     {"uri", site.uri},
                     {"link", site.link == site.uri ? QString() : site.link},
                     {"names", QJsonArray::fromStringList(site.names)},
                     {"doubted", site.doubted},
                     {"box", cellOfBox(site.box)},
                     {"matched", matched},
                     {"decision", qs(wordFor(verdict))}});
}

CandidateRecord candidateInJson(const QString& place, const QJsonValue& json) {
    const QJsonValue site = json["site"];
    CandidateRecord own{
        place,
        {.position = asModern(pairIn(site["at"])),
         .name = site["name"].toString(),
         .id = site["id"].toString(),
         .uri = site["uri"].toString(),
         .located = site["at"].isArray(),
         .names = site["names"].toVariant().toStringList(),
         .link = webLink(site["link"].toString(site["uri"].toString())),
         .doubted = site["doubted"].toBool(),
         .box = boxInCell(site["box"].toString())},
        site["matched"].toBool(),
        onlyIf(json["probability"].isDouble(), json["probability"].toDouble()),
        json["evidence"].toString(),
        verdictIn(site["decision"].toString()).value_or(Verdict::Open),
        json["in_modern"].toBool(),
        json["chosen"].toBool(),
        json["in_use"].toBool(),
        onlyIf(json["fit"].isDouble(), Miss{json["miss_km"].toDouble(), json["fit"].toDouble()})};
    own.listedAfter = json["listed_after"].toString();
    own.rival = json["rival"].toBool();
    own.source = json["source"].toString();
    own.note = json["note"].toString();
    own.certainty = certaintyIn(json["certainty"].toString()).value_or(Certainty::Probable);
    own.wasInUse = json["was_in_use"].toBool();
    return own;
}

QString listsOf(const LocatedPlace& place) {
    QJsonArray witnesses;
    for (const PlaceRecord::Witness& own : place.witnesses)
        witnesses << objectOf(
            {{"siglum", own.siglum}, {"at", pairJson(own.position)}, {"passage", own.passage}});
    QJsonArray candidates;
    for (const CandidateRecord& own : place.candidates)
        candidates << objectOf({{"site", jsonOf(own.site, own.matched, own.verdict)},
                                {"probability", own.probability ? *own.probability : QJsonValue()},
                                {"evidence", own.evidence},
                                {"in_modern", own.inModern},
                                {"chosen", own.chosen},
                                {"in_use", own.inUse},
                                {"was_in_use", own.wasInUse},
                                {"listed_after", own.listedAfter},
                                {"rival", own.rival},
                                {"source", own.source},
                                {"note", own.note},
                                {"certainty", own.verdict == Verdict::Accepted ? wordFor(own.certainty) : ""},
                                {"miss_km", own.miss ? own.miss->km : QJsonValue()},
                                {"fit", own.miss ? own.miss->fit : QJsonValue()}});
    QJsonArray decisions;
    for (const Decision& own : place.decisions)
        decisions << objectOf({{"site", jsonOf(own.site, own.matched, own.verdict)},
                               {"note", own.note},
                               {"source", own.source},
                               {"certainty", own.certainty},
                               {"author", own.author}});
    return QString::fromUtf8(
        QJsonDocument(
            objectOf({{"written", place.written},
                      {"names", QJsonArray::fromStringList(place.names)},
                      {"province", place.province},
                      {"province_uri", place.provinceUri},
                      {"type", place.type},
                      {"feature", place.feature},
                      {"joins", place.joins},
                      {"part_of_island", place.partOfIsland},
                      {"nameless", place.nameless},
                      {"readings", arrayOf(place.readings, [](AncientPoint at) { return pairJson(at); })},
                      {"witnesses", witnesses},
                      {"sentence", place.sentence},
                      {"heading", place.heading},
                      {"edition_name", place.edition ? place.edition->name : QString()},
                      {"edition", place.edition ? pairJson(place.edition->position) : QJsonValue()},
                      {"conjecture", place.conjecture ? pairJson(*place.conjecture) : QJsonValue()},
                      {"stray", place.stray},
                      {"unit_remark", place.unitRemark.size()},
                      {"expected", place.expected ? jsonOf(*place.expected) : QJsonValue()},
                      {"median_error_km",
                       place.medianErrorKm ? std::round(*place.medianErrorKm * 100) / 100 : QJsonValue()},
                      {"notes", place.notes},
                      {"candidates", candidates},
                      {"decisions", decisions}}))
            .toJson(QJsonDocument::Compact));
}

Cells cellsOfResult(const LocatedPlace& place) {
    const auto ifSolved = [&](auto value) { return onlyIf(place.status.has_value(), value); };
    const CandidateRecord* match = place.match();
    const auto ifMatched = [&](double value) { return onlyIf(match != nullptr, value); };
    std::vector<SiteRecord> rejected;
    for (const Decision& decision : place.decisions)
        if (decision.verdict == Verdict::Rejected)
            rejected.push_back(decision.site);
    const bool renamed = place.edition && place.name() != place.edition->name;
    return {{"unit", place.unit.toStdString()},
            {"status", place.statusWord().toStdString()},
            {"match", place.matchName().toStdString()},
            {"rotated", ifSolved(place.turn != 0)},
            {"lon_used", ifSolved(place.used.lon)},
            {"lat_used", ifSolved(place.used.lat)},
            {"lon_corr", ifSolved(place.corrected.lon)},
            {"lat_corr", ifSolved(place.corrected.lat)},
            {"lon_rect", ifSolved(place.computed.lon)},
            {"lat_rect", ifSolved(place.computed.lat)},
            {"dlon", ifMatched(place.residual.lon.value)},
            {"dlat", ifMatched(place.residual.lat.value)},
            {"dist_km", ifMatched(place.residualKm)},
            {"ell_major", ifSolved(place.ellipse.major)},
            {"ell_minor", ifSolved(place.ellipse.minor)},
            {"ell_azim", ifSolved(place.ellipse.azimuth)},
            {"ell_prob", ifSolved(place.ellipseProbability)},
            {"support", place.support},
            {"remark", (place.unitRemark + ' ' + place.remark).trimmed().toStdString()},
            {"turn", ifSolved(place.turn)},
            {"setting", std::string(settingName(place.setting))},
            {"origin", std::string(match != nullptr ? match->origin() : "")},
            {"decision", wordFor(place.verdict())},
            {"rejected", cellOfSites(rejected).toStdString()},
            {"name_used", renamed ? place.name().toStdString() : std::string()},
            {"decided_by", place.decidedBy.toStdString()}};
}

Cells cellsOfRecord(const LocatedPlace& place) {
    const CandidateRecord own = place.site.value_or(CandidateRecord());
    return {{"label", place.shownName()},
            {"kind", std::string(kindName(place.kind))},
            {"grade", gradeName(place.grade)},
            {"located_by", std::string(place.status ? place.locatedBy() : "")},
            {"site", own.site.name.toStdString()},
            {siteUriColumn, own.site.uri.toStdString()},
            {"site_probability", own.probability},
            {"site_doubted", own.site.doubted},
            {"lon_site", onlyIf(place.site.has_value(), own.site.position.lon)},
            {"lat_site", onlyIf(place.site.has_value(), own.site.position.lat)},
            {"miss_km", own.missKm()},
            {"fit", own.fit()},
            {"emended", onlyIf(place.status.has_value(), place.emended ? 1 : 0)},
            {"edition", place.siglum.toStdString()},
            {"siglum", place.siglumUsed().toStdString()},
            {"certainty", place.certaintyWord().toStdString()},
            {"record", listsOf(place)}};
}

template <class Value>
std::optional<Value> valueNamed(const QString& word, std::initializer_list<Value> values,
                                const char* (*nameOf)(Value)) {
    const auto found =
        std::find_if(values.begin(), values.end(), [&](Value value) { return word == nameOf(value); });
    return found == values.end() ? std::nullopt : std::optional(*found);
}

} // namespace

Cells cellsOf(const LocatedPlace& place) {
    return Cells{{"id", place.id.toStdString()}} + cellsOfResult(place) +
           Cells{{"passage", place.passage.toStdString()},
                 {"province_title", place.shownProvince().toStdString()}} +
           cellsOfRecord(place);
}

LocatedPlace placeInFields(const RowReader& cell) {
    const auto text = [&](const char* name) { return cellText(cell(name)); };
    const auto optional = [&](const char* name) -> std::optional<double> {
        const QVariant value = cell(name);
        if (value.userType() == QMetaType::Double && !value.isNull() && std::isfinite(value.toDouble()))
            return value.toDouble();
        try {
            return text(name).isEmpty() ? std::nullopt : std::optional(parseAngle(text(name).toStdString()));
        } catch (const Error&) {
            fail(tr("%1 is \"%2\", which is not a number").arg(name, text(name)));
        }
    };
    const auto number = [&](const char* name) {
        const std::optional<double> value = optional(name);
        if (!value)
            fail(tr("%1 is empty").arg(name));
        return *value;
    };
    const auto point = [&](const char* lon, const char* lat) {
        checkDegrees(number(lon), number(lat));
        return Pair{number(lon), number(lat)};
    };

    LocatedPlace place{{.id = idText(cell("id")),
                        .passage = text("passage"),
                        .kind = kindOfName(text("kind").toStdString()),
                        .label = text("label"),
                        .provinceTitle = text("province_title"),
                        .siglum = cell("siglum").isValid() ? text("edition") : QString()}};
    place.grade = gradeNamed(text("grade")).value_or(Grade::Unidentified);
    const Verdict verdict = verdictIn(text("decision")).value_or(Verdict::Open);
    if (deniesAnySite(verdict))
        place.decisions = {{place.id, {.position = {}, .located = false}, verdict}};
    place.decidedBy = text("decided_by");
    if (text("status") == place.statusWord() || (text("status") + text("lon_rect")).isEmpty())
        return place;
    place.status = valueNamed(
        text("status"), {Status::Consistent, Status::GrossError, Status::Unassigned, Status::Unidentified},
        statusName);
    if (!place.status)
        fail(tr("its status \"%1\" is none that Rectify gives").arg(text("status")));
    place.unit = idText(cell("unit"));
    place.turn = static_cast<int>(
        std::clamp(optional("turn").value_or(truthOf(text("rotated")).value_or(false) ? 1 : 0), 0.0, 1e6));
    place.setting =
        valueNamed(text("setting"), {Setting::Coast, Setting::Island, Setting::Inland}, settingName)
            .value_or(Setting::Unknown);
    place.used = asAncient(point("lon_used", "lat_used"));
    place.corrected = text("lon_corr").isEmpty() ? place.used : asAncient(point("lon_corr", "lat_corr"));
    place.computed = asModern(point("lon_rect", "lat_rect"));
    place.ellipse = {number("ell_major"), number("ell_minor"), number("ell_azim")};
    place.ellipseProbability = optional("ell_prob").value_or(0.8);
    if (!(place.ellipse.minor > 0 && place.ellipse.major >= place.ellipse.minor &&
          place.ellipseProbability > 0 && place.ellipseProbability < 1))
        fail(tr("its ellipse has no size or no probability"));
    const bool identified = optional("dlon").has_value();
    if (identified)
        place.residual = {ArcMinutes{number("dlon")}, ArcMinutes{number("dlat")}};
    place.residualKm = optional("dist_km").value_or(0);
    place.support = optional("support");
    place.remark = text("remark");
    place.emended = truthOf(text("emended")).value_or(false);
    if (optional("lon_site"))
        place.site = {.place = place.id,
                      .site = {.position = asModern(point("lon_site", "lat_site")),
                               .name = text("site"),
                               .uri = text(siteUriColumn),
                               .link = webLink(text(siteUriColumn)),
                               .doubted = truthOf(text("site_doubted")).value_or(false)},
                      .matched = place.grade != Grade::Scholar,
                      .probability = optional("site_probability"),
                      .verdict = verdict,
                      .inUse = identified,
                      .miss = onlyIf(optional("fit").has_value(),
                                     Miss{optional("miss_km").value_or(0), optional("fit").value_or(1)}),
                      .certainty = certaintyIn(text("certainty")).value_or(Certainty::Probable)};
    return place;
}

bool addListsOf(const QString& record, LocatedPlace& place) {
    const QJsonDocument json = QJsonDocument::fromJson(record.toUtf8());
    if (!json.isObject())
        return false;
    place.written = json["written"].toString();
    place.names = json["names"].toVariant().toStringList();
    place.province = json["province"].toString();
    place.provinceUri = webLink(json["province_uri"].toString());
    place.type = json["type"].toString();
    place.feature = json["feature"].toString();
    for (const auto& reading : json["readings"].toArray())
        place.readings.push_back(asAncient(pairIn(reading)));
    for (const auto& entry : json["witnesses"].toArray()) {
        const QJsonValue own = entry;
        place.witnesses.push_back(
            {own["siglum"].toString(), asAncient(pairIn(own["at"])), own["passage"].toString()});
    }
    place.sentence = json["sentence"].toString();
    place.heading = json["heading"].toString();
    if (json["edition"].isArray())
        place.edition = {json["edition_name"].toString(), asAncient(pairIn(json["edition"]))};
    if (json["conjecture"].isArray())
        place.conjecture = asAncient(pairIn(json["conjecture"]));
    place.stray = json["stray"].toBool();
    place.joins = json["joins"].toString();
    place.partOfIsland = json["part_of_island"].toBool();
    place.nameless = json["nameless"].toBool();
    // The field has both remarks, and the record the length of the first.
    place.unitRemark = place.remark.left(json["unit_remark"].toInt());
    place.remark = place.remark.mid(place.unitRemark.size()).trimmed();
    if (const QJsonValue own = json["expected"]; own.isArray()) {
        checkDegrees(pairIn(own).lon, pairIn(own).lat);
        place.expected = {asModern(pairIn(own)), {own[2].toDouble(), own[3].toDouble(), own[4].toDouble()}};
    }
    for (const auto& candidate : json["candidates"].toArray()) {
        const SiteRecord& site = place.candidates.emplace_back(candidateInJson(place.id, candidate)).site;
        checkDegrees(site.position.lon, site.position.lat);
    }
    place.notes = json["notes"].toString();
    place.medianErrorKm = onlyIf(json["median_error_km"].isDouble(), json["median_error_km"].toDouble());
    place.decisions.clear();
    for (const auto& entry : json["decisions"].toArray()) {
        const QJsonValue decision = entry;
        const CandidateRecord own = candidateInJson(place.id, decision);
        place.decisions.push_back({.place = place.id,
                                   .site = own.site,
                                   .verdict = own.verdict,
                                   .matched = own.matched,
                                   .note = own.note,
                                   .author = decision["author"].toString(),
                                   .source = own.source,
                                   .certainty = decision["certainty"].toString()});
    }
    if (!place.status && !place.readings.empty())
        place.used = place.readings.front();
    conclude(place);
    return !place.status || !place.readings.empty();
}

void dropRecordFields(Table& table) {
    if (table.find("lon_site") >= 0 && table.find("lon_rect") >= 0)
        for (const Cell& cell : cellsOfRecord({}))
            if (const int column = table.find(qs(cell.name)); column >= 0)
                table.removeColumn(column);
}

} // namespace ptolemy::plugin
