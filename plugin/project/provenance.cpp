#include "plugin/project/provenance.h"

#include <QJsonDocument>
#include <qgsproject.h>

namespace ptolemy::plugin {
namespace {

QString nextName(const QgsProject* project, const QString& stem) {
    int last = 0;
    if (project != nullptr)
        for (const QgsMapLayer* layer : project->mapLayers())
            if (const QString group = layer->customProperty("ptolemy/group").toString();
                group.startsWith(stem + ' '))
                last = std::max(last, group.mid(stem.size() + 1).toInt());
    return stem + ' ' + QString::number(last + 1);
}

} // namespace

void Provenance::attachTo(QgsMapLayer& layer, const QString& output) const {
    layer.setCustomProperty("ptolemy/series", series);
    layer.setCustomProperty("ptolemy/group", group);
    layer.setCustomProperty("ptolemy/output", output);
    layer.setCustomProperty("ptolemy/settings", settings);
}

Provenance provenanceOf(const Run& run, const Run::Snapshots& snapshots,
                        const std::vector<Destination>& destinations, const QString& series) {
    QVariantMap values;
    QVariantMap sources;
    QStringList outputs;
    for (const QgsProcessingParameterDefinition* parameter : run.algorithm().parameterDefinitions()) {
        const QString name = parameter->name();
        const auto snapshot = snapshots.find(name);
        if (!run.value(name).isValid())
            continue;
        if (parameter->isDestination()) {
            outputs << name;
        } else if (snapshot == snapshots.end()) {
            values[name] = run.text(name);
        } else if (const Snapshot& input = snapshot->second; parameter->type() != "source") {
            values[name] = input.uri;
        } else {
            sources[name] = QVariantMap{{"layer", input.layerId},
                                        {"uri", input.provider == "memory" ? QString() : input.uri},
                                        {"selected", input.selection.has_value()},
                                        {"filter", input.filter},
                                        {"limit", input.limit}};
        }
    }
    QVariantMap files;
    for (const Destination& destination : destinations)
        if (destination.kind != Destination::Kind::Temporary &&
            destination.kind != Destination::Kind::Database && !isTemporary(destination.location.store))
            files[destination.name] = destination.describe();
    const QVariantMap settings{{"algorithm", run.algorithm().name()},
                               {"values", values},
                               {"sources", sources},
                               {"outputs", outputs},
                               {"files", files}};
    return {series,
            nextName(run.context().project(), series.isEmpty() ? run.algorithm().displayName() : series),
            QString::fromUtf8(QJsonDocument::fromVariant(settings).toJson(QJsonDocument::Compact)),
            sources["ANCIENT"].toMap()["layer"].toString()};
}

} // namespace ptolemy::plugin
