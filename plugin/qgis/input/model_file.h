#pragma once

#include "core/prediction/model.h"
#include "plugin/qgis/run/form.h"

namespace ptolemy::plugin {

/// The parameter MODEL.
void defineModel(Form& form);
/// Throws Error, naming the file, if it is no usable model.
Model readModel(Run& run);

} // namespace ptolemy::plugin
