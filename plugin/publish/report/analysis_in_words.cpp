#include "plugin/publish/report/reports.h"
#include "plugin/publish/report/turn_figure.h"

namespace ptolemy::plugin {
namespace {

template <class... Kinds>
QStringList worded(const Rectification& result, const Wording& wording) {
    QStringList list;
    for (const Finding& finding : result.findings)
        if ((std::holds_alternative<Kinds>(finding) || ...))
            list << qs(wording.sentence(finding));
    return list;
}

QStringList onTurns(const Rectification& result, const Wording& wording) {
    QStringList list;
    if (result.turns.empty())
        list << tr("No rotation was applied.");
    int number = 0;
    for (const TurnedBlock& block : result.turns) {
        ++number;
        list << tr("%1 places %4 were %2. This rotation was %3, and has been undone.")
                    .arg(QString::number(std::ranges::count(result.places, number, &PlaceResult::turn)),
                         describeRotation(block.rotation),
                         block.estimate ? tr("estimated from the data") : tr("given"),
                         whereIsTurn(wording, result, number));
    }
    for (const finding::TurnTried& tried : allOf<finding::TurnTried>(result.findings))
        if (!tried.kept)
            list << qs(wording.sentence(tried));
    return list;
}

QStringList onUnits(const RectifySettings& settings, const Rectification& result, const Wording& wording) {
    std::vector<double> residuals;
    for (const PlaceResult& place : result.places)
        if (place.unit && place.match)
            residuals.push_back(place.match->km);
    if (residuals.empty())
        return {};
    QStringList list{
        tr("%1 identified places fall into %2 %3 units: groups that share one shift, as if taken from one "
           "source. With scale and shift removed, half of them lie within %4 km of their identification.")
            .arg(QString::number(residuals.size()), QString::number(result.units.size()),
                 settings.grouping == Grouping::Units ? tr("given") : tr("found"),
                 decimal(median(residuals)))};
    if (result.regions.size() > 1)
        return list << tr("The scales are those of %1 regions; see the table of sigmas and scales.")
                           .arg(result.regions.size());
    return list
           << tr("Within the units, one modern degree is %1 of Ptolemy's in longitude and %2 in latitude.")
                  .arg(decimal(result.fittedScales.lon, 2), decimal(result.fittedScales.lat, 2))
           << worded<finding::ScalesAllowed>(result, wording);
}

} // namespace

QStringList analysisInWords(const RectifySettings& settings, const Rectification& result,
                            const Wording& wording) {
    QStringList list = onTurns(result, wording) << onUnits(settings, result, wording);
    const auto isOutside = [](const PlaceResult& place) { return place.match && !place.unit; };
    if (const auto outside = std::ranges::count_if(result.places, isOutside); outside > 0)
        list << tr("%1 of the identified places are in no unit.").arg(outside);
    return list << worded<finding::PredictionChosen, finding::CoastUsed, finding::CoastDropped,
                          finding::ErrorExpected, finding::ThinGeometry>(result, wording);
}

} // namespace ptolemy::plugin
