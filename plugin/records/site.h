#pragma once

#include "core/geo/box.h"
#include "core/geo/course.h"

#include <QStringList>

namespace ptolemy::plugin {

/// A site of a gazetteer or of a scholar, or a mere point.
struct SiteRecord {
    ModernPoint position;
    /// The one to show.
    QString name = {};
    /// In its gazetteer, and its address on the web. Both are empty for a mere point.
    QString id = {};
    QString uri = {};
    /// False if a decision names it by its id alone. The position then means nothing.
    bool located = true;
    /// All that the gazetteer has.
    QStringList names = {};
    /// In the gazetteer's words.
    QString kinds = {};
    /// A page about it: its address, or one that it shares with other sites.
    QString link = {};
    /// Whether the gazetteer's editors mark its name or its position with a question mark.
    bool doubted = false;
    /// If it is too rough or too large to give its place a position: where that place lies.
    std::optional<Box> box = {};
    /// Where in that box, if it is a river whose line is known.
    Course course = {};

    /// Its position, or the nearest point of its line or its box.
    ModernPoint nearestTo(ModernPoint point) const;
    /// With a question mark if its editors doubt it.
    QString shownName() const { return doubted && !name.contains('?') ? name + '?' : name; }
    bool hasIdentity() const { return !id.isEmpty() || !uri.isEmpty(); }
    /// The address without its scheme and its last slash, in which editions of a gazetteer differ.
    QString addressKey() const;
    /// Whether both have addresses in one gazetteer, which then tell whether they are the same.
    bool sharesGazetteerWith(const SiteRecord& other) const;
};

/// The columns in which our tables name a site.
inline constexpr const char* siteIdColumn = "site_id";
inline constexpr const char* siteUriColumn = "site_uri";
inline constexpr const char* siteBoxColumn = "site_box";
inline constexpr const char* siteLineColumn = "site_line";

/// A box as one cell, "west south east north", and back. An empty cell is no box; any other that is none
/// throws Error.
QString cellOfBox(const std::optional<Box>& box);
std::optional<Box> boxInCell(const QString& cell);
/// The same for a line, as WKT.
QString cellOfCourse(const Course& course);
Course courseInCell(const QString& cell);

/// Two addresses of one gazetteer settle that, however far the site has moved. So does an id, unless name and
/// position both differ, as when two tables number their rows. Otherwise the positions decide.
bool sameSite(const SiteRecord& a, const SiteRecord& b);
/// Whether two gazetteers seem to list one site: under a common name, and within 5 km.
bool isListedTwice(const SiteRecord& a, const SiteRecord& b);
/// Empties the ids and addresses that sites of different names have in common, such as a link to a source.
void dropSharedIdentities(const std::vector<SiteRecord*>& sites);
/// Whatever rounding a file has done.
bool samePosition(ModernPoint a, ModernPoint b);

/// The text if it is an address on the web, which alone is safe to open; else empty.
QString webLink(const QString& text);

/// Sites as one cell, "12.5 41.9 Name | …", and back.
QString cellOfSites(const std::vector<SiteRecord>& sites);
std::vector<SiteRecord> sitesIn(const QString& cell);

} // namespace ptolemy::plugin
