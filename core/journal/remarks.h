#pragma once

// What there is to say of a single place, as data. core/journal/wording.cpp makes the sentences.

#include "core/geo/coordinates.h"

#include <optional>
#include <string>
#include <variant>

namespace ptolemy {

enum class ScribalError {
    WholeDegrees,
    ConfusedNumeral,
    AddedNumeral,
    LostNumeral,
    FractionAsNumeral,
    NumeralAsFraction,
    ConfusedFraction,
    AddedFraction,
    LostFraction,
    ZeroAsSeventy,
    LostSouth,
};

/// The first test that keeps a place out of a unit, from the farthest miss to the nearest.
enum class Obstacle { Distance, Individual, Hull, Overall, None };

namespace remark {

/// The place's normalised residuals in a unit, beside their critical value.
struct IndividualTest {
    Pair normalised;
    double critical = 0;
};

struct FailsInGivenUnit {
    IndividualTest test;
};
struct LiesAmong {
    std::string unit;
};
/// Empty if none was given; otherwise it has too few places.
struct NoGivenUnit {
    std::string unit;
};
struct KeptOut {
    Obstacle obstacle = Obstacle::Distance;
    /// The unit that it comes closest to joining; empty if none is within `reachKm`.
    std::string unit;
    IndividualTest test;
    double reachKm = 0;
};
/// It would fit the unit if one of its values were emended.
struct Miscopied {
    std::string unit;
    ScribalError error = ScribalError::WholeDegrees;
    Axis axis = Axis::Lon;
    bool turned = false;
    /// Whether the values are rotation-corrected ones.
    bool beforeTurn = false;
    double transmitted = 0;
    double emended = 0;
    /// The coordinates that the text has, and those that it would have without the error.
    AncientPoint inText = {};
    AncientPoint emendedText = {};
    /// See Conjecture::penalty.
    double penalty = 0;
};
struct PastThePole {};
/// Its prediction was held within Place::box, or on the line of its river.
struct InRoughSite {
    bool onRiver = false;
};
/// Its site contradicts its neighbours, but would not without this slip.
struct WouldAgree {
    Miscopied slip;
};
/// Its coordinates are miscopied, and lead so far astray.
struct Emended {
    double degrees = 0;
    /// The slip without which it lies among its neighbours in the text, if there is one.
    std::optional<Miscopied> slip = {};
};

} // namespace remark

using Remark = std::variant<remark::FailsInGivenUnit, remark::LiesAmong, remark::NoGivenUnit, remark::KeptOut,
                            remark::Miscopied, remark::PastThePole, remark::InRoughSite, remark::WouldAgree,
                            remark::Emended>;

/// Whether it belongs to the paper's analysis of the units, and so to no card or map.
inline bool isOnUnits(const Remark& own) {
    return own.index() < Remark(remark::PastThePole()).index();
}

} // namespace ptolemy
