#include "plugin/output/map_layout.h"

#include "core/base/statistics.h"
#include "core/geo/sphere.h"
#include "plugin/base/compat.h"
#include "plugin/files/text.h"

#include <qgslayertree.h>
#include <qgslayoutitemlegend.h>
#include <qgslayoutitemmap.h>
#include <qgslayoutitemmapgrid.h>
#include <qgslayoutitempage.h>
#include <qgslayoutmanager.h>
#include <qgslayoutpagecollection.h>
#include <qgslegendrenderer.h>
#include <qgsmaplayerlegend.h>
#include <qgsproject.h>
#include <qgsrenderer.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

/// In millimetres: the frame takes the region's shape within these limits.
constexpr double lowestFrame = 80;
constexpr double highestFrame = 170;
/// More units than these share one entry of the legend.
constexpr int mostUnitsListed = 12;

/// Lambert's equal-area projection about the centre, as far as that can show the extent.
QgsCoordinateReferenceSystem projectionFor(const QgsRectangle& degrees) {
    const QString form =
        degrees.width() < 200 ? "+proj=laea +lat_0=%1 +lon_0=%2" : "+proj=eqc +lat_ts=%1 +lon_0=%2";
    return QgsCoordinateReferenceSystem::fromProj(
        form.arg(std::round(degrees.center().y())).arg(std::round(longitudeNear(degrees.center().x(), 0))) +
        " +datum=WGS84 +units=m");
}

double gridStep(double degrees) {
    for (const double step : {0.25, 0.5, 1.0, 2.0, 5.0, 10.0})
        if (degrees / step < 7)
            return step;
    return 20;
}

std::vector<Pair> pointsToShow(const QgsVectorLayer& places) {
    std::vector<Pair> points;
    std::vector<double> sizes;
    QgsFeatureIterator features = places.getFeatures();
    for (QgsFeature place; features.nextFeature(place);)
        if (!place.geometry().isEmpty() &&
            (place.attribute("status") != "gross_error" || !place.attribute("unit").isNull())) {
            points.push_back({place.geometry().vertexAt(0).x(), place.geometry().vertexAt(0).y()});
            sizes.push_back(place.attribute("ell_major").toDouble());
        }
    constexpr std::size_t many = 1000;
    const double vaguest = quantile(sizes, points.size() > many ? 0.98 : 1);
    const double meridian = points.empty() ? 0 : centralMeridian(points);
    std::vector<Pair> kept;
    for (std::size_t i = 0; i < points.size(); ++i)
        if (sizes[i] <= vaguest)
            kept.push_back({longitudeNear(points[i].lon, meridian), points[i].lat});
    return kept;
}

void fitMap(QgsLayoutItemMap& map, const QgsVectorLayer& places, const QgsProject& project) {
    const QgsRectangle degrees = extentToShow(places);
    const QgsCoordinateReferenceSystem crs = projectionFor(degrees);
    const QgsCoordinateTransform transform(QgsCoordinateReferenceSystem("EPSG:4326"), crs,
                                           project.transformContext());
    QgsMultiPointXY points;
    for (const Pair point : pointsToShow(places))
        points << transform.transform(point.lon, point.lat);
    QgsRectangle extent = QgsGeometry::fromMultiPointXY(points).boundingBox();
    constexpr double marginMetres = 35'000;
    extent.grow(marginMetres + 0.03 * std::max(extent.width(), extent.height()));

    const double width = map.rect().width();
    map.setCrs(crs);
    map.attemptResize(QgsLayoutSize(
        width, std::clamp(width * extent.height() / extent.width(), lowestFrame, highestFrame)));
    map.zoomToExtent(extent);
    map.grid()->setIntervalX(gridStep(std::max(degrees.width(), degrees.height())));
    map.grid()->setIntervalY(map.grid()->intervalX());
}

