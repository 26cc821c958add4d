#include "core/turns/proposals.h"

#include "core/base/statistics.h"
#include "core/geo/neighbours.h"

#include <algorithm>
#include <complex>

namespace ptolemy {
namespace {

using Complex = std::complex<double>;
/// Two rings of neighbours, so that the steps lead in all directions.
constexpr std::size_t neighbourCount = 12;
/// Half of it strains a step by less than the error below.
constexpr int angleStep = 15;

/// A step errs by the noise and by a fifth of its length, after Student's distribution.
constexpr double strainVariance = 0.04;
constexpr double stepFreedom = 4;

/// The step from one place to a neighbour in kilometres, east + i · north, on both maps.
struct Step {
    std::size_t to = 0;
    Complex ancient;
    Complex modern;
};

Complex stepKm(Pair from, Pair to) {
    const Kilometres km = inKm(shortest(to - from), kmPerDegreeAt((from.lat + to.lat) / 2));
    return {km.lon, km.lat};
}

class Graph {
public:
    /// Rival candidates are mostly wrong, so their places take part only if there are few others.
    explicit Graph(const OrderedPlaces& places) {
        const std::vector<std::size_t>& identified = places.identified();
        const std::size_t sure = std::ranges::count_if(
            identified, [&](std::size_t i) { return places[i].candidates.size() == 1; });
        std::vector<Pair> modern;
        for (const std::size_t i : identified)
            if (places[i].candidates.size() == 1 || 2 * sure < identified.size())
                for (const std::size_t c : places.candidatesOf(i)) {
                    owners.push_back(i);
                    modern.push_back(plain(places[i].candidates[c].position));
                }
        const NeighbourIndex index(modern);
        steps.resize(modern.size());
        for (std::size_t a = 0; a < modern.size(); ++a)
            for (const Neighbour& n : index.around(a, neighbourCount))
                if (owners[n.index] != owners[a] && n.km > 0)
                    steps[a].push_back({n.index,
                                        stepKm(plain(places[owners[a]].preferred()),
                                               plain(places[owners[n.index]].preferred())),
                                        stepKm(modern[a], modern[n.index])});
        calibrate();
    }

    /// For each node, the mean negative logarithmic likelihood of its steps if turned by `angle`.
    std::vector<double> costs(double angle) const {
        const Complex turn = std::polar(scale_, angle * radiansPerDegree);
        std::vector<double> list;
        for (const std::vector<Step>& own : steps) {
            double product = 1;
            for (const Step& step : own)
                product *= 1 + std::norm(step.ancient - turn * step.modern) /
                                   (stepFreedom * (noise_ + strainVariance * std::norm(turn * step.modern)));
            list.push_back(own.empty()
                               ? 0
                               : (stepFreedom + 2) / 2 * std::log(product) / static_cast<double>(own.size()));
        }
        return list;
    }

    std::vector<std::size_t> owners;
    std::vector<std::vector<Step>> steps;

private:
    /// Lengths do not feel a turn, so they give the scale and the noise.
    void calibrate() {
        std::vector<double> ratios;
        for (const std::vector<Step>& own : steps)
            for (const Step& step : own)
                ratios.push_back(std::sqrt(std::norm(step.ancient) / std::norm(step.modern)));
        scale_ = median(ratios);
        std::vector<double> errors;
        for (const std::vector<Step>& own : steps)
            for (const Step& step : own)
                errors.push_back(std::sqrt(std::norm(step.ancient)) -
                                 scale_ * std::sqrt(std::norm(step.modern)));
        noise_ = std::max(1.0, square(robustSigma(errors)));
    }

    double scale_ = 1;
    double noise_ = 1;
};

struct Patch {
    std::vector<std::size_t> nodes;
    double total = 0;
};

/// The connected sets of nodes in whose surroundings the turn gains enough.
void addPatches(const Graph& graph, const std::vector<double>& gains, const TurnLimits& limits,
                std::vector<Patch>& patches) {
    std::vector<bool> open(gains.size());
    for (std::size_t a = 0; a < gains.size(); ++a) {
        double around = 0;
        for (const Step& step : graph.steps[a])
            around += gains[step.to] / static_cast<double>(graph.steps[a].size());
        open[a] = (gains[a] + around) / 2 > limits.leastGain;
    }
    for (std::size_t seed = 0; seed < gains.size(); ++seed) {
        if (!open[seed])
            continue;
        Patch patch{{seed}, 0};
        open[seed] = false;
        for (std::size_t k = 0; k < patch.nodes.size(); ++k) {
            patch.total += gains[patch.nodes[k]] - limits.leastGain;
            for (const Step& step : graph.steps[patch.nodes[k]])
                if (open[step.to]) {
                    open[step.to] = false;
                    patch.nodes.push_back(step.to);
                }
        }
        if (patch.total > limits.leastTotal)
            patches.push_back(std::move(patch));
    }
}

} // namespace

std::vector<Block> proposeBlocks(const OrderedPlaces& places, std::size_t smallest, double smallestAngle,
                                 const TurnLimits& limits) {
    const Graph graph(places);
    const std::vector<double> unturned = graph.costs(0);
    std::vector<Patch> patches;
    for (int angle = angleStep - 180; angle <= 180; angle += angleStep) {
        if (std::abs(angle) < smallestAngle)
            continue;
        std::vector<double> gains = graph.costs(angle);
        for (std::size_t a = 0; a < gains.size(); ++a)
            gains[a] = unturned[a] - gains[a];
        addPatches(graph, gains, limits, patches);
    }
    std::ranges::stable_sort(patches, std::greater<>(), &Patch::total);

    std::vector<Block> blocks;
    std::vector<bool> taken(graph.owners.size());
    for (const Patch& patch : patches) {
        if (patch.nodes.size() < smallest ||
            std::ranges::any_of(patch.nodes, [&](std::size_t node) { return taken[node]; }))
            continue;
        Block block(places.size());
        for (const std::size_t node : patch.nodes) {
            taken[node] = true;
            block[graph.owners[node]] = true;
        }
        blocks.push_back(std::move(block));
    }
    return blocks;
}

} // namespace ptolemy
