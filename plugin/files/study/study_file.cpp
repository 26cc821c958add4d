#include "plugin/files/study/study_file.h"

#include "core/base/error.h"
#include "plugin/files/text.h"

#include <QDateTime>
#include <QFileInfo>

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
                "so "
                "upgrade the plugin.")
                 .arg(study.path(), QString::number(format), facts.value("written_by"),
                      QString::number(studyFormat)));
    return facts;
}

Entries readEntries(const GeoPackage& study, const QString& table) {
    const StoredTable stored = study.read(table);
    Entries entries;
    for (const StoredTable::Row& row : stored.rows)
        entries[cellText(row.values.value(stored.column("name")))] =
            cellText(row.values.value(stored.column("value")));
    return entries;
}

void writeEntries(GeoPackage& study, const QString& table, const Entries& entries) {
    StoredTable stored{{{"name"}, {"value"}}};
    for (auto entry = entries.begin(); entry != entries.end(); ++entry)
        stored.rows.push_back({{entry.key(), *entry}, {}, static_cast<qint64>(stored.rows.size()) + 1});
    study.write(table, stored);
}

Entries entriesUnder(const Entries& entries, const QString& prefix) {
    Entries found;
    for (auto entry = entries.lowerBound(prefix); entry != entries.end() && entry.key().startsWith(prefix);
         ++entry)
        found[entry.key().mid(prefix.size())] = *entry;
    return found;
}

QByteArray readStoredFile(const GeoPackage& study, const QString& name) {
    const StoredTable stored = study.read(study_table::files);
    for (const StoredTable::Row& row : stored.rows)
        if (row.values.value(stored.column("name")).toString() == name)
            return row.values.value(stored.column("content")).toByteArray();
    return {};
}

void writeStoredFiles(GeoPackage& study, const QMap<QString, QByteArray>& files) {
    StoredTable stored{{{"name"}, {"content", QMetaType::QByteArray}}};
    for (auto file = files.begin(); file != files.end(); ++file)
        stored.rows.push_back({{file.key(), *file}, {}, static_cast<qint64>(stored.rows.size()) + 1});
    study.write(study_table::files, stored);
}

QString timeNow() {
    return QDateTime::currentDateTimeUtc().toString(Qt::ISODateWithMs);
}

} // namespace ptolemy::plugin
