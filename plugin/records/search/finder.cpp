#include "plugin/records/search/finder.h"

#include "core/geo/sphere.h"
#include "core/identification/identify.h"
#include "core/text/angle.h"
#include "plugin/records/passages.h"
#include "plugin/records/search/nearness.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

QStringList namesOf(const SiteRecord& site) {
    return QStringList(site.name) + site.names;
}

template <class Item, class Rank>
std::vector<Item> bestOf(std::vector<std::pair<Rank, Item>> ranked, std::size_t most) {
    std::ranges::stable_sort(ranked, std::less(), &std::pair<Rank, Item>::first);
    std::vector<Item> best;
    for (std::size_t k = 0; k < std::min(most, ranked.size()); ++k)
        best.push_back(std::move(ranked[k].second));
    return best;
}

/// "51.3N 12.4E" or "12°24′E, 51°18′N". Without letters they may be in either order, so both are returned.
std::vector<SiteRecord> coordinatesIn(const QString& text) {
    static const QRegularExpression pair(
        R"(^(?|(\d.*?[NSEW])[,; ]*(\d.*[NSEW])|([-−]?\d\S*?)[,;]? ([-−]?\d\S*)|([-−]?[\d.]+)[,;]([-−]?[\d.]+))$)",
        QRegularExpression::CaseInsensitiveOption);
    const QRegularExpressionMatch match = pair.match(text.simplified());
    std::vector<SiteRecord> points;
    for (const int lat : match.hasMatch() ? std::vector{1, 2} : std::vector<int>())
        try {
            const ModernPoint point{
                parseAngle(match.captured(3 - lat).toStdString(), Notation::Decimal, Axis::Lon),
                parseAngle(match.captured(lat).toStdString(), Notation::Decimal, Axis::Lat)};
            if (std::abs(point.lon) <= 180 && std::abs(point.lat) <= 90)
                points.push_back({point});
        } catch (const Error&) {
            continue; // they are no angles, or not in this order
        }
    return points;
}

SearchEntry entryOf(const Review& review, std::size_t place) {
    SearchEntry entry = searchEntryOf(review[place]);
    entry.addNames({review.textOf(place).name}, 0);
    return entry;
}

} // namespace

Finder::Finder(const Review& review, std::function<Surroundings()> read) : review_(review) {
    std::vector<SearchEntry> entries;
    entries.reserve(review.size());
    for (std::size_t i = 0; i < review.size(); ++i)
        entries.push_back(entryOf(review, i));
    std::ranges::move(searchEntriesBy("unit", review.places(), &LocatedPlace::unit),
                      std::back_inserter(entries));
    places_ = SearchIndex(std::move(entries));
    read_ = std::async(std::launch::async, [read = std::move(read)] {
        try {
            Surroundings around = read();
            const std::size_t count = around.sites.size();
            Read all{std::move(around.sites), count, {}, SearchIndex(std::move(around.groups))};
            all.sites.insert(all.sites.end(), around.modernTowns.begin(), around.modernTowns.end());
            for (const SiteRecord& site : all.sites) {
                QString& key = all.keys.emplace_back("|");
                for (const QString& name : namesOf(site))
                    key += searchKeyOf(name) + '|';
            }
            return all;
        } catch (const Error& error) {
            return Read{{}, 0, {}, SearchIndex(), QString::fromUtf8(error.what())};
        }
    });
}

void Finder::follow(std::size_t place) {
    places_.replace(place, entryOf(review_, place));
}

std::vector<SiteRecord> Finder::pointsNamed(const QString& text) const {
    constexpr std::size_t most = 3;
    std::vector<SiteRecord> points = coordinatesIn(text);
    const Read& read = read_.get();
    const QString word = searchKeyOf(text);
    // A site may be called "Lahnau-Waldgirmes", so a word will do where no whole name does.
    for (const QString& wanted : {'|' + word + '|', word})
        for (std::size_t s = 0, before = points.size();
             s < read.sites.size() && before == 0 && points.size() < most && word.size() > 4; ++s)
            if (const SiteRecord& site = read.sites[s];
                !site.box && read.keys[s].contains(wanted) &&
                std::ranges::none_of(points, [&](const SiteRecord& other) {
                    return arcKm(other.position, site.position) < 2 * sameSiteKm;
                }))
                points.push_back(site);
    return points;
}

