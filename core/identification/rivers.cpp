#include "core/identification/rivers.h"

#include "core/coast/shore.h"
#include "core/geo/ellipse.h"
#include "core/identification/answers.h"
#include "core/identification/mouths.h"

namespace ptolemy {
namespace {

/// Two lines meet if one ends this near to the other.
constexpr double meetingKm = 15;
/// A point whose prediction misses a line by more median errors than this is not of that river.
constexpr double farthestMisses = 6;
/// Far from all control points any line on earth is within so many errors, but Ptolemy has misplaced no river
/// by more than this.
constexpr double farthestKm = 1500;
/// Ptolemy follows no river to its source that is shorter than this.
constexpr double shortestRiverKm = 50;
/// No other point of the river could make a site of lower odds likely.
constexpr double faintestOdds = 1e-4;

/// How far a river may rise from the end of its line: as far as it is drawn, but small-scale maps leave out
/// no great river.
double undrawnKm(const Course& line) {
    constexpr double mostKm = 300;
    return std::min(mostKm, lengthKm(line));
}

/// Where the river comes from: to any side of the head of its line, but not back. The direction is taken over
/// a long stretch, since the line's last turn may follow a tributary.
Box upstreamOf(const Course& line) {
    constexpr int directions = 48;
    const double km = undrawnKm(line);
    const ModernPoint head = line.back();
    const auto below =
        std::find_if(line.rbegin(), line.rend() - 1, [&](ModernPoint own) { return arcKm(own, head) >= km; });
    const Pair back = plain(offsetKm(head, *below));
    std::vector<ModernPoint> ahead{head};
    for (const Pair step : Ellipse{km, km}.outline(directions))
        if (sum(step * back) <= 0)
            ahead.push_back(displaced(head, {step.lon, step.lat}));
    return boxAround(ahead);
}

/// The same for Indos and Indus.
std::string spellingOf(const std::string& name) {
    std::string stems;
    for (const std::string& word : wordsIn(name))
        stems += stemOf(word).letters;
    return stems;
}

/// A site that may be the river of one name in one province.
struct RiverSite {
    Namesake namesake;
    double odds = 0;
    /// Whether its line is known, and the points may lie on it.
    bool onLine = false;
    /// If the gazetteer has drawn only a short piece of it, such as its estuary: how far Ptolemy has it run
    /// on.
    double beyondKm = 0;
};

struct NamedRiver {
    std::vector<std::size_t> points;
    /// By their sites.
    std::map<std::size_t, RiverSite> sites = {};

    double probabilityOf(const RiverSite& own) const {
        double total = 1;
        for (const auto& [site, other] : sites)
            total += other.odds;
        return own.odds / total;
    }
    /// The likeliest site, if it is likelier than not and its line is known.
    const RiverSite* known() const {
        for (const auto& [site, own] : sites)
            if (own.onLine && probabilityOf(own) >= 0.5)
                return &own;
        return nullptr;
    }
};

class RiverFinder {
public:
    RiverFinder(const OrderedPlaces& places, const Matcher& matcher, const MatchKriging& predictor,
                const std::vector<Entry>& gazetteer, const Land* land, Identification& result)
        : places_(places), matcher_(matcher), predictor_(predictor), gazetteer_(gazetteer), land_(land),
          result_(result) {
        for (const std::size_t i : places.order())
            if (places[i].isOfRiver()) {
                Estimate& estimate = estimates_[i] = matcher.estimateOf(i);
                estimate.position = normalised(estimate.position);
            }
        for (const bool mouths : {true, false})
            for (const auto& [i, estimate] : estimates_)
                for (const std::string& name : {places[i].river.name, places[i].river.other})
                    if (!name.empty() && (places[i].kind == PlaceKind::Mouth) == mouths)
                        join(i, name);
    }

    void weigh() {
        // The points of one name, in several provinces or spellings, are of one river if they lie on one
        // line.
        std::map<std::pair<std::string, std::size_t>, std::vector<NamedRiver*>> namesakes;
        for (auto& [key, river] : rivers_) {
            weighSites(key.first, river);
            for (const auto& [site, own] : river.sites)
                if (own.onLine)
                    namesakes[{spellingOf(key.first), site}].push_back(&river);
        }
        for (auto& [key, rivers] : namesakes)
            shareOdds(key.second, rivers);
        for (const auto& [key, river] : rivers_)
            if (const RiverSite* own = river.known())
                known_[own->namesake.site].push_back(&river);
        for (const auto& [site, rivers] : known_)
            orient(site, rivers);
    }

