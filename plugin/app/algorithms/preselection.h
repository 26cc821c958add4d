#pragma once

class QgsProcessingAlgorithm;

namespace ptolemy::plugin {

/// Makes the dialog open with the project's layers that suit each input, by their names and columns. It
/// changes no default of a script or a model, and nothing outside the desktop's main thread.
void preselectLayers(const QgsProcessingAlgorithm& algorithm);

} // namespace ptolemy::plugin
