#include "core/identification/matcher.h"

#include "core/base/lists.h"
#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/identification/answers.h"

#include <numeric>
#include <utility>

namespace ptolemy {
namespace {

/// A province's coverage counts against so many places of the overall coverage, and raises odds at most by
/// this.
constexpr double ordinaryPlaces = 10;
constexpr double bestCoverage = 2;
constexpr double leastOdds = 1e-4;
constexpr double negligibleClaim = 0.001;
/// A seed's name is at most this much less telling than the place's best, and has so few rivals.
constexpr double seedMargin = 1.5;
constexpr std::size_t mostSeedsOfAPlace = 2;
constexpr double seedLikeness = 0.9;
constexpr double commonNameEvidence = 5;
/// The text repeats a place if it has the same name within this many ancient degrees.
constexpr double repeatDegrees = 0.2;

/// An island may have silted up, but it is no town in the midst of a continent.
bool isIslandAshore(KindSet place, const Namesake& namesake, const Entry& site, const Land& land) {
    const int mass = land.massAt(site.position);
    return place.has(PlaceKind::Island) && namesake.kindMatch != KindMatch::Same && mass >= 0 &&
           land.masses()[mass].squareKm > largestIslandSquareKm &&
           land.at(site.position).inlandKm > sameSiteKm + site.roughKm;
}

/// A town or a cape of a province that is an island lies on no other island, whatever that is called.
bool isOtherIsland(const Terrain* place, const Namesake& namesake, const Entry& site, const Land& land) {
    const int mass = land.massAt(site.position);
    return place != nullptr && place->mass >= 0 && place->kind != PlaceKind::Island &&
           namesake.kindMatch == KindMatch::Part && mass >= 0 && mass != place->mass;
}

/// A rough entry, or an island, is no rival of a precise site of the same name that lies within it, so its
/// probability goes to that site. The likeliest proposals come first.
void yieldToPreciseSites(std::vector<Proposal>& proposals, const std::vector<Entry>& gazetteer) {
    for (Proposal& vague : proposals) {
        const double reachKm = std::max(usualExtentKm, gazetteer[vague.site].roughKm);
        for (Proposal& precise : proposals)
            if (!vague.placed() && precise.basis == Proposal::Basis::Site &&
                precise.likeness >= vague.likeness && arcKm(precise.position, vague.position) <= reachKm) {
                precise.probability += std::exchange(vague.probability, 0);
                precise.odds += std::exchange(vague.odds, 0);
            }
    }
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
                 const std::vector<Entry>& gazetteer, const Land* land, const Clues& weights,
                 Monitor& monitor)
    : places_(places), wanted_(wanted), gazetteer_(gazetteer), land_(land), weights_(weights),
      coverage_(gazetteer), names_(places.size()), namesakes_(places.size()), options_(places.size()),
      claims_(places.size()), predicted_(places.size()), estimates_(places.size()),
      closeness_(places.size(), 1) {
    const Lexicon lexicon(gazetteer, weights, monitor);
    monitor.progress(0.1);
    if (lexicon.empty())
        throw Error(
            "The gazetteer has no names in Greek or Latin letters, and positions alone identify nothing.");
    parallelFor(places.size(), [&](std::size_t i) { names_[i] = namesOf(wanted.at(i), places[i].type); });
    std::map<std::pair<std::vector<std::string>, std::string_view>, std::size_t> firsts;
    for (std::size_t i = 0; i < places.size(); ++i) {
        const std::size_t first = firsts.try_emplace({wanted[i].names, places[i].type}, i).first->second;
        firstOfName_.push_back(names_[first].features == names_[i].features ? first : i);
    }
    lendTranslations(names_);
    parallelFor(places.size(), [&](std::size_t i) {
        monitor.throwIfCancelled();
        if (firstOfName_[i] == i)
            mergeDuplicates(namesakes_[i] = lexicon.namesakesOf(names_[i]));
    });
    if (std::all_of(names_.begin(), names_.end(), [](const Names& names) { return names.forms.empty(); }))
        throw Error("The ancient places have no names in Greek or Latin letters, and positions alone "
                    "identify nothing.");
    for (const Place& place : places.rows())
        for (const std::string& name : {place.river.name, place.river.other})
            if (!name.empty() && !rivers_.contains(name)) {
                std::vector<Namesake>& own = rivers_[name] =
                    lexicon.namesakesOf(readListedNames({name + " potamos"}, {}));
                std::erase_if(own, [](const Namesake& site) { return site.kindMatch != KindMatch::Part; });
                mergeDuplicates(own);
            }
    findRepeats();
    measureRanges();
    measureCrowding();
}

/// A merged gazetteer has several entries for one site, and any gazetteer has a town's monuments under its
/// name. Only the best of them counts, or they would be taken for rivals.
void Matcher::mergeDuplicates(std::vector<Namesake>& namesakes) const {
    std::stable_sort(namesakes.begin(), namesakes.end(),
                     [](const Namesake& a, const Namesake& b) { return a.evidence > b.evidence; });
    std::vector<Namesake> kept;
    const auto extended = [&](const Namesake& n) {
        return n.kindMatch == KindMatch::Part || n.kindMatch == KindMatch::Beside ||
               gazetteer_[n.site].roughKm > 2 * sameSiteKm;
    };
    for (const Namesake& namesake : namesakes) {
        const ModernPoint at = gazetteer_[namesake.site].position;
        if (std::none_of(kept.begin(), kept.end(), [&](const Namesake& better) {
                const ModernPoint other = gazetteer_[better.site].position;
                return std::abs(at.lat - other.lat) * kmPerDegree <= sameSiteKm &&
                       arcKm(at, other) <= sameSiteKm && extended(namesake) == extended(better);
            }))
            kept.push_back(namesake);
    }
    kept.shrink_to_fit();
    namesakes = std::move(kept);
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

void Matcher::measureRanges() {
    std::map<std::pair<std::size_t, std::string_view>, std::vector<std::size_t>> ranges;
    for (std::size_t i = 0; i < places_.size(); ++i)
        if (names_[i].features.has(PlaceKind::Range))
            ranges[{firstOfName_[i], places_[i].province}].push_back(i);
    spans_.resize(places_.size());
    for (const auto& [name, ends] : ranges)
        for (const std::size_t i : ends)
            for (const std::size_t other : ends)
                spans_[i] = std::max(spans_[i], arcKm(places_[i].preferred(), places_[other].preferred()));
}

void Matcher::measureCrowding() {
    const NeighbourIndex index(pointsOf(gazetteer_, &Entry::position));
    crowding_.assign(gazetteer_.size(), 0);
    for (const std::vector<Namesake>& own : namesakes_)
        for (const Namesake& namesake : own)
            crowding_[namesake.site] = 1;
    for (const auto& [name, own] : rivers_)
        for (const Namesake& namesake : own)
            crowding_[namesake.site] = 1;
    parallelFor(gazetteer_.size(), [&](std::size_t s) {
        if (crowding_[s] != 0)
            crowding_[s] = crowdingAt(gazetteer_[s].position, index);
    });
}

std::vector<Seed> Matcher::seeds(bool given) const {
    std::vector<Seed> seeds;
    for (const std::size_t i : places_.order()) {
        const AncientPoint ancient = places_.meridians().unwrap(places_[i].preferred());
        double best = 0;
        for (const Namesake& namesake : namesakesOf(i))
            best = std::max(best, namesake.evidence);
        std::vector<Namesake> leading;
        std::ranges::copy_if(namesakesOf(i), std::back_inserter(leading),
                             [&](const Namesake& n) { return n.evidence >= best - seedMargin; });
        const bool identified = given && !places_[i].candidates.empty();
        for (std::size_t c = 0; identified && c < places_[i].candidates.size(); ++c)
            seeds.push_back({{ancient, places_[i].candidates[c].position}, i});
        if (identified || places_[i].emendation || originals_[i] != i || leading.size() > mostSeedsOfAPlace)
            continue;
        for (const Namesake& n : leading)
            if (const ModernPoint site = gazetteer_[n.site].position;
                n.likeness >= seedLikeness && n.kindMatch == KindMatch::Same &&
                !(given && isAmong(site, wanted_[i].rejected)))
                seeds.push_back({{ancient, site}, i});
    }
    return seeds;
}

std::vector<Proposal> Matcher::byNameAlone(std::size_t place) const {
    std::vector<Proposal> proposals;
    double total = 0;
    for (const Namesake& n : namesakesOf(place)) {
        const Entry& site = gazetteer_[n.site];
        if (originals_[place] != place || n.kindMatch == KindMatch::Beside ||
            n.kindMatch == KindMatch::Other || isAmong(site.position, wanted_[place].rejected))
            continue;
        const Proposal::Basis basis = n.kindMatch == KindMatch::Part  ? Proposal::Basis::Unplaced
                                      : site.roughKm > 2 * sameSiteKm ? Proposal::Basis::Rough
                                                                      : Proposal::Basis::Site;
        proposals.push_back(
            {n.site, site.position, basis, std::exp(n.evidence), 0, n.placeName, n.siteName, n.likeness});
        total += proposals.back().probability;
    }
    // Beside them stands a site that the gazetteer lacks, whose name would be about as telling as a common
    // one.
    for (Proposal& proposal : proposals)
        proposal.probability /= total + std::exp(commonNameEvidence);
    return proposals;
}

void Matcher::weighPlace(std::size_t place, const MatchKriging& predictor, std::size_t without, bool given) {
    const Estimate& estimate = estimates_[place] = predictor.predict(place, without);
    const ModernPoint predicted = predicted_[place].emplace(normalised(estimate.position));
    const Expectation expected{names_[place].features, estimate, land_, predictor.terrainOf(place),
                               spans_[place]};

    options_[place].clear();
    double weights = 0;
    double closeness = 0;
    for (const Namesake& namesake : namesakesOf(place)) {
        // An island that is predicted far inland lies in a river.
        if (land_ != nullptr && land_->at(predicted).inlandKm < Land::farthestKm &&
            isIslandAshore(names_[place].features, namesake, gazetteer_[namesake.site], *land_))
            continue;
        if (land_ != nullptr && isOtherIsland(expected.terrain, namesake, gazetteer_[namesake.site], *land_))
            continue;
        // A repeat is the same place, whatever further words its sentence has.
        if (originals_[place] != place &&
            std::ranges::count(namesakesOf(originals_[place]), namesake.site, &Namesake::site) == 0)
            continue;
        const WeighedSite option =
            weighSite(namesake, gazetteer_[namesake.site], crowding_[namesake.site], expected, weights_);
        const double weight = std::exp(namesake.evidence);
        weights += weight;
        closeness += weight * option.byPosition * static_cast<double>(gazetteer_.size());
        const std::vector<ModernPoint>& rejected = wanted_[place].rejected;
        if (option.odds < leastOdds || (given && (isAmong(option.onSite.position, rejected) ||
                                                  isAmong(gazetteer_[namesake.site].position, rejected))))
            continue;
        options_[place].push_back(option);
    }
    closeness_[place] = weights > 0 ? closeness / weights : 1;
}

std::vector<WeighedSite> Matcher::riversCalled(const std::string& name, std::size_t place) const {
    std::vector<WeighedSite> sites;
    for (const Namesake& namesake : rivers_.at(name))
        sites.push_back(weighSite(namesake, gazetteer_[namesake.site], crowding_[namesake.site],
                                  {{PlaceKind::River}, estimates_[place]}, weights_));
    // The row's own words may have the name in a better form, or a second one.
    for (const WeighedSite& own : options_[place])
        if (own.namesake.kindMatch == KindMatch::Part && places_[place].river.other.empty())
            sites.push_back(own);
    for (WeighedSite& own : sites)
        own.odds *= priors_[place];
    return sites;
}

bool Matcher::covered(std::size_t place) const {
    const std::optional<ModernPoint>& predicted = predicted_[place];
    return predicted && coverage_.contains(*predicted);
}

double Matcher::evidence() const {
    std::vector<double> ratios;
    for (const std::size_t i : places_.order())
        if (originals_[i] == i && covered(i) && !names_[i].forms.empty())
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
                            [](double total, const WeighedSite& option) { return total + option.odds; }));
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
        odds.push_back(std::min(bestCoverage, share / (1 - share)) *
                       places_[i].emendation.value_or(Emendation()).probability);
    }
    return odds;
}

