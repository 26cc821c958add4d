#pragma once

#include "core/geo/ellipse.h"
#include "plugin/qgis/input/conversions.h"
#include "plugin/qgis/styles/styles.h"

namespace ptolemy::plugin {

/// An output: a table with its style.
struct Layer : Table {
    explicit Layer(WkbType type = WkbType::NoGeometry, const QgsCoordinateReferenceSystem& system = {},
                   Style look = {})
        : Table(tableOf({}, type, system)), style(std::move(look)) {}

    void add(const Cells& cells, const QgsGeometry& geometry = {}) { Table::add(cells, wkbOf(geometry)); }

    Style style;
};

/// Its style, with the fields described, and with a note that credits the gazetteers of its column site_uri.
Style finishedStyle(const Layer& layer);

QgsFeatureList featuresOf(const Table& table);

/// The layer as a styled temporary layer, with or without its features.
std::unique_ptr<QgsVectorLayer> memoryLayer(const Layer& layer, bool withFeatures);

/// From the top down.
using NamedLayers = std::vector<std::pair<QString, Layer>>;

/// A result of the run; NULL if empty.
QVariant resultOf(const std::optional<double>& value);

/// The position with the Z and M of `like`.
QgsGeometry pointAt(Pair position, QgsPoint like = QgsPoint(0, 0));
/// Longitudes continue past ±180° rather than jump around the globe.
QgsGeometry lineThrough(const std::vector<Pair>& points);
QgsGeometry polygonOf(const std::vector<Pair>& corners);
/// An ellipse in kilometres around a modern position.
QgsGeometry ellipseAround(ModernPoint centre, const Ellipse& ellipse);

} // namespace ptolemy::plugin
