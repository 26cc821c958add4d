#include "core/search/sampler.h"

#include <algorithm>

namespace ptolemy {
namespace {

constexpr std::size_t nowhere = SIZE_MAX;
/// Chances below exp(−hopeless) are taken for none, which saves computing them.
constexpr double hopeless = 20;
/// A squared normalised distance whose density counts as zero.
constexpr double outOfReach = 60;
/// Caps the reward among many coincident places, against overflow.
constexpr double strongestTie = 20;

/// The normal density without its factor 1/2π, which all densities here share.
double density(Pair difference, Variances variance) {
    const double squares = sum(squared(difference) / variance);
    return squares > outOfReach ? 0 : std::exp(-squares / 2) / std::sqrt(variance.lon * variance.lat);
}

std::uint64_t keyOf(const Option& option) {
    constexpr double stepsPerDegree = 1e4;
    std::uint64_t key = 0;
    for (const double degrees : {option.raw.lon, option.raw.lat, option.modern.lat})
        key = mixed(key, static_cast<std::uint64_t>(std::llround(degrees * stepsPerDegree)));
    return key;
}

void addTie(std::vector<std::pair<std::size_t, double>>& ties, std::size_t territory, double weight) {
    const auto tie = std::ranges::find(ties, territory, &std::pair<std::size_t, double>::first);
    if (tie == ties.end())
        ties.emplace_back(territory, weight);
    else
        tie->second += weight;
}

} // namespace

void Sampler::Sums::add(const Sums& other, int sign) {
    weight = weight + sign * other.weight;
    moment = moment + sign * other.moment;
    places += sign * other.places;
}

Sampler::Sampler(const Problem& problem, const Neighbourhood& neighbourhood, const Random& random)
    : problem_(&problem), neighbourhood_(&neighbourhood), pass_(Random(random).below(SIZE_MAX)),
      states_(problem.controls.size()), sites_(states_.size()), moved_(states_.size()) {
    for (std::size_t c = 0; c < states_.size(); ++c) {
        states_[c].territory = c;
        keys_.push_back(keyOf(problem.option({c, 0})));
        if (c > 0 && keyOf(problem.option({c - 1, 0})) == keys_[c])
            keys_[c] = mixed(keys_[c - 1], 1);
    }
    refresh();
}

void Sampler::refresh() {
    const Trend trend = trendOf(problem_->links(), problem_->scales);
    centre_ = trend.shift;
    for (const Axis axis : axes) {
        std::vector<double> variances;
        for (const Control& control : problem_->controls)
            variances.push_back(control.options.front().variance[axis]);
        spread_[axis] =
            std::max(square(trend.scatter[axis]), square(problem_->prior.leastSpread) * median(variances));
    }
    grossDensity_ = problem_->prior.grossShare /
                    (square(problem_->prior.grossSpread) * std::sqrt(spread_.lon * spread_.lat));
    recount();
}

void Sampler::recount() {
    territories_.assign(states_.size() + 1, {});
    for (std::size_t c = 0; c < states_.size(); ++c) {
        sites_[c] = neighbourhood_->site(member(c));
        territories_[states_[c].territory].add(contribution(c), 1);
    }
    vacant_.clear();
    for (std::size_t t = 0; t < territories_.size(); ++t)
        if (territories_[t].places == 0)
            vacant_.push_back(t);
    const auto established = std::ranges::count_if(
        territories_, [](const Sums& sums) { return sums.places >= static_cast<int>(smallestUnit); });
    price_ = established == 0
                 ? 0
                 : problem_->prior.secondTerritoryPrice / std::max(1.0, static_cast<double>(established - 1));
    aloneReward_ = std::exp(-price_);
}

std::size_t Sampler::openTerritory() {
    const std::size_t territory = vacant_.back();
    vacant_.pop_back();
    territories_[territory] = {};
    return territory;
}

bool Sampler::present(const Neighbourhood::Edge& edge) const {
    return sites_[edge.control] == edge.site;
}

Sampler::Sums Sampler::contribution(std::size_t control) const {
    if (!states_[control].sound)
        return {{}, {}, 1};
    const Pair weight = weightOf(problem_->option(member(control)).variance);
    return {weight, weight * (problem_->offset(member(control)) - centre_), 1};
}

double Sampler::evidence(const Sums& sums) const {
    const Pair precision = sums.weight + weightOf(spread_);
    const Pair narrowing = precision * plain(spread_);
    return (sum(sums.moment * sums.moment / precision) - std::log(narrowing.lon * narrowing.lat)) / 2;
}

bool Sampler::accept(double gain, double uniform) {
    return gain > -hopeless && uniform < 1 / (1 + std::exp(-gain));
}

void Sampler::draw(std::size_t control) {
    State& state = states_[control];
    territories_[state.territory].add(contribution(control), -1);
    if (territories_[state.territory].places == 0)
        vacant_.push_back(state.territory);

    const std::vector<Option>& options = problem_->controls[control].options;
    const std::size_t readings = neighbourhood_->readings(control);
    choices_.clear();
    double total = 0;
    for (std::size_t first = 0; first < options.size(); first += readings) {
        ties_.clear();
        for (const Neighbourhood::Edge& edge : neighbourhood_->edges({control, first}))
            if (present(edge))
                addTie(ties_, states_[edge.control].territory, edge.weight);
        ties_.emplace_back(nowhere, 0);
        for (const auto& [territory, tie] : ties_) {
            const Sums sums = territory == nowhere ? Sums() : territories_[territory];
            const Variances uncertainty = varianceOf(sums.weight + weightOf(spread_));
            const Pair shift = centre_ + sums.moment * plain(uncertainty);
            const double reward = territory == nowhere
                                      ? aloneReward_
                                      : std::exp(problem_->prior.placeCohesion * std::min(tie, strongestTie));
            for (std::size_t o = first; o < first + readings; ++o) {
                const Option& option = options[o];
                const double sound =
                    (1 - problem_->prior.grossShare) *
                    density(option.offset(problem_->scales) - shift, option.variance + uncertainty);
                const double prior = option.departures == 0 ? 1 : std::exp(-option.penalty() / 2);
                total += prior * reward * (sound + grossDensity_);
                choices_.push_back({total, sound / (sound + grossDensity_), territory, o});
            }
        }
    }
    const double mark = keyedUniform(pass_, keys_[control]) * total;
    const Choice& choice = *std::find_if(choices_.begin(), choices_.end() - 1,
                                         [mark](const Choice& c) { return c.cumulative > mark; });
    state = {choice.territory == nowhere ? openTerritory() : choice.territory, choice.option,
             keyedUniform(pass_, ~keys_[control]) < choice.soundShare};
    sites_[control] = neighbourhood_->site(member(control));
    territories_[state.territory].add(contribution(control), 1);
}

void Sampler::sweep() {
    pass_ = mixed(pass_, 0);
    for (std::size_t c = 0; c < states_.size(); ++c)
        draw(c);
}

void Sampler::merge() {
    std::vector<std::vector<std::pair<std::size_t, double>>> borders(territories_.size());
    for (std::size_t c = 0; c < states_.size(); ++c)
        for (const Neighbourhood::Edge& edge : neighbourhood_->edges(member(c)))
            if (present(edge) && states_[c].territory < states_[edge.control].territory)
                addTie(borders[states_[c].territory], states_[edge.control].territory, edge.weight);

    std::vector<std::uint64_t> keys(territories_.size(), UINT64_MAX);
    for (std::size_t c = 0; c < states_.size(); ++c)
        keys[states_[c].territory] = std::min(keys[states_[c].territory], keys_[c]);
    std::vector<std::size_t> into(territories_.size(), nowhere);
    const auto root = [&](std::size_t territory) {
        while (into[territory] != nowhere)
            territory = into[territory];
        return territory;
    };
    const auto gain = [&](std::size_t a, std::size_t b, double border) {
        Sums joined = territories_[a];
        joined.add(territories_[b], 1);
        return evidence(joined) - evidence(territories_[a]) - evidence(territories_[b]) + price_ +
               problem_->prior.borderCohesion * border;
    };
    std::vector<std::tuple<double, std::size_t, std::size_t, double>> ranked;
    for (std::size_t a = 0; a < borders.size(); ++a)
        for (const auto& [b, border] : borders[a])
            if (const double g = gain(a, b, border); g > -hopeless / 2)
                ranked.emplace_back(-g, a, b, border);
    std::sort(ranked.begin(), ranked.end());
    for (const auto& [rank, first, second, border] : ranked) {
        const std::size_t a = root(first);
        const std::size_t b = root(second);
        if (a != b && accept(gain(a, b, border), keyedUniform(pass_, keys[first] + keys[second]))) {
            territories_[a].add(territories_[b], 1);
            into[b] = a;
        }
    }
    for (State& state : states_)
        state.territory = root(state.territory);
    recount();
}

// Sweeps a line across the territory in several directions, and offers the best cut.
void Sampler::split(const std::vector<std::size_t>& places) {
    constexpr int directions = 4;
    const std::size_t territory = states_[places.front()].territory;
    const Sums whole = territories_[territory];
    const double before = evidence(whole) + price_;
    const Pair km = kmPerDegreeAt(problem_->option(member(places.front())).modern.lat);
    const std::uint64_t key = keys_[std::ranges::min(places, {}, [&](std::size_t c) { return keys_[c]; })];
    const double start = 180 * keyedUniform(pass_, key);
    double best = -hopeless;
    std::vector<std::size_t> part;
    // What does not depend on the direction: each place's share of the sums, and its edges within the
    // territory.
    std::vector<Sums> shares;
    std::vector<std::size_t> firstEdge{0};
    shares.reserve(places.size());
    firstEdge.reserve(places.size() + 1);
    ties_.clear();
    for (const std::size_t control : places) {
        shares.push_back(contribution(control));
        for (const Neighbourhood::Edge& edge : neighbourhood_->edges(member(control)))
            if (present(edge) && states_[edge.control].territory == territory)
                ties_.emplace_back(edge.control, edge.weight);
        firstEdge.push_back(ties_.size());
    }
    std::vector<std::pair<double, std::size_t>> order(places.size());
    for (int direction = 0; direction < directions; ++direction) {
        Pair normal;
        sinCosDegrees(start + 180.0 * direction / directions, normal.lon, normal.lat);
        for (std::size_t i = 0; i < places.size(); ++i) {
            order[i] = {sum(normal * km * plain(problem_->option(member(places[i])).modern)), i};
            moved_[places[i]] = 0;
        }
        std::sort(order.begin(), order.end());
        Sums behind;
        double border = 0;
        std::size_t cut = 0;
        for (std::size_t i = 0; i + 1 < order.size(); ++i) {
            const std::size_t k = order[i].second;
            for (std::size_t e = firstEdge[k]; e < firstEdge[k + 1]; ++e)
                border += moved_[ties_[e].first] != 0 ? -ties_[e].second : ties_[e].second;
            moved_[places[k]] = 1;
            behind.add(shares[k], 1);
            Sums ahead = whole;
            ahead.add(behind, -1);
            if (const double g =
                    evidence(behind) + evidence(ahead) - before - problem_->prior.borderCohesion * border;
                g > best) {
                best = g;
                cut = i + 1;
            }
        }
        if (cut > 0)
            part.clear();
        for (std::size_t i = 0; i < cut; ++i)
            part.push_back(places[order[i].second]);
    }
    if (part.empty() || !accept(best, keyedUniform(pass_, ~key)))
        return;
    const std::size_t opened = openTerritory();
    for (const std::size_t control : part) {
        territories_[territory].add(contribution(control), -1);
        territories_[opened].add(contribution(control), 1);
        states_[control].territory = opened;
    }
}

void Sampler::regroup() {
    pass_ = mixed(pass_, 0);
    merge();
    std::vector<std::vector<std::size_t>> places(territories_.size());
    for (std::size_t c = 0; c < states_.size(); ++c)
        places[states_[c].territory].push_back(c);
    for (const std::vector<std::size_t>& list : places)
        if (list.size() >= 2 * smallestUnit)
            split(list);
}

std::vector<Group> Sampler::groups() const {
    std::vector<Group> groups(territories_.size());
    for (std::size_t c = 0; c < states_.size(); ++c)
        if (states_[c].sound)
            groups[states_[c].territory].push_back(member(c));
    std::erase_if(groups, [](const Group& group) { return group.empty(); });
    return groups;
}

} // namespace ptolemy
