#include "plugin/desk/reruns.h"

#include "plugin/desk/row_decisions.h"
#include "plugin/study/study_layers.h"

#include <qgsapplication.h>
#include <qgslayertree.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QDir>
#include <QJsonDocument>
#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

constexpr const char* homeAttribute = "ptolemyHome";

QString markOf(const QgsMapLayer& layer, const char* name) {
    return layer.customProperty(QStringLiteral("ptolemy/") + name).toString();
}

QVariantMap settingsOf(const QgsMapLayer& layer) {
    return QJsonDocument::fromJson(markOf(layer, "settings").toUtf8()).toVariant().toMap();
}

/// The layers of the same run, by their outputs.
QMap<QString, QgsMapLayer*> siblingsOf(const QgsMapLayer& layer) {
    QMap<QString, QgsMapLayer*> siblings;
    for (QgsMapLayer* other : QgsProject::instance()->mapLayers())
        if (markOf(*other, "group") == markOf(layer, "group"))
            siblings[markOf(*other, "output")] = other;
    return siblings;
}

QVariant storedSource(const QString& name, const QVariantMap& stored) {
    const QString source =
        stored[QgsProject::instance()->mapLayer(stored["layer"].toString()) != nullptr ? "layer" : "uri"]
            .toString();
    if (source.isEmpty())
        fail(tr("The temporary layer that was %1 is no longer in the project.").arg(name));
    QgsProcessingFeatureSourceDefinition definition(source, stored["selected"].toBool(),
                                                    stored["limit"].toLongLong());
    setFilter(definition, stored["filter"].toString());
    const bool whole =
        !definition.selectedFeaturesOnly && definition.featureLimit < 0 && filterOf(definition).isEmpty();
    return whole ? QVariant(source) : QVariant::fromValue(definition);
}

void addInputs(Rerun& rerun, const QVariantMap& sources, QgsVectorLayer* result) {
    const QgsVectorLayer* book = decisionsLayer();
    if (const QVariantMap used = sources["DECISIONS"].toMap();
        book != nullptr && used["layer"] != book->id() && !used["uri"].toString().isEmpty())
        fail(tr("This run took its decisions from %1. Copy them into the layer “%2”, and run from the "
                "toolbox once.")
                 .arg(used["uri"].toString(), book->name()));
    if (book != nullptr)
        rerun.parameters["DECISIONS"] = book->id();
    if (const QgsMapLayer* rectified = latestResultOf("rectify");
        rectified != nullptr && rerun.algorithm == "suggest")
        rerun.parameters["INPUT"] = rectified->id();
    rerun.parameters["PREVIOUS"] = QVariant();
    if (result != nullptr && result->fields().lookupField("ell_prob") >= 0 &&
        result->fields().lookupField("lon_rect") >= 0) {
        if (rerun.algorithm != "study")
            rerun.previous.reset(result->materialize(QgsFeatureRequest()));
        rerun.parameters["PREVIOUS"] =
            rerun.previous ? QVariant::fromValue(rerun.previous.get()) : QVariant(result->id());
    }
    for (auto source = sources.begin(); source != sources.end(); ++source)
        if (!rerun.parameters.contains(source.key()))
            rerun.parameters[source.key()] = storedSource(source.key(), source->toMap());
}

/// With `settings`, the outputs go where they went. Otherwise all are temporary.
void addOutputs(Rerun& rerun, const QgsProcessingAlgorithm& algorithm, const QVariantMap& settings,
                const QgsMapLayer& layer) {
    for (const QgsProcessingParameterDefinition* output : algorithm.destinationParameterDefinitions()) {
        const QString name = output->name();
        const bool wanted = settings.isEmpty() || settings["outputs"].toStringList().contains(name);
        QString file = settings["files"].toMap()[name].toString();
        // The settings of release 0.2 name no files.
        if (const QgsMapLayer* shown = siblingsOf(layer).value(name);
            !settings.isEmpty() && !settings.contains("files") && shown != nullptr &&
            shown->providerType() == "ogr")
            file = shown->source().section("|subset=", 0, 0);
        const QString target = file.isEmpty() ? QgsProcessing::TEMPORARY_OUTPUT : file;
        if (output->type() == "sink" && (wanted || name == "CHANGES"))
            rerun.parameters[name] =
                QVariant::fromValue(QgsProcessingOutputLayerDefinition(target, QgsProject::instance()));
        else if (!file.isEmpty() || (wanted && (name == "REPORT" || name == "MODEL")))
            rerun.parameters[name] = target;
    }
}

QString projectHome() {
    return QFileInfo(QgsProject::instance()->absolutePath()).canonicalFilePath();
}

QString movedSource(const QString& uri, const QString& oldHome) {
    static const QRegularExpression separator(R"([/\\])");
    const QString path = uri.section('|', 0, 0);
    const QString real =
        QFileInfo(path).isAbsolute() && QFileInfo(path).dir().exists() ? Location::ofFile(path).store : path;
    const QStringList parts = real.split(separator);
    const auto below = [&](int first) -> QString { return projectHome() + '/' + parts.mid(first).join('/'); };
    if (const QStringList old = oldHome.split(separator); !oldHome.isEmpty())
        return parts.mid(0, old.size()) == old ? below(static_cast<int>(old.size())) + uri.mid(path.size())
                                               : uri;
    // Projects of release 0.2 do not know their old folder, so a missing file is looked for below the new
    // one.
    for (int first = 1; first < parts.size() && !QFileInfo::exists(path); ++first)
        if (QFileInfo(below(first)).isFile())
            return below(first) + uri.mid(path.size());
    return uri;
}

} // namespace