    void propose() {
        for (const auto& [key, river] : rivers_)
            for (const auto& [site, own] : river.sites)
                if (river.probabilityOf(own) >= leastProposed)
                    proposeMouths(key.first, river, own);
        std::map<std::pair<AncientPoint, PlaceKind>, std::vector<std::size_t>> repeats;
        for (const auto& [i, estimate] : estimates_)
            if (!isMouth(i)) {
                proposeInland(i);
                if (isPartOfRiver(places_[i].kind))
                    repeats[{places_[i].preferred(), places_[i].kind}].push_back(i);
            }
        for (const auto& [point, rows] : repeats)
            shareRiver(rows);
    }

private:
    /// A province may have two rivers of one name. The mouths of one stand together in the text, or are the
    /// same point, and any other point is of the nearest river.
    void join(std::size_t place, const std::string& name) {
        constexpr int mostRowsApart = 3;
        constexpr double sameDegrees = 0.3;
        const auto [first, last] = rivers_.equal_range({name, places_[place].province});
        NamedRiver* nearest = nullptr;
        double least = INFINITY;
        for (auto river = first; river != last; ++river)
            for (const std::size_t i : river->second.points)
                if (const double degrees = arcDegrees(places_[i].preferred(), places_[place].preferred());
                    degrees < least && (places_[place].kind != PlaceKind::Mouth || degrees <= sameDegrees ||
                                        predictor_.rowsApart(i, place) <= mostRowsApart)) {
                    least = degrees;
                    nearest = &river->second;
                }
        if (nearest == nullptr)
            nearest = &rivers_.insert({{name, places_[place].province}, {}})->second;
        nearest->points.push_back(place);
        riverOf_[{place, name}] = nearest;
    }

    /// A river that a list of the coast merely names has its mouth there.
    bool isMouth(std::size_t place) const {
        const Terrain* terrain = predictor_.terrainOf(place);
        const PlaceKind part = places_[place].kind;
        return part == PlaceKind::Mouth ||
               (part == PlaceKind::River && terrain != nullptr && terrain->onShore());
    }

    /// Empty unless the gazetteer has its lines.
    Course& lineOf(std::size_t site) {
        constexpr double drawnKm = 1.5;
        const auto [entry, fresh] = lines_.try_emplace(site);
        if (const Entry& own = gazetteer_[site]; fresh && !own.ends.empty()) {
            for (const std::size_t k : stemThrough(pointsOf(own.shape, std::identity())))
                entry->second.push_back(own.shape[k]);
            entry->second = simplified(entry->second, drawnKm);
            // To the digits that a table has, so that a study and a chain of algorithms agree.
            for (ModernPoint& vertex : entry->second)
                vertex = {std::round(1e3 * vertex.lon) / 1e3, std::round(1e3 * vertex.lat) / 1e3};
        }
        return entry->second;
    }

    /// In median errors, squared.
    double missOf(std::size_t place, const Course& line) const {
        const Estimate& estimate = estimates_.at(place);
        return squaredMiss(estimate, nearestOn(line, estimate.position));
    }

    void weighSites(const std::string& name, NamedRiver& river) {
        std::map<std::size_t, std::size_t> witnesses;
        for (const std::size_t i : river.points)
            for (const WeighedSite& option : matcher_.riversCalled(name, i))
                if (RiverSite& own = river.sites[option.namesake.site]; option.odds >= own.odds) {
                    own = {option.namesake, option.odds};
                    witnesses[option.namesake.site] = i;
                }
        std::erase_if(river.sites, [](const auto& site) { return site.second.odds < faintestOdds; });
        for (auto& [site, own] : river.sites) {
            const Course& line = lineOf(site);
            const ModernPoint witness = estimates_[witnesses[site]].position;
            const auto kmTo = [&](std::size_t i) { return arcKm(witness, estimates_[i].position); };
            const std::size_t farthest = *std::ranges::max_element(river.points, {}, kmTo);
            const Entry& entry = gazetteer_[site];
            const double drawnKm = std::max(lengthKm(line), entry.box ? 2 * lengthOf(entry.box->reach()) : 0);
            if (entry.roughKm == 0 && drawnKm > 0 && drawnKm < std::min(shortestRiverKm, kmTo(farthest) / 3))
                own.beyondKm = kmTo(farthest);
            // A line that is much shorter than Ptolemy's river cannot hold its points.
            own.onLine = line.size() > 1 && 3 * lengthKm(line) >= kmTo(farthest) &&
                         missOf(witnesses[site], line) <= square(farthestMisses) &&
                         arcKm(witness, nearestOn(line, witness)) <= farthestKm;
            // That the line also passes the farthest point is so much likelier than if it ran in any
            // direction.
            if (own.onLine)
                own.odds *= std::max(1.0, square(kmTo(farthest) / (1 + missOf(farthest, line))) /
                                              meanVarianceOf(estimates_[farthest]));
        }
    }

