#pragma once

#include "core/prediction/error_model.h"
#include "core/prediction/formats/field.h"

namespace ptolemy {

/// The field of model format 2 that comes closest to the model, for programs that read ModelData::field.
inline FieldParameters asField(const ErrorModel& model) {
    const auto& parts = model.variances;
    const double meanStretch = (model.anisotropy + 1 / model.anisotropy) / 2;
    return {model.scales,
            model.shift,
            model.latitude,
            {std::max(1e-3, parts[ErrorPart::Noise]), parts[ErrorPart::Local], 0, parts[ErrorPart::Regional],
             0, parts[ErrorPart::Global], 0, parts[ErrorPart::Province], parts[ErrorPart::Type],
             parts[ErrorPart::Text]},
            1 / meanStretch * Pair{model.anisotropy, 1 / model.anisotropy},
            parts[ErrorPart::Slope]};
}

} // namespace ptolemy