Rerun rerunOf(QgsMapLayer& layer, const QString& name) {
    const QString study = studyOf(layer);
    const QVariantMap settings = study.isEmpty() ? settingsOf(layer) : QVariantMap{{"algorithm", "study"}};
    const QString own = settings["algorithm"].toString();
    Rerun rerun{name.isEmpty() ? own : name, settings["values"].toMap()};
    const QgsProcessingAlgorithm* algorithm =
        QgsApplication::processingRegistry()->algorithmById("ptolemy:" + rerun.algorithm);
    if (settings.isEmpty() || algorithm == nullptr)
        fail(tr("The layer “%1” was not made in this project, so its settings are unknown. Run the algorithm "
                "from the "
                "toolbox once.")
                 .arg(layer.name()));
    if (study.isEmpty())
        addInputs(rerun, settings["sources"].toMap(),
                  qobject_cast<QgsVectorLayer*>(siblingsOf(layer).value("OUTPUT")));
    else
        rerun.parameters["STUDY"] = study;
    if (rerun.algorithm != "study")
        addOutputs(rerun, *algorithm, rerun.algorithm == own ? settings : QVariantMap(), layer);
    for (const QString& key : rerun.parameters.keys())
        if (algorithm->parameterDefinition(key) == nullptr || !rerun.parameters[key].isValid())
            rerun.parameters.remove(key);
    return rerun;
}

QgsMapLayer* latestResultOf(const QString& algorithm) {
    const auto numberOf = [](const QgsMapLayer& layer) {
        return markOf(layer, "group").section(' ', -1).toInt();
    };
    QgsMapLayer* latest = nullptr;
    for (QgsMapLayer* layer : QgsProject::instance()->mapLayers())
        if (markOf(*layer, "output") == "OUTPUT" && settingsOf(*layer)["algorithm"] == algorithm &&
            (latest == nullptr || numberOf(*layer) > numberOf(*latest)))
            latest = layer;
    return latest;
}

void rejoin(const QgsMapLayer& earlier, const QList<QgsMapLayer*>& arrived) {
    QgsLayerTree& root = *QgsProject::instance()->layerTreeRoot();
    const QMap<QString, QgsMapLayer*> siblings = siblingsOf(earlier);
    const QString group = markOf(earlier, "group");
    for (QgsMapLayer* layer : siblings.contains("OUTPUT") ? arrived : QList<QgsMapLayer*>()) {
        QgsMapLayer* old = siblings.value(markOf(*layer, "output"));
        QgsLayerTreeLayer* node = root.findLayer(layer);
        QgsLayerTreeLayer* beside = root.findLayer(old != nullptr ? old : siblings["OUTPUT"]);
        if (node == nullptr || beside == nullptr)
            continue;
        QgsLayerTreeGroup* home = QgsLayerTree::toGroup(beside->parent());
        home->insertChildNode(static_cast<int>(home->children().indexOf(beside)) + 1, node->clone());
        QgsLayerTreeGroup* left = QgsLayerTree::toGroup(node->parent());
        left->removeChildNode(node);
        if (left != &root && left->children().isEmpty())
            QgsLayerTree::toGroup(left->parent())->removeChildNode(left);
        layer->setCustomProperty("ptolemy/group", group);
        if (old != nullptr)
            QgsProject::instance()->removeMapLayer(old);
    }
}

void noteHome(const QgsMapLayer& layer, QDomElement& element) {
    if (!markOf(layer, "settings").isEmpty())
        element.setAttribute(homeAttribute, projectHome());
}

void followMove(const QDomDocument& project) {
    const QDomNodeList elements = project.elementsByTagName("maplayer");
    for (int e = 0; e < elements.count(); ++e) {
        const QDomElement element = elements.at(e).toElement();
        QgsMapLayer* layer = QgsProject::instance()->mapLayer(element.firstChildElement("id").text());
        if (layer == nullptr || markOf(*layer, "settings").isEmpty())
            continue;
        const auto moved = [&](const QVariant& uri) {
            return movedSource(uri.toString(), element.attribute(homeAttribute));
        };
        QVariantMap settings = settingsOf(*layer);
        QVariantMap sources = settings["sources"].toMap();
        for (QVariant& source : sources) {
            QVariantMap own = source.toMap();
            own["uri"] = moved(own["uri"]);
            source = own;
        }
        settings["sources"] = sources;
        if (QVariantMap files = settings.value("files").toMap(); !files.isEmpty()) {
            std::transform(files.begin(), files.end(), files.begin(), moved);
            settings["files"] = files;
        }
        if (settings != settingsOf(*layer))
            layer->setCustomProperty(
                "ptolemy/settings",
                QString::fromUtf8(QJsonDocument::fromVariant(settings).toJson(QJsonDocument::Compact)));
    }
}

} // namespace ptolemy::plugin
