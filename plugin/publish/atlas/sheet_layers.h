#pragma once

#include "plugin/publish/atlas/atlas_layers.h"
#include "plugin/publish/atlas/sheet_plan.h"
#include "plugin/qgis/input/base_map.h"

namespace ptolemy::plugin {

/// What the maps of the sheets show. It may be made on any thread.
class SheetLayers {
public:
    /// The atlas must outlive it.
    explicit SheetLayers(const Atlas& atlas);

    /// From the top down, for a map that shows these degrees and is so many millimetres wide. The ground
    /// comes last.
    std::vector<Layer> of(const AtlasSheet& sheet, MapFrame frame, const QgsRectangle& view,
                          double widthMm) const;
    /// Only the towns, the rivers and the land.
    std::vector<Layer> modernMap(const QgsRectangle& view, bool withTowns) const;

    /// A layer for each style that such a sheet may show, with one feature each.
    std::vector<Layer> legendOf(AtlasSheet::Kind kind) const;

private:
    Layer ownPlaces(const AtlasSheet& sheet, MapFrame frame, const QgsRectangle& view, double widthMm) const;
    Layer otherPlaces(const AtlasSheet& sheet, MapFrame frame, const QgsRectangle& view) const;
    Layer ellipses(const AtlasSheet& sheet, const QgsRectangle& view) const;

    const Atlas& atlas_;
    /// The surroundings are drawn from this one.
    const Atlas& whole_;
    MapKey key_;
    std::map<MapFrame, Layer> places_;
    std::map<MapFrame, Layer> coasts_;
    Layer features_;
    QgsGeometry sea_;
    std::vector<ModernFeature> rivers_;
    std::vector<ModernFeature> towns_;
};

} // namespace ptolemy::plugin
