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
struct NoUnitNearby {
    double km = 0;
};
struct FitsNoUnit {
    std::string best;
    IndividualTest test;
};
struct InsideOtherHull {
    std::string unit;
};
struct WouldSpoil {
    std::string unit;
};
struct WouldFit {
    std::string unit;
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
};
struct PastThePole {};
/// Its prediction was held within Place::box.
struct InRoughSite {};
struct FarFromProvince {
    double degrees = 0;
    /// The slip without which it would lie among its neighbours in the text, if there is one.
    std::optional<Miscopied> slip = {};
};

} // namespace remark

using Remark =
    std::variant<remark::FailsInGivenUnit, remark::LiesAmong, remark::NoGivenUnit, remark::NoUnitNearby,
                 remark::FitsNoUnit, remark::InsideOtherHull, remark::WouldSpoil, remark::WouldFit,
                 remark::Miscopied, remark::PastThePole, remark::FarFromProvince, remark::InRoughSite>;

} // namespace ptolemy
