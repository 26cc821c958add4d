#include "plugin/atlas/concordance.h"

#include "core/base/format.h"

namespace ptolemy::plugin {

Layer concordanceOf(const Atlas& atlas) {
    const auto rounded = [](double value, double steps) { return std::round(value * steps) / steps; };
    Layer table;
    for (const AtlasPlace& place : atlas.places) {
        const bool predicted = !place.match;
        const CandidateRecord site = place.site().value_or(CandidateRecord());
        const Grade grade = place.grade();
        const bool byMachine = grade != Grade::Scholar && grade != Grade::Accepted;
        const Pair at = place.at(MapFrame::Modern);
        table.add({{"id", place.id},
                   {"passage", place.passage.toStdString()},
                   {"name", place.name()},
                   {"label", place.shownName()},
                   {"kind", place.kind},
                   {"province", place.shownProvince().toStdString()},
                   {"ptolemy_lon", formatAngle(place.used.lon)},
                   {"ptolemy_lat", formatAngle(place.used.lat)},
                   {"site", place.siteName().toStdString()},
                   {"site_uri", site.site.uri.toStdString()},
                   {"grade", gradeName(grade)},
                   {"site_probability",
                    onlyIf(byMachine && site.probability, percentOf(site.probability.value_or(0)) / 100.0)},
                   {"decided_by",
                    (byMachine && place.match ? tr("Ptolemy Rectifier") : place.decidedBy).toStdString()},
                   {"located_by", place.locatedBy()},
                   {"lon", rounded(at.lon, predicted ? 1e2 : 1e4)},
                   {"lat", rounded(at.lat, predicted ? 1e2 : 1e4)},
                   {"ell_major", onlyIf(predicted, std::ceil(place.ellipse.major))},
                   {"ell_minor", onlyIf(predicted, std::ceil(place.ellipse.minor))},
                   {"ell_azim", onlyIf(predicted, std::round(place.ellipse.azimuth))},
                   {"ell_prob", onlyIf(predicted, atlas.probability)},
                   {"remark", place.remark.toStdString()}});
    }
    for (const auto& [id, name] : atlas.unlocated)
        table.addBlank({{"id", id},
                        {"name", name},
                        {"label", name.isEmpty() ? id : name},
                        {"grade", gradeName(Grade::Unidentified)},
                        {"remark", tr("It has no coordinates.")}});
    return table;
}

} // namespace ptolemy::plugin
