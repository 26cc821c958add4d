#pragma once

#include "plugin/pipeline/changes.h"
#include "plugin/qgis/input/places.h"
#include "plugin/qgis/layers/layer.h"
#include "plugin/qgis/styles/rectified_styles.h"

namespace ptolemy::plugin {

/// The records and the units of a rectification as styled layers.
class RectifiedLayers {
public:
    /// Both must outlive it.
    RectifiedLayers(const std::vector<LocatedPlace>& places, const Rectification& result);

    /// The records with the columns of their input, at their rectified positions or else at their corrected
    /// ancient ones. `records` is their table.
    Layer points(const Table& records, const PlaceInput& input, bool rectified) const;
    Layer residuals() const;
    Layer ellipses() const;
    Layer units() const;
    Layer shifts() const;
    Layer turns(const QgsCoordinateReferenceSystem& crs) const;

private:
    /// Those that have a result.
    std::span<const LocatedPlace> places_;
    const Rectification& result_;
    Look look_;
};

/// With `atSites` it suits a map that has identified places at their sites, where one that stays gets no
/// arrow.
Layer changesLayer(const Changes& changes, bool atSites);

} // namespace ptolemy::plugin
