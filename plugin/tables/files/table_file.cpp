#include "plugin/tables/files/table_file.h"

#include "plugin/tables/files/archive.h"
#include "plugin/tables/files/delimited.h"
#include "plugin/tables/files/json_records.h"
#include "plugin/tables/files/spreadsheet.h"

#include <QFile>
#include <QFileInfo>

namespace ptolemy::plugin {

namespace {

std::unique_ptr<QFile> opened(const QString& path, qint64 limit) {
    auto file = std::make_unique<QFile>(path);
    if (!QFileInfo(path).isFile() || !file->open(QIODevice::ReadOnly))
        fail(tr("it does not exist or cannot be read"));
    if (isJsonOfPleiades(file->peek(1 << 16)) ||
        (path.contains("pleiades-places") && path.endsWith(".json.gz")))
        fail(tr("it is the JSON dump of Pleiades, which is not read. Download Pleiades' GIS export instead, "
                "and choose its zip or its places.csv"));
    if (file->size() > limit)
        fail(tr("it is larger than the limit of %1 MB").arg(limit >> 20));
    return file;
}

/// The table that the user named, or else the places of a gazetteer's export, or the only one.
QString chosenInZip(const QStringList& tables, const QString& wanted) {
    const QString named = tableNamed(tables, wanted.isEmpty() ? "places.csv" : wanted);
    if (named.isEmpty() && (!wanted.isEmpty() || tables.size() > 1))
        fail(tr("name one of its tables by adding |layername= to the path: %1").arg(listOf(tables)));
    return named.isEmpty() ? tables.first() : named;
}

/// In a Georeferencer file the source is the ancient position and the map the modern one.
void translateGeoreferencer(Log& log, Table& table) {
    if (table.width() < 5 || table.heading(0) != "mapX" || table.heading(1) != "mapY" ||
        table.heading(4) != "enable")
        return;
    if (std::ranges::any_of(table.rows, [](const Row& row) {
            return std::abs(row.text(2).toDouble()) > 360 || std::abs(row.text(3).toDouble()) > 90;
        }))
        fail(tr(
            "the source coordinates of this Georeferencer file are pixels of a scan, not Ptolemy's degrees. "
            "Georeference the scan to its own graticule first, and set the control points on the result"));
    const std::array names = {"modern_lon", "modern_lat", "ancient_lon", "ancient_lat"};
    for (std::size_t c = 0; c < names.size(); ++c)
        table.columns[c].name = names[c];
    table.addColumn({"id"});
    int id = 0;
    QStringList disabled;
    for (Row& row : table.rows) {
        row.values.last() = QString::number(++id);
        if (row.text(4) == "0") {
            row.values[0] = row.values[1] = QVariant();
            disabled << QString::number(id);
        }
    }
    log.note(tr("a Georeferencer file: source is ancient, map is modern, and ids count its points"));
    if (!disabled.isEmpty())
        log.note(tr("disabled points count as unidentified. Ids: %1").arg(listOf(disabled)));
}

} // namespace

bool isSpreadsheet(const QString& path) {
    return QStringList{"xlsx", "xlsm", "ods"}.contains(QFileInfo(path).suffix().toLower());
}

QByteArray readBytes(const QString& path, qint64 limit) {
    return opened(path, limit)->readAll();
}

Table readTableFile(Log& log, const QString& label, const QString& path, const QString& part,
                    const FileSettings& settings) {
    const QFileInfo file(path);
    QString name = QStringLiteral("%1 (%2)").arg(label, file.fileName());
    Log clauses;
    Table table;
    try {
        const std::unique_ptr<QFile> content = opened(path, mostTableBytes);
        if (isSpreadsheet(path)) {
            table = readSpreadsheet(clauses, file.absoluteFilePath(), part, settings.expected);
        } else {
            const QStringList zipped = tablesInZip(path);
            const QString member = zipped.isEmpty() ? QString() : chosenInZip(zipped, part);
            if (!member.isEmpty())
                name = tr("%1 (%2 in %3)").arg(label, member, file.fileName());
            table = readDelimited(
                clauses, member.isEmpty() ? content->readAll() : readFromZip(path, member, mostTableBytes),
                settings.encoding, settings.expected);
        }
        translateGeoreferencer(clauses, table);
    } catch (const Error& error) {
        fail(QStringLiteral("%1: %2.").arg(name, error.what()));
    }
    log.throwIfCancelled();
    for (const QString& clause : clauses.notes())
        log.note(QStringLiteral("%1: %2.").arg(name, clause));
    // What is lost of a second edition costs no place.
    for (const QString& clause : clauses.cautions())
        (log.*
         (label == "VARIANTS" ? &Log::note : &Log::caution))(QStringLiteral("%1: %2.").arg(name, clause));
    for (const auto& [title, items] : clauses.lists)
        log.lists.emplace_back(name + ": " + title, items);
    table.name = name;
    table.source = file.canonicalFilePath() + '|' + part;
    return table;
}

} // namespace ptolemy::plugin
