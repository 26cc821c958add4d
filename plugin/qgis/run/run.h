#pragma once

#include "plugin/qgis/run/parameters.h"
#include "plugin/qgis/run/snapshot.h"

#include <qgsprocessingfeedback.h>

namespace ptolemy::plugin {

/// One execution of an algorithm: its parameters with the layers that they name, and its log.
class Run : public Parameters, public Log {
public:
    Run(const Parameters& parameters, Snapshots snapshots, QgsProcessingFeedback& feedback);

    /// Of a parameter that is a layer or a reference system; an empty one if it has no value.
    const Snapshot& snapshot(const QString& name) const;
    bool has(const QString& name) const { return !snapshot(name).uri.isEmpty(); }
    QgsProcessingFeedback& feedback() const { return feedback_; }

    /// The work that follows takes this stretch of the progress bar.
    void stage(double from, double to) { stage_ = {from, to}; }
    void progress(double share) override;
    bool cancelled() const override { return feedback_.isCanceled(); }

    /// What was read, which no output may replace.
    std::vector<Location> inputs;
    QVariantMap results;

protected:
    void show(const QString& line, bool warning) override;

private:
    QgsProcessingFeedback& feedback_;
    Snapshots snapshots_;
    std::pair<double, double> stage_ = {0, 1};
};

/// All that a run needs of the layers that its parameters name. Call it on the main thread.
Snapshots takeSnapshots(const Parameters& parameters);

/// Among these, the layer in which releases before 0.7 collected a project's decisions, if it has any.
inline constexpr const char* projectDecisions = "project's decisions";

} // namespace ptolemy::plugin
