#pragma once

#include "core/geo/ellipse.h"
#include "plugin/input/table.h"

#include <functional>

class QgsVectorLayer;

namespace ptolemy::plugin {

using Style = std::function<void(QgsVectorLayer&)>;

/// An output in memory.
struct Layer {
    QgsFields fields;
    WkbType wkbType = WkbType::NoGeometry;
    QgsCoordinateReferenceSystem crs = {};
    Style style = {};
    QgsFeatureList features = {};

    void add(const QgsAttributes& values, const QgsGeometry& geometry = {});

    /// Inserts the table's columns before the layer's own column `position`; feature i takes its values
    /// from `rows[i]`, which may be null. A column whose name is taken is dropped if its values are the same,
    /// and otherwise kept as "name_in". Returns each of the table's columns' name in the layer.
    QStringList insertColumns(const Table& table, const std::vector<const Row*>& rows, int position);
};

/// Fields from a list such as "id:text n:int lon lat"; a name alone is a real number.
QgsFields fieldsOf(const QString& list);

/// NULL for an empty value.
QVariant cell(const std::optional<double>& value);
QVariant cell(const std::string& text);

QgsGeometry pointAt(Pair position);
/// The position with the Z and M of `like`.
QgsGeometry pointAt(Pair position, QgsPoint like);
/// Longitudes continue past ±180° rather than jump around the globe.
QgsGeometry lineThrough(const std::vector<Pair>& points);
QgsGeometry polygonOf(const std::vector<Pair>& corners);
/// An ellipse in kilometres around a modern position.
QgsGeometry ellipseAround(ModernPoint centre, const Ellipse& ellipse);

} // namespace ptolemy::plugin
