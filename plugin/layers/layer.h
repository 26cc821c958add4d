#pragma once

#include "core/geo/ellipse.h"
#include "plugin/input/table.h"
#include "plugin/styles/styles.h"

namespace ptolemy::plugin {

/// An output field with its value, whose type is the field's. An empty optional or std::string is NULL.
struct Cell {
    std::string name;
    QVariant value;

    Cell(std::string field, double number) : name(std::move(field)), value(number) {}
    template <std::integral Integer>
    Cell(std::string field, Integer number) : name(std::move(field)), value(static_cast<int>(number)) {}
    Cell(std::string field, const QString& text) : name(std::move(field)), value(text) {}
    Cell(std::string field, const char* text) : Cell(std::move(field), QString::fromUtf8(text)) {}
    Cell(std::string field, const std::string& text)
        : name(std::move(field)), value(text.empty() ? nullOf(QMetaType::QString) : qs(text)) {}
    template <class Number>
    Cell(std::string field, const std::optional<Number>& number)
        : Cell(std::move(field), number.value_or(Number())) {
        if (!number)
            value = nullOf(static_cast<QMetaType::Type>(value.userType()));
    }
};

/// A feature's fields and values.
using Cells = std::vector<Cell>;
Cells operator+(Cells first, const Cells& second);

/// The value if the condition holds.
template <class Value>
std::optional<Value> onlyIf(bool condition, Value value) {
    return condition ? std::optional(value) : std::nullopt;
}

/// An output in memory.
struct Layer {
    WkbType wkbType = WkbType::NoGeometry;
    QgsCoordinateReferenceSystem crs = {};
    Style style = {};
    QgsFields fields = {};
    QgsFeatureList features = {};

    /// The first feature declares the fields, and all others must have the same.
    void add(const Cells& cells, const QgsGeometry& geometry = {});
    /// A feature without geometry whose other fields are NULL. The fields must have been declared.
    void addBlank(const Cells& some = {});
    /// Declares the fields by an example, for a layer that may get no feature.
    void declare(const Cells& example);

    /// Inserts the table's columns before the layer's own column `position`; feature i takes its values
    /// from `rows[i]`, which may be null. A column whose name is taken is dropped if its values are the same,
    /// and otherwise kept as "name_in". Returns each of the table's columns' name in the layer.
    QStringList insertColumns(const Table& table, const std::vector<const Row*>& rows, int position);
    /// Fills the columns from `firstOpen` on that the table has too, and appends those that the layer lacks.
    void mergeColumns(const Table& table, const std::vector<const Row*>& rows, int firstOpen);
};

/// The layer as a styled temporary layer, with or without its features.
std::unique_ptr<QgsVectorLayer> memoryLayer(const Layer& layer, bool withFeatures);

/// From the top down.
using NamedLayers = std::vector<std::pair<QString, Layer>>;

/// A result of the run; NULL if empty.
QVariant resultOf(const std::optional<double>& value);

QgsGeometry pointAt(Pair position);
/// The position with the Z and M of `like`.
QgsGeometry pointAt(Pair position, QgsPoint like);
/// Longitudes continue past ±180° rather than jump around the globe.
QgsGeometry lineThrough(const std::vector<Pair>& points);
QgsGeometry polygonOf(const std::vector<Pair>& corners);
/// An ellipse in kilometres around a modern position.
QgsGeometry ellipseAround(ModernPoint centre, const Ellipse& ellipse);

} // namespace ptolemy::plugin
