#pragma once

#include <QStringList>

#include <functional>
#include <vector>

class QWidget;

// The panel's small dialogs. None of them blocks the desktop's event loop.

namespace ptolemy::plugin {

struct FormField {
    QString title;
    QString value = {};
    /// If there are any, one of them is chosen.
    QStringList options = {};
    /// Whether it is only shown.
    bool fixed = false;
};

struct SmallForm {
    QString title;
    QString introduction;
    std::vector<FormField> fields;
    /// What the user must affirm before these values are saved, if anything.
    std::function<QString(const QStringList&)> question = {};
};

/// It stays open, with the reason, for as long as `save` throws Error, so that nothing typed is lost.
void ask(QWidget* parent, const SmallForm& form, const std::function<void(const QStringList&)>& save);
/// Does the job if the user says yes, or at once if the question is empty. The job must not throw.
void confirm(QWidget* parent, const QString& question, const std::function<void()>& job);
void tell(QWidget* parent, const QString& text);
void askForStudy(QWidget* parent, const QString& title, const std::function<void(const QString&)>& take);

} // namespace ptolemy::plugin
