#include "plugin/layers/rectified_layers.h"

#include "core/base/parallel.h"
#include "core/geo/hull.h"
#include "core/geo/sphere.h"
#include "plugin/files/review/review_text.h"
#include "plugin/input/rectified.h"
#include "plugin/layers/spacing.h"
#include "plugin/styles/palette.h"
#include "plugin/styles/styles.h"

namespace ptolemy::plugin {
namespace {

/// Places on one line have a hull without area, which is widened by about 100 m to make a polygon.
QgsGeometry hullPolygon(const Unit& unit) {
    constexpr double margin = 0.001;
    std::vector<Pair> corners = unit.hull;
    if (corners.size() < 3) {
        for (const Pair corner : unit.hull)
            for (const Pair step : {Pair{margin, 0}, Pair{0, margin}, Pair{-margin, 0}, Pair{0, -margin}})
                corners.push_back(corner + step);
        corners = Hull(corners).corners();
    }
    for (Pair& corner : corners)
        corner.lon += normalised(unit.centre).lon - unit.centre.lon;
    return polygonOf(corners);
}

Cells residualOf(const PlaceResult& place) {
    const Match match = place.match.value_or(Match());
    const bool known = place.match.has_value();
    return {{"dlon", onlyIf(known, match.residual.lon.value)},
            {"dlat", onlyIf(known, match.residual.lat.value)},
            {"dist_km", onlyIf(known, match.km)}};
}

Cells ellipseOf(const PlaceResult& place, double probability) {
    return {{"ell_major", place.ellipse.major},
            {"ell_minor", place.ellipse.minor},
            {"ell_azim", place.ellipse.azimuth},
            {"ell_prob", probability}};
}

} // namespace

QString remarkOn(const Places& places, std::size_t place, const PlaceResult& result) {
    const std::optional<Decision> entry = places.records[place].edition
                                              ? places.decisions.correctionOf(places.records[place].id)
                                              : std::nullopt;
    return (qs(result.remark) + (entry ? ' ' + correctionInWords(*entry) + ' ' + entry->note : QString()))
        .trimmed();
}

QString deciderOf(const Places& places, std::size_t place, const PlaceResult& result) {
    const QString& id = places.records[place].id;
    if (!result.match) {
        const std::vector<Decision> accepted = places.decisions.inForce(id, Verdict::Accepted);
        return accepted.empty() ? QString() : accepted.back().author;
    }
    const Candidate& used = places.catalogue[place].candidates[result.match->candidate];
    if (const Decision decision = places.decisionOn(place, used); !decision.author.isEmpty())
        return decision.author;
    for (const Decision& rival : places.decisions.rivalsOf(id))
        if (sameSite(rival.site, places.siteOf(used)))
            return rival.reference;
    const Row* row = places.origins[used.row].row;
    return row != nullptr && !used.matched ? row->text(places.modern.column("source")) : QString();
}

RectifiedLayers::RectifiedLayers(const Places& places, const Rectification& result)
    : places_(places), result_(result) {
    for (std::size_t u = 0; u < result.units.size(); ++u)
        look_.units.emplace_back(qs(result.units[u].name), colourOf(result.units, u));
    std::vector<Pair> points;
    for (const PlaceResult& place : result.places) {
        points.push_back(plain(place.rectified));
        look_.statuses << statusName(place.status);
        if (!place.match)
            look_.certainties << static_cast<int>(
                std::count_if(certainties.begin(), certainties.end() - 1,
                              [&](Certainty c) { return place.ellipse.major > c.upToKm; }));
    }
    look_.probability = result.model.probability;
    look_.roomyScale = roomyScaleOf(points);
}

Cells RectifiedLayers::decisionsOn(std::size_t place) const {
    const std::optional<Match>& match = result_.places[place].match;
    const Candidate* used = match ? &places_.catalogue[place].candidates[match->candidate] : nullptr;
    std::vector<SiteRecord> rejected;
    for (const Decision& decision : places_.decisions.inForce(places_.records[place].id, Verdict::Rejected))
        rejected.push_back(decision.site);
    return {{"origin", std::string(used == nullptr ? ""
                                   : used->matched ? "matched"
                                                   : "given")},
            {"decision", wordFor(used != nullptr ? places_.decisionOn(place, *used).verdict : Verdict::Open)},
            {"rejected", cellOfSites(rejected).toStdString()}};
}

Cells RectifiedLayers::verdictOn(const PlaceResult& place) const {
    return {{"unit", place.unit ? result_.units[*place.unit].name : std::string()},
            {"status", statusName(place.status)}};
}

Cells RectifiedLayers::matchOf(std::size_t place) const {
    const std::optional<Match>& match = result_.places[place].match;
    return {{"match", match ? places_.catalogue[place].candidates[match->candidate].name : std::string()}};
}

Cells RectifiedLayers::identity(std::size_t place) const {
    return Cells{{"id", places_.catalogue[place].id}, {"name", places_.name(place)}} +
           verdictOn(result_.places[place]);
}

/// Each where it stands in the table.
void RectifiedLayers::addUnlocated(Layer& layer, std::vector<const Row*>& rows) const {
    for (const std::size_t index : places_.unlocated) {
        rows.push_back(&places_.ancient.rows[index]);
        layer.addBlank({{"id", idText(rows.back()->values.value(places_.idColumn)).toStdString()},
                        {"status", unlocatedStatus}});
    }
    std::map<const Row*, QgsFeature> inOrder;
    for (std::size_t k = 0; k < rows.size(); ++k)
        inOrder[rows[k]] = layer.features[static_cast<int>(k)];
    layer.features.clear();
    rows.clear();
    for (const auto& [row, feature] : inOrder) {
        rows.push_back(row);
        layer.features << feature;
    }
}

Layer RectifiedLayers::points(bool rectified) const {
    Layer layer{places_.points.front().wkbType(), rectified ? wgs84() : ancientCrs(places_.ancient)};
    std::vector<const Row*> rows;
    for (std::size_t i = 0; i < result_.places.size(); ++i) {
        const PlaceResult& place = result_.places[i];
        const Cells positions = {{"rotated", place.turned},         {"lon_used", place.used.lon},
                                 {"lat_used", place.used.lat},      {"lon_corr", place.corrected.lon},
                                 {"lat_corr", place.corrected.lat}, {"lon_rect", place.rectified.lon},
                                 {"lat_rect", place.rectified.lat}};
        const PlaceRecord& record = places_.records[i];
        const QString nameUsed = record.name() == record.inEdition().name ? QString() : record.names.value(0);
        const Cells notes = {
            {"support", onlyIf(place.match.has_value(), place.match.value_or(Match()).support)},
            {"remark", remarkOn(places_, i, place).toStdString()},
            {"turn", place.turn},
            {"setting", std::string(settingName(place.setting))}};
        layer.add(Cells{{"id", places_.catalogue[i].id}} + verdictOn(place) + matchOf(i) + positions +
                      residualOf(place) + ellipseOf(place, result_.model.probability) + notes +
                      decisionsOn(i) +
                      Cells{{"name_used", nameUsed.toStdString()},
                            {"decided_by", deciderOf(places_, i, place).toStdString()}},
                  pointAt(rectified ? plain(place.rectified) : plain(place.corrected), places_.points[i]));
        rows.push_back(&places_.row(i));
    }
    if (!places_.unlocated.empty())
        addUnlocated(layer, rows);
    const QStringList names = layer.insertColumns(places_.ancient, rows, 1);
    layer.style = placeStyle(look_, names.value(places_.nameColumn, "id"));
    return layer;
}

Layer RectifiedLayers::residuals() const {
    Layer layer{WkbType::LineString, wgs84(), residualStyle(look_)};
    for (std::size_t i = 0; i < result_.places.size(); ++i)
        if (const PlaceResult& place = result_.places[i]; place.match)
            layer.add(identity(i) + matchOf(i) + residualOf(place) + Cells{decisionsOn(i).front()},
                      lineThrough({plain(place.rectified), plain(place.match->position)}));
    return layer;
}

Layer RectifiedLayers::units() const {
    const auto cellsOf = [&](const Unit& unit) -> Cells {
        return {{"unit", unit.name},
                {"n", unit.members.size()},
                {"shift_lon", unit.shift.lon},
                {"shift_lat", unit.shift.lat},
                {"rel_lon", unit.relativeShift.lon.value},
                {"rel_lat", unit.relativeShift.lat.value},
                {"s_lon", unit.sigma.lon.value},
                {"s_lat", unit.sigma.lat.value},
                {"s_lon_km", unit.sigmaKm.lon},
                {"s_lat_km", unit.sigmaKm.lat},
                {"test", unit.overall.statistic},
                {"critical", unit.overall.critical},
                {"passed", onlyIf(unit.overall.made, unit.overall.passed())},
                {"w_max", unit.individual.statistic},
                {"w_critical", unit.individual.critical},
                {"scale_lon", unit.scales.lon},
                {"scale_lat", unit.scales.lat},
                {"region", result_.regions[unit.region].name}};
    };
    Layer layer{WkbType::Polygon, wgs84(), hullStyle(look_)};
    layer.declare(cellsOf({}));
    for (const Unit& unit : result_.units)
        layer.add(cellsOf(unit), hullPolygon(unit));
    return layer;
}

Layer RectifiedLayers::shifts() const {
    const auto cellsOf = [&](const Unit& unit, Pair step, double km) -> Cells {
        return {
            {"unit", unit.name},
            {"reference", result_.units.empty() ? std::string() : result_.units[result_.referenceUnit].name},
            {"rel_lon", unit.relativeShift.lon.value},
            {"rel_lat", unit.relativeShift.lat.value},
            {"dlon", 60 * step.lon},
            {"dlat", 60 * step.lat},
            {"dist_km", km}};
    };
    Layer layer{WkbType::LineString, wgs84(), shiftStyle()};
    layer.declare(cellsOf({}, {}, 0));
    for (const Unit& unit : result_.units) {
        const ModernPoint from = normalised(unit.centre);
        const Pair step = unit.correctedShift();
        const ModernPoint to = normalised(asModern(plain(from) + step));
        layer.add(cellsOf(unit, step, distanceKm(from, to)), lineThrough({plain(from), plain(to)}));
    }
    return layer;
}

Layer RectifiedLayers::turns() const {
    const auto cellsOf = [](std::size_t number, const TurnedBlock& block) -> Cells {
        const bool estimated = block.estimate.has_value();
        const RotationFit fit = block.estimate.value_or(RotationEstimate()).fit;
        return {{"turn", number},
                {"angle", block.rotation.angle()},
                {"sd_angle", onlyIf(estimated, fit.angleSd.value)},
                {"pivot_lon", block.rotation.pivot().lon},
                {"sd_plon", onlyIf(estimated, fit.pivotSd.lon.value)},
                {"pivot_lat", block.rotation.pivot().lat},
                {"sd_plat", onlyIf(estimated, fit.pivotSd.lat.value)},
                {"n", block.identified},
                {"weak", onlyIf(estimated, fit.weakPivot)}};
    };
    Layer layer{WkbType::Point, ancientCrs(places_.ancient), pointStyle(unitColour(5), "turn")};
    layer.declare(cellsOf(0, {Rotation(), std::nullopt}));
    for (std::size_t t = 0; t < result_.turns.size(); ++t)
        layer.add(cellsOf(t + 1, result_.turns[t]), pointAt(plain(result_.turns[t].rotation.pivot())));
    return layer;
}

Layer RectifiedLayers::ellipses() const {
    Layer layer{WkbType::Polygon, wgs84(), ellipseStyle(look_)};
    std::vector<std::pair<ModernPoint, Ellipse>> lost;
    for (const PlaceResult& place : result_.places)
        if (!place.match)
            lost.emplace_back(place.rectified, place.ellipse);
    const std::vector<bool> room = withRoom(lost);
    auto next = room.begin();
    std::vector<QgsGeometry> outlines(result_.places.size());
    parallelFor(outlines.size(), [&](std::size_t i) {
        outlines[i] = ellipseAround(result_.places[i].rectified, result_.places[i].ellipse);
    });
    for (std::size_t i = 0; i < result_.places.size(); ++i) {
        const PlaceResult& place = result_.places[i];
        layer.add(identity(i) + ellipseOf(place, result_.model.probability) +
                      Cells{{"room", !place.match && *next++}},
                  outlines[i]);
    }
    return layer;
}

} // namespace ptolemy::plugin
