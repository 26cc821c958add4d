#pragma once

#include "core/rectify/rectify.h"
#include "plugin/input/places.h"
#include "plugin/layers/layer.h"
#include "plugin/styles/rectified_styles.h"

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

private:
    Cells verdictOn(const PlaceResult& place) const;
    Cells matchOf(std::size_t place) const;
    /// Origin, decision and rejected sites.
    Cells decisionsOn(std::size_t place) const;
    void addUnlocated(Layer& layer, std::vector<const Row*>& rows) const;
    /// Id, name, unit and status.
    Cells identity(std::size_t place) const;

    const Places& places_;
    const Rectification& result_;
    Look look_;
};

/// The result's remark, followed by the correction of the text if there is one.
QString remarkOn(const Places& places, std::size_t place, const PlaceResult& result);
/// Who has accepted the place's site, or else the source that has proposed it. It may be empty.
QString deciderOf(const Places& places, std::size_t place, const PlaceResult& result);

} // namespace ptolemy::plugin
