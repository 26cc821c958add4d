#pragma once

#include "core/identification/identify.h"
#include "plugin/qgis/input/conversions.h"
#include "plugin/tables/columns.h"

namespace ptolemy::plugin {

/// The column with the year from which a row is attested, or −1; and that year, if the cell holds a number.
int firstYearColumn(const Table& table);
std::optional<double> yearIn(const Row& row, int column);

/// What the columns of Pleiades, GeoNames, DARE and their like say of a site besides its names and its point.
class SiteTraits {
public:
    explicit SiteTraits(const Table& table);

    /// In words, such as "river".
    QString kindOf(const Row& row) const;
    double roughKm(const Row& row) const;
    std::optional<double> firstYearOf(const Row& row) const { return yearIn(row, year_); }
    /// What Pleiades quotes from the Barrington Atlas on the site's modern place, and the names in that.
    QString atlasNoteOf(const Row& row) const;
    QStringList modernNamesOf(const Row& row) const;
    /// With its bounding box, if that is more than a spot.
    Entry siteAt(ModernPoint point, const Row& row) const;

    std::vector<int> typeColumns() const;
    int precisionColumn() const { return precision_; }
    int boxColumn() const { return box_; }

private:
    TypeColumns types_;
    int featureClass_;
    int featureCode_;
    int precision_;
    int box_;
    int year_;
    int details_;
    int description_;
};

/// Whether a site's types say that its point, if it has one, is not where it is.
bool isNoPosition(const QString& kinds);
/// A site's types in the words that the matching knows.
QString kindsForMatching(QString kinds);

/// A site that is a line or an area in WGS 84: a point on it, which is as rough as the site is large.
Entry extendedSite(const QgsGeometry& whole);

} // namespace ptolemy::plugin
