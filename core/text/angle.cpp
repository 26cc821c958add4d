#include "core/text/angle.h"

#include "core/base/error.h"
#include "core/base/format.h"
#include "core/text/greek_numerals.h"

#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <array>
#include <charconv>

namespace ptolemy {
namespace {

using View = std::u32string_view;
constexpr std::size_t longestAngle = 200;
/// What binary fractions leave over: of a whole number of minutes, and of a sum of fractions.
constexpr double wholeMinute = 1e-6;
constexpr double roundoff = 1e-9;

bool isDigit(char32_t c) {
    return c >= U'0' && c <= U'9';
}

void trim(View& text) {
    text.remove_prefix(std::min(text.find_first_not_of(U' '), text.size()));
    text.remove_suffix(text.size() - (text.find_last_not_of(U' ') + 1));
}

/// Replaces the many look-alikes of each sign by one.
std::u32string standardise(View text) {
    constexpr View superscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹";
    constexpr View subscripts = U"₀₁₂₃₄₅₆₇₈₉";
    std::u32string out;
    char32_t previous = 0;
    bool sexagesimal = false;
    for (const char32_t c : text) {
        // Historians of astronomy write 29;30,15 for degrees, minutes and seconds.
        if (sexagesimal = sexagesimal || (among(c, U";\u037E") && isDigit(previous));
            sexagesimal && among(c, U";\u037E,"))
            out += U':';
        else if (among(c, U"\t\r\n\u00A0\u2002\u2003\u2007\u2009\u200A\u202F\u3000"))
            out += U' ';
        else if (among(c, U"−–—‐‑‒－"))
            out += U'-';
        else if (among(c, U"º˚*∘"))
            out += U'°';
        else if (among(c, U"'′’‘´`ʹʼ") && !out.empty() && out.back() == U'\'')
            out.back() = U'"';
        else if (among(c, U"′’‘´`ʹʼ"))
            out += U'\'';
        else if (among(c, U"″”“ʺ"))
            out += U'"';
        else if (among(c, U"⁄∕"))
            out += U'/';
        else if (among(c, superscripts))
            (out += isDigit(previous) ? U" " : U"") += static_cast<char32_t>(U'0' + superscripts.find(c));
        else if (among(c, subscripts))
            out += static_cast<char32_t>(U'0' + subscripts.find(c));
        else if (c >= U'＋' && c <= U'：')
            out += static_cast<char32_t>(c - U'０' + U'0');
        else if (!among(c, U"\uFEFF\u200B\u200E\u200F"))
            out += c;
        previous = c;
    }
    return out;
}

std::optional<double> toNumber(View text) {
    std::string ascii;
    for (const char32_t c : text)
        ascii += c == U',' ? '.' : c < 128 ? static_cast<char>(c) : '?';
    if (ascii.empty() || !(isDigit(text.front()) || ascii.front() == '.'))
        return std::nullopt;
    double value = 0;
#ifdef __cpp_lib_to_chars
    const char* const last = ascii.data() + ascii.size();
    const auto [end, problem] = std::from_chars(ascii.data(), last, value);
    return problem == std::errc() && end == last ? std::optional(value) : std::nullopt;
#else // libc++ reads no double with from_chars before its release 20
    std::istringstream stream(ascii);
    stream.imbue(std::locale::classic());
    const bool read =
        ascii.find_first_not_of("0123456789.eE+-") == std::string::npos && stream >> value && stream.eof();
    return read ? std::optional(value) : std::nullopt;
#endif
}

class AngleParser {
public:
    AngleParser(std::string_view original, View text) : original_(original), rest_(text) {}

    double parse(Notation notation, std::optional<Axis> axis) {
        trim(rest_);
        if (rest_.empty())
            refuse("it is empty");
        if (rest_.find_first_of(U"0123456789") == View::npos && rest_.find_first_of(vulgar) == View::npos &&
            !looksGreek(rest_))
            refuse("it holds no number");
        const char32_t hemisphere = takeHemisphere();
        const char32_t sign = take(U"+-");
        const bool negative = among(hemisphere, U"SW");
        if (hemisphere != 0 && sign != 0 && negative != (sign == U'-'))
            refuse("its sign and its hemisphere disagree");
        if (hemisphere != 0 && axis && among(hemisphere, U"NS") != (*axis == Axis::Lat))
            refuse(concat("its hemisphere letter does not belong to a ", axisName(*axis)));
        const double size = magnitude(notation);
        return (negative || sign == U'-') && size > 0 ? -size : size;
    }

private:
    [[noreturn]] void refuse(const std::string& reason) const {
        throw Error(concat('"', original_, "\" is not an angle: ", reason));
    }

    char32_t take(View set) {
        trim(rest_);
        if (rest_.empty() || !among(rest_.front(), set))
            return 0;
        const char32_t c = rest_.front();
        rest_.remove_prefix(1);
        trim(rest_);
        return c;
    }