    /// Each takes the odds of the likeliest, unless it flows out far from the likeliest mouth.
    void shareOdds(std::size_t site, std::vector<NamedRiver*>& rivers) const {
        // In Ptolemy's degrees. The widest delta, that of the Ganges, has four.
        constexpr double widestDelta = 5;
        std::ranges::stable_sort(rivers, std::greater(),
                                 [&](NamedRiver* own) { return own->sites[site].odds; });
        std::optional<AncientPoint> mouth;
        for (NamedRiver* river : rivers) {
            // Its mouths were the first to join it.
            const Place& first = places_[river->points.front()];
            if (first.kind == PlaceKind::Mouth && !mouth)
                mouth = first.preferred();
            if (first.kind != PlaceKind::Mouth || arcDegrees(*mouth, first.preferred()) <= widestDelta)
                river->sites[site].odds = rivers.front()->sites[site].odds;
        }
    }

    /// A line begins at the sea. Otherwise it begins at another river if Ptolemy gives it no mouth, or else
    /// towards his lower points and away from his upper ones. All else lies above a mouth.
    void orient(std::size_t site, const std::vector<const NamedRiver*>& rivers) {
        Course& line = lines_[site];
        std::vector<std::size_t> points;
        for (const NamedRiver* river : rivers)
            points.insert(points.end(), river->points.begin(), river->points.end());
        const bool hasMouth =
            std::ranges::any_of(points, [&](std::size_t i) { return places_[i].kind == PlaceKind::Mouth; });
        const KindSet lower =
            hasMouth ? KindSet{PlaceKind::Mouth} : KindSet{PlaceKind::Confluence, PlaceKind::Branch};
        const auto lowness = [&](ModernPoint end) {
            std::vector<double> toLower;
            std::vector<double> toUpper;
            for (const std::size_t i : points)
                if (const PlaceKind part = places_[i].kind;
                    hasMouth || lower.has(part) || part == PlaceKind::Source)
                    (lower.has(part) ? toLower : toUpper).push_back(arcKm(end, estimates_[i].position));
            const double towardsMouths =
                (toUpper.empty() ? 0 : mean(toUpper)) - (toLower.empty() ? 0 : mean(toLower));
            // A tributary or a neighbouring source meets it end to end, and the river that takes it in passes
            // by.
            const auto meets = [&](ModernPoint point) { return arcKm(end, point) <= meetingKm; };
            int met = 0;
            for (const auto& [other, theirs] : known_)
                if (const Course& course = lines_[other]; other != site && meets(nearestOn(course, end)))
                    met = std::max(met, meets(course.front()) || meets(course.back()) ? 1 : 2);
            return std::tuple(land_ != nullptr ? -land_->at(end).inlandKm : 0, hasMouth ? 0 : met,
                              towardsMouths);
        };
        if (lowness(line.back()) > lowness(line.front()))
            std::reverse(line.begin(), line.end());
    }

    Proposal proposalOf(std::size_t place, const RiverSite& own, const SitePosition& onSite,
                        double probability) const {
        const Namesake& namesake = own.namesake;
        return {.site = namesake.site,
                .position = onSite.position,
                .basis = onSite.basis,
                .probability = probability * onSite.accuracy,
                .km = arcKm(estimates_.at(place).position, onSite.position),
                .placeName = Proposal::riversName,
                .siteName = namesake.siteName,
                .likeness = namesake.likeness,
                .odds = own.odds,
                .exclusive = false,
                .box = onSite.box};
    }

    /// Whether it is lost in a desert or a lake, though Ptolemy may lead it to a sea.
    bool endsInland(const RiverSite& own) {
        // Small-scale maps leave out no longer a stretch above a mouth.
        constexpr double aboveMouthKm = 200;
        const Course& line = lineOf(own.namesake.site);
        const auto isInland = [&](ModernPoint end) {
            return land_->shore().within(end, aboveMouthKm, 0).empty();
        };
        return own.onLine && land_ != nullptr && isInland(line.front()) && isInland(line.back());
    }

