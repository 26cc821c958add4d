#include "plugin/qgis/input/courses.h"

#include "core/geo/sphere.h"
#include "plugin/qgis/input/base_map.h"

#include <QRegularExpression>
#include <qgscurve.h>

#include <utility>

namespace ptolemy::plugin {
namespace {

/// Natural Earth's rivers are drawn to about 5 km.
constexpr double drawnDegrees = 0.05;

QgsRectangle rectangleOf(const Entry& site) {
    const Box box = site.box.value_or(Box{site.position, site.position});
    return {QgsPointXY(box.southWest.lon, box.southWest.lat),
            QgsPointXY(box.northEast.lon, box.northEast.lat)};
}

/// A namesake on the same side of a continent is the same river. Either may have several names, as "Donau
/// (Danube)" has, and the site's may go on, as in "Shannon estuary".
bool isNamesake(const Entry& site, const QStringList& names, const ModernFeature& river) {
    constexpr double namesakeDegrees = 2;
    static const QRegularExpression brackets("[()]");
    if (!river.geometry.boundingBox().intersects(rectangleOf(site).buffered(namesakeDegrees)))
        return false;
    for (const QString& name : withoutMarks(river.name).split(brackets, Qt::SkipEmptyParts))
        for (const QString& own : names)
            if ((withoutMarks(own) + ' ').startsWith(name.simplified() + ' ', Qt::CaseInsensitive))
                return true;
    return false;
}

/// How far a river is from running where the site does, in multiples of what is allowed.
double misfit(const Entry& site, const ModernFeature& river) {
    // Of a gazetteer's line and Natural Earth's, one often begins at another headwater.
    constexpr double shareOfBox = 0.2;
    const QgsRectangle box = rectangleOf(site);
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

using Rivers = std::vector<const ModernFeature*>;

QVector<QgsGeometry> linesOf(const Rivers& rivers) {
    QVector<QgsGeometry> lines;
    for (const ModernFeature* own : rivers)
        lines << own->geometry;
    return lines;
}

/// Natural Earth names a great river anew in each country, and each arm of its delta. These have its rank,
/// and begin on it near one of its ends.
Rivers withContinuations(Rivers taken, const Rivers& arms) {
    constexpr double gapDegrees = 0.15;
    constexpr double deltaKm = 150;
    const int rank = (*std::ranges::min_element(taken, {}, &ModernFeature::rank))->rank;
    for (std::size_t before = 0; std::exchange(before, taken.size()) < taken.size();) {
        const QVector<QgsGeometry> lines = linesOf(taken);
        const QgsGeometry whole = QgsGeometry::collectGeometry(lines);
        const std::vector<ModernPoint> ends = looseEnds(lines);
        const auto goesOn = [&](ModernPoint start) {
            return std::ranges::any_of(ends, [&](ModernPoint end) { return arcKm(start, end) <= deltaKm; }) &&
                   whole.distance(QgsGeometry::fromPointXY({start.lon, start.lat})) <= gapDegrees;
        };
        for (const ModernFeature* other : arms)
            if (other->rank == rank && std::ranges::find(taken, other) == taken.end() &&
                other->geometry.boundingBoxIntersects(whole.boundingBox().buffered(gapDegrees)) &&
                std::ranges::any_of(looseEnds({other->geometry}), goesOn))
                taken.push_back(other);
    }
    return taken;
}

/// The river that runs where a site does, or null. The gazetteer may have only a stretch of one that is free.
const ModernFeature* riverAt(const Entry& site, const Rivers& all, const Rivers& free) {
    const Rivers& open = site.box ? all : free;
    const auto misfitOf = [&](const ModernFeature* river) { return misfit(site, *river); };
    if (const auto nearest = std::ranges::min_element(open, {}, misfitOf);
        nearest != open.end() && misfitOf(*nearest) < 1)
        return *nearest;
    for (const ModernFeature* river : free)
        if (site.box && river->geometry.boundingBoxIntersects(rectangleOf(site)) &&
            misfit(site, {{}, QgsGeometry(river->geometry).clipped(rectangleOf(site))}) < 1)
            return river;
    return nullptr;
}

} // namespace

void setCourse(Entry& river, const QVector<QgsGeometry>& lines) {
    // About every 3 km, or less often along a great river.
    constexpr double shortestStep = 0.03;
    constexpr double mostSteps = 1500;
    river.ends = looseEnds(lines);
    double length = 0;
    for (const QgsGeometry& line : lines)
        length += line.length();
    const double step = std::max(shortestStep, length / mostSteps);
    river.shape = river.ends;
    for (const QgsGeometry& line : lines) {
        const QgsGeometry dense = line.densifyByDistance(step / 2);
        for (auto vertex = dense.vertices_begin(); vertex != dense.vertices_end(); ++vertex)
            if (const ModernPoint point{(*vertex).x(), (*vertex).y()};
                river.shape.empty() || largest(point - river.shape.back()) >= step / 2)
                river.shape.push_back(point);
    }
}

void lendModernCourses(Log& log, Gazetteer& gazetteer) {
    std::map<std::size_t, Rivers> namesakes;
    for (std::size_t s = 0; s < gazetteer.sites.size(); ++s)
        if (const SiteRecord& site = gazetteer.sites[s];
            site.kinds.contains("river") || site.name.endsWith("(river)"))
            namesakes[s] = {};
    const std::vector<ModernFeature> rivers =
        namesakes.empty() ? std::vector<ModernFeature>() : modernRivers();
    // A river that one site has by its name goes to no tributary whose point or end lies on it. The arms of a
    // great river have names of their own, and are its arms all the same.
    constexpr int greatRank = 4;
    Rivers all;
    Rivers arms;
    constexpr double touchDegrees = 0.01;
    std::vector<ModernPoint> allEnds;
    for (const ModernFeature& river : rivers) {
        std::ranges::copy(looseEnds({river.geometry}), std::back_inserter(allEnds));
        bool named = false;
        for (auto& [s, own] : namesakes)
            if (isNamesake(gazetteer.entries[s], gazetteer.sites[s].names, river)) {
                own.push_back(&river);
                named = true;
            }
        all.push_back(&river);
        if (!named || river.rank <= greatRank)
            arms.push_back(&river);
    }
    Rivers free = all;
    for (auto& [s, own] : namesakes)
        if (!own.empty())
            for (const ModernFeature* river : own = withContinuations(own, arms))
                std::erase(free, river);
    int lent = 0;
    for (auto& [s, own] : namesakes) {
        Entry& site = gazetteer.entries[s];
        if (const ModernFeature* river = own.empty() ? riverAt(site, all, free) : nullptr)
            own = withContinuations({river}, arms);
        if (site.ends.empty() && !own.empty()) {
            setCourse(site, linesOf(own));
            for (const ModernPoint end : site.ends)
                if (std::ranges::count_if(
                        allEnds, [&](ModernPoint other) { return largest(end - other) <= touchDegrees; }) > 1)
                    site.junctions.push_back(end);
            site.modernCourse = true;
            ++lent;
        }
    }
    if (lent > 0)
        log.note(tr("%1: %2 rivers that have no line in it take theirs from Natural Earth.")
                     .arg(gazetteer.name, QString::number(lent)));
}

} // namespace ptolemy::plugin
