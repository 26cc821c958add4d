#include "plugin/publish/atlas/concordance.h"

#include "core/base/format.h"

namespace ptolemy::plugin {

Layer concordanceOf(const Atlas& atlas) {
    const auto rounded = [](double value, double steps) { return std::round(value * steps) / steps; };
    Layer table;
    for (const AtlasPlace& place : atlas.places) {
        const bool predicted = place.match() == nullptr;
        const CandidateRecord site = place.site.value_or(CandidateRecord());
        const Grade grade = place.grade;
        const Ellipse ellipse = place.roundedEllipse();
        const bool byMachine = grade != Grade::Scholar && grade != Grade::Accepted;
        const Pair at = place.at(MapFrame::Modern);
        table.add(
            {{"id", place.id},
             {"passage", place.passage.toStdString()},
             {"name", place.name()},
             {"label", place.shownName()},
             {"kind", kindName(place.kind)},
             {"province", place.shownProvince().toStdString()},
             {"ptolemy_lon", formatAngle(place.readings.front().lon)},
             {"ptolemy_lat", formatAngle(place.readings.front().lat)},
             {"site", site.site.shownName().toStdString()},
             {"site_uri", site.site.uri.toStdString()},
             {"grade", gradeName(grade)},
             {"site_probability", onlyIf(place.percent().has_value(), place.percent().value_or(0) / 100.0)},
             {"decided_by", (byMachine && grade < Grade::Perhaps ? tr("Ptolemy Rectifier") : place.decidedBy)
                                .toStdString()},
             {"located_by", place.locatedBy()},
             {"lon", rounded(at.lon, predicted ? 1e2 : 1e4)},
             {"lat", rounded(at.lat, predicted ? 1e2 : 1e4)},
             {"ell_major", onlyIf(predicted, ellipse.major)},
             {"ell_minor", onlyIf(predicted, ellipse.minor)},
             {"ell_azim", onlyIf(predicted, ellipse.azimuth)},
             {"ell_prob", onlyIf(predicted, atlas.probability)},
             {"miss_km", onlyIf(site.miss.has_value(), std::round(site.missKm().value_or(0)))},
             {"fit", onlyIf(site.miss.has_value(), std::floor(1e3 * site.fit().value_or(0)) / 1e3)},
             {"emended", place.emended ? 1 : 0},
             {"edition_lon", formatAngle(place.inEdition().position.lon)},
             {"edition_lat", formatAngle(place.inEdition().position.lat)},
             {"edition", place.siglum.toStdString()},
             {"readings", place.variantsInWords().toStdString()},
             {"lon_used", rounded(place.used.lon, 1e6)},
             {"lat_used", rounded(place.used.lat, 1e6)},
             {"siglum", place.siglumUsed().toStdString()},
             {"passages", place.passagesInWords().toStdString()},
             {"remark", place.remark.toStdString()}});
    }
    for (const LocatedPlace& place : atlas.unlocated)
        table.addBlank({{"id", place.id},
                        {"name", place.written},
                        {"label", place.shownName()},
                        {"grade", gradeName(place.grade)},
                        {"remark", tr("It has no coordinates.")}});
    return table;
}

} // namespace ptolemy::plugin
