#include "plugin/app/panel/runner.h"

#include "plugin/records/text.h"

#include <qgsapplication.h>
#include <qgsmessagelog.h>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>

namespace ptolemy::plugin {
namespace {

class Collector : public QgsProcessingFeedback {
public:
    Collector() : QgsProcessingFeedback(false) {}

    void reportError(const QString& error, bool /*fatal*/) override { errors << error; }
    void pushWarning(const QString& warning) override { warnings << warning; }

    QStringList errors;
    QStringList warnings;
};

QString summaryOf(const QVariantMap& results, const Collector& log) {
    const QString changes = results["CHANGES_SUMMARY"].toString();
    return joined(
        {changes.isEmpty() ? tr("Done.") : changes,
         log.warnings.isEmpty() ? QString() : tr("Warnings in the report: %1.").arg(log.warnings.size())},
        changes.contains('\n') ? "\n" : " ");
}

} // namespace

Runner::~Runner() {
    if (const QPointer<QgsProcessingAlgRunnerTask> task = task_) {
        task->disconnect(this);
        task->cancel();
        if (task != nullptr)
            task->waitForFinished();
    }
}

void Runner::start(const QString& id, const QVariantMap& parameters, const Finish& finish,
                   const std::function<void(double)>& progress) {
    const QgsProcessingAlgorithm* algorithm = QgsApplication::processingRegistry()->algorithmById(id);
    if (algorithm == nullptr || running())
        fail(ptolemy::plugin::tr("The last run has not finished yet."));
    const auto context = std::make_shared<QgsProcessingContext>();
    const auto log = std::make_shared<Collector>();
    context->setProject(QgsProject::instance());
    task_ = new QgsProcessingAlgRunnerTask(algorithm, parameters, *context, log.get());
    // The task needs both for as long as it lives, which may be longer than the runner does.
    connect(task_, &QObject::destroyed, [context, log] {});
    connect(log.get(), &QgsFeedback::progressChanged, this, progress);
    connect(task_, &QgsProcessingAlgRunnerTask::executed, this,
            [this, log, finish](bool succeeded, const QVariantMap& results) {
                task_.clear();
                for (const QString& warning : std::as_const(log->warnings))
                    QgsMessageLog::logMessage(warning.toHtmlEscaped(), "Ptolemy Rectifier",
                                              Qgis::MessageLevel::Warning, false);
                if (succeeded)
                    finish({true, results, summaryOf(results, *log), log->warnings});
                else
                    finish({false,
                            {},
                            log->errors.isEmpty() ? ptolemy::plugin::tr("Cancelled. Nothing was written.")
                                                  : log->errors.join(' ')});
            });
    QgsApplication::taskManager()->addTask(task_);
}

void Runner::cancel() {
    if (running())
        task_->cancel();
}

} // namespace ptolemy::plugin
