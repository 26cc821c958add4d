#pragma once

#include "plugin/input/points.h"

namespace ptolemy::plugin {

enum class Decision { Open, Accepted, Rejected };
/// "accepted", "rejected" or "".
std::string wordFor(Decision decision);

/// The user's decision on a site for a place.
struct Ruling {
    ModernPoint position;
    QString name;
    Decision decision = Decision::Open;
    /// Whether a machine proposed the site.
    bool matched = false;
    /// The name of the ancient place, if the table gives it.
    QString place = {};
};

/// Whether two positions are one site, whatever rounding a file has done.
bool sameSite(ModernPoint a, ModernPoint b);
/// Whether the row's column "origin" says that a machine proposed it.
bool isMatched(const Row& row, int originColumn);

/// The decisions of a run by the ids of their places.
class Decisions {
public:
    /// Takes those of a table with the column "decision". They override what was decided of the same site
    /// before, and an acceptance overrides earlier ones of its place. Without an `id` column, rows go by
    /// their numbers.
    void read(Run& run, const Table& table, const PointReader& reader, int id, int name);
    /// The same for each of these outputs that is about to replace a file.
    void readReplaced(Run& run, const QStringList& uris);
    /// The same for the parameter DECISIONS.
    void readParameter(Run& run);
    void add(const QString& id, const Ruling& ruling);

    /// Leaves out, with a warning, those that were made for a place of this id but another name.
    void keepFor(Run& run, const QMap<QString, QString>& namesById);

    std::vector<Ruling> of(const QString& id, Decision decision) const;
    Decision on(const QString& id, ModernPoint position) const;
    QStringList ids() const { return rulings_.keys(); }

private:
    QMap<QString, std::vector<Ruling>> rulings_;
};

/// Rejections as one cell, "12.5 41.9 Name | …", and back.
QString cellOfRejections(const std::vector<Ruling>& rejected);
std::vector<Ruling> rejectionsIn(const QString& cell);

} // namespace ptolemy::plugin
