#pragma once

// What each step decides, as data. core/journal/wording.cpp makes the sentences.

#include "core/base/statistics.h"
#include "core/geo/coordinates.h"

#include <string>
#include <variant>

namespace ptolemy {
namespace finding {

using Ids = std::vector<std::string>;

struct SuspectInput {
    enum class Kind { SameLayer, AxesExchanged, LayersExchanged, AxesExchangedInRows };
    Kind kind = Kind::SameLayer;
    Ids ids;
};

// The rotation.

struct RotationUnused {
    /// Otherwise no place is marked as turned.
    bool switchedOff = false;
};
struct RotationGiven {
    AncientPoint pivot;
    double angle = 0;
};
struct RotationPartlyGiven {};
struct PriorShift {
    Axis axis = Axis::Lon;
    std::size_t places = 0;
    double shift = 0;
    ArcMinutes sigma;
    double scale = 1;
};
struct RawSigmas {
    Sigmas sigma;
};
struct RotationAdjusted {
    std::size_t places = 0;
    AncientPoint pivot;
    Sigmas pivotSd;
    double angle = 0;
    ArcMinutes angleSd;
    double s0 = 0;
};
/// Standard deviations from leaving out each of these units in turn.
struct RotationByUnits {
    std::size_t units = 0;
    double angle = 0;
    ArcMinutes angleSd;
    /// Empty if the pivot is weak.
    std::optional<Sigmas> pivotSd = {};
};
struct ScalesByUnits {
    std::string region;
    std::size_t units = 0;
    Scales scales;
    Pair sd;
    /// The paper's.
    Pair sdByPlaces;
};
struct BlockScale {
    Axis axis = Axis::Lon;
    double scale = 1;
    double sd = 0;
};
struct WeakPivot {};
struct GrossErrorsExcluded {
    Ids ids;
};
struct GrossErrorsKept {
    Ids ids;
};
struct TurnTried {
    std::size_t places = 0;
    double angle = 0;
    /// Geometric mean of the errors with the rotation, as a share of that without.
    double errorRatio = 1;
    TestResult test;
    bool kept = false;
    /// Some of its places.
    Ids ids = {};
    /// Whether slightly different identifications could reverse the verdict.
    bool marginal = false;
};
struct NoTurn {};

struct PartlyTurned {
    std::size_t turned = 0;
    std::size_t identified = 0;
};
// The units.

struct RegionBegun {
    std::string name;
    std::size_t identified = 0;
    bool ownScales = false;
};
struct GivenUnitsScale {
    Axis axis = Axis::Lon;
    double scale = 1;
};
struct GivenUnitsSigma {
    Axis axis = Axis::Lon;
    ArcMinutes sigma;
};
struct AssumedScale {
    double value = 1;
    bool postulated = false;
};
/// Step 1.
struct InitialSolution {
    PerAxis<AssumedScale> scales;
    Sigmas medianSigma;
    PerAxis<bool> sigmaEstimated;
    std::size_t subsets = 0;
    bool subsetsGiven = false;
};
/// Step 2.
struct CombinatorialSearch {
    std::size_t sets = 0;
    std::size_t members = 0;
    std::size_t identified = 0;
    /// Sets whose search was not exact, and the limits of the exact one.
    std::size_t bounded = 0;
    std::size_t mostPlaces = 0;
    std::size_t mostCombinations = 0;
};
/// Step 3.
struct ForwardStrategy {
    Ids joined;
    double maxDistanceKm = 0;
};
/// Step 4.
struct ScaleVerified {
    enum class Outcome { Undetermined, Compatible, Replaced, RejectedButKept };
    Axis axis = Axis::Lon;
    Outcome outcome = Outcome::Undetermined;
    AssumedScale assumed;
    double adjusted = 1;
    double sd = 0;
    TestResult test;
};
/// Step 5.
struct UnitsMerged {
    Ids first;
    Ids second;
    TestResult test;
};
struct NothingMerged {};
/// Step 6.
struct Rearranged {
    Ids moved;
};
struct SearchEnded {
    std::size_t units = 0;
    std::size_t members = 0;
    std::size_t identified = 0;
    PerAxis<AssumedScale> scales;
};
struct ScaleCollapsed {
    Axis axis = Axis::Lon;
    std::string region;
    double estimated = 0;
    double standIn = 1;
};
/// The scale within the units lay outside ScalesAllowed.
struct ScaleNotAllowed {
    Axis axis = Axis::Lon;
    std::string region;
    double estimated = 0;
    double standIn = 1;
};
struct UnitsFail {
    std::vector<std::string> names;
    double level = 0;
};
struct GivenUnitsTooSmall {
    Ids ids;
};
struct NoUnits {};

struct Unrelated {
    std::size_t places = 0;
    std::string region;
};
struct ScalesAllowed {
    Scales least;
    Scales greatest;
    double probability = 0;
};
// The prediction and its validation.

struct PredictionChosen {
    bool byUnits = false;
    double medianKm = 0;
    /// That of the other method, if it was tried.
    std::optional<double> rivalKm;
    /// False if the control points are too few for their misses to show anything.
    bool tried = true;
};
struct FewControlPoints {
    std::size_t count = 0;
};
struct MethodIncomplete {
    std::string method;
    std::size_t missing = 0;
    std::size_t places = 0;
};

struct ThinGeometry {
    std::size_t beyond = 0;
    std::size_t lost = 0;
    /// Otherwise they lie in a corner, or in clusters.
    bool onALine = false;
};
struct ErrorExpected {
    std::size_t lost = 0;
    double medianKm = 0;
    /// From a control point.
    double medianDistanceKm = 0;
};
struct CoastUsed {
    std::size_t coastal = 0;
    std::size_t islands = 0;
    std::size_t inland = 0;
    /// The median miss of withheld control points, without and with the coastline.
    double withoutKm = 0;
    double withKm = 0;
    /// The provinces that were found to be islands.
    Ids islandProvinces = {};
};
struct NotConverged {
    int iterations = 0;
};
struct Strays {
    Ids ids;
};
struct CoastDropped {
    std::size_t misplaced = 0;
    std::size_t controls = 0;
};
struct ModelFolds {
    /// Of the area around the places.
    double share = 0;
    /// Places beside some of the folds.
    Ids ids;
};
// The side studies.

struct FreeEstimateBegun {};
struct SigmasWidened {
    double factor = 1;
};
struct MapsOverlaid {
    std::string centre;
    bool centreChosen = false;
    PerAxis<AssumedScale> scales;
};
struct BisectorVerdict {
    enum class Outcome { Meet, NoLength, Stray, Parallel, ShiftedGroups };
    Outcome outcome = Outcome::NoLength;
    double strayDegrees = 0;
    double mostStrayDegrees = 0;
    double missKm = 0;
};

} // namespace finding

using Finding =
    std::variant<finding::SuspectInput, finding::RotationUnused, finding::RotationGiven,
                 finding::RotationPartlyGiven, finding::PriorShift, finding::RawSigmas,
                 finding::RotationAdjusted, finding::BlockScale, finding::WeakPivot,
                 finding::GrossErrorsExcluded, finding::GrossErrorsKept, finding::TurnTried, finding::NoTurn,
                 finding::RegionBegun, finding::GivenUnitsScale, finding::GivenUnitsSigma,
                 finding::InitialSolution, finding::CombinatorialSearch, finding::ForwardStrategy,
                 finding::ScaleVerified, finding::UnitsMerged, finding::NothingMerged, finding::Rearranged,
                 finding::SearchEnded, finding::ScaleCollapsed, finding::UnitsFail,
                 finding::GivenUnitsTooSmall, finding::NoUnits, finding::PredictionChosen,
                 finding::FewControlPoints, finding::MethodIncomplete, finding::FreeEstimateBegun,
                 finding::SigmasWidened, finding::MapsOverlaid, finding::BisectorVerdict, finding::ModelFolds,
                 finding::PartlyTurned, finding::ScalesAllowed, finding::Unrelated, finding::CoastDropped,
                 finding::CoastUsed, finding::ErrorExpected, finding::ThinGeometry, finding::NotConverged,
                 finding::Strays, finding::ScaleNotAllowed, finding::RotationByUnits, finding::ScalesByUnits>;

/// The findings or remarks of one kind, in their order.
template <class Kind, class Any>
std::vector<Kind> allOf(const std::vector<Any>& list) {
    std::vector<Kind> found;
    for (const Any& any : list)
        if (const Kind* one = std::get_if<Kind>(&any))
            found.push_back(*one);
    return found;
}

} // namespace ptolemy
