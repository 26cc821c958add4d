#pragma once

#include "core/text/kind.h"
#include "plugin/qgis/styles/styles.h"
#include "plugin/records/located_place.h"

#include <QSet>

#include <set>

namespace ptolemy::plugin {

/// The sign of some kinds of place. Its shape has QGIS's name.
struct Sign {
    const char* shape;
    const char* title;
    std::vector<PlaceKind> kinds;
};
/// The first is also that of any other kind.
const std::vector<Sign>& signs();
const Sign& signOf(PlaceKind kind);

/// What a legend must explain.
struct MapKey {
    double probability = 0;
    std::set<Grade> grades = {};
    std::set<PlaceKind> kinds = {};
    /// Whether a place is emended or contradicts its neighbours.
    bool marks = false;
};

/// The shape shows the kind of a place. The colour shows its grade, or if it is predicted the size of its
/// ellipse. `roomyScale` is as in Look.
Style locatedStyle(const MapKey& key, double roomyScale);
/// The same with labels for paper, of those places that have the column "repeated" false.
Style printedStyle(const MapKey& key, bool whole);
/// Lines by the column "frame", of which only this one is switched on, since frames must not be mixed.
Style outlineStyle(const QString& shownFrame);
/// The same for rivers and ranges.
Style featureStyle(const QString& shownFrame);
/// By the column "kind": graticule or coast.
Style graticuleStyle();
Style plainEllipseStyle(double probability);
/// For the places of neighbouring sheets, which are named last, by the column "label".
Style backgroundPointStyle();
Style seaStyle();
/// Both are labelled faintly by the column "name". On the screen they appear by their "rank" as the map is
/// enlarged.
Style modernRiverStyle(bool onScreen = false);
Style modernTownStyle(bool onScreen = false);

} // namespace ptolemy::plugin
