#pragma once

#include "core/base/fitted.h"
#include "core/base/statistics.h"
#include "core/catalogue/ordered.h"
#include "core/rotation/turns.h"

namespace ptolemy {

/// One way to use a place as a control point: one combination of readings with one candidate.
/// Its ancient position is rotation-corrected.
struct Option : Link {
    AncientPoint raw = {};
    /// Of the corrected coordinates.
    Variances variance = {};
    /// The part of an estimated variance that comes from the values' resolution.
    Variances rounding = {};
    PerAxis<bool> sigmaGiven = {};
    /// Index into Place::candidates.
    std::size_t candidate = 0;
    /// How many of its two values are not the preferred reading's.
    int departures = 0;
    std::string_view group = {};

    /// Added to vᵀPv when options compete.
    double penalty() const { return departurePenalty * departures; }
};

/// An identified place. Options of one candidate are adjacent, with the preferred reading first.
struct Control {
    /// Index into the catalogue.
    std::size_t place = 0;
    std::string id;
    std::vector<Option> options;
};

struct Member {
    std::size_t control = 0;
    std::size_t option = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison with 0
    auto operator<=>(const Member&) const = default;
};

/// The members of a unit, or of a subset on its way to becoming one.
using Group = std::vector<Member>;
inline constexpr std::size_t smallestUnit = 3;

/// What is expected of a division into units, before the shifts are seen.
struct TerritoryPrior {
    /// Logarithmic rewards for each unit of edge weight within a territory. A border is a simple line, far
    /// less improbable than its many cut edges suggest, so whole territories feel less of it than single
    /// places.
    double placeCohesion = fitted::territoryPrior[0];
    double borderCohesion = fitted::territoryPrior[1];
    /// Where the data show many territories another is no surprise, but a second one needs good evidence.
    /// The price falls from this as their number grows.
    double secondTerritoryPrice = fitted::territoryPrior[2];
    /// The share of gross errors, which scatter so many times as widely as the shifts.
    double grossShare = fitted::territoryPrior[3];
    double grossSpread = fitted::territoryPrior[4];
    /// Shifts scatter at least this many times as widely as a place's noise.
    double leastSpread = fitted::territoryPrior[5];
};

class Memo;

/// The control points of one region, with the scales and sigmas presently assumed for them.
struct Problem {
    std::vector<Control> controls;
    Scales scales{1, 1};
    /// Options whose sigma is not given have this variance plus their own from rounding.
    Variances baseVariance = {};
    TerritoryPrior prior = {};
    /// If not null, it spares the search what an earlier one has sampled.
    Memo* memo = nullptr;

    const Option& option(Member member) const { return controls[member.control].options[member.option]; }
    Pair offset(Member member) const { return option(member).offset(scales); }
    /// What an option adds to vᵀPv under a shift, with its penalty.
    double misfit(Member member, Pair shift) const {
        return sum(squared(offset(member) - shift) / option(member).variance) + option(member).penalty();
    }
    void setBaseVariance(Variances variance);
    bool estimatesSigma(Axis axis) const;
    bool estimatesAnySigma() const { return estimatesSigma(Axis::Lon) || estimatesSigma(Axis::Lat); }
    /// The median a priori sigmas of a group, and of all control points.
    Sigmas medianSigma(const Group& group) const;
    Sigmas medianSigma() const;
    /// Each candidate with its place's preferred reading.
    std::vector<Link> links() const;
    std::vector<Pair> modernPoints(const Group& group) const;
    std::vector<std::string> ids(const Group& group) const;
};

/// The identified places in an order that does not depend on the catalogue's. `sigma` overrides the readings'
/// own. The controls refer to the catalogue's text, so it must outlive them.
std::vector<Control> makeControls(const OrderedPlaces& places, const Turns& turns,
                                  const OptionalSigmas& sigma);

} // namespace ptolemy