    /// The river takes its place among the mouth's other proposals.
    void proposeMouths(const std::string& name, const NamedRiver& river, const RiverSite& own) {
        std::vector<std::size_t> mouths;
        std::vector<Mouth> points;
        for (const std::size_t i : river.points)
            if (places_[i].kind == PlaceKind::Mouth && places_[i].river.name == name) {
                mouths.push_back(i);
                points.push_back({places_[i].preferred(), estimates_[i]});
            }
        const bool inland = !mouths.empty() && endsInland(own);
        const std::vector<SitePosition> positions =
            positionsOfMouths(points, gazetteer_[own.namesake.site], land_);
        for (std::size_t m = 0; m < mouths.size(); ++m) {
            PlaceIdentity& identity = result_.places[mouths[m]];
            const auto isSame = [&](const Proposal& other) { return other.site == own.namesake.site; };
            // With one point, the river has no more to say than the mouth has.
            if (river.points.size() == 1 && !inland && std::ranges::any_of(identity.proposals, isSame))
                continue;
            std::erase_if(identity.reserves, isSame);
            std::erase_if(identity.proposals, isSame);
            // The other points of the river outweigh a town of its name.
            double others = 0;
            for (const Proposal& other : identity.proposals)
                others += other.odds;
            const double probability = std::min(
                river.probabilityOf(own), river.points.size() > 1 ? 1 : own.odds / (1 + own.odds + others));
            for (Proposal& other : identity.proposals)
                other.probability =
                    std::min(other.probability, (1 - probability) * other.odds / (1 + others));
            identity.proposals.push_back(inland ? proposalOnRiver(mouths[m], own, probability)
                                                : proposalOf(mouths[m], own, positions[m], probability));
            finish(mouths[m]);
        }
    }

    const NamedRiver* riverOf(std::size_t place, const std::string& name) const {
        return name.empty() ? nullptr : riverOf_.at({place, name});
    }

    /// Of two sources, the one that is farther from the head of the line is that of a tributary.
    bool isMainSource(std::size_t site, std::size_t source) {
        const auto kmTo = [&](std::size_t i) { return arcKm(estimates_[i].position, lineOf(site).back()); };
        if (const auto rivers = known_.find(site); rivers != known_.end())
            for (const NamedRiver* river : rivers->second)
                for (const std::size_t i : river->points)
                    if (places_[i].kind == PlaceKind::Source && kmTo(i) < kmTo(source) &&
                        places_[i].preferred() != places_[source].preferred())
                        return false;
        return true;
    }

    /// Where a source lies that is not on its river's line. No river rises at the mouth of another, so such
    /// a line stops short.
    std::optional<Box> boxOffLine(std::size_t site, std::size_t source) {
        const Course& line = lineOf(site);
        if (!isMainSource(site, source))
            return boxAround(line).grown(undrawnKm(line));
        const auto isHead = [&](ModernPoint end) { return arcKm(end, line.back()) <= sameSiteKm; };
        return std::ranges::any_of(gazetteer_[site].junctions, isHead) ? std::optional(upstreamOf(line))
                                                                       : std::nullopt;
    }

    Proposal proposalOnRiver(std::size_t place, const RiverSite& own, double probability) {
        const std::size_t site = own.namesake.site;
        const PlaceKind part = places_[place].kind;
        Proposal proposal = proposalOf(
            place, own, positionOnRiver(PlaceKind::River, gazetteer_[site], estimates_[place], land_),
            probability);
        const Course& line = lineOf(site);
        if (const auto box =
                own.onLine && part == PlaceKind::Source ? boxOffLine(site, place) : std::nullopt) {
            proposal.box = box;
        } else if (own.onLine && (part == PlaceKind::Source || part == PlaceKind::Mouth ||
                                  missOf(place, line) <= square(farthestMisses))) {
            // A stray point would upset the order of the others, but an end is one however far off it is.
            proposal.course = line;
            proposal.box = boxAround(line).grown(sameSiteKm);
        } else if (proposal.box) {
            proposal.box = proposal.box->grown(own.beyondKm);
        }
        return proposal;
    }

    /// At the point where the two lines meet, or else somewhere on the longer one.
    Proposal proposalAtConfluence(std::size_t place, const RiverSite& first, const RiverSite& second,
                                  double probability) {
        const auto [shorter, longer] =
            std::minmax(first, second, [&](const RiverSite& a, const RiverSite& b) {
                return lengthKm(lines_[a.namesake.site]) < lengthKm(lines_[b.namesake.site]);
            });
        for (const auto& [ending, passing] : {std::pair(&shorter, &longer), {&longer, &shorter}}) {
            const ModernPoint end = lines_[ending->namesake.site].front();
            if (const ModernPoint on = nearestOn(lines_[passing->namesake.site], end);
                arcKm(end, on) <= meetingKm && first.namesake.site != second.namesake.site &&
                squaredMiss(estimates_[place], on) <= square(farthestMisses))
                return proposalOf(place, first, {on, Proposal::Basis::Confluence}, probability);
        }
        return proposalOnRiver(place, longer, probability);
    }

