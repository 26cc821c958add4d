#pragma once

#include <QColor>

namespace ptolemy::plugin {

/// The colour of the unit with this index, the same in every layer and in the report.
QColor unitColour(std::size_t index);

/// For places outside every unit.
inline const QColor outsiderColour(0x33, 0x33, 0x33);

} // namespace ptolemy::plugin
