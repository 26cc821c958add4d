#pragma once

#include <QColor>
#include <QStringList>

#include <functional>

class QgsVectorLayer;

namespace ptolemy::plugin {

using Style = std::function<void(QgsVectorLayer&)>;

// `units` are the values of the layer's column "unit", in the order that gives their colours.
// `label` is a column to label with, or empty. Names are only ever values, never part of an expression.

/// Circles by unit; a star for an identified place outside every unit, a hollow diamond for an unidentified
/// one.
Style placeStyle(const QStringList& units, const QString& label, bool crowded);
Style arrowStyle(const QStringList& units, double widthMm);
Style plainArrowStyle(const QColor& colour, const QString& label);
Style hullStyle(const QStringList& units);
Style ellipseStyle(const QStringList& units);
Style pointStyle(const QColor& colour, const QString& label);
Style lineStyle(const QColor& colour, bool dashed, const QString& label);
/// By the column "kind": scale or rotation.
Style isolineStyle();
Style areaStyle(const QColor& fill, const QColor& outline);

} // namespace ptolemy::plugin
