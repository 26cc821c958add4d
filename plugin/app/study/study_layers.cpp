#include "plugin/app/study/study_layers.h"

#include "plugin/qgis/project/arrival.h"
#include "plugin/qgis/project/shown_layers.h"
#include "plugin/qgis/project/style_mark.h"
#include "plugin/qgis/run/main_thread.h"
#include "plugin/store/study_file.h"

#include <qgslayertree.h>
#include <qgsmessagelog.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

constexpr const char* studyProperty = "ptolemy/study";
constexpr const char* presentProperty = "ptolemy_study";
constexpr const char* viewProperty = "ptolemy/view";

struct ShownTable {
    const char* table;
    const char* title;
    const char* view;
    bool visible = true;
    /// Whether its style holds the result's units or the ellipses' probability, and so must follow each run.
    bool restyled = false;
};

constexpr const char* placesView = "Where each place is";
constexpr const char* unitsView = "Units and residuals";
constexpr const char* ancientView = "Ptolemy's map";

/// From the top down.
const std::vector<ShownTable> shownTables = {{"decisions", "Decisions", placesView},
                                             {"changes", "Changes", placesView},
                                             {"candidates", "Candidates", placesView, false},
                                             {"atlas", "Places", placesView, true, true},
                                             {"outlines", "Ptolemy's coasts", placesView, false},
                                             {"ellipses", "Error ellipses", placesView, true, true},
                                             {"places", "Rectified places", unitsView, true, true},
                                             {"residuals", "Residual vectors", unitsView},
                                             {"units", "Units", unitsView, true, true},
                                             {"ancient_places", "Ptolemy's places", ancientView},
                                             {"ancient_lines", "His graticule and coast", ancientView},
                                             {"ancient_ground", "Ground", ancientView}};

/// The layer that is active and brought into view. A study without a result has only its candidates.
QString mainTableOf(const QStringList& tables) {
    return tables.contains("atlas") ? "atlas" : study_table::candidates;
}

QgsLayerTreeGroup* groupOf(QgsProject& project, const QString& path) {
    QgsLayerTree& root = *project.layerTreeRoot();
    for (QgsVectorLayer* layer : layersOfStudy(project, path))
        // Processing puts a new layer beside the active one, which may be another study's.
        for (QgsLayerTreeNode* node = root.findLayer(layer); node != nullptr; node = node->parent())
            if (node->customProperty(studyProperty).toBool() &&
                layer->customProperty(studyProperty).isValid())
                return QgsLayerTree::toGroup(node);
    QString name = QFileInfo(path).completeBaseName();
    for (int copy = 2; root.findGroup(name) != nullptr; ++copy)
        name = QStringLiteral("%1 (%2)").arg(QFileInfo(path).completeBaseName(), QString::number(copy));
    QgsLayerTreeGroup* group = root.insertGroup(0, name);
    group->setCustomProperty(studyProperty, true);
    return group;
}

QgsLayerTreeGroup* viewIn(QgsLayerTreeGroup& study, const char* view) {
    for (QgsLayerTreeNode* node : study.children())
        if (QgsLayerTree::isGroup(node) && node->customProperty(viewProperty) == view)
            return QgsLayerTree::toGroup(node);
    const bool first = study.children().isEmpty();
    QgsLayerTreeGroup* group = study.addGroup(tr(view));
    group->setCustomProperty(viewProperty, view);
    group->setItemVisibilityChecked(first);
    group->setExpanded(first);
    study.setIsMutuallyExclusive(true);
    return group;
}

void mark(QgsVectorLayer& layer, const ShownTable& shown, const QString& group) {
    layer.setName(tr(shown.title));
    layer.setCustomProperty(studyProperty, shown.table);
    layer.setCustomProperty("ptolemy/group", group);
    if (shown.restyled)
        markDefaultStyle(layer);
    if (QString(shown.view) == ancientView)
        layer.setCustomProperty("ptolemy/frame", "ancient");
    // Each run writes them anew, so an edit would be lost.
    layer.setReadOnly(QString(shown.table) != study_table::decisions);
}

/// `wanted` are the tables that get a layer if they have none. One that Processing has loaded is put in its
/// place.
void addLayers(QgsProject& project, const QString& path, const QStringList& wanted) {
    const QMultiMap<QString, QgsVectorLayer*> present = layersOfStudy(project, path);
    const QStringList tables = GeoPackage(path, GeoPackage::Mode::Read).tables();
    QgsLayerTreeGroup* group = groupOf(project, path);
    for (const ShownTable& shown : shownTables) {
        QgsVectorLayer* layer = present.value(shown.table);
        if (!tables.contains(shown.table) ||
            (layer != nullptr ? layer->customProperty(studyProperty).isValid()
                              : !wanted.contains(shown.table)))
            continue;
        QgsLayerTreeLayer* loose = layer != nullptr ? project.layerTreeRoot()->findLayer(layer) : nullptr;
        if (layer == nullptr)
            layer = new QgsVectorLayer(path + "|layername=" + shown.table, {}, "ogr");
        mark(*layer, shown, group->name());
        const bool main = shown.table == mainTableOf(tables);
        if (main) {
            layer->setCustomProperty("ptolemy/series", "Study");
            layer->setProperty("ptolemy_fresh", true); // desktop.py brings it into view
        }
        project.addMapLayer(layer, false);
        QgsLayerTreeLayer* node = viewIn(*group, shown.view)->addLayer(layer);
        node->setItemVisibilityChecked(shown.visible || main);
        node->setExpanded(main);
        if (loose != nullptr)
            QgsLayerTree::toGroup(loose->parent())->removeChildNode(loose);
        foldLongLegend(project, *layer);
    }
    addModernMap(project);
}

