#include "plugin/input/places.h"

namespace ptolemy::plugin {
namespace {

void defineColumnsOf(Form& form, const QString& layer, const QString& title) {
    const QString usual =
        tr(" Needed only if the column has none of the usual names. A number counts the columns from 1.");
    form.field({layer + "_ID_FIELD", title + tr(": id column"), tr("Joins the two layers.") + usual}, layer);
    form.field({layer + "_NAME_FIELD", title + tr(": name column"), tr("The name to show.") + usual}, layer);
    form.field({layer + "_LON_FIELD", title + tr(": longitude column"),
                tr("Used in place of the geometry.") + usual},
               layer);
    form.field(
        {layer + "_LAT_FIELD", title + tr(": latitude column"), tr("Used in place of the geometry.") + usual},
        layer);
}

} // namespace

void defineLayers(Form& form, bool optional) {
    form.table({"ANCIENT", tr("Ancient places"),
                tr("Points or a table with id, lon and lat in Ptolemy's degrees. Rows that share an id are "
                   "manuscript readings of one place, the preferred one first.")},
               optional);
    form.table({"MODERN", tr("Modern identifications"),
                tr("Points in any CRS, or a table with id, lon and lat. Rows that share an id are rival "
                   "candidates. A place without a row is unidentified. In a column decision, accepted "
                   "excludes all rivals, and rejected the row itself.")},
               optional);
}

void defineFileOptions(Form& form) {
    form.choice(
        {"NOTATION", tr("Notation of bare numbers"),
         tr("Whether 58.30 is 58.3° (decimal) or 58°30′ (degrees_minutes). With auto, numbers are decimal, "
            "and a table whose numbers all look like minutes is refused.")},
        {"auto", "decimal", "degrees_minutes"});
    form.text({"ENCODING", tr("Encoding of text files"),
               tr("Such as windows-1252 or windows-1253. Needed only if the log reports a wrong guess.")});
}

void defineDecisions(Form& form) {
    form.table(
        {"DECISIONS", tr("Further decisions"),
         tr("A colleague's study, or a table with id, decision and each site's point, site_id or site_uri. "
            "If it is "
            "empty, the project's layer Decisions is taken, in which Accept and Reject collect them.")},
        true);
}

void defineColumns(Form& form) {
    form.topic(tr("Input"));
    form.table(
        {"VARIANTS", tr("Other readings"),
         tr("A second table of ancient places, such as the other recension. Its coordinates are further "
            "readings of the places with the same ids.")},
        true);
    defineDecisions(form);
    defineColumnsOf(form, "ANCIENT", tr("Ancient places"));
    for (const Axis axis : axes)
        form.field({"ANCIENT_SIGMA" + axisSuffix(axis) + "_FIELD",
                    tr("Ancient places: column with the sigma of %1").arg(tr(axisName(axis))),
                    tr("Each row's standard deviation in arc minutes, if the column is not called sigma%1.")
                        .arg(axisSuffix(axis).toLower())},
                   "ANCIENT");
    defineColumnsOf(form, "MODERN", tr("Modern identifications"));
    form.add(new QgsProcessingParameterCrs("MODERN_CRS", tr("Modern identifications: CRS"), {}, true),
             tr("For a table whose coordinates are not WGS 84 degrees. It overrides a layer's own CRS."));
    defineFileOptions(form);
}

void defineInputColumns(Form& form) {
    for (const Axis axis : axes)
        form.field(
            {axisSuffix(axis).mid(1) + "_FIELD", tr("Column with the %1").arg(tr(axisName(axis))),
             tr("Used in place of the geometry. Needed only if the column has none of the usual names.")},
            "INPUT");
    defineFileOptions(form);
}

} // namespace ptolemy::plugin
