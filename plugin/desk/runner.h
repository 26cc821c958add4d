#pragma once

#include <qgsprocessingalgrunnertask.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingfeedback.h>

#include <QPointer>

#include <functional>
#include <memory>

namespace ptolemy::plugin {

/// Runs ptolemy:study as a task of the desktop, one run at a time.
class StudyRunner : public QObject {
public:
    struct Outcome {
        bool succeeded = false;
        QStringList errors;
        QStringList warnings;
    };

    /// Both are called on the main thread.
    StudyRunner(std::function<void(double percent)> progress, std::function<void(const Outcome&)> finished);
    /// Cancels a run, and waits for it.
    ~StudyRunner() override;

    bool running() const { return task_ != nullptr; }
    void start(const QVariantMap& parameters);
    void cancel();

private:
    class Feedback;

    std::function<void(double)> progress_;
    std::function<void(const Outcome&)> finished_;
    QPointer<QgsProcessingAlgRunnerTask> task_;
};

} // namespace ptolemy::plugin
