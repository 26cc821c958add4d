#include "core/coast/setting.h"

#include "core/text/phrases.h"

#include <algorithm>
#include <array>

namespace ptolemy {

const char* settingName(Setting setting) {
    constexpr std::array names = {"", "coast", "island", "inland"};
    return names.at(static_cast<std::size_t>(setting));
}

PlaceKind kindIn(std::string_view text) {
    // A town "on the gulf" is no gulf, and one "towards the mouth" may lie far from it.
    const Phrase phrase = phraseOf(wordsIn(text));
    const auto tells = [](const std::string& word) {
        return settingOf(kindSuggestedBy(word)) != Setting::Unknown;
    };
    if (const auto word = std::ranges::find_if(phrase.head, tells); word != phrase.head.end())
        return kindSuggestedBy(*word);
    // Greek also says "the at-Pharan cape".
    const Words& rest = phrase.reference;
    return rest.size() > 1 && !isParticle(rest.end()[-2]) && std::ranges::all_of(phrase.head, isParticle) &&
                   tells(rest.back())
               ? kindSuggestedBy(rest.back())
               : PlaceKind::Unknown;
}

bool liesUpriver(std::string_view text) {
    const Words words = wordsIn(text);
    const auto isPart = [](const std::string& word) {
        return isPartOfRiver(kindSuggestedBy(word)) || stemOf(word).letters == "cefal";
    };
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
    return (described || (std::ranges::any_of(words, isPart) && std::ranges::any_of(words, speaksOfRiver))) &&
           settingOf(kindIn(text)) != Setting::Coast;
}

Setting settingOf(PlaceKind kind) {
    switch (kind) {
    case PlaceKind::Cape:
    case PlaceKind::Mouth:
    case PlaceKind::Harbour:
    case PlaceKind::Gulf:
    case PlaceKind::Shore:
        return Setting::Coast;
    case PlaceKind::Island:
        return Setting::Island;
    case PlaceKind::Mountain:
    case PlaceKind::Range:
    case PlaceKind::Source:
    case PlaceKind::Inland:
        return Setting::Inland;
    default:
        return Setting::Unknown;
    }
}

} // namespace ptolemy
