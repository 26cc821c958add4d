#include "plugin/app/panel/panel_base.h"

namespace ptolemy::plugin {

void PanelBase::attempt(const std::function<void()>& job) {
    try {
        job();
    } catch (const std::exception& error) {
        ui.status->setText(QString::fromUtf8(error.what()));
    } catch (...) {
        ui.status->setText(plugin::tr("That failed for an unknown reason."));
    }
}

QAction* PanelBase::command(const char* name, const QString& title, const char* key,
                            const std::function<void()>& job) {
    auto* action = new QAction(title, this);
    action->setObjectName(name);
    if (key != nullptr) {
        action->setShortcut(QKeySequence(QStringLiteral("Alt+Shift+") + key));
        action->setToolTip(title + " (" + action->shortcut().toString(QKeySequence::NativeText) + ')');
        addAction(action);
    }
    if (job)
        connect(action, &QAction::triggered, this, [this, job] { attempt(job); });
    return action;
}

} // namespace ptolemy::plugin
