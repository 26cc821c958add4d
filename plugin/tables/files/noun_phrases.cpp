#include "plugin/tables/files/noun_phrases.h"

#include <QHash>
#include <QRegularExpression>

#include <algorithm>

namespace ptolemy::plugin {
namespace {

Tag tagOf(const QString& word) {
    static const std::vector<std::pair<Tag, const char*>> lists = {
        {Tag::Article, "the a an their one two another"},
        {Tag::Of, "of or"},
        {Tag::Town, "town towns city cities village villages kome komai capital metropolis"},
        {Tag::Feature,
         "mouth mouths outlet outflow estuary source sources spring springs head bend turn junction "
         "confluence "
         "union branch branching fork division cape promontory headland lake lakes island islands recess "
         "harbour harbor haven port altar altars gates pillars temple sanctuary cataract isthmus peninsula"},
        {Tag::Extended, "river rivers mount mt mountain mountains range gulf bay"},
        {Tag::Area, "nome sea ocean interior"},
        {Tag::Direction, "north south east west bank"},
        {Tag::Limit, "limit end terminus border boundary line"},
        {Tag::Pronoun, "it its this these"},
        {Tag::Comma, ","},
        {Tag::And, "and but then likewise"},
        {Tag::Preposition,
         "in on at by near toward towards after before above below beneath beyond between beside along "
         "alongside among under through off opposite against into around across with as"},
        {Tag::From, "from"},
        {Tag::Until, "to until far"},
        {Tag::Relative, "which whose where whence whom who"},
        {Tag::Presenting, "is are lie lies namely being form forms makes making creates beginning starting"},
        {Tag::Verb, "was were has have hold holds occupy occupies dwell inhabit inhabited extend extends "
                    "stretches flow flows runs descend discharge begins touches bounded bordered adjoins"},
        {Tag::RiverVerb, "join joins unite unites reunite connects turns bends divides splits forks rises "
                         "diverted bifurcates falls empties"},
        {Tag::Called, "called named"}};
    static const auto tags = [] {
        QHash<QString, Tag> made;
        for (const auto& [tag, words] : lists)
            for (const QString& own : QString::fromLatin1(words).split(' '))
                made[own] = tag;
        return made;
    }();
    return tags.value(word.toLower());
}

struct TaggedWord {
    QString text;
    qsizetype start = 0;
    Tag tag = Tag::Other;
    bool isName = false;
};

/// Some words are told only by their neighbours.
Tag tagBetween(const TaggedWord& before, const TaggedWord& word, Tag after) {
    if (word.text == "of" && (before.tag == Tag::Direction || after == Tag::Relative))
        return Tag::Preposition;
    if (word.text == "that" && before.tag < Tag::Comma && before.tag != Tag::Of)
        return Tag::Relative;
    // "The western part of Durda" is a place, as an end of a range is.
    if (word.text == "part" && before.text.endsWith("ern") && after == Tag::Of)
        return Tag::Extended;
    // "Interior Libya" is a name, and "the beginning" a noun.
    if ((word.tag == Tag::Area && word.text.front().isUpper() && !before.isName) ||
        (word.text.endsWith("ing") && word.tag == Tag::Presenting && before.tag == Tag::Article))
        return Tag::Other;
    const bool participle = word.tag == Tag::Other && word.text.front().isLower() &&
                            word.text.endsWith("ing") && before.tag != Tag::Article && after != Tag::Other &&
                            after != Tag::Of;
    return participle ? Tag::Verb : word.tag;
}

std::vector<TaggedWord> tagged(const QString& clause, const IsProper& isProper) {
    static const QRegularExpression token(
        QStringLiteral(R"(\([^()]*\)|,|[\p{L}\p{N}][\p{L}\p{M}\p{N}'’–-]*)"));
    std::vector<TaggedWord> words;
    for (QRegularExpressionMatchIterator all = token.globalMatch(clause); all.hasNext();) {
        const QRegularExpressionMatch match = all.next();
        words.push_back({match.captured(), match.capturedStart(), tagOf(match.captured())});
    }
    for (std::size_t w = 0; w < words.size(); ++w) {
        TaggedWord& word = words[w];
        const bool capital = word.text.front().isUpper() && (w > 0 || isProper(word.text));
        // A town may be called Are.
        if ((capital && word.tag >= Tag::Direction) ||
            (w == 0 && words.size() == 2 && word.tag == Tag::Presenting))
            word.tag = Tag::Other;
        if (w > 0)
            word.tag = tagBetween(words[w - 1], word, w + 1 < words.size() ? words[w + 1].tag : Tag::Comma);
        word.isName = capital && word.tag == Tag::Other;
    }
    return words;
}

/// Follows whether the words are within a relative clause.
class Aside {
public:
    explicit operator bool() const { return open_; }

