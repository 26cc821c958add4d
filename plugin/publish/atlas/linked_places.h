#pragma once

#include "plugin/publish/atlas/atlas.h"

namespace ptolemy::plugin {

/// The places as Linked Places TSV, the World Historical Gazetteer's format for contributions. An identified
/// place lies at its site unless that was refused; any other at its prediction, with its ellipse as
/// `approximation`.
QByteArray linkedPlaces(const Atlas& atlas);

} // namespace ptolemy::plugin
