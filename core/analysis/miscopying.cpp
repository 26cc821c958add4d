#include "core/analysis/miscopying.h"

#include "core/text/format.h"
#include "core/text/greek_numerals.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr int mostWholeDegrees = 10;
/// A fit must be good, not merely allowed: with so many slips to choose from, one would always be allowed.
constexpr double worstFit = 6.0;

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

void addNumeralSlips(std::vector<Emendation>& list, int whole, double fraction) {
    const std::array<int, 3> letters = {whole % 10, whole / 10 % 10 * 10, whole / 100 * 100};
    const auto position = [](int value) { return value >= 100 ? 2 : value >= 10 ? 1 : 0; };
    for (const int letter : letters) {
        for (const auto& [a, b] : lookAlikes)
            if (const int other = letter == a   ? b
                                  : letter == b ? a
                                                : 0;
                other > 0 && (position(other) == position(letter) || letters[position(other)] == 0))
                list.push_back({whole - letter + other + fraction, "a confused numeral", 0});
        if (letter > 0 && letter != whole)
            list.push_back({whole - letter + fraction, "an added numeral", 2});
    }
    for (int digit = 1; digit <= 9; ++digit) {
        if (letters[0] == 0)
            list.push_back({whole + digit + fraction, "a lost numeral", 0.5});
        if (letters[1] == 0)
            list.push_back({whole + 10 * digit + fraction, "a lost numeral", 0.5});
        else if (10 * digit != letters[1])
            list.push_back({whole - letters[1] + 10 * digit + fraction, "a confused numeral", 3});
    }
    if (letters[2] == 0)
        list.push_back({whole + 100 + fraction, "a lost numeral", 0.5});
}

void addFractionSlips(std::vector<Emendation>& list, int whole, int twelfths) {
    // Only a stroke tells the fraction γ′ from the numeral γ.
    for (const int letter : {3, 4, 6}) {
        if (twelfths == 0 && whole % 10 == letter && whole > 10)
            list.push_back({whole - letter + 1.0 / letter, "a fraction read as a numeral", 0});
        if (twelfths * letter == 12 && whole % 10 == 0)
            list.push_back({static_cast<double>(whole + letter), "a numeral read as a fraction", 0});
    }
    for (int other = 0; other < 12; ++other) {
        if (other == twelfths)
            continue;
        const bool lost =
            twelfths == 0 || (twelfths < 6 && other == twelfths + 6) || (twelfths == 6 && other > 6);
        list.push_back({whole + other / 12.0,
                        lost         ? "a lost fraction"
                        : other == 0 ? "an added fraction"
                                     : "a confused fraction",
                        (lost ? 1.0 : 3.0) + (other % 2 == 1 && other % 3 != 0 ? 2 : 0)});
    }
}

std::string describe(const Miscopying& found, const char* slip, bool turned) {
    const auto spelled = [&](double degrees) {
        return found.beforeTurn
                   ? formatAngle(degrees)
                   : concat(formatAngle(degrees), " (", formatGreekNumeral(std::abs(degrees)), ")");
    };
    const double change = std::abs(found.emended - found.transmitted);
    return concat("its ", axisName(found.axis),
                  found.beforeTurn ? " before the turn"
                  : turned         ? " after the turn"
                                   : "",
                  " was ", spelled(found.emended), ", not ", spelled(found.transmitted), ": ",
                  *slip == 0
                      ? concat(fixed(change, 0), change < 1.5 ? " whole degree off" : " whole degrees off")
                      : slip);
}

} // namespace

std::vector<Emendation> emendationsOf(double degrees, bool wholeDegreesOnly) {
    std::vector<Emendation> list;
    const double size = std::abs(degrees);
    const int twelfths = static_cast<int>(std::lround(size * 12));
    if (!wholeDegreesOnly && std::abs(size * 12 - twelfths) < 0.07) {
        addNumeralSlips(list, twelfths / 12, twelfths % 12 / 12.0);
        addFractionSlips(list, twelfths / 12, twelfths % 12);
        for (Emendation& emendation : list)
            emendation.degrees = std::copysign(emendation.degrees, degrees);
    }
    for (int off = -mostWholeDegrees; off <= mostWholeDegrees; ++off)
        if (off != 0)
            list.push_back({degrees + off, "", 1.5 + 0.3 * std::abs(off)});
    return list;
}

std::optional<Miscopying> explainByMiscopying(const Layout& layout, Member member, const Rotation& rotation) {
    constexpr std::size_t unitsTried = 3;
    const Problem& problem = layout.problem();
    const Option& option = problem.option(member);
    const std::vector<std::size_t> near = layout.unitsNear(member);
    const bool turned = rotation.angle() != 0;
    std::optional<Miscopying> best;
    const char* bestSlip = "";
    double least = INFINITY;
    for (const bool beforeTurn : {false, true})
        for (const Axis axis : axes) {
            if (beforeTurn && !turned)
                continue;
            const AncientPoint transmitted = beforeTurn ? option.ancient : option.raw;
            for (const Emendation& emendation : emendationsOf(transmitted[axis], beforeTurn)) {
                AncientPoint point = transmitted;
                point[axis] = emendation.degrees;
                if (std::abs(point.lat) > 90)
                    continue;
                point = beforeTurn ? point : rotation.correct(point);
                point.lon = longitudeNear(point.lon, option.ancient.lon);
                for (std::size_t rank = 0; rank < std::min(unitsTried, near.size()); ++rank) {
                    const Pair w = layout.fit(near[rank])
                                       .normalisedIfJoined(Link{point, option.modern}.offset(problem.scales),
                                                           option.variance);
                    const double cost = sum(w * w) + emendation.penalty + 2.0 * static_cast<double>(rank);
                    if (sum(w * w) <= std::min(worstFit, square(layout.tests().individualCritical())) &&
                        cost < least) {
                        least = cost;
                        best = {near[rank], axis, beforeTurn, transmitted[axis], emendation.degrees, {}};
                        bestSlip = emendation.slip;
                    }
                }
            }
        }
    if (best)
        best->description = describe(*best, bestSlip, turned);
    return best;
}

} // namespace ptolemy
