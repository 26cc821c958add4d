#include "plugin/tables/readings.h"

#include "core/base/lists.h"
#include "core/base/statistics.h"

namespace ptolemy::plugin {
namespace {

constexpr std::size_t rowsSampled = 2000;
/// Fewer rows show nothing.
constexpr std::size_t fewestRows = 4;
/// In twelfths of a degree: a value with two decimals lies this close to Ptolemy's.
constexpr double twoDecimals = 0.085;
/// A pair is on another map if four fifths of its longitudes lie this many degrees to one side.
constexpr double otherMeridian = 2;

struct Sample {
    std::vector<OptionalPair> values;
    /// The share of them that are whole twelfths; by chance it is a sixth.
    double onGrid = 0;
    std::size_t count = 0;
};

Sample sampleOf(const Table& table, const PointColumns& columns) {
    const Spelling spelling = spellingOf(table, columns);
    Sample sample;
    for (std::size_t r = 0; r < table.rows.size(); r += 1 + table.rows.size() / rowsSampled) {
        OptionalPair& pair = sample.values.emplace_back();
        for (const Axis axis : axes) {
            pair[axis] = angleOrNothing(table.rows[r], columns[axis], spelling, axis);
            if (const std::optional<double> value = pair[axis]) {
                ++sample.count;
                sample.onGrid += std::abs(std::remainder(12 * *value, 1.0)) < twoDecimals ? 1 : 0;
            }
        }
    }
    sample.onGrid /= static_cast<double>(std::max<std::size_t>(1, sample.count));
    return sample;
}

bool belongsWith(const Sample& sample, const Sample& text) {
    if (sample.count >= 2 * fewestRows && text.onGrid > 0.8 && sample.onGrid < 0.4)
        return false;
    std::vector<double> steps;
    for (std::size_t r = 0; r < sample.values.size(); ++r)
        if (const auto own = sample.values[r].lon, other = text.values[r].lon; own && other)
            steps.push_back(*own - *other);
    return steps.size() < fewestRows ||
           (quantile(steps, 0.2) < otherMeridian && quantile(steps, 0.8) > -otherMeridian);
}

} // namespace

std::vector<PointColumns> trueReadings(const Table& table, const std::vector<PointColumns>& pairs) {
    if (pairs.size() < 2)
        return pairs;
    const std::vector<Sample> samples =
        eachOf(pairs, [&](const PointColumns& columns) { return sampleOf(table, columns); });
    const auto onGrid =
        std::ranges::find_if(samples, [](const Sample& sample) { return sample.onGrid > 0.8; });
    const Sample& text = onGrid == samples.end() ? samples.front() : *onGrid;
    std::vector<PointColumns> readings;
    for (std::size_t p = 0; p < pairs.size(); ++p)
        if (belongsWith(samples[p], text))
            readings.push_back(pairs[p]);
    return readings;
}

} // namespace ptolemy::plugin
