#include "plugin/files/study/review.h"

#include "core/geo/sphere.h"
#include "core/text/names.h"
#include "plugin/files/text.h"

#include <QUrl>

namespace ptolemy::plugin {
namespace {

/// A row whose cells go by their columns' names.
struct NamedRow {
    const StoredTable& table;
    const StoredTable::Row& row;

    QVariant value(const char* name) const { return row.values.value(table.column(name)); }
    QString text(const char* name) const { return cellText(value(name)); }
    double number(const char* name) const { return value(name).toDouble(); }
};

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

QString webLink(const QString& text) {
    const QUrl url(text.trimmed(), QUrl::StrictMode);
    return url.isValid() && !url.host().isEmpty() && (url.scheme() == "https" || url.scheme() == "http")
               ? url.toString(QUrl::FullyEncoded)
               : QString();
}

Review::Review(QString path) : path_(std::move(path)) {
    reload();
    lastInherited_ = log_.entries().empty() ? 0 : log_.entries().back().number;
}

void Review::reload() {
    const GeoPackage study(path_, GeoPackage::Mode::Read);
    facts_ = readFacts(study);
    log_ = DecisionLog(study);
    inForce_ = log_.inForce();
    readPlaces(study);
    if (study.has(study_table::places))
        readResults(study);
    readSites(study);
}

void Review::readPlaces(const GeoPackage& study) {
    const StoredTable table = study.read(study_table::index);
    places_.clear();
    byId_.clear();
    keys_.clear();
    for (const StoredTable::Row& stored : table.rows) {
        const NamedRow row{table, stored};
        const AncientPoint written{row.number("lon"), row.number("lat")};
        byId_[row.text("id")] = places_.size();
        places_.push_back({row.text("id"), row.text("names").split('|', Qt::SkipEmptyParts),
                           row.text("province"), written, written});
    }
}

void Review::readResults(const GeoPackage& study) {
    const StoredTable table = study.read(study_table::places);
    for (const StoredTable::Row& stored : table.rows) {
        const NamedRow row{table, stored};
        const std::optional<std::size_t> place = withId(row.text("id"));
        if (!place || row.value("lon_rect").isNull())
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
                                  row.value("dlon").isNull()
                                      ? std::nullopt
                                      : std::optional(normalised(asModern(plain(position) - residual)))};
    }
}

void Review::readSites(const GeoPackage& study) {
    const StoredTable table = study.read(study_table::candidates);
    for (const StoredTable::Row& stored : table.rows)
        if (const NamedRow row{table, stored};
            const std::optional<std::size_t> place = withId(row.text("id")))
            places_[*place].sites.push_back(
                {{{row.number("lon"), row.number("lat")},
                  row.text("name"),
                  Decision::Open,
                  row.text("origin") == "matched"},
                 row.value("probability").isNull() ? std::nullopt : std::optional(row.number("probability")),
                 row.text("evidence"),
                 webLink(row.text("link"))});
}

std::vector<ReviewedSite> Review::sitesOf(std::size_t place) const {
    const ReviewedPlace& own = places_.at(place);
    std::vector<ReviewedSite> sites = own.sites;
    for (const Ruling& ruling : inForce_.value(own.id)) {
        bool listed = false;
        for (ReviewedSite& site : sites)
            if (sameSite(site.ruling.position, ruling.position)) {
                site.ruling.decision = ruling.decision;
                listed = true;
            }
        if (!listed)
            sites.push_back({ruling});
    }
    for (ReviewedSite& site : sites)
        site.inUse = own.result && own.result->site && sameSite(*own.result->site, site.ruling.position);
    return sites;
}

std::vector<DecisionLog::Entry> Review::historyOf(std::size_t place) const {
    std::vector<DecisionLog::Entry> history;
    std::copy_if(log_.entries().begin(), log_.entries().end(), std::back_inserter(history),
                 [&](const DecisionLog::Entry& entry) {
                     return entry.id == places_.at(place).id && entry.undone.isEmpty();
                 });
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
        QStringList& keys = keys_.emplace_back(QStringList{searchKey(places_[i].id)});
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
            best =
                std::min(best, std::max(fitOf(searchKey(site.ruling.name)), site.inUse ? Beginning : Part));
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
        if (site.ruling.matched && site.probability)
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
        if (const double doubt = doubtOf(i); doubt >= worthALook && !inForce_.contains(places_[i].id))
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

void Review::record(std::size_t place, Ruling ruling) {
    const ReviewedPlace& own = places_.at(place);
    GeoPackage study(path_, GeoPackage::Mode::Update);
    readFacts(study);
    DecisionLog log(study);
    ruling.place = own.names.value(0);
    ruling.note = ruling.note.trimmed();
    // Two acceptances of the same time would stay as rivals.
    do
        ruling.time = timeNow();
    while (!log.entries().empty() && log.entries().back().ruling.time == ruling.time);
    log.add(own.id, ruling);
    study.change([&] { log.save(study); });
    log_ = DecisionLog(study);
    inForce_ = log_.inForce();
}

void Review::decide(std::size_t place, std::size_t site, Decision decision, const QString& note) {
    const std::vector<ReviewedSite> sites = sitesOf(place);
    if (site >= sites.size())
        fail(tr("This place has no candidate. If you know where it is, use “It is here”."));
    Ruling ruling = sites[site].ruling;
    if (ruling.decision == decision && note.trimmed().isEmpty())
        fail(decision == Decision::Accepted ? tr("This site is accepted already.")
                                            : tr("This site is rejected already."));
    ruling.decision = decision;
    ruling.note = note;
    record(place, ruling);
}

void Review::placeAt(std::size_t place, ModernPoint position, const QString& note) {
    if (!(std::abs(position.lon) <= 360 && std::abs(position.lat) <= 90))
        fail(tr("That point is not on the globe."));
    record(place,
           {.position = normalised(position), .name = {}, .decision = Decision::Accepted, .note = note});
}

void Review::addNote(std::size_t place, const QString& note) {
    if (note.trimmed().isEmpty())
        fail(tr("Type the note first."));
    record(place, {.position = {}, .name = {}, .note = note});
}

std::size_t Review::undo(std::size_t place) {
    std::vector<DecisionLog::Entry> entries = historyOf(place);
    if (entries.empty())
        std::copy_if(log_.entries().begin(), log_.entries().end(), std::back_inserter(entries),
                     [&](const DecisionLog::Entry& entry) {
                         return entry.number > lastInherited_ && entry.undone.isEmpty();
                     });
    if (entries.empty())
        fail(tr("There is nothing to undo for this place."));
    GeoPackage study(path_, GeoPackage::Mode::Update);
    readFacts(study);
    study.change([&] { DecisionLog::undo(study, entries.back().number); });
    log_ = DecisionLog(study);
    inForce_ = log_.inForce();
    return withId(entries.back().id).value_or(place);
}

} // namespace ptolemy::plugin
