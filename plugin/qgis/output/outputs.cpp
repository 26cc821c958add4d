#include "plugin/qgis/output/outputs.h"

#include "plugin/qgis/output/publication.h"
#include "plugin/qgis/output/stored_style.h"
#include "plugin/qgis/project/released_layers.h"
#include "plugin/qgis/run/main_thread.h"

#include <qgsvectorlayer.h>

#include <QDir>

namespace ptolemy::plugin {
namespace {

using Kind = Destination::Kind;

void writing(const Destination& destination, const std::function<void()>& step) {
    try {
        step();
    } catch (const Error& error) {
        destination.refuse(error.what());
    }
}

} // namespace

Outputs::Outputs(Run& run, const std::vector<Destination>& destinations, Provenance provenance)
    : run_(run), provenance_(std::move(provenance)) {
    for (const Destination& destination : destinations)
        want(destination);
}

void Outputs::want(const Destination& destination) {
    destination.checkAgainst(run_.inputs);
    Draft& draft = drafts_.emplace(destination.name, Draft{destination}).first->second;
    if (destination.kind != Kind::File && destination.kind != Kind::Table)
        return;
    draft.folder = std::make_unique<QTemporaryDir>(
        QFileInfo(destination.location.store).dir().filePath(".unfinished-XXXXXX"));
    if (!draft.folder->isValid())
        destination.refuse(draft.folder->errorString());
}

QStringList Outputs::replaced(const QStringList& names) const {
    QStringList uris;
    for (const QString& name : names)
        if (const auto draft = drafts_.find(name); draft != drafts_.end() && draft->second.folder)
            if (const Location& location = draft->second.destination.location;
                QFileInfo::exists(location.store))
                uris << location.store +
                            (location.table.isEmpty() ? QString() : "|layername=" + location.table);
    return uris;
}

QString Outputs::endingOf(const QString& name) const {
    return QFileInfo(drafts_.at(name).destination.location.store).suffix().toLower();
}

QString Outputs::draftPath(const QString& name) {
    run_.throwIfCancelled();
    Draft& draft = drafts_.at(name);
    return draft.path = draft.folder->filePath(QFileInfo(draft.destination.location.store).fileName());
}

void Outputs::addLayer(const QString& name, const Layer& layer) {
    if (!wanted(name))
        return;
    checkFinite(name, layer);
    Draft& draft = drafts_.at(name);
    if (!draft.layer) {
        draft.layer = layer;
        draft.layer->rows = std::vector<Row>();
        draft.layer->style = finishedStyle(layer);
        draft.rank = layers_++;
    }
    if (!draft.folder) {
        draft.layer->rows.insert(draft.layer->rows.end(), layer.rows.begin(), layer.rows.end());
        return;
    }
    writing(draft.destination, [&] {
        if (!draft.file)
            draft.file = std::make_unique<VectorFile>(
                run_, name, Location{draftPath(name), draft.destination.location.table}, *draft.layer);
        draft.file->add(layer.rows);
    });
}

void Outputs::addAncientView(const QString& name, bool ancient, const std::function<NamedLayers()>& layers) {
    if (wanted(name) && drafts_.at(name).destination.definition.destinationProject != nullptr)
        drafts_.at(name).ancient = {layers(), ancient};
}

void Outputs::addFile(const QString& name, const QByteArray& content) {
    QFile file(draftPath(name));
    if (!file.open(QIODevice::WriteOnly) || file.write(content) != content.size() || !file.flush())
        drafts_.at(name).destination.refuse(file.errorString());
}

void Outputs::finish(Draft& draft) {
    Destination& destination = draft.destination;
    const QDir folder = QFileInfo(destination.location.store).dir();
    if (draft.file)
        writing(destination, [&] {
            draft.path = draft.file->finish();
            destination.location.store = folder.filePath(QFileInfo(draft.path).fileName());
        });
    destination.checkAgainst(run_.inputs);
    if (draft.path.isEmpty() || destination.kind != Kind::File)
        return;
    const QDir files(draft.folder->path());
    for (const QString& name : files.entryList(QDir::Files)) {
        Destination{destination.name, Kind::File, Location::ofFile(folder.filePath(name))}.checkAgainst(
            run_.inputs);
        for (const auto& [other, rival] : drafts_) {
            if (other >= destination.name || !rival.folder ||
                QFileInfo(rival.destination.location.store).dir() != folder ||
                !QFileInfo::exists(rival.folder->filePath(name)))
                continue;
            if (!name.endsWith(".qml"))
                destination.refuse(tr("%1 writes \"%2\" too").arg(other, name));
            QFile::remove(files.filePath(name));
            run_.caution(
                tr("%1 and %2 differ only in their ending, so they share the style file %3, which is %1's.")
                    .arg(other, destination.name, name));
        }
    }
}

void Outputs::publish(Draft& draft, Publication& publication) {
    const Location& target = draft.destination.location;
    draft.result = target.store;
    if (draft.destination.kind == Kind::File) {
        publication.moveFiles(draft.path, target.store);
        return;
    }
    std::vector<Draft*> tables;
    QStringList names;
    for (auto& [name, other] : drafts_)
        if (other.file && other.destination.kind == Kind::Table &&
            other.destination.location.store == target.store) {
            tables.push_back(&other);
            names << other.destination.location.table;
        }
    if (tables.front() != &draft)
        return;
    // A file that is open somewhere has a write-ahead log, or a layer that would go on reading the old file.
    const bool others = holdsOtherTables(target.store, names);
    const bool shown = std::ranges::any_of(tables, [](const Draft* own) { return !own->shown.isEmpty(); });
    const bool kept =
        others || (isSqliteFile(target.store) && (QFileInfo::exists(target.store + "-wal") || shown));
    if (!kept)
        publication.moveFiles(draft.path, target.store);
    for (Draft* table : tables) {
        const Location& location = table->destination.location;
        if (others || tables.size() > 1 || table->destination.namedTable)
            table->result = location.store + "|layername=" + location.table;
        if (table == &draft && !kept)
            continue;
        OGRLayer& copy = publication.copyTable(table->path, location);
        storeStyle(publication.container(location.store), copy, qmlOf(table->layer.value()));
    }
}

void Outputs::writeThroughQgis(Draft& draft) {
    const Destination& destination = draft.destination;
    Layer& layer = draft.layer.value();
    std::unique_ptr<QgsFeatureSink> sink(QgsProcessingParameters::parameterAsSink(
        run_.definition(destination.name), run_.values(),
        destination.kind == Kind::Database ? withoutKeyNames(fieldsOf(layer)) : fieldsOf(layer),
        wkbTypeOf(layer), crsOf(layer), run_.context(), draft.result, {}, {{"fileEncoding", "UTF-8"}}));
    if (QgsFeatureList features = featuresOf(layer);
        !sink || !sink->addFeatures(features, QgsFeatureSink::FastInsert) || !sink->flushBuffer())
        destination.refuse(sink ? sink->lastError() : tr("QGIS cannot create the layer"));
    sink.reset();
    auto* temporary =
        qobject_cast<QgsVectorLayer*>(run_.context().temporaryLayerStore()->mapLayer(draft.result));
    if (layer.style && temporary != nullptr && !destination.definition.useRemapping())
        layer.style(*temporary);
}

void Outputs::announce(const Draft& draft) {
    const Destination& destination = draft.destination;
    const Style style = draft.layer ? draft.layer->style : Style();
    QgsProcessingContext& context = run_.context();
    run_.results[destination.name] = draft.result;
    showAnew(layersShowing(destination, context.temporaryLayerStore()->mapLayers()), destination, style);
    if (!draft.shown.isEmpty()) {
        // Loading it again would rename the user's layer.
        auto others = context.layersToLoadOnCompletion();
        if (others.remove(draft.result) > 0)
            context.setLayersToLoadOnCompletion(others);
        onMainThread([shown = draft.shown, destination, style] { showAnew(shown, destination, style); },
                     IfBusy::RunLater);
        run_.note(tr("%1: the layer in the project now shows the new result.").arg(destination.name));
        return;
    }
    // A model calls its outputs by their parameters' names.
    QString title = destination.definition.destinationName;
    if (title.isEmpty() || title == destination.name)
        title = run_.definition(destination.name)->description();
    if (QgsProject* project = destination.definition.destinationProject; project != nullptr && draft.folder)
        context.addLayerToLoadOnCompletion(draft.result, {title, project, destination.name});
    if (!context.willLoadLayerOnCompletion(draft.result))
        return;
    QgsProcessingContext::LayerDetails& details = context.layerToLoadOnCompletionDetails(draft.result);
    details.name = details.name == destination.name ? title : details.name;
    prepareArrival(details, {style, provenance_, destination.name, draft.rank,
                             layers_ > 1 || !provenance_.series.isEmpty(), draft.ancient});
}

void Outputs::publishAll() {
    ReleasedLayers released; // outlives the publication, whose destructor may have files to move back
    Publication publication([&] {
        ShownLayers shown;
        ShownLayers own;
        for (const auto& [name, draft] : drafts_) {
            // A table that is shown is replaced within its file.
            if (draft.destination.kind == Kind::File)
                shown << draft.shown;
            own << layersShowing(draft.destination, run_.context().temporaryLayerStore()->mapLayers());
        }
        released.release(shown, own);
    });
    for (auto& entry : drafts_)
        if (Draft& draft = entry.second; draft.folder && draft.result.isEmpty())
            writing(draft.destination, [&] { publish(draft, publication); });
    // These cannot be undone, so they come when all else has succeeded.
    for (auto& [name, draft] : drafts_)
        if (!draft.folder)
            writeThroughQgis(draft);
    last_();
    publication.commit();
}

void Outputs::commit() {
    std::erase_if(drafts_,
                  [](const auto& entry) { return !entry.second.layer && entry.second.path.isEmpty(); });
    bool replacing = false;
    for (auto& [name, draft] : drafts_) {
        finish(draft);
        replacing = replacing || draft.destination.kind == Kind::Database ||
                    QFileInfo::exists(draft.destination.location.store);
    }
    // Asked again, since the user may have loaded or edited a layer during the run.
    if (replacing)
        onMainThread(
            [this] {
                for (auto& [name, draft] : drafts_)
                    draft.shown = layersShowing(draft.destination, run_);
            },
            IfBusy::RunHere);
    run_.throwIfCancelled();
    publishAll();
    for (const auto& [name, draft] : drafts_)
        announce(draft);
    afterwards_();
    run_.feedback().setProgress(100);
}

} // namespace ptolemy::plugin
