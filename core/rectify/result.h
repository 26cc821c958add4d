#pragma once

#include "core/coast/land.h"
#include "core/coast/setting.h"
#include "core/journal/findings.h"
#include "core/prediction/miss.h"
#include "core/prediction/model.h"
#include "core/rotation/estimate.h"
#include "core/units/adjustment.h"

namespace ptolemy {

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
    /// The share of its unit's other members that the place can expect to keep.
    double support = 0;
};

struct PlaceResult {
    Status status = Status::Unidentified;
    /// Index into Rectification::units, for members only.
    std::optional<std::size_t> unit;
    std::optional<Match> match;
    AncientPoint used;
    AncientPoint corrected;
    /// A member's comes from its unit. Any other place's is predicted without its own identification.
    ModernPoint rectified;
    /// In kilometres.
    Ellipse ellipse;
    /// Wording::sentences() puts them into words.
    std::vector<Remark> remarks = {};
    /// The number of its turn, from 1; 0 for none.
    int turn = 0;
    /// Unknown unless the coastline was used.
    Setting setting = Setting::Unknown;
    /// What any of its sites is judged against.
    Expected expected = {};
    /// Whether `used` is a conjecture, or merely the middle of its neighbours in the text. It is then no
    /// control point.
    bool emended = false;
    /// Of an unidentified place: the error that its prediction is as likely to exceed as not.
    double medianErrorKm = 0;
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
    Kilometres sigmaKm;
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
    /// The standard deviations of the adjusted scales from leaving out whole units, if there are enough.
    std::optional<Pair> scaleSdByUnits = {};
};

/// A block of places that was turned as one.
struct TurnedBlock {
    Rotation rotation;
    /// Present if any part of the rotation was estimated.
    std::optional<RotationEstimate> estimate;
    std::size_t identified = 0;
    /// Of an estimated rotation whose places form enough units.
    std::optional<finding::RotationByUnits> byUnits = {};
};

struct Rectification {
    /// In the catalogue's order.
    std::vector<PlaceResult> places;
    /// By name. Found ones are U1, U2 … from north to south, unless they keep earlier names.
    std::vector<Unit> units;
    std::size_t referenceUnit = 0;
    std::vector<Region> regions;
    /// Scales adjusted over the units; with several regions, their weighted mean.
    Scales fittedScales;
    ModelData model;
    /// What each step decided, in order.
    std::vector<Finding> findings = {};
    /// The best supported first; given ones by their numbers.
    std::vector<TurnedBlock> turns = {};
    /// The median error to expect for the unidentified places, if there are any.
    std::optional<double> expectedErrorKm = {};
    /// The settings' own.
    std::shared_ptr<const Land> land = {};
    std::vector<bool> onlyFor = {};

    /// Its angle is 0 if nothing is turned.
    Rotation firstRotation() const { return turns.empty() ? Rotation() : turns.front().rotation; }
    /// Its angle is 0 for a place that is not turned.
    Rotation rotationOf(const PlaceResult& place) const {
        return place.turn == 0 ? Rotation() : turns.at(place.turn - 1).rotation;
    }
};

} // namespace ptolemy
