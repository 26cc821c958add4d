#include "core/catalogue/trend.h"

#include "core/catalogue/axis_values.h"
#include "core/geo/sphere.h"

#include <algorithm>

namespace ptolemy {

std::vector<std::size_t> partnersOf(std::size_t index, std::size_t count, std::size_t most) {
    const std::size_t taken = std::min(most, count - 1);
    std::vector<std::size_t> partners(taken);
    for (std::size_t k = 0; k < taken; ++k)
        partners[k] = (index + 1 + k * (count - 1) / taken) % count;
    return partners;
}

Scales approximateScales(const std::vector<Link>& links) {
    constexpr std::size_t pairsInAll = 8000; // enough for a median good to a percent
    constexpr std::size_t fewestPartners = 4;
    constexpr double shortestRun = 1e-6; // degrees; a shorter one is the same position
    const std::size_t most = std::max(fewestPartners, pairsInAll / (links.size() + 1));
    Scales scales{1, 1};
    for (const Axis axis : axes) {
        std::vector<std::pair<double, double>> slopes;
        std::vector<double> runs;
        for (std::size_t i = 0; i < links.size(); ++i)
            for (const std::size_t j : partnersOf(i, links.size(), most)) {
                const double run = links[j].modern[axis] - links[i].modern[axis];
                if (std::abs(run) < shortestRun)
                    continue;
                slopes.emplace_back((links[j].ancient[axis] - links[i].ancient[axis]) / run, std::abs(run));
                runs.push_back(std::abs(run));
            }
        // A long run gives a good slope, but the longest belong to identifications on the wrong continent.
        const double cap = median(runs);
        for (auto& [slope, weight] : slopes)
            weight = std::min(weight, cap);
        if (!slopes.empty())
            scales[axis] = weightedMedian(std::move(slopes));
    }
    return scales;
}

Scales scalesLeaningOn(double usualScale, const std::vector<Link>& links, double districtVariance) {
    // The scales of the Geography's regions differ by about this, and its places stray from their trend by
    // about so many degrees.
    constexpr double scaleSigma = 0.2;
    constexpr double usualScatter = 0.4;
    // Neighbours share their errors, so no more than a dozen links count as independent.
    constexpr double mostIndependent = 12;
    if (links.size() < 2)
        return {usualScale, usualScale};
    Trend trend = trendOf(links, approximateScales(links));
    const auto count = static_cast<double>(links.size());
    // A few links show little of their scatter, so the usual one stands in, unless they fit ten times better.
    double worst = count > 2 ? 0 : INFINITY;
    for (const Link& link : links)
        worst = std::max(worst, largest(link.offset(trend.scales) - trend.shift));
    const double expectedScatter = std::min(usualScatter, 10 * worst);
    for (const Axis axis : axes) {
        std::vector<double> arms = valuesAlong(axis, pointsOf(links, &Link::modern));
        const double middle = median(arms);
        for (double& arm : arms)
            arm = std::abs(arm - middle);
        // Most of a few places may share a value, which would leave the median no spread.
        const double spread = std::max(robustSigma(arms), std::min(mean(arms), quantile(arms, 0.9)));
        const double signal = square(scaleSigma * spread) * std::min(mostIndependent, count);
        const double noise =
            std::lerp(square(trend.scatter[axis]), square(expectedScatter), 2 / (2 + square(count - 2)));
        // However many links there are, the two halves of their extent have one district's shift each. A
        // scale that no region of Ptolemy's has is believed nonetheless.
        const double spreadKm = spread * kmPerDegreeAt(links.front().modern.lat)[axis];
        const double shared = districtVariance * square(expectedScatter / usualScatter) /
                              (square(scaleSigma * spreadKm) + negligible) /
                              (1 + square(square((trend.scales[axis] - usualScale) / (3 * scaleSigma))));
        const double weight = signal / (signal * (1 + shared) + noise + negligible);
        trend.scales[axis] = std::clamp(std::lerp(usualScale, trend.scales[axis], weight), 0.3, 30.0);
    }
    return trend.scales;
}

Trend trendOf(const std::vector<Link>& links, Scales scales) {
    const std::vector<Pair> offsets = eachOf(links, [&](const Link& link) { return link.offset(scales); });
    const Pair shift = medianByAxis(offsets);
    return {scales, shift, robustSigmaByAxis(offsets, shift)};
}

} // namespace ptolemy
