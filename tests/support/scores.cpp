#include "tests/support/scores.h"

#include <map>

namespace ptolemy::support {
namespace {

template <class Key>
double pairsWithin(const std::map<Key, double>& counts) {
    double pairs = 0;
    for (const auto& [key, count] : counts)
        pairs += count * (count - 1) / 2;
    return pairs;
}

int labelOf(const Rectification& result, std::size_t place) {
    return static_cast<int>(result.places[place].unit.value_or(result.units.size() + place));
}

} // namespace

double adjustedRand(const std::vector<int>& a, const std::vector<int>& b) {
    std::map<int, double> first;
    std::map<int, double> second;
    std::map<std::pair<int, int>, double> both;
    for (std::size_t i = 0; i < a.size(); ++i) {
        ++first[a[i]];
        ++second[b[i]];
        ++both[{a[i], b[i]}];
    }
    const auto count = static_cast<double>(a.size());
    const double expected = pairsWithin(first) * pairsWithin(second) / (count * (count - 1) / 2);
    const double most = (pairsWithin(first) + pairsWithin(second)) / 2;
    return most == expected ? 1 : (pairsWithin(both) - expected) / (most - expected);
}

Recovery recoveryOf(const Simulation& simulation, const Rectification& result) {
    std::vector<int> planted;
    std::vector<int> found;
    std::vector<double> assigned;
    std::vector<double> refused;
    std::vector<double> right;
    std::vector<double> sides;
    for (std::size_t i = 0; i < simulation.places.size(); ++i) {
        const Truth& truth = simulation.truth[i];
        const PlaceResult& place = result.places[i];
        sides.push_back((place.turn != 0) == truth.turned ? 1 : 0);
        if (!place.match)
            continue;
        if (truth.gross) {
            refused.push_back(place.unit ? 0 : 1);
            continue;
        }
        planted.push_back(truth.unit);
        found.push_back(labelOf(result, i));
        assigned.push_back(place.unit ? 1 : 0);
        if (simulation.places[i].candidates.size() > 1)
            right.push_back(place.match->candidate == truth.candidate ? 1 : 0);
    }
    return {adjustedRand(planted, found), mean(assigned), mean(refused), mean(right), mean(sides)};
}

Agreement agreementOf(const Catalogue& places, const Rectification& result) {
    Agreement agreement;
    std::map<std::string, int> numbers;
    std::vector<int> published;
    std::vector<int> found;
    for (std::size_t i = 0; i < places.size(); ++i) {
        if (places[i].candidates.empty())
            continue;
        const std::string& group = places[i].candidates.front().group;
        if (group.empty()) {
            if (result.places[i].unit)
                agreement.intruders.push_back(places[i].id);
            continue;
        }
        published.push_back(numbers.emplace(group, numbers.size()).first->second);
        found.push_back(labelOf(result, i));
        agreement.assigned += result.places[i].unit ? 1 : 0;
    }
    agreement.rand = adjustedRand(published, found);
    return agreement;
}

void Misses::add(const PlaceResult& place, ModernPoint truth) {
    const Kilometres miss = offsetKm(place.rectified, truth);
    km.push_back(lengthOf(miss));
    inside.push_back(place.ellipse.normalisedDistance(miss) <= 1 ? 1 : 0);
}

void Misses::add(const Simulation& simulation, const Rectification& result) {
    for (std::size_t i = 0; i < result.places.size(); ++i)
        if (!result.places[i].match)
            add(result.places[i], simulation.truth[i].position);
}

std::vector<int> unitsOf(const Rectification& result) {
    std::vector<int> labels;
    for (const PlaceResult& place : result.places)
        labels.push_back(place.unit ? static_cast<int>(*place.unit) : -1 - static_cast<int>(labels.size()));
    return labels;
}

void SupportBands::add(const Rectification& result, const std::vector<int>& other) {
    for (const Unit& unit : result.units)
        for (const std::size_t i : unit.members) {
            const double own = result.places[i].match.value_or(Match()).support;
            const auto band = std::min(support.size() - 1, static_cast<std::size_t>(own * support.size()));
            const auto together = std::count_if(unit.members.begin(), unit.members.end(),
                                                [&](std::size_t j) { return other[j] == other[i]; });
            support[band].push_back(own);
            kept[band].push_back(static_cast<double>(together - 1) /
                                 static_cast<double>(unit.members.size() - 1));
        }
}

void SupportBands::add(const Rectification& result, const Simulation& simulation) {
    std::vector<int> planted;
    for (const Truth& truth : simulation.truth)
        planted.push_back(truth.gross ? -1 - static_cast<int>(planted.size()) : truth.unit);
    add(result, planted);
}

} // namespace ptolemy::support
