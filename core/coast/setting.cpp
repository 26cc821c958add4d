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

const std::map<std::string, Landmark>& vocabulary() {
    static const std::map<std::string, Landmark> words = [] {
        std::map<std::string, Landmark> made;
        for (const auto& [landmark, list] : std::initializer_list<std::pair<Landmark, const char*>>{
                 {Landmark::Cape, "akron akra akroterion khersonesos promontorium promunturium promontory "
                                  "prom pr cape headland"},
                 {Landmark::Mouth,
                  "ekbolai ekbole stoma stomata eiskhusis ostium ostia aestuarium estuary mouth"},
                 {Landmark::Harbour,
                  "limen epineion hormos naustathmos neorion portus navale harbour harbor port"},
                 {Landmark::Gulf, "kolpos sinus gulf bay"},
                 {Landmark::Shore, "paralios paralia aigialos litus coast coastal shore"},
                 {Landmark::Island, "nesos nesoi insula insulae island islands isle"},
                 {Landmark::Upland, "pegai pege fontes source oros ore orous mons montes mountain mountains "
                                    "mesogeios mesogeia mediterranea interior inland"}})
            for (const std::string& word : wordsIn(list))
                made[stemOf(word).letters] = made[keyOf(word)] = landmark;
        return made;
    }();
    return words;
}

} // namespace

const char* settingName(Setting setting) {
    constexpr std::array names = {"", "coast", "island", "inland"};
    return names.at(static_cast<std::size_t>(setting));
}

Landmark landmarkIn(std::string_view text) {
    Landmark first = Landmark::None;
    // A town "on the gulf" is no gulf, and one "towards the mouth" may lie far from it.
    for (const std::string& written : phraseOf(wordsIn(text)).head)
        if (const auto word = vocabulary().find(keyOf(written));
            first == Landmark::None && word != vocabulary().end())
            first = word->second;
    return first;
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
               (featureNamedBy(word) == Feature::River && !isPart(word));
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
