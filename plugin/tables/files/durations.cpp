#include "plugin/tables/files/durations.h"

#include "plugin/tables/files/archive.h"

#include <QSet>
#include <QXmlStreamReader>

#include <algorithm>
#include <cmath>

namespace ptolemy::plugin {
namespace {

constexpr int builtInDurationFormat = 46;

/// Calls visit(name, attributes) for each element of an archive's member, if that exists.
template <class Visit>
void forEachElement(const QByteArray& path, Visit visit) {
    QXmlStreamReader reader(readMember(path));
    while (!reader.atEnd())
        if (reader.readNext() == QXmlStreamReader::StartElement)
            visit(reader.name(), reader.attributes());
}

QSet<int> durationStyles(const QByteArray& archive) {
    QSet<int> formats{builtInDurationFormat};
    QSet<int> styles;
    int next = -1;
    forEachElement(archive + "/xl/styles.xml", [&](QStringView name, const QXmlStreamAttributes& attributes) {
        if (name == u"numFmt" && attributes.value("formatCode").contains(u"[h", Qt::CaseInsensitive))
            formats << attributes.value("numFmtId").toInt();
        else if (name == u"cellXfs")
            next = 0;
        else if (name == u"xf" && next >= 0 &&
                 (++next, formats.contains(attributes.value("numFmtId").toInt())))
            styles << next - 1;
    });
    return styles;
}

QByteArray memberOf(const QByteArray& archive, const QString& sheetName) {
    QString id;
    QString target;
    forEachElement(archive + "/xl/workbook.xml",
                   [&](QStringView name, const QXmlStreamAttributes& attributes) {
                       if (name == u"sheet" && attributes.value("name") == sheetName)
                           id = attributes.value("r:id").toString();
                   });
    forEachElement(archive + "/xl/_rels/workbook.xml.rels",
                   [&](QStringView /*name*/, const QXmlStreamAttributes& attributes) {
                       if (attributes.value("Id") == id)
                           target = attributes.value("Target").toString();
                   });
    return archive + (target.startsWith('/') ? target : "/xl/" + target).toUtf8();
}

QString asTyped(const QString& days) {
    bool number = false;
    const double hours = 24 * days.toDouble(&number);
    if (!number || !(std::abs(hours) < 1e6))
        return days;
    const qint64 seconds = std::llround(std::abs(hours) * 3600);
    return QString::asprintf("%s%lld:%02lld:%02lld", hours < 0 ? "-" : "", seconds / 3600, seconds / 60 % 60,
                             seconds % 60);
}

} // namespace

void restoreDurations(const QByteArray& archive, const QString& sheetName, std::vector<Line>& records) {
    const QSet<int> styles = durationStyles(archive);
    if (styles.isEmpty())
        return;
    forEachElement(memberOf(archive, sheetName), [&](QStringView name,
                                                     const QXmlStreamAttributes& attributes) {
        const QStringView type = attributes.value("t");
        if (name != u"c" || !styles.contains(attributes.value("s").toInt()) ||
            !(type.isEmpty() || type == u"n"))
            return;
        const QStringView reference = attributes.value("r"); // such as AB12
        int letters = 0;
        int column = 0;
        for (; letters < std::min<qsizetype>(3, reference.size()) && reference[letters].isLetter(); ++letters)
            column = 26 * column + reference[letters].unicode() - 'A' + 1;
        const qint64 row = reference.mid(letters).toString().toLongLong();
        const auto record = std::ranges::lower_bound(records, row, {}, &Line::number);
        if (record != records.end() && record->number == row && column >= 1 && column <= record->cells.size())
            record->cells[column - 1] = asTyped(record->cells[column - 1]);
    });
}

} // namespace ptolemy::plugin
