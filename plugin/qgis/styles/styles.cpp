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

Style plainArrowStyle(const QColor& colour, const QString& label) {
    return [=](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsSingleSymbolRenderer(arrow(colour, 0.35)));
        labelBy(layer, label, false);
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

Style siteStyle(const QString& label) {
    return [=](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsSingleSymbolRenderer(siteMarker(1.6)));
        labelBy(layer, label, false);
    };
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
