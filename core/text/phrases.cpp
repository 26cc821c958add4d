#include "core/text/phrases.h"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>

namespace ptolemy {
namespace {

std::unordered_set<std::string> setOf(std::string_view list) {
    const Words words = splitAtSpaces(list);
    return {words.begin(), words.end()};
}

/// Greek letters and their transliteration agree in this form.
std::string levelled(std::string word) {
    std::erase(word, 'h');
    std::replace(word.begin(), word.end(), 'k', 'c');
    return word;
}

struct KindWords {
    PlaceKind kind;
    /// Greek and Latin words, which have many spellings and endings.
    const char* inflected;
    /// These count only as they are written. Otherwise Rhegion would be a region, the Ouse a house, Sinai a
    /// sinus and Oreos a mountain.
    const char* literal;
    /// Whether they only hint at the kind, and stay a part of the name, as in Khersonesos or Isle of Wight.
    bool hints = false;
};

constexpr auto kindWords = std::to_array<KindWords>({
    {PlaceKind::River, "potamos potamou potamon potamo pot flumen fluminis fluvius fluvii fl",
     "river rivers stream"},
    {PlaceKind::Source, "pegai pege pegon fontes", ""},
    {PlaceKind::Source, "", "source sources", true},
    {PlaceKind::Bend, "epistrophe epistrofe", ""},
    {PlaceKind::Bend, "peristrophe flexus", "bend", true},
    {PlaceKind::Branch, "ektrope ektropen ektropes", ""},
    {PlaceKind::Confluence, "sunaphe sunafe sumbole", ""},
    {PlaceKind::Confluence, "confluens", "confluence", true},
    {PlaceKind::Mouth,
     "ekbolai ekbole ekbolon ekbolas ekbolen stoma stomata eiskhusis ostium ostia aestuarium",
     "ae estuary mouth mouths outlet outlets"},
    {PlaceKind::Mouth, "", "estuaries", true},
    {PlaceKind::Mountain, "oros ore orous mons montes",
     "orei oreon oresin montis mountain mountains mt volcano"},
    {PlaceKind::Cape, "akron akra akroterion exokhe promontorium promunturium",
     "prom pr promontory promuntory cape headland"},
    {PlaceKind::Cape, "khersonesos", "promontories capes headlands", true},
    {PlaceKind::Island, "nesos nesou nesoi insula insulae", "ins island islands islet"},
    {PlaceKind::Island, "", "isle isles", true},
    {PlaceKind::Harbour, "limen hormos epineion portos portus", "harbour harbor port haven anchorage naval"},
    {PlaceKind::Harbour, "naustathmos neorion navale", "harbours harbors ports", true},
    {PlaceKind::Gulf, "kolpos kolpou", "sinus gulf bay"},
    {PlaceKind::Gulf, "", "sinum sinu gulfs bays", true},
    {PlaceKind::Lake, "limne limnes lacus palus", "lake lakes"},
    {PlaceKind::Town,
     "polis polin poleos kome kolonia colonia col metropolis basileion emporion emporium astu municipium mun "
     "civitas oppidum",
     "settlement town city"},
    {PlaceKind::Region, "nomos ager pagus pedion",
     "nome country plain region province kingdom territory people tribe"},
    {PlaceKind::Monument, "necropolis basilica mausoleum",
     "theater theatre amphitheater amphitheatre cemetery tomb baths aqueduct bridge church gate house "
     "monument roman"},
    {PlaceKind::Shore, "paralios paralia aigialos litus", "coast coasts coastal shore shores", true},
    {PlaceKind::Inland, "mesogeios mesogeia mediterranea", "interior inland", true},
});

/// A word in -a or -e must be listed in such a form. So the town Horma is no hormos.
std::string stemKeyOf(const std::string& word) {
    const Stem stem = stemOf(word);
    return stem.ending == 'a' ? stem.letters + "-a" : stem.letters;
}

struct KindIndex {
    using Rows = std::unordered_map<std::string, const KindWords*>;
    Rows literal;
    Rows levelled;
    Rows stems;
};

const KindIndex& kindIndex() {
    static const KindIndex index = [] {
        KindIndex made;
        for (const KindWords& row : kindWords) {
            for (const std::string& word : splitAtSpaces(row.literal))
                made.literal[word] = &row;
            for (const std::string& word : splitAtSpaces(row.inflected)) {
                made.levelled[levelled(word)] = &row;
                made.stems[stemOf(word).letters] = made.stems[stemKeyOf(word)] = &row;
            }
        }
        return made;
    }();
    return index;
}

/// The row that has the word literally, or else has its key among these; null for none.
const KindWords* rowOf(const std::string& word, const KindIndex::Rows& rows, const std::string& key) {
    if (const auto found = kindIndex().literal.find(word); found != kindIndex().literal.end())
        return found->second;
    const auto found = rows.find(key);
    return found == rows.end() ? nullptr : found->second;
}

} // namespace

// Whole words count, since the stem of "palus" is also that of Palla.
PlaceKind kindNamedBy(const std::string& word) {
    const KindWords* row = rowOf(word, kindIndex().levelled, levelled(word));
    if (row == nullptr || row->hints)
        return PlaceKind::Unknown;
    return isPartOfRiver(row->kind) ? PlaceKind::River : row->kind;
}

PlaceKind kindSuggestedBy(const std::string& word) {
    const KindWords* row = rowOf(word, kindIndex().stems, stemKeyOf(word));
    return row == nullptr ? PlaceKind::Unknown : row->kind;
}

const Stem& inLatin(const Stem& stem) {
    constexpr std::string_view pairs =
        "hudata=aquae therma=aquae pulai=portae bomoi=arae bomos=ara megas=magnus megale=magnus mega=magnus "
        "nea=nova neon=nova new=nova old=vetus great=magnus kaine=nova palaia=vetus basilikos=regius "
        "meizon=maior mikra=minor melaina=nigra leuke=alba kalos=pulcher eudaimon=felix sebaste=augusta "
        "hieron=sacrum parembole=castra purgos=turris agora=forum gephura=pons krene=fons stele=columna "
        "dioryx=fossa halai=salinae theon=deorum herakleous=herculis aphrodites=veneris artemidos=dianae "
        "heras=iunonis dios=iovis athenas=minervae areos=martis kronou=saturni hermou=mercurii "
        "hermaia=mercurii heliou=solis selenes=lunae poseidonos=neptuni hephaistou=vulcani demetros=cereris "
        "tukhes=fortunae";
    static const auto words = [&] {
        std::unordered_map<std::string, Stem> made;
        for (const std::string& pair : splitAtSpaces(pairs)) {
            const std::size_t sign = pair.find('=');
            made[stemOf(pair.substr(0, sign)).letters] = stemOf(pair.substr(sign + 1));
        }
        return made;
    }();
    const auto found = words.find(stem.letters);
    return found == words.end() ? stem : found->second;
}

bool isEpithet(const Stem& stem) {
    constexpr std::string_view epithets =
        "megas megale magna maior maius meizon mikra minor minus parva nea nova kaine palaia vetus hetera "
        "altera eleuthera libera iulia augusta sebaste flavia phlaouia claudia ulpia aelia traiana felix "
        "pia victrix superior inferior anatolikon anatolikoteron anatolikotaton dutikon dutikoteron "
        "dutikotaton dusmikoteron dusmikotaton arktikoteron arktikotaton notioteron notiotaton mesembrinon "
        "proton deuteron triton tetarton pempton ephexes meson mukhos thesis peras duo treis eremos "
        "mesogeios ancient roman new old great";
    static const auto stems = [&] {
        std::unordered_set<std::string> made;
        for (const std::string& word : splitAtSpaces(epithets))
            made.insert(stemOf(word).letters);
        return made;
    }();
    return stems.contains(stem.letters);
}

bool isParticle(const std::string& word) {
    static const auto particles = setOf(
        "e o ai oi to ta te de en ep ap et ad in at of on la le el al di du tou tes ton ten tois tous tas "
        "men "
        "cata epi pros para apo eis upo nun caloumenos caloumene caloumenon caloumena caloumenai episemos "
        "autou autes auton eiremenon eita omonumos untitled unnamed also and an so");
    return word.size() < 2 || particles.contains(levelled(word));
}

bool beginsAnotherName(const std::string& word) {
    static const auto words = setOf("e etoi kai cai eita sive seu vel or oder called alias aka");
    return words.contains(word);
}

Phrase phraseOf(Words words) {
    static const auto greek =
        setOf("epi ep pros para cata cat en upo uper peri apo eis mecri metaxu meta met");
    static const auto latin = setOf("ad apud in sub super iuxta at on upon near by toward towards below "
                                    "above beyond beside along between until from opposite off");
    const auto named = [&](Words::const_iterator end) {
        return std::any_of(words.cbegin(), end, [](const std::string& word) { return !isParticle(word); });
    };
    const auto legion = std::find_if(words.begin(), words.end(), [](const std::string& word) {
        return word == "legion" || word == "legeion" || word == "legio";
    });
    if (named(legion))
        words.erase(legion, words.end());
    else if (words.end() - legion > 3) // Its number and its title come before the name of its town.
        words.erase(legion, legion + 3);
    for (auto word = words.begin(); words.end() - word > 1; ++word)
        if (const std::string plain = levelled(*word == "eph" || *word == "aph" ? "ep" : *word);
            (greek.contains(plain) && word != words.begin()) || (latin.contains(plain) && named(word)))
            return {{words.begin(), word}, {word + 1, words.end()}};
    return {words};
}

} // namespace ptolemy