    char32_t takeHemisphere() {
        char32_t letter = take(U"NSEWnsew");
        if (letter == 0) {
            if (rest_.back() == U'O')
                refuse("O is east in German and west in French; write E or W");
            const bool seconds = rest_.size() > 1 && rest_.back() == U's' && among(U'm', rest_) &&
                                 isDigit(rest_[rest_.size() - 2]);
            if (!seconds && among(rest_.back(), U"NSEWnsew")) {
                letter = rest_.back();
                rest_.remove_suffix(1);
            }
        }
        return letter >= U'a' ? letter - (U'a' - U'A') : letter;
    }

    double magnitude(Notation notation) {
        if (looksGreek(rest_)) {
            if (const auto value = parseGreekNumeral(rest_))
                return *value;
            refuse("it is not a Greek numeral followed by falling unit fractions");
        }
        if (const auto value = toNumber(rest_))
            return notation == Notation::Decimal ? *value : packedMinutes(*value);
        return sexagesimal();
    }

    double packedMinutes(double value) const {
        const double minutes = (value - std::floor(value)) * 100;
        if (std::abs(minutes - std::round(minutes)) > wholeMinute)
            refuse("degrees and minutes take two digits after the separator");
        if (std::round(minutes) >= 60)
            refuse("it has 60 minutes or more");
        return std::floor(value) + std::round(minutes) / 60;
    }

    std::size_t numberLength() const {
        return std::min(rest_.find_first_not_of(U"0123456789.,"), rest_.size());
    }

    double takeNumber() {
        const std::size_t length = numberLength();
        const auto value = toNumber(rest_.substr(0, length));
        if (!value)
            refuse("a number is missing or malformed");
        rest_.remove_prefix(length);
        trim(rest_);
        return *value;
    }

    bool atFraction() const {
        const std::size_t length = numberLength();
        return length < rest_.size() && (length > 0 ? rest_[length] == U'/' : among(rest_.front(), vulgar));
    }

    double takeFractions() {
        double sum = 0;
        while (atFraction()) {
            if (const char32_t sign = take(vulgar)) {
                sum += vulgarValues[vulgar.find(sign)];
            } else {
                const double numerator = takeNumber();
                take(U"/");
                const double denominator = takeNumber();
                sum += denominator > 0 ? numerator / denominator : 1;
            }
        }
        if (sum > 1 - roundoff)
            refuse("its fractions make a whole or more");
        return sum;
    }

    /// 0, 1 or 2 for a mark of degrees, minutes or seconds; `expected` where there is none.
    int takeMark(int expected) {
        if (rest_.starts_with(U"deg")) {
            rest_.remove_prefix(3);
            trim(rest_);
            return 0;
        }
        if (take(U"°dD") != 0)
            return 0;
        if (take(U"'mM") != 0)
            return 1;
        if (take(U"\"s") != 0)
            return 2;
        if (take(U":") != 0 && rest_.empty())
            refuse("nothing follows its colon");
        return expected;
    }

    double sexagesimal() {
        double degrees = 0;
        int expected = 0;
        bool complete = false;
        do {
            double value = atFraction() ? 0 : takeNumber();
            const bool whole = value == std::floor(value);
            const double fraction = takeFractions();
            const int rank = takeMark(expected);
            const double trailing = fraction == 0 ? takeFractions() : 0;
            if (complete || (!whole && fraction + trailing > 0))
                refuse("only its last part may have a fraction");
            if (rank < expected || rank > 2)
                refuse("degrees, minutes and seconds are not in this order");
            value += fraction + trailing;
            if (rank > 0 && value >= 60)
                refuse(rank == 1 ? "it has 60 minutes or more" : "it has 60 seconds or more");
            degrees += value / std::pow(60, rank);
            complete = value != std::floor(value);
            expected = rank + 1;
        } while (!rest_.empty());
        return degrees;
    }

    static constexpr View vulgar = U"½⅓⅔¼¾⅙⅚⅕⅖⅗⅘⅛⅜⅝⅞⅒";
    static constexpr std::array<double, 16> vulgarValues = {0.5,     1.0 / 3, 2.0 / 3, 0.25, 0.75, 1.0 / 6,
                                                            5.0 / 6, 0.2,     0.4,     0.6,  0.8,  0.125,
                                                            0.375,   0.625,   0.875,   0.1};

    std::string_view original_;
    View rest_;
};

} // namespace

double parseAngle(std::string_view text, Notation notation, std::optional<Axis> axis) {
    if (text.size() > longestAngle)
        throw Error(concat("a text of ", text.size(), " bytes is too long for an angle"));
    // Most angles are plain numbers.
    if (notation == Notation::Decimal && text.find_first_not_of("0123456789.") == std::string_view::npos)
        if (const std::optional<double> value = toNumber(std::u32string(text.begin(), text.end())))
            return *value;
    namespace conv = boost::locale::conv;
    try {
        const std::u32string standard =
            standardise(conv::utf_to_utf<char32_t>(std::string(text), conv::stop));
        return AngleParser(text, standard).parse(notation, axis);
    } catch (const conv::conversion_error&) {
        throw Error("an angle holds bytes that are not UTF-8");
    }
}

ArcMinutes parseMinutes(std::string_view text) {
    const double value = parseAngle(text);
    const bool bare = text.find_first_not_of("0123456789.,+-eE") == std::string_view::npos;
    return bare ? ArcMinutes{value} : ArcMinutes::fromDegrees(value);
}

} // namespace ptolemy
