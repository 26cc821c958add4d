#include "plugin/records/review/review.h"

#include "core/base/format.h"
#include "core/geo/sphere.h"
#include "core/text/angle.h"
#include "plugin/records/text.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

/// Editions write 48.30 for 48°30′, and tables for 48°18′.
AncientPoint typedPoint(const QString& lon, const QString& lat) {
    static const QRegularExpression ambiguous(R"(^-?\d+[.,](0[1-9]|[1-5]\d?)$)");
    const auto angle = [](const QString& text, Axis axis) {
        const std::string typed = text.trimmed().toStdString();
        const double degrees = parseAngle(typed, Notation::Decimal, axis);
        if (ambiguous.match(text.trimmed()).hasMatch())
            fail(tr("Does %1 mean %2 or %3? Type that, or the degrees and the minutes with a space between "
                    "them.")
                     .arg(text.trimmed(), qs(formatAngle(parseAngle(typed, Notation::DegreesMinutes, axis))),
                          qs(formatAngle(degrees))));
        return degrees;
    };
    const AncientPoint point{angle(lon, Axis::Lon), angle(lat, Axis::Lat)};
    if (!(std::abs(point.lon) <= 360 && std::abs(point.lat) <= 90))
        fail(tr("These coordinates are not on the globe."));
    return point;
}

Decision decisionWith(const SiteRecord& site, Verdict verdict, const Grounds& grounds) {
    Decision decision{.place = {},
                      .site = site,
                      .verdict = verdict,
                      .note = grounds.note,
                      .source = grounds.source.trimmed()};
    if (verdict == Verdict::Accepted && grounds.certainty)
        decision.certainty = wordFor(*grounds.certainty);
    if (!grounds.name.trimmed().isEmpty())
        decision.site.name = grounds.name.simplified();
    return decision;
}

} // namespace

void Review::load(std::vector<LocatedPlace> places, DecisionLog log) {
    log_ = std::move(log);
    places_.clear();
    listed_.clear();
    byId_.clear();
    for (LocatedPlace& place : places)
        if (!place.readings.empty()) {
            byId_[place.id] = places_.size();
            listed_.push_back(place.candidates);
            places_.push_back({std::move(place)});
        }
    countDependants();
    followDecisions();
}

void Review::followDecisions() {
    for (std::size_t i = 0; i < places_.size(); ++i) {
        ReviewedPlace& place = places_[i];
        place.candidates = listed_[i];
        addDecisions(place, log_);
        place.stake = concernOf(i).stake;
    }
}

