#pragma once

#include "core/prediction/model.h"

#include <QByteArray>

namespace ptolemy::plugin {

/// The newest version of the format, which docs/model-format.md describes. Every earlier one must stay
/// readable.
inline constexpr int modelFormatVersion = 4;

QByteArray toJson(const ModelData& model);

/// Throws Error, with a clause about "it", the file, if that is damaged, no model, or of a later version.
ModelData modelFromJson(const QByteArray& json);

} // namespace ptolemy::plugin
