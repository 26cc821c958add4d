#include "core/base/format.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/qgis/input/source.h"
#include "plugin/store/stored_places.h"

namespace ptolemy::plugin {
namespace {

void runExportGcps(Run& run, Outputs& outputs) {
    const Table table = readTable(run, "INPUT");
    std::string text = concat("#CRS: ", wgs84().toWkt(CrsWktVariant::Preferred).toStdString(),
                              "\nmapX,mapY,sourceX,sourceY,enable,dX,dY,residual\n");
    std::map<AncientPoint, QStringList> enabled;
    std::size_t identified = 0;
    int consistent = 0;
    Log silent(&run);
    for (const LocatedPlace& place : placesIn(silent, table)) {
        if (place.match() == nullptr)
            continue;
        // A result of an earlier release has no verdict but that of the units.
        const bool enable = place.match()->miss ? !place.contradicts() && place.isControlPoint()
                                                : place.status == Status::Consistent;
        text += concat(fixed(place.position().lon, 9), ',', fixed(place.position().lat, 9), ',',
                       exact(place.used.lon), ',', exact(place.used.lat), ',', enable, ",0,0,0\n");
        ++identified;
        consistent += enable ? 1 : 0;
        if (enable)
            enabled[place.used] << place.id;
    }
    if (identified == 0)
        fail(tr("%1 has no identified place to serve as a control point.").arg(table.name));
    run.note(tr("%1 places are enabled, and %2 that contradict their neighbours, are emended or are only "
                "possible are disabled. "
                "%3 unidentified "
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
                       "Disable one of each if you use it. Ids: %1.")
                        .arg(listOf(coincident)));
    outputs.addFile("OUTPUT", QByteArray::fromStdString(text));
}

} // namespace

void defineExportGcps(Recipe& form) {
    form.describe("exportgcps", tr("Export control points"), Section::Map, runExportGcps);
    form.help = {
        tr("Writes the identified places as control points for the QGIS Georeferencer."),
        tr("Each pairs the reading that was used with the chosen identification. Places that contradict "
           "their neighbours, are emended or are only possible are written too, but disabled.")};
    form.table({"INPUT", tr("Rectified places"), tr("The main output of Rectify.")});
    form.fileOutput({"OUTPUT", tr("Control points"),
                     tr("A file for the Georeferencer, with ancient degrees as source and WGS 84 as map.")},
                    tr("Georeferencer points (*.points)"));
}

} // namespace ptolemy::plugin
