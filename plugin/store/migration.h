#pragma once

#include "plugin/records/decision_log.h"
#include "plugin/store/study_file.h"

// Studies of earlier formats. Reading one changes nothing in its file; the first write migrates it.

namespace ptolemy::plugin {

/// Where formats 1 and 2 have the text of the places.
inline constexpr const char* olderIndex = "ptolemy_index";

/// A study's decisions as the present format has them. Throws Error as readDecisions() does.
DecisionLog readLog(const GeoPackage& study);
/// The facts and the settings likewise.
Entries presentFacts(const GeoPackage& study);
Entries presentSettings(const GeoPackage& study);

/// Leaves a study of the present format as it is. Call it within GeoPackage::change(), before any other
/// write.
void migrate(GeoPackage& study);

} // namespace ptolemy::plugin
