#include "core/search/memo.h"

#include "core/base/random.h"

#include <bit>

namespace ptolemy {
namespace {

class Digest {
public:
    void add(std::uint64_t value) { key_ = mixed(key_, value); }
    void add(std::initializer_list<double> values) {
        for (const double value : values)
            add(std::bit_cast<std::uint64_t>(value));
    }
    void add(const Option& option) {
        for (const Axis axis : axes)
            add({option.ancient[axis], option.modern[axis], option.raw[axis], option.variance[axis],
                 option.rounding[axis], option.sigmaGiven[axis] ? 1.0 : 0.0});
        add(option.candidate);
        add(static_cast<std::uint64_t>(option.departures));
    }
    std::uint64_t key() const { return key_; }

private:
    std::uint64_t key_ = 0;
};

} // namespace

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
    Digest digest;
    digest.add(arguments.size());
    for (const std::uint64_t argument : arguments)
        digest.add(argument);
    const TerritoryPrior& prior = problem.prior;
    digest.add({problem.scales.lon, problem.scales.lat, problem.baseVariance.lon, problem.baseVariance.lat,
                prior.placeCohesion, prior.borderCohesion, prior.secondTerritoryPrice, prior.grossShare,
                prior.grossSpread, prior.leastSpread, neighbourhood.maxDistanceKm()});
    for (const Control& control : problem.controls) {
        digest.add(control.options.size());
        for (const Option& option : control.options)
            digest.add(option);
    }
    return problem.memo->recall(digest.key(), count, compute);
}

} // namespace ptolemy
