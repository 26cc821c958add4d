#pragma once

#include "plugin/base/form.h"
#include "plugin/output/changes.h"
#include "plugin/output/rectified_layers.h"

namespace ptolemy::plugin {

/// One rectification with all that is made of it, for the algorithms rectify and study.
class Rectifying {
public:
    /// MODEL, MAP and LINKED_PLACES, and the numbers that results() gives.
    static void define(Form& form);
    /// Throws Error, before any work is done, for an ending that no map has.
    static void checkMapEnding(const QString& ending);

    /// Rectifies with the run's settings and PREVIOUS, and logs the units. Both must outlive it.
    Rectifying(Run& run, const Places& places);

    const Rectification& result() const { return result_; }
    const RectifiedLayers& layers() const { return layers_; }
    /// Null without PREVIOUS.
    const Changes* changes() const { return changes_ ? &*changes_ : nullptr; }
    /// The content of REPORT, MODEL, MAP or LINKED_PLACES.
    QByteArray file(const QString& output, const QString& ending) const;
    QVariantMap results() const;

private:
    Rectification compute();

    Run& run_;
    const Places& places_;
    RectifySettings settings_;
    std::optional<Changes> changes_;
    Rectification result_;
    RectifiedLayers layers_;
};

} // namespace ptolemy::plugin