/// Its layers whose style holds the result, and so must follow each run unless the user has styled them.
QList<QgsVectorLayer*> restyledLayersOf(const QgsProject& project, const QString& path) {
    const QMultiMap<QString, QgsVectorLayer*> layers = layersOfStudy(project, path);
    QList<QgsVectorLayer*> found;
    for (const ShownTable& shown : shownTables)
        if (shown.restyled)
            found << layers.values(shown.table);
    return found;
}

class StudyArrival : public QgsProcessingLayerPostProcessorInterface {
public:
    StudyArrival(QgsProject* project, QString path, QStringList inputs)
        : project_(project), path_(std::move(path)), inputs_(std::move(inputs)) {}

    void postProcessLayer(QgsMapLayer* layer, QgsProcessingContext& /*context*/,
                          QgsProcessingFeedback* feedback) override {
        try {
            bool found = false;
            layer->loadDefaultStyle(found);
            showStudy(*project_, path_);
            for (const QString& input : inputs_)
                hideInput(*project_, input);
        } catch (const std::exception& error) {
            if (feedback != nullptr)
                feedback->reportError(QString::fromUtf8(error.what()));
        }
    }

private:
    QgsProject* project_;
    QString path_;
    QStringList inputs_;
};

} // namespace

QMultiMap<QString, QgsVectorLayer*> layersOfStudy(const QgsProject& project, const QString& path) {
    const Location study = Location::ofFile(path);
    QMultiMap<QString, QgsVectorLayer*> layers;
    for (QgsVectorLayer* layer : project.layers<QgsVectorLayer*>())
        if (const Location location = Location::of(*layer); location.overlaps(study))
            layers.insert(location.table, layer);
    return layers;
}

QString studyOf(const QgsMapLayer& layer) {
    if (layer.providerType() != "ogr" || !layer.source().contains(".gpkg", Qt::CaseInsensitive))
        return {};
    const QString path = Location::of(layer).store;
    return layer.isValid() && (layer.customProperty(studyProperty).isValid() || isStudy(path)) ? path
                                                                                               : QString();
}

QString presentStudy(const QgsProject& project) {
    QString path = project.property(presentProperty).toString();
    if (!path.isEmpty() && !layersOfStudy(project, path).isEmpty())
        return path;
    for (const QgsMapLayer* layer : project.mapLayers())
        if (path = studyOf(*layer); !path.isEmpty())
            return path;
    return {};
}

void setPresentStudy(QgsProject& project, const QString& path) {
    project.setProperty(presentProperty, path);
}

void noteStyles(const QgsProject& project, const QString& path) {
    for (QgsVectorLayer* layer : restyledLayersOf(project, path))
        markDefaultStyle(*layer);
}

void noteStylesOf(Run& run, const QString& path) {
    if (QgsProject* project = run.context().project())
        onMainThread(
            [project = QPointer(project), path] {
                if (project != nullptr)
                    noteStyles(*project, path);
            },
            IfBusy::RunLater);
}

void refreshStudy(QgsProject& project, const QString& path, const QStringList& added) {
    const QMultiMap<QString, QgsVectorLayer*> layers = layersOfStudy(project, path);
    const QList<QgsVectorLayer*> restyled = restyledLayersOf(project, path);
    const Style renew = [](QgsVectorLayer& own) {
        bool found = false;
        own.loadDefaultStyle(found);
        markStyle(own);
    };
    for (auto layer = layers.begin(); layer != layers.end(); ++layer) {
        const bool readOnly = (*layer)->readOnly() && (*layer)->customProperty(studyProperty).isValid();
        showAnew({*layer}, {{}, Destination::Kind::Table, Location::ofFile(path, layer.key())},
                 restyled.contains(*layer) && hasMarkedStyle(**layer) ? renew : Style());
        if (readOnly)
            (*layer)->setReadOnly(true);
        foldLongLegend(project, **layer);
    }
    if (!added.isEmpty())
        addLayers(project, path, added);
}

bool showsAncientFrame(const QgsProject& project, const QString& path) {
    const QgsVectorLayer* layer = layersOfStudy(project, path).value("ancient_ground");
    const QgsLayerTreeLayer* node =
        layer != nullptr ? project.layerTreeRoot()->findLayer(layer->id()) : nullptr;
    return node != nullptr && node->isVisible();
}

void showStudy(QgsProject& project, const QString& path) {
    readFacts(GeoPackage(path, GeoPackage::Mode::Read));
    QStringList all;
    for (const ShownTable& shown : shownTables)
        all << shown.table;
    addLayers(project, path, all);
}

void announceStudy(Run& run, const QString& path, const QMap<QString, bool>& written) {
    QgsProject* project = run.context().project();
    if (project == nullptr)
        return;
    const auto shown = std::make_shared<std::atomic<bool>>(true);
    onMainThread(
        [project = QPointer(project), path, written, shown] {
            *shown = project != nullptr && !layersOfStudy(*project, path).isEmpty();
            try {
                if (*shown)
                    refreshStudy(*project, path, written.keys(true));
            } catch (const Error& error) {
                // The run has succeeded, and its file is written.
                QgsMessageLog::logMessage(QString::fromUtf8(error.what()), "Ptolemy Rectifier");
            }
        },
        IfBusy::RunLater);
    if (*shown)
        return;
    const QString source = path + "|layername=" + mainTableOf(written.keys());
    run.context().addLayerToLoadOnCompletion(source, {QFileInfo(path).completeBaseName(), project, "STUDY"});
    run.context().layerToLoadOnCompletionDetails(source).setPostProcessor(
        new StudyArrival(project, path, {run.snapshot("ANCIENT").layerId, run.snapshot("MODERN").layerId}));
}

} // namespace ptolemy::plugin
