#include "plugin/files/tables/sheet.h"

#include "core/base/error.h"
#include "core/text/angle.h"
#include "plugin/files/tables/headings.h"
#include "plugin/files/tables/limits.h"
#include "plugin/files/text.h"

#include <QRegularExpression>
#include <QSet>

#include <algorithm>
#include <map>

namespace ptolemy::plugin {
namespace {

constexpr std::size_t mostTitleRows = 60;

int filled(const Record& record) {
    return static_cast<int>(std::count_if(record.cells.begin(), record.cells.end(),
                                          [](const QString& c) { return !c.isEmpty(); }));
}

bool isNumber(QString cell) {
    bool number = false;
    cell.replace(',', '.').toDouble(&number);
    return number;
}

bool hasNumber(const Record& record) {
    return std::any_of(record.cells.begin(), record.cells.end(), isNumber);
}

/// Spreadsheets head a pair of columns with one merged cell: "Ancient" above "lon" and "lat".
void qualifyRepeats(QStringList& header, const Record& above) {
    const QStringList names = header;
    QString group;
    for (int i = 0; i < names.size(); ++i) {
        if (!above.cells.value(i).isEmpty())
            group = above.cells[i];
        if (!names[i].isEmpty() && !group.isEmpty() && names.count(names[i]) > 1)
            header[i] = group + ' ' + names[i];
    }
}

void makeDistinct(QStringList& header) {
    QSet<QString> seen;
    for (int i = 0; i < header.size(); ++i) {
        const QString name =
            header[i].isEmpty() ? QStringLiteral("field_%1").arg(i + 1) : header[i].simplified();
        header[i] = name;
        for (int copy = 2; seen.contains(header[i]); ++copy)
            header[i] = QStringLiteral("%1 copy%2").arg(name).arg(copy);
        seen << header[i];
    }
}

bool isComment(const Record& record) {
    static const QRegularExpression comment(R"(^(#+(\s|$)|#+\D|//|```))");
    return comment.match(record.cells.first()).hasMatch() && !hasNumber(record);
}

/// A second header row that names units, such as "deg" and "min".
bool namesUnits(const Record& record) {
    static const QRegularExpression unit(
        QStringLiteral(
            R"(^[\[(]?(°|'|′|°,\s?'|deg(rees?)?|grad|degrés|gradi|dd|(arc ?)?min(utes?)?|k?m|cm|mm|kg|s|%|-|text)?[\])]?$)"),
        QRegularExpression::CaseInsensitiveOption);
    return std::all_of(record.cells.begin(), record.cells.end(),
                       [](const QString& cell) { return unit.match(cell).hasMatch(); });
}

/// A remark or a sum below the data.
bool isFooter(const Record& record, int width) {
    static const QRegularExpression total("^(grand )?(total|totale|totals|sum|summe|gesamt|somme)\\b",
                                          QRegularExpression::CaseInsensitiveOption);
    const QString& first = record.cells.first();
    return total.match(first).hasMatch() || (width > 2 && filled(record) == 1 && first.contains(' '));
}

/// Undoes the apostrophe that keeps a spreadsheet from taking text for a formula.
void unguard(QString& cell) {
    if (cell.size() > 1 && cell[0] == '\'' && QStringLiteral("=+-@").contains(cell[1]))
        cell.remove(0, 1);
}

/// Whether the user has given columns by number, and the record has angles in some of them.
bool holdsNumberedAngles(const Record& record, const QStringList& expected) {
    return std::any_of(expected.begin(), expected.end(), [&](const QString& name) {
        try {
            parseAngle(record.cells.value(columnNumbered(name)).toStdString());
            return true;
        } catch (const Error&) {
            return false;
        }
    });
}

/// The names of the columns for the downloads of GeoNames, which have no header; otherwise none.
QStringList namesInGeoNames(const Record& record) {
    static const QRegularExpression date(R"(^\d{4}-\d\d-\d\d$)");
    static const QRegularExpression nameRow(R"(^\d+\t\d+\t[a-z_-]*\t\D[^\t]*(\t1?){0,4}$)");
    const QStringList& cells = record.cells;
    if (cells.size() == 19 && isNumber(cells[0]) && isNumber(cells[4]) && isNumber(cells[5]) &&
        date.match(cells[18]).hasMatch())
        return QStringLiteral(
                   "geonameid name asciiname alternatenames latitude longitude feature_class feature_code "
                   "country_code cc2 admin1 admin2 admin3 admin4 population elevation dem timezone "
                   "modified")
            .split(' ');
    if (nameRow.match(cells.join('\t')).hasMatch() && cells[0].size() > 5)
        return QStringLiteral(
                   "alternate_id geonameid language name preferred short colloquial historic from to")
            .split(' ');
    return {};
}

/// `first` is the index of the first record after the header, if there is one.
void takeData(Sheet& sheet, std::vector<Record>& records, std::size_t first) {
    const QStringList original = first > 0 ? records[first - 1].cells : QStringList();
    const int width = sheet.header.size();
    std::size_t end = records.size();
    while (end > first + 1 && isFooter(records[end - 1], width))
        --end;
    QStringList skipped;
    for (std::size_t i = first; i < records.size(); ++i) {
        Record& record = records[i];
        if (i >= end || isComment(record) || record.cells == original || (i == first && namesUnits(record))) {
            skipped << QString::number(record.number);
            continue;
        }
        if (record.cells.size() > width && record.problem.isEmpty())
            record.problem =
                tr("it has %1 cells but the header has %2; put quotes around text or numbers that "
                   "hold the delimiter")
                    .arg(record.cells.size())
                    .arg(width);
        while (record.cells.size() < width)
            record.cells << QString();
        std::for_each(record.cells.begin(), record.cells.end(), unguard);
        sheet.records.push_back(std::move(record));
    }
    if (!skipped.isEmpty())
        sheet.warnings << tr("rows taken for comments, footers, units or a repeated header, not data: %1")
                              .arg(listOf(skipped));
}

} // namespace

int columnNumbered(const QString& name) {
    return (name.startsWith("field_") ? name.mid(6) : name).toInt() - 1;
}

void addRecord(std::vector<Record>& records, Record record, qint64& cells) {
    while (!record.cells.isEmpty() && record.cells.last().isEmpty())
        record.cells.removeLast();
    if (record.cells.isEmpty())
        return;
    if (record.cells.size() > mostColumns)
        fail(tr("row %1 has more than the limit of %2 columns").arg(record.number).arg(mostColumns));
    if (static_cast<qint64>(records.size()) > mostRows)
        fail(tr("it has more than the limit of %1 rows").arg(mostRows));
    if ((cells += record.cells.size()) > mostCells)
        fail(tr("it has more than the limit of %1 cells").arg(mostCells));
    records.push_back(std::move(record));
}

HeaderGuess findHeader(const std::vector<Record>& records, const QStringList& expected) {
    const std::size_t searched = std::min(records.size(), mostTitleRows);
    HeaderGuess best;
    std::map<int, int> widths;
    for (std::size_t i = 0; i < searched; ++i) {
        const QStringList& cells = records[i].cells;
        const auto familiar =
            static_cast<int>(std::count_if(cells.begin(), cells.end(), [&](const QString& cell) {
                return (expected.contains(cell, Qt::CaseInsensitive) && !isNumber(cell)) ||
                       classifyHeading(cell).role != Role::None;
            }));
        // Data can hold a familiar word too, but then beside numbers.
        if (familiar > best.familiar && cells.size() > 1 && (familiar > 2 || !hasNumber(records[i])))
            best = {i, familiar};
        ++widths[cells.size()];
    }
    if (best.familiar >= 2)
        return best;
    const int usual = std::max_element(widths.begin(), widths.end(), [](const auto& a, const auto& b) {
                          return a.second < b.second;
                      })->first;
    for (std::size_t i = 0; i < searched; ++i)
        if (records[i].cells.size() >= usual)
            return {i, i == best.index ? best.familiar : 0};
    return best;
}

Sheet makeSheet(std::vector<Record> records, const QStringList& expected) {
    if (records.empty())
        fail(tr("it is empty"));
    const HeaderGuess guess = findHeader(records, expected);
    const Record& header = records[guess.index];
    Sheet sheet;
    const auto checkSize = [&] {
        if (static_cast<qint64>(records.size()) * sheet.header.size() > mostCells)
            fail(tr("it has more than the limit of %1 cells").arg(mostCells));
    };
    if (sheet.header = namesInGeoNames(records.front()); !sheet.header.isEmpty()) {
        sheet.notes << tr("it has no header, and the columns of GeoNames");
    } else if (guess.familiar < 2 && holdsNumberedAngles(header, expected)) {
        for (const Record& record : records)
            while (sheet.header.size() < record.cells.size())
                sheet.header << QStringLiteral("field_%1").arg(sheet.header.size() + 1);
        sheet.notes << tr("it has no header, so its columns go by their numbers");
    }
    if (!sheet.header.isEmpty()) {
        checkSize();
        takeData(sheet, records, 0);
        return sheet;
    }
    if (guess.familiar == 0 && hasNumber(header))
        fail(tr("it has no header: row %1 holds numbers. Add a first row with names such as id, name, lon, "
                "lat, or "
                "give the columns' numbers, from 1, in the parameters ending in _FIELD")
                 .arg(header.number));
    sheet.header = header.cells;
    if (guess.index > 0 && filled(records[guess.index - 1]) > 1)
        qualifyRepeats(sheet.header, records[guess.index - 1]);
    for (std::size_t i = 0; i < guess.index; ++i)
        sheet.titles << records[i].cells.join(',');
    if (guess.index > 0)
        sheet.notes << tr("the header is row %1; the rows above it were taken for titles").arg(header.number);
    makeDistinct(sheet.header);
    checkSize();
    takeData(sheet, records, guess.index + 1);
    return sheet;
}

} // namespace ptolemy::plugin
