#include "plugin/app/panel/print_layout.h"

#include "plugin/app/study/study_atlas.h"
#include "plugin/app/study/study_layers.h"
#include "plugin/publish/atlas/map_figure.h"
#include "plugin/qgis/input/land.h"
#include "plugin/qgis/project/arrival.h"
#include "plugin/qgis/project/attached_layers.h"
#include "plugin/store/stored_places.h"

#include <qgslayertree.h>
#include <qgslayoutmanager.h>
#include <qgsprintlayout.h>
#include <qgsproject.h>
#include <qgsrenderer.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

bool isResult(const QgsMapLayer& layer) {
    return layer.customProperty("ptolemy/group").isValid();
}

/// The topmost layer that has the records of the places. One that is switched off serves too, since an atlas
/// hides it.
QgsVectorLayer& sourceIn(QgsProject& project) {
    const QgsLayerTree& root = *project.layerTreeRoot();
    for (QgsMapLayer* layer : root.checkedLayers() + root.layerOrder())
        if (auto* vector = qobject_cast<QgsVectorLayer*>(layer);
            vector != nullptr &&
            (!studyOf(*vector).isEmpty() || (vector->fields().lookupField("lon_rect") >= 0 &&
                                             vector->fields().lookupField("lon_used") >= 0)))
            return *vector;
    fail(tr("The project has no study and no result of Rectify."));
}

/// With the user's own credit.
std::pair<Atlas, QString> atlasOfLayer(QgsVectorLayer& layer, QgsProject& project) {
    Log silent;
    QgsProcessingContext context;
    context.setProject(&project);
    if (const QString path = studyOf(layer); !path.isEmpty()) {
        const FinishedStudy study(path, context);
        return {study.atlasOf(silent, study.lastResult(silent)), study.settings.value("CREDITS")};
    }
    const Table table =
        readTable(silent, layer.name(), snapshotOfVector(QVariant::fromValue(&layer), context));
    return {Atlas(placesIn(silent, table), worldLand().get(), {}), QString()};
}

/// The chosen province, or else those that lie in the view nearly whole, or else all places in it.
Atlas partInView(const Atlas& atlas, MapFrame frame, const QgsRectangle& view, const QString& province) {
    constexpr double nearlyWhole = 0.8;
    const auto inView = [&](const AtlasPlace& place) {
        return place.status && view.contains(QgsPointXY(place.at(frame).lon, place.at(frame).lat));
    };
    const auto isChosen = [&](const AtlasPlace& place) {
        return place.shownProvince() == province && inView(place);
    };
    if (!province.isEmpty() && std::ranges::any_of(atlas.places, isChosen))
        return atlas.part(province, isChosen);
    QHash<QString, double> excess;
    for (const AtlasPlace& place : atlas.places)
        excess[place.province] += (inView(place) ? 1 : 0) - nearlyWhole;
    const bool any = std::any_of(excess.begin(), excess.end(), [](double own) { return own >= 0; });
    return atlas.part(tr("The map's view"), [&](const AtlasPlace& place) {
        return inView(place) && (!any || excess[place.province] >= 0);
    });
}

} // namespace

QString addLayoutOfView(const QgsRectangle& view, const QgsCoordinateReferenceSystem& crs,
                        const QString& province) {
    QgsProject& project = *QgsProject::instance();
    const QgsRectangle degrees = QgsCoordinateTransform(crs, wgs84(), project.transformContext())
                                     .transformBoundingBox(view)
                                     .intersect(QgsRectangle(-179, -85, 179, 85));
    if (degrees.isEmpty())
        fail(tr("The map shows no part of the globe."));
    // The user's own layers, the units and the residual vectors are drawn as the map has them.
    QList<QgsMapLayer*> further;
    MapFrame frame = MapFrame::Modern;
    for (QgsMapLayer* layer : project.layerTreeRoot()->checkedLayers()) {
        const auto* vector = qobject_cast<QgsVectorLayer*>(layer);
        const bool ofUnits = vector != nullptr && vector->fields().lookupField("unit") >= 0 &&
                             vector->fields().lookupField("ell_major") < 0 &&
                             vector->fields().lookupField("change") < 0;
        if (layer->isSpatial() && !isModernMap(*layer) && !layer->customProperty(attachedProperty).toBool() &&
            (ofUnits || !isResult(*layer)))
            further << layer;
        frame = layer->customProperty("ptolemy/frame") == "ancient" ? MapFrame::Ancient : frame;
    }
    QgsVectorLayer& source = sourceIn(project);
    const auto [whole, credit] = atlasOfLayer(source, project);
    const Atlas atlas = partInView(whole, frame, degrees, province);

    const QString stem =
        tr("Layout of %1").arg(source.customProperty("ptolemy/group", source.name()).toString());
    QString name = stem;
    for (int copy = 2; project.layoutManager()->layoutByName(name) != nullptr; ++copy)
        name = QStringLiteral("%1 (%2)").arg(stem, QString::number(copy));
    const auto load = [&](const std::vector<Layer>& layers) {
        QList<QgsMapLayer*> attached = attachLayers(project, layers);
        QgsLayerTreeGroup* group = project.layerTreeRoot()->addGroup(name);
        group->setItemVisibilityChecked(false);
        group->setExpanded(false);
        for (QgsMapLayer* layer : std::as_const(attached)) {
            const QString first =
                qobject_cast<QgsVectorLayer*>(layer)->renderer()->legendSymbolItems().value(0).label();
            layer->setName(layer == attached.first() ? tr("Places") : first.isEmpty() ? tr("Land") : first);
            group->addLayer(layer);
        }
        return attached;
    };
    std::unique_ptr<QgsPrintLayout> layout =
        layoutOf(project, {atlas, credit, frame, degrees}, load,
                 frame == MapFrame::Modern ? further : QList<QgsMapLayer*>());
    layout->setName(name);
    project.layoutManager()->addLayout(layout.release());
    return name;
}

} // namespace ptolemy::plugin