std::vector<ReviewedSite> Review::sitesOf(std::size_t place) const {
    const ReviewedPlace& own = places_.at(place);
    std::vector<ReviewedSite> sites;
    sites.reserve(own.candidates.size());
    for (const CandidateRecord& candidate : own.candidates)
        sites.push_back({candidate});
    for (SiteRecord site : onOffer_.first == own.id ? onOffer_.second : std::vector<SiteRecord>())
        if (std::ranges::none_of(sites,
                                 [&](const ReviewedSite& other) { return sameSite(other.site, site); })) {
            site.link = webLink(site.link.isEmpty() ? site.uri : site.link);
            sites.push_back({{own.id, site}, true});
            if (own.expected)
                sites.back().judge(*own.expected);
        }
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

PlaceRecord::Edition Review::textOf(std::size_t place) const {
    PlaceRecord::Edition text = places_.at(place).inEdition();
    const Correction correction =
        log_.correctionOf(places_[place].id).value_or(Decision()).correction.value_or(Correction());
    for (const Axis axis : axes)
        text.position[axis] = correction.position[axis].value_or(text.position[axis]);
    text.name = correction.name.isEmpty() ? text.name : correction.name;
    return text;
}

std::optional<std::size_t> Review::offer(std::size_t place, std::vector<SiteRecord> sites) {
    onOffer_ = {places_.at(place).id, std::move(sites)};
    const std::vector<ReviewedSite> listed = sitesOf(place);
    for (std::size_t s = 0; s < listed.size() && !onOffer_.second.empty(); ++s)
        if (sameSite(listed[s].site, onOffer_.second.front()))
            return s;
    return std::nullopt;
}

DecisionLog Review::store(const std::function<void(DecisionLog&)>& change) {
    DecisionLog log = log_;
    change(log);
    return log;
}

void Review::changeLog(const std::function<void(DecisionLog&)>& change) {
    log_ = store(change);
    followDecisions();
}

Decision Review::signedFor(std::size_t place, Decision decision) const {
    decision.place = places_.at(place).id;
    decision.placeName = places_[place].inEdition().name;
    decision.note = decision.note.trimmed();
    decision.author = author;
    // The candidates have the names of the sites that a run has proposed.
    if (decision.matched) {
        decision.site.names.clear();
        decision.site.doubted = false;
    }
    return decision;
}

void Review::record(std::size_t place, const Decision& decision) {
    changeLog([&](DecisionLog& log) { log.decide(signedFor(place, decision)); });
    onOffer_ = {};
}

void Review::decide(std::size_t place, std::size_t site, Verdict verdict, const Grounds& grounds) {
    const std::vector<ReviewedSite> sites = sitesOf(place);
    if (site >= sites.size())
        fail(tr("This place has no candidate. If you know where it is, search the gazetteer or use “It is "
                "here”."));
    const ReviewedSite& own = sites[site];
    if (own.verdict == verdict && grounds.note.trimmed().isEmpty() && grounds.source.trimmed().isEmpty() &&
        !grounds.certainty && conflictsOf(place).empty())
        fail(verdict == Verdict::Accepted ? tr("This site is accepted already.")
                                          : tr("This site is rejected already."));
    Decision decision = decisionWith(own.site, verdict, grounds);
    decision.matched = own.matched;
    // What was said for the same verdict stays, unless something else is said.
    if (const Decision earlier = log_.on(places_[place].id, own.site); earlier.verdict == verdict)
        for (QString Decision::*part : {&Decision::note, &Decision::source, &Decision::certainty})
            decision.*part = (decision.*part).trimmed().isEmpty() ? earlier.*part : decision.*part;
    record(place, decision);
}

void Review::deny(std::size_t place, Verdict verdict, const Grounds& grounds) {
    if (places_.at(place).verdict() == verdict && grounds.note.trimmed().isEmpty() &&
        grounds.source.trimmed().isEmpty() && conflictsOf(place).empty())
        fail(tr("The place has this verdict already."));
    record(place, decisionWith({.position = {}, .located = false}, verdict, grounds));
}

void Review::placeAt(std::size_t place, ModernPoint position, const Grounds& grounds) {
    if (!(std::abs(position.lon) <= 360 && std::abs(position.lat) <= 90))
        fail(tr("That point is not on the globe."));
    record(place, decisionWith({normalised(position)}, Verdict::Accepted, grounds));
}

QString Review::questionOn(std::size_t place, const SiteRecord& site) const {
    // Right sites that contradict their neighbours lie nearer than this, but for a miscopied numeral.
    constexpr double farKm = 500;
    const ReviewedPlace& own = places_.at(place);
    if (!own.expected || !site.located ||
        !(std::abs(site.position.lon) <= 360 && std::abs(site.position.lat) <= 90))
        return {};
    const Miss miss = own.expected->judge(site.nearestTo(own.expected->position));
    return miss.contradicts() && miss.km > farKm
               ? tr("The site at %1 lies %2 km from where %3 is expected, at %4. Do you mean that?")
                     .arg(coordinatesInWords(site.position), qs(fixed(miss.km, 0)), own.shownName(),
                          coordinatesInWords(own.expected->position))
               : QString();
}

void Review::addNote(std::size_t place, const QString& note) {
    if (note.trimmed().isEmpty())
        fail(tr("Type the note first."));
    record(place, {.place = {}, .note = note});
}

void Review::correct(std::size_t place, const PlaceRecord::Edition& text, const QString& reason) {
    // The form shows whole minutes.
    constexpr double sameDegrees = 1.0 / 119;
    const PlaceRecord::Edition edition = places_.at(place).inEdition();
    const PlaceRecord::Edition present = textOf(place);
    if (largest(text.position - present.position) < sameDegrees && text.name == present.name &&
        conflictsOf(place).empty())
        fail(tr("The place has this name and these coordinates already."));
    Correction correction{.name = text.name == edition.name ? QString() : text.name};
    for (const Axis axis : axes)
        if (std::abs(text.position[axis] - edition.position[axis]) >= sameDegrees) {
            correction.position[axis] = text.position[axis];
            correction.edition[axis] = edition.position[axis];
        }
    // A new name does not take back a refusal.
    const Decision earlier = log_.correctionOf(places_[place].id).value_or(Decision());
    correction.asWritten =
        correction.position == OptionalPair() && earlier.correction.value_or(Correction()).asWritten;
    record(place, {.place = {}, .note = reason, .correction = correction});
}

void Review::correct(std::size_t place, const QString& name, const QString& lon, const QString& lat,
                     const QString& reason) {
    const AncientPoint position = typedPoint(lon, lat);
    if (reason.trimmed().isEmpty())
        fail(tr("Give a reason, such as the manuscript or the edition that you follow."));
    correct(place,
            {name.trimmed().isEmpty() ? textOf(place).name : name.simplified().replace('|', '/'), position},
            reason);
}

void Review::addReading(std::size_t place, const QString& siglum, const QString& lon, const QString& lat,
                        const QString& note) {
    const AncientPoint position = typedPoint(lon, lat);
    if (siglum.trimmed().isEmpty())
        fail(tr("A reading needs the siglum of its manuscript or edition."));
    record(place, {.place = {},
                   .note = note,
                   .reading = OptionalPair{position.lon, position.lat},
                   .source = siglum.trimmed()});
}

void Review::adoptConjecture(std::size_t place, const QString& note) {
    const std::optional<AncientPoint>& conjecture = places_.at(place).conjecture;
    if (!conjecture)
        fail(tr("The study has no conjecture for this place."));
    correct(place, {textOf(place).name, *conjecture}, tr("Conjecture of Ptolemy Rectifier.") + ' ' + note);
}

void Review::refuseConjecture(std::size_t place, const QString& note) {
    const ReviewedPlace& own = places_.at(place);
    if (!own.conjecture && !own.emended)
        fail(tr("The study has no conjecture for this place."));
    const QString name = textOf(place).name;
    record(place, {.place = {},
                   .note = note,
                   .correction = Correction{.name = name == own.inEdition().name ? QString() : name,
                                            .asWritten = true}});
}

void Review::addRival(std::size_t place, const SiteRecord& site, const QString& source, const QString& note) {
    if (!(std::abs(site.position.lon) <= 360 && std::abs(site.position.lat) <= 90))
        fail(tr("That point is not on the globe."));
    if (site.name.trimmed().isEmpty() || source.trimmed().isEmpty())
        fail(tr("A rival needs the name of its site, and a source that says who has proposed it."));
    record(place, {.place = {}, .site = site, .note = note, .rival = true, .source = source.trimmed()});
}

int Review::acceptAll(const std::vector<std::size_t>& places, const QString& note) {
    const QString batch = timeNow();
    std::vector<Decision> decisions;
    for (const std::size_t place : places)
        if (const std::optional<CandidateRecord>& site = places_.at(place).site;
            site && places_[place].grade < Grade::Perhaps && site->verdict == Verdict::Open &&
            !site->isMereRival() && conflictsOf(place).empty())
            decisions.push_back(signedFor(place, {.place = {},
                                                  .site = site->site,
                                                  .verdict = Verdict::Accepted,
                                                  .matched = site->matched,
                                                  .note = note,
                                                  .batch = batch}));
    if (decisions.empty())
        fail(tr("No place of this list has an identification that is still to be accepted."));
    changeLog([&](DecisionLog& log) {
        for (const Decision& decision : decisions)
            log.decide(decision);
    });
    return static_cast<int>(decisions.size());
}

QString Review::lastBatch() const {
    QString last;
    for (const Decision& entry : log_.entries())
        if (entry.counts() && entry.mergedAt.isEmpty())
            last = std::max(last, entry.batch);
    return last;
}

int Review::lastBatchSize() const {
    const QString batch = lastBatch();
    const auto isOfIt = [&](const Decision& entry) { return entry.counts() && entry.batch == batch; };
    return batch.isEmpty() ? 0 : static_cast<int>(std::ranges::count_if(log_.entries(), isOfIt));
}

int Review::undoBatch() {
    const QString batch = lastBatch();
    if (batch.isEmpty())
        fail(tr("No list was accepted at once."));
    int count = 0;
    changeLog([&](DecisionLog& log) {
        count = log.undoAll([&](const Decision& entry) { return entry.batch == batch; });
    });
    return count;
}

void Review::undo(std::size_t place) {
    const std::vector<Decision> history = historyOf(place);
    if (history.empty())
        fail(tr("There is nothing to undo for this place."));
    const auto isLast = [&](const Decision& entry) { return entry.number == history.back().number; };
    changeLog([&](DecisionLog& log) { log.undoAll(isLast); });
}

} // namespace ptolemy::plugin
