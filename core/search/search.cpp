#include "core/search/search.h"

#include "core/base/parallel.h"
#include "core/search/combinatorial.h"
#include "core/search/forward.h"
#include "core/search/merging.h"
#include "core/search/rearranging.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr int mostRepetitions = 3;
/// An adjusted scale is adopted only if its standard deviation is below this share of it.
constexpr double usableShare = 0.2;

std::size_t countMembers(const std::vector<Group>& units) {
    std::size_t count = 0;
    for (const Group& unit : units)
        count += unit.size();
    return count;
}

Subset controlsOf(const Group& group) {
    Subset subset;
    for (const Member member : group)
        subset.push_back(member.control);
    return subset;
}

class Analysis {
public:
    Analysis(Problem& problem, const Neighbourhood& neighbourhood, const SearchOptions& options,
             Monitor& monitor)
        : problem_(problem), neighbourhood_(neighbourhood), options_(options), monitor_(monitor),
          tests_(options.levels), postulated_(options.postulated) {}

    std::vector<Group> run() {
        PerAxis<bool> held = postulated_;
        for (int repetition = 0;; ++repetition) {
            combine(initialSolution(held));
            forward();
            if (verifyScales(repetition < mostRepetitions))
                break;
            held = {true, true};
        }
        mergeAndRearrange();
        adoptAdjustedScales();
        return units_;
    }

private:
    PerAxis<finding::AssumedScale> assumedScales() const {
        return {{problem_.scales.lon, postulated_.lon}, {problem_.scales.lat, postulated_.lat}};
    }

    std::vector<Subset> initialSolution(PerAxis<bool> held) {
        approximateParameters(problem_, neighbourhood_, held, options_.seed, monitor_);
        std::vector<Subset> subsets = options_.givenSubsets
                                          ? givenSubsets(problem_)
                                          : initialSubsets(problem_, neighbourhood_, options_.seed, monitor_);
        std::erase_if(subsets, [](const Subset& subset) { return subset.size() < smallestUnit; });
        monitor_.decided(
            finding::InitialSolution{assumedScales(),
                                     problem_.medianSigma(),
                                     {problem_.estimatesSigma(Axis::Lon), problem_.estimatesSigma(Axis::Lat)},
                                     subsets.size(),
                                     options_.givenSubsets});
        return subsets;
    }

    /// Whether every member has another as a neighbour.
    bool coherent(const Group& group) const {
        return std::ranges::all_of(group, [&](Member member) {
            return std::ranges::any_of(neighbourhood_.edges(member), [&](const Neighbourhood::Edge& edge) {
                return std::ranges::any_of(group,
                                           [&](Member m) { return neighbourhood_.site(m) == edge.site; });
            });
        });
    }

    /// The subset's largest consistent set, then that of the rest, for as long as these are neighbours.
    std::vector<ConsistentSet> exhaust(Subset subset) const {
        const UnitTests tests(options_.levels);
        std::vector<ConsistentSet> sets;
        while (subset.size() >= smallestUnit) {
            monitor_.throwIfCancelled();
            const ConsistentSet set = largestConsistentSet(problem_, subset, tests);
            if (set.members.empty())
                break;
            const Subset taken = controlsOf(set.members);
            std::erase_if(subset, [&](std::size_t c) { return std::ranges::binary_search(taken, c); });
            if (sets.empty() || coherent(set.members))
                sets.push_back(set);
        }
        return sets;
    }

    void combine(const std::vector<Subset>& subsets) {
        std::vector<std::vector<ConsistentSet>> found(subsets.size());
        parallelFor(subsets.size(), [&](std::size_t s) { found[s] = exhaust(subsets[s]); });
        units_.clear();
        std::size_t bounded = 0;
        std::vector<bool> taken(problem_.controls.size());
        for (std::size_t s = 0; s < subsets.size(); ++s) {
            // Candidates can put a place into two given subsets; it stays in the first that it fits.
            Subset free = subsets[s];
            if (std::erase_if(free, [&](std::size_t c) { return taken[c]; }) > 0)
                found[s] = exhaust(free);
            for (const ConsistentSet& set : found[s]) {
                bounded += set.exact ? 0 : 1;
                units_.push_back(set.members);
                for (const Member member : set.members)
                    taken[member.control] = true;
            }
        }
        monitor_.decided(finding::CombinatorialSearch{units_.size(), countMembers(units_),
                                                      problem_.controls.size(), bounded,
                                                      mostPlacesForExactSearch, mostNodesForExactSearch});
    }

