#pragma once

#include "plugin/tables/notation.h"

namespace ptolemy::plugin {

/// Of several pairs of columns, those that can be readings of one text. Manuscripts differ here and there and
/// keep to twelfths of a degree; modern or computed positions differ throughout.
std::vector<PointColumns> trueReadings(const Table& table, const std::vector<PointColumns>& pairs);

} // namespace ptolemy::plugin
