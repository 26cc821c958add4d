#include "core/released/old_names.h"

#include "core/rectify/scribal_errors.h"
#include "core/rectify/verdicts.h"
#include "core/rotation/advance_information.h"
#include "core/turns/search.h"

namespace ptolemy {
namespace {

void mark(Catalogue& places, const Block& block) {
    for (std::size_t i = 0; i < places.size(); ++i)
        places[i].turned = block[i];
}

/// The first turn alone, as release 0.1 knew one.
Turn markFirst(Catalogue& places, const ResolvedTurns& resolved) {
    for (std::size_t i = 0; i < places.size(); ++i)
        places[i].turned = resolved.turns.numbers[i] == 1;
    return resolved.estimates.empty() ? Turn() : Turn{resolved.turns.numbered(1), resolved.estimates.front()};
}

} // namespace

Rectification rectify(const Catalogue& places, const RectifySettings& settings, Monitor& monitor) {
    return rectify(OrderedPlaces(places), settings, monitor);
}

std::vector<std::string> findSlips(const Catalogue& places) {
    if (const std::optional<finding::SuspectInput> suspect = checkInput(places))
        return {Wording().sentence(*suspect)};
    return {};
}

double Neighbourhood::reachKm() const {
    return maxDistanceKm();
}

Turn resolveTurn(Catalogue& places, const RectifySettings& settings, Monitor& monitor) {
    const RotationOptions options{settings.scales,         settings.pivot,      settings.angle, {}, {},
                                  settings.levels.overall, settings.probability};
    return markFirst(places, resolveTurns(places, {settings.rotate, settings.turnedKnown, options}, monitor));
}

Turn searchTurn(Catalogue& places, const RotationSettings& settings, Monitor& monitor) {
    return markFirst(places, searchTurns(places, settings, monitor));
}

RotationOptions withPriorsFromUnturned(const Catalogue& places, const std::vector<RotationControl>& block,
                                       RotationOptions options, Monitor& monitor) {
    const OrderedPlaces ordered(places);
    return withPriorsFromUnturned(ordered, markedBlock(ordered), block, options, monitor);
}

std::vector<Link> likeliestLinks(const Catalogue& identified, const RotationFit& fit) {
    const OrderedPlaces ordered(identified);
    const std::vector<Link> inOrder = likeliestLinks(ordered, markedBlock(ordered), fit);
    std::vector<Link> links(identified.size());
    for (std::size_t k = 0; k < inOrder.size(); ++k)
        links[ordered.identified()[k]] = inOrder[k];
    return links;
}

bool redrawSides(Catalogue& identified, const RotationFit& fit) {
    const OrderedPlaces ordered(identified);
    Block block = markedBlock(ordered);
    const bool changed = redrawBorder(ordered, block, fit);
    mark(identified, block);
    return changed;
}

void sideUnidentified(Catalogue& places, const RotationEstimate& estimate) {
    const OrderedPlaces ordered(places);
    const Block block = markedBlock(ordered);
    std::vector<int> turns(block.begin(), block.end());
    addUnidentified(ordered, turns, {estimate});
    mark(places, {turns.begin(), turns.end()});
}

std::vector<Control> makeControls(const Catalogue& places, const Rotation& rotation,
                                  const Meridians& meridians, const OptionalSigmas& sigma) {
    const OrderedPlaces ordered(places);
    std::vector<Control> controls =
        makeControls(ordered, Turns::single(rotation, markedBlock(ordered)), sigma);
    for (Control& control : controls)
        for (Option& option : control.options) {
            option.ancient = meridians.unwrap(option.ancient);
            option.modern = meridians.unwrap(option.modern);
        }
    return controls;
}

std::vector<RegionSolution> solveRegions(const Catalogue& places, const Rotation& rotation,
                                         const Meridians& /*meridians*/, const RectifySettings& settings,
                                         Monitor& monitor) {
    const OrderedPlaces ordered(places);
    return findUnits(ordered, Turns::single(rotation, markedBlock(ordered)), settings, monitor);
}

std::vector<ControlPoint> judgePlaces(const RegionSolution& region, const RectifySettings& settings,
                                      Rectification& result) {
    std::vector<ControlPoint> controls;
    for (const TestedPlace& own : testPlaces({&region, 1}, settings, result)) {
        controls.push_back({own.link, own.place, own.unit});
        result.places[own.place].remark = Wording().sentences(result.places[own.place].remarks);
    }
    return controls;
}

std::vector<Emendation> emendationsOf(double degrees, bool wholeDegreesOnly) {
    std::vector<Emendation> list;
    for (const Conjecture& conjecture : conjecturesFor(degrees, wholeDegreesOnly))
        list.push_back({conjecture.degrees, phraseFor(conjecture.error), conjecture.penalty});
    return list;
}

std::optional<Miscopying> explainByMiscopying(const Layout& layout, Member member, const Rotation& rotation) {
    const std::optional<ScribalExplanation> found = explainByScribalError(layout, member, rotation);
    if (!found)
        return std::nullopt;
    const remark::Miscopied& m = found->miscopied;
    return Miscopying{found->unit, m.axis, m.beforeTurn, m.transmitted, m.emended, Wording().clause(m)};
}

} // namespace ptolemy
