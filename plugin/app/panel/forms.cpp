#include "plugin/app/panel/forms.h"

#include "core/base/format.h"
#include "core/text/angle.h"
#include "plugin/records/review/review_text.h"
#include "plugin/records/text.h"

#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>

namespace ptolemy::plugin {
namespace {

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    return label;
}

/// The fields are pairs of a title and a value.
void ask(QWidget* parent, const QString& title, const QString& introduction,
         const std::vector<std::pair<QString, QString>>& fields,
         const std::function<void(const QStringList&)>& save) {
    auto* dialog = new QDialog(parent);
    dialog->setObjectName("ptolemyForm");
    dialog->setWindowTitle(title);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setMinimumWidth(75 * dialog->fontMetrics().averageCharWidth());
    auto* form = new QFormLayout(dialog);
    form->addRow(plainLabel(introduction));
    QList<QLineEdit*> edits;
    for (const auto& [name, value] : fields) {
        edits << new QLineEdit(value);
        form->addRow(name, edits.last());
    }
    QLabel* refusal = plainLabel({});
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Save | QDialogButtonBox::Cancel);
    form->addRow(refusal);
    form->addRow(buttons);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, [=] {
        QStringList values;
        for (const QLineEdit* edit : edits)
            values << edit->text();
        try {
            save(values);
            dialog->accept();
        } catch (const std::exception& error) {
            refusal->setText(QString::fromUtf8(error.what()));
        }
    });
    dialog->open();
}

} // namespace

void askForCorrection(QWidget* parent, const Review& review, std::size_t place, const QString& reason,
                      const std::function<void(const QStringList&)>& save) {
    const PlaceRecord::Edition text = review.textOf(place);
    ask(parent, tr("Correct the text"), neighboursInWords(review, place),
        {{tr("&Name"), text.name},
         {tr("L&ongitude"), qs(formatAngle(text.position.lon))},
         {tr("L&atitude"), qs(formatAngle(text.position.lat))},
         {tr("&Reason"), reason}},
        save);
}

void askForRival(QWidget* parent, const std::optional<SiteRecord>& site,
                 const std::function<void(const SiteRecord&, const QString&)>& save) {
    const SiteRecord found = site.value_or(SiteRecord());
    const auto degrees = [&](double value) { return site ? qs(fixed(value, 5)) : QString(); };
    ask(parent, tr("Add a rival identification"),
        tr("It competes with the place's other sites until you accept one. If you first choose a site from a "
           "search of the gazetteer, this form is filled in."),
        {{tr("Si&te"), found.name},
         {tr("Modern l&ongitude"), degrees(found.position.lon)},
         {tr("Modern l&atitude"), degrees(found.position.lat)},
         {tr("A&ddress"), found.uri},
         {tr("So&urce"), {}}},
        [=](const QStringList& values) {
            const ModernPoint position{parseAngle(values[1].toStdString(), Notation::Decimal, Axis::Lon),
                                       parseAngle(values[2].toStdString(), Notation::Decimal, Axis::Lat)};
            const QString uri = values[3].trimmed();
            if (!uri.isEmpty() && uri != found.uri && webLink(uri).isEmpty())
                fail(tr("The address must begin with https:// or http://, or be empty."));
            SiteRecord rival = site && samePosition(position, found.position) && uri == found.uri
                                   ? found
                                   : SiteRecord{.position = position, .uri = uri};
            rival.name = values[0].trimmed();
            save(rival, values[4]);
        });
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
