#pragma once

#include "plugin/files/study/ruling.h"
#include "plugin/input/points.h"

namespace ptolemy::plugin {

/// The column in which an output repeats a decision that it has from the table DECISIONS.
inline constexpr const char* copyColumn = "copied";

/// Whether the row's column "origin" says that a machine proposed it.
bool isMatched(const Row& row, int originColumn);

/// The decisions of a run by the ids of their places.
class Decisions {
public:
    enum class Source { Input, ReplacedOutput, Parameter };

    /// Takes those of a table with the column "decision". They override what was decided of the same site
    /// before, and an acceptance overrides earlier ones of its place. Without an `id` column, rows go by
    /// their numbers. Throws Error for a decision that it cannot read and that would then be lost.
    void read(Run& run, const Table& table, const PointReader& reader, int id, int name,
              Source source = Source::Input);
    /// The same for each of these outputs that is about to replace a file.
    void readReplaced(Run& run, const QStringList& uris);
    /// The same for the parameter DECISIONS. Call it last: it takes back the copies of what that table no
    /// longer has.
    void readParameter(Run& run);
    void add(const QString& id, const Ruling& ruling);

    /// Sets aside, with a warning, those that were made for a place of this id but of a name that its row
    /// lacks.
    void keepFor(Run& run, const QMap<QString, const Row*>& namedRows);
    /// An output that holds decisions must keep these too.
    const std::vector<std::pair<QString, Ruling>>& setAside() const { return setAside_; }

    std::vector<Ruling> of(const QString& id) const { return rulings_.value(id); }
    std::vector<Ruling> of(const QString& id, Decision decision) const;
    /// Its decision is Open if there is none.
    Ruling rulingOn(const QString& id, ModernPoint position) const;
    Decision on(const QString& id, ModernPoint position) const { return rulingOn(id, position).decision; }
    QStringList ids() const { return rulings_.keys(); }

private:
    QMap<QString, std::vector<Ruling>> rulings_;
    std::vector<std::pair<QString, Ruling>> setAside_;
    /// Copies that were passed over, since the run has the table that they came from.
    std::vector<std::pair<QString, ModernPoint>> copies_;
};

/// Sites as one cell, "12.5 41.9 Name | …", and back as rejections.
QString cellOfSites(const std::vector<Ruling>& rejected);
std::vector<Ruling> sitesIn(const QString& cell);

} // namespace ptolemy::plugin
