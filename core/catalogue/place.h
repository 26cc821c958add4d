#pragma once

#include "core/geo/box.h"
#include "core/geo/course.h"
#include "core/text/kind.h"
#include "core/text/passage.h"

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace ptolemy {

using OptionalPair = PerAxis<std::optional<double>>;
using OptionalSigmas = PerAxis<std::optional<ArcMinutes>>;

/// One manuscript's coordinates of a place.
struct Reading {
    AncientPoint position;
    /// A priori standard deviations; estimated where empty.
    OptionalSigmas sigma = {};
    /// That it is the right one, by the place's neighbours in the text. Set by withLikeliestReadings().
    double probability = 0;
};

/// One proposed identification.
struct Candidate {
    ModernPoint position;
    std::string name = {};
    /// The unit or initial subset that the user gave it, if any.
    std::string group = {};
    /// Its rank among all identifications, which decides its fold in cross-validation.
    std::size_t row = 0;
    /// Whether identify() proposed it. It was chosen because it fits, so it cannot show how well predictions
    /// do.
    bool matched = false;
    /// The number of the continent or large island that it lies on, for the search for turns; −1 if that is
    /// unknown.
    int landMass = -1;
};

/// What the text says of a point of a river, and what is known of that river.
struct RiverPoint {
    /// The river's name, and at a confluence the other one's, as far as the text has them.
    std::string name = {};
    std::string other = {};
    /// If the river is identified: the line on which the place lies.
    Course course = {};
};

/// How sure the coordinates are that stand in for miscopied ones.
struct Emendation {
    /// Of the true coordinates about them.
    Variances variance = {};
    /// The conjecture's share of the probability among those that would do.
    double probability = 1;
};

struct Place {
    std::string id;
    /// At least one, the preferred first.
    std::vector<Reading> readings = {};
    /// None if the place is unidentified.
    std::vector<Candidate> candidates = {};
    /// The number of its turned block, from 1; 0 for none.
    int turn = 0;
    /// Places of one region share their scales and sigmas.
    std::string region = {};
    std::string province = {};
    std::string type = {};
    /// As readNames() takes it. Words such as "cape" in it tell where the place lies.
    std::string name = {};
    Passage passage = {};
    /// Where an unidentified place is known to lie: in a gazetteer's rough site, on an island or along a
    /// river.
    std::optional<Box> box = {};
    /// Places of one province that have the same name here are points of one island.
    std::string island = {};
    /// What the text says that it is. It may know more than `name` and `type` do.
    PlaceKind kind = PlaceKind::Unknown;
    RiverPoint river = {};
    /// That it lies in its box, or on its river's line.
    double siteProbability = 1;
    /// Whether a scholar vouches for its coordinates, so that no conjecture replaces them.
    bool asWritten = false;
    /// For the search for turns: its part of a worldwide catalogue.
    std::size_t part = 0;
    /// Set by withoutStrays().
    std::optional<Emendation> emendation = {};

    AncientPoint preferred() const { return readings.front().position; }
    bool isOfRiver() const {
        return isPartOfRiver(kind) || kind == PlaceKind::Mouth || kind == PlaceKind::River;
    }
    /// The text follows rivers and borders wherever they lead, and a place of unknown kind may be such a
    /// point.
    bool mayLieAfar() const {
        return isPartOfRiver(kind) || kind == PlaceKind::River || kind == PlaceKind::Boundary ||
               kind == PlaceKind::Region || kind == PlaceKind::Place || kind == PlaceKind::Unknown ||
               name.empty();
    }
};

/// Places in the order of the text.
using Catalogue = std::vector<Place>;

inline constexpr std::size_t mostReadings = 20;
inline constexpr std::size_t mostCandidates = 100;
/// Of all places together: candidates times longitudes times latitudes.
inline constexpr std::size_t mostCombinations = 1'000'000;

/// Throws Error, naming the ids, for repeated ids, a place without a reading or past the limits above,
/// coordinates off the globe, and sigmas that are not positive.
void validate(const Catalogue& places);
/// Throws Error past mostCombinations, for jobs that try them all. The places must be valid.
void validateCombinations(std::span<const Place> places);
/// Throws Error unless whatever is given is a usable positive number.
void validateScales(const OptionalPair& scales);
void validateSigmas(const OptionalSigmas& sigmas);

/// Added to vᵀPv for a value that is not the preferred reading's, so that this stays unless another is
/// clearly better.
inline constexpr double departurePenalty = 2;

/// Every distinct pairing of one of the place's longitudes with one of its latitudes; the preferred first.
std::vector<Reading> combineReadings(const Place& place);

/// Indices of the places by id. Computing in this order makes results independent of the order of rows.
std::vector<std::size_t> orderById(const Catalogue& places);
/// Indices of the candidates by position and name, for the same purpose.
std::vector<std::size_t> orderOfCandidates(const Place& place);

/// Meridians about which the catalogue's longitudes are unwrapped, so that ±180° does no harm.
struct Meridians {
    double ancient = 0;
    double modern = 0;

    static Meridians of(const Catalogue& places);
    AncientPoint unwrap(AncientPoint point) const { return {longitudeNear(point.lon, ancient), point.lat}; }
    ModernPoint unwrap(ModernPoint point) const { return {longitudeNear(point.lon, modern), point.lat}; }
};

} // namespace ptolemy
