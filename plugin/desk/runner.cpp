#include "plugin/panel/study_runner.h"

#include "plugin/files/text.h"

#include <qgsapplication.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>

namespace ptolemy::plugin {

class StudyRunner::Feedback : public QgsProcessingFeedback {
public:
    Feedback() : QgsProcessingFeedback(false) {}

    void reportError(const QString& error, bool /*fatal*/) override { outcome.errors << error; }
    void pushWarning(const QString& warning) override { outcome.warnings << warning; }

    Outcome outcome;
};

StudyRunner::StudyRunner(std::function<void(double)> progress, std::function<void(const Outcome&)> finished)
    : progress_(std::move(progress)), finished_(std::move(finished)) {}

StudyRunner::~StudyRunner() {
    if (const QPointer<QgsProcessingAlgRunnerTask> task = task_) {
        task->disconnect(this);
        task->cancel();
        if (task != nullptr)
            task->waitForFinished();
    }
}

void StudyRunner::start(const QVariantMap& parameters) {
    const QgsProcessingAlgorithm* algorithm =
        QgsApplication::processingRegistry()->algorithmById("ptolemy:study");
    if (algorithm == nullptr || running())
        fail(ptolemy::plugin::tr("The last run has not finished yet."));
    const auto context = std::make_shared<QgsProcessingContext>();
    const auto feedback = std::make_shared<Feedback>();
    context->setProject(QgsProject::instance());
    task_ = new QgsProcessingAlgRunnerTask(algorithm, parameters, *context, feedback.get());
    // The task needs both for as long as it lives, which may be longer than the runner does.
    connect(task_, &QObject::destroyed, [context, feedback] {});
    connect(feedback.get(), &QgsFeedback::progressChanged, this,
            [this](double percent) { progress_(percent); });
    connect(task_, &QgsProcessingAlgRunnerTask::executed, this, [this, feedback](bool succeeded) {
        task_.clear();
        feedback->outcome.succeeded = succeeded;
        finished_(feedback->outcome);
    });
    QgsApplication::taskManager()->addTask(task_);
}

void StudyRunner::cancel() {
    if (running())
        task_->cancel();
}

} // namespace ptolemy::plugin
