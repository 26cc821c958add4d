#pragma once

#include "plugin/files/study/ruling.h"
#include "plugin/files/study/study_file.h"

namespace ptolemy::plugin {

/// A study's decisions and notes in the order in which they were made. Undoing one keeps it in the log.
class DecisionLog {
public:
    struct Entry {
        QString id;
        /// For a note by itself, the decision is Open and the position means nothing.
        Ruling ruling;
        /// When it was undone, if it was.
        QString undone = {};
        /// Its feature id; 0 until it is saved.
        qint64 number = 0;
    };

    DecisionLog() = default;
    /// Throws Error, naming the rows, for decisions that it cannot read.
    explicit DecisionLog(const GeoPackage& study);

    const std::vector<Entry>& entries() const { return entries_; }
    /// By the ids of their places. A decision overrides earlier ones on its site, and an acceptance those of
    /// other sites. Acceptances that were made at the same time stay as rivals.
    QMap<QString, std::vector<Ruling>> inForce() const;
    /// Differs if the decisions in force do.
    QString fingerprint() const;
    /// Whether it has this decision on this site, undone or not.
    bool knows(const QString& id, const Ruling& ruling) const;

    void add(const QString& id, const Ruling& ruling) { entries_.push_back({id, ruling}); }
    /// Appends what was added, and gives rows that were typed in without a time the present one. Both of
    /// these must run within GeoPackage::change().
    void save(GeoPackage& study) const;
    static void undo(GeoPackage& study, qint64 number);

private:
    std::vector<Entry> entries_;
};

} // namespace ptolemy::plugin
