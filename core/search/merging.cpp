#include "core/search/merging.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace ptolemy {
namespace {

Group united(Group a, const Group& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
}

TestResult varianceRatio(const UnitFit& a, const UnitFit& b, std::size_t members) {
    // A floor far below any real scatter, so that error-free data do not divide by zero.
    constexpr double leastVariance = 1e-2;
    const Pair apart = a.shift - b.shift;
    const double between = sum(apart * apart * a.weight * b.weight / (a.weight + b.weight));
    const int freedom = 2 * (static_cast<int>(members) - 2);
    return {between / 2 / std::max(leastVariance, sum(a.squares + b.squares) / freedom), 0, freedom};
}

bool overlapsThird(const Layout& layout, std::size_t a, std::size_t b, const Group& both) {
    const Hull hull(layout.problem().modernPoints(both));
    for (const Member member : both)
        for (const Member other : layout.membersNear(member))
            if (layout.unitOf(other.control) != a && layout.unitOf(other.control) != b &&
                hull.contains(plain(layout.problem().option(other).modern)) && !layout.encloses(a, other) &&
                !layout.encloses(b, other))
                return true;
    return false;
}

std::vector<std::tuple<double, std::size_t, std::size_t>> neighbouringPairs(const Layout& layout) {
    std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
    for (std::size_t a = 0; a < layout.size(); ++a) {
        std::set<std::size_t> near;
        for (const Member member : layout.unit(a))
            for (const std::size_t b : layout.unitsNear(member))
                if (b > a && near.insert(b).second)
                    pairs.emplace_back(varianceRatio(layout.fit(a), layout.fit(b),
                                                     layout.unit(a).size() + layout.unit(b).size())
                                           .statistic,
                                       a, b);
    }
    std::sort(pairs.begin(), pairs.end());
    return pairs;
}

} // namespace

TestResult compareShifts(const Problem& problem, const Group& a, const Group& b, double alpha) {
    TestResult test = varianceRatio(adjustUnit(problem, a), adjustUnit(problem, b), a.size() + b.size());
    test.critical = fisherCritical(2, test.freedom, alpha);
    return test;
}

std::vector<finding::UnitsMerged> mergeUnits(Layout& layout) {
    const Problem& problem = layout.problem();
    std::vector<finding::UnitsMerged> mergers;
    for (bool changed = true; changed;) {
        changed = false;
        std::set<std::size_t> touched;
        for (const auto& [ratio, a, b] : neighbouringPairs(layout)) {
            if (touched.contains(a) || touched.contains(b))
                continue;
            const Group both = united(layout.unit(a), layout.unit(b));
            if (!layout.tests().passes(problem, both))
                continue;
            const TestResult test =
                compareShifts(problem, layout.unit(a), layout.unit(b), layout.tests().levels().overall);
            if (!test.passed() || overlapsThird(layout, a, b, both))
                continue;
            mergers.push_back({problem.ids(layout.unit(a)), problem.ids(layout.unit(b)), test});
            layout.replace(b, {});
            layout.replace(a, both);
            touched.insert({a, b});
            changed = true;
        }
    }
    return mergers;
}

} // namespace ptolemy
