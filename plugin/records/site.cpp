#include "plugin/records/site.h"

#include "core/base/format.h"
#include "core/geo/sphere.h"
#include "core/identification/identify.h"
#include "plugin/records/text.h"

#include <QRegularExpression>
#include <QSet>
#include <QUrl>

namespace ptolemy::plugin {

QString SiteRecord::addressKey() const {
    return uri.section('/', 1, -1, QString::SectionSkipEmpty);
}

bool SiteRecord::sharesGazetteerWith(const SiteRecord& other) const {
    return !uri.isEmpty() && !other.uri.isEmpty() &&
           addressKey().section('/', 0, 0) == other.addressKey().section('/', 0, 0);
}

bool samePosition(ModernPoint a, ModernPoint b) {
    return isAmong(a, {b});
}

bool sameSite(const SiteRecord& a, const SiteRecord& b) {
    // Half a cell of the grid on which Pleiades puts a site until it is located precisely.
    constexpr double farthestMoveKm = 70;
    const bool located = a.located && b.located;
    if (a.sharesGazetteerWith(b))
        return a.addressKey() == b.addressKey();
    if ((a.uri.isEmpty() || b.uri.isEmpty()) && !a.id.isEmpty() && a.id == b.id &&
        (!located || a.name == b.name || distanceKm(a.position, b.position) <= farthestMoveKm))
        return true;
    return located && samePosition(a.position, b.position);
}

bool isListedTwice(const SiteRecord& a, const SiteRecord& b) {
    // A title may be "Londinium/Augusta", "*Abbir?" or "Mogontiacum, Mainz".
    const auto namesOf = [](const SiteRecord& site) {
        static const QRegularExpression separators("[|/,;]");
        static const QRegularExpression signs(R"([^\p{L}|/,;])");
        const QString all = withoutMarks(site.name + '|' + site.names.join('|')).toLower().remove(signs);
        const QStringList names = all.split(separators, Qt::SkipEmptyParts);
        return QSet<QString>(names.begin(), names.end());
    };
    return a.located && b.located && arcDegrees(a.position, b.position) * kmPerDegree < sameSiteKm &&
           !a.sharesGazetteerWith(b) && namesOf(a).intersects(namesOf(b));
}

void dropSharedIdentities(const std::vector<SiteRecord*>& sites) {
    for (QString SiteRecord::*key : {&SiteRecord::id, &SiteRecord::uri}) {
        QHash<QString, const SiteRecord*> first;
        QSet<QString> shared;
        for (const SiteRecord* site : sites)
            if (const SiteRecord*& other = first[site->*key]; other == nullptr)
                other = site;
            else if ((site->name.isEmpty() || site->name != other->name) &&
                     !samePosition(site->position, other->position))
                shared << site->*key;
        for (SiteRecord* site : sites)
            if (shared.contains(site->*key))
                (site->*key).clear();
    }
}

QString cellOfBox(const std::optional<Box>& box) {
    return box ? qs(concat(fixed(box->southWest.lon, 4), ' ', fixed(box->southWest.lat, 4), ' ',
                           fixed(box->northEast.lon, 4), ' ', fixed(box->northEast.lat, 4)))
               : QString();
}

std::optional<Box> boxInCell(const QString& cell) {
    const QStringList parts = cell.simplified().split(' ', Qt::SkipEmptyParts);
    if (parts.isEmpty())
        return std::nullopt;
    bool sound = parts.size() == 4;
    std::array<double, 4> sides{};
    for (int k = 0; k < 4 && sound; ++k)
        sides[k] = parts[k].toDouble(&sound);
    const auto [west, south, east, north] = sides;
    if (!(sound && -360 <= west && west <= east && east <= 360 && -90 <= south && south <= north &&
          north <= 90))
        fail(tr("its %1, \"%2\", is not four numbers of degrees: west, south, east and north")
                 .arg(siteBoxColumn, cell));
    return Box{{west, south}, {east, north}};
}

QString cellOfCourse(const Course& course) {
    QStringList vertices;
    for (const ModernPoint vertex : course)
        vertices << qs(concat(fixed(vertex.lon, 3), ' ', fixed(vertex.lat, 3)));
    return course.empty() ? QString() : "LINESTRING (" + vertices.join(", ") + ')';
}

Course courseInCell(const QString& cell) {
    Course course;
    const QString text = cell.simplified();
    // A Shapefile cuts the cell short, and the site's box must then do.
    if (text.isEmpty() || (text.startsWith("LINESTRING") && !text.endsWith(')')))
        return course;
    for (const QString& vertex : text.section('(', 1).chopped(text.contains('(') ? 1 : 0).split(',')) {
        bool hasLon = false;
        bool hasLat = false;
        const ModernPoint point =
            course.emplace_back(ModernPoint{vertex.trimmed().section(' ', 0, 0).toDouble(&hasLon),
                                            vertex.trimmed().section(' ', 1).toDouble(&hasLat)});
        if (!(hasLon && hasLat && std::abs(point.lon) <= 360 && std::abs(point.lat) <= 90))
            fail(tr("its %1 is no LINESTRING in degrees").arg(siteLineColumn));
    }
    return course;
}

ModernPoint SiteRecord::nearestTo(ModernPoint point) const {
    return !course.empty() ? nearestOn(course, point) : box ? box->nearestTo(point) : position;
}

QString webLink(const QString& text) {
    const QUrl url(text.trimmed(), QUrl::StrictMode);
    return url.isValid() && !url.host().isEmpty() && (url.scheme() == "https" || url.scheme() == "http")
               ? url.toString(QUrl::FullyEncoded)
               : QString();
}

QString cellOfSites(const std::vector<SiteRecord>& sites) {
    QStringList items;
    for (const SiteRecord& site : sites)
        if (site.located)
            items << (qs(concat(fixed(site.position.lon, 5), ' ', fixed(site.position.lat, 5), ' ')) +
                      QString(site.name).replace('|', '/'))
                         .trimmed();
    return items.join(" | ");
}

std::vector<SiteRecord> sitesIn(const QString& cell) {
    std::vector<SiteRecord> sites;
    for (const QString& item : cell.split(" | ", Qt::SkipEmptyParts)) {
        bool lon = false;
        bool lat = false;
        const ModernPoint position{item.section(' ', 0, 0).toDouble(&lon),
                                   item.section(' ', 1, 1).toDouble(&lat)};
        if (lon && lat && largest(plain(position)) <= 360)
            sites.push_back({position, item.section(' ', 2)});
    }
    return sites;
}

} // namespace ptolemy::plugin
