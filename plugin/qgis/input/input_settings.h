#pragma once

#include "plugin/qgis/run/form.h"
#include "plugin/qgis/run/parameters.h"
#include "plugin/tables/column_settings.h"
#include "plugin/tables/files/table_file.h"

#include <qgscoordinatetransformcontext.h>

namespace ptolemy::plugin {

/// What the user has said about one input.
struct InputSettings : ColumnSettings {
    FileSettings file = {};
    /// Whether one column may hold both coordinates.
    bool pairs = false;
    /// The reference system that overrides its own, and the parameter for that, if there is one.
    QString crs = {};
    QString crsParameter = {};
    QgsCoordinateTransformContext transforms = {};
    /// Whether the algorithm can take a modern layer into Ptolemy's frame instead.
    bool invertible = false;
};

/// For the input of this parameter.
InputSettings settingsFor(const Parameters& parameters, const QString& input);
NamedColumn namedColumn(const Parameters& parameters, const QString& parameter);

// The parameters of the inputs.

/// ANCIENT and MODERN.
void defineLayers(Form& form, bool optional = false);
/// DECISIONS.
void defineDecisions(Form& form);
/// VARIANTS, DECISIONS, and all that says how ANCIENT and MODERN are to be read.
void defineColumns(Form& form);
/// LON_FIELD and LAT_FIELD of INPUT, and those of defineFileOptions().
void defineInputColumns(Form& form);
/// NOTATION and ENCODING.
void defineFileOptions(Form& form);
/// GAZETTEER and GAZETTEER_NAMES.
void defineGazetteer(Form& form);
void defineGazetteerNames(Form& form);
/// GAZETTEER_LINES, and all that says how GAZETTEER is to be read.
void defineGazetteerColumns(Form& form);

} // namespace ptolemy::plugin
