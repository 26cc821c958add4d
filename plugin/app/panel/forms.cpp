#include "plugin/app/panel/forms.h"

#include "core/base/lists.h"
#include "plugin/records/text.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>

namespace ptolemy::plugin {
namespace {

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    return label;
}

/// Returns what reads its value.
std::function<QString()> addField(QFormLayout& layout, const FormField& field) {
    if (field.options.isEmpty()) {
        auto* edit = new QLineEdit(field.value);
        edit->setEnabled(!field.fixed);
        layout.addRow(field.title, edit);
        return [edit] { return edit->text(); };
    }
    auto* box = new QComboBox;
    box->addItems(field.options);
    box->setCurrentText(field.value);
    layout.addRow(field.title, box);
    return [box] { return box->currentText(); };
}

QMessageBox* openBox(QWidget* parent, const QString& text, QMessageBox::StandardButtons buttons) {
    auto* box =
        new QMessageBox(QMessageBox::NoIcon, QStringLiteral("Ptolemy Rectifier"), text, buttons, parent);
    box->setObjectName("ptolemyMessage");
    box->setTextFormat(Qt::PlainText);
    box->setDefaultButton(QMessageBox::No);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->open();
    return box;
}

} // namespace

void ask(QWidget* parent, const SmallForm& form, const std::function<void(const QStringList&)>& save) {
    auto* dialog = new QDialog(parent);
    dialog->setObjectName("ptolemyForm");
    dialog->setWindowTitle(form.title);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setMinimumWidth(75 * dialog->fontMetrics().averageCharWidth());
    auto* layout = new QFormLayout(dialog);
    layout->addRow(plainLabel(form.introduction));
    const std::vector<std::function<QString()>> readers =
        eachOf(form.fields, [&](const FormField& field) { return addField(*layout, field); });
    QLabel* refusal = plainLabel({});
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Save | QDialogButtonBox::Cancel);
    layout->addRow(refusal);
    layout->addRow(buttons);
    const auto attempt = [refusal](const std::function<void()>& job) {
        try {
            job();
        } catch (const std::exception& error) {
            refusal->setText(QString::fromUtf8(error.what()));
        }
    };
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, [=] {
        QStringList values;
        for (const auto& read : readers)
            values << read();
        const auto finish = [=] {
            save(values);
            dialog->accept();
        };
        attempt([&] {
            confirm(dialog, form.question ? form.question(values) : QString(), [=] { attempt(finish); });
        });
    });
    dialog->open();
}

void confirm(QWidget* parent, const QString& question, const std::function<void()>& job) {
    if (question.isEmpty())
        return job();
    QObject::connect(openBox(parent, question, QMessageBox::Yes | QMessageBox::No), &QDialog::finished,
                     parent, [job](int answer) {
                         if (answer == QMessageBox::Yes)
                             job();
                     });
}

void tell(QWidget* parent, const QString& text) {
    openBox(parent, text, QMessageBox::Ok);
}

void askForStudy(QWidget* parent, const QString& title, const std::function<void(const QString&)>& take) {
    auto* dialog = new QFileDialog(parent, title, {}, tr("GeoPackage files (*.gpkg)"));
    dialog->setObjectName("ptolemyFile");
    dialog->setFileMode(QFileDialog::ExistingFile);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(dialog, &QFileDialog::fileSelected, parent, take);
    dialog->open();
}

} // namespace ptolemy::plugin
