#include "plugin/qgis/layers/rectified_layers.h"

#include "core/base/lists.h"
#include "core/base/parallel.h"
#include "core/geo/hull.h"
#include "core/geo/sphere.h"
#include "plugin/qgis/layers/spacing.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/styles.h"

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

Cells headOf(const LocatedPlace& place) {
    return {{"id", place.id},
            {"name", place.writtenName()},
            {"unit", place.unit.toStdString()},
            {"status", place.statusWord()}};
}

} // namespace

RectifiedLayers::RectifiedLayers(const std::vector<LocatedPlace>& places, const Rectification& result)
    : places_(places.data(), result.places.size()), result_(result) {
    for (std::size_t u = 0; u < result.units.size(); ++u)
        look_.units.emplace_back(qs(result.units[u].name), colourOf(result.units, u));
    std::vector<Pair> points;
    for (const LocatedPlace& place : places_) {
        if (!place.status)
            continue;
        points.push_back(plain(place.computed));
        look_.statuses << place.statusWord();
        if (place.status == Status::Unidentified)
            look_.ellipseClasses << static_cast<int>(
                std::count_if(ellipseClasses.begin(), ellipseClasses.end() - 1,
                              [&](EllipseClass c) { return place.ellipse.major > c.upToKm; }));
    }
    look_.probability = result.model.probability;
    look_.roomyScale = roomyScaleOf(points);
}

Layer RectifiedLayers::points(const Table& records, const PlaceInput& input, bool rectified) const {
    Layer layer{input.points.front().wkbType(), rectified ? wgs84() : ancientCrs(input.ancient)};
    layer.columns = records.columns;
    // A row without coordinates stays where it stands in the input.
    std::vector<std::size_t> order = indexRun(records.rows.size());
    std::ranges::sort(order, {}, [&](std::size_t i) { return input.rows[i]; });
    std::vector<const Row*> rows;
    for (const std::size_t i : order) {
        Row& row = layer.rows.emplace_back(records.rows[i]);
        if (i < places_.size() && places_[i].status)
            row.wkb = wkbOf(pointAt(rectified ? plain(places_[i].computed) : plain(places_[i].corrected),
                                    input.points[i]));
        rows.push_back(&input.row(i));
    }
    layer.style =
        placeStyle(look_, layer.insertColumns(input.ancient, rows, 1).value(input.nameColumn, "id"));
    return layer;
}

Layer RectifiedLayers::residuals() const {
    Layer layer{WkbType::LineString, wgs84(), residualStyle(look_)};
    for (const LocatedPlace& place : places_)
        if (place.match() != nullptr)
            layer.add(headOf(place) + Cells{{"match", place.matchName().toStdString()},
                                            {"dlon", place.residual.lon.value},
                                            {"dlat", place.residual.lat.value},
                                            {"dist_km", place.residualKm},
                                            {"origin", place.locatedBy()}},
                      lineThrough({plain(place.computed), plain(place.position())}));
    return layer;
}

Layer RectifiedLayers::units() const {
    const auto cellsOf = [&](const Unit& unit) -> Cells {
        const Region& region = result_.regions[unit.region];
        const Pair byUnits = region.scaleSdByUnits.value_or(Pair());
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
                {"region", region.name},
                {"sd_mlon", onlyIf(region.adjusted.determined.lon, region.adjusted.sd.lon)},
                {"sd_mlat", onlyIf(region.adjusted.determined.lat, region.adjusted.sd.lat)},
                {"usd_mlon", onlyIf(region.scaleSdByUnits.has_value(), byUnits.lon)},
                {"usd_mlat", onlyIf(region.scaleSdByUnits.has_value(), byUnits.lat)}};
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

Layer RectifiedLayers::turns(const QgsCoordinateReferenceSystem& crs) const {
    const auto cellsOf = [](std::size_t number, const TurnedBlock& block) -> Cells {
        const bool estimated = block.estimate.has_value();
        const RotationFit fit = block.estimate.value_or(RotationEstimate()).fit;
        const finding::RotationByUnits byUnits = block.byUnits.value_or(finding::RotationByUnits());
        const Sigmas pivot = byUnits.pivotSd.value_or(Sigmas());
        return {{"turn", number},
                {"angle", block.rotation.angle()},
                {"sd_angle", onlyIf(estimated, fit.angleSd.value)},
                {"pivot_lon", block.rotation.pivot().lon},
                {"sd_plon", onlyIf(estimated, fit.pivotSd.lon.value)},
                {"pivot_lat", block.rotation.pivot().lat},
                {"sd_plat", onlyIf(estimated, fit.pivotSd.lat.value)},
                {"n", block.identified},
                {"weak", onlyIf(estimated, fit.weakPivot)},
                {"usd_angle", onlyIf(block.byUnits.has_value(), byUnits.angleSd.value)},
                {"usd_plon", onlyIf(byUnits.pivotSd.has_value(), pivot.lon.value)},
                {"usd_plat", onlyIf(byUnits.pivotSd.has_value(), pivot.lat.value)}};
    };
    Layer layer{WkbType::Point, crs, pointStyle(unitColour(5), "turn")};
    layer.declare(cellsOf(0, {Rotation(), std::nullopt}));
    for (std::size_t t = 0; t < result_.turns.size(); ++t)
        layer.add(cellsOf(t + 1, result_.turns[t]), pointAt(plain(result_.turns[t].rotation.pivot())));
    return layer;
}

Layer RectifiedLayers::ellipses() const {
    Layer layer{WkbType::Polygon, wgs84(), ellipseStyle(look_)};
    std::vector<const LocatedPlace*> located;
    std::vector<std::pair<ModernPoint, Ellipse>> lost;
    for (const LocatedPlace& place : places_)
        if (place.status && located.emplace_back(&place)->match() == nullptr)
            lost.emplace_back(place.computed, place.ellipse);
    const std::vector<bool> room = withRoom(lost);
    auto next = room.begin();
    for (const LocatedPlace* place : located)
        layer.add(headOf(*place) + Cells{{"ell_major", place->ellipse.major},
                                         {"ell_minor", place->ellipse.minor},
                                         {"ell_azim", place->ellipse.azimuth},
                                         {"ell_prob", place->ellipseProbability},
                                         {"room", place->match() == nullptr && *next++}});
    parallelFor(located.size(), [&](std::size_t i) {
        layer.rows[i].wkb = wkbOf(ellipseAround(located[i]->computed, located[i]->ellipse));
    });
    return layer;
}

Layer changesLayer(const Changes& changes, bool atSites) {
    const auto cellsOf = [](const LocatedPlace& place, const Changes::Change& change) {
        Cells cells{{"id", place.id},
                    {"name", place.writtenName()},
                    {"change", change.kinds.join(", ")},
                    {"moved_km", onlyIf(change.before != nullptr && change.after != nullptr, change.km)}};
        for (const auto& [name, before, after] : change.states())
            cells = cells + Cells{{"old_" + name, before.toStdString()}, {name, after.toStdString()}};
        return cells;
    };
    Layer layer{WkbType::LineString, wgs84(), changeStyle()};
    layer.declare(cellsOf({}, {}));
    const auto at = [&](const LocatedPlace* place) { return atSites ? place->position() : place->computed; };
    for (const Changes::Change& change : changes.list)
        layer.add(cellsOf(change.place(), change),
                  change.before != nullptr && change.after != nullptr &&
                          !(atSites && samePosition(at(change.before), at(change.after)))
                      ? lineThrough({plain(at(change.before)), plain(at(change.after))})
                      : QgsGeometry());
    return layer;
}

} // namespace ptolemy::plugin
