#pragma once

#include "plugin/qgis/styles/styles.h"

namespace ptolemy::plugin {

/// Sites by their decision and by the probability in `column`. If
/// `linked`, a line joins each to its place's prediction, and the negligible ones are not drawn.
Style candidateStyle(const QString& column, bool linked, bool crowded);

/// For the decisions of a study.
Style decisionStyle();

} // namespace ptolemy::plugin
