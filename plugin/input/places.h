#pragma once

#include "core/catalogue/ordered.h"
#include "plugin/base/form.h"
#include "plugin/input/decisions.h"
#include "plugin/input/points.h"

namespace ptolemy::plugin {

/// The catalogue, with what the outputs need to know of the layers it came from.
struct Places {
    Places() = default;
    /// A copy's `ordered` would refer to the original's catalogue.
    Places(Places&&) = default;

    Catalogue catalogue;
    OrderedPlaces ordered;
    Table ancient;
    /// For each place its first row, and that row's point with any Z and M.
    std::vector<std::size_t> rows;
    std::vector<QgsPoint> points;
    /// Each place's names in VARIANTS; empty if there is no such table.
    std::vector<QStringList> variantNames;
    int nameColumn = -1;
    int idColumn = -1;
    /// The first row of each place that has no coordinates, and every such row without an id.
    std::vector<std::size_t> unlocated;
    Table modern;
    /// By Candidate::row; null for a candidate that only a decision names.
    std::vector<const Row*> modernRows;
    Decisions decisions;

    const Row& row(std::size_t place) const { return ancient.rows[rows[place]]; }
    /// The place's name, or its id if it has none.
    QString name(std::size_t place) const;
    /// The positions of all candidates.
    std::vector<ModernPoint> sites() const;
    /// One that is no row of MODERN. obeyDecisions() must follow.
    void addCandidate(Place& place, const Ruling& site);
};

/// ANCIENT and MODERN.
void defineLayers(Form& form);
/// DECISIONS.
void defineDecisions(Form& form);
/// The parameters that name the columns of ANCIENT and MODERN, and those of defineFileOptions().
void defineColumns(Form& form);
/// LON_FIELD and LAT_FIELD of INPUT, and those of defineFileOptions().
void defineInputColumns(Form& form);
/// NOTATION and ENCODING.
void defineFileOptions(Form& form);

/// Joins ANCIENT and MODERN on their ids, accounts for every row in the log, and warns of likely slips.
/// Throws Error, naming rows and ids, for unreadable rows or if the tables share no id.
/// Candidates obey the decisions: those in the outputs that are about to be `replaced`, in MODERN and in
/// DECISIONS.
Places readPlaces(Run& run, const QStringList& replaced = {});
/// The two steps of readPlaces(), for a caller that adds candidates or decisions between them.
Places joinPlaces(Run& run, const QStringList& replaced = {});
void obeyDecisions(Run& run, Places& places);

/// For algorithms that do not choose: logs which places have readings or candidates that are passed over.
void noteFirstChoices(Run& run, const Places& places);

/// A cell that says yes or no in one of the usual ways; an empty one says no. Throws Error otherwise.
bool readTruth(const Row& row, int column);

/// The number of a turned block: 0 or 1 as readTruth() has it, or a greater whole number.
int readBlock(const Row& row, int column);

} // namespace ptolemy::plugin
