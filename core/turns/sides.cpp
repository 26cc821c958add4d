#include "core/turns/sides.h"
#include "core/turns/surroundings.h"

#include <algorithm>
#include <map>
#include <set>

namespace ptolemy {
namespace {

/// The fewest of which two can be wrong without deciding the vote.
constexpr std::size_t voters = 5;
constexpr std::size_t sideNeighbours = 10;
/// The block is contiguous: a turned place has another among this many nearest.
constexpr std::size_t closest = 4;
constexpr int mostPasses = 30;
/// Three places fit some rotation nearly always, so a province needs more to show one.
constexpr std::size_t fewestOfAProvince = 4;

/// A place on one side of the border, with the candidate that suits that side best.
struct Siding {
    Link link;
    /// From the block's average shift.
    Pair offset;
};

Siding sidingOf(const OrderedPlaces& places, std::size_t index, bool turned, const RotationFit& fit) {
    Siding best;
    double least = INFINITY;
    for (const std::size_t c : places.candidatesOf(index)) {
        const Link link = places.link(index, c);
        const AncientPoint corrected = turned ? fit.rotation.correct(link.ancient) : link.ancient;
        const Pair offset = shortest(equations::offset(corrected, link.modern, fit.scales) - fit.shift);
        if (sum(offset * offset) < least) {
            least = sum(offset * offset);
            best = {link, offset};
        }
    }
    return best;
}

/// How much likelier the second squared distance is than the first, as a logarithm, under Student's
/// distribution with four degrees of freedom.
double leadOf(double first, double second, double variance) {
    return 3 * std::log((4 * variance + first) / (4 * variance + second));
}

/// A block reaches into another province, or across a sea, only if the bearings among the places there show
/// the turn by themselves. Otherwise a few places that merely happen to fit would drag their whole country
/// along. An island is not torn in two for another land's turn either: any coast has some district that is
/// skewed by about as much, and the border would be drawn around it. `offsets` are those of the identified
/// places, unturned and turned.
void dropUnsupportedParts(const OrderedPlaces& places, Block& block,
                          const std::vector<std::array<Kilometres, 2>>& offsets,
                          const std::vector<Pair>& modern, double stepVariance) {
    // Odds of a thousand to one, as a logarithm.
    constexpr double leastLead = 7;
    constexpr double mostOfALand = 0.75;
    const std::vector<std::size_t>& identified = places.identified();
    const auto massOf = [&](std::size_t k) { return places[identified[k]].candidates.front().landMass; };
    // For each land mass, its turned places and all of its places.
    std::map<int, int> masses;
    std::map<int, int> onMass;
    for (std::size_t k = 0; k < identified.size(); ++k) {
        masses[massOf(k)] += block[identified[k]] && massOf(k) >= 0 ? 1 : 0;
        ++onMass[massOf(k)];
    }
    const int mainMass = std::ranges::max_element(masses, {}, [](const auto& m) { return m.second; })->first;
    std::map<std::pair<std::string_view, int>, std::vector<std::size_t>> parts;
    for (std::size_t k = 0; k < identified.size(); ++k)
        if (block[identified[k]])
            parts[{places[identified[k]].province, massOf(k) < 0 ? mainMass : massOf(k)}].push_back(k);
    const auto largest = std::ranges::max_element(parts, {}, [](const auto& p) { return p.second.size(); });
    for (auto part = parts.begin(); part != parts.end(); ++part) {
        const std::vector<std::size_t>& members = part->second;
        if (part == largest || (part->first.first.empty() && part->first.second == mainMass))
            continue;
        const NeighbourIndex index(pointsOf(members, [&](std::size_t k) { return modern[k]; }));
        double lead = 0;
        for (std::size_t m = 0; m < members.size(); ++m) {
            const std::vector<Neighbour> near = index.around(m, sideNeighbours);
            for (const Neighbour& n : near) {
                const auto apart = [&](int side) {
                    return sum(squared(offsets[members[m]][side] - offsets[members[n.index]][side]));
                };
                lead += leadOf(apart(0), apart(1), stepVariance) / static_cast<double>(near.size());
            }
        }
        const int mass = part->first.second;
        const bool whole = mass == mainMass || masses[mass] >= mostOfALand * onMass[mass];
        for (const std::size_t k : members)
            block[identified[k]] = members.size() >= fewestOfAProvince && lead >= leastLead && whole;
    }
}

} // namespace

int SideVote::turnAt(Pair point) const {
    std::map<int, double> votes = {{0, 0}};
    for (const Neighbour& n : index_.nearest(point, voters))
        votes[turns_[n.index]] += 1 / (square(n.km) + 1);
    return std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
}

std::vector<Link> likeliestLinks(const OrderedPlaces& places, const Block& block, const RotationFit& fit) {
    std::vector<Link> links;
    for (const std::size_t i : places.identified())
        links.push_back(sidingOf(places, i, block[i], fit).link);
    return links;
}

bool redrawBorder(const OrderedPlaces& places, Block& block, const RotationFit& fit, BorderClue clue,
                  const TurnLimits& limits) {
    const std::vector<std::size_t>& identified = places.identified();
    std::vector<Pair> modern;
    std::vector<std::array<Kilometres, 2>> offsets;
    for (const std::size_t i : identified) {
        const std::array sidings = {sidingOf(places, i, false, fit), sidingOf(places, i, true, fit)};
        modern.push_back(plain(sidings[block[i] ? 1 : 0].link.modern));
        const Pair rates = kmPerDegreeAt(places[i].preferred().lat);
        offsets.push_back({inKm(sidings[0].offset, rates), inKm(sidings[1].offset, rates)});
    }
    const auto side = [&](std::size_t k) -> bool { return block[identified[k]]; };
    const auto apart = [&](std::size_t k, bool turned, std::size_t other) {
        return sum(squared(offsets[k][turned ? 1 : 0] - offsets[other][side(other) ? 1 : 0]));
    };
    const auto astray = [&](std::size_t k, bool turned) { return sum(squared(offsets[k][turned ? 1 : 0])); };

    const NeighbourIndex index(modern);
    std::vector<std::vector<Neighbour>> near;
    std::vector<double> steps;
    std::vector<double> strays;
    for (std::size_t k = 0; k < identified.size(); ++k) {
        near.push_back(index.around(k, sideNeighbours));
        for (const Neighbour& n : near.back())
            steps.push_back(apart(k, side(k), n.index));
        strays.push_back(astray(k, side(k)));
    }
    const double stepVariance = std::max(1.0, median(steps) / medianChiSquared2);
    const double strayVariance = std::max(1.0, median(strays) / medianChiSquared2);

    const Block before = block;
    for (int pass = 0; pass < mostPasses; ++pass) {
        bool flipped = false;
        for (std::size_t k = 0; k < identified.size(); ++k) {
            double lead = clue == BorderClue::Shift
                              ? static_cast<double>(near[k].size()) *
                                    leadOf(astray(k, false), astray(k, true), strayVariance)
                              : 0;
            for (const Neighbour& n : near[k])
                if (clue == BorderClue::Bearings)
                    lead += leadOf(sum(squared(offsets[k][0] - offsets[n.index][0])),
                                   sum(squared(offsets[k][1] - offsets[n.index][1])), stepVariance);
            for (const Neighbour& n : near[k])
                lead += leadOf(apart(k, false, n.index), apart(k, true, n.index), stepVariance) +
                        limits.cohesion / 2 * (side(n.index) ? 1 : -1);
            const bool attached =
                std::ranges::any_of(std::span(near[k]).first(std::min(closest, near[k].size())),
                                    [&](const Neighbour& n) { return side(n.index); });
            const bool turned = lead > 0 && attached;
            flipped = flipped || side(k) != turned;
            block[identified[k]] = turned;
        }
        if (!flipped)
            break;
    }
    dropUnsupportedParts(places, block, offsets, modern, stepVariance);
    return block != before;
}

std::vector<int> turnsByVote(const OrderedPlaces& places, std::vector<int> turns,
                             const std::vector<bool>& voting) {
    /// In median distances of a block's voters from their middle: about the block's radius.
    constexpr double reach = 1.5;
    std::vector<Pair> points;
    std::vector<int> sides;
    std::map<int, std::vector<Pair>> blocks;
    std::map<std::pair<int, std::string_view>, std::size_t> voters;
    for (const std::size_t i : places.order())
        if (voting[i]) {
            points.push_back(plain(places[i].preferred()));
            sides.push_back(turns[i]);
            ++voters[{turns[i], places[i].province}];
            if (turns[i] != 0)
                blocks[turns[i]].push_back(points.back());
        }
    std::map<int, double> reachKm = {{0, INFINITY}};
    for (const auto& [turn, members] : blocks)
        reachKm[turn] = members.size() == points.size() ? INFINITY : reach * medianRadiusKm(members);
    const NeighbourIndex index(points);
    const SideVote vote(points, sides);
    for (std::size_t i = 0; i < places.size(); ++i)
        if (!voting[i]) {
            const int turn = blocks.empty() ? 0 : vote.turnAt(plain(places[i].preferred()));
            const bool reached =
                turn != 0 && index.nearest(places[i].preferred(), 1).front().km <= reachKm[turn];
            const std::size_t own = voters[{turn, places[i].province}];
            const bool akin = std::isinf(reachKm[turn]) || places[i].province.empty() ||
                              voters[{turn, {}}] > 0 ||
                              (turn != 0 && (own >= fewestOfAProvince || 3 * own >= blocks[turn].size()));
            turns[i] = reached && akin ? turn : 0;
        }
    return turns;
}

std::vector<bool> withoutLoneVoters(const OrderedPlaces& places, const std::vector<int>& turns,
                                    std::vector<bool> voting) {
    std::vector<std::size_t> owners = places.order();
    std::erase_if(owners, [&](std::size_t i) { return !voting[i]; });
    const NeighbourIndex index(pointsOf(owners, [&](std::size_t i) { return places[i].preferred(); }));
    for (std::size_t k = 0; k < owners.size() && owners.size() > voters; ++k)
        voting[owners[k]] = std::ranges::any_of(index.around(k, voters), [&](const Neighbour& n) {
            return turns[owners[n.index]] == turns[owners[k]];
        });
    return voting;
}

void addUnidentified(const OrderedPlaces& places, std::vector<int>& turns,
                     const std::vector<std::optional<RotationEstimate>>& estimates) {
    std::set<std::string_view> excluded;
    for (const std::optional<RotationEstimate>& estimate : estimates)
        if (estimate)
            for (const RotationControl& control : estimate->excluded)
                excluded.insert(control.id);
    std::vector<bool> voting(places.size());
    for (const std::size_t i : places.identified())
        voting[i] = !excluded.contains(places[i].id);
    const std::vector<int> voted = turnsByVote(places, turns, voting);
    for (std::size_t i = 0; i < places.size(); ++i)
        if (places[i].candidates.empty())
            turns[i] = voted[i];
}

} // namespace ptolemy
