#include "plugin/store/study_file.h"

#include "core/base/error.h"
#include "plugin/records/text.h"

#include <QFileInfo>
#include <QJsonDocument>

namespace ptolemy::plugin {

bool isStudy(const QString& path) {
    try {
        return QFileInfo(path).isFile() && GeoPackage(path, GeoPackage::Mode::Read).has(study_table::facts);
    } catch (const Error&) {
        return false;
    }
}

Entries readFacts(const GeoPackage& study) {
    if (!study.has(study_table::facts))
        fail(tr("\"%1\" is no study, and would be lost. Choose a new file name.").arg(study.path()));
    Entries facts = readEntries(study, study_table::facts);
    const int format = facts.value("format").toInt();
    if (format < 1)
        fail(tr("\"%1\" is damaged: its table %2 names no format.").arg(study.path(), study_table::facts));
    if (format > studyFormat)
        fail(tr("\"%1\" is a study of format %2, which release %3 wrote. This release reads up to format %4, "
                "so upgrade the plugin.")
                 .arg(study.path(), QString::number(format), facts.value("written_by"),
                      QString::number(studyFormat)));
    return facts;
}

Entries readEntries(const GeoPackage& study, const QString& table) {
    const Table stored = study.read(table);
    Entries entries;
    for (const Row& row : stored.rows)
        entries[NamedRow{stored, row}.text("name")] = NamedRow{stored, row}.text("value");
    return entries;
}

void writeEntries(GeoPackage& study, const QString& table, const Entries& entries) {
    Table stored{{{"name"}, {"value"}}};
    for (auto entry = entries.begin(); entry != entries.end(); ++entry)
        stored.rows.push_back({{entry.key(), *entry}});
    study.write(table, stored);
}

QString entryOf(const QStringList& list) {
    return QString::fromUtf8(QJsonDocument::fromVariant(list).toJson(QJsonDocument::Compact));
}

QStringList listIn(const QString& entry) {
    return QJsonDocument::fromJson(entry.toUtf8()).toVariant().toStringList();
}

Entries entriesUnder(const Entries& entries, const QString& prefix) {
    Entries found;
    for (auto entry = entries.lowerBound(prefix); entry != entries.end() && entry.key().startsWith(prefix);
         ++entry)
        found[entry.key().mid(prefix.size())] = *entry;
    return found;
}

Contents readContents(const GeoPackage& study, const QString& table) {
    const Table stored = study.has(table) ? study.read(table) : Table();
    Contents contents;
    for (const Row& row : stored.rows)
        contents[NamedRow{stored, row}.text("name")] = NamedRow{stored, row}("content").toByteArray();
    return contents;
}

void writeContents(GeoPackage& study, const QString& table, const Contents& contents) {
    Table stored{{{"name"}, {"content", QMetaType::QByteArray}}};
    for (auto entry = contents.begin(); entry != contents.end(); ++entry)
        stored.rows.push_back({{entry.key(), *entry}});
    study.write(table, stored);
}

} // namespace ptolemy::plugin
