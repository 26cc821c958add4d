#pragma once

#include "plugin/styles/styles.h"

namespace ptolemy::plugin {

/// Places by the column "located_by", and lost ones by the size of their ellipse. `roomyScale` is as in Look.
Style locatedStyle(double probability, double roomyScale);
/// Lines by the column "frame", of which only this one is switched on, since frames must not be mixed.
Style outlineStyle(const QString& shownFrame);
/// By the column "kind": graticule or coast.
Style graticuleStyle();
Style plainEllipseStyle(double probability);
/// For the places of neighbouring provinces.
Style backgroundPointStyle();
/// Paper takes smaller labels than a screen. On a sheet of the `whole` world they keep apart.
void sizeLabelsForPrint(QgsVectorLayer& located, bool whole);

} // namespace ptolemy::plugin
