#pragma once

#include "plugin/output/layer.h"
#include "plugin/output/provenance.h"

#include <qgsprocessingcontext.h>

namespace ptolemy::plugin {

/// Arranges that a layer is styled when it loads into the project, and knows its run. If `grouped`, the
/// layers of the run stand in a group of their own, lowest `rank` on top. A run of a series hides the one
/// before, and gets a coastline if the project has no base map.
void prepareArrival(QgsProcessingContext::LayerDetails& details, const Style& style,
                    const Provenance& provenance, const QString& output, int rank, bool grouped);

} // namespace ptolemy::plugin
