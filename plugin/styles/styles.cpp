#include "plugin/styles/styles.h"

#include "plugin/base/compat.h"
#include "plugin/files/text.h"
#include "plugin/styles/palette.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsfillsymbol.h>
#include <qgslinesymbol.h>
#include <qgslinesymbollayer.h>
#include <qgsmarkersymbol.h>
#include <qgsmarkersymbollayer.h>
#include <qgspallabeling.h>
#include <qgssinglesymbolrenderer.h>
#include <qgssymbollayerutils.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

namespace ptolemy::plugin {
namespace {

QString encoded(QColor colour, int alpha = 255) {
    colour.setAlpha(std::min(alpha, colour.alpha()));
    return QgsSymbolLayerUtils::encodeColor(colour);
}

QgsSymbol* marker(const QColor& colour, const QString& shape = "circle", double sizeMm = 2.6) {
    return QgsMarkerSymbol::createSimple({{"name", shape},
                                          {"color", encoded(colour)},
                                          {"outline_color", encoded(outsiderColour)},
                                          {"outline_width", "0.2"},
                                          {"size", QString::number(sizeMm)}});
}

/// In a crowded layer the unidentified places are mere dots.
QgsSymbol* outsiderMarker(bool crowded) {
    QgsSymbol* symbol = marker(outsiderColour, "star");
    const auto byStatus = [](const char* unidentified, const char* other) {
        return QgsProperty::fromExpression(
            QStringLiteral("if(\"status\" = 'unidentified', %1, %2)").arg(unidentified, other));
    };
    QgsSymbolLayer* layer = symbol->symbolLayer(0);
    layer->setDataDefinedProperty(SymbolLayerProperty::Name, byStatus("'diamond'", "'star'"));
    layer->setDataDefinedProperty(SymbolLayerProperty::FillColor, byStatus("'white'", "'#333333'"));
    layer->setDataDefinedProperty(SymbolLayerProperty::Size,
                                  crowded ? byStatus("0.7", "2.2") : byStatus("2.2", "3.2"));
    return symbol;
}

QgsLineSymbol* line(const QColor& colour, double widthMm, bool dashed) {
    return QgsLineSymbol::createSimple({{"line_color", encoded(colour)},
                                        {"line_width", QString::number(widthMm)},
                                        {"capstyle", "flat"},
                                        {"line_style", dashed ? "dash" : "solid"}});
}

QgsSymbol* arrow(const QColor& colour, double widthMm) {
    QgsLineSymbol* symbol = line(colour, widthMm, false);
    auto* head = new QgsMarkerLineSymbolLayer(true);
    placeOnLastVertex(*head);
    head->setSubSymbol(QgsMarkerSymbol::createSimple({{"name", "filled_arrowhead"},
                                                      {"color", encoded(colour)},
                                                      {"outline_style", "no"},
                                                      {"size", QString::number(2 + 2.5 * widthMm)}}));
    symbol->appendSymbolLayer(head);
    return symbol;
}

QgsSymbol* area(const QColor& fill, int alpha, const QColor& outline, double widthMm) {
    return QgsFillSymbol::createSimple({{"color", encoded(fill, alpha)},
                                        {"outline_color", encoded(outline)},
                                        {"joinstyle", "round"},
                                        {"outline_width", QString::number(widthMm)}});
}

/// `outsider` may be null.
void colourByUnit(QgsVectorLayer& layer, const QStringList& units,
                  const std::function<QgsSymbol*(const QColor&)>& symbol, QgsSymbol* outsider) {
    QgsCategoryList categories;
    for (int i = 0; i < units.size(); ++i)
        categories << QgsRendererCategory(units[i], symbol(unitColour(i)), units[i]);
    if (outsider != nullptr)
        categories << QgsRendererCategory(QString(""), outsider, tr("Outside every unit"));
    layer.setRenderer(new QgsCategorizedSymbolRenderer("unit", categories));
}

void labelBy(QgsVectorLayer& layer, const QString& column, bool heading) {
    if (column.isEmpty())
        return;
    QgsTextBufferSettings halo;
    halo.setEnabled(true);
    halo.setSize(0.6);
    halo.setOpacity(0.8);
    QgsTextFormat format;
    QFont font;
    font.setBold(heading);
    format.setFont(font);
    format.setSize(heading ? 11 : 7);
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
    layer.setLabeling(new QgsVectorLayerSimpleLabeling(settings));
    layer.setLabelsEnabled(true);
}

} // namespace

Style placeStyle(const QStringList& units, const QString& label, bool crowded) {
    return [=](QgsVectorLayer& layer) {
        colourByUnit(
            layer, units, [=](const QColor& colour) { return marker(colour, "circle", crowded ? 1.8 : 2.6); },
            outsiderMarker(crowded));
        layer.renderer()->setOrderBy(
            QgsFeatureRequest::OrderBy({QgsFeatureRequest::OrderByClause("status", false)}));
        layer.renderer()->setOrderByEnabled(true);
        labelBy(layer, label, false);
    };
}

Style arrowStyle(const QStringList& units, double widthMm) {
    return [=](QgsVectorLayer& layer) {
        colourByUnit(
            layer, units, [=](const QColor& colour) { return arrow(colour, widthMm); },
            arrow(QColor(0x77, 0x77, 0x77), widthMm * 0.6));
    };
}

Style plainArrowStyle(const QColor& colour, const QString& label) {
    return [=](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsSingleSymbolRenderer(arrow(colour, 0.35)));
        labelBy(layer, label, false);
    };
}

Style hullStyle(const QStringList& units) {
    return [=](QgsVectorLayer& layer) {
        colourByUnit(
            layer, units, [](const QColor& colour) { return area(colour, 70, Qt::transparent, 0); }, nullptr);
        labelBy(layer, "unit", true);
    };
}

Style ellipseStyle(const QStringList& units) {
    return [=](QgsVectorLayer& layer) {
        colourByUnit(
            layer, units, [](const QColor& colour) { return area(colour, 0, colour, 0.1); },
            area(outsiderColour, 0, QColor(0x55, 0x55, 0x55), 0.15));
    };
}

Style pointStyle(const QColor& colour, const QString& label) {
    return [=](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsSingleSymbolRenderer(marker(colour)));
        labelBy(layer, label, false);
    };
}

Style lineStyle(const QColor& colour, bool dashed, const QString& label) {
    return [=](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsSingleSymbolRenderer(line(colour, 0.25, dashed)));
        labelBy(layer, label, false);
    };
}

Style isolineStyle() {
    return [](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsCategorizedSymbolRenderer(
            "kind", {{QStringLiteral("scale"), line(unitColour(0), 0.3, false), tr("Scale")},
                     {QStringLiteral("rotation"), line(unitColour(5), 0.3, true), tr("Rotation")}}));
        labelBy(layer, "label", false);
    };
}

Style areaStyle(const QColor& fill, const QColor& outline) {
    return [=](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsSingleSymbolRenderer(area(fill, 255, outline, 0.2)));
    };
}

} // namespace ptolemy::plugin
