#pragma once

#include "plugin/base/location.h"
#include "plugin/output/layer.h"

class CPLStringList;
class GDALDataset;
class OGRLayer;

namespace ptolemy::plugin {

/// Options for a new table of the file, under which its columns keep their names.
CPLStringList keepingNames(GDALDataset& file);

/// The layer as a styled temporary layer, with or without its features.
std::unique_ptr<QgsVectorLayer> memoryLayer(const Layer& layer, bool withFeatures);

/// Stores the layer's style as the default of a draft: inside a file of tables, otherwise as a .qml beside
/// it. Throws Error with the cause.
void storeStyle(const Location& location, const Layer& layer);
/// The same for a table of an open file.
void storeStyle(GDALDataset& file, OGRLayer& table, const Layer& layer);

} // namespace ptolemy::plugin
