#include "plugin/app/study/kept_results.h"

#include "plugin/store/stored_places.h"

#include <QJsonDocument>
#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

QVariantMap aboutKept(const Study& study, const QString& name) {
    return QJsonDocument::fromJson(study.facts.value("kept/" + name).toUtf8()).toVariant().toMap();
}

} // namespace

void checkNameIsFree(const Study& study, const QString& name) {
    if (study.facts.contains("kept/" + name))
        fail(tr("KEEP_AS: the study has a result named \"%1\" already, which would be lost. Choose another "
                "name.")
                 .arg(name));
}

void keepResult(Study& study, const QString& name, const Layer& places) {
    static const QRegularExpression unusual("[^a-z0-9]+");
    constexpr int longestName = 40;
    const QString table = QStringLiteral("kept_%1_%2")
                              .arg(entriesUnder(study.facts, "kept/").size() + 1)
                              .arg(withoutMarks(name).toLower().replace(unusual, "_").left(longestName));
    const QVariantMap about{{"table", table},
                            {"time", timeNow()},
                            {"settings", study.parameters().values()},
                            {"decisions", study.decisions.fingerprint()}};
    study.facts["kept/" + name] =
        QString::fromUtf8(QJsonDocument::fromVariant(about).toJson(QJsonDocument::Compact));
    study.put(table, places);
}

std::vector<LocatedPlace> keptPlaces(const Study& study, const QString& name) {
    const QString table = aboutKept(study, name)["table"].toString();
    const QStringList names = entriesUnder(study.facts, "kept/").keys();
    if (!study.hasTable(table))
        fail(tr("COMPARE_WITH: the study has no result named \"%1\". %2")
                 .arg(name, names.isEmpty() ? tr("Keep one with KEEP_AS first.")
                                            : tr("It has: %1.").arg(listOf(names))));
    Table kept = study.file().read(table);
    kept.name = tr("The result \"%1\"").arg(name);
    Log silent;
    return placesIn(silent, kept);
}

QString differencesFrom(const Study& study, const QString& name) {
    const QVariantMap about = aboutKept(study, name);
    const QVariantMap then = about["settings"].toMap();
    const QVariantMap now = study.parameters().values();
    QStringList names = then.keys() + now.keys();
    names.removeDuplicates();
    QStringList parts;
    for (const QString& setting : names)
        if (then.value(setting) != now.value(setting) && setting != "ENCODING")
            parts << tr("%1 was %2 and is %3.")
                         .arg(setting, then.value(setting, tr("not set")).toString(),
                              now.value(setting, tr("not set")).toString());
    if (about["decisions"] != study.decisions.fingerprint())
        parts << tr("The decisions differ.");
    return parts.join(' ');
}

} // namespace ptolemy::plugin
