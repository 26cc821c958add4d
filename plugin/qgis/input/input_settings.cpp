#include "plugin/qgis/input/input_settings.h"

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

void defineEncoding(Form& form, const QString& name, const QString& title) {
    form.text({name, tr("%1: encoding").arg(title),
               tr("Such as windows-1252 or windows-1253, for a text file that is not Unicode. It holds only "
                  "for the file that it is given with.")});
}

} // namespace

NamedColumn namedColumn(const Parameters& parameters, const QString& parameter) {
    return {parameter, parameters.text(parameter)};
}

InputSettings settingsFor(const Parameters& parameters, const QString& input) {
    // VARIANTS is read like ANCIENT.
    const QString prefix = input == "INPUT" ? QString() : input == "VARIANTS" ? "ANCIENT_" : input + '_';
    const auto field = [&](const QString& part) { return namedColumn(parameters, prefix + part + "_FIELD"); };
    const auto ifDefined = [&](const QString& name) {
        return parameters.definition(name) != nullptr ? name : QString();
    };
    const QString notation = parameters.choice("NOTATION");
    InputSettings settings{{prefix,
                            field("ID"),
                            field("NAME"),
                            {field("LON"), field("LAT")},
                            {field("SIGMA_LON"), field("SIGMA_LAT")},
                            notation == "decimal"           ? BareNumbers::Decimal
                            : notation == "degrees_minutes" ? BareNumbers::DegreesMinutes
                                                            : BareNumbers::Auto}};
    const QString encoding =
        ifDefined(input == "ANCIENT" || input == "INPUT" ? "ENCODING" : input + "_ENCODING");
    settings.file.encoding = {parameters.text(encoding), encoding};
    for (const QgsProcessingParameterDefinition* definition : parameters.algorithm().parameterDefinitions())
        if (definition->name().endsWith("_FIELD") && !parameters.text(definition->name()).isEmpty())
            settings.file.expected << parameters.text(definition->name());
    settings.pairs = QStringList{"INPUT", "ANCIENT", "VARIANTS", "MODERN", "GAZETTEER"}.contains(input);
    settings.crsParameter = ifDefined(prefix + "CRS");
    settings.crs = parameters.text(settings.crsParameter);
    settings.transforms = parameters.context().transformContext();
    settings.invertible =
        parameters.definition("MODEL") != nullptr && parameters.definition("INVERSE") != nullptr;
    return settings;
}

void defineLayers(Form& form, bool optional) {
    form.table({"ANCIENT", tr("Ancient places"),
                tr("Points or a table with id, lon and lat in Ptolemy's degrees. Rows that share an id are "
                   "manuscript readings of one place, the preferred one first. An edition in running text "
                   "serves too.")},
               optional);
    form.table({"MODERN", tr("Modern identifications"),
                tr("Points in any CRS, or a table with id, lon and lat. A passage, an ancient_name or "
                   "Ptolemy's coordinates can stand for the id. Rows that share an id are rival "
                   "candidates. A place without a row is unidentified. In a column decision, accepted "
                   "excludes all rivals, and rejected the row itself.")},
               optional);
}

void defineFileOptions(Form& form) {
    form.choice({"NOTATION", tr("Notation of bare numbers"),
                 tr("Whether 58.30 is 58.3° (decimal) or 58°30′ (degrees_minutes). With auto, numbers are "
                    "decimal, and a table whose numbers all look like minutes is refused.")},
                {"auto", "decimal", "degrees_minutes"});
    defineEncoding(form, "ENCODING", tr("Ancient places or input"));
}

void defineDecisions(Form& form) {
    form.table(
        {"DECISIONS", tr("Further decisions"),
         tr("A colleague's study, or a table with id, decision and each site's point, site_id or site_uri.")},
        true);
}

void defineColumns(Form& form) {
    form.topic(tr("Input"));
    form.table({"VARIANTS", tr("Other readings"),
                tr("Another edition or recension, as a table or in running text, with any numbering. Its "
                   "coordinates become further readings, and its names further names.")},
               true);
    form.text(
        {"EDITION", tr("Name of the edition"),
         tr("For citations, such as Müller 1883. By default it is the name of the ancient places' file.")});
    form.text({"VARIANTS_EDITION", tr("Name of the other edition"),
               tr("The siglum of the other readings. By default it is the name of their file.")});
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
    defineEncoding(form, "MODERN_ENCODING", tr("Modern identifications"));
    defineEncoding(form, "VARIANTS_ENCODING", tr("Other readings"));
}

void defineInputColumns(Form& form) {
    for (const Axis axis : axes)
        form.field(
            {axisSuffix(axis).mid(1) + "_FIELD", tr("Column with the %1").arg(tr(axisName(axis))),
             tr("Used in place of the geometry. Needed only if the column has none of the usual names.")},
            "INPUT");
    defineFileOptions(form);
}

void defineGazetteer(Form& form) {
    form.table({"GAZETTEER", tr("Gazetteer"),
                tr("Known sites with their names, as a layer in any CRS or as a table: Pleiades' places.csv, "
                   "a file of GeoNames or DARE, or your own with name and other_names.")});
    defineGazetteerNames(form);
}

void defineGazetteerNames(Form& form) {
    form.table({"GAZETTEER_NAMES", tr("Further names of its sites"),
                tr("A second table, with a column that holds the sites' ids. Pleiades' names.csv is found by "
                   "itself if it lies beside places.csv.")},
               true);
}

void defineGazetteerColumns(Form& form) {
    form.table(
        {"GAZETTEER_LINES", tr("Gazetteer: courses of rivers"),
         tr("Lines with a column that holds the sites' ids. A river's mouth goes to the end of its line. "
            "Pleiades' location_linestrings.csv is found by itself if it lies beside places.csv.")},
        true);
    for (const auto& [part, title] :
         {std::pair("NAME", tr("name")), {"LON", tr("longitude")}, {"LAT", tr("latitude")}})
        form.field({QStringLiteral("GAZETTEER_%1_FIELD").arg(part), tr("Gazetteer: %1 column").arg(title),
                    tr("Needed only if the column has none of the usual names.")},
                   "GAZETTEER");
    form.add(new QgsProcessingParameterCrs("GAZETTEER_CRS", tr("Gazetteer: CRS"), {}, true),
             tr("For a table whose coordinates are not WGS 84 degrees. It overrides a layer's own CRS."));
    defineEncoding(form, "GAZETTEER_ENCODING", tr("Gazetteer"));
}

} // namespace ptolemy::plugin
