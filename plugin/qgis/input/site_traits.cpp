#include "plugin/qgis/input/site_traits.h"

#include "core/geo/sphere.h"
#include "plugin/qgis/input/collections.h"
#include "plugin/qgis/input/courses.h"

#include <QRegularExpression>

#include <numbers>

namespace ptolemy::plugin {
namespace {

/// For a rough site without a box. Pleiades mostly puts it at the centre of a cell of one degree.
constexpr double cellKm = 50;

/// The extent of a geometry's WKT, if it lies on the globe. QGIS's own parser would take a second for
/// Pleiades.
std::optional<QgsRectangle> boxIn(const QString& wkt) {
    const QByteArray text = wkt.mid(wkt.indexOf('(') + 1).toLatin1().replace('(', ' ').replace(')', ' ');
    std::optional<QgsRectangle> box;
    QByteArray last;
    for (const QByteArray& piece : text.split(',')) {
        // The box of a point has the same vertex five times.
        const QByteArray vertex = piece.trimmed();
        if (box && vertex == last)
            continue;
        last = vertex;
        const QList<QByteArray> numbers = vertex.split(' ');
        bool hasLon = false;
        bool hasLat = false;
        const double lon = numbers.value(0).toDouble(&hasLon);
        const double lat = numbers.value(1).toDouble(&hasLat);
        if (!hasLon || !hasLat || !(std::abs(lon) <= 180 && std::abs(lat) <= 90))
            return std::nullopt;
        const QgsRectangle before = box.value_or(QgsRectangle(lon, lat, lon, lat));
        box = QgsRectangle(std::min(lon, before.xMinimum()), std::min(lat, before.yMinimum()),
                           std::max(lon, before.xMaximum()), std::max(lat, before.yMaximum()));
    }
    return box;
}

/// Older exports of Pleiades do not say which sites are rough, but give them a cell of the atlas's grid as
/// their box.
bool isGridCell(const std::optional<QgsRectangle>& box) {
    const auto onGrid = [](double degrees) { return std::abs(std::remainder(degrees, 0.25)) < 1e-6; };
    return box && box->width() > 0 && box->height() > 0 && onGrid(box->xMinimum()) &&
           onGrid(box->xMaximum()) && onGrid(box->yMinimum()) && onGrid(box->yMaximum());
}

double radiusKm(const QgsRectangle& box) {
    return arcDegrees(Pair{box.xMinimum(), box.yMinimum()}, Pair{box.xMaximum(), box.yMaximum()}) *
           kmPerDegree / 2;
}

Box boxOf(const QgsRectangle& box) {
    return {{box.xMinimum(), box.yMinimum()}, {box.xMaximum(), box.yMaximum()}};
}

/// The areas, or else the lines.
QgsGeometry shapeIn(const QgsGeometry& geometry) {
    const QgsGeometry areas = areasIn(geometry);
    return areas.isNull() ? linesIn(geometry) : areas;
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

int firstYearColumn(const Table& table) {
    return table.firstOf({"year_after_which", "min_date", "start_year", "start", "start_date"});
}

std::optional<double> yearIn(const Row& row, int column) {
    bool number = false;
    const double year = row.text(column).toDouble(&number);
    return number && std::isfinite(year) ? std::optional(year) : std::nullopt;
}

SiteTraits::SiteTraits(const Table& table)
    : types_(table,
             table.firstOf({"type", "feature_type", "feature_types", "place_type", "place_types", "kind"})),
      featureClass_(table.firstOf({"feature_class", "fcl"})),
      featureCode_(table.firstOf({"feature_code", "fcode"})),
      precision_(table.firstOf({"location_precision", "precision", "accuracy"})),
      box_(table.column("bounding_box_wkt")), year_(firstYearColumn(table)),
      details_(table.column("details")),
      description_(types_.columns().empty() && box_ >= 0 ? table.column("description") : -1) {}

QString SiteTraits::kindOf(const Row& row) const {
    // Pleiades' places.csv has no types, but many of its descriptions begin "An ancient people".
    static const QRegularExpression opening(
        R"(^An? (?:ancient )?(people|tribe|region|island|river|cape|promontory|mountain|lake)\b)");
    if (description_ >= 0)
        return opening.match(row.text(description_).left(40)).captured(1);
    return featureCode_ >= 0 || featureClass_ >= 0
               ? kindInGeoNames(row.text(featureClass_), row.text(featureCode_))
               : types_.of(row).remove('(').remove(')');
}

QString SiteTraits::atlasNoteOf(const Row& row) const {
    static const QRegularExpression note(R"(Barrington Atlas Directory notes: ([^<]*))");
    return note.match(row.text(details_)).captured(1);
}

QStringList SiteTraits::modernNamesOf(const Row& row) const {
    // The note names the modern place, often with the code of its country, unless it begins with a direction.
    static const QRegularExpression name(R"(^(?![NESW]{1,3}\b)(\p{Lu}\p{Ll}[^\d?]{0,30}?)\??( [A-Z]{3})*$)");
    static const QRegularExpression aside("[,;(].*");
    QStringList names;
    for (const QString& part : atlasNoteOf(row).remove(aside).split('/'))
        names << name.match(part.trimmed()).captured(1);
    names.removeAll(QString());
    return names;
}

std::vector<int> SiteTraits::typeColumns() const {
    return featureCode_ >= 0 || featureClass_ >= 0 ? std::vector{featureClass_, featureCode_}
           : description_ >= 0                     ? std::vector{description_}
                                                   : types_.columns();
}

/// A number is metres, as in DARE.
double SiteTraits::roughKm(const Row& row) const {
    const QString precision = row.text(precision_);
    const double metres = precision.toDouble();
    const bool rough = precision_ >= 0 ? precision.compare("rough", Qt::CaseInsensitive) == 0
                                       : isGridCell(boxIn(row.text(box_)));
    if (!rough)
        return metres > 0 && std::isfinite(metres) ? metres / 1000 : 0;
    const std::optional<QgsRectangle> box = boxIn(row.text(box_));
    // From the centre to the middle of a side, rather than to a corner.
    return box && radiusKm(*box) > 0 ? radiusKm(*box) / std::numbers::sqrt2 : cellKm;
}

Entry SiteTraits::siteAt(ModernPoint point, const Row& row) const {
    constexpr double spotKm = 3;
    Entry site{{point}};
    const std::optional<QgsRectangle> box = boxIn(row.text(box_));
    if (!box || radiusKm(*box) <= spotKm)
        return site;
    site.box = boxOf(*box);
    if (roughKm(row) == 0)
        site.shape = outlineOf(shapeIn(QgsGeometry::fromWkt(row.text(box_))));
    return site;
}

bool isNoPosition(const QString& kinds) {
    static const QRegularExpression words(R"(\b(unlocated|false|fiction)\b)");
    return kinds.contains(words);
}

QString kindsForMatching(QString kinds) {
    static const std::vector<std::pair<QRegularExpression, const char*>> words = {
        {QRegularExpression(R"(\b(water-open|strait)\b)"), "gulf"},
        {QRegularExpression(R"(\b(water-inland|lagoon)\b)"), "lake"},
        {QRegularExpression(R"(\b(archipelago)\b)"), "island"},
        {QRegularExpression(R"(\b(peninsula)\b)"), "cape"},
        {QRegularExpression(R"(\b(fort|fortlet|station|urban|vicus|deme-attic)\b)"), "settlement"},
        {QRegularExpression(R"(\b(road|mine|quarry|tumulus|townhouse|bath|findspot|centuriation|nuraghe)\b)"),
         "monument"}};
    for (const auto& [types, word] : words)
        kinds.replace(types, word);
    return kinds;
}

Entry extendedSite(const QgsGeometry& whole) {
    const QgsGeometry geometry = shapeIn(whole);
    if (geometry.isNull())
        fail(tr("its geometry has neither points, lines nor areas"));
    const QgsGeometry inside = geometry.type() == GeometryType::Line
                                   ? geometry.interpolate(geometry.length() / 2)
                                   : geometry.pointOnSurface();
    const QgsPoint point = (inside.isEmpty() ? geometry : inside).vertexAt(0);
    Entry site{{{point.x(), point.y()}}, radiusKm(geometry.boundingBox()), outlineOf(geometry)};
    site.box = boxOf(geometry.boundingBox());
    if (geometry.type() == GeometryType::Line)
        setCourse(site, {geometry});
    return site;
}

} // namespace ptolemy::plugin
