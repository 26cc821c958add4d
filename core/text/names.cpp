#include "core/text/names.h"

#include <boost/algorithm/string/replace.hpp>
#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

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
        else if (c != U'(' && c != U')' && c != U'?') // brackets mark optional letters, as in Ap(p)enninus
            text += ' ';
    }
    return text;
}

std::string respelled(std::string word) {
    // The one genitive that changes a stem.
    if (constexpr std::string_view genitive = "poleos"; word.ends_with(genitive))
        word.replace(word.size() - genitive.size(), genitive.size(), "polis");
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

/// One letter for the Greek and the Latin ending of a declension; 0 for a genitive or any other.
char endingOf(std::string_view word) {
    constexpr std::array<std::pair<std::string_view, char>, 14> endings = {{{"ai", 'e'},
                                                                            {"ae", 'e'},
                                                                            {"oi", 'i'},
                                                                            {"i", 'i'},
                                                                            {"on", 'o'},
                                                                            {"um", 'o'},
                                                                            {"os", 'u'},
                                                                            {"us", 'u'},
                                                                            {"is", 's'},
                                                                            {"es", 's'},
                                                                            {"as", 't'},
                                                                            {"a", 'a'},
                                                                            {"e", 'a'},
                                                                            {"o", 'o'}}};
    for (const auto& [ending, declension] : endings)
        if (word.ends_with(ending))
            return declension;
    return 0;
}

} // namespace

std::vector<std::string> splitAtSpaces(std::string_view text) {
    std::vector<std::string> words;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find(' ', start), text.size());
        if (end > start)
            words.emplace_back(text.substr(start, end - start));
    }
    return words;
}

std::vector<std::string> wordsIn(std::string_view text) {
    std::vector<std::string> words = splitAtSpaces(romanised(text));
    words.resize(std::min(words.size(), mostWords));
    return words;
}

Stem stemOf(const std::string& word) {
    Stem stem{respelled(word)};
    stem.ending = endingOf(word);
    for (const char c : stem.letters)
        stem.alphabet |= 1U << static_cast<unsigned>(c - 'a');
    return stem;
}

std::string consonantsOf(std::string_view letters) {
    std::string consonants;
    for (const char c : letters)
        if (!isVowel(c))
            consonants += soundOf(c);
    return consonants;
}

std::string_view rootOf(std::string_view letters) {
    constexpr std::size_t shortestRoot = 3;
    // A stem of four letters still has its case ending, as in Assos and Asson.
    if (letters.size() == 4 && isVowel(letters[2]) && letters.find_last_of("smn") == 3)
        letters.remove_suffix(1);
    // Latin adds an ending to a Greek name in -ōn, so that suffix goes even from the shortest root. The
    // last suffix is what is left of a Latin genitive plural, as in Augusta Treverorum.
    for (const std::string_view suffix :
         {"ens", "ent", "unt", "ant", "on", "id", "ad", "an", "en", "in", "it", "at", "or"})
        if (letters.size() + (suffix == "on" ? 1 : 0) > shortestRoot + suffix.size() &&
            letters.ends_with(suffix)) {
            letters.remove_suffix(suffix.size());
            break;
        }
    while (letters.size() > shortestRoot && isVowel(letters.back()))
        letters.remove_suffix(1);
    return letters;
}

double editDistance(std::string_view a, std::string_view b, double limit) {
    b = b.substr(0, longestStem);
    // Costs in tenths of a letter. Vowels and like sounds change most easily between copies and languages,
    // and two letters that change places cost as much as a lost vowel.
    constexpr int whole = 10;
    constexpr int lostVowel = 7;
    constexpr int likeConsonant = 6;
    constexpr int otherVowel = 5;
    const auto gap = [](char c) { return isVowel(c) ? lostVowel : whole; };
    constexpr int letters = 26;
    static const auto swaps = [] {
        std::array<std::array<std::uint8_t, letters>, letters> costs{};
        for (char x = 'a'; x <= 'z'; ++x)
            for (char y = 'a'; y <= 'z'; ++y) {
                const bool betaAsV = (x == 'b' && y == 'u') || (x == 'u' && y == 'b');
                costs[x - 'a'][y - 'a'] = x == y                                  ? 0
                                          : (isVowel(x) && isVowel(y)) || betaAsV ? otherVowel
                                          : soundOf(x) == soundOf(y)              ? likeConsonant
                                                                                  : whole;
            }
        return costs;
    }();
    std::array<int, longestStem> gaps{};
    std::transform(b.begin(), b.end(), gaps.begin(), gap);
    // The rows of the table for this letter of `a` and for the two before it.
    std::array<std::array<int, longestStem + 1>, 3> rows{};
    for (std::size_t j = 0; j < b.size(); ++j)
        rows[0][j + 1] = rows[0][j] + gaps[j];
    int leastBefore = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        const auto& last = rows[i % 3];
        const auto& earlier = rows[(i + 2) % 3];
        auto& row = rows[(i + 1) % 3];
        const auto& swap = swaps[a[i] - 'a'];
        const int lost = gap(a[i]);
        int least = row[0] = last[0] + lost;
        for (std::size_t j = 0; j < b.size(); ++j) {
            int cost = std::min({last[j] + swap[b[j] - 'a'], last[j + 1] + lost, row[j] + gaps[j]});
            if (i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j])
                cost = std::min(cost, earlier[j - 1] + lostVowel);
            least = std::min(least, row[j + 1] = cost);
        }
        // Every way through the table passes this row, or leaps it at the cost of two letters changing
        // places.
        if (std::min(least, std::exchange(leastBefore, least) + lostVowel) > whole * limit + 0.5)
            return INFINITY;
    }
    const auto& row = rows[a.size() % 3];
    return row[b.size()] / static_cast<double>(whole);
}

double likeness(const Stem& a, const Stem& b) {
    const std::size_t longer = std::max(a.letters.size(), b.letters.size());
    if (longer == 0 || longer > longestStem || 2 * std::min(a.letters.size(), b.letters.size()) < longer ||
        std::popcount(a.alphabet ^ b.alphabet) > std::popcount(a.alphabet & b.alphabet))
        return 0;
    return std::max(0.0, 1 - editDistance(a.letters, b.letters) / static_cast<double>(longer));
}

} // namespace ptolemy
