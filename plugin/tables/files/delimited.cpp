#include "plugin/tables/files/delimited.h"

#include "core/base/error.h"
#include "plugin/records/text.h"
#include "plugin/tables/files/json_records.h"
#include "plugin/tables/files/running_text.h"
#include "plugin/tables/limits.h"

#include <QRegularExpression>

#include <algorithm>

namespace ptolemy::plugin {
namespace {

/// Splits text into records. A quote is special only at the start of a cell, so 20.5"E needs none.
/// The delimiter ' ' stands for any run of spaces.
class Splitter {
public:
    Splitter(const QString& text, QChar delimiter) : text_(text), delimiter_(delimiter) {}

    std::vector<Line> split(std::size_t most) {
        std::vector<Line> records;
        qint64 cells = 0;
        while (at_ < text_.size() && records.size() < most)
            addLine(records, nextLine(), cells);
        return records;
    }

    /// The lines in which a quotation mark opens a cell and is not closed.
    QStringList strayQuotes;

private:
    bool atLineEnd() const { return at_ >= text_.size() || text_[at_] == '\n' || text_[at_] == '\r'; }
    bool atCellEnd() const { return atLineEnd() || text_[at_] == delimiter_; }

    void skipSpaces() {
        while (at_ < text_.size() && text_[at_] == ' ')
            ++at_;
    }

    QString upToCellEnd() {
        const int start = at_;
        while (!atCellEnd())
            ++at_;
        return text_.mid(start, at_ - start);
    }

    /// The delimiters from a position to the end of its line, which `position` then passes.
    int delimitersInLine(qsizetype& position) const {
        const qsizetype end = text_.indexOf('\n', position);
        const QStringView line = QStringView(text_).mid(position, (end < 0 ? text_.size() : end) - position);
        position = end < 0 ? text_.size() : end + 1;
        return static_cast<int>(std::count(line.begin(), line.end(), delimiter_));
    }

    /// Whether two stray quotation marks enclose line ends, as shown by lines that begin alike and are whole
    /// rows without them.
    bool swallowsRows(const QString& cell) const {
        qsizetype position = recordStart_;
        if (width_ <= 2 || !cell.contains('\n') || delimitersInLine(position) != width_ - 1 ||
            position == text_.size())
            return false;
        const QChar first = text_[recordStart_];
        const QChar next = text_[static_cast<int>(position)];
        return (first.isDigit() ? next.isDigit() : next == first) && delimitersInLine(position) == width_ - 1;
    }

    /// False, with nothing consumed, if the quote is never properly closed.
    bool quoted(QString& cell) {
        const int start = at_++;
        for (auto quote = text_.indexOf('"', at_); quote >= 0; quote = text_.indexOf('"', at_)) {
            cell.append(text_.constData() + at_, static_cast<int>(quote) - at_);
            at_ = static_cast<int>(quote) + 1;
            if (at_ < text_.size() && text_[at_] == '"') {
                cell += text_[at_++];
                continue;
            }
            if (delimiter_ != ' ')
                skipSpaces();
            if (!atCellEnd() || swallowsRows(cell))
                break;
            if (cell.contains('\r'))
                cell.replace("\r\n", "\n").replace('\r', '\n');
            line_ += cell.count('\n');
            return true;
        }
        at_ = start;
        return false;
    }

    Line nextLine() {
        Line record{line_, {}};
        recordStart_ = at_;
        while (true) {
            skipSpaces();
            QString cell;
            const bool opens = at_ < text_.size() && text_[at_] == '"';
            if (!opens || !quoted(cell)) {
                cell = upToCellEnd();
                if (opens && cell.count('"') % 2 == 1)
                    strayQuotes << QString::number(line_);
            }
            if (record.cells.size() <= mostColumns || !cell.isEmpty())
                record.cells << std::move(cell).trimmed();
            if (record.cells.size() > mostColumns + 1)
                fail(tr("row %1 has more than the limit of %2 columns").arg(line_).arg(mostColumns));
            if (atLineEnd())
                break;
            ++at_;
        }
        at_ += QStringView(text_).mid(std::min<qsizetype>(at_, text_.size())).startsWith(u"\r\n") ? 2 : 1;
        ++line_;
        width_ = record.cells.size();
        return record;
    }

