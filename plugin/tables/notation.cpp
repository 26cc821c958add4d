#include "plugin/tables/notation.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

/// Counts bare numbers with a fraction by whether that fraction could be minutes.
struct Evidence {
    int like = 0;
    int unlike = 0;
    /// Those alike that a decimal would hardly be: a multiple of five minutes, in two digits, not a quarter.
    int telling = 0;
    /// Those alike that are not simply .5 or .25.
    int open = 0;
    /// Those of them that are tens of minutes or fives, but for the 50 of a half.
    int fives = 0;
    QString example;
    /// The first that is unlike.
    QString oddRow;

    void add(const QString& text, const Row& row) {
        static const QRegularExpression bare(QStringLiteral(R"(^[-+−]?\d+[.,](\d+)\s*[NSEW]?$)"));
        const QRegularExpressionMatch match = bare.match(text);
        if (!match.hasMatch())
            return;
        const QString written = match.captured(1);
        // A spreadsheet stores 58.3 as 58.299999999999997.
        const double minutes = ("0." + written).toDouble() * 100;
        const int whole = static_cast<int>(std::lround(minutes));
        if (minutes == 0)
            return;
        if (std::abs(minutes - whole) > 1e-9 || whole >= 60 || (written.size() > 2 && written.size() < 12)) {
            if (++unlike == 1)
                oddRow = tr("row %1 (%2)").arg(QString::number(row.number), text);
            return;
        }
        ++like;
        if (written == "5" || written == "25")
            return;
        ++open;
        telling += written.size() == 2 && whole % 5 == 0 ? 1 : 0;
        fives += whole % 5 == 0 && whole != 50 ? 1 : 0;
        if (example.isEmpty())
            example = text;
    }

    /// One value in twenty may be a slip of the pen, and one in seven among plain minutes.
    bool alike() const { return open > 0 && (unlike * 20 <= like || unlike * 6 <= fives); }
    bool strong() const { return alike() && (open >= 10 || telling == open); }
};

bool blank(const QString& text) {
    static const QRegularExpression missing(QStringLiteral(R"(^([-–—?.]*|n/?a|#n/a|null|none|\\N)$)"),
                                            QRegularExpression::CaseInsensitiveOption);
    return text.isEmpty() || (!text.back().isDigit() && missing.match(text).hasMatch());
}

/// A minute or second cell in degrees. It may repeat its mark, and may hold a Greek or vulgar fraction.
double readPart(const QString& text, Part part) {
    static const QRegularExpression mark(QStringLiteral(R"(\s*['′’"″]+$)"));
    const QString bare = QString(text).remove(mark);
    const double value = parseAngle(bare.toStdString());
    const auto unit = [&] { return part == Part::Minutes ? tr("minutes") : tr("seconds"); };
    if (bare.front().script() == QChar::Script_Greek || bare.front().isSurrogate() || bare.contains('/') ||
        (value < 1 && !bare.front().isDigit() && bare.front().isNumber()))
        fail(tr("the cell \"%1\" holds a fraction where %2 are expected; write it beside the degrees, or put "
                "\"fraction\" in the column's name")
                 .arg(text, unit()));
    if (std::abs(value) >= 60)
        fail(tr("the cell \"%1\" holds 60 %2 or more").arg(text, unit()));
    return value / (part == Part::Minutes ? 60 : 3600);
}

/// A cell of fractions in degrees: "𐅵 γ", "1/2 1/3" or 0.83.
double readFraction(const QString& text, const Signs& signs, Axis axis, bool negative) {
    bool number = false;
    double value = QString(text).replace(',', '.').toDouble(&number);
    // Some tables repeat the sign of the degrees.
    if (number && negative)
        value = std::abs(value);
    if (!number)
        value = parseAngle(
            signs.respelled("0 " + text, axis).replace('L', QStringLiteral("\U00010175")).toStdString());
    if (!(value >= 0 && value < 1))
        fail(tr("the cell \"%1\" is no fraction of a degree").arg(text));
    return value;
}

/// The letter that a row's columns of hemispheres, signs and flags give, if any.
QString hemisphereIn(const Row& row, const AngleColumns& columns, Axis axis) {
    if (std::max({columns[Part::Negative], columns[Part::Positive], columns[Part::Hemisphere]}) < 0)
        return {};
    const QString positive = axis == Axis::Lat ? "N" : "E";
    QString negative = axis == Axis::Lat ? "S" : "W";
    for (const Part part : {Part::Negative, Part::Positive})
        if (const QString text = row.text(columns[part]); !text.isEmpty()) {
            const std::optional<bool> truth = truthOf(text);
            if (!truth || text.toUpper() == positive)
                return hemisphereLetter(text);
            if (*truth == (part == Part::Negative))
                return negative;
        }
    const QString text = row.text(columns[Part::Hemisphere]);
    return QStringList{"-", "−", "-1"}.contains(text)   ? negative
           : QStringList{"+", "1", "+1"}.contains(text) ? positive
                                                        : hemisphereLetter(text);
}

