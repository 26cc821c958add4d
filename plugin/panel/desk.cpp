#include "plugin/panel/desk.h"

#include "plugin/desk/reruns.h"
#include "plugin/desk/row_decisions.h"
#include "plugin/files/study/study_file.h"
#include "plugin/panel/panel.h"
#include "plugin/print/map_layout.h"
#include "plugin/study/study_layers.h"

#include <qgsexpressioncontextutils.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

/// Tells the ellipses of the same run which places are selected.
void showEllipsesOf(const QgsVectorLayer& places) {
    QString ids;
    for (const QgsFeature& place : places.selectedFeatures())
        ids += '|' + place.attribute("id").toString() + '|';
    for (QgsVectorLayer* layer : QgsProject::instance()->layers<QgsVectorLayer*>())
        if (layer->fields().lookupField("room") >= 0 && layer->fields().lookupField("ell_major") >= 0 &&
            layer->customProperty("ptolemy/group") == places.customProperty("ptolemy/group")) {
            QgsExpressionContextUtils::setLayerVariable(layer, "ptolemy_selected", ids);
            layer->triggerRepaint();
        }
}

/// What lasts while the plugin is enabled on the desktop.
class Desk : public QObject {
public:
    Desk() : panel_(makePanel(runner_)) {
        QgsProject* project = QgsProject::instance();
        connect(project, &QgsProject::layersAdded, this,
                [this](const QList<QgsMapLayer*>& layers) { receive(layers); });
        // The project gets its file name just before it is first saved.
        connect(project, &QgsProject::fileNameChanged, this, [this] { keepDecisionsAtHome(); });
        connect(project, &QgsProject::writeMapLayer, this,
                [](QgsMapLayer* layer, QDomElement& element) { noteHome(*layer, element); });
        connect(project, &QgsProject::readProject, this, [this](const QDomDocument& document) {
            followMove(document);
            keepDecisionsAtHome();
        });
        receive(project->mapLayers().values());
    }

    /// The loader owns it, and deletes it before it closes the desk.
    QWidget* panel() const { return panel_; }

    void start(QgsMapLayer& layer, const QString& algorithm) {
        const Rerun rerun = rerunOf(layer, algorithm);
        if (rerun.algorithm == "study")
            return panel_->runStudy(rerun.parameters["STUDY"].toString());
        runner_.start(rerun.algorithm, rerun.parameters,
                      [this, rerun, earlier = QPointer(&layer)](const Runner::Outcome& outcome) {
                          const bool inPlace =
                              outcome.succeeded && earlier != nullptr &&
                              std::none_of(outcome.arrived.begin(), outcome.arrived.end(),
                                           [](const QgsMapLayer* arrived) {
                                               return arrived->customProperty("ptolemy/output") == "OUTPUT";
                                           });
                          const QString active = inPlace ? earlier->id() : QString();
                          if (inPlace)
                              rejoin(*earlier, outcome.arrived);
                          tell({{"text", outcome.summary},
                                {"failed", !outcome.succeeded},
                                {"algorithm", rerun.algorithm},
                                {"report", outcome.results["REPORT"].toString()},
                                {"layer", active}});
                      });
    }

private:
    void tell(const QVariantMap& message) {
        if (panel_ != nullptr)
            panel_->tell(message);
    }

    void receive(const QList<QgsMapLayer*>& layers) {
        for (QgsMapLayer* layer : layers)
            if (const auto* places = qobject_cast<QgsVectorLayer*>(layer);
                places != nullptr && places->fields().lookupField("id") >= 0 &&
                places->fields().lookupField("ell_major") >= 0)
                connect(places, &QgsVectorLayer::selectionChanged, this,
                        [places] { showEllipsesOf(*places); });
    }

    void keepDecisionsAtHome() {
        try {
            bringDecisionsHome();
        } catch (const Error& error) {
            tell({{"text", error.what()}, {"failed", true}});
        }
    }

    Runner runner_;
    QPointer<StudyPanel> panel_;
};

/// The layer if it is a result, and else the last rectification, or a layer of the open study.
QgsMapLayer& resultFor(QgsMapLayer* layer, bool rectifiedOnly) {
    QgsProject& project = *QgsProject::instance();
    if (layer == nullptr ||
        (studyOf(*layer).isEmpty() && (rectifiedOnly || !layer->customProperty("ptolemy/group").isValid())))
        layer = latestResultOf("rectify");
    if (const QString study = presentStudy(project); layer == nullptr && !study.isEmpty())
        layer = layersOfStudy(project, study).first();
    if (layer == nullptr)
        fail(tr("Start a study, or run “Rectify Ptolemy's places” from the toolbox first."));
    return *layer;
}

/// The dialog would otherwise show the open study's file and settings.
QVariantMap studyParametersOf(QgsMapLayer& result) {
    QVariantMap parameters = rerunOf(result, "study").parameters;
    const QString open = presentStudy(*QgsProject::instance());
    if (!open.isEmpty() && !parameters.contains("STUDY")) {
        parameters["STUDY"] = QgsProcessing::TEMPORARY_OUTPUT;
        for (const QString& name :
             readEntries(GeoPackage(open, GeoPackage::Mode::Read), study_table::settings).keys())
            parameters[name] = parameters.value(name, "");
    }
    return parameters;
}

} // namespace

QVariant deskCommand(const QString& command, const QString& layerId, const QVariantList& arguments) {
    static QPointer<Desk> desk;
    QgsMapLayer* layer = QgsProject::instance()->mapLayer(layerId);
    auto* vector = qobject_cast<QgsVectorLayer*>(layer);
    const auto number = [&](int argument) { return arguments.value(argument).toDouble(); };
    if (command == "open" || command == "close") {
        delete desk;
        desk = command == "open" ? new Desk : nullptr;
        return desk != nullptr ? QVariant(reinterpret_cast<qulonglong>(desk->panel())) : QVariant();
    }
    if (command == "offers")
        return vector != nullptr ? offersOf(*vector) : QVariantMap();
    if (command == "decide" && vector != nullptr)
        return decideOnRow(*vector, arguments.value(0).toLongLong(),
                           verdictIn(arguments.value(1).toString()).value_or(Verdict::Open));
    if (command == "study parameters")
        return studyParametersOf(resultFor(layer, false));
    if (command == "layout")
        return addLayoutOfView(QgsRectangle(number(1), number(2), number(3), number(4)),
                               QgsCoordinateReferenceSystem::fromWkt(arguments.value(0).toString()));
    if (desk == nullptr || command == "decide")
        fail(tr("This action needs the plugin Ptolemy Rectifier to be enabled, and a layer of its results."));
    desk->start(resultFor(layer, command == "rectify again"),
                command == "cross-validate" ? "crossvalidate" : "");
    return {};
}

} // namespace ptolemy::plugin
