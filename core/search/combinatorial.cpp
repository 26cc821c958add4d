#include "core/search/combinatorial.h"

#include <algorithm>

namespace ptolemy {
namespace {

/// Sifting this many options costs as much time as one node.
constexpr std::size_t optionsPerNode = 16;

/// A running adjustment, to which members can only be added; its vᵀPv never falls.
struct Running {
    Pair weight;
    Pair shift;
    double squares = 0;
    double penalty = 0;

    Running with(const Problem& problem, Member member) const {
        const Option& option = problem.option(member);
        const Pair own = weightOf(option.variance);
        const Pair step = problem.offset(member) - shift;
        const Pair total = weight + own;
        return {total, shift + step * own / total, squares + sum(step * step * own * weight / total),
                penalty + option.penalty()};
    }
};

class Search {
public:
    Search(const Problem& problem, const Subset& subset, const UnitTests& tests)
        : problem_(problem), subset_(subset), tests_(tests) {}

    ConsistentSet run() {
        bounded();
        const bool small = subset_.size() <= mostPlacesForExactSearch;
        if (small)
            branch(0, {}, ranked(centre_));
        std::sort(best_.begin(), best_.end());
        const bool settled = best_.size() == subset_.size();
        return {best_, settled || (small && nodes_ <= mostNodesForExactSearch)};
    }

private:
    /// For each place still open, the options that are still possible.
    using Open = std::vector<Group>;

    /// Places and options by their distance from a shift, nearest first.
    Open ranked(Pair shift) const {
        const auto nearer = [&](Member a, Member b) {
            return std::pair(problem_.misfit(a, shift), a) < std::pair(problem_.misfit(b, shift), b);
        };
        Open open;
        for (const std::size_t control : subset_) {
            Group& options = open.emplace_back();
            for (std::size_t o = 0; o < problem_.controls[control].options.size(); ++o)
                options.push_back({control, o});
            std::sort(options.begin(), options.end(), nearer);
        }
        std::ranges::sort(open, nearer, [](const Group& options) { return options[0]; });
        return open;
    }

    void offer(const Group& group, const Running& running) {
        const double cost = running.squares + running.penalty;
        if (group.size() < best_.size() || (group.size() == best_.size() && cost >= bestCost_) ||
            !tests_.passes(problem_, group))
            return;
        best_ = group;
        bestCost_ = cost;
        centre_ = running.shift;
    }

    /// Takes places in the order of their distance from a trial shift for as long as the tests allow,
    /// and returns the shift that they give.
    Pair growFrom(Pair shift) {
        Group group;
        std::vector<Running> runs = {{}};
        for (const Group& options : ranked(shift)) {
            const Running next = runs.back().with(problem_, options[0]);
            const Pair w = UnitFit{next.shift, next.weight, {}}.normalised(
                problem_.offset(options[0]), problem_.option(options[0]).variance);
            if (largest(w) > tests_.individualCritical() && !group.empty())
                continue;
            if (next.squares > tests_.overallCritical(subset_.size()))
                break;
            group.push_back(options[0]);
            runs.push_back(next);
        }
        while (
            group.size() >= std::max(smallestUnit, best_.size()) &&
            (runs.back().squares > tests_.overallCritical(group.size()) || !tests_.passes(problem_, group))) {
            group.pop_back();
            runs.pop_back();
        }
        offer(group, runs.back());
        return runs.back().shift;
    }

    /// The bounded search, which also gives the exact one a set to beat.
    void bounded() {
        // Trial shifts. More found no larger sets in the simulations.
        constexpr std::size_t seedsBeforeExactSearch = 4;
        constexpr std::size_t mostSeeds = 40;
        constexpr std::size_t optionsPerSeed = 4;
        const std::size_t seeds = std::min(
            subset_.size(), subset_.size() <= mostPlacesForExactSearch ? seedsBeforeExactSearch : mostSeeds);
        for (std::size_t s = 0; s < seeds; ++s) {
            const std::size_t control = subset_[s * subset_.size() / seeds];
            const std::size_t count = problem_.controls[control].options.size();
            for (std::size_t o = 0; o < count; o += 1 + count / optionsPerSeed)
                growFrom(growFrom(problem_.offset({control, o})));
        }
    }

    /// Two members that each pass the individual test cannot lie farther apart than this.
    bool compatible(Member a, Member b) const {
        const Pair apart = problem_.offset(a) - problem_.offset(b);
        return std::all_of(axes.begin(), axes.end(), [&](Axis axis) {
            return std::abs(apart[axis]) <=
                   tests_.individualCritical() * (std::sqrt(problem_.option(a).variance[axis]) +
                                                  std::sqrt(problem_.option(b).variance[axis]));
        });
    }

    /// Branch and bound over the places of `open` from `first` on.
    void branch(std::size_t first, const Running& running, const Open& open) {
        for (; first < open.size(); ++first) {
            const std::size_t attainable = chosen_.size() + open.size() - first;
            if (attainable < std::max(smallestUnit, best_.size()) ||
                running.squares > tests_.overallCritical(attainable) ||
                (attainable == best_.size() && running.squares + running.penalty >= bestCost_))
                return;
            for (const Member member : open[first]) {
                if (++nodes_ > mostNodesForExactSearch)
                    return;
                const Running next = running.with(problem_, member);
                Open rest;
                for (std::size_t i = first + 1; i < open.size(); ++i) {
                    Group options;
                    std::ranges::copy_if(open[i], std::back_inserter(options), [&](Member other) {
                        return next.with(problem_, other).squares <= tests_.overallCritical(attainable) &&
                               compatible(member, other);
                    });
                    nodes_ += open[i].size() / optionsPerNode;
                    if (!options.empty())
                        rest.push_back(std::move(options));
                }
                chosen_.push_back(member);
                offer(chosen_, next);
                branch(0, next, rest);
                chosen_.pop_back();
            }
        }
    }

    const Problem& problem_;
    const Subset& subset_;
    const UnitTests& tests_;
    Group chosen_;
    Group best_;
    double bestCost_ = INFINITY;
    Pair centre_;
    std::size_t nodes_ = 0;
};

} // namespace

ConsistentSet largestConsistentSet(const Problem& problem, const Subset& subset, const UnitTests& tests) {
    return subset.size() < smallestUnit ? ConsistentSet() : Search(problem, subset, tests).run();
}

} // namespace ptolemy
