#include "plugin/records/text.h"

#include "core/base/error.h"
#include "core/base/format.h"
#include "core/base/lists.h"
#include "core/text/angle.h"

#include <algorithm>
#include <cmath>

namespace ptolemy::plugin {
namespace {

bool isAscii(const QString& text) {
    return std::all_of(text.begin(), text.end(), [](QChar c) { return c.unicode() < 128; });
}

} // namespace

void fail(const QString& message) {
    throw Error(message.toStdString());
}

QString enumerated(const QStringList& items) {
    return items.size() < 2 ? items.value(0)
                            : tr("%1 and %2").arg(items.mid(0, items.size() - 1).join(", "), items.last());
}

QString joined(QStringList parts, const QString& separator) {
    parts.removeAll(QString());
    parts.removeDuplicates();
    return parts.join(separator);
}

QString listOf(const QStringList& items) {
    return qs(ptolemy::listOf(eachOf(items, [](const QString& item) { return item.toStdString(); })));
}

QString cellText(const QVariant& value) {
    if (value.isNull())
        return {};
    if (value.userType() != QMetaType::Double)
        return value.toString().trimmed();
    const double number = value.toDouble();
    return qs(number == std::floor(number) && std::abs(number) < 1e18 ? fixed(number, 0) : exact(number));
}

QString idText(const QVariant& value) {
    QString text = cellText(value);
    if (!isAscii(text)) {
        for (const char16_t invisible : {u'\u200B', u'\u200E', u'\u200F', u'\uFEFF'})
            text.remove(QChar(invisible));
        return text.normalized(QString::NormalizationForm_C).trimmed();
    }
    const int point = std::max(text.indexOf('.'), text.indexOf(','));
    // Three zeros may be those of a thousand.
    if (point > 0 && point + 1 < text.size() && point + 4 != text.size() &&
        std::all_of(text.cbegin(), text.cbegin() + point, [](QChar c) { return c.isDigit() || c == '-'; }) &&
        std::all_of(text.cbegin() + point + 1, text.cend(), [](QChar c) { return c == '0'; }))
        text.truncate(point);
    return text;
}

QString withoutMarks(const QString& text) {
    if (isAscii(text))
        return text;
    QString plain;
    for (const QChar c : text.normalized(QString::NormalizationForm_D))
        if (!c.isMark())
            plain += c;
    return plain;
}

bool hasGreek(QStringView text) {
    return std::any_of(text.begin(), text.end(), [](QChar c) { return c.script() == QChar::Script_Greek; });
}

QString guarded(const QString& text) {
    if (text.size() < 2 || !QStringLiteral("=+-@").contains(text.front()))
        return text;
    try {
        parseAngle(text.toStdString());
        return text;
    } catch (const Error&) {
        return '\'' + text;
    }
}

std::optional<bool> truthOf(const QString& text) {
    static const QStringList yes = {"1", "true", "t",   "yes",  "y",  "x",   "ja",
                                    "j", "wahr", "oui", "vrai", "si", "vero"};
    static const QStringList no = {"",  "0",    "false",  "f",   "no",   "n",
                                   "-", "nein", "falsch", "non", "faux", "falso"};
    const QString word = withoutMarks(idText(text)).toLower();
    return yes.contains(word) ? std::optional(true) : no.contains(word) ? std::optional(false) : std::nullopt;
}

std::vector<std::string> comparableNames(const QStringList& names) {
    // A cell may be of any length, but what follows this is no name.
    constexpr int longestName = 1000;
    return eachOf(names, [&](const QString& name) {
        return withoutMarks(name.left(longestName)).toLower().toStdString();
    });
}

QStringList splitTransliteration(const QString& name) {
    if (!name.endsWith(')') || !hasGreek(name))
        return {name};
    int depth = 0;
    for (auto i = name.size() - 1; i > 0; --i) {
        depth += name[i] == ')' ? 1 : name[i] == '(' ? -1 : 0;
        if (depth != 0)
            continue;
        const QString greek = name.left(i).trimmed();
        const QString latin = name.mid(i + 1).chopped(1).trimmed();
        // A transliteration has as many words as the name, but for a numeral in a long one. It is never a
        // mere "(island)".
        const auto spaces = latin.simplified().count(' ');
        const auto missing = greek.simplified().count(' ') - spaces;
        const bool alike = (missing == 0 || (missing == 1 && spaces >= 2)) &&
                           (latin.contains(' ') || latin != latin.toLower() || greek == greek.toLower());
        return alike && hasGreek(greek) ? QStringList{latin, greek} : QStringList{name};
    }
    return {name};
}

} // namespace ptolemy::plugin
