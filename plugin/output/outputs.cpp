#include "plugin/output/outputs.h"

#include "plugin/output/arrival.h"
#include "plugin/output/stored_style.h"

#include <qgsprocessingutils.h>
#include <qgsvectorlayer.h>

#include <QDir>
#include <QRegularExpression>

#include <filesystem>

namespace ptolemy::plugin {
namespace {

[[noreturn]] void cannotWrite(const QString& name, const QString& path, const QString& cause) {
    fail(tr("%1: cannot write \"%2\": %3.").arg(name, path, cause));
}

void writing(const QString& name, const QString& path, const std::function<void()>& step) {
    try {
        step();
    } catch (const Error& error) {
        cannotWrite(name, path, error.what());
    }
}

/// Files that belong to an earlier result at this path and would spoil the new one.
QStringList staleCompanions(const QFileInfo& file) {
    const QString stem = file.dir().filePath(file.completeBaseName());
    if (file.suffix().toLower() == "shp")
        return {stem + ".qix", stem + ".sbn", stem + ".sbx", stem + ".qpj"};
    return {file.filePath() + "-wal", file.filePath() + "-shm", file.filePath() + ".aux.xml",
            file.filePath() + ".ovr"};
}

} // namespace

Outputs::Outputs(Run& run) : run_(run) {
    for (const QgsProcessingParameterDefinition* parameter :
         run.algorithm().destinationParameterDefinitions())
        prepare(dynamic_cast<const QgsProcessingDestinationParameter&>(*parameter));
}

void Outputs::prepare(const QgsProcessingDestinationParameter& parameter) {
    static const QRegularExpression provider(R"(^\w{3,}:)");
    const QString name = parameter.name();
    const QVariant value = run_.value(name);
    Destination destination;
    QString target = value.toString();
    if (value.userType() == qMetaTypeId<QgsProcessingOutputLayerDefinition>()) {
        destination.definition = value.value<QgsProcessingOutputLayerDefinition>();
        target = destination.definition.sink.valueAsString(run_.context().expressionContext());
    }
    if (target.isEmpty()) {
        if (!(parameter.flags() & QgsProcessingParameterDefinition::FlagOptional))
            fail(tr("%1 needs a destination.").arg(name));
        return;
    }
    const bool sink = parameter.type() == QgsProcessingParameterFeatureSink::typeName();
    const bool temporary = target == QgsProcessing::TEMPORARY_OUTPUT;
    if (sink && (temporary || provider.match(target).hasMatch() || destination.definition.useRemapping())) {
        destination.database =
            !temporary && !target.startsWith("memory:") && !destination.definition.useRemapping();
        destinations_[name] = std::move(destination);
        return;
    }
    if (temporary)
        target = parameter.generateTemporaryDestination();
    if (QFileInfo(target).isDir())
        cannotWrite(name, target, tr("it is a folder"));
    if (QFileInfo(target).suffix().isEmpty())
        target += '.' + parameter.defaultFileExtension();

    const QFileInfo file(target);
    if (sink && driverFor(target).isEmpty())
        cannotWrite(name, target, tr("QGIS writes no vector format with this ending"));
    if (file.exists() && (!file.isFile() || !file.isWritable()))
        cannotWrite(name, target, tr("it is read-only or not an ordinary file"));
    if (!file.dir().exists())
        cannotWrite(name, target, tr("its folder does not exist"));
    destination.path =
        file.exists() ? file.canonicalFilePath() : QDir(file.dir().canonicalPath()).filePath(file.fileName());
    for (const auto& [other, taken] : destinations_)
        if (taken.path == destination.path)
            cannotWrite(name, target, tr("%1 goes to the same file").arg(other));
    destination.stage =
        std::make_unique<QTemporaryDir>(QFileInfo(destination.path).dir().filePath(".unfinished-XXXXXX"));
    if (!destination.stage->isValid())
        cannotWrite(name, target, destination.stage->errorString());
    destinations_[name] = std::move(destination);
}

QString Outputs::stagedPath(const QString& name) {
    run_.throwIfCancelled();
    Destination& destination = destinations_.at(name);
    if (run_.inputFiles.contains(destination.path))
        cannotWrite(name, destination.path, tr("it is an input of this run and would be lost"));
    destination.written = true;
    return destination.stage->filePath(QFileInfo(destination.path).fileName());
}

void Outputs::addLayer(const QString& name, const Layer& layer) {
    if (!wanted(name))
        return;
    checkFinite(name, layer);
    Destination& destination = destinations_.at(name);
    if (!destination.file && !destination.deferred) {
        destination.style = layer.style;
        destination.rank = layers_++;
    }
    if (destination.deferred) {
        destination.deferred->features << layer.features;
    } else if (destination.path.isEmpty()) {
        destination.deferred = layer;
    } else {
        const QString staged = stagedPath(name);
        writing(name, destination.path, [&] {
            if (!destination.file)
                destination.file = std::make_unique<VectorFile>(run_, name, staged, layer);
            destination.file->add(layer.features);
        });
    }
}

void Outputs::addFile(const QString& name, const QByteArray& content) {
    QFile file(stagedPath(name));
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size() || !file.flush())
        cannotWrite(name, destinations_.at(name).path, file.errorString());
}

