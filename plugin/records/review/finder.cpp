#include "plugin/records/review/finder.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "plugin/records/passages.h"
#include "plugin/records/review/nearness.h"
#include "plugin/records/text.h"

namespace ptolemy::plugin {
namespace {

QStringList namesOf(const SiteRecord& site) {
    return QStringList(site.name) + site.names;
}

template <class Item, class Rank>
std::vector<Item> bestOf(std::vector<std::pair<Rank, Item>> ranked, std::size_t most) {
    std::stable_sort(ranked.begin(), ranked.end(),
                     [](const auto& a, const auto& b) { return a.first < b.first; });
    std::vector<Item> best;
    for (std::size_t k = 0; k < std::min(most, ranked.size()); ++k)
        best.push_back(std::move(ranked[k].second));
    return best;
}

} // namespace

Finder::Finder(const Review& review, std::function<std::vector<SiteRecord>()> readSites)
    : review_(review), places_(review.size()) {
    parallelFor(review.size(), [&](std::size_t i) {
        places_[i].own = NameKeys(QStringList(review[i].label) + review[i].names, true);
        for (const CandidateRecord& candidate : review[i].candidates)
            places_[i].sites.emplace_back(namesOf(candidate.site));
    });
    sites_ = std::async(std::launch::async, [readSites = std::move(readSites)] {
        Sites read{readSites(), {}};
        read.keys.reserve(read.records.size());
        for (const SiteRecord& site : read.records)
            read.keys.emplace_back(namesOf(site));
        return read;
    });
}

const Finder::Sites& Finder::sites() const {
    return sites_.get();
}

std::vector<Finder::Hit> Finder::placesNear(const NameQuery& query) const {
    constexpr std::size_t mostSites = 5;
    constexpr std::size_t mostPlaces = 5;
    std::vector<std::pair<double, Hit>> ranked;
    for (std::size_t s = 0, tried = 0; s < sites().keys.size() && tried < mostSites; ++s) {
        const SiteRecord& site = sites().records[s];
        if (site.box || query.fitOf(sites().keys[s]) != NameFit::Whole)
            continue;
        ++tried;
        for (std::size_t i = 0; i < review_.size(); ++i)
            if (const std::optional<double> remoteness = remotenessOf(site, review_[i]))
                ranked.emplace_back(*remoteness, Hit{i, site.name, site});
    }
    return bestOf(std::move(ranked), mostPlaces);
}

std::vector<Finder::Hit> Finder::findPlaces(const QString& text, std::size_t most) const {
    // Who bears the name: the place or its site, a candidate with some chance, or any other.
    enum Bearer { Id, Own, Likely, Nearby, Unlikely };
    constexpr double someChance = 0.2;
    const QString typed = text.trimmed();
    const Passage cited = parsePassage(typed);
    const NameQuery query(typed);
    if (query.empty())
        return {};
    using Rank = std::tuple<bool, NameFit, Bearer>;
    std::vector<std::pair<Rank, Hit>> ranked;
    bool named = false;
    for (std::size_t i = 0; i < review_.size(); ++i) {
        const ReviewedPlace& place = review_[i];
        std::pair best{Rank(true, NameFit::None, Unlikely), Hit{i}};
        const auto offer = [&](NameFit fit, Bearer bearer, const QString& through) {
            if (const Rank rank(bearer == Unlikely, fit, bearer); fit != NameFit::None && rank < best.first)
                best = {rank, Hit{i, through}};
        };
        if (place.id.compare(typed, Qt::CaseInsensitive) == 0)
            offer(NameFit::Whole, Id, {});
        if (cited.known() && cited.overlaps(parsePassage(place.passage)))
            offer(cited.section > 0 ? NameFit::Whole : NameFit::Word, Own, {});
        for (const PlaceRecord::Witness& other : place.witnesses)
            if (cited.known() && cited.overlaps(parsePassage(other.passage)))
                offer(NameFit::Word, Likely, tr("%1 in %2").arg(other.passage, other.siglum));
        offer(query.fitOf(places_[i].own), Own, {});
        for (std::size_t c = 0; c < std::min(places_[i].sites.size(), place.candidates.size()); ++c)
            if (const NameFit fit = query.fitOf(places_[i].sites[c]); fit != NameFit::None) {
                const CandidateRecord& site = place.candidates[c];
                offer(fit,
                      site.verdict == Verdict::Rejected ? Unlikely
                      : site.inUse                      ? Own
                      : site.probability > someChance   ? Likely
                                                        : Unlikely,
                      site.site.name);
            }
        for (const Decision& entry : review_.historyOf(i))
            if (entry.correction)
                offer(query.fitOf(NameKeys({entry.correction->name})), Own, {});
            else if (entry.rival || entry.verdict == Verdict::Accepted)
                offer(query.fitOf(NameKeys(namesOf(entry.site))), Own, entry.site.name);
        if (std::get<NameFit>(best.first) != NameFit::None)
            ranked.push_back(best);
        named = named || best.first < Rank(false, NameFit::Whole, Nearby);
    }
    try {
        for (const Hit& hit : named ? std::vector<Hit>() : placesNear(query)) {
            std::erase_if(ranked, [&](const auto& other) { return other.second.place == hit.place; });
            ranked.emplace_back(Rank(false, NameFit::Whole, Nearby), hit);
        }
    } catch (const Error&) {
        return bestOf(std::move(ranked), most); // findSites() says why the gazetteer cannot be read
    }
    return bestOf(std::move(ranked), most);
}

std::vector<SiteRecord> Finder::findSites(std::size_t place, const QString& text, std::size_t most) const {
    const std::vector<SiteRecord>& all = sites().records;
    if (all.empty())
        fail(tr("The study has no gazetteer to search. If you have given it one, run it once more."));
    const ReviewedPlace& own = review_[place];
    const NameQuery query(text);
    if (query.empty() && !own.status)
        fail(tr("The study has no prediction for this place yet, so type a name."));
    using Rank = std::pair<NameFit, double>;
    std::vector<std::pair<Rank, std::size_t>> ranked;
    for (std::size_t s = 0; s < all.size(); ++s)
        if (const NameFit fit =
                query.empty() || all[s].uri == text.trimmed() ? NameFit::Whole : query.fitOf(sites().keys[s]);
            fit != NameFit::None)
            ranked.emplace_back(
                Rank(std::max(fit, NameFit::Word),
                     own.status ? reachOf(own, all[s].position) + (fit == NameFit::Whole ? 0 : 1) : 0),
                s);
    if (query.empty()) {
        // Around a great town lie hundreds of its monuments and villas. A town has more names than they have,
        // and one of these may be like Ptolemy's.
        constexpr std::size_t around = 400;
        const std::vector<std::size_t> nearest = bestOf(std::exchange(ranked, {}), around);
        for (const std::size_t s : nearest)
            ranked.emplace_back(Rank(NameFit::Whole, (own.status ? reachOf(own, all[s].position) : 0) -
                                                         3 * likenessOf(own.names, namesOf(all[s])) -
                                                         std::log1p(all[s].names.size()) / 2),
                                s);
    }
    std::vector<SiteRecord> found;
    for (const std::size_t s : bestOf(std::move(ranked), most))
        found.emplace_back(all[s]).link = webLink(all[s].link);
    return found;
}

} // namespace ptolemy::plugin
