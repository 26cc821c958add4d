#pragma once

#include "plugin/atlas/atlas.h"
#include "plugin/layers/changes.h"
#include "plugin/layers/rectified_layers.h"
#include "plugin/output/outputs.h"

namespace ptolemy::plugin {

/// One rectification with all that is made of it, for the algorithms rectify and study.
class Rectifying {
public:
    /// MODEL, MAP, FIGURE and LINKED_PLACES, and the numbers that results() gives.
    static void define(Form& form);
    /// These and REPORT.
    static const QStringList& fileNames();
    /// Throws Error, before any work is done, for an ending that no picture has.
    static void checkEndings(const Outputs& outputs);

    /// Rectifies with the run's settings and PREVIOUS, and logs the units. All must outlive it.
    Rectifying(Run& run, const Places& places, Memo* memo = nullptr);

    const Rectification& result() const { return result_; }
    const RectifiedLayers& layers() const { return layers_; }
    /// Null without PREVIOUS.
    const Changes* changes() const { return changes_ ? &*changes_ : nullptr; }
    /// It is made when it is first asked for.
    Atlas& atlas() const;
    /// The content of one of fileNames().
    QByteArray file(const QString& output, const QString& ending) const;
    QVariantMap results() const;

private:
    Rectification compute(Memo* memo);
    QByteArray map(const QString& ending) const;

    Run& run_;
    const Places& places_;
    RectifySettings settings_;
    std::optional<Changes> changes_;
    Rectification result_;
    RectifiedLayers layers_;
    mutable std::optional<Atlas> atlas_;
};

} // namespace ptolemy::plugin
