#pragma once

#include <qgspallabeling.h>

#include <QColor>
#include <QString>

#include <vector>

class QgsLineSymbol;
class QgsMarkerSymbol;
class QgsSymbol;
class QgsVectorLayer;

// The pieces of all styles. The caller owns each symbol.

namespace ptolemy::plugin {

QgsMarkerSymbol* marker(const QColor& colour, const QString& shape = "circle", double sizeMm = 2.6);
/// The square that stands for an identification everywhere.
QgsMarkerSymbol* siteMarker(double sizeMm);
QgsLineSymbol* line(const QColor& colour, double widthMm, bool dashed = false);
/// With `toSite` it ends on a siteMarker().
QgsLineSymbol* arrow(const QColor& colour, double widthMm, bool toSite = false);
QgsSymbol* area(const QColor& fill, int alpha, const QColor& outline, double widthMm);

/// Lets marks and lines shrink at scales smaller than the one at which they have room.
QgsSymbol* shrinking(QgsSymbol* symbol, double roomyScale);

/// An entry of a legend, which draws the features that its filter admits.
struct LegendRule {
    QgsSymbol* symbol = nullptr;
    QString label;
    QString filter = {};
    /// The denominator of the smallest scale at which it draws; 0 for any.
    double farthest = 0;
};
/// The layer takes the symbols over.
void drawByRules(QgsVectorLayer& layer, const std::vector<LegendRule>& rules);
/// A probability as a number of per cent.
QString percentInLegend(double probability);

QgsPalLayerSettings labelsOf(const QgsVectorLayer& layer, const QString& column, bool heading = false);
using LabelProperty = QgsPalLayerSettings::Property;
void defineLabel(QgsPalLayerSettings& labels, LabelProperty property, const QString& expression);
void setLabels(QgsVectorLayer& layer, const QgsPalLayerSettings& labels);

/// A user's text for a legend or a layout, where QGIS would run what stands between [% and %].
QString inert(QString text);

} // namespace ptolemy::plugin
