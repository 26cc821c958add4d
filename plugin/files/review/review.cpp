#include "plugin/files/review/review.h"

#include "core/geo/sphere.h"
#include "core/text/names.h"
#include "plugin/files/study/migration.h"
#include "plugin/files/text.h"

namespace ptolemy::plugin {
namespace {

QString searchKey(const QString& name) {
    return withoutMarks(name).toLower().replace(QChar(0x03C2), QChar(0x03C3)).simplified();
}

/// The stems that Greek and Latin spellings share, marked so that they equal no name.
QString stemKey(const QString& name) {
    QString key = "\t";
    for (const std::string& word : wordsIn(comparableNames({name}).front()))
        key += ' ' + qs(stemOf(word).letters);
    return key;
}

} // namespace

Review::Review(QString path) : path_(std::move(path)) {
    reload();
}

void Review::reload() {
    const GeoPackage study(path_, GeoPackage::Mode::Read);
    facts_ = readFacts(study);
    log_ = readLog(study);
    places_.clear();
    byId_.clear();
    keys_.clear();
    for (const PlaceRecord& place : readPlaceRecords(study)) {
        byId_[place.id] = places_.size();
        places_.push_back({place, place.readings.front()});
    }
    if (study.has(study_table::places))
        readResults(study);
    for (const CandidateRecord& candidate : candidatesIn(study.read(study_table::candidates)))
        if (const std::optional<std::size_t> place = withId(candidate.place))
            places_[*place].candidates.push_back(candidate);
}

void Review::readResults(const GeoPackage& study) {
    const StoredTable table = study.read(study_table::places);
    for (const StoredTable::Row& stored : table.rows) {
        const NamedRow row{table, stored};
        const std::optional<std::size_t> place = withId(row.text("id"));
        if (!place || row("lon_rect").isNull())
            continue;
        const ModernPoint position{row.number("lon_rect"), row.number("lat_rect")};
        const Pair residual{row.number("dlon") / 60, row.number("dlat") / 60};
        places_[*place].used = {row.number("lon_used"), row.number("lat_used")};
        places_[*place].result = {position,
                                  {row.number("ell_major"), row.number("ell_minor"), row.number("ell_azim")},
                                  row.number("ell_prob"),
                                  row.text("status"),
                                  row.text("unit"),
                                  row.text("remark"),
                                  row("dlon").isNull()
                                      ? std::nullopt
                                      : std::optional(normalised(asModern(plain(position) - residual)))};
    }
}

std::vector<ReviewedSite> Review::sitesOf(std::size_t place) const {
    const ReviewedPlace& own = places_.at(place);
    std::vector<ReviewedSite> sites;
    sites.reserve(own.candidates.size());
    for (const CandidateRecord& candidate : own.candidates)
        sites.push_back({candidate, log_.on(own.id, candidate.site).verdict});
    for (const Decision& decision : log_.inForce(own.id))
        if (std::none_of(own.candidates.begin(), own.candidates.end(), [&](const CandidateRecord& candidate) {
                return sameSite(candidate.site, decision.site);
            })) {
            sites.push_back({{own.id, decision.site, decision.matched}, decision.verdict});
            sites.back().site.link = webLink(decision.site.uri);
        }
    for (ReviewedSite& site : sites)
        site.inUse = own.result && own.result->site && samePosition(*own.result->site, site.site.position);
    return sites;
}

std::vector<Decision> Review::historyOf(std::size_t place) const {
    std::vector<Decision> history = log_.historyOf(places_.at(place).id);
    std::erase_if(history, [](const Decision& entry) { return !entry.undone.isEmpty(); });
    return history;
}

std::optional<std::size_t> Review::withId(const QString& id) const {
    const auto found = byId_.find(id);
    return found == byId_.end() ? std::nullopt : std::optional(*found);
}

std::vector<std::size_t> Review::find(const QString& text, std::size_t most) const {
    const QString wanted = searchKey(text);
    if (wanted.isEmpty())
        return {};
    for (std::size_t i = keys_.size(); i < places_.size(); ++i) {
        QStringList& keys = keys_.emplace_back(
            QStringList{searchKey(places_[i].id), searchKey(places_[i].label), places_[i].passage});
        for (const QString& name : places_[i].names)
            keys << searchKey(name) << stemKey(name);
    }
    const QString stem = stemKey(text).mid(1);
    enum Fit { Whole, Beginning, Word, Stem, Part, None };
    const auto fitOf = [&](const QString& key) {
        if (key.startsWith('\t'))
            return stem.size() > 3 && (key + ' ').contains(stem + ' ') ? Stem : None;
        return key == wanted                ? Whole
               : key.startsWith(wanted)     ? Beginning
               : key.contains(' ' + wanted) ? Word
               : key.contains(wanted)       ? Part
                                            : None;
    };
    std::vector<std::pair<Fit, std::size_t>> hits;
    for (std::size_t i = 0; i < places_.size(); ++i) {
        Fit best = None;
        for (const QString& key : keys_[i])
            best = std::min(best, fitOf(key));
        // The name of a mere runner-up counts least.
        for (const ReviewedSite& site : sitesOf(i))
            for (const QString& name :
                 QStringList(site.site.name) +
                     (site.inUse || site.probability > 0.5 ? site.site.names : QStringList()))
                best = std::min(best, std::max(fitOf(searchKey(name)), site.inUse ? Whole : Part));
        if (best != None)
            hits.emplace_back(best, i);
    }
    std::sort(hits.begin(), hits.end());
    std::vector<std::size_t> found;
    for (std::size_t k = 0; k < std::min(most, hits.size()); ++k)
        found.push_back(hits[k].second);
    return found;
}

double Review::doubtOf(std::size_t place) const {
    // Scholars' lists have about two slips in a hundred. Most of these fit no unit, as few sound places do.
    constexpr double leastDoubt = 0.02;
    constexpr double mostDoubt = 0.98;
    constexpr double oddsOfAGrossError = 20;
    constexpr double oddsOfNoUnit = 3;
    double doubt = 0;
    for (const ReviewedSite& site : sitesOf(place))
        if (site.matched && site.probability)
            doubt = std::max(doubt, site.inUse ? 1 - *site.probability : *site.probability);
    const std::optional<ReviewedPlace::Result>& result = places_[place].result;
    if (!result || !result->site)
        return doubt;
    doubt = std::clamp(doubt, leastDoubt, mostDoubt);
    const double odds = doubt / (1 - doubt) *
                        (result->status == "gross_error"  ? oddsOfAGrossError
                         : result->status == "unassigned" ? oddsOfNoUnit
                                                          : 1);
    return odds / (1 + odds);
}

std::vector<std::size_t> Review::doubtful() const {
    constexpr double worthALook = 0.05;
    std::vector<std::pair<double, std::size_t>> ranked;
    for (std::size_t i = 0; i < places_.size(); ++i)
        if (const double doubt = doubtOf(i); doubt >= worthALook && log_.inForce(places_[i].id).empty())
            ranked.emplace_back(-doubt, i);
    std::sort(ranked.begin(), ranked.end());
    std::vector<std::size_t> places(ranked.size());
    std::transform(ranked.begin(), ranked.end(), places.begin(),
                   [](const auto& entry) { return entry.second; });
    return places;
}

std::optional<std::size_t> Review::nextDoubtful() {
    const std::vector<std::size_t> places = doubtful();
    if (places.empty())
        return std::nullopt;
    auto next = std::find_if(places.begin(), places.end(),
                             [&](std::size_t i) { return !offered_.contains(places_[i].id); });
    if (next == places.end()) {
        offered_.clear();
        next = places.begin();
    }
    offered_ << places_[*next].id;
    return *next;
}

void Review::changeLog(const std::function<void(DecisionLog&)>& change) {
    GeoPackage study(path_, GeoPackage::Mode::Update);
    study.change([&] {
        migrate(study);
        DecisionLog log = readLog(study);
        change(log);
        saveDecisions(study, log);
    });
    log_ = readLog(study);
}

void Review::record(std::size_t place, Decision decision) {
    decision.place = places_.at(place).id;
    decision.placeName = places_[place].names.value(0);
    decision.note = decision.note.trimmed();
    decision.author = author;
    changeLog([&](DecisionLog& log) { log.decide(decision); });
}

void Review::decide(std::size_t place, std::size_t site, Verdict verdict, const QString& note) {
    const std::vector<ReviewedSite> sites = sitesOf(place);
    if (site >= sites.size())
        fail(tr("This place has no candidate. If you know where it is, use “It is here”."));
    if (sites[site].verdict == verdict && note.trimmed().isEmpty() && conflictsOf(place).empty())
        fail(verdict == Verdict::Accepted ? tr("This site is accepted already.")
                                          : tr("This site is rejected already."));
    record(place, {.place = {},
                   .site = sites[site].site,
                   .verdict = verdict,
                   .matched = sites[site].matched,
                   .note = note});
}

void Review::placeAt(std::size_t place, ModernPoint position, const QString& note) {
    if (!(std::abs(position.lon) <= 360 && std::abs(position.lat) <= 90))
        fail(tr("That point is not on the globe."));
    record(place, {.place = {}, .site = {normalised(position)}, .verdict = Verdict::Accepted, .note = note});
}

void Review::addNote(std::size_t place, const QString& note) {
    if (note.trimmed().isEmpty())
        fail(tr("Type the note first."));
    record(place, {.place = {}, .note = note});
}

void Review::undo(std::size_t place) {
    const std::vector<Decision> history = historyOf(place);
    if (history.empty())
        fail(tr("There is nothing to undo for this place."));
    changeLog([&](DecisionLog& log) { log.undo(history.back().number); });
}

} // namespace ptolemy::plugin
