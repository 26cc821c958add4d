#include "plugin/tables/files/prose.h"

#include "core/coast/setting.h"
#include "plugin/records/text.h"

#include <QRegularExpression>

#include <span>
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

const QRegularExpression& boundaryWord() {
    static const QRegularExpression words =
        anyCase(R"(\b(limits?|end ?point|end|terminus|terminat\w+|bord\w+|bound\w+|line)\b)");
    return words;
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

/// What a heading announces last; empty if it does not say.
QString typeAnnouncedBy(const QString& heading) {
    static const std::vector<std::pair<QRegularExpression, const char*>> types = {
        {anyCase(R"(\b(inland|interior|hinterland|mediterranean)\b(?! (sea|libya))|away from the)"),
         "inland"},
        {anyCase(R"(\bislands\b)"), "islands"},
        {anyCase(R"(\b(towns?|cit(y|ies)|villages?)\b)"), "inland"},
        {anyCase(R"(\bmountains\b.*\b(are|follow\w*|called)\b|^ ?mountains\b)"), "mountains"},
        {anyCase(R"(\b((sea)?coast\w*|shore|littoral|sea|ocean|gulf|bay)\b)"), "coast"}};
    for (const auto& [words, type] : types)
        if (heading.contains(words))
            return type;
    return {};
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

std::pair<QString, QString> Prose::splitClause(QString clause) const {
    static const QRegularExpression linking = anyCase(
        R"(^(?:(?:and|then|next|also|further|likewise|after (?:which|this|it)),? )+(?!to )|^from (?=the [^,]*$))");
    static const QRegularExpression ofWhom(R"(^[Oo]f (?:the )?(?=\p{Lu}))");
    static const QRegularExpression beginning = anyCase(
        R"(^(?:the |an? |another |so[- ]called |those called |that called |two |three )*(?:\w+ern\w* |most |more |first |second |third |next )*)"
        R"((?:mouths?|sources?|springs|bend|turn|junction|confluence|branch|cape|mount|mt|lake|island|town|city|harbou?r|port|gulf|bay|)"
        R"(promontory|headland|river|head|summit|altars?|temple)?\b)");
    static const QRegularExpression introducer(
        R"((?:\b(?:is|are|lies?|called|at|from|namely|flows?|forms|creates)(?: (?:the|an?))?|\b(?:town|city|towns|cities|village|capital|metropolis)(?: of| being)?|(?<!^)\b(?:gulf|sea|interior)),? )"
        R"((?=\p{Lu}|(?:island|town|city|lake|river|mountain)s? (?:of (?:the )?)?\p{Lu}|(?:mouth|source)s? of)|(?:mouths?|river) the (?=\p{Lu}))"
        R"(|(?<!opposite |near |off |above |below )\bthe (?=(?:mouth|source)s? of)|\b(?:beginning|starting) (?:at|from) (?:the )?)");
    static const QRegularExpression relative = anyCase(
        R"(,? (?:(?:from|in|of|on|by|after) )?(?:which|whose|where|with|inhabited)\b(?!(?: \w+){0,3} called\b).*)");
    constexpr int mostWords = 10;
    clause.remove(linking);
    const auto beginsWithName = [&](const QString& words) {
        const QRegularExpressionMatch start = beginning.match(words);
        const QString first = wordPattern().match(words.mid(start.capturedLength())).captured();
        return (start.capturedLength() > 0 && !start.captured().endsWith(' ')) || isProper(first) ||
               (start.capturedLength() > 0 && first.left(1).isUpper());
    };
    static const QRegularExpression verb(
        R"(\b(?:is|are|dwell|inhabit|occupy|have|lies?)\b(?! (?:\w+ )?called))");
    qsizetype start = 0;
    if (const QString head = QString(clause).remove(relative);
        !beginsWithName(clause) || head.contains(verb)) {
        for (QRegularExpressionMatchIterator all = introducer.globalMatch(clause); all.hasNext();)
            if (const QRegularExpressionMatch own = all.next();
                !own.captured().startsWith("at ") && !own.captured().startsWith("from "))
                start = own.capturedEnd();
        for (auto comma = clause.indexOf(", ", start); comma > 0; comma = clause.indexOf(", ", comma + 1))
            if (const QString rest = clause.mid(comma + 2);
                beginsWithName(rest) && hasName(rest.section(',', 0, 0)))
                start = comma + 2;
    }
    // Where a coast begins "after X, which is at", the coordinates are those of X.
    static const QRegularExpression after = anyCase(R"(^after (?!.*\w(?<! of| in| on| at| by),? the ))");
    QString name = clause.mid(start).remove(linking).remove(after).remove(ofWhom);
    if (hasName(QString(name).remove(relative)))
        name.remove(relative);
    // A whole sentence on a border names other lands, and not this point.
    if (name.count(' ') >= mostWords || (start == 0 && name.contains(verb) && !beginsWithName(name)))
        if (const auto last = name.lastIndexOf(boundaryWord()); last >= 0)
            name = boundaryWord().match(name, last).captured();
    if (const QString first = wordPattern().match(name).captured();
        name.startsWith(first) && first.size() < name.size() && !isProper(first) &&
        (name.count(' ') > 2 || first == "The"))
        name[0] = name[0].toLower();
    return {clause.left(start), name};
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
    unfinished_ = words.endsWith(',') ? line : QString();
}

void Prose::addPlace(const QString& words, bool continues) {
    QString sentence = tidied(words);
    if (const QString before = std::exchange(unfinished_, {});
        !before.isEmpty() && !hasName(sentence) && !continues)
        sentence = before + ", " + sentence;
    QStringList parts = withoutFormula(sentence).split(sentenceEnd(), Qt::SkipEmptyParts);
    auto [leadIn, name] = splitClause(parts.isEmpty() ? QString() : parts.takeLast());
    // "There lies the island X. Its western end is at".
    if (const QString subject = parts.isEmpty() || hasName(name) ||
                                        (sentence.contains(':') && !parts.last().contains("islands called"))
                                    ? QString()
                                    : splitClause(parts.last()).second;
        !subject.isEmpty() && subject.count(' ') < 3 && hasName(subject))
        name = subject + ", " + name;
    else if (const QString heading = tidied((parts << leadIn).join("; "));
             !continues && (hasName(heading) || sentence.contains(':')))
        beginList(tidied(sentence.left(sentence.lastIndexOf(name, -1, Qt::CaseInsensitive))));
    const bool saysMore = sentence.compare(name, Qt::CaseInsensitive) != 0;
    places_.push_back({name.isEmpty() && continues ? QStringLiteral("and") : name,
                       saysMore ? sentence : QString(),
                       sentence.contains(heading_) ? QString() : heading_,
                       {}});
}

std::vector<ProsePlace> Prose::places() const {
    static const QRegularExpression mountain = anyCase(R"(\b(mount|mt|mountains?|range)\b)");
    static const QRegularExpression upriver =
        anyCase(R"(\b(sources?|springs|bend|junction|confluence|branch|lake)\b)");
    static const QRegularExpression namedLake(R"(\blakes?(?:[,:]| called) \p{Lu}\w+(?:, at)?$)");
    static const QRegularExpression goesOn(R"(^(?:and )?of )");
    std::vector<ProsePlace> typed = places_;
    // A chapter goes from its borders to its coast, its mountains, its inland towns and its islands.
    QString type;
    for (std::size_t k = 0; k < lists_.size(); ++k) {
        const List& list = lists_[k];
        const std::span<ProsePlace> members(typed.data() + list.first,
                                            (k + 1 < lists_.size() ? lists_[k + 1].first : typed.size()) -
                                                list.first);
        const auto count = [&](Setting setting) {
            return std::ranges::count_if(members, [&](const ProsePlace& own) {
                return settingOf(kindIn(comparableNames({own.name}).front())) == setting;
            });
        };
        const QString announced = typeAnnouncedBy(list.heading);
        if (list.opensChapter)
            type = "boundaries";
        if ((announced == "islands" && !list.opensChapter) ||
            2 * count(Setting::Island) > std::ssize(members))
            type = "islands";
        else if (count(Setting::Coast) > 0 && 5 * count(Setting::Coast) >= std::ssize(members))
            type = type == "islands" ? type : "coast";
        else if (announced == "inland" ||
                 (announced == "coast" ? type == "boundaries"
                                       : announced == "mountains" && !list.opensChapter))
            type = announced;
        else if (type == "mountains")
            type = "inland";
        for (ProsePlace& own : members) {
            const bool follows =
                &own != typed.data() && (!hasName(own.name) || own.sentence.contains(goesOn));
            const QString words = own.sentence.isEmpty() ? own.name : own.sentence;
            if (!hasName(own.name) && own.name.contains(boundaryWord()) && !words.contains(mountain) &&
                type != "islands")
                own.type = "boundaries";
            else if (own.sentence.contains(namedLake) ||
                     (&own != members.data() && (&own - 1)->type == "lakes" && !own.name.contains(' ')))
                own.type = "lakes";
            else if (type != "islands" &&
                     settingOf(kindIn(comparableNames({own.name}).front())) != Setting::Coast &&
                     !own.name.contains(upriver) &&
                     (own.name.contains(mountain)
                          ? type != "coast" || !own.sentence.isEmpty() || list.heading.contains(mountain)
                          : words.contains("extrem") || (follows && (&own - 1)->type == "mountains")))
                own.type = "mountains";
            else if (type == "boundaries" && members.size() > 3 && isProper(own.name.section(' ', 0, 0)))
                own.type = "inland";
            else
                own.type = (type != "coast" || !own.name.contains("lake")) && own.name.contains(upriver)
                               ? "rivers"
                               : type;
        }
    }
    return typed;
}

} // namespace ptolemy::plugin
