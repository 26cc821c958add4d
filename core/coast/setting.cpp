#include "core/coast/setting.h"

#include "core/text/phrases.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

namespace ptolemy {
namespace {

/// A word in -a or -e must be listed in such a form. So the towns Horma and Sinna are no hormos and no sinus.
std::string keyOf(const std::string& word) {
    const Stem stem = stemOf(word);
    return stem.ending == 'a' ? stem.letters + "-a" : stem.letters;
}

Landmark landmarkNamedBy(const std::string& word) {
    // The first list of each is inflected and respelled. The second is not, or the towns Sora and Sinai would
    // be a shore and a sinus.
    static const auto vocabulary = [] {
        std::array<std::map<std::string, Landmark>, 2> made;
        for (const auto& [landmark, stems, literal] :
             std::initializer_list<std::tuple<Landmark, const char*, const char*>>{
                 {Landmark::Cape, "akron akra akroterion khersonesos promontorium promunturium",
                  "promontory promontories prom pr cape capes headland headlands"},
                 {Landmark::Mouth, "ekbolai ekbole stoma stomata eiskhusis ostium ostia aestuarium",
                  "estuary estuaries mouth mouths"},
                 {Landmark::Harbour, "limen epineion hormos naustathmos neorion portus navale",
                  "harbour harbours harbor harbors port ports"},
                 {Landmark::Gulf, "kolpos", "sinus sinum sinu gulf gulfs bay bays"},
                 {Landmark::Shore, "paralios paralia aigialos litus", "coast coasts coastal shore shores"},
                 {Landmark::Island, "nesos nesoi insula insulae", "island islands isle isles"},
                 {Landmark::Upland,
                  "pegai pege fontes oros ore orous mons montes mesogeios mesogeia mediterranea",
                  "source sources mountain mountains interior inland"}}) {
            for (const std::string& listed : wordsIn(stems))
                made[0][stemOf(listed).letters] = made[0][keyOf(listed)] = landmark;
            for (const std::string& listed : wordsIn(literal))
                made[1][listed] = landmark;
        }
        return made;
    }();
    const auto& [stems, literal] = vocabulary;
    if (const auto found = literal.find(word); found != literal.end())
        return found->second;
    const auto found = stems.find(keyOf(word));
    return found == stems.end() ? Landmark::None : found->second;
}

} // namespace

const char* settingName(Setting setting) {
    constexpr std::array names = {"", "coast", "island", "inland"};
    return names.at(static_cast<std::size_t>(setting));
}

Landmark landmarkIn(std::string_view text) {
    // A town "on the gulf" is no gulf, and one "towards the mouth" may lie far from it.
    const Phrase phrase = phraseOf(wordsIn(text));
    for (const std::string& word : phrase.head)
        if (const Landmark landmark = landmarkNamedBy(word); landmark != Landmark::None)
            return landmark;
    // Greek also says "the at-Pharan cape".
    const Words& rest = phrase.reference;
    return rest.size() > 1 && !isParticle(rest.end()[-2]) && std::ranges::all_of(phrase.head, isParticle)
               ? landmarkNamedBy(rest.back())
               : Landmark::None;
}

bool liesUpriver(std::string_view text) {
    static const std::set<std::string> parts = [] {
        std::set<std::string> stems;
        for (const std::string& word : wordsIn("pegai pege fontes source sources epistrophe peristrophe "
                                               "ektrope sumbole sunaphe kephale flexus "
                                               "confluens bend confluence"))
            stems.insert(stemOf(word).letters);
        return stems;
    }();
    const Words words = wordsIn(text);
    const auto isPart = [](const std::string& word) { return parts.contains(stemOf(word).letters); };
    // Towns are called Pegai, capes Kephale and a coast has its bends, so a Greek name must also speak of a
    // river, or count its bends.
    const auto speaksOfRiver = [&](const std::string& word) {
        return word == "tou" || word == "autou" || word == "fontes" || word.starts_with("source") ||
               word == "deutera" || word == "trite" ||
               (kindNamedBy(word) == PlaceKind::River && !isPart(word));
    };
    const auto has = [&](const char* word) {
        return std::find(words.begin(), words.end(), word) != words.end();
    };
    // "The river's beginning", "the part of it", "the middle of its length", "where it turns off" and "where
    // it splits".
    const bool described = (has("arkhe") && has("potamou")) || (has("autou") && has("meros")) ||
                           (has("metaxu") && has("mekous")) || has("ektrepetai") || has("skhizetai");
    return (described || (std::any_of(words.begin(), words.end(), isPart) &&
                          std::any_of(words.begin(), words.end(), speaksOfRiver))) &&
           settingOf(landmarkIn(text)) != Setting::Coast;
}

Setting settingOf(Landmark landmark) {
    switch (landmark) {
    case Landmark::None:
        return Setting::Unknown;
    case Landmark::Island:
        return Setting::Island;
    case Landmark::Upland:
        return Setting::Inland;
    default:
        return Setting::Coast;
    }
}

} // namespace ptolemy
