#include "core/catalogue/conjectures.h"

#include <array>
#include <cmath>

namespace ptolemy {
namespace {

constexpr int mostWholeDegrees = 10;
/// In twelfths of a degree: a value with two decimals lies this close to Ptolemy's.
constexpr double twoDecimals = 0.07;

// Penalties in units of vᵀPv. They rank the errors by a judgement of how easily they happen; no data set
// counts them.
constexpr double common = 0;
constexpr double frequent = 0.5;
constexpr double occasional = 1;
constexpr double rare = 2;
constexpr double veryRare = 3;
constexpr double wholeDegrees = 1.5;
constexpr double perDegree = 0.3;

/// Numerals whose letters look alike in capitals or in minuscule: Α Δ Λ, Ε Θ Ο, Γ Ε Ϛ, Ζ Ξ, Η Μ Ν, β κ μ η.
constexpr std::array<std::pair<int, int>, 15> lookAlikes = {{{1, 4},
                                                             {1, 30},
                                                             {4, 30},
                                                             {5, 9},
                                                             {9, 70},
                                                             {3, 5},
                                                             {3, 6},
                                                             {5, 6},
                                                             {7, 60},
                                                             {8, 50},
                                                             {40, 50},
                                                             {30, 40},
                                                             {20, 40},
                                                             {2, 20},
                                                             {8, 20}}};

void addNumeralErrors(std::vector<Conjecture>& list, int whole, double fraction) {
    const std::array<int, 3> letters = {whole % 10, whole / 10 % 10 * 10, whole / 100 * 100};
    const auto position = [](int value) { return value >= 100 ? 2 : value >= 10 ? 1 : 0; };
    for (const int letter : letters) {
        for (const auto& [a, b] : lookAlikes)
            if (const int other = letter == a   ? b
                                  : letter == b ? a
                                                : 0;
                other > 0 && (position(other) == position(letter) || letters[position(other)] == 0))
                list.push_back({whole - letter + other + fraction, ScribalError::ConfusedNumeral, common});
        if (letter > 0 && letter != whole)
            list.push_back({whole - letter + fraction, ScribalError::AddedNumeral, rare});
    }
    for (int digit = 1; digit <= 9; ++digit) {
        if (letters[0] == 0)
            list.push_back({whole + digit + fraction, ScribalError::LostNumeral, frequent});
        if (letters[1] == 0)
            list.push_back({whole + 10 * digit + fraction, ScribalError::LostNumeral, frequent});
        else if (10 * digit != letters[1])
            list.push_back(
                {whole - letters[1] + 10 * digit + fraction, ScribalError::ConfusedNumeral, veryRare});
    }
    // The sign for zero looks like the numeral ο.
    if (whole == 70)
        list.push_back({fraction, ScribalError::ZeroAsSeventy, common});
    if (letters[2] == 0)
        list.push_back({whole + 100 + fraction, ScribalError::LostNumeral, frequent});
}

void addFractionErrors(std::vector<Conjecture>& list, int whole, int twelfths) {
    // Only a stroke tells the fraction γ′ from the numeral γ.
    for (const int letter : {3, 4, 6}) {
        if (twelfths == 0 && whole % 10 == letter && whole > 10)
            list.push_back({whole - letter + 1.0 / letter, ScribalError::FractionAsNumeral, common});
        if (twelfths * letter == 12 && whole % 10 == 0)
            list.push_back({static_cast<double>(whole + letter), ScribalError::NumeralAsFraction, common});
    }
    for (int other = 0; other < 12; ++other) {
        if (other == twelfths)
            continue;
        const bool lost =
            twelfths == 0 || (twelfths < 6 && other == twelfths + 6) || (twelfths == 6 && other > 6);
        list.push_back({whole + other / 12.0,
                        lost         ? ScribalError::LostFraction
                        : other == 0 ? ScribalError::AddedFraction
                                     : ScribalError::ConfusedFraction,
                        (lost ? occasional : veryRare) + (other % 2 == 1 && other % 3 != 0 ? rare : 0)});
    }
}

} // namespace

std::vector<Conjecture> conjecturesFor(double degrees, bool wholeDegreesOnly, Axis axis) {
    std::vector<Conjecture> list;
    const double size = std::abs(degrees);
    const int twelfths = static_cast<int>(std::lround(size * 12));
    if (!wholeDegreesOnly && std::abs(size * 12 - twelfths) < twoDecimals) {
        addNumeralErrors(list, twelfths / 12, twelfths % 12 / 12.0);
        addFractionErrors(list, twelfths / 12, twelfths % 12);
        for (Conjecture& conjecture : list)
            conjecture.degrees = std::copysign(conjecture.degrees, degrees);
    }
    if (!wholeDegreesOnly && axis == Axis::Lat && degrees > 0)
        list.push_back({-degrees, ScribalError::LostSouth, frequent});
    for (int off = -mostWholeDegrees; off <= mostWholeDegrees; ++off)
        if (off != 0)
            list.push_back(
                {degrees + off, ScribalError::WholeDegrees, wholeDegrees + perDegree * std::abs(off)});
    return list;
}

std::vector<remark::Miscopied> slipsOf(AncientPoint given) {
    std::vector<remark::Miscopied> slips;
    for (const Axis axis : axes)
        for (const auto& [degrees, error, penalty] : conjecturesFor(given[axis], false, axis)) {
            AncientPoint emended = given;
            emended[axis] = degrees;
            if (std::abs(emended.lat) <= 90)
                slips.push_back(
                    {{}, error, axis, false, false, given[axis], degrees, given, emended, penalty});
        }
    return slips;
}

std::vector<remark::Miscopied> likelySlipsOf(AncientPoint given) {
    std::vector<remark::Miscopied> slips = slipsOf(given);
    std::erase_if(slips, [](const remark::Miscopied& slip) { return slip.penalty > frequent; });
    return slips;
}

} // namespace ptolemy
