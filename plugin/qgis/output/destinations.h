#pragma once

#include "plugin/qgis/run/destination.h"

namespace ptolemy::plugin {

/// The outputs that are wanted, checked before any work is done. Call it on the main thread.
/// Throws Error for one that cannot be written, or only at the loss of another or of unsaved edits.
std::vector<Destination> destinationsOf(const Parameters& parameters);

} // namespace ptolemy::plugin
