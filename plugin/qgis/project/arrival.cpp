#include "plugin/qgis/project/arrival.h"
#include "plugin/qgis/input/land.h"
#include "plugin/qgis/layers/modern_layers.h"
#include "plugin/qgis/project/attached_layers.h"
#include "plugin/qgis/styles/forms.h"

#include <qgslayertree.h>
#include <qgsproject.h>
#include <qgsrenderer.h>
#include <qgsvectorlayer.h>

#include <QTimer>

namespace ptolemy::plugin {
namespace {

constexpr const char* rankProperty = "ptolemy/rank";
constexpr const char* modernProperty = "ptolemy/modern";

/// An atlas takes the place of the rectification that it shows.
void hideEarlierRuns(QgsLayerTree& root, const Provenance& run) {
    for (QgsLayerTreeLayer* node : root.findLayers())
        if (const QgsMapLayer* layer = node->layer();
            layer != nullptr &&
            (layer->customProperty("ptolemy/series") == run.series ||
             (run.series == tr("Atlas") && layer->customProperty("ptolemy/series") == tr("Rectification"))) &&
            layer->customProperty("ptolemy/group") != run.group) {
            QgsLayerTreeNode* earlier = node;
            for (QgsLayerTreeNode* above = node->parent(); above != nullptr; above = above->parent())
                earlier = above->name() == layer->customProperty("ptolemy/group") ? above : earlier;
            earlier->setItemVisibilityChecked(false);
            earlier->setExpanded(false);
        }
}

/// Divides a run's group into two views, of which one is shown at a time.
void divideIntoViews(QgsProject& project, const QString& groupName, const AncientView& ancient,
                     const QString& outputId) {
    QgsLayerTreeGroup* group = project.layerTreeRoot()->findGroup(groupName);
    if (group == nullptr)
        return;
    const auto moveInto = [](QgsLayerTreeGroup& view, QgsLayerTreeNode* node, int position) {
        view.insertChildNode(position, node->clone());
        QgsLayerTree::toGroup(node->parent())->removeChildNode(node);
    };
    QgsLayerTreeGroup* view = group->findGroup(tr("Ptolemy's map"));
    if (view == nullptr) {
        const QList<QgsLayerTreeNode*> nodes = group->children();
        QgsLayerTreeGroup* modern = group->addGroup(tr("Modern map"));
        for (QgsLayerTreeNode* node : nodes)
            moveInto(*modern, node, -1);
        view = group->addGroup(tr("Ptolemy's map"));
        group->setIsMutuallyExclusive(true, 0);
        view->setExpanded(false);
        for (const auto& [name, layer] : ancient.layers) {
            QgsMapLayer* added = project.addMapLayer(memoryLayer(layer, true).release(), false);
            added->setName(name);
            added->setCustomProperty("ptolemy/group", groupName);
            added->setCustomProperty("ptolemy/frame", "ancient");
            // It is made anew with each run, so QGIS need not warn that it will be lost.
            added->setCustomProperty("skipMemoryLayersCheck", 1);
            view->addLayer(added);
        }
    }
    if (QgsLayerTreeLayer* node = group->findLayer(outputId); node != nullptr && ancient.holdsOutput)
        moveInto(*view, node, 0);
}

class PostProcessor : public QgsProcessingLayerPostProcessorInterface, Arrival {
public:
    PostProcessor(const Arrival& arrival, QgsProject* project) : Arrival(arrival), project_(project) {}

    void postProcessLayer(QgsMapLayer* layer, QgsProcessingContext& /*context*/,
                          QgsProcessingFeedback* feedback) override {
        if (auto* vector = qobject_cast<QgsVectorLayer*>(layer)) {
            if (style && vector->isSpatial())
                style(*vector);
            else
                describeFields(*vector);
            vector->triggerRepaint();
        }
        layer->setCustomProperty("ptolemy/series", run.series);
        layer->setCustomProperty("ptolemy/group", run.group);
        layer->setCustomProperty("ptolemy/output", output);
        if (project_ == nullptr)
            return;
        if (grouped)
            regroup(*project_->layerTreeRoot(), layer);
        foldLongLegend(*project_, *layer);
        // When all of the run's layers have arrived.
        if (!ancient.layers.empty())
            QTimer::singleShot(0, project_,
                               [project = project_, group = run.group, view = ancient, id = layer->id()] {
                                   divideIntoViews(*project, group, view, id);
                               });
        if (!run.series.isEmpty() && rank == 0) {
            hideEarlierRuns(*project_->layerTreeRoot(), run);
            hideInput(*project_, run.ancientLayer);
            layer->setProperty("ptolemy_fresh", true); // desktop.py brings it into view
            try {
                addModernMap(*project_);
            } catch (const std::exception& error) {
                if (feedback != nullptr)
                    feedback->reportError(QString::fromUtf8(error.what()));
            }
        }
    }

private:
    void regroup(QgsLayerTree& root, QgsMapLayer* layer) const {
        QgsLayerTreeLayer* loose = root.findLayer(layer);
        if (loose == nullptr || loose->parent()->name() == run.group)
            return;
        QgsLayerTreeGroup* group = root.findGroup(run.group);
        if (group == nullptr)
            group = root.insertGroup(0, run.group);
        const QList<QgsLayerTreeNode*> nodes = group->children();
        const auto above = std::count_if(nodes.begin(), nodes.end(), [this](const QgsLayerTreeNode* node) {
            return node->customProperty(rankProperty).toInt() < rank;
        });
        QgsLayerTreeLayer* node = group->insertLayer(static_cast<int>(above), layer);
        node->setCustomProperty(rankProperty, rank);
        QgsLayerTree::toGroup(loose->parent())->removeChildNode(loose);
    }