void Matcher::weigh(const MatchKriging& predictor, const Positions& positions, const Scope& scope,
                    const Monitor& monitor) {
    parallelFor(places_.size(), [&](std::size_t i) {
        monitor.throwIfCancelled();
        if (scope.active[i] && (!names_[i].forms.empty() || places_[i].isOfRiver()))
            weighPlace(i, predictor, positions[i] ? i : originals_[i], scope.given);
    });
    if (scope.wholeMap)
        priors_ = priorOdds();
    const std::vector<std::vector<Claim>> before = claims_;
    // A repeat, and a point of a river or an island, takes the site from no other place. Nor does a harbour
    // or a mouth take it from the town that it is named after.
    std::size_t slots = gazetteer_.size();
    for (const std::size_t i : places_.order()) {
        claims_[i].clear();
        for (const WeighedSite& option : options_[i]) {
            const bool shared = originals_[i] != i || option.onSite.basis == Proposal::Basis::Unplaced ||
                                (option.namesake.kindMatch == KindMatch::Part &&
                                 (names_[i].features.has(PlaceKind::Mouth) || !places_[i].island.empty())) ||
                                (option.namesake.kindMatch == KindMatch::Akin &&
                                 !names_[i].features.has(PlaceKind::Town) && !names_[i].features.empty());
            claims_[i].push_back({shared ? slots++ : option.namesake.site, priors_[i] * option.odds});
        }
    }
    std::vector<std::vector<Claim>> joint = claims_;
    const std::vector<std::size_t> identified =
        scope.given ? places_.identified() : std::vector<std::size_t>();
    if (!identified.empty())
        weighJointly(claims_, slots, fitted::doubletShare);
    for (const std::size_t i : identified)
        for (std::size_t c = 0; c < joint[i].size(); ++c) {
            const std::optional<ModernPoint>& position = positions[i];
            const bool own = position && arcKm(*position, options_[i][c].onSite.position) <= sameSiteKm;
            joint[i][c].odds *= own ? certainOdds : 0;
        }
    weighJointly(joint, slots, fitted::doubletShare);
    claimants_ = {};
    for (const std::size_t i : places_.order()) {
        // The slots of shared sites have been numbered anew, so only the probabilities are taken back.
        if (!scope.active[i])
            for (std::size_t c = 0; c < before[i].size(); ++c)
                claims_[i][c].probability = before[i][c].probability;
        else if (!scope.given || places_[i].candidates.empty())
            claims_[i] = joint[i];
        claimants_.add(i, joint[i]);
    }
}

