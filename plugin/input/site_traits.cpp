#include "plugin/input/site_traits.h"

#include "core/geo/sphere.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

/// Pleiades puts a rough site at the centre of a cell of about one degree.
constexpr double cellKm = 50;

int firstColumn(const Table& table, const QStringList& headings) {
    for (const QString& heading : headings)
        if (const int column = table.column(heading); column >= 0)
            return column;
    return -1;
}

double radiusKm(const QgsGeometry& geometry) {
    const QgsRectangle box = geometry.boundingBox();
    return arcDegrees(Pair{box.xMinimum(), box.yMinimum()}, Pair{box.xMaximum(), box.yMaximum()}) *
           kmPerDegree / 2;
}

/// Points at even steps along a line or an outline.
std::vector<ModernPoint> outlineOf(const QgsGeometry& geometry) {
    constexpr double shortestStep = 0.02;
    constexpr double mostSteps = 400;
    const QgsGeometry dense =
        geometry.densifyByDistance(std::max(shortestStep, geometry.length() / mostSteps));
    const int stride =
        1 + (dense.isNull() ? 0 : dense.constGet()->nCoordinates() / static_cast<int>(4 * mostSteps));
    std::vector<ModernPoint> points;
    int index = 0;
    for (auto vertex = dense.vertices_begin(); vertex != dense.vertices_end(); ++vertex)
        if (index++ % stride == 0)
            points.push_back({(*vertex).x(), (*vertex).y()});
    return points;
}

QString kindInGeoNames(const QString& featureClass, const QString& code) {
    static const std::vector<std::pair<QRegularExpression, const char*>> kinds = {
        {QRegularExpression("^(STMM|ESTY|DLTA)$"), "mouth"},
        {QRegularExpression("^(STM|WAD)"), "river"},
        {QRegularExpression("^(CAPE|PT|PTS|PROM|HDLD|PEN)$"), "cape"},
        {QRegularExpression("^ISL"), "island"},
        {QRegularExpression("^(MT|MTS|PK|PKS|VLC|HLL)$"), "mountain"},
        {QRegularExpression("^(BAY|BAYS|GULF|COVE)$"), "gulf"},
        {QRegularExpression("^(HBR|PRT)$"), "harbour"},
        {QRegularExpression("^(LK|LGN)"), "lake"},
        {QRegularExpression("^(PPL|ANS|RUIN|HSTS)"), "settlement"}};
    for (const auto& [codes, kind] : kinds)
        if (codes.match(code).hasMatch())
            return kind;
    return featureClass == "P"      ? "settlement"
           : featureClass == "S"    ? "monument"
           : featureClass.isEmpty() ? ""
                                    : "region";
}

} // namespace

SiteTraits::SiteTraits(const Table& table)
    : type_(
          firstColumn(table, {"type", "feature_type", "feature_types", "place_type", "place_types", "kind"})),
      featureClass_(firstColumn(table, {"feature_class", "fcl"})),
      featureCode_(firstColumn(table, {"feature_code", "fcode"})),
      precision_(firstColumn(table, {"location_precision", "precision", "accuracy"})),
      box_(table.column("bounding_box_wkt")) {}

QString SiteTraits::kindOf(const Row& row) const {
    return featureCode_ >= 0 || featureClass_ >= 0
               ? kindInGeoNames(row.text(featureClass_), row.text(featureCode_))
               : row.text(type_).remove('(').remove(')');
}

/// A number is metres, as in DARE.
double SiteTraits::roughKm(const Row& row) const {
    const QString precision = row.text(precision_);
    const double metres = precision.toDouble();
    return precision.compare("rough", Qt::CaseInsensitive) == 0 ? cellKm
           : metres > 0 && std::isfinite(metres)                ? metres / 1000
                                                                : 0;
}

std::vector<ModernPoint> SiteTraits::shapeOf(const Row& row) const {
    constexpr double spotKm = 3;
    if (box_ < 0 || roughKm(row) > 0)
        return {};
    const QgsGeometry box = QgsGeometry::fromWkt(row.text(box_));
    const bool usable = !box.isEmpty() && QgsRectangle(-180, -90, 180, 90).contains(box.boundingBox()) &&
                        radiusKm(box) > spotKm;
    return usable ? outlineOf(box) : std::vector<ModernPoint>();
}

Entry extendedSite(const QgsGeometry& geometry) {
    const QgsGeometry inside = geometry.type() == GeometryType::Line
                                   ? geometry.interpolate(geometry.length() / 2)
                                   : geometry.pointOnSurface();
    const QgsPoint point = (inside.isEmpty() ? geometry : inside).vertexAt(0);
    return {{{point.x(), point.y()}}, radiusKm(geometry), outlineOf(geometry)};
}

} // namespace ptolemy::plugin