Notation chooseNotation(Log& log, const Table& table, const PointColumns& columns, Frame frame,
                        BareNumbers numbers) {

    if (numbers == BareNumbers::Decimal || columns.lon[Part::Minutes] >= 0 ||
        columns.lat[Part::Minutes] >= 0 || columns.lon[Part::Fraction] >= 0)
        return Notation::Decimal;
    PerAxis<Evidence> each;
    Evidence both;
    for (const Axis axis : axes)
        for (const Row& row : table.rows) {
            if (each[axis].unlike * 3 > static_cast<int>(table.rows.size()))
                break;
            const QString text = row.text(columns[axis][Part::Degrees]);
            each[axis].add(text, row);
            both.add(text, row);
        }
    if (numbers == BareNumbers::DegreesMinutes) {
        if (frame != Frame::Modern || both.like >= 5 * both.unlike)
            return Notation::DegreesMinutes;
        log.note(tr("%1: its numbers cannot be degrees and minutes, so they are read as decimal degrees.")
                     .arg(table.name));
        return Notation::Decimal;
    }
    for (const Axis axis : axes) {
        const Evidence& column = each[axis];
        if (!column.alike() || !(both.alike() || column.open >= 10))
            continue;
        const QString message =
            tr("%1: the values of the column \"%2\", such as %3, look like degrees and minutes, but could be "
               "decimal degrees. Set NOTATION to degrees_minutes or to decimal.")
                .arg(table.name, table.heading(columns[axis][Part::Degrees]), column.example) +
            ifAny(' ' + tr("Check %1, which cannot be minutes."), both.oddRow);
        if (both.strong() || column.open >= 25 || (column.open >= 10 && column.telling == column.open))
            fail(message);
        log.caution(message + ' ' + tr("They were read as decimal degrees."));
        break;
    }
    return Notation::Decimal;
}

} // namespace

std::optional<ArcMinutes> readSigma(const Row& row, int column) {
    const QString text = row.text(column);
    if (text.isEmpty())
        return std::nullopt;
    const ArcMinutes sigma = parseMinutes(text.toStdString());
    if (sigma.value <= 0)
        fail(tr("its sigma is %1, but a sigma must be greater than zero").arg(text));
    return sigma;
}

Spelling spellingOf(const Table& table, const PointColumns& columns) {
    QStringList cells;
    for (const Row& row : table.rows)
        for (const Axis axis : axes)
            if (const QString degrees = row.text(columns[axis][Part::Degrees]);
                !degrees.isEmpty() && !degrees.front().isDigit())
                cells << (degrees + ' ' + row.text(columns[axis][Part::Fraction])).trimmed();
    return {Notation::Decimal, Signs(cells)};
}

Spelling chooseSpelling(Log& log, const Table& table, const PointColumns& columns, Frame frame,
                        BareNumbers numbers) {
    Spelling spelling = spellingOf(table, columns);
    spelling.notation = chooseNotation(log, table, columns, frame, numbers);
    for (const Axis axis : axes) {
        QMap<bool, QStringList> byZero;
        for (const Row& row : table.rows)
            if (const QString cell = row.text(columns[axis][Part::Degrees]);
                spelling.signs.doubtful(cell, axis))
                byZero[spelling.signs.respelled(cell, axis).startsWith('0')] << QString::number(row.number);
        for (auto rows = byZero.cbegin(); rows != byZero.cend(); ++rows)
            log.caution(tr("%1: an omicron in \"%2\" can be 0° or 70°, and was read as %3°. Write 0 or οʹ to "
                           "settle it. Rows: %4.")
                            .arg(table.name, table.heading(columns[axis][Part::Degrees]),
                                 rows.key() ? "0" : "70", listOf(*rows)));
    }
    return spelling;
}

std::optional<double> readAngle(const Row& row, const AngleColumns& columns, const Spelling& spelling,
                                Axis axis) {
    const QVariant cell = row.values.value(columns[Part::Degrees]);
    const bool split =
        std::any_of(columns.parts.begin() + 1, columns.parts.end(), [](int column) { return column >= 0; });
    if (!split && cell.userType() == QMetaType::Double && !cell.isNull() &&
        spelling.notation == Notation::Decimal)
        return cell.toDouble();
    const QString fraction = row.text(columns[Part::Fraction]);
    QString text = spelling.signs.respelled(cellText(cell), axis);
    if (blank(text)) {
        if (split && !blank(row.text(columns[Part::Minutes])))
            fail(tr("it has minutes but no degrees"));
        if (blank(fraction))
            return std::nullopt;
        text = "0";
    }
    if (!split)
        return parseAngle(text.toStdString(), spelling.notation, axis);
    const QString letter = hemisphereIn(row, columns, axis);
    const QString hemisphere = text.endsWith(' ' + letter) ? QString() : ' ' + letter;
    const double degrees = parseAngle((text + hemisphere).toStdString(), spelling.notation, axis);
    // Zero degrees have no sign, so -0 and 0 W are asked for theirs with another digit.
    bool negative = degrees < 0;
    if (degrees == 0) {
        const QString other = text.contains('0') ? QString(text).replace('0', '1') : "1";
        negative = parseAngle((other + hemisphere).toStdString()) < 0 || fraction.startsWith('-');
    }
    double rest = blank(fraction) ? 0 : readFraction(fraction, spelling.signs, axis, negative);
    // Three decimals of a twelfth.
    if (constexpr double rounding = 0.0005;
        columns.twelfths && std::abs(std::remainder(rest, 1.0 / 12)) < rounding)
        rest = std::round(12 * rest) / 12;
    for (const Part part : {Part::Minutes, Part::Seconds}) {
        if (blank(row.text(columns[part])))
            continue;
        const double value = readPart(row.text(columns[part]), part);
        if (value < 0 && degrees > 0)
            fail(tr("its degrees are positive but its minutes negative"));
        negative = negative || value < 0;
        rest += std::abs(value);
    }
    if (rest > 0 && degrees != std::floor(degrees))
        fail(tr("it has both a fraction of a degree, %1, and minutes or a further fraction").arg(text));
    return (negative ? -1 : 1) * (std::abs(degrees) + rest);
}

std::optional<double> angleOrNothing(const Row& row, const AngleColumns& columns, const Spelling& spelling,
                                     Axis axis) {
    try {
        return readAngle(row, columns, spelling, axis);
    } catch (const Error&) {
        return std::nullopt; // the reader reports it, if the column is used
    }
}

} // namespace ptolemy::plugin
