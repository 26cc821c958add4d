#pragma once

#include "plugin/atlas/atlas.h"
#include "plugin/output/outputs.h"

// SHEETS and PAGE, for the algorithms atlas and study.

namespace ptolemy::plugin {

/// TITLE, CREDITS and TEMPLATE.
void defineAtlasOptions(Form& form);
void defineAtlasFiles(Form& form);
/// Throws Error, before any work is done, for a wrong ending.
void checkAtlasEndings(const Outputs& outputs);
/// The content of SHEETS or PAGE.
QByteArray atlasFile(Run& run, const Atlas& atlas, const QString& output);

} // namespace ptolemy::plugin
