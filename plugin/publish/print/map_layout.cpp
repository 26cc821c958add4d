#include "plugin/publish/print/map_layout.h"

#include "core/geo/sphere.h"
#include "plugin/publish/print/layout_items.h"
#include "plugin/qgis/run/location.h"

#include <qgslayertree.h>
#include <qgslayoutitempage.h>
#include <qgslayoutmanager.h>
#include <qgslayoutpagecollection.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

/// In millimetres: the frame takes the region's shape within these limits.
constexpr double lowestFrame = 80;
constexpr double highestFrame = 170;

/// Lambert's equal-area projection about the centre, as far as that can show the extent.
QgsCoordinateReferenceSystem projectionFor(const QgsRectangle& degrees) {
    const QString form =
        degrees.width() < 200 ? "+proj=laea +lat_0=%1 +lon_0=%2" : "+proj=eqc +lat_ts=%1 +lon_0=%2";
    return QgsCoordinateReferenceSystem::fromProj(
        form.arg(std::round(degrees.center().y())).arg(std::round(longitudeNear(degrees.center().x(), 0))) +
        " +datum=WGS84 +units=m");
}

void fitMap(QgsLayoutItemMap& map, QgsMultiPointXY points, const QgsProject& project) {
    const QgsRectangle degrees = QgsGeometry::fromMultiPointXY(points).boundingBox();
    const QgsCoordinateReferenceSystem crs = projectionFor(degrees);
    const QgsCoordinateTransform transform(QgsCoordinateReferenceSystem("EPSG:4326"), crs,
                                           project.transformContext());
    for (QgsPointXY& point : points)
        point = transform.transform(point);
    const QgsRectangle extent = QgsGeometry::fromMultiPointXY(points).boundingBox();
    const double width = map.rect().width();
    map.setCrs(crs);
    map.attemptResize(QgsLayoutSize(
        width, std::clamp(width * extent.height() / extent.width(), lowestFrame, highestFrame)));
    map.zoomToExtent(extent);
    spaceGraticule(map, std::max(degrees.width(), degrees.height()));
}

} // namespace

std::unique_ptr<QgsPrintLayout> layoutOf(QgsProject& project, const QList<QgsMapLayer*>& layers,
                                         int explained, const QgsMultiPointXY& points) {
    std::unique_ptr<QgsPrintLayout> layout = layoutFromTemplate(project, pluginFolder() + "/layouts/map.qpt");
    auto& map = itemOf<QgsLayoutItemMap>(*layout, "map");
    const QRectF frame(map.pos(), map.rect().size());
    map.setLayers(layers);
    map.setKeepLayerSet(true);
    fitMap(map, points, project);
    fillLegend(itemOf<QgsLayoutItemLegend>(*layout, "legend"), layers.mid(0, explained), map.scale(),
               map.rect().width());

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

QString addLayoutOfView(const QgsRectangle& view, const QgsCoordinateReferenceSystem& crs) {
    QgsProject& project = *QgsProject::instance();
    QList<QgsMapLayer*> results;
    QList<QgsMapLayer*> others;
    bool ancient = false;
    for (QgsMapLayer* layer : project.layerTreeRoot()->checkedLayers())
        if (layer->isSpatial()) {
            (layer->customProperty("ptolemy/group").isValid() ? results : others) << layer;
            ancient = ancient || layer->customProperty("ptolemy/frame") == "ancient";
        }
    if (results.isEmpty())
        fail(tr("The map shows no result. Switch one on in the Layers panel."));
    const QgsRectangle degrees =
        QgsCoordinateTransform(crs, QgsCoordinateReferenceSystem("EPSG:4326"), project.transformContext())
            .transformBoundingBox(view)
            .intersect(QgsRectangle(-179, -85, 179, 85));
    if (degrees.isEmpty())
        fail(tr("The map shows no part of the globe."));
    const QgsPolylineXY rim = QgsGeometry::fromRect(degrees).densifyByCount(8).asPolygon().value(0);
    std::unique_ptr<QgsPrintLayout> layout =
        layoutOf(project, ancient ? results : results + others, static_cast<int>(results.size()), rim);
    const QString stem = results.first()->customProperty("ptolemy/group").toString();
    QString name = stem;
    for (int copy = 2; project.layoutManager()->layoutByName(name) != nullptr; ++copy)
        name = QStringLiteral("%1 (%2)").arg(stem, QString::number(copy));
    layout->setName(name);
    project.layoutManager()->addLayout(layout.release());
    return name;
}

} // namespace ptolemy::plugin