    QgsProject* project_;
};

} // namespace

Provenance provenanceOf(const Parameters& parameters, const Snapshots& snapshots, const QString& series) {
    const QString stem = (series.isEmpty() ? parameters.algorithm().displayName() : series) + ' ';
    int last = 0;
    if (const QgsProject* project = parameters.context().project())
        for (const QgsMapLayer* layer : project->mapLayers())
            if (const QString group = layer->customProperty("ptolemy/group").toString();
                group.startsWith(stem))
                last = std::max(last, group.mid(stem.size()).toInt());
    return {series, stem + QString::number(last + 1),
            snapshots.contains("ANCIENT") ? snapshots.at("ANCIENT").layerId : QString()};
}

void hideInput(QgsProject& project, const QString& layerId) {
    if (QgsLayerTreeLayer* node = project.layerTreeRoot()->findLayer(layerId))
        node->setItemVisibilityChecked(false);
}

void addModernMap(QgsProject& project) {
    QgsLayerTree& root = *project.layerTreeRoot();
    std::unique_ptr<QgsVectorLayer> land = worldMap();
    QgsLayerTreeNode* coast = nullptr;
    for (const QgsMapLayer* layer : project.mapLayers()) {
        const auto* vector = qobject_cast<const QgsVectorLayer*>(layer);
        const bool result = layer->customProperty("ptolemy/group").isValid() ||
                            layer->customProperty(attachedProperty).toBool() ||
                            (vector != nullptr && vector->fields().lookupField("unit") >= 0);
        // Earlier releases have added the land alone.
        if (layer->source() == land->source())
            coast = root.findLayer(layer->id());
        else if (isModernMap(*layer) ||
                 (!result && (vector == nullptr || vector->geometryType() == GeometryType::Polygon)))
            return;
    }
    if (!land->isValid())
        return;
    if (coast == nullptr) {
        land->setName(tr("Coastline"));
        land->setReadOnly(true);
        land->setFlags(land->flags() & ~QgsMapLayer::Identifiable);
        landStyle()(*land);
        coast = root.addLayer(project.addMapLayer(land.release(), false));
    }
    QgsLayerTreeGroup& group = *QgsLayerTree::toGroup(coast->parent());
    for (const auto& [name, layer] : {std::pair(tr("Modern towns"), townsLayer(modernTowns(), true)),
                                      {tr("Modern rivers"), riversLayer(modernRivers(), true)}})
        if (!layer.rows.empty()) {
            QgsMapLayer* added = attachLayers(project, {layer}).first();
            added->setName(name);
            added->setCustomProperty(modernProperty, true);
            group.insertLayer(static_cast<int>(group.children().indexOf(coast)), added)->setExpanded(false);
        }
}

bool isModernMap(const QgsMapLayer& layer) {
    return layer.customProperty(modernProperty).toBool() || layer.source().contains("world_map.gpkg");
}

void foldLongLegend(QgsProject& project, const QgsMapLayer& layer) {
    constexpr int longest = 20;
    const auto* vector = qobject_cast<const QgsVectorLayer*>(&layer);
    if (QgsLayerTreeLayer* node = project.layerTreeRoot()->findLayer(layer.id());
        node != nullptr && vector != nullptr && vector->renderer() != nullptr &&
        vector->renderer()->legendSymbolItems().size() > longest)
        node->setExpanded(false);
}

void prepareArrival(QgsProcessingContext::LayerDetails& details, const Arrival& arrival) {
    if (arrival.grouped)
        loadIntoGroup(details, arrival.run.group, -arrival.rank);
    details.setPostProcessor(new PostProcessor(arrival, details.project));
}

} // namespace ptolemy::plugin
