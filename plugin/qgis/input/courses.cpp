#include "plugin/qgis/input/courses.h"

#include "plugin/qgis/input/base_map.h"

#include <qgscurve.h>

namespace ptolemy::plugin {
namespace {

/// Natural Earth's rivers are drawn to about 5 km.
constexpr double drawnDegrees = 0.05;

QgsRectangle rectangleOf(const Entry& site) {
    const Box box = site.box.value_or(Box{site.position, site.position});
    return {QgsPointXY(box.southWest.lon, box.southWest.lat),
            QgsPointXY(box.northEast.lon, box.northEast.lat)};
}

/// How far a river is from being the site, in multiples of what is allowed.
double misfit(const Entry& site, const QStringList& names, const ModernFeature& river) {
    // Of a gazetteer's line and Natural Earth's, one often begins at another headwater.
    constexpr double shareOfBox = 0.2;
    // A namesake on the same side of a continent is the same river.
    constexpr double namesakeDegrees = 2;
    const QgsRectangle box = rectangleOf(site);
    if (!river.geometry.boundingBoxIntersects(box.buffered(namesakeDegrees)))
        return INFINITY;
    if (!river.name.isEmpty() && names.contains(withoutMarks(river.name), Qt::CaseInsensitive))
        return 0;
    if (site.roughKm > 0 || !river.geometry.boundingBoxIntersects(box.buffered(drawnDegrees)))
        return INFINITY;
    const double size = std::hypot(box.width(), box.height());
    if (shareOfBox * size <= drawnDegrees)
        return river.geometry.distance(QgsGeometry::fromPointXY({site.position.lon, site.position.lat})) /
               drawnDegrees;
    const QgsRectangle own = river.geometry.boundingBox();
    return std::max({std::abs(own.xMinimum() - box.xMinimum()), std::abs(own.xMaximum() - box.xMaximum()),
                     std::abs(own.yMinimum() - box.yMinimum()), std::abs(own.yMaximum() - box.yMaximum())}) /
           (shareOfBox * size);
}

} // namespace

std::vector<ModernPoint> looseEnds(const QVector<QgsGeometry>& lines) {
    std::map<ModernPoint, int> counts;
    for (const QgsGeometry& line : lines)
        for (auto part = line.const_parts_begin(); part != line.const_parts_end(); ++part)
            if (const auto* curve = qgsgeometry_cast<const QgsCurve*>(*part);
                curve != nullptr && !curve->isEmpty())
                for (const QgsPoint& point : {curve->startPoint(), curve->endPoint()})
                    ++counts[{point.x(), point.y()}];
    std::vector<ModernPoint> ends;
    for (const auto& [end, count] : counts)
        if (count == 1)
            ends.push_back(end);
    return ends;
}

void lendModernCourses(Log& log, Gazetteer& gazetteer) {
    std::optional<std::vector<ModernFeature>> rivers;
    int lent = 0;
    for (std::size_t s = 0; s < gazetteer.sites.size(); ++s) {
        Entry& site = gazetteer.entries[s];
        const SiteRecord& record = gazetteer.sites[s];
        if (!site.ends.empty() || !(record.kinds.contains("river") || record.name.endsWith("(river)")))
            continue;
        if (!rivers)
            rivers = modernRivers();
        QStringList names;
        for (const QString& name : record.names)
            names << withoutMarks(name);
        double least = 1;
        for (const ModernFeature& river : *rivers)
            if (const double off = misfit(site, names, river); off < least) {
                least = off;
                site.ends = looseEnds({river.geometry});
            }
        site.modernCourse = !site.ends.empty();
        lent += site.modernCourse ? 1 : 0;
    }
    if (lent > 0)
        log.note(tr("%1: %2 rivers that have no line in it take theirs from Natural Earth.")
                     .arg(gazetteer.name, QString::number(lent)));
}

} // namespace ptolemy::plugin
