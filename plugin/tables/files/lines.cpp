#include "plugin/tables/files/lines.h"

#include "core/base/error.h"
#include "core/text/angle.h"
#include "plugin/records/text.h"
#include "plugin/tables/headings.h"
#include "plugin/tables/limits.h"

#include <QRegularExpression>
#include <QSet>

#include <algorithm>
#include <map>

namespace ptolemy::plugin {
namespace {

constexpr std::size_t mostTitleRows = 60;

qsizetype filled(const Line& record) {
    return record.cells.size() - record.cells.count(QString());
}

bool isNumber(QString cell) {
    bool number = false;
    cell.replace(',', '.').toDouble(&number);
    return number;
}

bool hasNumber(const Line& record) {
    return std::ranges::any_of(record.cells, isNumber);
}

/// Spreadsheets head a pair of columns with one merged cell: "Ancient" above "lon" and "lat".
void qualifyRepeats(QStringList& header, const Line& above) {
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

bool isComment(const Line& record) {
    static const QRegularExpression comment(R"(^(#+(\s|$)|#+\D|//|```))");
    return comment.match(record.cells.first()).hasMatch() && !hasNumber(record);
}

/// A second header row that names units, such as "deg" and "min".
bool namesUnits(const Line& record) {
    static const QRegularExpression unit(
        QStringLiteral(
            R"(^[\[(]?(°|'|′|°,\s?'|deg(rees?)?|grad|degrés|gradi|dd|(arc ?)?min(utes?)?|k?m|cm|mm|kg|s|%|-|text)?[\])]?$)"),
        QRegularExpression::CaseInsensitiveOption);
    return std::ranges::all_of(record.cells, [](const QString& cell) { return unit.match(cell).hasMatch(); });
}

/// A remark or a sum below the data.
bool isFooter(const Line& record, int width) {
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
bool holdsNumberedAngles(const Line& record, const QStringList& expected) {
    return std::ranges::any_of(expected, [&](const QString& name) {
        try {
            parseAngle(record.cells.value(columnNumbered(name)).toStdString());
            return true;
        } catch (const Error&) {
            return false;
        }
    });
}

/// The names of the columns for the downloads of GeoNames, which have no header; otherwise none.
QStringList namesInGeoNames(const Line& record) {
    static const QRegularExpression date(R"(^\d{4}-\d\d-\d\d$)");
    static const QRegularExpression nameRow(
        R"(^\d+\t\d+\t(?:[a-z][\w-]*\t|\t\D)[^\t]*(\t1?){0,4}(\t[\d-]*){0,2}$)");
    const QStringList& cells = record.cells;
    if (cells.size() == 19 && isNumber(cells[0]) && isNumber(cells[4]) && isNumber(cells[5]) &&
        date.match(cells[18]).hasMatch())
        return QStringLiteral(
                   "geonameid name asciiname alternatenames latitude longitude feature_class feature_code "
                   "country_code cc2 admin1 admin2 admin3 admin4 population elevation dem timezone modified")
            .split(' ');
    if (nameRow.match(cells.join('\t')).hasMatch() && cells[0].size() > 5)
        return QStringLiteral(
                   "alternate_id geonameid language name preferred short colloquial historic from to")
            .split(' ');
    return {};
}

/// `first` is the index of the first record after the header, if there is one.
std::vector<Line> dataIn(Log& log, std::vector<Line>& records, std::size_t first, int width) {
    const QStringList original = first > 0 ? records[first - 1].cells : QStringList();

    std::size_t end = records.size();
    while (end > first + 1 && isFooter(records[end - 1], width))
        --end;
    std::vector<Line> data;
    QStringList skipped;
    for (std::size_t i = first; i < records.size(); ++i) {
        Line& record = records[i];
        if (i >= end || isComment(record) || record.cells == original || (i == first && namesUnits(record))) {
            skipped << QString::number(record.number);
            continue;
        }
        if (record.cells.size() > width && record.problem.isEmpty())
            record.problem = tr("it has %1 cells but the header has %2; put quotes around text or numbers "
                                "that hold the delimiter")
                                 .arg(record.cells.size())
                                 .arg(width);

        std::for_each(record.cells.begin(), record.cells.end(), unguard);
        data.push_back(std::move(record));
    }
    if (!skipped.isEmpty())
        log.caution(tr("rows taken for comments, footers, units or a repeated header, not data: %1")
                        .arg(listOf(skipped)));
    return data;
}

} // namespace

void addLine(std::vector<Line>& records, Line record, qint64& cells) {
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

HeaderGuess findHeader(const std::vector<Line>& records, const QStringList& expected) {
    const std::size_t searched = std::min(records.size(), mostTitleRows);
    HeaderGuess best;
    std::map<int, int> widths;
    for (std::size_t i = 0; i < searched; ++i) {
        const QStringList& cells = records[i].cells;
        const auto familiar = static_cast<int>(std::ranges::count_if(cells, [&](const QString& cell) {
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
    const int usual = std::ranges::max_element(widths, {}, &std::pair<const int, int>::second)->first;
    for (std::size_t i = 0; i < searched; ++i)
        if (records[i].cells.size() >= usual)
            return {i, i == best.index ? best.familiar : 0};
    return best;
}

Table tableOf(const QStringList& header, std::vector<Line> records) {
    if (std::ssize(records) * header.size() > mostCells)
        fail(tr("it has more than the limit of %1 cells").arg(mostCells));
    Table table;
    for (const QString& heading : header)
        table.columns.push_back({heading});
    table.rows.reserve(records.size());
    // A gazetteer repeats most of its cells from row to row, and these share one text.
    std::vector<QString> above;
    for (Line& record : records) {
        const QStringList cells = std::exchange(record.cells, {});
        Row& row = table.rows.emplace_back(
            Row{Row::Values(std::max(cells.size(), header.size())), {}, record.number, record.problem});
        above.resize(row.values.size());
        for (int c = 0; c < cells.size(); ++c)
            if (!cells[c].isEmpty())
                row.values[c] = above[c] == cells[c] ? above[c] : above[c] = cells[c];
    }
    return table;
}

Table tableOf(Log& log, std::vector<Line> records, const QStringList& expected) {
    if (records.empty())
        fail(tr("it is empty"));
    const HeaderGuess guess = findHeader(records, expected);
    const Line& header = records[guess.index];
    QStringList names = namesInGeoNames(records.front());
    if (!names.isEmpty()) {
        log.note(tr("it has no header, and the columns of GeoNames"));
    } else if (guess.familiar < 2 && holdsNumberedAngles(header, expected)) {
        for (const Line& record : records)
            while (names.size() < record.cells.size())
                names << QStringLiteral("field_%1").arg(names.size() + 1);
        log.note(tr("it has no header, so its columns go by their numbers"));
    }
    if (!names.isEmpty())
        return tableOf(names, dataIn(log, records, 0, static_cast<int>(names.size())));
    if (guess.familiar == 0 && hasNumber(header))
        fail(tr("it has no header: row %1 holds numbers. Add a first row with names such as id, name, lon, "
                "lat, or give the columns' numbers, from 1, in the parameters ending in _FIELD")
                 .arg(header.number));
    names = header.cells;
    if (guess.index > 0 && filled(records[guess.index - 1]) > 1)
        qualifyRepeats(names, records[guess.index - 1]);
    if (guess.index > 0)
        log.note(tr("the header is row %1; the rows above it were taken for titles").arg(header.number));
    makeDistinct(names);
    return tableOf(names, dataIn(log, records, guess.index + 1, static_cast<int>(names.size())));
}

} // namespace ptolemy::plugin
