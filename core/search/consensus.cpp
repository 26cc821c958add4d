#include "core/search/consensus.h"

#include <algorithm>
#include <map>
#include <queue>

namespace ptolemy {
namespace {

/// The option of each place whose candidate was drawn most often.
std::vector<Member> usualSites(const Draws& draws, const Neighbourhood& neighbourhood) {
    std::vector<Member> usual;
    for (std::size_t c = 0; c < draws.front().size(); ++c) {
        std::map<std::size_t, int> votes;
        for (const auto& draw : draws)
            ++votes[draw[c].option / neighbourhood.readings(c)];
        const auto winner = std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; });
        usual.push_back({c, winner->first * neighbourhood.readings(c)});
    }
    return usual;
}

/// Places with, for each draw, how many of them lie in which territory.
struct Cluster {
    std::vector<std::size_t> places;
    std::vector<std::size_t> neighbours;
    /// Sorted by draw and territory, which share the key.
    std::vector<std::pair<std::size_t, double>> counts;

    void absorb(Cluster& other) {
        places.insert(places.end(), other.places.begin(), other.places.end());
        neighbours.insert(neighbours.end(), other.neighbours.begin(), other.neighbours.end());
        std::vector<std::pair<std::size_t, double>> both;
        std::ranges::merge(counts, other.counts, std::back_inserter(both));
        counts.clear();
        for (const auto& entry : both)
            if (!counts.empty() && counts.back().first == entry.first)
                counts.back().second += entry.second;
            else
                counts.push_back(entry);
        other = {};
    }
};

/// The share of all pairs of places, one from each cluster, and all draws in which they are together.
double togetherness(const Cluster& a, const Cluster& b, std::size_t draws) {
    double pairs = 0;
    auto other = b.counts.begin();
    for (const auto& [key, count] : a.counts) {
        while (other != b.counts.end() && other->first < key)
            ++other;
        if (other != b.counts.end() && other->first == key)
            pairs += count * other->second;
    }
    return pairs / static_cast<double>(a.places.size() * b.places.size() * draws);
}

} // namespace

// Average linkage along the neighbourhood's edges. Each merger lowers the expected number of pairs that
// are wrongly together or wrongly apart.
std::vector<std::vector<std::size_t>> consensusOf(const Draws& draws, const Neighbourhood& neighbourhood) {
    constexpr double threshold = 0.5; // two groups belong together if most draws have them so
    const std::vector<Member> usual = usualSites(draws, neighbourhood);
    std::vector<Cluster> clusters(usual.size());
    std::vector<std::size_t> owner(usual.size());
    for (std::size_t c = 0; c < usual.size(); ++c) {
        owner[c] = c;
        clusters[c].places = {c};
        for (std::size_t d = 0; d < draws.size(); ++d)
            clusters[c].counts.emplace_back(d * (usual.size() + 1) + draws[d][c].territory, 1);
        for (const Neighbourhood::Edge& edge : neighbourhood.edges(usual[c]))
            if (edge.site == neighbourhood.site(usual[edge.control]))
                clusters[c].neighbours.push_back(edge.control);
    }

    // An entry whose clusters have grown since is measured again before it counts.
    std::priority_queue<std::tuple<double, std::size_t, std::size_t, std::size_t>> queue;
    const auto offer = [&](std::size_t a, std::size_t b) {
        if (const double share = togetherness(clusters[a], clusters[b], draws.size()); share > threshold)
            queue.emplace(share, a, b, clusters[a].places.size() + clusters[b].places.size());
    };
    for (std::size_t c = 0; c < usual.size(); ++c)
        for (const std::size_t other : clusters[c].neighbours)
            if (c < other)
                offer(c, other);
    while (!queue.empty()) {
        const auto [share, first, second, size] = queue.top();
        queue.pop();
        std::size_t a = owner[first];
        std::size_t b = owner[second];
        if (a == b)
            continue;
        if (clusters[a].places.size() + clusters[b].places.size() != size) {
            offer(a, b);
            continue;
        }
        if (clusters[a].places.size() < clusters[b].places.size())
            std::swap(a, b);
        for (const std::size_t place : clusters[b].places)
            owner[place] = a;
        clusters[a].absorb(clusters[b]);
    }
    std::vector<std::vector<std::size_t>> groups;
    for (Cluster& cluster : clusters)
        if (!cluster.places.empty()) {
            std::sort(cluster.places.begin(), cluster.places.end());
            groups.push_back(std::move(cluster.places));
        }
    return groups;
}

} // namespace ptolemy
