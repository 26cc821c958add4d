#include "plugin/output/rectified_layers.h"

#include "core/geo/hull.h"
#include "plugin/styles/styles.h"

namespace ptolemy::plugin {
namespace {

const QString identityFields = QStringLiteral("id:text name:text unit:text status:text ");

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

QgsAttributes residualOf(const PlaceResult& place) {
    if (!place.match)
        return QgsAttributes(3, cell(std::nullopt));
    return QgsAttributes({place.match->residual.lon.value, place.match->residual.lat.value, place.match->km});
}

} // namespace

RectifiedLayers::RectifiedLayers(const Places& places, const Rectification& result)
    : places_(places), result_(result) {
    for (const Unit& unit : result.units)
        unitNames_ << qs(unit.name);
}

QVariant RectifiedLayers::unitOf(const PlaceResult& place) const {
    return cell(place.unit ? result_.units[*place.unit].name : std::string());
}

QVariant RectifiedLayers::matchOf(std::size_t place) const {
    const std::optional<Match>& match = result_.places[place].match;
    return cell(match ? places_.catalogue[place].candidates[match->candidate].name : std::string());
}

QgsAttributes RectifiedLayers::identity(std::size_t place) const {
    const PlaceResult& result = result_.places[place];
    return QgsAttributes(
        {qs(places_.catalogue[place].id), places_.name(place), unitOf(result), statusName(result.status)});
}

Layer RectifiedLayers::points(bool rectified) const {
    Layer layer{
        fieldsOf(
            "id:text unit:text status:text match:text rotated:int lon_used lat_used lon_corr lat_corr "
            "lon_rect lat_rect dlon dlat dist_km ell_major ell_minor ell_azim ell_prob support remark:text"),
        places_.points.front().wkbType(), rectified ? wgs84() : ancientCrs(places_.ancient)};
    std::vector<const Row*> rows;
    for (std::size_t i = 0; i < result_.places.size(); ++i) {
        const PlaceResult& place = result_.places[i];
        QgsAttributes values({qs(places_.catalogue[i].id), unitOf(place), statusName(place.status),
                              matchOf(i), place.turned ? 1 : 0, place.used.lon, place.used.lat,
                              place.corrected.lon, place.corrected.lat, place.rectified.lon,
                              place.rectified.lat});
        values << residualOf(place) << place.ellipse.major << place.ellipse.minor << place.ellipse.azimuth
               << result_.model.probability << (place.match ? place.match->support : cell(std::nullopt))
               << cell(place.remark);
        layer.add(values,
                  pointAt(rectified ? plain(place.rectified) : plain(place.corrected), places_.points[i]));
        rows.push_back(&places_.row(i));
    }
    const QStringList names = layer.insertColumns(places_.ancient, rows, 1);
    layer.style = placeStyle(unitNames_, names.value(places_.nameColumn, "id"), layer.features.size() > 1000);
    return layer;
}

Layer RectifiedLayers::residuals() const {
    Layer layer{fieldsOf(identityFields + "match:text dlon dlat dist_km"), WkbType::LineString, wgs84(),
                arrowStyle(unitNames_, 0.35)};
    for (std::size_t i = 0; i < result_.places.size(); ++i)
        if (const PlaceResult& place = result_.places[i]; place.match) {
            QgsAttributes values = identity(i);
            values << matchOf(i) << residualOf(place);
            layer.add(values, lineThrough({plain(place.rectified), plain(place.match->position)}));
        }
    return layer;
}

Layer RectifiedLayers::units() const {
    Layer layer{
        fieldsOf(
            "unit:text n:int shift_lon shift_lat rel_lon rel_lat s_lon s_lat s_lon_km s_lat_km test critical "
            "passed:int w_max w_critical scale_lon scale_lat region:text"),
        WkbType::Polygon, wgs84(), hullStyle(unitNames_)};
    for (const Unit& unit : result_.units)
        layer.add(
            QgsAttributes({qs(unit.name), static_cast<int>(unit.members.size()), unit.shift.lon,
                           unit.shift.lat, unit.relativeShift.lon.value, unit.relativeShift.lat.value,
                           unit.sigma.lon.value, unit.sigma.lat.value, unit.sigmaKm.lon, unit.sigmaKm.lat,
                           unit.overall.statistic, unit.overall.critical, unit.overall.passed() ? 1 : 0,
                           unit.individual.statistic, unit.individual.critical, unit.scales.lon,
                           unit.scales.lat, cell(result_.regions[unit.region].name)}),
            hullPolygon(unit));
    return layer;
}

Layer RectifiedLayers::shifts() const {
    Layer layer{fieldsOf("unit:text reference:text rel_lon rel_lat dlon dlat dist_km"), WkbType::LineString,
                wgs84(), arrowStyle(unitNames_, 0.8)};
    for (const Unit& unit : result_.units) {
        const ModernPoint from = normalised(unit.centre);
        const Pair step = unit.correctedShift();
        const ModernPoint to = normalised(asModern(plain(from) + step));
        layer.add(QgsAttributes({qs(unit.name), qs(result_.units[result_.referenceUnit].name),
                                 unit.relativeShift.lon.value, unit.relativeShift.lat.value, 60 * step.lon,
                                 60 * step.lat, distanceKm(from, to)}),
                  lineThrough({plain(from), plain(to)}));
    }
    return layer;
}

QgsRectangle RectifiedLayers::extent() const {
    QgsMultiPointXY points;
    for (const PlaceResult& place : result_.places)
        if (place.status != Status::GrossError || place.unit)
            points << QgsPointXY(result_.model.meridians.unwrap(place.rectified).lon, place.rectified.lat);
    return QgsGeometry::fromMultiPointXY(points).boundingBox();
}

Layer RectifiedLayers::ellipses() const {
    Layer layer{fieldsOf(identityFields + "ell_major ell_minor ell_azim ell_prob"), WkbType::Polygon, wgs84(),
                ellipseStyle(unitNames_)};
    for (std::size_t i = 0; i < result_.places.size(); ++i) {
        const PlaceResult& place = result_.places[i];
        QgsAttributes values = identity(i);
        values << place.ellipse.major << place.ellipse.minor << place.ellipse.azimuth
               << result_.model.probability;
        layer.add(values, ellipseAround(place.rectified, place.ellipse));
    }
    return layer;
}

} // namespace ptolemy::plugin
