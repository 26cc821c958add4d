#include "plugin/tables/files/prose.h"

#include "plugin/records/text.h"

#include <QRegularExpression>

#include <utility>

namespace ptolemy::plugin {
namespace {

constexpr int longestWords = 400;

QRegularExpression anyCase(const char* pattern) {
    return QRegularExpression(QString::fromUtf8(pattern), QRegularExpression::CaseInsensitiveOption |
                                                              QRegularExpression::UseUnicodePropertiesOption);
}

const QRegularExpression& wordPattern() {
    static const QRegularExpression word(R"(\p{L}[\p{L}\p{M}]*)");
    return word;
}

/// Where a sentence or a heading ends. "Mt." ends none.
const QRegularExpression& sentenceEnd() {
    static const QRegularExpression end(QStringLiteral(R"((?:[:;]—?|(?<=[\p{Ll})]{3})\.(?= \p{Lu}))\s*)"));
    return end;
}

/// Without the dots that lead to the coordinates, and the marks of notes.
QString tidied(QString words) {
    static const QRegularExpression edges(QStringLiteral(
        R"(^(?:[\s.,;:—'’)\]]|\((?!.*\)))+|(?:[\s.,;:*—(\[]|\([^\p{L}()]*\)| [b-z](?=\s*$))+$|[<>*])"));
    return words.remove(edges).right(longestWords);
}

/// Without "whose middle lies at" and its like, unless these are all of its words.
QString withoutFormula(const QString& words) {
    static const QRegularExpression formula = anyCase(
        R"((?:\. This)?(?:[,;:]? (?:and|with|whose|which|the|its|it|following|having|located|about|at|in|is|are|lies?|lying|)"
        R"(occup\w+|occurs?|has|have|positions?|situated|degrees|long|mid[-– ]?point|middle(?: point)?|cent(?:re|er)|)"
        R"(extremities|extremes|(?:extreme|end|limit) points|two (?:places|points)|of|as mentioned|as stated|locations?|holds?|thus|ends|their|until|up to|between))++$)");
    static const QRegularExpression lone =
        anyCase(R"(^(?:(?:and|the|its|whose) ?)*(?:that|which|it|position)?$)");
    static const QRegularExpression verb = anyCase(R"((?: (?:is|lies|in|at|of|which))++$)");
    const QString rest = QString(words).remove(formula);
    return rest.contains(lone) ? QString(words).remove(verb) : rest;
}

/// The last sentence or two, short enough for a card.
QString shortened(const QString& words) {
    constexpr int longestHeading = 160;
    if (words.size() <= longestHeading)
        return words;
    const QString tail = words.right(longestHeading);
    const QRegularExpressionMatch end = sentenceEnd().match(tail);
    return end.hasMatch() && end.capturedEnd() < tail.size() ? tail.mid(end.capturedEnd())
                                                             : QStringLiteral("… ") + tail.section(' ', 1);
}

/// The clauses of a place's words, of which the last is to name it.
QStringList clausesOf(const QString& sentence) {
    // "X; a river flows around it", and "X is large. It is fertile. It lies at".
    static const QRegularExpression pointsBack(R"(\b(around|beside|past) it$|\. It (lies|is) \w+$)");
    static const QRegularExpression closingWhich(" which (is|lies)( located)? (at|in)$");
    QStringList clauses = withoutFormula(sentence).split(sentenceEnd(), Qt::SkipEmptyParts);
    while (clauses.size() > 1 && sentence.contains(pointsBack) &&
           (clauses.last().startsWith("It ") || sentence.endsWith(clauses.last() + " it")))
        clauses.removeLast();
    if (!clauses.isEmpty() && sentence.contains(closingWhich))
        clauses.last() += ", which";
    return clauses;
}

/// Fills in what a name leaves to the one before: "that of the Druentia" after "the confluence of the Isar",
/// or "the southern promontory" after "Southern promontory".
QString inLightOf(const QString& before, const QString& name) {
    if (name.startsWith("that of ") && before.contains(" of "))
        return before.section(" of ", 0, 0) + name.mid(name.indexOf(' '));
    return before.contains(' ') && name.compare("the " + before, Qt::CaseInsensitive) == 0 ? before : name;
}

} // namespace

Prose::Prose(const QString& text) {
    for (QRegularExpressionMatchIterator words = wordPattern().globalMatch(text); words.hasNext();)
        if (const QString word = words.next().captured(); word.front().isLower())
            commonWords_ << word;
}

bool Prose::isProper(const QString& word) const {
    static const QRegularExpression opener = anyCase(
        "^(a|an|the|and|then|next|also|there|these|this|that|their|its|it|where|from|of|in|on|at|by|"
        "after|before|above|below|beyond|between|beside|along|alongside|near|among|towards?|further|more)$");
    return !word.isEmpty() && word.front().isUpper() && !commonWords_.contains(word.toLower()) &&
           !word.contains(opener);
}

bool Prose::hasName(const QString& words) const {
    for (QRegularExpressionMatchIterator all = wordPattern().globalMatch(words); all.hasNext();)
        if (const QRegularExpressionMatch word = all.next();
            isProper(word.captured()) || (word.capturedStart() > 0 && word.captured().front().isUpper()))
            return true;
    return false;
}

Subject Prose::subjectIn(const QString& clause) const {
    static const QRegularExpression opener(
        R"(^(?:[Oo]f )?(?:the )?(?=(?:island )?\p{Lu})|^(?:next|also|further),? (?!to ))");
    Subject subject = subjectOf(clause, [this](const QString& word) { return isProper(word); });
    QString& name = subject.words.remove(opener);
    if (const QString first = wordPattern().match(name).captured();
        subject.leadIn.isEmpty() && name.startsWith(first) && first.size() < name.size() &&
        !isProper(first) && (name.count(' ') > 2 || first == "The"))
        name[0] = name[0].toLower();
    return subject;
}

void Prose::beginList(const QString& heading) {
    if (lists_.back().first < places_.size())
        lists_.push_back({places_.size(), {}});
    if (!heading.isEmpty())
        lists_.back().heading += ' ' + (heading_ = shortened(heading));
}

void Prose::beginSection(bool ofNewChapter) {
    beginList({});
    unfinished_.clear();
    if (ofNewChapter) {
        heading_.clear();
        lists_.back() = {places_.size(), {}, true};
    }
}

void Prose::addLine(const QString& words, bool continues) {
    const QString line = tidied(words);
    if (!line.contains(wordPattern()) || (continues && !words.endsWith(':') && !words.endsWith(',')))
        return;
    beginList(line);
    unfinished_ = line;
    goesOn_ = words.endsWith(',');
}

void Prose::addPlace(const QString& words, bool continues) {
    static const QRegularExpression several(R"(\b(islands|lakes|mountains)\b.* called\W*$)");
    QString sentence = tidied(words);
    if (const QString before = std::exchange(unfinished_, {});
        !before.isEmpty() && !continues && (goesOn_ ? !hasName(sentence) : sentence.isEmpty()))
        sentence = joined({before, sentence}, ", ");
    QStringList parts = clausesOf(sentence);
    auto [leadIn, name, onBorder] = subjectIn(parts.isEmpty() ? QString() : parts.takeLast());
    name = places_.empty() ? name : inLightOf(places_.back().name, name);
    // "There lies the island X. Its western end is at".
    if (const QString subject = parts.isEmpty() || hasName(name) || name == "limit" ||
                                        (sentence.contains(':') && !parts.last().contains("islands called"))
                                    ? QString()
                                    : subjectIn(parts.last()).words;
        !subject.isEmpty() && subject.count(' ') < 3 && hasName(subject))
        name = subject + ", " + name;
    else if (const QString heading = tidied((parts << leadIn).join("; "));
             !continues && (hasName(heading) || sentence.contains(':') || heading.contains(several)))
        beginList(tidied(sentence.left(sentence.lastIndexOf(name, -1, Qt::CaseInsensitive))));
    const bool saysMore = sentence.compare(name, Qt::CaseInsensitive) != 0;
    // A section that opens with a sentence of its own no longer stands under the last heading.
    if (saysMore && lists_.back().first == places_.size() && lists_.back().heading.isEmpty())
        heading_.clear();
    places_.push_back({name.isEmpty() && continues ? QStringLiteral("and") : name,
                       saysMore ? sentence : QString(),
                       sentence.contains(heading_) ? QString() : heading_,
                       {},
                       onBorder});
}

} // namespace ptolemy::plugin
