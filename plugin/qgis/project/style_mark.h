#pragma once

class QgsVectorLayer;

// Tells a layer that still looks as the plugin styled it from one that the user has styled.

namespace ptolemy::plugin {

/// Marks the layer's present symbols and labels as ours. The mark is saved with the project.
void markStyle(QgsVectorLayer& layer);
/// For a layer without a mark: takes the default style in its file for ours.
void markDefaultStyle(QgsVectorLayer& layer);
bool hasMarkedStyle(const QgsVectorLayer& layer);

} // namespace ptolemy::plugin
