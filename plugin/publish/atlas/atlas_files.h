#pragma once

#include "plugin/publish/atlas/atlas.h"
#include "plugin/qgis/output/outputs.h"
#include "plugin/qgis/run/form.h"

// SHEETS and PAGE, for the algorithms atlas and study.

namespace ptolemy::plugin {

/// TITLE, CREDITS and TEMPLATE.
void defineAtlasOptions(Form& form);
void defineAtlasFiles(Form& form);
/// Throws Error, before any work is done, for a wrong ending.
void checkAtlasEndings(const Outputs& outputs);
/// The content of SHEETS or PAGE.
QByteArray atlasFile(Log& log, const Parameters& parameters, const Atlas& atlas, const QString& output);

} // namespace ptolemy::plugin
