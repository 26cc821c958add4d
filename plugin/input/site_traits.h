#pragma once

#include "core/identification/identify.h"
#include "plugin/input/columns.h"

namespace ptolemy::plugin {

/// What the columns of Pleiades, GeoNames, DARE and their like say of a site besides its names and its point.
class SiteTraits {
public:
    explicit SiteTraits(const Table& table);

    /// In words, such as "river".
    QString kindOf(const Row& row) const;
    double roughKm(const Row& row) const;
    /// Of its bounding box, if that is more than a spot.
    std::vector<ModernPoint> shapeOf(const Row& row) const;

    std::vector<int> typeColumns() const;
    std::vector<int> extentColumns() const { return {precision_, box_}; }

private:
    TypeColumns types_;
    int featureClass_;
    int featureCode_;
    int precision_;
    int box_;
};

/// A site that is a line or an area in WGS 84: a point on it, which is as rough as the site is large.
Entry extendedSite(const QgsGeometry& geometry);

} // namespace ptolemy::plugin
