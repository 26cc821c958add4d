#include "core/rotation/sides.h"

#include <algorithm>
#include <set>

namespace ptolemy {
namespace {

constexpr std::size_t voters = 5;
constexpr std::size_t neighbourCount = 10;
/// The logarithmic reward for sharing the side of all neighbours.
constexpr double cohesion = 4;
/// The block is contiguous: a turned place has another among this many nearest.
constexpr std::size_t closest = 4;

Pair offsetOn(bool turned, const Link& link, const RotationFit& fit) {
    const AncientPoint corrected = turned ? fit.rotation.correct(link.ancient) : link.ancient;
    const Pair offset = Link{corrected, link.modern}.offset(fit.scales) - fit.shift;
    return {longitudeNear(offset.lon, 0), offset.lat};
}

} // namespace

SideVote::SideVote(const std::vector<Pair>& points, std::vector<bool> turned)
    : index_(points), turned_(std::move(turned)) {}

bool SideVote::turned(Pair point) const {
    double balance = 0;
    for (const Neighbour& n : index_.nearest(point, voters))
        balance += (turned_[n.index] ? 1 : -1) / (square(n.km) + 1);
    return balance > 0;
}

namespace {

Link likeliestLink(const Place& place, bool turned, const Meridians& meridians, const RotationFit& fit) {
    std::pair<double, ModernPoint> best(INFINITY, {});
    const AncientPoint ancient = meridians.unwrap(place.preferred());
    for (const Candidate& candidate : place.candidates) {
        const ModernPoint modern = meridians.unwrap(candidate.position);
        const Pair off = offsetOn(turned, {ancient, modern}, fit);
        best = std::min(best, {sum(off * off), modern});
    }
    return {ancient, best.second};
}

} // namespace

std::vector<Link> likeliestLinks(const Catalogue& identified, const RotationFit& fit) {
    const Meridians meridians = Meridians::of(identified);
    std::vector<Link> links;
    for (const Place& place : identified)
        links.push_back(likeliestLink(place, place.turned, meridians, fit));
    return links;
}

bool redrawSides(Catalogue& identified, const RotationFit& fit) {
    const std::vector<Link> links = likeliestLinks(identified, fit);
    std::vector<Pair> modern;
    std::vector<std::array<Pair, 2>> offsets;
    const Meridians meridians = Meridians::of(identified);
    for (std::size_t i = 0; i < links.size(); ++i) {
        modern.push_back(plain(links[i].modern));
        const auto kmOn = [&](bool turned) {
            return kmPerDegreeAt(links[i].ancient.lat) *
                   offsetOn(turned, likeliestLink(identified[i], turned, meridians, fit), fit);
        };
        offsets.push_back({kmOn(false), kmOn(true)});
    }
    const auto apart = [&](std::size_t place, bool turned, std::size_t other) {
        const Pair step = offsets[place][turned ? 1 : 0] - offsets[other][identified[other].turned ? 1 : 0];
        return sum(step * step);
    };
    const NeighbourIndex index(modern);
    std::vector<std::vector<Neighbour>> near;
    std::vector<double> squares;
    for (std::size_t i = 0; i < links.size(); ++i) {
        near.push_back(index.around(i, neighbourCount));
        for (const Neighbour& n : near.back())
            squares.push_back(apart(i, identified[i].turned, n.index));
    }
    const auto varianceOf = [](const std::vector<double>& values) {
        return std::max(1.0, median(values) / medianChiSquared2);
    };
    const double variance = varianceOf(squares);

    // Agreement with the block's average shift lets whole districts change sides, where each place
    // alone would cling to its neighbours.
    const auto astray = [&](std::size_t place, bool turned) {
        const Pair offset = offsets[place][turned ? 1 : 0];
        return sum(offset * offset);
    };
    squares.clear();
    for (std::size_t i = 0; i < links.size(); ++i)
        squares.push_back(astray(i, identified[i].turned));
    const double wide = varianceOf(squares);

    bool changed = false;
    for (int pass = 0; pass < 30; ++pass) {
        bool flipped = false;
        for (std::size_t i = 0; i < links.size(); ++i) {
            double lead =
                3 * static_cast<double>(near[i].size()) *
                std::log((4 * wide + astray(i, false)) / (4 * wide + astray(i, true))); // of the turned side
            for (const Neighbour& n : near[i])
                lead += 3 * std::log((4 * variance + apart(i, false, n.index)) /
                                     (4 * variance + apart(i, true, n.index))) +
                        cohesion / 2 * (identified[n.index].turned ? 1 : -1);
            const bool attached =
                std::any_of(near[i].begin(),
                            near[i].begin() + static_cast<std::ptrdiff_t>(std::min(closest, near[i].size())),
                            [&](const Neighbour& n) { return identified[n.index].turned; });
            const bool turned = lead > 0 && attached;
            flipped = flipped || identified[i].turned != turned;
            identified[i].turned = turned;
        }
        if (!flipped)
            break;
        changed = true;
    }
    return changed;
}

void sideUnidentified(Catalogue& places, const RotationEstimate& estimate) {
    std::set<std::string_view> doubtful;
    for (const RotationControl& control : estimate.excluded)
        doubtful.insert(control.id);
    std::vector<Pair> points;
    std::vector<bool> sides;
    for (const std::size_t i : orderById(places))
        if (!places[i].candidates.empty() && !doubtful.contains(places[i].id)) {
            points.push_back(plain(places[i].preferred()));
            sides.push_back(places[i].turned);
        }
    const SideVote vote(points, sides);
    for (Place& place : places)
        if (place.candidates.empty())
            place.turned = vote.turned(plain(place.preferred()));
}

} // namespace ptolemy
