#include "plugin/qgis/run/run.h"

#include <qgsproject.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {

Run::Run(const Parameters& parameters, Snapshots snapshots, QgsProcessingFeedback& feedback)
    : Parameters(parameters), feedback_(feedback), snapshots_(std::move(snapshots)) {
    for (const auto& [name, snapshot] : snapshots_) {
        inputs.push_back(snapshot.location);
        // The value may point to a layer that is gone by now.
        values_[name] = snapshot.uri;
    }
    job = "ptolemy:" + algorithm().name();
    settings = listed();
}

const Snapshot& Run::snapshot(const QString& name) const {
    static const Snapshot none;
    const auto found = snapshots_.find(name);
    return found == snapshots_.end() ? none : found->second;
}

// Writing the outputs takes the last tenth.
void Run::progress(double share) {
    feedback_.setProgress(90 * std::lerp(stage_.first, stage_.second, share));
}

void Run::show(const QString& line, bool warning) {
    if (warning)
        feedback_.pushWarning(line);
    else
        feedback_.pushInfo(line);
}

Snapshots takeSnapshots(const Parameters& parameters) {
    Snapshots snapshots;
    QgsProcessingContext& context = parameters.context();
    for (const QgsProcessingParameterDefinition* parameter : parameters.algorithm().parameterDefinitions()) {
        const QString name = parameter->name();
        const QVariant given = parameters.value(name);
        if (!given.isValid())
            continue;
        if (parameter->type() == QgsProcessingParameterFeatureSource::typeName()) {
            snapshots[name] = snapshotOfVector(given, context);
        } else if (parameter->type() == QgsProcessingParameterRasterLayer::typeName()) {
            snapshots[name] = snapshotOfRaster(*parameter, given, context);
        } else if (parameter->type() == QgsProcessingParameterCrs::typeName()) {
            const QgsCoordinateReferenceSystem crs =
                QgsProcessingParameters::parameterAsCrs(parameter, given, context);
            snapshots[name].uri = !crs.isValid()           ? cellText(given)
                                  : crs.authid().isEmpty() ? crs.toWkt()
                                                           : crs.authid();
        }
    }
    if (const QgsProject* project = context.project();
        project != nullptr && parameters.definition("DECISIONS") != nullptr)
        for (QgsVectorLayer* layer : project->layers<QgsVectorLayer*>())
            if (layer->customProperty("ptolemy/decisions").toBool() &&
                (!layer->isValid() || layer->featureCount() != 0))
                snapshots[projectDecisions] = snapshotOfVector(QVariant::fromValue(layer), context);
    return snapshots;
}

} // namespace ptolemy::plugin