    /// Takes a word that links two phrases, with the word before it.
    void pass(const TaggedWord& word, const TaggedWord& before) {
        if (word.tag == Tag::Relative) {
            // "In which are" brings in something new. "From which" goes on to list rivers, commas and all.
            lists_ = before.tag == Tag::From && before.start > 0;
            open_ = before.tag != Tag::Preposition && (before.tag != Tag::From || lists_);
            verbs_ = 0;
        } else if (word.tag >= Tag::Presenting && word.tag != Tag::Called && before.tag < Tag::Comma) {
            // It has one verb, and a second is that of the sentence.
            open_ = open_ && (verbs_ == 0 || word.tag != Tag::Presenting);
        } else if (lists_ ? word.tag == Tag::And && before.tag == Tag::Comma : word.tag == Tag::Comma) {
            open_ = lists_ = false;
        }
        verbs_ += word.tag >= Tag::Presenting ? 1 : 0;
    }

private:
    bool open_ = false;
    bool lists_ = false;
    int verbs_ = 0;
};

/// Whether the word begins another phrase, as Orsa does in "below the Serus river Orsa". `onSide` says that
/// the phrase follows words such as "south of".
bool endsBefore(const NounPhrase& phrase, const TaggedWord& word, bool onSide) {
    if (phrase.start < 0 || phrase.last == Tag::Of || phrase.last == Tag::Article)
        return false;
    if (word.tag == Tag::Article)
        return phrase.bond != Bond::Free || phrase.last != Tag::Other;
    const bool complete = phrase.last == Tag::Direction || phrase.last == Tag::Area ||
                          (phrase.first == Tag::Pronoun && !phrase.hasName) ||
                          (phrase.last == Tag::Extended && (phrase.hasName || onSide));
    return phrase.bond == Bond::Governed &&
           (word.text == "Mt" || word.text == "Mount" || (word.isName && complete));
}

void extend(NounPhrase& phrase, const TaggedWord& word) {
    const bool namesTown = word.isName && !phrase.hasName && phrase.last == Tag::Town;
    phrase.first = phrase.start < 0 ? word.tag : phrase.first;
    phrase.start = phrase.start < 0 || namesTown ? word.start : phrase.start;
    phrase.isTown = phrase.isTown || namesTown;
    if (!phrase.hasName) {
        phrase.noun = phrase.noun == Tag::Other && word.tag > Tag::Of ? word.tag : phrase.noun;
        phrase.ofName = phrase.ofName || word.text.toLower() == "of";
    }
    phrase.hasName = phrase.hasName || word.isName;
    phrase.hasFeature = phrase.hasFeature || word.tag == Tag::Feature || word.tag == Tag::Extended;
    phrase.last = word.tag;
}

} // namespace

bool NounPhrase::follows(Tag tag) const {
    return std::ranges::find(links, tag) != links.end();
}

bool NounPhrase::followsVerb() const {
    return std::ranges::any_of(links, [](Tag own) { return own >= Tag::Presenting; });
}

std::vector<NounPhrase> nounPhrasesOf(const QString& clause, const IsProper& isProper) {
    const std::vector<TaggedWord> words = tagged(clause, isProper);
    std::vector<NounPhrase> phrases(1);
    Aside aside;
    bool speaksOfTown = false;
    for (const TaggedWord& word : words) {
        if (word.tag < Tag::Comma) {
            const bool onSide = phrases.size() > 1 && phrases.end()[-2].last == Tag::Direction;
            if (endsBefore(phrases.back(), word, onSide))
                phrases.push_back({aside         ? Bond::Aside
                                   : word.isName ? Bond::Loose
                                                 : Bond::Free,
                                   {Tag::Other},
                                   word.start});
            extend(phrases.back(), word);
            speaksOfTown = speaksOfTown || (word.tag == Tag::Town && !phrases.back().hasName);
            continue;
        }
        const bool goesOn = word.text == "and" && phrases.back().bond == Bond::Governed;
        if (phrases.back().start >= 0)
            phrases.push_back({.from = word.start});
        NounPhrase& next = phrases.back();
        aside.pass(word, &word == words.data() ? word : (&word)[-1]);
        const bool presented =
            word.tag == Tag::Presenting || (next.follows(Tag::Presenting) && word.text == "at");
        next.isTown = speaksOfTown && word.tag == Tag::Presenting;
        next.bond = word.tag == Tag::Called                          ? Bond::Loose
                    : aside                                          ? Bond::Aside
                    : presented || (word.tag <= Tag::And && !goesOn) ? Bond::Free
                                                                     : Bond::Governed;
        next.links.push_back(word.tag == Tag::And && word.text != "and" ? Tag::Other : word.tag);
    }
    return phrases;
}

} // namespace ptolemy::plugin