/// Only what a reader of the printed figure can see, under no layer's name.
void fillLegend(QgsLayoutItemLegend& legend, const QgsLayoutItemMap& map) {
    QgsLayerTree* root = legend.model()->rootGroup();
    root->clear();
    for (QgsMapLayer* layer : map.layers()) {
        const auto* vector = qobject_cast<const QgsVectorLayer*>(layer);
        if (vector == nullptr || vector->renderer() == nullptr || vector->fields().lookupField("unit") < 0 ||
            vector->featureCount() == 0)
            continue;
        const QgsLegendSymbolList items = vector->renderer()->legendSymbolItems();
        QList<int> order;
        for (int i = 0; i < items.size(); ++i) {
            if (items[i].isScaleOK(map.scale()) && (vector->fields().lookupField("room") < 0 || i == 0))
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
    while (legend.columnCount() > 1 && measure().width() > map.rect().width())
        legend.setColumnCount(legend.columnCount() - 1);
    const QSizeF size = measure();
    legend.attemptResize(QgsLayoutSize(size.width(), size.height()));
}

template <class Item>
Item& itemOf(const QgsLayout& layout, const QString& id) {
    auto* item = dynamic_cast<Item*>(layout.itemById(id));
    if (item == nullptr)
        fail(tr("The layout template has no item with the id \"%1\".").arg(id));
    return *item;
}

} // namespace

QgsRectangle extentToShow(const QgsVectorLayer& places) {
    QgsMultiPointXY points;
    for (const Pair point : pointsToShow(places))
        points << QgsPointXY(point.lon, point.lat);
    return QgsGeometry::fromMultiPointXY(points).boundingBox();
}

std::unique_ptr<QgsPrintLayout> layoutOf(QgsProject& project, const QList<QgsMapLayer*>& layers) {
    auto layout = std::make_unique<QgsPrintLayout>(&project);
    QFile file(QCoreApplication::instance()->property("ptolemy_folder").toString() + "/layouts/map.qpt");
    QDomDocument document;
    bool loaded = false;
    if (document.setContent(&file))
        layout->loadFromTemplate(document, QgsReadWriteContext(), true, &loaded);
    if (!loaded)
        fail(tr("The layout template %1 is missing or damaged.").arg(file.fileName()));

    auto& map = itemOf<QgsLayoutItemMap>(*layout, "map");
    auto& legend = itemOf<QgsLayoutItemLegend>(*layout, "legend");
    const QRectF frame(map.pos(), map.rect().size());
    map.setLayers(layers);
    map.setKeepLayerSet(true);
    fitMap(map, *qobject_cast<QgsVectorLayer*>(layers.front()), project);
    fillLegend(legend, map);

    // What stands in the lower half of the frame or below it follows its edge, and the page ends with the
    // legend.
    const double growth = map.rect().height() - frame.height();
    QList<QgsLayoutItem*> items;
    layout->layoutItems(items);
    double bottom = 0;
    for (QgsLayoutItem* item : std::as_const(items)) {
        if (dynamic_cast<QgsLayoutItemPage*>(item) != nullptr)
            continue;
        if (item != &map && item->pos().y() > frame.center().y())
            item->attemptMoveBy(0, growth);
        bottom = std::max(bottom, item->pos().y() + item->rect().height());
    }
    QgsLayoutItemPage* page = layout->pageCollection()->page(0);
    page->setPageSize(QgsLayoutSize(page->pageSize().width(), bottom + 1));
    layout->pageCollection()->reflow();
    return layout;
}

QString addLayoutFor(const QString& layerId) {
    QgsProject& project = *QgsProject::instance();
    auto* places = project.mapLayer<QgsVectorLayer*>(layerId);
    if (places == nullptr || places->fields().lookupField("status") < 0 || pointsToShow(*places).empty())
        return {};
    const QVariant group = places->customProperty("ptolemy/group");
    QList<QgsMapLayer*> layers{places};
    for (const QgsLayerTreeLayer* node : project.layerTreeRoot()->findLayers()) {
        const auto* vector = qobject_cast<const QgsVectorLayer*>(node->layer());
        if (node->layer() == nullptr || vector == places)
            continue;
        const QVariant own = node->layer()->customProperty("ptolemy/group");
        const bool base =
            !own.isValid() && (vector == nullptr || vector->geometryType() != GeometryType::Point);
        if (base ? node->isVisible()
                 : own.isValid() && own == group && node->itemVisibilityChecked() &&
                       node->layer()->customProperty("ptolemy/output") != "CHANGES")
            layers << node->layer();
    }
    std::unique_ptr<QgsPrintLayout> layout = layoutOf(project, layers);
    const QString stem = group.isValid() ? group.toString() : places->name();
    QString name = stem;
    for (int copy = 2; project.layoutManager()->layoutByName(name) != nullptr; ++copy)
        name = QStringLiteral("%1 (%2)").arg(stem, QString::number(copy));
    layout->setName(name);
    project.layoutManager()->addLayout(layout.release());
    return name;
}

} // namespace ptolemy::plugin
