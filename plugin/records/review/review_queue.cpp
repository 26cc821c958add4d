// Which places a review should turn to first, and the list with its filters.

#include "core/geo/neighbours.h"
#include "plugin/records/review/review.h"
#include "plugin/records/text.h"

namespace ptolemy::plugin {

namespace {

/// In the last run, whatever was decided since.
bool isControl(const LocatedPlace& place) {
    return place.status && place.status != Status::Unidentified;
}

} // namespace

// A place is predicted mostly from the identified place that is nearest to it on Ptolemy's map.
void Review::countDependants() {
    constexpr std::size_t neighbours = 12;
    std::vector<Pair> all;
    std::vector<Pair> identified;
    for (const ReviewedPlace& place : places_) {
        all.push_back(plain(place.used));
        if (isControl(place))
            identified.push_back(all.back());
    }
    const NeighbourIndex places(all);
    const NeighbourIndex controls(identified);
    for (std::size_t i = 0; i < places_.size() && !identified.empty(); ++i)
        if (places_[i].status == Status::Unidentified) {
            const double km = controls.nearest(all[i], 1).front().km + 1e-6;
            for (const Neighbour& other : places.around(i, neighbours))
                places_[other.index].dependants += other.km <= km ? 1 : 0;
        }
}

Review::Concern Review::concernOf(std::size_t place) const {
    // Scholars' lists have about two slips in a hundred, and most of these contradict their neighbours.
    constexpr double slipAmongContradictions = 0.3;
    constexpr double leastChance = 0.1;
    const ReviewedPlace& own = places_.at(place);
    if (!conflictsOf(place).empty())
        return {INFINITY, tr("Your decision and a colleague's conflict.")};
    if (const auto lapsed = std::ranges::find_if(own.candidates, &CandidateRecord::hasLapsed);
        lapsed != own.candidates.end() && own.verdict() == Verdict::Open)
        return {
            INFINITY,
            tr("The rival %1 was in use. It is used again only if you accept it.").arg(lapsed->site.name)};
    if (own.verdict() == Verdict::NoPlace)
        return {};
    if (isDecided(place) && (!own.emended || log_.correctionOf(own.id)))
        return {};
    const double places = 1 + own.dependants;
    const QString leaning = own.dependants == 0
                                ? QString()
                                : ' ' + tr("Unidentified places that depend on it: %1.").arg(own.dependants);
    Concern most;
    const auto weigh = [&](double chance, double moved, const QString& reason) {
        if (chance >= leastChance && chance * moved > most.stake)
            most = {chance * moved, reason};
    };
    const bool identified = isControl(own);
    for (const CandidateRecord& site : own.candidates) {
        if (own.denial() != nullptr || (site.verdict == Verdict::Rejected && !site.inUse))
            continue;
        const double chance = site.probability.value_or(1);
        const QString percent = QString::number(percentOf(chance));
        if (site.inUse && site.contradicts())
            weigh(std::max(slipAmongContradictions, 1 - chance), places,
                  tr("Its identification contradicts its neighbours.") + leaning);
        else if (site.inUse && site.matched)
            weigh(1 - chance, places,
                  tr("Its match with %1 has a probability of only %2%.").arg(site.site.name, percent) +
                      leaning);
        else if (site.matched && !site.site.box)
            weigh(chance, places,
                  (identified ? tr("It may rather be %1 (%2%).") : tr("It may be %1 (%2%)."))
                          .arg(site.site.name, percent) +
                      leaning);
        // A rough site moves its own place alone, and one that is nearly certain holds it already.
        else if (site.matched && !identified && chance < sureProbability)
            weigh(chance, 0.25,
                  tr("It may lie within %1 (%2%), which has no precise position.")
                      .arg(site.site.name, percent));
    }
    // A conjecture is for a scholar to adopt or to refuse.
    if (own.emended || (own.status && !identified && (own.conjecture || own.stray)))
        weigh(1, 3, tr("Its coordinates are probably miscopied."));
    return most;
}

std::vector<std::size_t> Review::doubtful(const Filter& filter) const {
    std::vector<std::size_t> ranked;
    for (std::size_t i = 0; i < places_.size(); ++i)
        if (places_[i].stake > 0 && admits(filter, i))
            ranked.push_back(i);
    std::ranges::stable_sort(ranked, std::greater(), [&](std::size_t i) { return places_[i].stake; });
    return ranked;
}

std::optional<std::size_t> Review::nextDoubtful(const Filter& filter) {
    const std::vector<std::size_t> places = doubtful(filter);
    if (places.empty())
        return std::nullopt;
    auto next =
        std::ranges::find_if(places, [&](std::size_t i) { return !offered_.contains(places_[i].id); });
    if (next == places.end()) {
        offered_.clear();
        next = places.begin();
    }
    offered_ << places_[*next].id;
    return *next;
}

bool Review::isDecided(std::size_t place) const {
    // A rejection leaves the place open for as long as another site has a claim on it.
    const std::optional<CandidateRecord>& site = places_[place].site;
    const QString& id = places_[place].id;
    if (site && site->verdict == Verdict::Accepted)
        return true;
    return (!site || !site->inUse) && (!log_.inForce(id).empty() || log_.correctionOf(id));
}

bool Review::admits(const Filter& filter, std::size_t place) const {
    const ReviewedPlace& own = places_[place];
    if ((filter.province && own.shownProvince() != *filter.province) ||
        (filter.kind && own.kind != *filter.kind) || (filter.grade && own.grade != *filter.grade) ||
        (!filter.members.empty() && std::ranges::count(filter.members, place) == 0))
        return false;
    switch (filter.state) {
    case Filter::State::Undecided:
        return !isDecided(place);
    case Filter::State::Decided:
        return isDecided(place);
    case Filter::State::Conflicting:
        return !conflictsOf(place).empty();
    default:
        return true;
    }
}

std::vector<std::size_t> Review::list(const Filter& filter) const {
    std::vector<std::size_t> listed;
    for (std::size_t i = 0; i < places_.size(); ++i)
        if (admits(filter, i))
            listed.push_back(i);
    return listed;
}

Review::Progress Review::progressOf(Filter filter) const {
    filter.state = Filter::State::Any;
    const std::vector<std::size_t> listed = list(filter);
    const auto decided = std::ranges::count_if(listed, [&](std::size_t i) { return isDecided(i); });
    return {static_cast<int>(decided), static_cast<int>(listed.size())};
}

} // namespace ptolemy::plugin
