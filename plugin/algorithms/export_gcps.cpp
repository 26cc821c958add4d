#include "core/base/format.h"
#include "plugin/algorithms/recipes.h"
#include "plugin/input/points.h"
#include "plugin/input/rectified.h"
#include "plugin/input/source.h"

namespace ptolemy::plugin {
namespace {

void defineExportGcps(Form& form) {
    form.table({"INPUT", tr("Rectified places"), tr("The main output of Rectify.")});
    form.fileOutput({"OUTPUT", tr("Control points"),
                     tr("A file for the Georeferencer, with ancient degrees as source and WGS 84 as map.")},
                    tr("Georeferencer points (*.points)"));
}

void runExportGcps(Run& run, Outputs& outputs) {
    const Table table = readTable(run, "INPUT");
    std::string text = concat("#CRS: ", wgs84().toWkt(CrsWktVariant::Preferred).toStdString(),
                              "\nmapX,mapY,sourceX,sourceY,enable,dX,dY,residual\n");
    std::map<AncientPoint, QStringList> enabled;
    std::size_t identified = 0;
    int consistent = 0;
    for (const RectifiedRow& row : readRectified(run, table)) {
        if (!row.modern)
            continue;
        const bool enable = row.status == "consistent";
        text += concat(fixed(row.modern->lon, 9), ',', fixed(row.modern->lat, 9), ',', exact(row.used.lon),
                       ',', exact(row.used.lat), ',', enable, ",0,0,0\n");
        ++identified;
        consistent += enable ? 1 : 0;
        if (enable)
            enabled[row.used] << row.id;
    }
    if (identified == 0)
        fail(tr("%1 has no identified place to serve as a control point.").arg(table.name));
    run.note(tr("%1 consistent places are enabled and %2 other identified ones disabled. %3 unidentified "
                "places are no control points.")
                 .arg(consistent)
                 .arg(identified - consistent)
                 .arg(table.rows.size() - identified));
    QStringList coincident;
    for (const auto& [position, ids] : enabled)
        if (ids.size() > 1)
            coincident << ids.join(" = ");
    if (!coincident.isEmpty())
        run.caution(tr("Some places share their ancient position, which a thin plate spline cannot solve. "
                       "Disable one of "
                       "each if you use it. Ids: %1.")
                        .arg(listOf(coincident)));
    outputs.addFile("OUTPUT", QByteArray::fromStdString(text));
}

} // namespace

Recipe exportGcpsRecipe() {
    return {"exportgcps",
            tr("Export control points"),
            Section::Map,
            {tr("Writes the identified places as control points for the QGIS Georeferencer."),
             tr("Each pairs the reading that was used with the chosen identification. Places outside every "
                "unit are "
                "written too, but disabled.")},
            defineExportGcps,
            runExportGcps};
}

} // namespace ptolemy::plugin
