#include "plugin/publish/atlas/layout_items.h"

#include "core/geo/sphere.h"
#include "plugin/qgis/run/compat.h"

#include <qgslayertree.h>
#include <qgslayoutitemmapgrid.h>
#include <qgslayoutitemshape.h>
#include <qgslegendrenderer.h>
#include <qgsmaplayerlegend.h>
#include <qgsproject.h>
#include <qgsrenderer.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {

std::unique_ptr<QgsPrintLayout> layoutFromTemplate(QgsProject& project, const QString& path) {
    auto layout = std::make_unique<QgsPrintLayout>(&project);
    QFile file(path);
    QDomDocument document;
    bool loaded = false;
    if (file.open(QIODevice::ReadOnly) && document.setContent(file.readAll()) &&
        document.documentElement().tagName() == "Layout") {
        // Templates of earlier releases justify the index, and QGIS 3.44 then stretches each of its lines.
        const QDomNodeList items = document.elementsByTagName("LayoutItem");
        for (int i = 0; i < items.size(); ++i)
            if (QDomElement item = items.at(i).toElement();
                item.attribute("id").startsWith("index ") &&
                item.attribute("halign").toInt() == Qt::AlignJustify)
                item.setAttribute("halign", Qt::AlignLeft);
        layout->loadFromTemplate(document, QgsReadWriteContext(), true, &loaded);
    }
    if (!loaded)
        fail(tr("The layout template %1 is missing or damaged.").arg(path));
    QList<QgsLayoutItemMap*> maps;
    layout->layoutItems(maps);
    for (QgsLayoutItemMap* map : maps)
        map->addLabelBlockingItem(layout->itemById("scale bar"));
    return layout;
}

QgsRectangle showDegrees(QgsLayoutItemMap& map, const QgsRectangle& degrees) {
    constexpr double radius = 6378137;
    // Round parameters give few projections, each of which takes QGIS a while to set up.
    const double parallel = std::clamp(5 * std::round(degrees.center().y() / 5), -75.0, 75.0);
    const double meridian =
        std::abs(degrees.center().x()) > 120 ? 90 * std::round(degrees.center().x() / 90) : 0;
    map.setCrs(QgsCoordinateReferenceSystem::fromProj(
        QStringLiteral("+proj=eqc +lat_ts=%1 +lon_0=%2 +datum=WGS84 +units=m +over")
            .arg(parallel)
            .arg(meridian)));
    const Pair metres = radius * radiansPerDegree * Pair{std::cos(parallel * radiansPerDegree), 1};
    map.zoomToExtent(
        QgsRectangle((degrees.xMinimum() - meridian) * metres.lon, degrees.yMinimum() * metres.lat,
                     (degrees.xMaximum() - meridian) * metres.lon, degrees.yMaximum() * metres.lat));
    const QgsRectangle shown = map.extent();
    const QgsRectangle view(meridian + shown.xMinimum() / metres.lon, shown.yMinimum() / metres.lat,
                            meridian + shown.xMaximum() / metres.lon, shown.yMaximum() / metres.lat);
    const std::array steps = {0.25, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0};
    const double step = *std::find_if(steps.begin(), steps.end() - 1, [&](double own) {
        return std::min(view.width(), view.height()) / own < 10.5;
    });
    map.grid()->setIntervalX(step);
    map.grid()->setIntervalY(step);
    return view;
}

QgsRectangle showAsCone(QgsLayoutItemMap& map, const QgsRectangle& degrees, const QgsMultiPointXY& points) {
    const auto crs = QgsCoordinateReferenceSystem::fromProj(
        QStringLiteral("+proj=eqdc +lat_1=36 +lat_2=36 +lon_0=%1 +datum=WGS84 +units=m")
            .arg(5 * std::round(degrees.center().x() / 5)));
    map.setCrs(crs);
    QgsGeometry shown = QgsGeometry::fromMultiPointXY(points);
    shown.transform(QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"), crs,
                                           QgsCoordinateTransformContext()));
    constexpr double marginMetres = 5e4;
    map.zoomToExtent(shown.boundingBox().buffered(marginMetres).scaled(1.06));
    map.grid()->setEnabled(false);
    return degrees.buffered(std::min(25.0, std::max(degrees.width(), degrees.height())))
        .intersect(QgsRectangle(-180, -85, 270, 85));
}

void fillLegend(QgsLayoutItemLegend& legend, const QList<QgsMapLayer*>& layers, double scale,
                double widthMm) {
    // More units than these share one entry.
    constexpr int mostUnitsListed = 12;
    QgsLayerTree* root = legend.model()->rootGroup();
    root->clear();
    for (QgsMapLayer* layer : layers) {
        auto* vector = qobject_cast<QgsVectorLayer*>(layer);
        if (vector == nullptr || vector->renderer() == nullptr || vector->featureCount() == 0 ||
            (vector->geometryType() == GeometryType::Polygon &&
             vector->customProperty("ptolemy/frame").isValid()))
            continue;
        const QgsLegendSymbolList items = vector->renderer()->legendSymbolItems();
        QList<int> order;
        for (int i = 0; i < items.size(); ++i) {
            if (items[i].isScaleOK(scale) &&
                (!items[i].isCheckable() ||
                 vector->renderer()->legendSymbolItemChecked(items[i].ruleKey())) &&
                (vector->fields().lookupField("room") < 0 || i == 0))
                order << i;
            if (items[i].label() == tr("Identified, in the colour of its unit") &&
                items.size() - i - 1 > mostUnitsListed)
                break;
        }
        if (order.isEmpty())
            continue;
        QgsLayerTreeLayer* node = root->addLayer(layer);
        node->setCustomProperty("legend/title-style", "hidden");
        QgsMapLayerLegendUtils::setLegendNodeOrder(node, order);
        legend.model()->refreshLayerLegend(node);
    }
    // The item itself finds its size only when it is drawn.
    const auto measure = [&] {
        return QgsLegendRenderer(legend.model(), legend.legendSettings()).minimumSize();
    };
    // QGIS does not balance its columns, so fewer of them may be lower.
    std::pair<double, int> lowest{INFINITY, -1};
    for (int columns = legend.columnCount(); columns > 0; --columns) {
        legend.setColumnCount(columns);
        if (const QSizeF size = measure(); size.width() <= widthMm)
            lowest = std::min(lowest, {std::round(size.height()), -columns});
    }
    legend.setColumnCount(-lowest.second);
    const QSizeF size = measure();
    legend.attemptResize(QgsLayoutSize(size.width(), size.height()));
}

void cutAtFrame(QgsLayoutItemMap& map) {
    auto* frame = new QgsLayoutItemShape(map.layout());
    frame->attemptSetSceneRect(QRectF(map.pos(), map.rect().size()));
    map.layout()->addLayoutItem(frame);
    QgsLayoutItemMapItemClipPathSettings& clipping = *map.itemClippingSettings();
    clipping.setSourceItem(frame);
    clipping.setFeatureClippingType(QgsMapClippingRegion::FeatureClippingType::ClipToIntersection);
    clipping.setForceLabelsInsideClipPath(true);
    clipping.setEnabled(true);
}

} // namespace ptolemy::plugin
