#pragma once

#include "plugin/files/records/decision_log.h"
#include "plugin/files/study/study_file.h"

// Studies of earlier formats. Reading one changes nothing in its file; the first write migrates it.

namespace ptolemy::plugin {

/// A study's decisions as the present format has them. Throws Error as readDecisions() does.
DecisionLog readLog(const GeoPackage& study);
/// Both leave a study of the present format as it is. Call the second within GeoPackage::change(), before any
/// other write.
void migrateFacts(Entries& facts);
void migrate(GeoPackage& study);

} // namespace ptolemy::plugin
