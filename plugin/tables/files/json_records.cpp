#include "plugin/tables/files/json_records.h"

#include "plugin/records/text.h"
#include "plugin/tables/files/decoding.h"
#include "plugin/tables/limits.h"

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

void flatten(const CPLJSONObject& object, const QString& prefix, QStringList& header,
             QHash<QString, int>& columns, QStringList& cells) {
    for (const CPLJSONObject& child : object.GetChildren()) {
        const QString name = prefix + qs(child.GetName());
        // SPARQL wraps each value in an object with its type.
        const bool wrapped =
            child.GetType() == Type::Object && child["type"].IsValid() && child["value"].IsValid() &&
            QStringList{"uri", "literal", "typed-literal", "bnode"}.contains(textOf(child["type"]));
        const CPLJSONObject member = wrapped ? child["value"] : child;
        if (member.GetType() == Type::Object) {
            flatten(member, name + '_', header, columns, cells);
            continue;
        }
        if (member.GetType() == Type::Array && member.ToArray().Size() > 0 &&
            member.ToArray()[0].GetType() == Type::Object) {
            for (const CPLJSONObject& item : member.ToArray())
                flatten(item, name + '_', header, columns, cells);
            continue;
        }
        if (!columns.contains(name)) {
            if (header.size() >= mostColumns)
                fail(tr("it has more than the limit of %1 columns").arg(mostColumns));
            columns[name] = static_cast<int>(header.size());
            header << (name.isEmpty() ? QStringLiteral("field_%1").arg(header.size() + 1) : name);
        }
        while (cells.size() < header.size())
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
        if (const CPLJSONArray list = listIn(member);
            list.Size() > longest.Size() && list[0].GetType() == Type::Object)
            longest = list;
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

Table readJsonRecords(const QByteArray& bytes) {
    static const QRegularExpression lineBreak(R"(\}[ \t\r]*\n\s*\{)");
    QString text = decode(bytes, {}).trimmed();
    if (text.startsWith('{') && lineBreak.match(text).hasMatch())
        text = '[' + text.replace(lineBreak, "},{") + ']';
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    CPLJSONDocument document;
    if (!document.LoadMemory(text.toStdString()))
        fail(tr("it is not valid JSON (%1)").arg(CPLGetLastErrorMsg()));

    QStringList header;
    std::vector<Line> records;
    QHash<QString, int> columns;
    qint64 number = 0;
    qint64 cells = 0;
    for (const CPLJSONObject& item : listIn(document.GetRoot())) {
        Line record{++number, {}};
        if (item.GetType() != Type::Object)
            fail(tr("item %1 of its list is not a record with named values").arg(number));
        flatten(item, {}, header, columns, record.cells);
        addLine(records, std::move(record), cells);
    }
    if (records.empty())
        fail(tr("it is JSON, but holds no list of records"));
    return tableOf(header, std::move(records));
}

} // namespace ptolemy::plugin
