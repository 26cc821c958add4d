#include "plugin/qgis/project/released_layers.h"

#include "plugin/qgis/run/main_thread.h"

#include <qgsvectorlayer.h>

#include <QCoreApplication>

namespace ptolemy::plugin {
namespace {

/// A layer keeps its style while its source is invalid.
void pointAt(QgsMapLayer& layer, const QString& source) {
    layer.setDataSource(source, layer.name(), layer.providerType(),
                        QgsDataProvider::ProviderOptions{layer.transformContext()});
}

void closeFiles(const ShownLayers& layers, auto& sources) {
    for (QgsMapLayer* layer : layers) {
        auto* vector = qobject_cast<QgsVectorLayer*>(layer);
        if (layer == nullptr || !layer->isValid() || (vector != nullptr && vector->isModified()))
            continue;
        if (vector != nullptr)
            vector->rollBack();
        sources.emplace_back(layer, layer->source());
        pointAt(*layer, {});
    }
}

void reopenFiles(const auto& sources) {
    for (const auto& [layer, source] : sources)
        if (layer != nullptr) {
            pointAt(*layer, source);
            layer->triggerRepaint();
        }
}

} // namespace

void ReleasedLayers::release(const ShownLayers& shown, const ShownLayers& own) {
    closeFiles(own, own_);
    if (!shown_)
        shown_ = std::make_shared<Sources>();
    onMainThread(
        [shown, sources = shown_] {
            closeFiles(shown, *sources);
            // QGIS's pool of connections leaves the closing to an event loop, which a script does not turn.
            QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
        },
        IfBusy::RunLater);
}

ReleasedLayers::~ReleasedLayers() {
    if (!shown_)
        return;
    reopenFiles(own_);
    onMainThread([sources = shown_] { reopenFiles(*sources); }, IfBusy::RunLater);
}

} // namespace ptolemy::plugin