PlaceIdentity Matcher::identityOf(std::size_t place) const {
    const std::vector<WeighedSite>& options = options_[place];
    const std::vector<Claim>& claims = claims_[place];
    std::vector<std::size_t> order = indexRun(options.size());
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return claims[a].probability > claims[b].probability;
    });

    PlaceIdentity identity{.predicted = predicted_[place],
                           .expectedKm = std::sqrt(meanVarianceOf(estimates_[place]))};
    for (const std::size_t c : order) {
        const Namesake& namesake = options[c].namesake;
        const SitePosition& onSite = options[c].onSite;
        identity.absent = std::max(0.0, identity.absent - claims[c].probability);
        const bool faint = claims[c].probability < negligibleClaim;
        if (faint && claims[c].odds < leastProposed)
            continue;
        Proposal proposal{namesake.site,
                          onSite.position,
                          onSite.basis,
                          claims[c].probability,
                          arcKm(identity.predicted.value_or(onSite.position), onSite.position),
                          namesake.placeName,
                          namesake.siteName,
                          namesake.likeness};
        proposal.probability *= proposal.placed() ? onSite.accuracy : 1;
        proposal.odds = claims[c].odds;
        proposal.box = onSite.box;
        proposal.exclusive = claims[c].site == namesake.site;
        // A gazetteer has several entries for one town.
        const auto same =
            std::find_if(identity.proposals.begin(), identity.proposals.end(), [&](const Proposal& other) {
                return other.placed() && arcKm(other.position, proposal.position) <= sameSiteKm;
            });
        if (same != identity.proposals.end()) {
            same->probability += faint ? 0 : proposal.probability;
            same->odds += proposal.odds;
            continue;
        }
        proposal.claimant = claimants_.rivalOf(place, claims[c].site);
        (faint ? identity.reserves : identity.proposals).push_back(proposal);
    }
    if (!names_[place].features.has(PlaceKind::River))
        yieldToPreciseSites(identity.proposals, gazetteer_);
    sortProposals(identity);
    return identity;
}

} // namespace ptolemy
