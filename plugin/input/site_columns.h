#pragma once

#include "plugin/files/records/decision.h"
#include "plugin/input/table.h"

namespace ptolemy::plugin {

/// The columns that tell which site of which gazetteer a row is.
class SiteColumns {
public:
    /// The ids of a gazetteer are those of its sites, while those of identifications are the places'.
    enum class Ids { OfSites, OfPlaces };
    SiteColumns(const Table& table, Ids ids);

    SiteRecord of(const Row& row, ModernPoint position, const QString& name) const;

private:
    int id_ = -1;
    int box_ = -1;
    /// With what must precede a cell that is a mere number.
    std::vector<std::pair<int, QString>> addresses_;
};

/// Both must outlive it.
Decision::RowReader cellsOf(const Table& table, const Row& row);

} // namespace ptolemy::plugin
