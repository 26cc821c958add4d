#pragma once

#include "plugin/publish/atlas/atlas.h"
#include "plugin/records/log.h"

namespace ptolemy::plugin {

struct AtlasOptions {
    QString title;
    QString credit;
    /// A layout template; the plugin's layouts/atlas.qpt if empty.
    QString layout;
};

/// A vector PDF with a sheet of the whole, one for each province, and an index. It draws one sheet at a time
/// on the main thread, so that the desktop lives on. Throws Error if the template is unusable.
QByteArray atlasSheets(Log& log, const Atlas& atlas, const AtlasOptions& options);

} // namespace ptolemy::plugin
