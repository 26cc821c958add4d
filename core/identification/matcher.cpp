#include "core/identification/matcher.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/coast/setting.h"

#include <numeric>

namespace ptolemy {
namespace {

// Fitted together with the constants of lexicon.cpp.
constexpr double oddsBase = -2.7;
/// The density of a miss falls with this power of 1 + its square, in median misses.
constexpr double tailPower = 1.45;
constexpr double areaPower = 0.5;
constexpr double usualMissKm = 35;
constexpr double crowdingPower = 0.25;
constexpr double habitatPower = 0.2;

/// The odds above hold for a gazetteer that has half of the places. No name counts as rarer than one in so
/// many, so that a vague prediction proves nothing.
constexpr double rarestName = 100'000;
/// A province's coverage counts against so many places of the overall coverage, and raises odds at most by
/// this.
constexpr double ordinaryPlaces = 10;
constexpr double bestCoverage = 2;
constexpr std::size_t crowdSize = 40;
constexpr double leastCrowdKm = 30;
constexpr double leastOdds = 1e-4;
constexpr double negligibleClaim = 0.001;
constexpr double leastProbability = 0.02;
constexpr double notableClaim = 0.1;
/// A seed's name is at most this much less telling than the place's best, and has so few rivals.
constexpr double seedMargin = 1.5;
constexpr std::size_t mostSeedsOfAPlace = 2;
constexpr double seedLikeness = 0.9;
/// The text repeats a place if it has the same name within this many ancient degrees.
constexpr double repeatDegrees = 0.2;

double kmBetween(ModernPoint a, ModernPoint b) {
    return arcDegrees(a, b) * kmPerDegree;
}

/// The share of the cases that follow the alternative for which these are the likelihood ratios, beside so
/// many cases of the expected share.
double likeliestShare(const std::vector<double>& ratios, double expected, double cases) {
    constexpr int steps = 50;
    double share = 0.5;
    for (int step = 0; step < steps; ++step) {
        double found = expected * cases;
        for (const double ratio : ratios)
            found += share * ratio / (1 - share + share * ratio);
        share = found / (static_cast<double>(ratios.size()) + cases);
    }
    return share;
}

} // namespace

Matcher::Matcher(const OrderedPlaces& places, const std::vector<Wanted>& wanted,
                 const std::vector<Entry>& gazetteer, const Land* land, const Monitor& monitor)
    : places_(places), wanted_(wanted), gazetteer_(gazetteer), land_(land), coverage_(gazetteer),
      names_(places.size()), namesakes_(places.size()), options_(places.size()), claims_(places.size()),
      predicted_(places.size()), expectedKm_(places.size()), closeness_(places.size(), 1) {
    std::vector<Names> siteNames(gazetteer.size());
    parallelFor(gazetteer.size(), [&](std::size_t s) {
        monitor.throwIfCancelled();
        siteNames[s] = readNames(gazetteer[s].names);
    });
    const Lexicon lexicon(std::move(siteNames));
    if (lexicon.empty())
        throw Error(
            "The gazetteer has no names in Greek or Latin letters, and positions alone identify nothing.");
    parallelFor(places.size(), [&](std::size_t i) {
        monitor.throwIfCancelled();
        names_[i] = readListedNames(wanted.at(i).names, places[i].type);
        namesakes_[i] = lexicon.namesakesOf(names_[i]);
        std::erase_if(namesakes_[i], [&](const Namesake& n) {
            return isAmong(gazetteer[n.site].position, wanted[i].rejected);
        });
    });
    if (std::all_of(names_.begin(), names_.end(), [](const Names& names) { return names.forms.empty(); }))
        throw Error("The ancient places have no names in Greek or Latin letters, and positions alone "
                    "identify nothing.");
    findRepeats();
    measureCrowding();
}

void Matcher::findRepeats() {
    originals_.resize(places_.size());
    std::multimap<std::string, std::size_t> earlier;
    for (const std::size_t i : places_.order()) {
        originals_[i] = i;
        if (names_[i].forms.empty())
            continue;
        const auto [first, last] = earlier.equal_range(names_[i].forms.front().words.front().letters);
        for (auto other = first; other != last; ++other)
            if (const std::size_t o = other->second;
                arcDegrees(places_[i].preferred(), places_[o].preferred()) <= repeatDegrees &&
                names_[i].features == names_[o].features &&
                names_[i].forms.front() == names_[o].forms.front())
                originals_[i] = o;
        if (originals_[i] == i)
            earlier.emplace(names_[i].forms.front().words.front().letters, i);
    }
}

void Matcher::measureCrowding() {
    std::vector<Pair> points;
    points.reserve(gazetteer_.size());
    for (const Entry& site : gazetteer_)
        points.push_back(plain(site.position));
    const NeighbourIndex index(points);
    crowding_.assign(gazetteer_.size(), 0);
    for (const std::vector<Namesake>& own : namesakes_)
        for (const Namesake& namesake : own)
            crowding_[namesake.site] = 1;
    parallelFor(gazetteer_.size(), [&](std::size_t s) {
        if (crowding_[s] == 0)
            return;
        const std::vector<Neighbour> near = index.nearest(points[s], crowdSize);
        crowding_[s] = static_cast<double>(near.size()) /
                       (std::numbers::pi * (square(near.back().km) + square(leastCrowdKm)));
    });
}

std::vector<Seed> Matcher::seeds() const {
    std::vector<Seed> seeds;
    for (const std::size_t i : places_.order()) {
        const AncientPoint ancient = places_.meridians().unwrap(places_[i].preferred());
        double best = 0;
        for (const Namesake& namesake : namesakes_[i])
            best = std::max(best, namesake.evidence);
        std::vector<Namesake> leading;
        std::copy_if(namesakes_[i].begin(), namesakes_[i].end(), std::back_inserter(leading),
                     [&](const Namesake& n) { return n.evidence >= best - seedMargin; });
        for (const Candidate& candidate : places_[i].candidates)
            seeds.push_back({{ancient, candidate.position}, i});
        if (places_[i].candidates.empty() && originals_[i] == i && leading.size() <= mostSeedsOfAPlace)
            for (const Namesake& namesake : leading)
                if (namesake.likeness >= seedLikeness && namesake.kinship == Kinship::Same)
                    seeds.push_back({{ancient, gazetteer_[namesake.site].position}, i});
    }
    return seeds;
}

void Matcher::weighPlace(std::size_t place, const Forecast& forecast, std::size_t without) {
    const Estimate estimate = forecast.predict(place, without);
    const double variance = std::sqrt(estimate.variance.lon * estimate.variance.lat);
    expectedKm_[place] = std::sqrt(variance);
    const ModernPoint predicted = predicted_[place].emplace(normalised(estimate.position));
    const Terrain* terrain = forecast.terrainOf(place);

    options_[place].clear();
    double weights = 0;
    double closeness = 0;
    for (const Namesake& namesake : namesakes_[place]) {
        const Foothold foothold =
            footholdOf(names_[place].features, namesake.kinship, gazetteer_[namesake.site], estimate, land_);
        const double added = square(foothold.sigmaKm);
        const double miss = squaredMiss(estimate, foothold.unaided.value_or(foothold.position), added);
        const bool pinned = foothold.sigmaKm <= sameSiteKm;
        const double suits = terrain != nullptr && pinned && settingOf(terrain->kind) == Setting::Coast &&
                                     land_->at(foothold.position).inlandKm > 12
                                 ? 0.03
                                 : 1;
        const double fitted =
            std::exp(oddsBase + namesake.evidence - tailPower * std::log(1 + miss) -
                     areaPower * std::log((variance + added) / square(usualMissKm)) -
                     crowdingPower * std::log(crowding_[namesake.site]) + habitatPower * std::log(suits));
        // Student's density with two degrees of freedom, over that of the sites.
        const double byPosition =
            1 / (std::numbers::pi * (variance + added) * square(1 + miss) * crowding_[namesake.site]);
        const double odds = 1 / (1 / fitted + 1 / (rarestName * byPosition));
        const double weight = std::exp(namesake.evidence);
        weights += weight;
        closeness += weight * byPosition * static_cast<double>(gazetteer_.size());
        if (odds >= leastOdds && !isAmong(foothold.position, wanted_[place].rejected))
            options_[place].push_back({namesake, foothold, kmBetween(predicted, foothold.position), odds});
    }
    closeness_[place] = weights > 0 ? closeness / weights : 1;
}

bool Matcher::covered(std::size_t place) const {
    const std::optional<ModernPoint>& predicted = predicted_[place];
    return predicted && coverage_.contains(*predicted);
}

double Matcher::evidence() const {
    std::vector<double> ratios;
    for (const std::size_t i : places_.order())
        if (originals_[i] == i && covered(i))
            ratios.push_back(closeness_[i]);
    const double share = likeliestShare(ratios, 0, 1);
    double total = 0;
    for (const double ratio : ratios)
        total += std::log(1 - share + share * ratio);
    return total;
}

/// For each place, the odds that the gazetteer has it, from how many of its province it has. Inside and
/// outside its coverage are judged apart.
std::vector<double> Matcher::priorOdds() const {
    std::array<std::vector<double>, 2> bySide;
    std::map<std::pair<bool, std::string_view>, std::vector<double>> byProvince;
    for (const std::size_t i : places_.order()) {
        std::vector<double>& ratios = byProvince[{covered(i), places_[i].province}];
        if (names_[i].forms.empty() || originals_[i] != i)
            continue;
        ratios.push_back(
            std::accumulate(options_[i].begin(), options_[i].end(), 0.0,
                            [](double total, const Option& option) { return total + option.odds; }));
        bySide[covered(i) ? 1 : 0].push_back(ratios.back());
    }
    const double inside = likeliestShare(bySide[1], 0, 1);
    const double outside = likeliestShare(bySide[0], inside, 1);
    std::map<std::pair<bool, std::string_view>, double> shares;
    for (const auto& [province, ratios] : byProvince)
        shares[province] = likeliestShare(ratios, province.first ? inside : outside, ordinaryPlaces);
    std::vector<double> odds;
    for (std::size_t i = 0; i < places_.size(); ++i) {
        const double share = shares[{covered(i), places_[i].province}];
        odds.push_back(std::min(bestCoverage, share / (1 - share)));
    }
    return odds;
}

void Matcher::weigh(const Forecast& forecast, const Positions& positions, const Monitor& monitor) {
    parallelFor(places_.size(), [&](std::size_t i) {
        monitor.throwIfCancelled();
        if (!names_[i].forms.empty())
            weighPlace(i, forecast, positions[i] ? i : originals_[i]);
    });
    const std::vector<double> priors = priorOdds();
    // A repeat, and a point of a river or an island, takes the site from no other place.
    std::size_t slots = gazetteer_.size();
    for (const std::size_t i : places_.order()) {
        claims_[i].clear();
        for (const Option& option : options_[i]) {
            const bool shared = originals_[i] != i || option.foothold.footing == Proposal::Footing::Unplaced;
            claims_[i].push_back({shared ? slots++ : option.namesake.site, priors[i] * option.odds});
        }
    }
    // What the user has identified is all but taken.
    constexpr double certainOdds = 1e4;
    std::vector<std::vector<Claim>> joint = claims_;
    if (!places_.identified().empty())
        weighJointly(claims_, slots);
    for (const std::size_t i : places_.identified())
        for (std::size_t c = 0; c < joint[i].size(); ++c) {
            const std::optional<ModernPoint>& position = positions[i];
            const bool own = position && kmBetween(*position, options_[i][c].foothold.position) <= sameSiteKm;
            joint[i][c].odds *= own ? certainOdds : 0;
        }
    weighJointly(joint, slots);
    claimants_.clear();
    for (const std::size_t i : places_.order()) {
        if (places_[i].candidates.empty())
            claims_[i] = joint[i];
        for (const Claim& claim : joint[i])
            if (claim.probability >= notableClaim)
                claimants_.emplace(claim.site, i);
    }
}

PlaceIdentity Matcher::identityOf(std::size_t place) const {
    const std::vector<Option>& options = options_[place];
    const std::vector<Claim>& claims = claims_[place];
    std::vector<std::size_t> order(options.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return claims[a].probability > claims[b].probability;
    });

