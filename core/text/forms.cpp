#include "core/text/forms.h"

#include "core/base/format.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace ptolemy {
namespace {

using Words = std::vector<std::string>;

constexpr std::size_t mostForms = 60;

template <class Visit>
void forEachWord(std::string_view list, Visit visit) {
    for (std::size_t start = 0, end = 0; start < list.size(); start = end + 1) {
        end = std::min(list.find(' ', start), list.size());
        visit(std::string(list.substr(start, end - start)));
    }
}

std::unordered_set<std::string> setOf(std::string_view list) {
    std::unordered_set<std::string> set;
    forEachWord(list, [&](std::string word) { set.insert(std::move(word)); });
    return set;
}

/// Greek letters and their transliteration agree in this form.
std::string levelled(std::string word) {
    std::erase(word, 'h');
    std::replace(word.begin(), word.end(), 'k', 'c');
    return word;
}

/// Whole words count, since the stem of "palus" is also that of Palla.
Feature featureNamedBy(const std::string& word) {
    static const auto words = [] {
        std::unordered_map<std::string, Feature> made;
        for (const auto& [feature, list] : std::initializer_list<std::pair<Feature, const char*>>{
                 {Feature::River,
                  "potamos potamou potamon potamo pot pegai pege pegon ektrope ektropen ektropes "
                  "epistrophe epistrofe sunaphe sunafe sumbole flumen fluminis fluvius fluvii fl "
                  "fontes river rivers stream"},
                 {Feature::Mouth,
                  "ekbolai ekbole ekbolon stoma stomata eiskhusis ostium ostia aestuarium estuary mouth"},
                 {Feature::Mountain,
                  "oros ore orous orei oreon oresin mons montes montis mountain mountains volcano"},
                 {Feature::Cape,
                  "akron akra akroterion promontorium promunturium promontory promuntory prom pr cape"},
                 {Feature::Island, "nesos nesou nesoi insula insulae ins island islands"},
                 {Feature::Harbour, "limen hormos epineion portus harbour harbor"},
                 {Feature::Gulf, "kolpos kolpou sinus gulf bay"},
                 {Feature::Lake, "limne limnes lacus palus lake"},
                 {Feature::Town,
                  "polis polin kome kolonia colonia col metropolis basileion emporion emporium astu "
                  "municipium mun civitas oppidum settlement town city"},
                 {Feature::Region, "region province kingdom territory people tribe nomos ager pagus pedion"},
                 {Feature::Monument,
                  "theater theatre amphitheater amphitheatre necropolis cemetery tomb baths "
                  "aqueduct bridge basilica church mausoleum gate house monument"}})
            forEachWord(list,
                        [&, kind = feature](const std::string& listed) { made[levelled(listed)] = kind; });
        return made;
    }();
    const auto found = words.find(levelled(word));
    return found == words.end() ? Feature::Unknown : found->second;
}

/// Words that Latin translates where it borrows others, by their stems.
const std::unordered_map<std::string, Stem>& latinWords() {
    static const auto words = [] {
        std::unordered_map<std::string, Stem> made;
        forEachWord(
            "hudata=aquae therma=aquae pulai=portae bomoi=arae megas=magnus megale=magnus mega=magnus "
            "nea=nova basilikos=regius meizon=maior melaina=nigra sebaste=augusta hieron=sacrum "
            "parembole=castra herakleous=herculis "
            "aphrodites=veneris artemidos=dianae heras=iunonis dios=iovis athenas=minervae "
            "hermou=mercurii hermaia=mercurii heliou=solis selenes=lunae poseidonos=neptuni",
            [&](const std::string& pair) {
                const std::size_t sign = pair.find('=');
                made[stemOf(pair.substr(0, sign)).letters] = stemOf(pair.substr(sign + 1));
            });
        return made;
    }();
    return words;
}

bool isParticle(const std::string& word) {
    static const auto particles = setOf(
        "ai oi to ta te de en ep ap et ad in at of on la le el al di du tou tes ton ten tois tous tas men "
        "cata epi pros para apo eis upo nun caloumenos caloumene caloumenon caloumena caloumenai episemos "
        "omonumos untitled unnamed also");
    return word.size() < 2 || particles.contains(levelled(word));
}

bool beginsAnotherName(const std::string& word) {
    static const auto words = setOf("e etoi kai cai sive seu vel or oder called alias aka");
    return words.contains(word);
}

void addForm(Names& names, NameForm form) {
    std::erase_if(form.words, [](const Stem& stem) { return stem.letters.empty(); });
    if (!form.words.empty() && names.forms.size() < mostForms &&
        std::find(names.forms.begin(), names.forms.end(), form) == names.forms.end())
        names.forms.push_back(std::move(form));
}

/// `leading` is true for the words that begin a text, which are a name even if they mean "cape".
void addPhrase(Names& names, FeatureSet& features, Words words, std::size_t source, bool leading) {
    if (words.size() > 1 || !leading)
        std::erase_if(words, [](const std::string& word) {
            return isParticle(word) && featureNamedBy(word) == Feature::Unknown;
        });
    NameForm form{{}, source};
    NameForm latin{{}, source};
    for (const std::string& word : words) {
        const Stem stem = stemOf(word);
        if (const Feature feature = featureNamedBy(word);
            feature != Feature::Unknown && (words.size() > 1 || !leading)) {
            features.add(feature);
            continue;
        }
        const auto translated = latinWords().find(stem.letters);
        form.words.push_back(stem);
        latin.words.push_back(translated == latinWords().end() ? stem : translated->second);
    }
    addForm(names, form);
    addForm(names, latin);
    if (words.size() == 2 && form.words.empty()) // Akra polis
        addForm(names, {{stemOf(words[0])}, source});
    if (words.size() == 2 && !form.words.empty() && (form.words.size() == 2 || words[1] == "polis"))
        addForm(names, {{stemOf(words[0] + words[1])}, source});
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

void addText(Names& names, std::string text, std::size_t source) {
    FeatureSet stated;
    for (const std::string& word : wordsIn(takeQualifiers(text)))
        if (const Feature feature = featureNamedBy(word); feature != Feature::Unknown)
            stated.add(feature);
    names.texts += text.find_first_not_of(' ') == std::string::npos ? 0 : 1;
    FeatureSet features;
    bool aside = false;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find_first_of("/,_", start), text.size());
        const Words words = wordsIn(std::string_view(text).substr(start, end - start));
        const std::size_t before = names.forms.size();
        for (auto first = words.begin(); first != words.end();) {
            const auto last = std::find_if(first + 1, words.end(), beginsAnotherName);
            const bool leading = first == words.begin();
            addPhrase(names, features, {first + (leading ? 0 : 1), last}, source,
                      leading && (start == 0 || text[start - 1] == '/'));
            first = last;
        }
        aside = aside || (start > 0 && text[start - 1] == ',');
        for (std::size_t f = before; f < names.forms.size(); ++f)
            names.forms[f].aside = aside;
    }
    if (names.texts == 1 && names.features.empty())
        names.features = stated.empty() ? features : stated;
}

} // namespace

Names readNames(const std::vector<std::string>& texts) {
    Names names;
    for (std::size_t source = 0; source < texts.size(); ++source)
        addText(names, texts[source], source);
    return names;
}

Names readListedNames(const std::vector<std::string>& texts, const std::string& type) {
    Names names = readNames(texts);
    const FeatureSet listed = readNames({concat('(', type, ')')}).features;
    if (names.features.empty())
        names.features = listed;
    else if (listed.has(Feature::Island) && names.features.has(Feature::Town))
        names.features.add(Feature::Island);
    return names;
}

Name parseName(std::string_view text) {
    const Names names = readNames({std::string(text)});
    Name name;
    for (const NameForm& form : names.forms) {
        name.stems.insert(name.stems.end(), form.words.begin(), form.words.end());
        name.words = std::max(name.words, static_cast<int>(form.words.size()));
    }
    name.feature = names.features.has(Feature::Mouth) ? Feature::River : Feature::Unknown;
    for (const Feature feature : {Feature::Lake, Feature::Gulf, Feature::Harbour, Feature::Island,
                                  Feature::Cape, Feature::Mountain, Feature::River})
        name.feature = names.features.has(feature) ? feature : name.feature;
    return name;
}

} // namespace ptolemy
