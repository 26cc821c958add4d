#include "core/text/forms.h"

#include "core/base/format.h"
#include "core/text/phrases.h"

#include <algorithm>
#include <map>

namespace ptolemy {
namespace {

constexpr std::size_t mostForms = 60;

void addForm(Names& names, NameForm form) {
    std::erase_if(form.words, [](const Stem& stem) { return stem.letters.empty(); });
    for (Stem& stem : form.words)
        stem.epithet = isEpithet(stem);
    if (!form.words.empty() && names.forms.size() < mostForms &&
        std::find(names.forms.begin(), names.forms.end(), form) == names.forms.end())
        names.forms.push_back(std::move(form));
}

/// `leading` is true for the words that begin a text, which are a name even if they mean "cape".
void addPhrase(Names& names, KindSet& features, Phrase phrase, std::size_t source, bool leading) {
    Words& words = phrase.head;
    std::vector<Stem> reference;
    for (const std::string& word : phrase.reference)
        if (!isParticle(word) && kindNamedBy(word) == PlaceKind::Unknown)
            reference.push_back(stemOf(word));
    // A lone word such as "Akra" is a name, but not in "Theatre at Teos" or "the cape after it".
    leading = leading && phrase.reference.empty();
    if (words.size() > 1 || !leading)
        std::erase_if(words, [](const std::string& word) {
            return isParticle(word) && kindNamedBy(word) == PlaceKind::Unknown;
        });
    NameForm form{{}, source, false, reference};
    NameForm latin = form;
    for (const std::string& word : words) {
        const Stem stem = stemOf(word);
        if (const PlaceKind feature = kindNamedBy(word);
            feature != PlaceKind::Unknown && (words.size() > 1 || !leading)) {
            features.add(feature);
            continue;
        }
        form.words.push_back(stem);
        latin.words.push_back(inLatin(stem));
    }
    addForm(names, form);
    addForm(names, latin);
    if (words.size() == 2 && form.words.empty() && kindNamedBy(words[0]) != PlaceKind::Monument) // Akra polis
        addForm(names, {{stemOf(words[0])}, source});
    if (words.size() == 2 && !form.words.empty() &&
        (form.words.size() == 2 || words[1] == "polis" || isEpithet(form.words.front())))
        addForm(names, {{stemOf(words[0] + words[1])}, source});
    // "Ozene, the seat of Tiastanes" and "all Egypt's capital Alexandria" each hold one name and its owner's.
    const auto seat = std::find_if(words.begin(), words.end(), [](const std::string& word) {
        return word == "basileion" || word == "metropolis" || word == "epineion" || word == "emporion" ||
               word == "hormos";
    });
    if (seat != words.begin() && words.end() - seat > 1) {
        addPhrase(names, features, {{words.begin(), seat}}, source, false);
        addPhrase(names, features, {{seat + 1, words.end()}}, source, false);
    }
}

/// Takes out what stands in brackets as words of its own.
std::string takeQualifiers(std::string& text) {
    std::string qualifiers;
    for (std::size_t open = text.find('('); open != std::string::npos; open = text.find('(', open + 1)) {
        const std::size_t close = text.find(')', open);
        if (close != std::string::npos && (open == 0 || text[open - 1] == ' ') &&
            (close + 1 == text.size() || text[close + 1] == ' ' || text[close + 1] == '/')) {
            qualifiers.append(text, open + 1, close - open - 1).push_back(' ');
            std::fill_n(&text[open], close - open + 1, ' ');
        }
    }
    return qualifiers;
}

bool beginsReference(const std::string& word) {
    return phraseOf({"x", word, "x"}).head.size() == 1;
}

/// Without its accents, the Greek for "or" is also the article in "Antioch, the one on the Orontes".
Words::const_iterator nextName(Words::const_iterator first, Words::const_iterator end) {
    do
        first = std::find_if(first + 1, end, beginsAnotherName);
    while (end - first > 1 && beginsReference(first[1]));
    return first;
}

void addText(Names& names, std::string text, std::size_t source) {
    KindSet stated;
    for (const std::string& word : wordsIn(takeQualifiers(text)))
        if (const PlaceKind feature = kindNamedBy(word); feature != PlaceKind::Unknown)
            stated.add(feature);
    const std::size_t known = names.forms.size();
    const bool first = names.texts == 0;
    names.texts += text.find_first_not_of(' ') == std::string::npos ? 0 : 1;
    KindSet features;
    bool aside = false;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find_first_of("/,_", start), text.size());
        const Words words = wordsIn(std::string_view(text).substr(start, end - start));
        const std::size_t before = names.forms.size();
        // After a comma, a reference or a legion needs no head of its own.
        if (start > 0 && text[start - 1] == ',' && !words.empty() && beginsReference(words.front()))
            continue;
        for (auto first = words.begin(); first != words.end();) {
            const auto last = nextName(first, words.end());
            const bool leading = first == words.begin();
            addPhrase(names, features, phraseOf({first + (leading ? 0 : 1), last}), source,
                      leading && (start == 0 || text[start - 1] == '/'));
            first = last;
        }
        aside = aside || (start > 0 && text[start - 1] == ',');
        for (std::size_t f = before; f < names.forms.size(); ++f)
            names.forms[f].aside = aside;
    }
    names.distinct += names.forms.size() > known ? 1 : 0;
    if (first && names.features.empty())
        names.features = stated.empty() ? features : stated;
}

} // namespace

Names readNames(const std::vector<std::string>& texts) {
    Names names;
    // "Hieron Byzantion" beside the title "Hieron (Byzantion)" has only lost its brackets, and names no
    // Byzantion.
    const std::size_t bracket = texts.size() > 1 ? texts.front().find(" (") : std::string::npos;
    const Words qualified =
        bracket == std::string::npos
            ? Words()
            : wordsIn(std::string_view(texts.front()).substr(0, texts.front().find(')', bracket)));
    for (std::size_t source = 0; source < texts.size(); ++source)
        if (source == 0 || qualified.empty() ||
            !texts[source].starts_with(std::string_view(texts.front()).substr(0, bracket + 1)) ||
            wordsIn(texts[source]) != qualified)
            addText(names, texts[source], source);
    return names;
}

void lendTranslations(std::vector<Names>& places) {
    constexpr double anotherWord = 0.85;
    const auto isProper = [](const Stem& word) { return !word.epithet; };
    const auto properWordOf = [&](const NameForm& form) {
        return !form.aside && std::ranges::count_if(form.words, isProper) == 1
                   ? &*std::ranges::find_if(form.words, isProper)
                   : nullptr;
    };
    std::multimap<std::string, Stem> translations;
    for (const Names& names : places)
        for (const NameForm& form : names.forms)
            if (const Stem* own = properWordOf(names.forms.front()), *other = properWordOf(form);
                own != nullptr && other != nullptr && form.source != names.forms.front().source)
                if (likeness(*own, *other) < anotherWord)
                    translations.emplace(own->letters, *other);
    for (Names& names : places)
        for (const NameForm& form : std::vector(names.forms))
            if (const Stem* own = properWordOf(form); own != nullptr && form.words.size() > 1)
                for (auto [entry, end] = translations.equal_range(own->letters); entry != end; ++entry) {
                    NameForm translated = form;
                    translated.words[own - form.words.data()] = entry->second;
                    addForm(names, translated);
                }
}

Names readListedNames(const std::vector<std::string>& texts, const std::string& type) {
    Names names = readNames(texts);
    names.listed = readNames({concat("place (", type, ')')}).features;
    return names;
}

} // namespace ptolemy