    const QString& text_;
    QChar delimiter_;
    int at_ = 0;
    int recordStart_ = 0;
    /// Of the last record.
    qsizetype width_ = 0;
    qint64 line_ = 1;
};

/// The delimiter that gives the most familiar header, and among equals the most rows of its width.
QChar findDelimiter(const QString& text, const QStringList& expected) {
    static const QRegularExpression declaration("^\"?sep=(.)\"?[\\r\\n]");
    if (const auto declared = declaration.match(text.left(12)); declared.hasMatch())
        return declared.captured(1).at(0);
    // Tabs that all follow another delimiter only align the columns.
    static const QRegularExpression ownTab(R"([^,;\s] *\t(?!\s*[,;]))");
    const bool onlyPads = !text.left(1 << 16).contains(ownTab);
    QChar best = ',';
    std::pair<int, std::ptrdiff_t> highest(0, 0);
    for (const QChar delimiter : QStringLiteral("\t;,| ")) {
        std::vector<Line> sample;
        try {
            sample = Splitter(text, delimiter).split(100);
        } catch (const Error&) {
            continue; // a wrong delimiter can make too many columns; the right one reports real excess
        }
        if (sample.empty() || (delimiter == ' ' && highest.first > 0) || (delimiter == '\t' && onlyPads))
            continue;
        const HeaderGuess header = findHeader(sample, expected);
        const int width = sample[header.index].cells.size();
        const std::pair score(header.familiar,
                              std::count_if(sample.begin(), sample.end(), [&](const Line& r) {
                                  return width > 1 && r.cells.size() == width;
                              }));
        if (score > highest &&
            (delimiter != ' ' || (header.familiar > 1 && 2 * score.second > std::ssize(sample)))) {
            highest = score;
            best = delimiter;
        }
    }
    return best;
}

/// Whether it has a familiar header, or the user has named columns by their numbers.
bool isPlainlyATable(const QString& text, QChar delimiter, const QStringList& expected) {
    try {
        const std::vector<Line> sample = Splitter(text, delimiter).split(100);
        const HeaderGuess header = sample.empty() ? HeaderGuess() : findHeader(sample, expected);
        // Prose may have a familiar word between its commas, but its lines have no common width.
        const auto asWide = std::ranges::count_if(
            sample, [&](const Line& line) { return line.cells.size() == sample[header.index].cells.size(); });
        if (header.familiar > 2 ||
            (header.familiar > 0 && 2 * asWide > std::ssize(sample) && header.index == 0))
            return true;
    } catch (const Error&) {
        return false;
    }
    return std::ranges::any_of(expected, [](const QString& name) { return columnNumbered(name) >= 0; });
}

} // namespace

Table readDelimited(Log& log, const QByteArray& bytes, const Encoding& encoding,
                    const QStringList& expected) {
    if (bytes.startsWith("PK\x03\x04"))
        fail(tr(
            "it is a zip archive or a spreadsheet, not text; give it the ending .xlsx or .ods if it is one"));
    if (isJsonRecords(bytes))
        return readJsonRecords(bytes);
    const QString decoded = decode(bytes, encoding);
    // A Georeferencer file names its CRS in a line of commas and quotes, which is no row.
    const QString crs = decoded.startsWith("#CRS:") ? decoded.section('\n', 0, 0) : QString();
    const QString text = decoded.mid(crs.size());
    const QChar delimiter = findDelimiter(text, expected);
    if (std::optional<Table> edition =
            isPlainlyATable(text, delimiter, expected) ? std::nullopt : readRunningText(log, text))
        return std::move(*edition);
    Splitter splitter(text, delimiter);
    Table table = tableOf(log, splitter.split(SIZE_MAX), expected);
    table.crs = crs.mid(qstrlen("#CRS:")).trimmed();
    if (!splitter.strayQuotes.isEmpty())
        log.caution(tr("a quotation mark that is never closed was read as text. Rows: %1")
                        .arg(listOf(splitter.strayQuotes)));
    return table;
}

} // namespace ptolemy::plugin
