#pragma once

// What release 0.1 declared in headers that have moved since, under its names and with its arguments.
// Each of those headers is installed as a forwarder to this one. Nothing else in the project includes it.

#include "core/base/format.h"
#include "core/catalogue/input_checks.h"
#include "core/hypotheses/bisectors.h"
#include "core/hypotheses/comparison.h"
#include "core/hypotheses/day_length.h"
#include "core/hypotheses/distances.h"
#include "core/identification/suggest.h"
#include "core/rectify/regions.h"
#include "core/released/fit.h"
#include "core/search/layout.h"
#include "core/turns/proposals.h"
#include "core/turns/sides.h"
#include "core/validation/cross_validation.h"

namespace ptolemy {

Rectification rectify(const Catalogue& places, const RectifySettings& settings, Monitor& monitor);
std::vector<std::string> findSlips(const Catalogue& places);

struct Turn {
    Rotation rotation = Rotation();
    std::optional<RotationEstimate> estimate = {};
};
Turn resolveTurn(Catalogue& places, const RectifySettings& settings, Monitor& monitor);
Turn searchTurn(Catalogue& places, const RotationSettings& settings, Monitor& monitor);
RotationOptions withPriorsFromUnturned(const Catalogue& places, const std::vector<RotationControl>& block,
                                       RotationOptions options, Monitor& monitor);
std::vector<Link> likeliestLinks(const Catalogue& identified, const RotationFit& fit);
bool redrawSides(Catalogue& identified, const RotationFit& fit);
void sideUnidentified(Catalogue& places, const RotationEstimate& estimate);

std::vector<RegionSolution> solveRegions(const Catalogue& places, const Rotation& rotation,
                                         const Meridians& meridians, const RectifySettings& settings,
                                         Monitor& monitor);
std::vector<ControlPoint> judgePlaces(const RegionSolution& region, const RectifySettings& settings,
                                      Rectification& result);

struct Emendation {
    double degrees = 0;
    const char* slip = "";
    double penalty = 0;
};
std::vector<Emendation> emendationsOf(double degrees, bool wholeDegreesOnly);

struct Miscopying {
    std::size_t unit = 0;
    Axis axis = Axis::Lon;
    bool beforeTurn = false;
    double transmitted = 0;
    double emended = 0;
    std::string description;
};
std::optional<Miscopying> explainByMiscopying(const Layout& layout, Member member, const Rotation& rotation);

} // namespace ptolemy
