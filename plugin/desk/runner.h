#pragma once

#include <qgsprocessingalgrunnertask.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingfeedback.h>

#include <QPointer>

#include <functional>

namespace ptolemy::plugin {

/// Runs our algorithms as tasks of the desktop, one at a time, for the panel and the menu alike.
class Runner : public QObject {
public:
    struct Outcome {
        bool succeeded = false;
        QVariantMap results;
        /// In a sentence: what has changed, or why the run failed.
        QString summary;
        /// The layers that it has added to the project.
        QList<QgsMapLayer*> arrived;
    };
    using Finish = std::function<void(const Outcome&)>;

    /// Cancels a run, and waits for it.
    ~Runner() override;

    bool running() const { return task_ != nullptr; }
    /// Throws Error while another run lasts. Both functions are called on the main thread.
    void start(const QString& name, const QVariantMap& parameters, const Finish& finish,
               const std::function<void(double percent)>& progress = {});
    void cancel();

private:
    QPointer<QgsProcessingAlgRunnerTask> task_;
};

} // namespace ptolemy::plugin
