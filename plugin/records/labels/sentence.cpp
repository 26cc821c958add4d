#include "plugin/records/labels/sentence.h"

#include <QRegularExpression>

namespace ptolemy::plugin {

std::optional<Sense> riverPartEnding(const QString& sentence) {
    // A part after such a word only says where something else is.
    static const QRegularExpression aside(
        R"(\b(after|from|through|near|off|opposite|below|above|beyond|under|towards?|at)\b)"
        R"(.*?(?=[,;:.]|$|\b(of which|whose|rises)\b))",
        QRegularExpression::CaseInsensitiveOption);
    const auto anyOf = [](const char* words) {
        return QRegularExpression(QStringLiteral("^.*\\b(?:%1)\\b").arg(words),
                                  QRegularExpression::CaseInsensitiveOption);
    };
    static const std::vector<std::pair<std::optional<Sense>, QRegularExpression>> parts = {
        {Sense::Source, anyOf("sources?|springs|headwaters|rises|(head|beginning) of the (\\w+ )?river")},
        {Sense::Mouth, anyOf(R"(mouth|(flows|falls|empties) into the (\w+ )?(sea|ocean|gulf))")},
        {Sense::Confluence, anyOf("joins?|junction|confluence|unites?|connects|(flows|falls|empties) into")},
        {Sense::Branch, anyOf("divides|division|splits|forks?|branching|bifurcates")},
        {std::nullopt,
         anyOf(
             R"(mid-?point|middle|median|ends?|extremit\w+|limit|terminus|lakes?|islands?|mountain|divides (?-i)\p{Lu}\w+)")}};
    const QString words = QString(sentence).remove(aside);
    std::optional<Sense> last;
    qsizetype end = 0;
    for (const auto& [part, pattern] : parts)
        if (const qsizetype own = pattern.match(words).capturedEnd(); own > end)
            std::tie(last, end) = std::tie(part, own);
    return last;
}

} // namespace ptolemy::plugin
