#pragma once

#include "plugin/qgis/project/shown_layers.h"

namespace ptolemy::plugin {

/// Windows replaces no file that is open. While this object lives, the layers given to it have closed theirs.
class ReleasedLayers {
public:
    ReleasedLayers() = default;
    ReleasedLayers(const ReleasedLayers&) = delete;
    ReleasedLayers& operator=(const ReleasedLayers&) = delete;
    ~ReleasedLayers();

    /// `shown` are a project's, and `own` belong to this thread. It also closes what QGIS still holds for
    /// layers that are gone.
    void release(const ShownLayers& shown, const ShownLayers& own);

private:
    using Sources = std::vector<std::pair<QPointer<QgsMapLayer>, QString>>;

    /// The main thread may come to these only when this object is gone.
    std::shared_ptr<Sources> shown_;
    Sources own_;
};

} // namespace ptolemy::plugin
