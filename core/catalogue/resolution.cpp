#include "core/catalogue/resolution.h"

#include <numeric>

namespace ptolemy {
namespace {

using Shares = std::array<double, 6>;

/// The fraction in twelfths. Two decimals suffice to name one; a value between twelfths counts as finest.
int twelfths(double degrees) {
    constexpr double twoDecimals = 0.0051;
    const double scaled = std::fmod(std::abs(degrees), 1.0) * 12;
    return std::abs(scaled - std::round(scaled)) > 12 * twoDecimals
               ? 1
               : static_cast<int>(std::round(scaled)) % 12;
}

Shares posterior(const Shares& shares, int fraction) {
    Shares weights{};
    for (std::size_t r = 0; r < shares.size(); ++r)
        if (fraction * resolutionDenominators[r] % 12 == 0)
            weights[r] = shares[r] / resolutionDenominators[r];
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights)
        weight /= total;
    return weights;
}

} // namespace

// Expectation-maximisation (Dempster, Laird and Rubin 1977, J. R. Stat. Soc. B 39). One imaginary value,
// spread over all resolutions, keeps each possible.
Resolution::Resolution(const std::vector<double>& degrees) : count_(degrees.size()) {
    std::array<double, 12> frequency{};
    for (const double value : degrees)
        ++frequency[twelfths(value)];
    shares_.fill(1.0 / shares_.size());
    constexpr int iterations = 500; // it converges slowly, but each costs next to nothing
    for (int iteration = 0; iteration < iterations; ++iteration) {
        Shares next;
        next.fill(1.0 / shares_.size());
        for (int fraction = 0; fraction < 12; ++fraction) {
            const Shares weights = posterior(shares_, fraction);
            for (std::size_t r = 0; r < next.size(); ++r)
                next[r] += frequency[fraction] * weights[r];
        }
        for (std::size_t r = 0; r < next.size(); ++r)
            shares_[r] = next[r] / static_cast<double>(count_ + 1);
    }
}

double Resolution::roundingVariance(double degrees) const {
    const Shares weights = posterior(shares_, twelfths(degrees));
    double variance = 0;
    for (std::size_t r = 0; r < weights.size(); ++r)
        variance += weights[r] * square(1.0 / resolutionDenominators[r]) / 12;
    return variance;
}

ArcMinutes Resolution::sigma(double degrees) const {
    return ArcMinutes::fromDegrees(std::sqrt(finestVariance + roundingVariance(degrees)));
}

std::map<std::string, PerAxis<Resolution>> resolutionByRegion(std::span<const Place> places) {
    std::map<std::string, PerAxis<std::vector<double>>> values;
    for (const Place& place : places)
        for (const Axis axis : axes)
            values[place.region][axis].push_back(place.preferred()[axis]);
    std::map<std::string, PerAxis<Resolution>> resolutions;
    for (const auto& [region, list] : values)
        resolutions[region] = {Resolution(list.lon), Resolution(list.lat)};
    return resolutions;
}

} // namespace ptolemy
