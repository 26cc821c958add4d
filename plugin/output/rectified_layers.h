#pragma once

#include "core/rectify/rectify.h"
#include "plugin/input/places.h"
#include "plugin/output/layer.h"

namespace ptolemy::plugin {

/// Turns a rectification into styled layers.
class RectifiedLayers {
public:
    /// Both must outlive it.
    RectifiedLayers(const Places& places, const Rectification& result);

    /// All places, at their rectified positions or else at their corrected ancient ones.
    Layer points(bool rectified) const;
    Layer residuals() const;
    Layer units() const;
    Layer shifts() const;
    Layer turns() const;
    Layer ellipses() const;
    /// What a map should show: all places but the gross errors, which can lie anywhere.
    QgsRectangle extent() const;

private:
    Cells verdictOn(const PlaceResult& place) const;
    Cells matchOf(std::size_t place) const;
    /// Id, name, unit and status.
    Cells identity(std::size_t place) const;

    const Places& places_;
    const Rectification& result_;
    QStringList unitNames_;
};

} // namespace ptolemy::plugin
