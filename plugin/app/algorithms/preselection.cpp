#include "plugin/app/algorithms/preselection.h"

#include "plugin/app/study/study.h"
#include "plugin/app/study/study_layers.h"
#include "plugin/qgis/project/attached_layers.h"
#include "plugin/qgis/run/compat.h"
#include "plugin/store/migration.h"
#include "plugin/tables/headings.h"

#include <QRegularExpression>
#include <QThread>
#include <qgslayertree.h>
#include <qgsprocessingalgorithm.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

bool has(const QgsVectorLayer& layer, const char* field) {
    return layer.fields().lookupField(field) >= 0;
}

bool has(const QgsVectorLayer& layer, Role role) {
    const QStringList names = layer.fields().names();
    return std::any_of(names.begin(), names.end(),
                       [&](const QString& name) { return classifyHeading(name).role == role; });
}

/// Greater is better, and 0 is unfit.
int fitnessOf(const QgsVectorLayer& layer, const QString& input) {
    const auto called = [&](const char* words) {
        return QRegularExpression(words, QRegularExpression::CaseInsensitiveOption)
            .match(layer.name())
            .hasMatch();
    };
    const bool decisions = layer.customProperty("ptolemy/decisions").toBool();
    const bool rectified = has(layer, "lon_rect") && has(layer, "status");
    if (input == "RECTIFIED" || decisions || rectified || layer.customProperty("ptolemy/study").isValid() ||
        layer.customProperty("ptolemy/frame").isValid())
        return input == "RECTIFIED" && rectified ? 1 : 0;
    const bool points =
        layer.isSpatial() ? layer.geometryType() == GeometryType::Point : has(layer, Role::Lon);
    const QString output = layer.customProperty("ptolemy/output").toString();
    const bool proposed = has(layer, "lon_pred");
    if (!points || (proposed && (input != "MODERN" || output == "CANDIDATES" || has(layer, "score"))) ||
        has(layer, "ell_major"))
        return 0;
    const bool ancient = called("ancient|ptolem|anti[kqc]|catalog|geograph");
    const bool modern = called("modern|identif");
    const bool gazetteer = called("gazetteer|pleiades|geonames|dare|^places$") || has(layer, "other_names") ||
                           has(layer, "representative_latitude");
    if (input == "GAZETTEER")
        return gazetteer ? 3 : !ancient && !modern ? 1 : 0;
    if (!has(layer, Role::Id))
        return 0;
    if (input == "ANCIENT")
        return ancient && !modern ? 3 : !modern && !gazetteer ? 1 : 0;
    return proposed ? 4 : modern ? 3 : !ancient && !gazetteer ? 1 : 0;
}

void preselect(const QgsProcessingAlgorithm& algorithm, const QString& name, const QVariant& value) {
    // The algorithm owns its definitions, and offers no other way to them.
    const_cast<QgsProcessingParameterDefinition*>(algorithm.parameterDefinition(name))
        ->setGuiDefaultValueOverride(value);
}

/// A study keeps its inputs unless others are chosen, so none are offered.
void preselectStudy(const QgsProcessingAlgorithm& algorithm, const QString& path) {
    try {
        const Entries settings = presentSettings(GeoPackage(path, GeoPackage::Mode::Read));
        preselect(algorithm, "STUDY", path);
        for (auto setting = settings.begin(); setting != settings.end() && algorithm.name() == "study";
             ++setting)
            if (const auto* parameter = algorithm.parameterDefinition(setting.key());
                parameter != nullptr && isSetting(*parameter))
                preselect(algorithm, setting.key(), *setting);
    } catch (const Error&) {
        return; // a run says what is wrong with the file
    }
}

} // namespace

void preselectLayers(const QgsProcessingAlgorithm& algorithm) {
    if (QCoreApplication::instance() == nullptr ||
        QThread::currentThread() != QCoreApplication::instance()->thread())
        return;
    QList<QgsVectorLayer*> layers;
    for (const QgsLayerTreeLayer* node : QgsProject::instance()->layerTreeRoot()->findLayers())
        if (auto* layer = qobject_cast<QgsVectorLayer*>(node->layer());
            layer != nullptr && layer->isValid() && !layer->customProperty(attachedProperty).toBool())
            layers << layer;
    if (algorithm.parameterDefinition("STUDY") != nullptr)
        if (const QString path = presentStudy(*QgsProject::instance()); !path.isEmpty())
            return preselectStudy(algorithm, path);
    const bool study = algorithm.name() == "study";
    const bool takesResult =
        algorithm.name() == "atlas" || algorithm.name() == "suggest" || algorithm.name() == "exportgcps";
    for (const QString name : {"INPUT", "ANCIENT", "GAZETTEER", "MODERN"}) {
        const QgsProcessingParameterDefinition* parameter = algorithm.parameterDefinition(name);
        if (parameter == nullptr || parameter->isDestination() || (name == "INPUT" && !takesResult) ||
            (name == "MODERN" && (algorithm.name() == "identify" || algorithm.name() == "atlas")))
            continue;
        // Among equals the topmost wins, but the catalogue is longer than its identifications.
        const auto rankOf = [&](const QgsVectorLayer* layer) {
            const int fitness = fitnessOf(*layer, name == "INPUT" ? "RECTIFIED" : name);
            return std::pair(fitness, fitness == 1 && (name == "ANCIENT" || name == "GAZETTEER")
                                          ? layer->featureCount()
                                          : 0);
        };
        const auto best = std::max_element(layers.begin(), layers.end(), [&](const auto* a, const auto* b) {
            return rankOf(a) < rankOf(b);
        });
        if (best != layers.end() && rankOf(*best).first > (study && name != "ANCIENT" ? 1 : 0)) {
            preselect(algorithm, name, (*best)->id());
            layers.erase(best);
        }
    }
}

} // namespace ptolemy::plugin
