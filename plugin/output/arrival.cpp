#include "plugin/output/arrival.h"

#include <qgslayertree.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QTimer>

namespace ptolemy::plugin {
namespace {

constexpr const char* openProperty = "ptolemy_open";
constexpr const char* rankProperty = "ptolemy/rank";

/// The layers of a run arrive one by one with no pause, so its group stays open until the event loop turns.
QgsLayerTreeGroup* openGroup(QgsLayerTree& root, const QString& name, int rank) {
    for (QgsLayerTreeGroup* group : root.findGroups()) {
        const QList<QgsLayerTreeNode*> nodes = group->children();
        if (group->name() == name && group->property(openProperty).toBool() &&
            std::none_of(nodes.begin(), nodes.end(), [rank](const QgsLayerTreeNode* node) {
                return node->customProperty(rankProperty) == rank;
            }))
            return group;
    }
    QgsLayerTreeGroup* group = root.insertGroup(0, name);
    group->setProperty(openProperty, true);
    QTimer::singleShot(0, group, [group] { group->setProperty(openProperty, false); });
    return group;
}

class Arrival : public QgsProcessingLayerPostProcessorInterface {
public:
    Arrival(Style style, QString group, int rank, QgsProject* project)
        : style_(std::move(style)), group_(std::move(group)), rank_(rank), project_(project) {}

    void postProcessLayer(QgsMapLayer* layer, QgsProcessingContext& /*context*/,
                          QgsProcessingFeedback* /*feedback*/) override {
        if (auto* vector = qobject_cast<QgsVectorLayer*>(layer);
            vector != nullptr && style_ && vector->isSpatial()) {
            style_(*vector);
            vector->triggerRepaint();
        }
        if (!group_.isEmpty() && project_ != nullptr)
            regroup(*project_->layerTreeRoot(), layer);
    }

private:
    void regroup(QgsLayerTree& root, QgsMapLayer* layer) const {
        QgsLayerTreeLayer* loose = root.findLayer(layer);
        if (loose == nullptr)
            return;
        QgsLayerTreeGroup* group = openGroup(root, group_, rank_);
        const QList<QgsLayerTreeNode*> nodes = group->children();
        const auto above = std::count_if(nodes.begin(), nodes.end(), [this](const QgsLayerTreeNode* node) {
            return node->customProperty(rankProperty).toInt() < rank_;
        });
        QgsLayerTreeLayer* node = group->insertLayer(static_cast<int>(above), layer);
        node->setCustomProperty(rankProperty, rank_);
        node->setExpanded(rank_ == 0);
        QgsLayerTree::toGroup(loose->parent())->removeChildNode(loose);
    }

    Style style_;
    QString group_;
    int rank_;
    QgsProject* project_;
};

} // namespace

void prepareArrival(QgsProcessingContext::LayerDetails& details, const Style& style, const QString& group,
                    int rank) {
    const bool grouped = loadIntoGroup(details, group, -rank);
    details.setPostProcessor(new Arrival(style, grouped ? QString() : group, rank, details.project));
}

} // namespace ptolemy::plugin
