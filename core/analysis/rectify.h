#pragma once

#include "core/base/monitor.h"
#include "core/prediction/model.h"
#include "core/rotation/estimate.h"
#include "core/units/adjustment.h"

#include <cstdint>

namespace ptolemy {

/// What the candidates' groups mean.
enum class Grouping { Search, Subsets, Units };

/// Whatever is left empty is estimated from the data.
struct RectifySettings {
    /// False to take the coordinates as they are.
    bool rotate = true;
    OptionalPair pivot = {};
    std::optional<double> angle = {};
    /// Whether Place::turned is filled in. If not, a rotation that is given in any part turns all places,
    /// and otherwise a turned block is looked for.
    bool turnedKnown = false;

    OptionalPair scales = {};
    /// Keep postulated scales even where the search refutes them.
    bool holdScales = false;
    /// Of the corrected coordinates; they override those of the readings.
    OptionalSigmas sigma = {};
    Grouping grouping = Grouping::Search;
    TestLevels levels = {};
    /// The distance test's limit.
    std::optional<double> reachKm = {};
    /// The unit nearest to the centre if empty.
    std::string referenceUnit = {};

    Method prediction = Method::Auto;
    double probability = 0.8;
    std::uint64_t seed = 1;
    /// 0 for all cores. Results do not depend on it.
    unsigned threads = 0;

    /// Throws Error for values out of range.
    void validate() const;
};

enum class Status { Consistent, GrossError, Unassigned, Unidentified };

/// "consistent", "gross_error", "unassigned" or "unidentified".
const char* statusName(Status status);

struct Match {
    /// Index into Place::candidates.
    std::size_t candidate = 0;
    ModernPoint position;
    /// Δ = rectified − modern.
    PerAxis<ArcMinutes> residual;
    double km = 0;
    /// The share of resamples in which the place keeps its unit.
    double support = 0;
};

struct PlaceResult {
    Status status = Status::Unidentified;
    /// Index into Rectification::units, for members only.
    std::optional<std::size_t> unit;
    std::optional<Match> match;
    bool turned = false;
    AncientPoint used;
    AncientPoint corrected;
    /// A member's comes from its unit. Any other place's is predicted without its own identification.
    ModernPoint rectified;
    /// In kilometres.
    Ellipse ellipse;
    std::string remark;
};

struct Unit {
    std::string name;
    /// Index into Rectification::regions.
    std::size_t region = 0;
    /// Indices into the catalogue.
    std::vector<std::size_t> members;
    Scales scales;
    /// Λ₀, Φ₀.
    Pair shift;
    /// Against the reference unit, at this unit's centre; not scale-corrected.
    PerAxis<ArcMinutes> relativeShift;
    /// A posteriori and scale-corrected, for a member of median a priori sigma.
    Sigmas sigma;
    Pair sigmaKm;
    TestResult overall;
    /// The largest normalised residual against its critical value, and the place that has it.
    TestResult individual;
    std::size_t worstPlace = 0;
    ModernPoint centre;
    /// Corners of the convex hull of the members' modern positions.
    std::vector<Pair> hull;

    /// The relative shift in modern degrees.
    Pair correctedShift() const {
        return Pair{relativeShift.lon.degrees(), relativeShift.lat.degrees()} / scales;
    }
};

struct Region {
    std::string name;
    std::size_t identified = 0;
    /// Those that the units were computed with.
    Scales scales;
    ScaleFit adjusted;
    /// The median a priori sigmas.
    Sigmas sigma;
};

struct Rectification {
    /// In the catalogue's order.
    std::vector<PlaceResult> places;
    /// Given units by name; found ones from north to south, as U1, U2 …
    std::vector<Unit> units;
    std::size_t referenceUnit = 0;
    std::vector<Region> regions;
    /// Scales adjusted over the units; with several regions, their weighted mean.
    Scales fittedScales;
    /// The angle is 0 if nothing is turned.
    Rotation rotation;
    /// Present if any part of the rotation was estimated.
    std::optional<RotationEstimate> rotationEstimate;
    ModelData model;
};

/// The main job. Throws Error for input that it cannot use, and Cancelled.
Rectification rectify(const Catalogue& places, const RectifySettings& settings, Monitor& monitor);

/// Predicts the places outside every unit by another method. `places` are those that gave the result.
void predictAgain(const Catalogue& places, Method method, Rectification& result, Monitor& monitor);

} // namespace ptolemy