void Outputs::writeThroughQgis(const QString& name, const Layer& layer) {
    QString id;
    std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
        run_.definition(name), run_.parameters(),
        destinations_.at(name).database ? withoutKeyNames(layer.fields) : layer.fields, layer.wkbType,
        layer.crs, run_.context(), id, {}, {{"fileEncoding", "UTF-8"}}));
    QgsFeatureList features = layer.features;
    if (!sink || !sink->addFeatures(features, QgsFeatureSink::FastInsert) || !sink->flushBuffer())
        cannotWrite(name, id, sink ? sink->lastError() : tr("QGIS cannot create the layer"));
    sink.reset();
    const Destination& destination = destinations_.at(name);
    if (layer.style && destination.database && id.contains(".gpkg|layername=", Qt::CaseInsensitive))
        storeStyle(id, layer);
    auto* temporary = qobject_cast<QgsVectorLayer*>(run_.context().temporaryLayerStore()->mapLayer(id));
    if (layer.style && temporary != nullptr && !destination.definition.useRemapping())
        layer.style(*temporary);
    announce(name, id);
}

void Outputs::moveIntoPlace(const QString& name, const Destination& destination) {
    const QFileInfo target(destination.path);
    for (const QString& stale : staleCompanions(target))
        QFile::remove(stale);
    for (const QFileInfo& file : QDir(destination.stage->path()).entryInfoList(QDir::Files | QDir::Hidden)) {
        std::error_code error;
        std::filesystem::rename(file.filePath().toStdU16String(),
                                target.dir().filePath(file.fileName()).toStdU16String(), error);
        if (error)
            cannotWrite(name, destination.path, qs(error.message()));
    }
    if (QgsProject* project = destination.definition.destinationProject) {
        const QString title = destination.definition.destinationName;
        run_.context().addLayerToLoadOnCompletion(
            destination.path,
            {title.isEmpty() ? run_.definition(name)->description() : title, project, name});
    }
    announce(name, destination.path);
}

void Outputs::announce(const QString& name, const QString& id) {
    run_.results[name] = id;
    const Destination& destination = destinations_.at(name);
    if (run_.context().willLoadLayerOnCompletion(id))
        prepareArrival(run_.context().layerToLoadOnCompletionDetails(id), destination.style,
                       layers_ > 1 ? run_.algorithm().displayName() : QString(), destination.rank);
}

void Outputs::commit() {
    for (const auto& [name, destination] : destinations_)
        if (VectorFile* file = destination.file.get())
            writing(name, destination.path, [file] { file->finish(); });
    run_.throwIfCancelled();
    for (const auto& [name, destination] : destinations_)
        if (destination.deferred)
            writeThroughQgis(name, *destination.deferred);
    for (const auto& [name, destination] : destinations_)
        if (destination.written)
            moveIntoPlace(name, destination);
    run_.feedback().setProgress(100);
}

} // namespace ptolemy::plugin
