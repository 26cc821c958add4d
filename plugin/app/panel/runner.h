#pragma once

#include <qgsprocessingalgrunnertask.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingfeedback.h>

#include <QPointer>

#include <functional>

namespace ptolemy::plugin {

/// Runs an algorithm as a task of the desktop.
class Runner : public QObject {
public:
    struct Outcome {
        bool succeeded = false;
        QVariantMap results;
        /// In a sentence: what has changed, or why the run failed.
        QString summary;
        QStringList warnings = {};
    };
    using Finish = std::function<void(const Outcome&)>;

    /// Cancels a run, and waits for it.
    ~Runner() override;

    bool running() const { return task_ != nullptr; }
    /// Throws Error while another run lasts. Both functions are called on the main thread, and only while
    /// the runner lives.
    void start(const QString& id, const QVariantMap& parameters, const Finish& finish,
               const std::function<void(double percent)>& progress);
    void cancel();

private:
    QPointer<QgsProcessingAlgRunnerTask> task_;
};

} // namespace ptolemy::plugin
