#include "core/identification/rounds.h"

#include <utility>

namespace ptolemy {
namespace {

/// A match becomes a control point at the first probability and stays one down to the second, so that the
/// doubtful ones settle.
constexpr double entering = 0.8;
constexpr double staying = 0.5;
/// Two doubtful neighbours could take turns for ever, so a place that has lost its match twice is no control
/// point again. That also makes the rounds end.
constexpr int mostLosses = 2;
/// Turns and islands are looked for anew once the matches have grown by this factor,
constexpr double notableGrowth = 1.15;
/// and the model of the errors is estimated anew if this share of them has changed.
constexpr double notableChange = 0.02;
/// A control point has little effect on predictions beyond this distance, which is twice the range of the
/// errors that a province shares.
constexpr double decisionReachKm = 600;
// Shares of the time, for the progress bar.
constexpr double beforeRounds = 0.3;
constexpr double leftByARound = 0.75;

std::size_t countOf(const Positions& positions) {
    return std::count_if(positions.begin(), positions.end(), [](const auto& p) { return p.has_value(); });
}

} // namespace

Rounds::Rounds(const OrderedPlaces& places, Matcher& matcher, const Land* land, Monitor& monitor)
    : places_(places), matcher_(matcher), land_(land), monitor_(monitor) {}

bool Rounds::matchAll(const std::vector<Seed>& seeds, bool given, std::uint64_t seed) {
    given_ = given;
    predictor_ = std::make_unique<MatchKriging>(places_, land_);
    // Each place starts at its seed that agrees best with the frame, if it agrees at all or is the user's.
    const std::vector<double> agreement = agreementWithFrame(seeds, matcher_.coverage(), seed, monitor_);
    positions_.assign(places_.size(), std::nullopt);
    std::vector<double> best(places_.size(), -1);
    for (std::size_t s = 0; s < seeds.size(); ++s)
        if (const std::size_t i = seeds[s].place;
            agreement[s] > best[i] && (agreement[s] > staying || (given && !places_[i].candidates.empty()))) {
            best[i] = agreement[s];
            positions_[i] = seeds[s].modern;
        }
    monitor_.progress(beforeRounds);
    return iterate(std::vector<bool>(places_.size(), true), true);
}

bool Rounds::obeyUser() {
    given_ = true;
    std::map<std::string_view, std::vector<Pair>> decided;
    std::vector<bool> active(places_.size());
    for (const std::size_t i : places_.order()) {
        const std::vector<Candidate>& own = places_[i].candidates;
        if (own.empty() && !matcher_.hasRejections(i))
            continue;
        active[i] = true;
        const ModernPoint predicted = normalised(predictor_->predict(i, i).position);
        decided[places_[i].province].push_back(plain(positions_[i].value_or(predicted)));
        positions_[i].reset();
        for (const Candidate& candidate : own)
            if (!positions_[i] ||
                arcDegrees(candidate.position, predicted) < arcDegrees(*positions_[i], predicted))
                positions_[i] = candidate.position;
    }
    if (decided.empty())
        return true;
    for (const auto& [province, points] : decided) {
        const NeighbourIndex index(points);
        for (std::size_t i = 0; i < places_.size(); ++i)
            if (const std::optional<ModernPoint> at = positions_[i] ? positions_[i] : matcher_.predictedAt(i);
                at && places_[i].province == province)
                active[i] = active[i] || index.nearest(*at, 1).front().km <= decisionReachKm;
    }
    return iterate(active, false);
}

bool Rounds::iterate(const std::vector<bool>& active, bool wholeMap) {
    const std::size_t fewest = given_ && places_.identified().size() >= 3 ? 3 : fewestMatches;
    std::vector<int> losses(places_.size());
    double learnt = 0;
    for (std::size_t changed = 1; changed > 0;) {
        const auto count = static_cast<double>(countOf(positions_));
        if (count < static_cast<double>(wholeMap ? fewest : 3))
            return false;
        const bool grown = wholeMap && count > notableGrowth * learnt;
        learnt = grown ? count : learnt;
        predictor_->learn(
            positions_,
            {.turns = grown,
             .model = wholeMap && (grown || static_cast<double>(changed) > notableChange * count)},
            monitor_);
        matcher_.weigh(*predictor_, positions_, {active, given_, wholeMap}, monitor_);
        const Positions before = positions_;
        update(active, losses);
        changed = std::inner_product(before.begin(), before.end(), positions_.begin(), 0U, std::plus(),
                                     std::not_equal_to());
        monitor_.progress(1 - (1 - beforeRounds) * std::pow(leftByARound, ++count_));
    }
    return true;
}

void Rounds::update(const std::vector<bool>& active, std::vector<int>& losses) {
    for (std::size_t i = 0; i < places_.size(); ++i) {
        if (!active[i] || places_[i].emendation || (given_ && !places_[i].candidates.empty()) ||
            (losses[i] >= mostLosses && !positions_[i]))
            continue;
        const std::optional<ModernPoint> before = std::exchange(positions_[i], std::nullopt);
        const std::vector<Proposal> proposals = matcher_.identityOf(i).proposals;
        if (!proposals.empty() && proposals.front().placed() && matcher_.originalOf(i) == i) {
            const bool kept = before && arcKm(*before, proposals.front().position) <= sameSiteKm;
            if (kept ? proposals.front().probability >= staying
                     : proposals.front().probability >= entering && losses[i] < mostLosses)
                positions_[i] = kept ? before : proposals.front().position;
        }
        losses[i] += before && positions_[i] != before ? 1 : 0;
    }
}

} // namespace ptolemy
