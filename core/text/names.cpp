#include "core/text/names.h"

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <map>

namespace ptolemy {
namespace {

constexpr std::size_t longestStem = 24;
constexpr std::size_t mostWords = 24;

bool isVowel(char c) {
    return c == 'a' || c == 'e' || c == 'i' || c == 'o' || c == 'u';
}

/// One letter for consonants that copyists and languages exchange.
char soundOf(char c) {
    constexpr std::string_view sounds = "apcteeccaiclnnopcrstuuuxus";
    return c == 'f' ? 'p' : sounds[c - 'a'];
}

std::string romanised(std::string_view name) {
    constexpr std::array<const char*, 25> greek = {"a", "b", "g", "d", "e", "z",  "e", "t", "i",
                                                   "c", "l", "m", "n", "x", "o",  "p", "r", "s",
                                                   "s", "t", "u", "f", "c", "ps", "o"};
    std::string text;
    for (const char32_t c : boost::locale::conv::utf_to_utf<char32_t>(std::string(name))) {
        if (c >= U'α' && c <= U'ω')
            text += greek[c - U'α'];
        else if (c >= U'a' && c <= U'z')
            text += static_cast<char>(c);
        else if (c == U'ı' || c == U'æ' || c == U'œ' || c == U'ß')
            text += c == U'ı' ? 'i' : c == U'ß' ? 's' : 'e';
        else if (c == U'/')
            text += '/';
        else if (c != U'(' && c != U')') // brackets mark optional letters, as in Ap(p)enninus
            text += ' ';
    }
    return text;
}

std::string respelled(std::string word) {
    constexpr std::array<std::pair<const char*, const char*>, 17> rules = {{{"ph", "f"},
                                                                            {"h", ""},
                                                                            {"k", "c"},
                                                                            {"q", "c"},
                                                                            {"ou", "u"},
                                                                            {"y", "u"},
                                                                            {"v", "u"},
                                                                            {"w", "u"},
                                                                            {"j", "i"},
                                                                            {"ai", "e"},
                                                                            {"ae", "e"},
                                                                            {"oi", "e"},
                                                                            {"oe", "e"},
                                                                            {"ei", "i"},
                                                                            {"gg", "ng"},
                                                                            {"gc", "nc"},
                                                                            {"gx", "nx"}}};
    for (const auto& [from, to] : rules)
        if (word.find(from) != std::string::npos)
            boost::algorithm::replace_all(word, from, to);
    word.erase(std::unique(word.begin(), word.end()), word.end());
    // The case ending: an s, m or n after a vowel, and that vowel.
    if (word.size() > 4 && (word.back() == 's' || word.back() == 'm' || word.back() == 'n') &&
        isVowel(word[word.size() - 2]))
        word.pop_back();
    if (word.size() > 3 && isVowel(word.back()))
        word.pop_back();
    return word.substr(0, longestStem);
}

std::vector<std::string> wordsOf(const std::string& text) {
    std::vector<std::string> words;
    for (std::size_t start = 0, end = 0; start < text.size() && words.size() < mostWords; start = end + 1) {
        end = std::min(text.find(' ', start), text.size());
        if (end > start)
            words.push_back(respelled(text.substr(start, end - start)));
    }
    return words;
}

/// Words that name no particular place, with the feature that they name, if any.
const std::map<std::string, Feature>& commonWords() {
    static const std::map<std::string, Feature> words = [] {
        std::map<std::string, Feature> made;
        for (const auto& [feature, list] : std::initializer_list<std::pair<Feature, const char*>>{
                 {Feature::River, "potamos ekbolai pegai stoma flumen fluvius river mouth"},
                 {Feature::Mountain, "oros mons montes mountain mountains"},
                 {Feature::Cape, "akron akroterion promontorium promunturium promontory cape"},
                 {Feature::Island, "nesos insula island islands"},
                 {Feature::Harbour, "limen portus harbour harbor"},
                 {Feature::Gulf, "kolpos sinus aestuarium gulf bay"},
                 {Feature::Lake, "limne lacus lake"},
                 {Feature::Unknown,
                  "polis kome kolonia col metropolis emporion hieron etoi tes ton kata epi pros para "
                  "municipium civitas the settlement untitled"}})
            for (const std::string& word : wordsOf(list))
                made[word] = feature;
        return made;
    }();
    return words;
}

void addForm(Name& name, const std::string& form) {
    std::vector<std::string> words = wordsOf(form);
    const bool pair = words.size() == 2;
    if (words.size() > 1)
        std::erase_if(words, [&](const std::string& word) {
            const auto common = commonWords().find(word);
            if (common != commonWords().end() && name.feature == Feature::Unknown)
                name.feature = common->second;
            return word.size() < 3 || common != commonWords().end();
        });
    name.words = std::max(name.words, static_cast<int>(words.size()));
    if (pair) // Nea polis, Neapolis
        words.push_back(respelled(boost::algorithm::replace_all_copy(form, " ", "")));
    for (std::string& word : words) {
        std::uint32_t alphabet = 0;
        for (const char c : word)
            alphabet |= 1U << static_cast<unsigned>(c - 'a');
        if (!word.empty() && name.stems.size() < mostWords)
            name.stems.push_back({std::move(word), alphabet});
    }
}

} // namespace

std::string Stem::key() const {
    std::string consonants;
    for (const char c : letters)
        if (!isVowel(c) && consonants.size() < 3)
            consonants += soundOf(c);
    return consonants;
}

Name parseName(std::string_view text) {
    const std::string roman = romanised(text);
    Name name;
    for (std::size_t start = 0, end = 0; start < roman.size(); start = end + 1) {
        end = std::min(roman.find('/', start), roman.size());
        addForm(name, roman.substr(start, end - start));
    }
    return name;
}

double likeness(const Stem& a, const Stem& b) {
    const std::size_t longer = std::max(a.letters.size(), b.letters.size());
    if (longer == 0 || longer > longestStem || 2 * std::min(a.letters.size(), b.letters.size()) < longer ||
        std::popcount(a.alphabet ^ b.alphabet) > std::popcount(a.alphabet & b.alphabet))
        return 0;
    // Costs in tenths of a letter, tuned on the draft links to Pleiades.
    constexpr int whole = 10;
    constexpr int lostVowel = 7;
    constexpr int likeConsonant = 6;
    constexpr int otherVowel = 5;
    const auto gap = [](char c) { return isVowel(c) ? lostVowel : whole; };
    const auto swap = [](char x, char y) {
        const bool betaAsV = (x == 'b' && y == 'u') || (x == 'u' && y == 'b');
        return x == y                                  ? 0
               : (isVowel(x) && isVowel(y)) || betaAsV ? otherVowel
               : soundOf(x) == soundOf(y)              ? likeConsonant
                                                       : whole;
    };
    std::array<int, longestStem + 1> row{};
    for (std::size_t j = 0; j < b.letters.size(); ++j)
        row[j + 1] = row[j] + gap(b.letters[j]);
    for (const char x : a.letters) {
        int diagonal = row[0];
        row[0] += gap(x);
        for (std::size_t j = 0; j < b.letters.size(); ++j) {
            const int cost =
                std::min({diagonal + swap(x, b.letters[j]), row[j + 1] + gap(x), row[j] + gap(b.letters[j])});
            diagonal = row[j + 1];
            row[j + 1] = cost;
        }
    }
    return std::max(0.0, 1 - row[b.letters.size()] / (whole * static_cast<double>(longer)));
}

} // namespace ptolemy
