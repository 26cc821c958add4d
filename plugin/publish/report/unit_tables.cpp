// The paper's tables of the units.

#include "core/geo/sphere.h"
#include "plugin/publish/report/reports.h"
#include "plugin/qgis/styles/palette.h"

namespace ptolemy::plugin {
namespace {

Page::Cell unitCell(const Rectification& result, std::size_t unit) {
    return {qs(result.units[unit].name), colourOf(result.units, unit)};
}

/// Its provinces, and the places nearest to its centre.
QString whereIs(const Places& places, const Rectification& result, const Unit& unit) {
    constexpr int named = 3;
    std::vector<std::size_t> members = unit.members;
    std::ranges::stable_sort(
        members, {}, [&](std::size_t i) { return arcDegrees(result.places[i].rectified, unit.centre); });
    QStringList provinces;
    QStringList names;
    for (const std::size_t i : members) {
        provinces << places.records[i].shownProvince();
        if (names.size() < named)
            names << places.records[i].shownName();
    }
    return joined({joined(provinces, ", "), names.join("; ")}, ": ");
}

void addUnits(Page& page, const Places& places, const Rectification& result) {
    const auto accuracy = [](const Unit& unit, Axis axis) {
        return QStringLiteral("%1′ (%2 km)")
            .arg(decimal(unit.sigma[axis].value), decimal(unit.sigmaKm[axis]));
    };
    Page::Rows rows;
    for (std::size_t u = 0; u < result.units.size(); ++u) {
        const Unit& unit = result.units[u];
        rows.push_back({unitCell(result, u), whereIs(places, result, unit),
                        QString::number(unit.members.size()), degreesAndMinutes(unit.shift.lon),
                        degreesAndMinutes(unit.shift.lat),
                        degreesAndMinutes(unit.relativeShift.lon.degrees()),
                        degreesAndMinutes(unit.relativeShift.lat.degrees()), accuracy(unit, Axis::Lon),
                        accuracy(unit, Axis::Lat)});
    }
    page.table(
        tr("Shifts and accuracy of the units. In each, corrected ancient = scale × modern + shift."),
        {{tr("Unit"), {}, false},
         {tr("Where"), tr("Its provinces, and the places at its centre."), false},
         {"n", tr("Its places.")},
         {"Λ₀", tr("Shift in longitude, which includes the different prime meridian.")},
         {"Φ₀", tr("Shift in latitude.")},
         {"ΔΛ₀", tr("Λ₀ less that of %1.").arg(qs(result.units[result.referenceUnit].name))},
         {"ΔΦ₀", tr("The same for Φ₀.")},
         {"s λ", tr("The standard deviation of a place's longitude within the unit, divided by the scale.")},
         {"s φ", tr("The same for latitude.")}},
        rows);
}

void addUnitTests(Page& page, const Places& places, const RectifySettings& settings,
                  const Rectification& result) {
    Page::Rows rows;
    for (std::size_t u = 0; u < result.units.size(); ++u) {
        const Unit& unit = result.units[u];
        rows.push_back({unitCell(result, u), decimal(unit.overall.statistic, 1),
                        decimal(unit.overall.critical, 1), verdictOf(unit.overall),
                        decimal(unit.individual.statistic, 2), places.records[unit.worstPlace].shownName(),
                        decimal(unit.individual.critical, 2), verdictOf(unit.individual)});
    }
    page.table(
        settings.grouping == Grouping::Units
            ? tr("The tests of the units.")
            : tr("The tests of the units. The search keeps only units that pass, so passing is no proof "
                 "that a unit is real."),
        {{tr("Unit"), {}, false},
         {"vᵀPv", tr("The sum of the squared residuals, each divided by its assumed variance.")},
         {tr("Critical χ²"), tr("A true unit exceeds it in %1 of cases; 2n − 2 degrees of freedom.")
                                 .arg(percent(settings.levels.overall))},
         {tr("Overall test"), {}, false},
         {tr("Largest w"), tr("A residual divided by its standard deviation.")},
         {tr("At"), {}, false},
         {tr("Critical w"),
          tr("A sound value exceeds it in %1 of cases.").arg(percent(settings.levels.individual))},
         {tr("Individual test"), {}, false}},
        rows);
}

void addScales(Page& page, const Log& log, const RectifySettings& settings, const Rectification& result) {
    Page::Rows rows;
    for (const Region& region : result.regions)
        for (const Axis axis : axes) {
            const ScaleFit& fit = region.adjusted;
            TestResult test = fit.test[axis];
            test.made = !test.passed() || (settings.scales[axis] == region.scales[axis] &&
                                           settings.grouping == Grouping::Units);
            const auto ifKnown = [&](const QString& text) {
                return fit.determined[axis] ? text : QStringLiteral("–");
            };
            rows.push_back(
                {joined({region.name.empty() ? QString()
                                             : log.forReaders('"' + qs(region.name) + '"').remove('"'),
                         tr(axisName(axis))}),
                 decimal(region.sigma[axis].value, 1) + QChar(0x2032), decimal(region.scales[axis], 3),
                 ifKnown(decimal(fit.scales[axis], 3) + QStringLiteral(" ± ") + decimal(fit.sd[axis], 3)),
                 region.scaleSdByUnits ? QStringLiteral("± ") + decimal((*region.scaleSdByUnits)[axis], 3)
                                       : QStringLiteral("–"),
                 ifKnown(decimal(fit.aPosteriori[axis], 3) + QStringLiteral(" ± ") +
                         decimal(fit.aPosterioriSd[axis], 3)),
                 ifKnown(decimal(fit.test[axis].statistic, 2)), ifKnown(decimal(fit.test[axis].critical, 2)),
                 ifKnown(verdictOf(test))});
        }
    page.table(
        tr("Sigmas and scales. The test is made only for given units and a postulated scale: "
           "units that a search chose under a scale will hardly contradict it."),
        {{tr("Axis"), {}, false},
         {"σ", tr("The median standard deviation assumed for Ptolemy's corrected values.")},
         {tr("Scale used"), tr("Ancient degrees to one modern degree.")},
         {tr("Adjusted"), tr("The scale that fits the units best, with its standard deviation.")},
         {tr("By units"), tr("Its standard deviation from leaving out each unit in turn. Quote this one.")},
         {tr("A posteriori"), tr("The same with each unit weighted by its own scatter.")},
         {"t", tr("The adjusted less the used scale, divided by its standard deviation.")},
         {tr("Critical t"),
          tr("A true scale exceeds it in %1 of cases.").arg(percent(settings.levels.overall))},
         {tr("Test"), {}, false}},
        rows);
}

} // namespace

void addUnitTables(Page& page, const Log& log, const Places& places, const RectifySettings& settings,
                   const Rectification& result) {
    page.fold(tr("The units, with their shifts and accuracy"), [&] { addUnits(page, places, result); });
    page.fold(tr("The tests of the units"), [&] { addUnitTests(page, places, settings, result); });
    page.fold(tr("Sigmas and scales"), [&] { addScales(page, log, settings, result); });
}

} // namespace ptolemy::plugin
