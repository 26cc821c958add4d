#include "core/base/statistics.h"

#include "core/base/error.h"
#include "core/base/format.h"

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/fisher_f.hpp>
#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>

#include <algorithm>
#include <numeric>

namespace ptolemy {
namespace {
namespace math = boost::math;
using Policy = math::policies::policy<math::policies::promote_double<false>>;
using ChiSquared = math::chi_squared_distribution<double, Policy>;
using Fisher = math::fisher_f_distribution<double, Policy>;
} // namespace

double quantile(std::vector<double> values, double probability) {
    if (values.empty())
        return 0;
    const double position = probability * static_cast<double>(values.size() - 1);
    const auto lower = values.begin() + static_cast<std::ptrdiff_t>(position);
    std::nth_element(values.begin(), lower, values.end());
    if (lower + 1 == values.end())
        return *lower;
    return std::lerp(*lower, *std::min_element(lower + 1, values.end()), position - std::floor(position));
}

double median(std::vector<double> values) {
    return quantile(std::move(values), 0.5);
}

double weightedMedian(std::vector<std::pair<double, double>> weighted) {
    // Halving the range that holds the median takes linear time, where sorting all would not.
    constexpr std::ptrdiff_t worthHalving = 500;
    const auto weightOf = [](auto first, auto last) {
        return std::accumulate(first, last, 0.0,
                               [](double sum, const auto& own) { return sum + own.second; });
    };
    auto first = weighted.begin();
    auto last = weighted.end();
    // The weight after the range, less that before it.
    double excess = 0;
    while (last - first > worthHalving) {
        const auto middle = first + (last - first) / 2;
        std::nth_element(first, middle, last);
        const double lower = weightOf(first, middle);
        const double upper = weightOf(middle, last);
        const bool inLower = lower >= upper + excess;
        excess += inLower ? upper : -lower;
        (inLower ? last : first) = middle;
    }
    std::sort(first, last);
    double remaining = (excess + weightOf(first, last)) / 2;
    for (; first != last; ++first)
        if ((remaining -= first->second) <= 0 || first + 1 == last)
            return first->first;
    return 0;
}

double mean(const std::vector<double>& values) {
    return values.empty() ? 0 : std::accumulate(values.begin(), values.end(), 0.0) / values.size();
}

double robustSigma(std::vector<double> values, double centre) {
    for (double& value : values)
        value = std::abs(value - centre);
    constexpr double sigmasPerMedianDeviation = 1.4826; // of a normal distribution
    return sigmasPerMedianDeviation * median(std::move(values));
}

double studentStatistic(const std::vector<double>& values) {
    const double average = mean(values);
    double squares = negligible;
    for (const double value : values)
        squares += (value - average) * (value - average);
    const auto count = static_cast<double>(values.size());
    return count < 2 ? 0 : average / std::sqrt(squares / (count - 1) / count);
}

double chiSquaredCritical(double freedom, double alpha) {
    return freedom > 0 ? math::quantile(math::complement(ChiSquared(freedom), alpha)) : 0;
}

double normalCritical(double alpha) {
    return math::quantile(math::complement(math::normal_distribution<double, Policy>(), alpha / 2));
}

double studentCritical(double freedom, double alpha) {
    return math::quantile(
        math::complement(math::students_t_distribution<double, Policy>(freedom), alpha / 2));
}

double fisherCritical(double numerator, double denominator, double alpha) {
    return math::quantile(math::complement(Fisher(numerator, denominator), alpha));
}

double fisherTail(double numerator, double denominator, double value) {
    return math::cdf(math::complement(Fisher(numerator, denominator), std::max(0.0, value)));
}

double chiSquaredTail(double freedom, double value) {
    return freedom > 0 && value > 0 ? math::cdf(math::complement(ChiSquared(freedom), value)) : 1;
}

void TestLevels::validate() const {
    for (const double level : {overall, individual})
        if (!(level > 0 && level < 1))
            throw Error(concat("A significance level must lie between 0 and 1, but is ", level, "."));
}

} // namespace ptolemy
