#include "core/search/memo.h"

#include "core/base/random.h"

#include <bit>

namespace ptolemy {

Memo::Values Memo::recall(std::uint64_t key, std::size_t count, const std::function<Values()>& compute) {
    const auto known = earlier_.find(key);
    Values values = known != earlier_.end() && known->second.size() == count ? known->second : compute();
    const std::lock_guard lock(mutex_);
    return used_[key] = std::move(values);
}

Memo::Values remembered(const Problem& problem, const Neighbourhood& neighbourhood,
                        const std::vector<std::uint64_t>& arguments, std::size_t count,
                        const std::function<Memo::Values()>& compute) {
    if (problem.memo == nullptr)
        return compute();
    std::uint64_t key = mixed(0, arguments.size());
    for (const std::uint64_t argument : arguments)
        key = mixed(key, argument);
    const auto add = [&](std::initializer_list<double> values) {
        for (const double value : values)
            key = mixed(key, std::bit_cast<std::uint64_t>(value));
    };
    const TerritoryPrior& prior = problem.prior;
    add({problem.scales.lon, problem.scales.lat, problem.baseVariance.lon, problem.baseVariance.lat,
         prior.placeCohesion, prior.borderCohesion, prior.secondTerritoryPrice, prior.grossShare,
         prior.grossSpread, prior.leastSpread, neighbourhood.maxDistanceKm()});
    for (const Control& control : problem.controls) {
        key = mixed(key, control.options.size());
        for (const Option& option : control.options) {
            for (const Axis axis : axes)
                add({option.ancient[axis], option.modern[axis], option.raw[axis], option.variance[axis],
                     option.rounding[axis], option.sigmaGiven[axis] ? 1.0 : 0.0});
            key = mixed(mixed(key, option.candidate), static_cast<std::uint64_t>(option.departures));
        }
    }
    return problem.memo->recall(key, count, compute);
}

} // namespace ptolemy
