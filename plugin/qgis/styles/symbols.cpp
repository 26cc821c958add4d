#include "plugin/qgis/styles/symbols.h"

#include "plugin/qgis/run/compat.h"
#include "plugin/qgis/styles/palette.h"

#include <qgsfillsymbol.h>
#include <qgslinesymbol.h>
#include <qgslinesymbollayer.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgsrulebasedrenderer.h>
#include <qgssymbollayerutils.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

namespace ptolemy::plugin {
namespace {

QString encoded(QColor colour, int alpha = 255) {
    colour.setAlpha(std::min(alpha, colour.alpha()));
    return QgsSymbolLayerUtils::encodeColor(colour);
}

void endWith(QgsLineSymbol& symbol, QgsMarkerSymbol* mark, bool turning) {
    auto* end = new QgsMarkerLineSymbolLayer(turning);
    placeOnLastVertex(*end);
    end->setSubSymbol(mark);
    symbol.appendSymbolLayer(end);
}

} // namespace

QgsMarkerSymbol* marker(const QColor& colour, const QString& shape, double sizeMm) {
    return simpleSymbol<QgsMarkerSymbol>({{"name", shape},
                                          {"color", encoded(colour)},
                                          {"outline_color", encoded(outsiderColour)},
                                          {"outline_width", "0.15"},
                                          {"size", QString::number(sizeMm)}});
}

QgsMarkerSymbol* siteMarker(double sizeMm) {
    return marker(outsiderColour, "square", sizeMm);
}

QgsLineSymbol* line(const QColor& colour, double widthMm, bool dashed) {
    return simpleSymbol<QgsLineSymbol>({{"line_color", encoded(colour)},
                                        {"line_width", QString::number(widthMm)},
                                        {"capstyle", "flat"},
                                        {"line_style", dashed ? "dash" : "solid"}});
}

QgsLineSymbol* arrow(const QColor& colour, double widthMm, bool toSite) {
    QgsLineSymbol* symbol = line(colour, widthMm);
    endWith(*symbol,
            simpleSymbol<QgsMarkerSymbol>({{"name", "filled_arrowhead"},
                                           {"color", encoded(colour)},
                                           {"outline_style", "no"},
                                           {"offset", toSite ? "-0.4,0" : "0,0"},
                                           {"size", QString::number(2 + 2.5 * widthMm)}}),
            true);
    if (toSite)
        endWith(*symbol, siteMarker(0.9), false);
    return symbol;
}

QgsSymbol* area(const QColor& fill, int alpha, const QColor& outline, double widthMm) {
    return simpleSymbol<QgsFillSymbol>({{"color", encoded(fill, alpha)},
                                        {"outline_color", encoded(outline)},
                                        {"joinstyle", "round"},
                                        {"outline_width", QString::number(widthMm)}});
}

QgsSymbol* shrinking(QgsSymbol* symbol, double roomyScale) {
    if (roomyScale <= 0)
        return symbol;
    // A legend has no feature, and keeps the full size.
    const auto shrunk = [&](double size) {
        return QgsProperty::fromExpression(
            QStringLiteral(
                "%1 * if($id IS NULL, 1, clamp(0.3, sqrt(%2 / max(1, coalesce(@map_scale, 1))), 1))")
                .arg(size)
                .arg(roomyScale, 0, 'f', 0));
    };
    for (QgsSymbolLayer* layer : symbol->symbolLayers()) {
        if (const auto* mark = dynamic_cast<const QgsSimpleMarkerSymbolLayer*>(layer)) {
            layer->setDataDefinedProperty(SymbolLayerProperty::Size, shrunk(mark->size()));
            layer->setDataDefinedProperty(SymbolLayerProperty::StrokeWidth, shrunk(mark->strokeWidth()));
        } else if (const auto* stroke = dynamic_cast<const QgsSimpleLineSymbolLayer*>(layer)) {
            layer->setDataDefinedProperty(SymbolLayerProperty::StrokeWidth, shrunk(stroke->width()));
        } else if (layer->subSymbol() != nullptr) {
            shrinking(layer->subSymbol(), roomyScale);
        }
    }
    return symbol;
}

void drawByRules(QgsVectorLayer& layer, const std::vector<LegendRule>& rules) {
    auto* root = new QgsRuleBasedRenderer::Rule(nullptr);
    for (const LegendRule& rule : rules)
        root->appendChild(new QgsRuleBasedRenderer::Rule(rule.symbol, 0, static_cast<int>(rule.farthest),
                                                         rule.filter, rule.label));
    layer.setRenderer(new QgsRuleBasedRenderer(root));
}

QString percentInLegend(double probability) {
    return QString::number(100 * probability, 'g', 3);
}

QgsPalLayerSettings labelsOf(const QgsVectorLayer& layer, const QString& column, bool heading) {
    QgsTextBufferSettings halo;
    halo.setEnabled(true);
    halo.setSize(0.6);
    halo.setOpacity(0.8);
    QgsTextFormat format;
    QFont font;
    font.setBold(heading);
    format.setFont(font);
    format.setSize(heading ? 9 : 7);
    format.setColor(outsiderColour);
    format.setBuffer(halo);
    QgsPalLayerSettings settings;
    settings.fieldName = column;
    settings.isExpression = false;
    settings.priority = heading ? 10 : 4;
    settings.dist = heading ? 0 : 1.4;
    if (layer.geometryType() == GeometryType::Line)
        settings.placement = LabelPlacement::Line;
    settings.obstacleSettings().setIsObstacle(layer.geometryType() == GeometryType::Point);
    settings.setFormat(format);
    return settings;
}

void defineLabel(QgsPalLayerSettings& labels, LabelProperty property, const QString& expression) {
    labels.dataDefinedProperties().setProperty(static_cast<int>(property),
                                               QgsProperty::fromExpression(expression));
}

void setLabels(QgsVectorLayer& layer, const QgsPalLayerSettings& labels) {
    layer.setLabeling(new QgsVectorLayerSimpleLabeling(labels));
    layer.setLabelsEnabled(true);
}

QString inert(QString text) {
    return text.replace("[%", QStringLiteral("[\u200B%"));
}

} // namespace ptolemy::plugin
