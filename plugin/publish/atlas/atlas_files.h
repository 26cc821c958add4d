#pragma once

#include "plugin/publish/atlas/sheets.h"
#include "plugin/qgis/output/outputs.h"
#include "plugin/qgis/run/form.h"

// SHEETS and PAGE, for the algorithms atlas and study.

namespace ptolemy::plugin {

/// TITLE, CREDITS and TEMPLATE.
void defineAtlasOptions(Form& form);
/// `restricted` is for its help.
void defineProvinces(Form& form, const QString& restricted);
void defineMap(Form& form);
void defineAtlasFiles(Form& form);
/// Throws Error, before any work is done, for a wrong ending.
void checkAtlasEndings(const Outputs& outputs);
/// What is empty among the parameters is taken from a study's settings, if there are any.
AtlasOptions atlasOptionsOf(const Parameters& parameters, const QMap<QString, QString>& settings = {});
/// The content of SHEETS or PAGE.
QByteArray atlasFile(Log& log, AtlasOptions options, const Atlas& atlas, const QString& output);

} // namespace ptolemy::plugin
