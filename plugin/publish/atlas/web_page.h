#pragma once

#include "plugin/publish/atlas/atlas.h"

namespace ptolemy::plugin {

/// One HTML file with the plugin's page/atlas.html, its script, Leaflet and the data. Throws Error if one is
/// missing.
QByteArray webPage(const Atlas& atlas, const QString& title, const QString& credit);

} // namespace ptolemy::plugin
