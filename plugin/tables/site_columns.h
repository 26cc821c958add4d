#pragma once

#include "plugin/records/candidate.h"
#include "plugin/tables/table.h"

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

/// From a row of a study's candidates, or of an output of identify. Throws Error for a box that is none.
CandidateRecord candidateIn(const RowReader& cell);

} // namespace ptolemy::plugin
