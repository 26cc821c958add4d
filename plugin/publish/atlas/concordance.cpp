#include "plugin/publish/atlas/concordance.h"

#include "core/base/format.h"

namespace ptolemy::plugin {
namespace {

double rounded(double value, double steps) {
    return std::round(value * steps) / steps;
}

/// It is never rounded up to a figure that would not contradict.
double roundedFit(const Miss& miss) {
    return std::floor(1e3 * miss.fit) / 1e3;
}

/// "Name (50.000°N 8.000°E; after Smith; miss 34 km, fit 0.412): the reason", for each.
std::string apparatusOf(const std::vector<CandidateRecord>& sites) {
    QStringList entries;
    for (const CandidateRecord& own : sites) {
        const QString facts =
            joined({own.site.located ? coordinatesInWords(own.site.position) : own.site.id, own.site.uri,
                    own.sources().isEmpty() ? QString() : tr("after %1").arg(own.sources()),
                    own.miss ? tr("miss %1 km, fit %2")
                                   .arg(qs(fixed(own.miss->km, 0)), qs(fixed(roundedFit(*own.miss), 3)))
                             : QString()},
                   "; ");
        entries << joined({joined({own.site.shownName(), '(' + facts + ')'}), own.note}, ": ");
    }
    return entries.join(" // ").toStdString();
}

Cells cellsOfText(const AtlasPlace& place) {
    const auto angle = [&](Axis axis) {
        return place.readings.empty() ? std::string() : formatAngle(place.readings.front()[axis]);
    };
    return {{"id", place.id},
            {"passage", place.passage.toStdString()},
            {"name", place.name()},
            {"label", place.shownName()},
            {"kind", kindName(place.kind)},
            {"province", place.shownProvince().toStdString()},
            {"ptolemy_lon", angle(Axis::Lon)},
            {"ptolemy_lat", angle(Axis::Lat)}};
}

Cells cellsOfPosition(const AtlasPlace& place, double probability) {
    const bool located = place.status.has_value();
    const bool predicted = located && place.match() == nullptr;
    const CandidateRecord site = place.site.value_or(CandidateRecord());
    const Ellipse ellipse = place.roundedEllipse();
    const bool byMachine = place.grade > Grade::Accepted && place.grade < Grade::Perhaps;
    const Pair at = place.at(MapFrame::Modern);
    return {{"site", site.site.shownName().toStdString()},
            {"site_uri", site.site.uri.toStdString()},
            {"grade", gradeName(place.grade)},
            {"site_probability", onlyIf(place.percent().has_value(), place.percent().value_or(0) / 100.0)},
            {"decided_by", (byMachine ? tr("Ptolemy Rectifier") : place.decidedBy).toStdString()},
            {"located_by", std::string(located ? place.locatedBy() : "")},
            {"lon", onlyIf(located, rounded(at.lon, predicted ? 1e2 : 1e4))},
            {"lat", onlyIf(located, rounded(at.lat, predicted ? 1e2 : 1e4))},
            {"ell_major", onlyIf(predicted, ellipse.major)},
            {"ell_minor", onlyIf(predicted, ellipse.minor)},
            {"ell_azim", onlyIf(predicted, ellipse.azimuth)},
            {"ell_prob", onlyIf(predicted, probability)},
            {"miss_km", onlyIf(site.miss.has_value(), std::round(site.missKm().value_or(0)))},
            {"fit", onlyIf(site.miss.has_value(), roundedFit(site.miss.value_or(Miss())))},
            {"emended", onlyIf(located, place.emended ? 1 : 0)}};
}

Cells cellsOfReadings(const AtlasPlace& place) {
    const bool located = place.status.has_value();
    const auto angle = [&](Axis axis) {
        return place.readings.empty() ? std::string() : formatAngle(place.inEdition().position[axis]);
    };
    const QString remark = place.readings.empty() ? tr("It has no coordinates.") : QString();
    return {{"edition_lon", angle(Axis::Lon)},
            {"edition_lat", angle(Axis::Lat)},
            {"edition", place.siglum.toStdString()},
            {"readings", place.variantsInWords().toStdString()},
            {"lon_used", onlyIf(located, rounded(place.used.lon, 1e6))},
            {"lat_used", onlyIf(located, rounded(place.used.lat, 1e6))},
            {"siglum", located ? place.siglumUsed().toStdString() : std::string()},
            {"passages", place.passagesInWords().toStdString()},
            {"remark", joined({verdictInWords(place.verdict()), remark, place.remark}).toStdString()}};
}

Cells cellsOfApparatus(const AtlasPlace& place, const Atlas& atlas) {
    const std::vector<CandidateRecord> rivals = place.rivals();
    const std::vector<CandidateRecord> rejected = place.rejected();
    QStringList credits{place.site ? atlas.creditOf(*place.site) : QString()};
    for (const std::vector<CandidateRecord>* sites : {&rivals, &rejected})
        for (const CandidateRecord& own : *sites)
            credits << atlas.creditOf(own);
    return {{"decision", wordFor(place.verdict())},   {"certainty", place.certaintyWord().toStdString()},
            {"source", place.source().toStdString()}, {"note", place.note().toStdString()},
            {"rivals", apparatusOf(rivals)},          {"rejected", apparatusOf(rejected)},
            {"credit", joined(credits).toStdString()}};
}

} // namespace

Layer concordanceOf(const Atlas& atlas) {
    Layer table;
    for (const AtlasPlace* place : atlas.inOrder())
        table.add(cellsOfText(*place) + cellsOfPosition(*place, atlas.probability) + cellsOfReadings(*place) +
                  cellsOfApparatus(*place, atlas));
    return table;
}

} // namespace ptolemy::plugin
