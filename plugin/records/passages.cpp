#include "plugin/records/passages.h"

#include <QRegularExpression>
#include <QStringList>

namespace ptolemy::plugin {

int numberIn(const QString& numeral) {
    static const QRegularExpression roman("^(x{0,3})(ix|iv|v?i{0,3})$");
    static const QStringList units = {"", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"};
    const QRegularExpressionMatch match = roman.match(numeral.toLower());
    return match.hasMatch()
               ? static_cast<int>(10 * match.capturedLength(1) + units.indexOf(match.captured(2)))
               : numeral.toInt();
}

QString citationPattern() {
    // What follows the section may be the number of a place in it, or the end of a range.
    return QStringLiteral(
        R"((?:(?<!\d)(?<!\d\.)(?<![IVX][ .])(0?[1-8])[.,] ?|(?<!\p{L})([Vv][Ii]{0,3}|[Ii][Vv]|[Ii]{1,3})(?:[.,] ?| )))"
        R"((0*\d{1,2}|[IVXivx]{1,5}\b)(?:(?:[.,] ?| ?§§? ?)(\d{1,3}))?(?:\.\d+)?)"
        R"((?: ?[-–—] ?(?:(?:\d[.,])?\d+[.,])?(\d{1,3}))?\D*$)");
}

Passage parsePassage(const QString& text) {
    static const QRegularExpression citation(citationPattern());
    // An edition may add another's number in brackets.
    static const QRegularExpression aside(R"(\[\d+\]|(?<=\d);.*)");
    const QRegularExpressionMatch match = citation.match(text.right(100).remove(aside));
    if (!match.hasMatch())
        return {};
    const int section = match.captured(4).toInt();
    const int last = match.captured(5).toInt();
    return {numberIn(match.captured(1) + match.captured(2)), numberIn(match.captured(3)), section,
            section > 0 && last > section ? last : 0};
}

QString passageIn(const QString& text) {
    const auto [book, chapter, section, last] = parsePassage(text);
    return book == 0 ? QString()
                     : QStringLiteral("%1.%2").arg(book).arg(chapter) +
                           (section > 0 ? '.' + QString::number(section) : QString()) +
                           (last > 0 ? '-' + QString::number(last) : QString());
}

} // namespace ptolemy::plugin
