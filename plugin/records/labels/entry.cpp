#include "plugin/records/labels/entry.h"

#include "core/text/phrases.h"

#include <algorithm>

namespace ptolemy::plugin {
namespace {

using EntryWords = std::vector<EntryWord>;

bool isRiverWord(const EntryWord& word) {
    return word.sense == Sense::Common && (word.feature == PlaceKind::River || word.key.contains("potam"));
}

bool isLinking(const EntryWord& word) {
    return word.sense == Sense::Article || word.sense == Sense::ObliqueArticle ||
           word.sense == Sense::Opening || word.sense == Sense::Continuing;
}

/// The preposition that stands before the word, with nothing but articles between.
std::optional<Sense> governing(const EntryWords& words, std::size_t at) {
    while (at > 0 && isLinking(words[at - 1]))
        --at;
    return at > 0 && isPreposition(words[at - 1].sense) ? std::optional(words[at - 1].sense) : std::nullopt;
}

/// The name with the names that follow it at once. `at` moves to the last of them.
QString nameAt(const EntryWords& words, std::size_t& at) {
    QString name = words[at].roman;
    while (at + 1 < words.size() && words[at + 1].sense == Sense::Name && !words[at + 1].apart)
        name += ' ' + words[++at].roman;
    return name;
}

/// Whether the word for river follows the name, perhaps after its variants, or stands right before it.
bool namesRiver(const EntryWords& words, std::size_t first, std::size_t last) {
    if (first > 0 && words[first - 1].key == "tes") // No river is feminine.
        return false;
    const bool article = last + 1 < words.size() && words[last + 1].sense == Sense::ObliqueArticle;
    if (article && first > 0 && isPreposition(words[first - 1].sense))
        return false;
    const auto next = std::find_if(
        words.begin() + static_cast<std::ptrdiff_t>(last) + 1, words.end(), [](const EntryWord& word) {
            return !isLinking(word) && word.sense != Sense::Or && word.sense != Sense::And &&
                   word.sense != Sense::Name && word.sense != Sense::Filler;
        });
    return (next != words.end() && isRiverWord(*next)) || (first > 0 && words[first - 1].key == "river");
}

/// A word for a town that is part of its name, as in Oppidum Novum.
bool isTitle(const EntryWord& word) {
    return word.text.front().isUpper() && (word.key == "oppidum" || word.key.startsWith("empori"));
}

/// Drops what comes before the place's own name: a legion's title, or the region whose capital it is.
void skipIntroduction(EntryWords& words) {
    const auto isName = [](const EntryWord& word) { return word.sense == Sense::Name; };
    auto start = words.begin();
    for (auto word = words.begin(); word != words.end() && word + 1 != words.end(); ++word)
        if (isName(word[1]) && !word[1].apart &&
            (word->sense == Sense::Then ||
             (word->key == "kaloumene" && words.front().feature == PlaceKind::Island) ||
             (word->feature == PlaceKind::Town && word == words.begin() && word->key.size() <= 5) ||
             (word->key == "metropolis" &&
              (word == words.begin() || word[-1].sense != Sense::Name || word[-1].key.endsWith("ou")))))
            start = word + 1;
    // Its number may come first.
    if (words.end() - start > 1 && start[1].sense == Sense::Legion && !isName(*start))
        ++start;
    if (start != words.end() && start->sense == Sense::Legion && isName(words.back()) &&
        !isEpithet(stemOf(words.back().key.toStdString())) && !words.back().key.endsWith("ike") &&
        words.size() > 3)
        start = words.end() - 1;
    if (std::any_of(start, words.end(), isName))
        words.erase(words.begin(), start);
}

} // namespace

CatalogueEntry::CatalogueEntry(const QString& words) : text(words), words_(wordsOfEntry(words)) {
    if (!words_.empty() &&
        (words_.front().feature == PlaceKind::Town ||
         (words_.front().feature == PlaceKind::Island && words_.front().sense != Sense::Name)))
        feature = words_.front().feature;
    skipIntroduction(words_);
    conjunction = words_.size() == 1 && has(Sense::And);
    headEnd_ = std::find_if(words_.begin(), words_.end(),
                            [](const EntryWord& word) { return isPreposition(word.sense); }) -
               words_.begin();
    readWords();
    // A lake that is diverted from a river is no branch. Greek ends that phrase on its noun.
    if (part == Sense::Branch && names.isEmpty() &&
        (feature == PlaceKind::Lake ||
         (words_.back().feature == PlaceKind::Lake && words_.end()[-2].sense == Sense::Branch))) {
        feature = PlaceKind::Lake;
        part.reset();
    }
    writeName();
    constexpr double oneName = 0.85;
    if (words_.size() > 2 && words_[1].sense == Sense::Or && names == QStringList(written) &&
        words_[2].sense == Sense::Name && words_[2].text.size() == written.size()) {
        const auto stemIn = [](const EntryWord& word) {
            return stemOf(wordsIn(word.key.toStdString() + " x").front());
        };
        otherSpelling =
            likeness(stemIn(words_[0]), stemIn(words_[2])) >= oneName ? words_[2].text : QString();
    }
}

bool CatalogueEntry::has(Sense sense) const {
    return std::any_of(words_.begin(), words_.end(),
                       [&](const EntryWord& word) { return word.sense == sense; });
}

QString CatalogueEntry::reference(Sense preposition) const {
    for (const auto& [own, name] : references)
        if (own == preposition)
            return name;
    return {};
}

void CatalogueEntry::readWords() {
    static const QStringList obliqueNouns = {"potamou", "pot",   "orous",   "oreon",  "nesou",
                                             "ekbolai", "pegai", "sumbole", "stomati"};
    static const QStringList obliqueCalled = {"kaloumenes", "kaloumenen", "kaloumenou", "kaloumeno",
                                              "kaloumenon"};
    static const QStringList latinWords = {"ostium", "ostia",    "fons",   "fontes",
                                           "fluvii", "fluminis", "flexus", "confluens"};
    // In "the largest, off the mouth of the Vistula", the mouth is no part of the place.
    const bool headed =
        std::any_of(words_.begin(), words_.begin() + static_cast<std::ptrdiff_t>(headEnd_),
                    [](const EntryWord& word) { return word.sense == Sense::Common && !isRiverWord(word); });
    Sense preposition = Sense::At;
    // Such a part gives way to a later one, as in "the cape after the bend".
    bool passing = true;
    for (std::size_t w = 0; w < words_.size(); ++w) {
        const EntryWord& word = words_[w];
        const bool inHead = w < headEnd_;
        if (!inHead && headed && !part)
            break;
        preposition = isPreposition(word.sense) ? word.sense : preposition;
        mentionsRiver = mentionsRiver || isRiverWord(word);
        english = english || word.key == "of";
        fragment = fragment || (obliqueCalled.contains(word.key) && words_.front().key != "to");
        latin = latin || latinWords.contains(word.key);
        oblique = oblique || (names.isEmpty() && word.sense == Sense::ObliqueArticle && w == 0) ||
                  (inHead && obliqueNouns.contains(word.key));
        townOfIsland =
            townOfIsland || (feature == PlaceKind::Island && oblique && word.feature == PlaceKind::Town);
        if (inHead && feature == PlaceKind::Unknown && word.sense != Sense::Name)
            feature = word.feature;
        if (isPart(word.sense) && passing && (inHead || names.isEmpty() || oblique) &&
            !(word.apart && !names.isEmpty() && word.sense == Sense::End) &&
            !(part && (word.sense == Sense::Stretch || governing(words_, w)))) {
            which = part == Sense::Middle && word.sense == Sense::Mouth ? part : which;
            part = word.sense;
            passing = part == Sense::Stretch || part == Sense::Middle || governing(words_, w);
        } else if (isOrdinalOrDirection(word.sense) && !which && !governing(words_, w)) {
            which = word.sense;
        }
        if (word.sense != Sense::Name)
            continue;
        const std::size_t first = w;
        const bool variant = w > 0 && words_[w - 1].sense == Sense::Or;
        const bool genitive =
            std::any_of(words_.begin() + static_cast<std::ptrdiff_t>(w - std::min<std::size_t>(w, 2)),
                        words_.begin() + static_cast<std::ptrdiff_t>(w), [](const EntryWord& before) {
                            return before.key == "tou" || before.roman == QStringLiteral("tōn");
                        });
        const QString name = nameAt(words_, w);
        const std::optional<Sense> governed = governing(words_, first);
        if (variant)
            continue;
        if (river.isEmpty() && names.isEmpty() && namesRiver(words_, first, w) &&
            (!governed || (governed == Sense::At && (genitive || has(Sense::Branch)))))
            river = name;
        else if (!inHead && (w + 1 == words_.size() || words_[w + 1].key != "sea"))
            references.emplace_back(preposition, name);
        if (inHead) {
            oblique = oblique || (names.isEmpty() && genitive && first < 5 && !headed);
            names << name;
        }
    }
    oblique = oblique || (which && names.value(0).endsWith("ou"));
}

void CatalogueEntry::writeName() {
    const auto belongs = [](const EntryWord& word) {
        return word.sense == Sense::Name || word.sense == Sense::Common || word.sense == Sense::Cape ||
               word.sense == Sense::Mouth;
    };
    const auto head = words_.begin() + static_cast<std::ptrdiff_t>(headEnd_);
    auto first = std::find_if(words_.begin(), head, [](const EntryWord& word) {
        return word.sense == Sense::Name || word.sense == Sense::Legion;
    });
    // An edition may write a name without its capital, and "the great harbour" is a name too.
    if (first == head && head == words_.end() && !which && part.value_or(Sense::Cape) == Sense::Cape &&
        !oblique && !mentionsRiver &&
        !(words_.size() > 3 && has(Sense::Filler) && words_.front().key == "the"))
        first = std::find_if(words_.begin(), head, [](const EntryWord& word) {
            return word.sense == Sense::Common && word.feature == PlaceKind::Unknown && !isRiverWord(word);
        });
    if (first == head)
        return;
    const auto joins = [&](auto word) {
        return word->key == "of" || (word->key == "the" && word != words_.begin() && word[-1].key == "of");
    };
    auto last = first + 1;
    while (first != words_.begin() && !first->apart &&
           (belongs(first[-1]) || (joins(first - 1) && first - 1 != words_.begin())) &&
           (first[-1].feature != PlaceKind::Town || isTitle(first[-1])) && first[-1].key != "nesos")
        --first;
    while (joins(first))
        ++first;
    const bool legion = first->sense == Sense::Legion;
    while (last != head && !last->apart && (belongs(*last) || joins(last) || legion))
        ++last;
    QStringList parts;
    for (auto word = first; word != last; ++word)
        parts << word->text;
    written = parts.join(' ');
    if (written.size() > 1 && written.front() == 'h' && written[1].isUpper())
        written[1] = written[1].toLower();
    written[0] = written[0].toUpper();
}

} // namespace ptolemy::plugin
