#include "core/base/format.h"
#include "core/geo/hull.h"
#include "core/rectify/regions.h"
#include "core/rectify/unit_names.h"

#include <algorithm>
#include <numeric>

namespace ptolemy {
namespace {

Unit describe(const Problem& problem, const Group& group, const UnitTests& tests) {
    const UnitFit fit = adjustUnit(problem, group);
    Unit unit;
    unit.scales = problem.scales;
    unit.shift = fit.shift;
    unit.overall = tests.overall(fit, group.size());
    unit.individual = {fit.worst, tests.individualCritical(), 1};
    unit.worstPlace = problem.controls[group[fit.worstMember].control].place;
    for (const Member member : group)
        unit.members.push_back(problem.controls[member.control].place);
    std::sort(unit.members.begin(), unit.members.end());
    const std::vector<Pair> points = problem.modernPoints(group);
    unit.centre = asModern(1.0 / static_cast<double>(points.size()) *
                           std::accumulate(points.begin(), points.end(), Pair()));
    unit.hull = Hull(points).corners();
    const Sigmas apriori = problem.medianSigma(group);
    for (const Axis axis : axes) {
        const double s0 = std::sqrt(fit.squares[axis] / static_cast<double>(group.size() - 1));
        unit.sigma[axis] = equations::scaleCorrected({s0 * apriori[axis].value}, problem.scales[axis]);
        unit.sigmaKm[axis] = unit.sigma[axis].degrees() * kmPerDegreeAt(unit.centre.lat)[axis];
    }
    return unit;
}

void orderGivenUnits(std::vector<Unit>& units, const std::vector<Region>& regions) {
    std::ranges::stable_sort(units, naturalLess, &Unit::name);
    for (std::size_t u = 1; u < units.size(); ++u)
        if (units[u].name == units[u - 1].name)
            throw Error(concat("The unit \"", units[u].name, "\" has places in the regions \"",
                               regions[units[u - 1].region].name, "\" and \"", regions[units[u].region].name,
                               "\", but a unit has one pair of scales."));
}

std::size_t findReference(const std::vector<Unit>& units, const std::string& name) {
    if (name.empty()) {
        const Pair middle = centreOf(pointsOf(units, &Unit::centre));
        const auto away = [&](const Unit& unit) { return arcDegrees(plain(unit.centre), middle); };
        return std::ranges::min_element(units, {}, away) - units.begin();
    }
    std::vector<std::string> names;
    for (const Unit& unit : units) {
        if (unit.name == name)
            return names.size();
        names.push_back(unit.name);
    }
    throw Error(concat("The reference unit \"", name, "\" does not exist. Units: ", listOf(names), "."));
}

/// Weighted by redundancy, since a region of three places can show a tiny standard deviation by chance.
Scales pooledScales(const std::vector<Region>& regions) {
    constexpr double undeterminedWeight = 1e-9; // counts only if no region determines the scale
    Scales pooled;
    for (const Axis axis : axes) {
        double total = 0;
        for (const Region& region : regions) {
            const ScaleFit& fit = region.adjusted;
            const double weight = fit.determined[axis] ? fit.test[axis].freedom : undeterminedWeight;
            total += weight;
            pooled[axis] += weight / total * (fit.scales[axis] - pooled[axis]);
        }
    }
    return pooled;
}

} // namespace

void describeUnits(const OrderedPlaces& places, const std::vector<RegionSolution>& regions,
                   const RectifySettings& settings, Rectification& result, Monitor& monitor) {
    const UnitTests tests(settings.levels);
    const bool given = settings.grouping == Grouping::Units;
    for (const RegionSolution& region : regions) {
        const Problem& problem = region.problem;
        for (std::size_t u = 0; u < region.partition.units.size(); ++u) {
            Unit& unit = result.units.emplace_back(describe(problem, region.partition.units[u], tests));
            unit.name = given ? region.partition.names[u] : "";
            unit.region = result.regions.size();
            unit.overall.made = !given || region.partition.units.size() > 1 || !unit.overall.passed() ||
                                !problem.estimatesAnySigma();
        }
        result.regions.push_back({region.name, problem.controls.size(), problem.scales,
                                  adjustScales(problem, region.partition.units, settings.levels.overall),
                                  problem.medianSigma()});
        for (const Axis axis : axes)
            if (ScaleFit& fit = result.regions.back().adjusted; region.standIn[axis]) {
                fit.determined[axis] = false;
                fit.scales[axis] = problem.scales[axis];
            }
    }
    result.fittedScales = pooledScales(result.regions);
    if (given)
        orderGivenUnits(result.units, result.regions);
    else
        nameFoundUnits(result.units, settings.earlierUnits);
    result.referenceUnit = findReference(result.units, settings.referenceUnit);

    std::vector<std::string> failing;
    for (std::size_t u = 0; u < result.units.size(); ++u) {
        Unit& unit = result.units[u];
        const Unit& reference = result.units[result.referenceUnit];
        const Pair relative =
            equations::relativeShift(unit.shift, unit.scales, reference.shift, reference.scales, unit.centre);
        unit.relativeShift = {ArcMinutes::fromDegrees(relative.lon), ArcMinutes::fromDegrees(relative.lat)};
        for (const std::size_t place : unit.members)
            result.places[place].unit = u;
        if (!unit.overall.passed())
            failing.push_back(unit.name);
    }
    if (!failing.empty())
        monitor.decided(finding::UnitsFail{failing, settings.levels.overall});

    std::vector<std::size_t> homeless;
    for (const std::size_t i : places.identified())
        if (given && !result.places[i].unit &&
            std::ranges::any_of(places[i].candidates, [](const Candidate& c) { return !c.group.empty(); }))
            homeless.push_back(i);
    if (result.units.empty() && given)
        throw Error(concat("Too few control points: none of the given units has three places. Ids: ",
                           listOf(places.ids(homeless)), "."));
    if (!homeless.empty())
        monitor.decided(finding::GivenUnitsTooSmall{places.ids(homeless)});
    if (result.units.empty())
        monitor.decided(finding::NoUnits{});
}

} // namespace ptolemy
