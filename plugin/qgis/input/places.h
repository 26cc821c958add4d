#pragma once

#include "plugin/qgis/input/decisions.h"
#include "plugin/qgis/input/source.h"
#include "plugin/records/places.h"

namespace ptolemy::plugin {

/// The places, with what the outputs need to know of the tables they came from.
struct PlaceInput : Places {
    Table ancient;
    Table modern;
    /// The index of the first row of each of `records` and then of `unlocated`.
    std::vector<std::size_t> rows;
    /// Each place's point in that row, with any Z and M.
    std::vector<QgsPoint> points;
    int nameColumn = -1;
    std::vector<int> otherNameColumns;
    /// What the column "decision" of MODERN says. It is not among the decisions yet.
    Decisions decided;

    const Row& row(std::size_t place) const { return ancient.rows[rows[place]]; }
};

/// Joins ANCIENT, VARIANTS and MODERN by their ids or their text, accounts for every row in the log, and
/// warns of likely slips. Throws Error, naming rows and ids, for unreadable rows or if the tables share no
/// place.
PlaceInput joinPlaces(Log& log, const Tables& tables, const Parameters& parameters);

/// For algorithms that do not choose: logs which places have readings or candidates that are passed over.
void noteFirstChoices(Log& log, const Places& places);

/// A cell that says yes or no in one of the usual ways; an empty one says no. Throws Error otherwise.
bool readTruth(const Row& row, int column);
/// The number of a turned block: 0 or 1 as readTruth() has it, or a greater whole number.
int readTurn(const Row& row, int column);

} // namespace ptolemy::plugin
