#include "plugin/tables/signs.h"

#include "plugin/records/text.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

bool hasWords(const QString& cell) {
    return std::any_of(cell.begin(), cell.end(), [](QChar c) { return c.isLetter(); });
}

/// With ' for every stroke and " for every double one.
QString plainStrokes(QString cell) {
    for (const char16_t single : {u'\u0374', u'\u02B9', u'\u0384', u'\u2032', u'\u2019', u'\u00B4'})
        cell.replace(QChar(single), QLatin1Char('\''));
    for (const char16_t twice : {u'\u2033', u'\u201D', u'\u02BA'})
        cell.replace(QChar(twice), QLatin1Char('"'));
    return cell.replace(QLatin1String("''"), QLatin1String("\""));
}

const QRegularExpression& omicron() {
    static const QRegularExpression pattern(QStringLiteral("^[οΟ][\u0304\u0305]?(?=$|\\s)"));
    return pattern;
}

/// A β that is no part of ιβ, a twelfth.
const QRegularExpression& loneBeta() {
    static const QRegularExpression pattern(QStringLiteral("(?<![ιΙ])[βΒϐ]"));
    return pattern;
}

/// The position after the whole degrees.
auto startOfFractions(const QString& cell) {
    const auto stroke = cell.indexOf('\'');
    return (stroke >= 0 ? stroke : cell.indexOf(' ')) + 1;
}

} // namespace

QString hemisphereLetter(const QString& text) {
    static const std::array<std::pair<QRegularExpression, const char*>, 4> words = {{
        {QRegularExpression(
             QStringLiteral(R"(^((south(ern)?|su?e?d(lich)?|sur|austr(alis|ale)?|merid(ionalis|ionale?)?|)"
                            R"(notios|notion|νοτ(ος|ου|ιος|ιον|ια|ιου)?)\.?|not\.)$)")),
         "S"},
        {QRegularExpression(
             QStringLiteral(R"(^(north(ern)?|nord(lich)?|norte|sept(entrionalis|entrionale?)?|)"
                            R"(bor(ealis|eale?|eios|eion)?|βορ(ειος|ειον|εια|ειου)?)\.?$)")),
         "N"},
        {QRegularExpression(
             QStringLiteral(R"(^(east(ern)?|ost(lich)?|este?|orient(alis|ale?)?|ανατ(ολικον|ολη)?)\.?$)")),
         "E"},
        {QRegularExpression(QStringLiteral(
             R"(^(west(ern|lich)?|ouest|ovest|oeste|occid(entalis|entale?)?|δυτ(ικον)?|δυσ(ις)?)\.?$)")),
         "W"},
    }};
    if (text.size() > 2)
        for (const auto& [pattern, letter] : words)
            if (pattern.match(withoutMarks(text).toLower()).hasMatch())
                return letter;
    return text;
}

Signs::Signs(const QStringList& cells) {
    int greek = 0;
    int stroked = 0;
    int small = 0;
    int fractions = 0;
    int doubled = 0;
    for (const QString& written : cells) {
        if (!hasGreek(written) || omicron().match(written).hasMatch())
            continue;
        const QString cell = plainStrokes(written);
        const QString rest = cell.mid(startOfFractions(cell)).trimmed();
        ++greek;
        stroked += cell.contains('\'') ? 1 : 0;
        small += cell.front().isLower() ? 1 : 0;
        if (startOfFractions(cell) == 0 || rest.isEmpty())
            continue;
        ++fractions;
        doubled += rest.contains('"') ? 1 : 0;
        halfAsBeta_ = halfAsBeta_ || (rest.contains('"') && rest.indexOf(loneBeta()) == 0);
    }
    const auto most = [](int count, int all) { return count > 0 && 4 * count >= 3 * all; };
    strokes_ = most(stroked, greek);
    doubleStrokes_ = strokes_ && most(doubled, fractions);
    smallLetters_ = most(small, greek);
    greek_ = greek > 0;
}

/// No place of the Geography has a latitude of 70°, but many have that longitude.
bool Signs::isZero(const QString& cell, Axis axis) const {
    const bool capital = smallLetters_ && cell.front().isUpper();
    return axis == Axis::Lat ? strokes_ || capital : strokes_ && capital;
}

bool Signs::doubtful(const QString& cell, Axis axis) const {
    if (!hasWords(cell) || !omicron().match(cell).hasMatch())
        return false;
    const bool capital = smallLetters_ && cell.front().isUpper();
    return !(strokes_ && capital) && (axis == Axis::Lat || strokes_ || capital);
}

QString Signs::respelled(const QString& cell, Axis axis) const {
    static const QRegularExpression equator(QStringLiteral("^\\D*(ισημ|isemer|a?e?quat|a?equinoct)\\D*$"));
    // With no Greek letter beside it, the sign for a half could be anything. The rest of the table tells.
    static const QRegularExpression loneHalf(QStringLiteral("^(0 )?[L∠∟]['\"]?$"));
    if (greek_ && cell.size() <= 5 && loneHalf.match(plainStrokes(cell)).hasMatch())
        return QStringLiteral("½");
    if (!hasWords(cell))
        return cell;
    if (axis == Axis::Lat && equator.match(withoutMarks(cell).toLower()).hasMatch())
        return "0";
    QStringList words = cell.split(' ');
    QString hemisphere;
    if (words.size() > 1 && hemisphereLetter(words.last()) != words.last())
        hemisphere = ' ' + hemisphereLetter(words.takeLast());
    else if (words.size() > 1 && hemisphereLetter(words.first()) != words.first())
        hemisphere = ' ' + hemisphereLetter(words.takeFirst());
    const QString written = words.join(' ');
    QString text = plainStrokes(written);
    const QString unchanged = text;
    if (smallLetters_ && (text == "O" || text == "o"))
        text = "0";
    else if (omicron().match(text).hasMatch() && isZero(text, axis))
        text.replace(omicron(), "0");
    else if (doubleStrokes_ && hasGreek(text) && text.endsWith('"') && !text.contains('\'') &&
             (!text.contains(' ') || (halfAsBeta_ && text.indexOf(loneBeta()) == 0)))
        text.prepend("0 "); // fractions alone
    if (const auto start = startOfFractions(text); halfAsBeta_ && start > 0)
        text = text.left(start) + text.mid(start).replace(loneBeta(), QStringLiteral("\U00010175"));
    return (text == unchanged ? written : text) + hemisphere;
}

} // namespace ptolemy::plugin
