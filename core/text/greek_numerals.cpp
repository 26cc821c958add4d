#include "core/text/greek_numerals.h"

#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace ptolemy {
namespace {

/// Units, tens and hundreds, nine letters each.
constexpr std::u32string_view letters = U"αβγδεϛζηθικλμνξοπϙρστυφχψωϡ";
constexpr char32_t half = U'𐅵';
constexpr char32_t twoThirds = U'𐅷';
constexpr char32_t threeQuarters = U'𐅸';
constexpr char32_t zero = U'𐆊';

int letterValue(char32_t c) {
    constexpr std::array<int, 3> magnitudes = {1, 10, 100};
    const std::size_t index = letters.find(c);
    return index == std::u32string_view::npos ? 0 : static_cast<int>(index % 9 + 1) * magnitudes[index / 9];
}

/// One spelling for each numeral, and a space for each mark that ends a number.
std::u32string standardNumerals(std::u32string_view text) {
    std::u32string out;
    for (char32_t c : text) {
        if (c >= U'Α' && c <= U'Ω')
            c += U'α' - U'Α';
        if (among(c, U"\u0304\u0305"))
            continue;
        if (among(c, U"ςϚϜϝ"))
            c = U'ϛ';
        else if (among(c, U"ϟϞϘ"))
            c = U'ϙ';
        else if (c == U'µ')
            c = U'μ';
        else if (among(c, U"L∠∟𐅶½"))
            c = half;
        else if (c == U'⅔')
            c = twoThirds;
        else if (c == U'0')
            c = zero;
        else if (among(c, U"°'\"\u0374\u0384\u0301+"))
            c = U' ';
        if (c == U'τ' && !out.empty() && out.back() == U'σ')
            out.back() = U'ϛ';
        else
            out += c;
    }
    return out;
}

/// Takes letters of falling magnitude off the front; 0 if there are none.
int takeInteger(std::u32string_view& text, int below) {
    int sum = 0;
    while (!text.empty()) {
        const int value = letterValue(text.front());
        if (value == 0 || value >= below)
            break;
        sum += value;
        below = value >= 100 ? 100 : value >= 10 ? 10 : 1;
        text.remove_prefix(1);
    }
    return sum;
}

/// Takes one fraction off the front; 0 if there is none.
double takeFraction(std::u32string_view& text) {
    if (text.starts_with(U"γο")) {
        text.remove_prefix(2);
        return 2.0 / 3;
    }
    const char32_t sign = text.front();
    if (sign == half || sign == twoThirds || sign == threeQuarters) {
        text.remove_prefix(1);
        return sign == half ? 0.5 : sign == twoThirds ? 2.0 / 3 : 0.75;
    }
    const int denominator = takeInteger(text, 20);
    return denominator >= 3 && denominator <= 12 ? 1.0 / denominator : 0;
}

void skipSpaces(std::u32string_view& text) {
    text.remove_prefix(std::min(text.find_first_not_of(U' '), text.size()));
}

} // namespace

bool looksGreek(std::u32string_view text) {
    return std::any_of(text.begin(), text.end(), [](char32_t c) {
        return (c >= U'Α' && c <= U'ϡ') || c == U'µ' || (c >= half && c <= zero);
    });
}

std::optional<double> parseGreekNumeral(std::u32string_view text) {
    const std::u32string standard = standardNumerals(text);
    std::u32string_view rest = standard;
    skipSpaces(rest);
    if (rest.empty())
        return std::nullopt;
    int whole = 0;
    if (rest.front() == zero)
        rest.remove_prefix(1);
    else if (!rest.starts_with(U"γο"))
        whole = takeInteger(rest, 1000);

    double sum = 0;
    double previous = 1;
    for (skipSpaces(rest); !rest.empty(); skipSpaces(rest)) {
        const double fraction = takeFraction(rest);
        if (fraction == 0 || fraction >= previous)
            return std::nullopt;
        sum += fraction;
        previous = fraction;
    }
    if (sum > 1 - 1e-9)
        return std::nullopt;
    return whole + sum;
}

std::string formatGreekNumeral(double degrees) {
    constexpr std::array<std::u32string_view, 12> fractions = {
        U"", U"ιβ", U"ϛ", U"δ", U"γ", U"γ ιβ", U"𐅵", U"𐅵 ιβ", U"𐅷", U"𐅵 δ", U"𐅵 γ", U"𐅵 γ ιβ"};
    if (!(degrees >= 0 && degrees < 999.95))
        return {};
    const auto twelfths = static_cast<std::size_t>(std::lround(degrees * 12));
    const std::size_t whole = twelfths / 12;
    std::u32string text;
    const std::array<std::size_t, 3> digits = {whole % 10, whole / 10 % 10, whole / 100};
    for (std::size_t place = digits.size(); place-- > 0;)
        if (digits[place] > 0)
            text += letters[place * 9 + digits[place] - 1];
    if (text.empty())
        text = zero;
    if (twelfths % 12 != 0)
        (text += U' ') += fractions[twelfths % 12];
    return boost::locale::conv::utf_to_utf<char>(text);
}

} // namespace ptolemy
