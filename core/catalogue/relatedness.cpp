#include "core/catalogue/relatedness.h"

#include "core/base/lists.h"
#include "core/base/random.h"
#include "core/geo/sphere.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr std::size_t fewestPlaces = 6;
/// So many show a relation even if half of them are wrong.
constexpr std::size_t mostPlaces = 64;
constexpr int shuffles = 999;
/// Few places cannot reach a strict level, however good they are.
constexpr std::size_t fewPlaces = 12;
constexpr double levelForFew = 0.02;
constexpr double level = 0.002;

/// Each value becomes its rank, doubled for the sake of ties, so that no stray place decides.
std::vector<double> ranked(std::vector<double> values) {
    std::vector<double> sorted = values;
    std::sort(sorted.begin(), sorted.end());
    for (double& value : values) {
        const auto [low, high] = std::equal_range(sorted.begin(), sorted.end(), value);
        value = static_cast<double>((low - sorted.begin()) + (high - sorted.begin()));
    }
    return values;
}

double nearestCandidates(const Place& a, const Place& b) {
    double least = INFINITY;
    for (const Candidate& first : a.candidates)
        for (const Candidate& second : b.candidates)
            least = std::min(least, arcDegrees(first.position, second.position));
    return least;
}

} // namespace

std::optional<double> chanceOfShuffle(const OrderedPlaces& places,
                                      const std::vector<std::size_t>& identified) {
    const std::size_t count = std::min(identified.size(), mostPlaces);
    if (count < fewestPlaces)
        return std::nullopt;
    const auto place = [&](std::size_t k) -> const Place& {
        return places[identified[k * identified.size() / count]];
    };
    std::vector<double> ancient(count * count);
    std::vector<double> modern(count * count);
    for (std::size_t a = 0; a < count; ++a)
        for (std::size_t b = 0; b < a; ++b) {
            ancient[a * count + b] = ancient[b * count + a] =
                arcDegrees(place(a).preferred(), place(b).preferred());
            modern[a * count + b] = modern[b * count + a] = nearestCandidates(place(a), place(b));
        }
    ancient = ranked(ancient);
    modern = ranked(modern);

    std::vector<std::size_t> partner = indexRun(count);
    const auto agreement = [&] {
        double total = 0;
        for (std::size_t a = 0; a < count; ++a)
            for (std::size_t b = 0; b < a; ++b)
                total += ancient[a * count + b] * modern[partner[a] * count + partner[b]];
        return total;
    };
    const double own = agreement();
    Random random(1);
    double asGood = 1;
    for (int shuffle = 0; shuffle < shuffles; ++shuffle) {
        random.shuffle(partner);
        asGood += agreement() >= own ? 1 : 0;
    }
    return asGood / (shuffles + 1);
}

bool unrelated(const OrderedPlaces& places, const std::vector<std::size_t>& identified) {
    return chanceOfShuffle(places, identified).value_or(0) >
           (identified.size() < fewPlaces ? levelForFew : level);
}

} // namespace ptolemy
