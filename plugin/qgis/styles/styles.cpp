#include "plugin/qgis/styles/styles.h"

#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/symbols.h"
#include "plugin/records/text.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgsfillsymbollayer.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgssinglesymbolrenderer.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

/// One symbol for all features. Each layer owns its symbol, and so has one made.
Style uniformStyle(std::function<QgsSymbol*()> symbol, const QString& label) {
    return [symbol = std::move(symbol), label](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsSingleSymbolRenderer(symbol()));
        if (!label.isEmpty())
            setLabels(layer, labelsOf(layer, label));
    };
}

} // namespace

Style plainArrowStyle(const QColor& colour, const QString& label) {
    return uniformStyle([=] { return arrow(colour, 0.35); }, label);
}

Style pointStyle(const QColor& colour, const QString& label) {
    return uniformStyle([=] { return marker(colour); }, label);
}

Style lineStyle(const QColor& colour, bool dashed, const QString& label) {
    return uniformStyle([=] { return line(colour, 0.25, dashed); }, label);
}

Style isolineStyle() {
    return [](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsCategorizedSymbolRenderer(
            "kind", {{QStringLiteral("scale"), line(unitColour(0), 0.3), tr("Scale")},
                     {QStringLiteral("rotation"), line(unitColour(5), 0.3, true), tr("Rotation")}}));
        setLabels(layer, labelsOf(layer, "label"));
    };
}

Style areaStyle(const QColor& fill, const QColor& outline) {
    return uniformStyle([=] { return area(fill, 255, outline, 0.2); }, {});
}

Style siteStyle(const QString& label) {
    return uniformStyle([] { return siteMarker(1.6); }, label);
}

// All outlines are drawn first and all land over them, so that modern borders do not show.
Style landStyle() {
    return [](QgsVectorLayer& layer) {
        const QColor ground(0xF4, 0xF0, 0xE2);
        QgsSymbol* symbol = area(ground, 0, QColor(0x8F, 0xA9, 0xBB), 0.5);
        auto* fill =
            new QgsSimpleFillSymbolLayer(ground, Qt::SolidPattern, ground, Qt::SolidLine, 0.2, Qt::RoundJoin);
        fill->setRenderingPass(1);
        symbol->appendSymbolLayer(fill);
        layer.setRenderer(new QgsSingleSymbolRenderer(symbol));
        layer.renderer()->setUsingSymbolLevels(true);
    };
}

} // namespace ptolemy::plugin
