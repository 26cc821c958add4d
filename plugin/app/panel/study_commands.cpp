// The commands of the panel's menu.

#include "plugin/app/panel/forms.h"
#include "plugin/app/panel/panel.h"
#include "plugin/qgis/run/location.h"
#include "plugin/records/provinces.h"
#include "plugin/store/migration.h"

#include <QDesktopServices>
#include <QDir>
#include <QRegularExpression>
#include <qgsapplication.h>
#include <qgsprocessingutils.h>
#include <qgssettings.h>

namespace ptolemy::plugin {
namespace {

constexpr const char* authorSetting = "ptolemy/author";

void runStudy(PanelBase& panel, QVariantMap parameters, const Runner::Finish& then = {}) {
    parameters["STUDY"] = panel.review().path();
    panel.start("ptolemy:study", parameters, then);
}

void openReport(PanelBase& panel) {
    const QByteArray report =
        readContents(GeoPackage(panel.review().path(), GeoPackage::Mode::Read), study_table::files)["REPORT"];
    if (report.isEmpty())
        fail(tr("The study has no result yet."));
    QFile file(QgsProcessingUtils::generateTempFilename("report.html"));
    if (!file.open(QIODevice::WriteOnly) || file.write(report) != report.size() || !file.flush())
        fail(file.errorString());
    QDesktopServices::openUrl(QUrl::fromLocalFile(file.fileName()));
}

void keep(PanelBase& panel) {
    ask(&panel,
        {tr("Keep the result"),
         tr("The study is run, and keeps its result for a later comparison."),
         {{tr("&Name")}}},
        [&panel](const QStringList& values) {
            if (values[0].trimmed().isEmpty())
                fail(tr("Type a name."));
            runStudy(panel, {{"KEEP_AS", values[0]}});
        });
}

void compare(PanelBase& panel) {
    const QStringList names = panel.review().keptResults();
    if (names.isEmpty())
        fail(tr("Keep a result first. Then change a setting or a decision, and compare."));
    ask(&panel,
        {tr("Compare"),
         tr("Without provinces, all places are compared."),
         {{tr("&Kept result"), {}, names}, {tr("&Provinces"), panel.filter().province.value_or(QString())}}},
        [&panel](const QStringList& values) {
            runStudy(panel, {{"COMPARE_WITH", values[0]}, {"PROVINCES", values[1]}},
                     [&panel](const Runner::Outcome& outcome) { tell(&panel, outcome.summary); });
        });
}

const QMap<QString, QString> publishedFiles = {{"MAP", "map.pdf"},
                                               {"CONCORDANCE", "concordance.xlsx"},
                                               {"METHODS", "methods.txt"},
                                               {"SHEETS", "sheets.pdf"},
                                               {"PAGE", "atlas.html"}};

void publishTo(PanelBase& panel, const QString& provinces, const QDir& folder, const QString& credit,
               bool newCredit) {
    if (!folder.mkpath("."))
        fail(tr("The folder \"%1\" cannot be made.").arg(folder.path()));
    QVariantMap parameters{{"INPUT", panel.review().path() + "|layername=" + study_table::places},
                           {"PROVINCES", provinces},
                           {"CREDITS", credit}};
    for (auto file = publishedFiles.begin(); file != publishedFiles.end(); ++file)
        parameters[file.key()] = folder.filePath(*file);
    const auto draw = [&panel, parameters, folder](const Runner::Outcome& /*run*/) {
        panel.start("ptolemy:atlas", parameters, [&panel, folder](const Runner::Outcome& outcome) {
            panel.ui.status->setText(
                joined({tr("The map, the concordance, the methods, the sheets and the page are in %1.")
                            .arg(QDir::toNativeSeparators(folder.path())),
                        outcome.warnings.value(0)}));
        });
    };
    // The study remembers the credit.
    if (panel.review().outOfDate() || newCredit)
        runStudy(panel, {{"CREDITS", credit}}, draw);
    else
        draw({});
}

void publish(PanelBase& panel) {
    static const QRegularExpression unusual(R"([^\p{L}\p{N}]+)");
    const QString province = panel.filter().province.value_or(QString());
    const QString credit =
        presentSettings(GeoPackage(panel.review().path(), GeoPackage::Mode::Read)).value("CREDITS");
    const QDir beside = QFileInfo(panel.review().path()).dir();
    const QString stem = beside.filePath(
        province.isEmpty() ? tr("Article") : QString(province).replace(unusual, " ").trimmed());
    QString folder = stem;
    for (int copy = 2; QFileInfo::exists(folder); ++copy)
        folder = stem + ' ' + QString::number(copy);
    const auto replaces = [beside](const QStringList& values) {
        const QStringList found =
            QDir(beside.filePath(values[1].trimmed())).entryList(publishedFiles.values());
        return found.isEmpty() ? QString()
                               : tr("The folder has %1 already. Replace them?").arg(enumerated(found));
    };
    ask(&panel,
        {tr("Publish a province"),
         tr("This writes a figure, a concordance with your apparatus, a paragraph on the methods, the sheets "
            "and a web page. Under Credits, name your edition and its licence."),
         {{tr("&Provinces"), province},
          {tr("&Folder"), QDir::toNativeSeparators(folder)},
          {tr("C&redits"), credit}},
         replaces},
        [&panel, beside, credit](const QStringList& values) {
            if (values[0].trimmed().isEmpty() || values[1].trimmed().isEmpty())
                fail(tr("Name a province or a chapter, and a folder."));
            const Provinces known(values[0],
                                  {panel.review().places().begin(), panel.review().places().end()});
            publishTo(panel, values[0], beside.filePath(values[1].trimmed()), values[2],
                      !values[2].isEmpty() && values[2] != credit);
        });
}

} // namespace

QString authorName() {
    const QString entered = QgsSettings().value(authorSetting).toString();
    return entered.isEmpty() ? QgsApplication::userFullName() : entered;
}

QList<QAction*> studyCommands(PanelBase& panel) {
    QList<QAction*> commands{
        panel.command("ptolemyReport", tr("Show the report"), nullptr, [&] { openReport(panel); }),
        panel.command("ptolemyPublish", tr("Publish a province…"), "P", [&] { publish(panel); }),
        panel.command("ptolemyKeep", tr("Run, and keep the result as…"), nullptr, [&] { keep(panel); }),
        panel.command("ptolemyCompare", tr("Run, and compare with…"), nullptr, [&] { compare(panel); }),
        panel.command("ptolemyMerge", tr("Run, and merge a colleague's decisions…"), "M",
                      [&] {
                          askForStudy(&panel, tr("Your colleague's study"), [&](const QString& path) {
                              panel.attempt([&] { runStudy(panel, {{"DECISIONS", path}}); });
                          });
                      }),
        panel.command("ptolemySettings", tr("Settings and inputs…"), nullptr, {})};
    panel.ui.menu->addActions(commands);
    panel.ui.menu->addAction(panel.command("ptolemyAuthor", tr("Your name…"), nullptr, [&] {
        ask(&panel,
            {tr("Your name"), tr("The name that your decisions bear."), {{tr("&Name"), authorName()}}},
            [](const QStringList& values) { QgsSettings().setValue(authorSetting, values[0].trimmed()); });
    }));
    panel.ui.menu->addAction(panel.command("ptolemyOpen", tr("Open a study…"), nullptr, [&] {
        askForStudy(&panel, tr("Open a study"), [&](const QString& path) {
            panel.attempt([&] { panel.open(Location::ofFile(path).store); });
        });
    }));
    return commands;
}

} // namespace ptolemy::plugin
