#pragma once

#include "plugin/app/study/study.h"
#include "plugin/qgis/output/outputs.h"

namespace ptolemy::plugin {

/// The report, the map and the other files that a study writes beside itself. It remembers those in its own
/// folder, and renews them in every run. A study may come from anyone, so it replaces only what it wrote
/// itself.
class SideFiles {
public:
    /// Adds the remembered ones of these outputs to those that the run was asked for.
    SideFiles(Run& run, Study& study, Outputs& outputs, const QStringList& names);

    /// Whether the run was asked for it, and for only some provinces. Such a file is not remembered.
    bool isRestricted(const QString& name) const { return restricted_.contains(name); }
    /// For a wanted output.
    void write(const QString& name, const QByteArray& content);

private:
    Study& study_;
    Outputs& outputs_;
    QStringList restricted_;
};

} // namespace ptolemy::plugin
