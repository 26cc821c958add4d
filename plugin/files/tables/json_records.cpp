#include "plugin/files/tables/json_records.h"

#include "plugin/files/tables/decoding.h"
#include "plugin/files/tables/limits.h"
#include "plugin/files/text.h"

#include <QHash>
#include <QRegularExpression>
#include <QTextCodec>
#include <cpl_error.h>
#include <cpl_json.h>

// GDAL's parser, unlike Qt's, keeps the order of the keys, and the leftmost reading is the preferred one.

namespace ptolemy::plugin {
namespace {

using Type = CPLJSONObject::Type;

QString textOf(const CPLJSONObject& value) {
    if (value.GetType() != Type::Array)
        return qs(value.GetType() == Type::String ? value.ToString()
                  : value.GetType() == Type::Null ? std::string()
                                                  : value.Format(CPLJSONObject::PrettyFormat::Plain))
            .trimmed();
    QStringList items;
    for (const CPLJSONObject& item : value.ToArray())
        items << textOf(item);
    return items.join('|');
}

void flatten(const CPLJSONObject& object, const QString& prefix, Sheet& sheet, QHash<QString, int>& columns,
             QStringList& cells) {
    for (const CPLJSONObject& member : object.GetChildren()) {
        const QString name = prefix + qs(member.GetName());
        if (member.GetType() == Type::Object) {
            flatten(member, name + '_', sheet, columns, cells);
            continue;
        }
        if (member.GetType() == Type::Array && member.ToArray().Size() > 0 &&
            member.ToArray()[0].GetType() == Type::Object) {
            for (const CPLJSONObject& item : member.ToArray())
                flatten(item, name + '_', sheet, columns, cells);
            continue;
        }
        if (!columns.contains(name)) {
            if (sheet.header.size() >= mostColumns)
                fail(tr("it has more than the limit of %1 columns").arg(mostColumns));
            columns[name] = static_cast<int>(sheet.header.size());
            sheet.header << (name.isEmpty() ? QStringLiteral("field_%1").arg(sheet.header.size() + 1) : name);
        }
        while (cells.size() < sheet.header.size())
            cells << QString();
        QString& cell = cells[columns[name]];
        if (const QString text = textOf(member); !text.isEmpty())
            cell += cell.isEmpty() ? text : '|' + text;
    }
}

CPLJSONArray listIn(const CPLJSONObject& root) {
    if (root.GetType() == Type::Array)
        return root.ToArray();
    CPLJSONArray longest;
    for (const CPLJSONObject& member : root.GetChildren())
        if (member.GetType() == Type::Array && member.ToArray().Size() > longest.Size() &&
            member.ToArray()[0].GetType() == Type::Object)
            longest = member.ToArray();
    return longest;
}

} // namespace

bool isJsonOfPleiades(const QByteArray& start) {
    return start.contains("\"@graph\"") &&
           (start.contains("\"reprPoint\"") || start.contains("pleiades.stoa.org/places/vocab"));
}

bool isJsonRecords(const QByteArray& start) {
    static const QRegularExpression opening(R"(^\x{FEFF}?\s*(\[\s*[\[{\]]|\{\s*"))");
    static const QRegularExpression geometry(
        R"re("type"\s*:\s*"(Feature|FeatureCollection|Topology)"|"geometryType")re");
    const QString text =
        QTextCodec::codecForUtfText(start, QTextCodec::codecForName("UTF-8"))->toUnicode(start.left(1 << 16));
    return opening.match(text).hasMatch() && !geometry.match(text).hasMatch();
}

Sheet readJsonRecords(const QByteArray& bytes) {
    static const QRegularExpression lineBreak(R"(\}[ \t\r]*\n\s*\{)");
    const Decoded decoded = decode(bytes, {});
    QString text = decoded.text.trimmed();
    if (text.startsWith('{') && lineBreak.match(text).hasMatch())
        text = '[' + text.replace(lineBreak, "},{") + ']';
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    CPLJSONDocument document;
    if (!document.LoadMemory(text.toStdString()))
        fail(tr("it is not valid JSON (%1)").arg(CPLGetLastErrorMsg()));

    Sheet sheet;
    sheet.warnings = decoded.warnings;
    QHash<QString, int> columns;
    qint64 number = 0;
    qint64 cells = 0;
    for (const CPLJSONObject& item : listIn(document.GetRoot())) {
        Record record{++number, {}};
        if (item.GetType() != Type::Object)
            fail(tr("item %1 of its list is not a record with named values").arg(number));
        flatten(item, {}, sheet, columns, record.cells);
        addRecord(sheet.records, std::move(record), cells);
    }
    if (sheet.records.empty())
        fail(tr("it is JSON, but holds no list of records"));
    if (static_cast<qint64>(sheet.records.size()) * sheet.header.size() > mostCells)
        fail(tr("it has more than the limit of %1 cells").arg(mostCells));
    for (Record& record : sheet.records)
        while (record.cells.size() < sheet.header.size())
            record.cells << QString();
    return sheet;
}

} // namespace ptolemy::plugin
