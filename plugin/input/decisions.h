#pragma once

#include "plugin/files/records/decision_log.h"
#include "plugin/input/points.h"

namespace ptolemy::plugin {

/// The column in which an output repeats a decision that it has from the table DECISIONS.
inline constexpr const char* copyColumn = "copied";

/// Whether the row's column "origin" says that a machine proposed it.
bool isMatched(const Row& row, int originColumn);

/// Collects the decisions of a run from its tables, of which a later one overrules an earlier one.
class DecisionTables {
public:
    explicit DecisionTables(Run& run) : run_(run) {}

    void add(std::vector<Decision> table) { tables_.push_back(std::move(table)); }
    /// Those in these outputs, which are about to replace a file. Throws Error for a decision that it cannot
    /// read and that would then be lost.
    void readReplaced(const QStringList& uris);
    /// Those in the column "decision" of an input. Without an `id` column, rows go by their numbers.
    void readInput(const Table& table, const PointReader& reader, int id, int name);
    /// Reads the parameter DECISIONS, which may be a study, and returns all. Copies of what that no longer
    /// has are left out.
    DecisionLog finish();

private:
    enum class Source { Input, ReplacedOutput, Parameter };
    void read(const Table& table, const PointReader* reader, int id, int name, Source source);
    void readByUsualNames(const Table& table, Source source);
    QString readParameter();

    Run& run_;
    std::vector<std::vector<Decision>> tables_;
    /// Copies that were passed over, since the run has the table that they came from.
    std::vector<Decision> copies_;
};

} // namespace ptolemy::plugin