    PlaceIdentity identity{.predicted = predicted_[place], .expectedKm = expectedKm_[place]};
    for (const std::size_t c : order) {
        const auto& [namesake, foothold, km, odds] = options[c];
        identity.absent = std::max(0.0, identity.absent - claims[c].probability);
        if (claims[c].probability < negligibleClaim)
            continue;
        Proposal proposal{namesake.site,      foothold.position, foothold.footing, claims[c].probability, km,
                          namesake.placeName, namesake.siteName, namesake.likeness};
        proposal.probability *= proposal.placed() ? foothold.accuracy : 1;
        // A gazetteer has several entries for one town.
        const auto same =
            std::find_if(identity.proposals.begin(), identity.proposals.end(), [&](const Proposal& other) {
                return other.placed() && kmBetween(other.position, proposal.position) <= sameSiteKm;
            });
        if (same != identity.proposals.end()) {
            same->probability += proposal.probability;
            continue;
        }
        for (auto [claim, last] = claimants_.equal_range(claims[c].site); claim != last; ++claim)
            if (claim->second != place)
                proposal.claimant = claim->second;
        identity.proposals.push_back(proposal);
    }
    std::erase_if(identity.proposals, [](const Proposal& p) { return p.probability < leastProbability; });
    std::stable_sort(identity.proposals.begin(), identity.proposals.end(),
                     [](const Proposal& a, const Proposal& b) { return a.probability > b.probability; });
    return identity;
}

} // namespace ptolemy