std::vector<Finder::Hit> Finder::placesAt(const SiteRecord& point) const {
    constexpr std::size_t fewOutside = 3;
    const QString name = point.name.isEmpty() ? coordinatesInWords(point.position) : point.name;
    std::array<std::vector<std::pair<double, std::size_t>>, 2> byInside;
    for (std::size_t i = 0; i < review_.size(); ++i)
        if (const std::optional<double> likelihood = likelihoodAt(review_[i], point.position))
            byInside.at(std::isinf(*likelihood) || ellipseHolds(review_[i], point.position) ? 1 : 0)
                .emplace_back(-*likelihood, i);
    // A named site is hardly a point of a river that is known. For any other place a like name speaks too.
    constexpr double likeName = 0.6;
    constexpr double unlikely = 5;
    for (auto& [rank, i] : byInside[1])
        if (!point.name.isEmpty() && review_[i].kind != PlaceKind::Town && review_[i].site)
            rank += unlikely;
        else if (const double likeness = likenessOf(review_[i].names, namesOf(point)); likeness >= likeName)
            rank -= 4 * likeness;
    const bool any = !byInside[1].empty();
    std::vector<Hit> hits;
    for (const std::size_t i : any ? bestOf(byInside[1], review_.size()) : bestOf(byInside[0], fewOutside)) {
        const ReviewedPlace& place = review_[i];
        const QString where = place.match() != nullptr ? tr("at %2")
                              : any                    ? tr("predicted %1 km from %2")
                                    : tr("predicted %1 km from %2, which its ellipse does not hold");
        hits.push_back({.line = places_.entries()[i].line + QStringLiteral(" · ") +
                                QString(where)
                                    .replace("%1", QString::number(std::lround(
                                                       distanceKm(place.position(), point.position))))
                                    .replace("%2", name),
                        .places = {i},
                        .point = point});
    }
    return hits;
}

std::vector<Finder::Hit> Finder::find(const QString& text) const {
    std::vector<SearchHit> named = places_.find(text);
    std::ranges::move(read_.get().groups.find(text), std::back_inserter(named));
    std::stable_sort(named.begin(), named.end());
    std::vector<Hit> hits;
    for (const SearchHit& own : named) {
        Hit& hit = hits.emplace_back(Hit{own.line, {}, own.entry->kind, own.entry->title});
        for (const QString& id : hit.kind.isEmpty() ? QStringList(own.entry->key) : own.entry->members)
            if (const std::optional<std::size_t> place = review_.withId(id))
                hit.places.push_back(*place);
    }
    // "2, 11" is rather a chapter than a point.
    if (!hits.empty() && parsePassage(text).known())
        return hits;
    // The places at a point of that name follow those that bear it, but not those that only may.
    auto next = hits.begin() + std::ranges::count_if(named, [](const SearchHit& own) {
                    return own.tier == 0 && own.score >= 0;
                });
    const auto isListed = [&](const Hit& hit) {
        return std::any_of(hits.begin(), next, [&](const Hit& other) { return other.places == hit.places; });
    };
    for (const SiteRecord& point : pointsNamed(text))
        for (const Hit& hit : placesAt(point))
            if (!isListed(hit))
                next = hits.insert(next, hit) + 1;
    return hits;
}

std::vector<SiteRecord> Finder::findSites(std::size_t place, const QString& text, std::size_t most) const {
    const Read& read = read_.get();
    const std::vector<SiteRecord>& all = read.sites;
    if (read.ofGazetteer == 0)
        fail(read.fault.isEmpty()
                 ? tr("The study has no gazetteer to search. If you have given it one, run it once more.")
                 : read.fault);
    const ReviewedPlace& own = review_[place];
    const QString word = searchKeyOf(text);
    const bool nameless = word.trimmed().isEmpty();
    if (nameless && !own.status)
        fail(tr("The study has no prediction for this place yet, so type a name."));
    const auto reach = [&](std::size_t s) { return own.status ? reachOf(own, all[s].position) : 0; };
    // Whole words come before the beginnings and the parts of words.
    using Rank = std::pair<int, double>;
    const QStringList wanted{'|' + word + '|', word, word.chopped(1), word.trimmed()};
    std::vector<std::pair<Rank, std::size_t>> ranked;
    for (std::size_t s = 0; s < read.ofGazetteer; ++s)
        for (int fit = 0; fit < wanted.size(); ++fit)
            if (nameless || all[s].uri == text.trimmed() || read.keys[s].contains(wanted[fit])) {
                ranked.emplace_back(Rank(std::max(fit, 1), reach(s) + std::min(fit, 1)), s);
                break;
            }
    // Around a great town lie hundreds of its monuments and villas. A town has more names than they have,
    // and one of these may be like Ptolemy's.
    constexpr std::size_t around = 400;
    for (const std::size_t s :
         nameless ? bestOf(std::exchange(ranked, {}), around) : std::vector<std::size_t>())
        ranked.emplace_back(Rank(0, reach(s) - 3 * likenessOf(own.names, namesOf(all[s])) -
                                        std::log1p(all[s].names.size()) / 2),
                            s);
    std::vector<SiteRecord> found;
    for (const std::size_t s : bestOf(std::move(ranked), most))
        found.emplace_back(all[s]).link = webLink(all[s].link);
    return found;
}

} // namespace ptolemy::plugin
