#pragma once

#include "plugin/records/decision.h"

#include <QMap>

namespace ptolemy::plugin {

/// Decisions and notes with their whole history. This is the one place that says which decision wins:
///
/// A later decision overrules an earlier one on the same site, and a later acceptance overrules any earlier
/// acceptance for its place. So does a verdict that it has no site, which an acceptance overrules in turn.
/// Acceptances of the same time compete. One that is undone does not count.
/// A later correction replaces an earlier one. No entry is later than its merging, whatever its clock said.
class DecisionLog {
public:
    DecisionLog() = default;
    /// From tables, of which a later one overrules an earlier one as far as their rows have no time. Such a
    /// row gets the present time, or one just before that of the next row for its place.
    explicit DecisionLog(const std::vector<std::vector<Decision>>& tables);

    const std::vector<Decision>& entries() const { return entries_; }
    /// The ids of the places that have decisions in force.
    QStringList places() const;
    /// All of a place's entries, the earliest first.
    std::vector<Decision> historyOf(const QString& place) const;
    std::vector<Decision> inForce(const QString& place) const;
    std::vector<Decision> inForce(const QString& place, Verdict verdict) const;
    /// The one in force on the site; with the verdict Open if there is none.
    Decision on(const QString& place, const SiteRecord& site) const;
    /// Its verdict. A machine's proposal is also rejected with the same site of another gazetteer.
    Verdict verdictOn(const QString& place, const SiteRecord& site, bool matched) const;
    /// The verdict in force that the place is not known or is no place.
    std::optional<Decision> denialOf(const QString& place) const;
    /// The correction in force.
    std::optional<Decision> correctionOf(const QString& place) const;
    /// The rivals that were added for the place, whatever is decided on them.
    std::vector<Decision> rivalsOf(const QString& place) const;
    /// Differs if the decisions, corrections, readings or rivals in force do, but not for their notes.
    QString fingerprint() const;

    /// A decision of this moment, which overrules the place's others even if a colleague's clock was ahead.
    const Decision& decide(Decision decision);
    /// Takes back the entries that meet the condition. Returns how many they were.
    int undoAll(const std::function<bool(const Decision&)>& condition);
    /// Takes the entry back, and makes the same decision on another site.
    void transfer(const Decision& decision, const SiteRecord& site);

    /// Gives each decision on a mere point the id and address of the site that `find` says it lies on.
    void bind(const std::function<const SiteRecord*(const Decision&)>& find);
    /// Moves the sites of the decisions in force to those that `find` returns, and names the nameless.
    void locate(const std::function<std::optional<SiteRecord>(const Decision&)>& find);
    /// Lets `change` give each entry another place.
    void reassign(const std::function<void(Decision&)>& change);
    /// Takes out the entries that meet the condition, and returns those of them that were in force.
    std::vector<Decision> setAside(const std::function<bool(const Decision&)>& condition);

    /// Adds the entries that this log lacks, with their times, and takes back what the other has taken back.
    /// Returns how many entries are new or changed, which is none when it is repeated.
    int merge(const DecisionLog& other);
    /// A decision that was overruled by one from another file.
    struct Conflict {
        Decision overruled;
        Decision standing;
    };
    /// Those of a place. A new decision on it settles them.
    std::vector<Conflict> conflictsOf(const QString& place) const;

private:
    struct Moment {
        /// When it counts as made, and the time that it bears.
        qint64 milliseconds = 0;
        qint64 stated = 0;
        /// False if it was only inferred from the order of the rows.
        bool written = true;
    };

    void append(const Decision& decision, Moment moment);
    /// Indices into entries_, the earliest first.
    std::vector<std::size_t> standing(const QString& place) const;
    bool overrules(std::size_t later, std::size_t earlier) const;

    /// The entry among the first `count` that a colleague's is a copy of.
    std::optional<std::size_t> twinOf(const Decision& theirs, Moment moment, std::size_t count) const;

    std::vector<Decision> entries_;
    std::vector<Moment> moments_;
    /// The earliest first.
    QMap<QString, std::vector<std::size_t>> byPlace_;
};

} // namespace ptolemy::plugin
