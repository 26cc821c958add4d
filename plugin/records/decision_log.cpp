#include "plugin/records/decision_log.h"

#include "core/base/format.h"

#include <QCryptographicHash>
#include <QDateTime>
#include <QHash>
#include <algorithm>
#include <boost/range/adaptor/reversed.hpp>

namespace ptolemy::plugin {

namespace {

bool sameCorrection(const Decision& a, const Decision& b) {
    return a.correction && b.correction ? a.correction->sameAs(*b.correction)
                                        : !a.correction && !b.correction;
}

bool saySame(const Decision& a, const Decision& b) {
    return a.verdict == b.verdict && a.isPossible() == b.isPossible() &&
           (!a.hasSite() || sameSite(a.site, b.site));
}

} // namespace

DecisionLog::DecisionLog(const std::vector<std::vector<Decision>>& tables) {
    const qint64 now = QDateTime::currentMSecsSinceEpoch();
    std::vector<std::pair<const Decision*, Moment>> rows;
    // A place's last row without a time follows all others, even one that is dated in the future.
    QHash<QString, qint64> latest;
    for (const std::vector<Decision>& table : tables)
        for (const Decision& row : table) {
            const std::optional<qint64> stated = millisecondsIn(row.time);
            const qint64 time = stated.value_or(0);
            const qint64 moment = std::min(time, millisecondsIn(row.mergedAt).value_or(time));
            rows.emplace_back(&row, Moment{moment, time, stated.has_value()});
            latest[row.place] = std::max(latest.value(row.place, now), moment + std::ssize(tables));
        }

    struct Next {
        Moment moment;
        const std::vector<Decision>* table = nullptr;
    };
    QHash<QString, Next> next;
    auto row = rows.rbegin();
    for (const std::vector<Decision>& table : boost::adaptors::reverse(tables))
        for (std::size_t left = table.size(); left > 0; --left, ++row) {
            const QString& place = row->first->place;
            if (Moment& moment = row->second; !moment.written) {
                const auto after = next.constFind(place);
                moment.stated = moment.milliseconds =
                    after == next.constEnd() ? latest[place]
                                             : after->moment.milliseconds -
                                                   (after->moment.written || after->table != &table ? 1 : 0);
            }
            next[place] = {row->second, &table};
        }
    for (const auto& [decision, moment] : rows)
        append(*decision, moment);
}

void DecisionLog::append(const Decision& decision, Moment moment) {
    std::vector<std::size_t>& own = byPlace_[decision.place];
    const auto isLater = [&](std::size_t other) {
        return std::pair(moments_[other].milliseconds, moments_[other].stated) >
               std::pair(moment.milliseconds, moment.stated);
    };
    own.insert(std::ranges::find_if(own, isLater), entries_.size());
    moments_.push_back(moment);
    entries_.push_back(decision);
    if (decision.time.isEmpty())
        entries_.back().time = timeAt(moment.milliseconds);
}

bool DecisionLog::overrules(std::size_t later, std::size_t earlier) const {
    if (const auto [first, last] = std::minmax(entries_[later].verdict, entries_[earlier].verdict);
        deniesAnySite(last))
        return first != Verdict::Rejected;
    return sameSite(entries_[later].site, entries_[earlier].site) ||
           (entries_[later].verdict == Verdict::Accepted && entries_[earlier].verdict == Verdict::Accepted &&
            moments_[later].stated != moments_[earlier].stated);
}

std::vector<std::size_t> DecisionLog::standing(const QString& place) const {
    std::vector<std::size_t> found;
    for (const std::size_t later : byPlace_.value(place))
        if (entries_[later].counts()) {
            std::erase_if(found, [&](std::size_t earlier) { return overrules(later, earlier); });
            found.push_back(later);
        }
    return found;
}

QStringList DecisionLog::places() const {
    QStringList ids = byPlace_.keys();
    ids.erase(std::remove_if(ids.begin(), ids.end(), [&](const QString& id) { return standing(id).empty(); }),
              ids.end());
    return ids;
}

std::vector<Decision> DecisionLog::historyOf(const QString& place) const {
    std::vector<Decision> history;
    for (const std::size_t entry : byPlace_.value(place))
        history.push_back(entries_[entry]);
    return history;
}

std::vector<Decision> DecisionLog::inForce(const QString& place) const {
    std::vector<Decision> found;
    for (const std::size_t entry : standing(place))
        found.push_back(entries_[entry]);
    return found;
}

std::vector<Decision> DecisionLog::inForce(const QString& place, Verdict verdict) const {
    std::vector<Decision> found = inForce(place);
    std::erase_if(found, [&](const Decision& decision) { return decision.verdict != verdict; });
    return found;
}

Decision DecisionLog::on(const QString& place, const SiteRecord& site) const {
    const std::vector<std::size_t> own = standing(place);
    const auto last = std::find_if(own.rbegin(), own.rend(),
                                   [&](std::size_t e) { return sameSite(entries_[e].site, site); });
    return last == own.rend() ? Decision{place, site} : entries_[*last];
}

Verdict DecisionLog::verdictOn(const QString& place, const SiteRecord& site, bool matched) const {
    const Verdict own = on(place, site).verdict;
    if (own == Verdict::Open && matched)
        for (const Decision& rejection : inForce(place, Verdict::Rejected))
            if ((rejection.matched || rejection.site.hasIdentity()) && isListedTwice(rejection.site, site))
                return Verdict::Rejected;
    return own;
}

std::optional<Decision> DecisionLog::denialOf(const QString& place) const {
    for (const std::size_t entry : standing(place))
        if (deniesAnySite(entries_[entry].verdict))
            return entries_[entry];
    return std::nullopt;
}

std::optional<Decision> DecisionLog::correctionOf(const QString& place) const {
    std::optional<Decision> last;
    for (const std::size_t entry : byPlace_.value(place))
        if (entries_[entry].correction && entries_[entry].undone.isEmpty())
            last = entries_[entry];
    return last;
}

std::vector<Decision> DecisionLog::rivalsOf(const QString& place) const {
    std::vector<Decision> rivals = historyOf(place);
    std::erase_if(rivals, [](const Decision& entry) { return !entry.rival || !entry.undone.isEmpty(); });
    return rivals;
}

QString DecisionLog::fingerprint() const {
    QCryptographicHash hash(QCryptographicHash::Sha256);
    for (const QString& place : byPlace_.keys())
        for (const Decision& decision : inForce(place)) {
            const SiteRecord& site = decision.site;
            hash.addData((site.located ? place : place + site.id + site.uri).toUtf8() +
                         QByteArray::fromStdString(
                             concat('\n', wordFor(decision.verdict), exact(site.position.lon), ' ',
                                    exact(site.position.lat), decision.isPossible() ? "?\n" : "\n")));
        }
    for (const Decision& entry : entries_)
        if (entry.adds()) {
            QString text = entry.place + '\n' +
                           (entry.rival     ? cellOfSites({entry.site})
                            : entry.reading ? entry.source
                                            : QString());
            for (const QVariant& value : entry.values().mid(Decision::columns().indexOf("new_name")))
                text += '\n' + value.toString();
            hash.addData(text.toUtf8());
        }
    return QString::fromLatin1(hash.result().toHex());
}

const Decision& DecisionLog::decide(Decision decision) {
    qint64 moment = QDateTime::currentMSecsSinceEpoch();
    for (const std::size_t entry : byPlace_.value(decision.place))
        moment = std::max({moment, moments_[entry].milliseconds + 1,
                           millisecondsIn(entries_[entry].mergedAt).value_or(0) + 1});
    decision.time = decision.undone = decision.mergedFrom = decision.mergedAt = QString();
    decision.number = 0;
    decision.draggedFrom.reset();
    append(decision, {moment, moment});
    return entries_.back();
}

int DecisionLog::undoAll(const std::function<bool(const Decision&)>& condition) {
    const QString now = timeNow();
    int count = 0;
    for (Decision& entry : entries_)
        if (entry.undone.isEmpty() && condition(entry)) {
            entry.undone = now;
            ++count;
        }
    return count;
}

void DecisionLog::transfer(const Decision& decision, const SiteRecord& site) {
    const auto entry = std::find_if(entries_.begin(), entries_.end(), [&](const Decision& own) {
        return own.counts() && own.place == decision.place && own.time == decision.time &&
               own.site.position == decision.site.position;
    });
    Decision moved = *entry;
    moved.site = site;
    moved.number = 0;
    entry->undone = timeNow();
    append(moved, moments_[entry - entries_.begin()]);
}

void DecisionLog::bind(const std::function<const SiteRecord*(const Decision&)>& find) {
    for (Decision& entry : entries_)
        if (entry.verdict != Verdict::Open && entry.site.located && !entry.site.hasIdentity())
            if (const SiteRecord* site = find(entry)) {
                entry.site.id = site->id;
                entry.site.uri = site->uri;
                entry.site.name = entry.site.name.isEmpty() ? site->name : entry.site.name;
            }
}

void DecisionLog::locate(const std::function<std::optional<SiteRecord>(const Decision&)>& find) {
    for (const QString& place : byPlace_.keys())
        for (const std::size_t entry : standing(place))
            if (const std::optional<SiteRecord> found =
                    entries_[entry].hasSite() ? find(entries_[entry]) : std::nullopt) {
                SiteRecord& site = entries_[entry].site;
                site.position = found->position;
                site.located = true;
                site.box = found->box;
                site.name = site.name.isEmpty() ? found->name : site.name;
            }
}

void DecisionLog::reassign(const std::function<void(Decision&)>& change) {
    DecisionLog changed;
    for (std::size_t e = 0; e < entries_.size(); ++e) {
        change(entries_[e]);
        changed.append(entries_[e], moments_[e]);
    }
    *this = std::move(changed);
}

std::vector<Decision> DecisionLog::setAside(const std::function<bool(const Decision&)>& condition) {
    DecisionLog kept;
    DecisionLog aside;
    for (std::size_t e = 0; e < entries_.size(); ++e)
        (condition(entries_[e]) ? aside : kept).append(entries_[e], moments_[e]);
    *this = std::move(kept);
    std::vector<Decision> found;
    for (const QString& place : aside.places())
        for (const Decision& decision : aside.inForce(place))
            found.push_back(decision);
    std::ranges::copy_if(aside.entries_, std::back_inserter(found), &Decision::adds);
    return found;
}

std::optional<std::size_t> DecisionLog::twinOf(const Decision& theirs, Moment moment,
                                               std::size_t count) const {
    const auto origin = [](const Decision& entry) { return entry.draggedFrom.value_or(entry.site.position); };
    for (const std::size_t e : byPlace_.value(theirs.place)) {
        const Decision& mine = entries_[e];
        const bool dragged = moment.written && (mine.draggedFrom || theirs.draggedFrom);
        // A row without a time is known by what it says, so that it stays undone if it is offered again.
        if (e < count && mine.verdict == theirs.verdict &&
            (!moment.written || moments_[e].stated == moment.stated) && mine.rival == theirs.rival &&
            sameCorrection(mine, theirs) && mine.reading == theirs.reading &&
            (!theirs.reading || mine.source == theirs.source) &&
            (theirs.hasSite()
                 ? sameSite(mine.site, theirs.site) || (dragged && samePosition(origin(mine), origin(theirs)))
                 : theirs.correction || theirs.reading || theirs.verdict != Verdict::Open ||
                       mine.note == theirs.note))
            return e;
    }
    return std::nullopt;
}

int DecisionLog::merge(const DecisionLog& other) {
    const std::size_t own = entries_.size();
    int changes = 0;
    for (std::size_t e = 0; e < other.entries_.size(); ++e) {
        Decision theirs = other.entries_[e];
        Moment moment = other.moments_[e];
        const std::vector<std::size_t> history = byPlace_.value(theirs.place);
        const auto hasNote = [&](std::size_t mine) { return entries_[mine].note == theirs.note; };
        std::optional<std::size_t> twin = twinOf(theirs, moment, own);
        // They have dragged the point of a decision that both have, which revises it.
        if (twin && theirs.draggedFrom && theirs.counts() && entries_[*twin].counts() &&
            !sameSite(entries_[*twin].site, theirs.site)) {
            moment = {std::max(moment.milliseconds, moments_[*twin].milliseconds) + 1, moment.stated + 1};
            theirs.time = timeAt(moment.stated);
            theirs.draggedFrom.reset();
            twin = twinOf(theirs, moment, own);
        }
        theirs.number = 0;
        if (!twin) {
            append(theirs, moment);
            ++changes;
            continue;
        }
        if (!theirs.undone.isEmpty() && entries_[*twin].undone.isEmpty()) {
            entries_[*twin].undone = theirs.undone;
            ++changes;
        }
        if (!theirs.note.isEmpty() && std::none_of(history.begin(), history.end(), hasNote)) {
            theirs.verdict = Verdict::Open;
            theirs.rival = false;
            theirs.correction.reset();
            theirs.reading.reset();
            append(theirs, moment);
            ++changes;
        }
    }
    return changes;
}

std::vector<DecisionLog::Conflict> DecisionLog::conflictsOf(const QString& place) const {
    const std::vector<std::size_t> history = byPlace_.value(place);
    // A time in the future does not show that the place was decided after a merge.
    const qint64 soon = QDateTime::currentMSecsSinceEpoch() + 60'000;
    qint64 lastDecidedHere = 0;
    for (const std::size_t e : history)
        if ((entries_[e].counts() || (entries_[e].correction && entries_[e].undone.isEmpty())) &&
            entries_[e].mergedAt.isEmpty() && moments_[e].milliseconds < soon)
            lastDecidedHere = moments_[e].milliseconds;
    const auto mergedAt = [&](std::size_t e) { return millisecondsIn(entries_[e].mergedAt).value_or(0); };
    std::vector<Conflict> conflicts;
    for (const std::size_t winner : standing(place))
        for (auto loser = history.begin(); *loser != winner; ++loser) {
            const Decision& lost = entries_[*loser];
            const Decision& won = entries_[winner];
            // What its own side has revised since is no longer that side's opinion.
            const bool revised = std::any_of(loser + 1, history.end(), [&](std::size_t e) {
                return entries_[e].counts() && entries_[e].mergedFrom == lost.mergedFrom &&
                       overrules(e, *loser);
            });
            if (lost.counts() && lost.mergedFrom != won.mergedFrom && !revised && overrules(winner, *loser) &&
                !saySame(lost, won) && lastDecidedHere <= std::max(mergedAt(*loser), mergedAt(winner)))
                conflicts.push_back({lost, won});
        }
    std::vector<std::size_t> corrections = history;
    std::erase_if(corrections,
                  [&](std::size_t e) { return !entries_[e].correction || !entries_[e].undone.isEmpty(); });
    if (corrections.size() > 1)
        if (const std::size_t lost = corrections.end()[-2], won = corrections.back();
            entries_[lost].mergedFrom != entries_[won].mergedFrom &&
            !sameCorrection(entries_[lost], entries_[won]) &&
            lastDecidedHere <= std::max(mergedAt(lost), mergedAt(won)))
            conflicts.push_back({entries_[lost], entries_[won]});
    return conflicts;
}

} // namespace ptolemy::plugin
