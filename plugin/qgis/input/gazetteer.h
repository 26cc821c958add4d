#pragma once

#include "plugin/qgis/input/places.h"
#include "plugin/records/gazetteer.h"

namespace ptolemy::plugin {

/// A gazetteer with its table, whose columns some outputs keep.
struct GazetteerInput : Gazetteer {
    Table table;

    const Row* rowOf(std::size_t site) const { return &table.rows[rows[site]]; }
};

/// From GAZETTEER and its further tables. Rows that it cannot use are listed in a warning. Throws Error if no
/// site has a position.
GazetteerInput readGazetteer(Log& log, const Tables& tables, const InputSettings& settings);

/// Throws Error if either has no names, since positions alone identify nothing.
void requireNames(Log& log, const PlaceInput& places, const GazetteerInput& gazetteer);

} // namespace ptolemy::plugin