    /// The text follows a great river along a border, and often leaves its name to an earlier sentence. Such
    /// a bend or fork is of the river that passes nearer than great rivers do by chance.
    std::vector<Proposal> proposalsForNameless(std::size_t place) {
        constexpr double greatKm = 1000;
        // Great rivers lie about so far apart, and no vaguer prediction can tell them apart.
        constexpr double spacingKm = 500;
        const double sigma = std::sqrt(meanVarianceOf(estimates_[place]));
        std::vector<Proposal> proposals;
        double total = 1;
        for (const auto& [site, rivers] : known_)
            if (RiverSite own = rivers.front()->sites.at(site);
                lengthKm(lines_[site]) >= greatKm && 3 * sigma < spacingKm) {
                // Student's density across the line.
                own.odds = spacingKm / (2 * sigma) * std::pow(1 + missOf(place, lines_[site]), -1.5);
                total += own.odds;
                proposals.push_back(proposalOnRiver(
                    place, own, rivers.front()->probabilityOf(rivers.front()->sites.at(site))));
                proposals.back().likeness = 0;
            }
        for (Proposal& own : proposals)
            own.probability *= own.odds / total;
        std::erase_if(proposals, [](const Proposal& own) { return own.probability < 0.5; });
        return proposals;
    }

    void proposeInland(std::size_t place) {
        const RiverPoint& point = places_[place].river;
        const PlaceKind part = places_[place].kind;
        const NamedRiver* river = riverOf(place, point.name);
        const NamedRiver* other = riverOf(place, point.other);
        const RiverSite* first = river != nullptr ? river->known() : nullptr;
        const RiverSite* second = other != nullptr ? other->known() : nullptr;
        std::vector<Proposal> proposals;
        if (first != nullptr && second != nullptr) {
            proposals = {proposalAtConfluence(place, *first, *second,
                                              river->probabilityOf(*first) * other->probabilityOf(*second))};
        } else if (second != nullptr) {
            proposals = {proposalOnRiver(place, *second, other->probabilityOf(*second))};
        } else if (river == nullptr) {
            if (part != PlaceKind::Source && part != PlaceKind::River)
                proposals = proposalsForNameless(place);
        } else if (first != nullptr || part != PlaceKind::River) {
            for (const auto& [site, own] : river->sites)
                if (own.odds >= leastProposed)
                    proposals.push_back(proposalOnRiver(place, own, river->probabilityOf(own)));
        }
        // A word such as "sources" names no site, so such a row has no proposal but its river.
        if (!proposals.empty() || isPartOfRiver(part)) {
            result_.places[place].proposals = std::move(proposals);
            result_.places[place].reserves.clear();
            finish(place);
        }
    }

    /// The next province repeats a point of its border, often without the river's name.
    void shareRiver(const std::vector<std::size_t>& rows) {
        const std::size_t surest =
            *std::ranges::min_element(rows, {}, [&](std::size_t i) { return result_.places[i].absent; });
        const std::vector<Proposal> proposals = result_.places[surest].proposals;
        for (const std::size_t i : rows)
            if (places_[i].river.name.empty() && !proposals.empty() && !proposals.front().course.empty()) {
                result_.places[i].proposals = proposals;
                finish(i);
            }
    }

    void finish(std::size_t place) {
        PlaceIdentity& identity = result_.places[place];
        identity.absent = 1;
        for (const Proposal& own : identity.proposals)
            identity.absent = std::max(0.0, identity.absent - own.probability);
        sortProposals(identity);
    }

    const OrderedPlaces& places_;
    const Matcher& matcher_;
    const MatchKriging& predictor_;
    const std::vector<Entry>& gazetteer_;
    const Land* land_;
    Identification& result_;
    std::map<std::size_t, Estimate> estimates_;
    /// By name and province.
    std::multimap<std::pair<std::string, std::string>, NamedRiver> rivers_;
    std::map<std::pair<std::size_t, std::string>, const NamedRiver*> riverOf_;
    /// By site.
    std::map<std::size_t, Course> lines_;
    std::map<std::size_t, std::vector<const NamedRiver*>> known_;
};

} // namespace

void identifyRivers(const OrderedPlaces& places, const Matcher& matcher, const MatchKriging& predictor,
                    const std::vector<Entry>& gazetteer, const Land* land, Identification& result) {
    RiverFinder finder(places, matcher, predictor, gazetteer, land, result);
    finder.weigh();
    finder.propose();
}

} // namespace ptolemy
