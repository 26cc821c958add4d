#pragma once

#include "plugin/qgis/styles/styles.h"

#include <QColor>
#include <QSet>

#include <vector>

namespace ptolemy::plugin {

/// What the styles of one rectification share. Each mark is explained by one layer's legend alone.
struct Look {
    std::vector<std::pair<QString, QColor>> units;
    /// The values of the column "status" that occur.
    QSet<QString> statuses;
    /// Indices into `ellipseClasses` that occur.
    QSet<int> ellipseClasses;
    double probability = 0.8;
    /// The denominator of the map scale at which marks and labels have room; 0 if they always have.
    double roomyScale = 0;
};

/// Circles by unit, stars for identified places outside every unit, and diamonds by certainty for
/// unidentified ones. `label` is the column of names.
Style placeStyle(const Look& look, const QString& label);
Style residualStyle(const Look& look);
Style shiftStyle();
Style hullStyle(const Look& look);
/// Those that have room, and those whose ids stand between bars in the layer's variable ptolemy_selected.
Style ellipseStyle(const Look& look);
Style changeStyle();

} // namespace ptolemy::plugin