    void forward() {
        monitor_.throwIfCancelled();
        Layout layout(problem_, neighbourhood_, tests_, units_);
        const Group newcomers = joinNearbyUnits(layout);
        units_ = layout.units();
        monitor_.decided(finding::ForwardStrategy{problem_.ids(newcomers), neighbourhood_.maxDistanceKm()});
    }

    static bool usable(const ScaleFit& fit, Axis axis) {
        return fit.determined[axis] && fit.sd[axis] < usableShare * fit.scales[axis];
    }

    /// True if the scales stand; otherwise they have been improved.
    bool verifyScales(bool mayRepeat) {
        const ScaleFit fit = adjustScales(problem_, units_, options_.levels.overall);
        using Outcome = finding::ScaleVerified::Outcome;
        bool stand = true;
        for (const Axis axis : axes) {
            finding::ScaleVerified verified{
                axis,         Outcome::Undetermined, assumedScales()[axis], fit.scales[axis],
                fit.sd[axis], fit.test[axis]};
            if (!fit.determined[axis]) {
                monitor_.decided(verified);
                continue;
            }
            const TestResult& test = fit.test[axis];
            // A postulate is the user's own, and yields only to overwhelming evidence.
            const bool refuted = !options_.holdScales &&
                                 test.statistic > studentCritical(test.freedom, options_.levels.individual);
            const bool improve =
                mayRepeat && usable(fit, axis) && !test.passed() && (!postulated_[axis] || refuted);
            verified.outcome = improve         ? Outcome::Replaced
                               : test.passed() ? Outcome::Compatible
                                               : Outcome::RejectedButKept;
            monitor_.decided(verified);
            if (improve) {
                problem_.scales[axis] = fit.scales[axis];
                postulated_[axis] = false;
                stand = false;
            }
        }
        return stand;
    }

    void mergeAndRearrange() {
        Layout layout(problem_, neighbourhood_, tests_, units_);
        const std::vector<finding::UnitsMerged> mergers = mergeUnits(layout);
        for (const finding::UnitsMerged& merger : mergers)
            monitor_.decided(merger);
        if (mergers.empty())
            monitor_.decided(finding::NothingMerged{});
        monitor_.decided(finding::Rearranged{problem_.ids(rearrange(layout))});
        units_ = layout.units();
    }

    /// Estimated scales end as the adjusted ones. A unit that then fails a test is searched again.
    void adoptAdjustedScales() {
        for (int round = 0; round <= mostRepetitions; ++round) {
            monitor_.throwIfCancelled();
            const std::vector<Group> before = units_;
            const ScaleFit fit = adjustScales(problem_, units_, options_.levels.overall);
            for (const Axis axis : axes)
                if (!postulated_[axis] && usable(fit, axis))
                    problem_.scales[axis] = fit.scales[axis];
            for (Group& unit : units_)
                if (!tests_.passes(problem_, unit))
                    unit = largestConsistentSet(problem_, controlsOf(unit), tests_).members;
            Layout layout(problem_, neighbourhood_, tests_, units_);
            joinNearbyUnits(layout);
            units_ = layout.units();
            if (units_ == before)
                break;
        }
        monitor_.decided(finding::SearchEnded{units_.size(), countMembers(units_), problem_.controls.size(),
                                              assumedScales()});
    }

    Problem& problem_;
    const Neighbourhood& neighbourhood_;
    const SearchOptions& options_;
    Monitor& monitor_;
    UnitTests tests_;
    PerAxis<bool> postulated_;
    std::vector<Group> units_;
};

} // namespace

std::vector<Group> searchUnits(Problem& problem, const Neighbourhood& neighbourhood,
                               const SearchOptions& options, Monitor& monitor) {
    return Analysis(problem, neighbourhood, options, monitor).run();
}

} // namespace ptolemy
