#include "core/geo/sphere.h"
#include "plugin/publish/report/reports.h"
#include "plugin/publish/report/turn_figure.h"
#include "plugin/qgis/styles/palette.h"

namespace ptolemy::plugin {
namespace {

class RectifyReport {
public:
    RectifyReport(const Atlas& atlas, const Places& places, const RectifySettings& settings,
                  const Rectification& result)
        : atlas_(atlas), places_(places), settings_(settings), result_(result),
          page_(tr("Rectification of Ptolemy's places")) {}

    QByteArray write(const Log& log, const TurnFigure& figure, const Changes* changes) {
        for (std::size_t row = 0; row < figure.rows.size(); ++row) {
            std::vector<const Figure*> panels;
            for (const Figure& panel : figure.rows[row])
                panels.push_back(&panel);
            page_.figure(panels, figure.stories[static_cast<int>(row)] +
                                     (row == 0 ? ' ' + figure.key.join(' ') : QString()));
        }
        QStringList findings = headlineOf(settings_, result_, log);
        if (machineMatches() > 0)
            findings << tr("%1 of the identifications are machine matches, marked † below. They were chosen "
                           "because they fit, so residuals and the error to expect are somewhat too small.")
                            .arg(machineMatches());
        if (changes != nullptr)
            findings << changes->summary;
        page_.findings(findings, log);
        page_.paragraph(atlas_.sourcesUsed().join(' '));
        if (changes != nullptr && !changes->list.empty())
            addChanges(*changes);
        for (std::size_t t = 0; t < result_.turns.size(); ++t)
            if (const std::optional<RotationEstimate>& estimate = result_.turns[t].estimate) {
                page_.section(
                    tr("The turned block %1").arg(whereIsTurn(log, result_, static_cast<int>(t) + 1)));
                addRotationEstimate(page_, places_, *estimate);
                if (const std::optional<finding::RotationByUnits>& byUnits = result_.turns[t].byUnits)
                    page_.paragraph(qs(log.sentence(*byUnits)));
            }
        if (!result_.units.empty()) {
            page_.section(tr("Units and their tests"));
            addUnits();
            addUnitTests();
            addScales();
        }
        page_.section(tr("Places"));
        addDoubts();
        addLeftOut();
        addIdentified();
        addUnidentified();
        return page_.finish(log);
    }

private:
    Page::Cell unitCell(std::size_t unit) const {
        return {qs(result_.units[unit].name), colourOf(result_.units, unit)};
    }
    static QString matchOf(const LocatedPlace& place) {
        return place.matchName() + (place.match()->matched ? QStringLiteral(" †") : QString());
    }

    int machineMatches() const {
        return static_cast<int>(
            std::count_if(atlas_.places.begin(), atlas_.places.end(), [](const AtlasPlace& place) {
                return place.match() != nullptr && place.match()->matched;
            }));
    }

    /// Its provinces, the best represented first, and the places nearest to its centre.
    QString whereIs(const Unit& unit) const {
        constexpr std::size_t named = 3;
        std::map<std::string, int> counts;
        for (const std::size_t i : unit.members)
            if (!places_.catalogue[i].province.empty())
                --counts[places_.catalogue[i].province];
        QStringList provinces;
        for (const auto& [province, count] : counts)
            provinces << qs(province);
        std::stable_sort(provinces.begin(), provinces.end(), [&](const QString& a, const QString& b) {
            return counts[a.toStdString()] < counts[b.toStdString()];
        });
        std::vector<std::size_t> members = unit.members;
        std::stable_sort(members.begin(), members.end(), [&](std::size_t a, std::size_t b) {
            return arcDegrees(result_.places[a].rectified, unit.centre) <
                   arcDegrees(result_.places[b].rectified, unit.centre);
        });
        QStringList names;
        for (std::size_t k = 0; k < std::min(named, members.size()); ++k)
            names << places_.records[members[k]].shownName();
        return (provinces.isEmpty() ? QString() : provinces.join(", ") + ": ") + names.join("; ");
    }

    void addChanges(const Changes& changes) {
        Page::Rows rows;
        for (const Changes::Change& change : changes.list) {
            const auto shown = [](const QString& text) {
                return text.isEmpty() ? QStringLiteral("–") : text;
            };
            rows.push_back(
                {change.place().id, change.place().writtenName(),
                 change.before != nullptr && change.after != nullptr ? decimal(change.km) : QString()});
            for (const auto& [name, from, to] : change.states())
                rows.back().emplace_back(from == to ? to : shown(from) + QStringLiteral(" → ") + shown(to));
        }
        page_.section(tr("Changes since the previous run"));
        page_.table(tr("The places that changed, the farthest moved first."),
                    {{tr("Id"), {}, false},
                     {tr("Name"), {}, false},
                     {"km", tr("How far it moved. A move alone counts beyond 5 km and a tenth of the earlier "
                               "ellipse's longer semi-axis.")},
                     {tr("Status"), {}, false},
                     {tr("Unit"), {}, false},
                     {tr("Identification"), {}, false}},
                    rows);
    }

    void addUnits() {
        const auto accuracy = [](const Unit& unit, Axis axis) {
            return QStringLiteral("%1′ (%2 km)")
                .arg(decimal(unit.sigma[axis].value), decimal(unit.sigmaKm[axis]));
        };
        Page::Rows rows;
        for (std::size_t u = 0; u < result_.units.size(); ++u) {
            const Unit& unit = result_.units[u];
            rows.push_back({unitCell(u), whereIs(unit), QString::number(unit.members.size()),
                            degreesAndMinutes(unit.shift.lon), degreesAndMinutes(unit.shift.lat),
                            degreesAndMinutes(unit.relativeShift.lon.degrees()),
                            degreesAndMinutes(unit.relativeShift.lat.degrees()), accuracy(unit, Axis::Lon),
                            accuracy(unit, Axis::Lat)});
        }
        page_.table(
            tr("Shifts and accuracy of the units. In each, corrected ancient = scale × modern + shift."),
            {{tr("Unit"), {}, false},
             {tr("Where"), tr("Its provinces, and the places at its centre."), false},
             {"n", tr("Its places.")},
             {"Λ₀", tr("Shift in longitude, which includes the different prime meridian.")},
             {"Φ₀", tr("Shift in latitude.")},
             {"ΔΛ₀", tr("Λ₀ less that of %1.").arg(qs(result_.units[result_.referenceUnit].name))},
             {"ΔΦ₀", tr("The same for Φ₀.")},
             {"s λ",
              tr("The standard deviation of a place's longitude within the unit, divided by the scale.")},
             {"s φ", tr("The same for latitude.")}},
            rows);
    }

    void addUnitTests() {
        Page::Rows rows;
        for (std::size_t u = 0; u < result_.units.size(); ++u) {
            const Unit& unit = result_.units[u];
            rows.push_back({unitCell(u), decimal(unit.overall.statistic, 1),
                            decimal(unit.overall.critical, 1), verdictOf(unit.overall),
                            decimal(unit.individual.statistic, 2), places_.records[unit.worstPlace].id,
                            decimal(unit.individual.critical, 2), verdictOf(unit.individual)});
        }
        page_.table(
            settings_.grouping == Grouping::Units
                ? tr("The tests of the units.")
                : tr("The tests of the units. The search keeps only units that pass, so passing is no proof "
                     "that a unit is real."),
            {{tr("Unit"), {}, false},
             {"vᵀPv", tr("The sum of the squared residuals, each divided by its assumed variance.")},
             {tr("Critical χ²"), tr("A true unit exceeds it in %1 of cases; 2n − 2 degrees of freedom.")
                                     .arg(percent(settings_.levels.overall))},
             {tr("Overall test"), {}, false},
             {tr("Largest w"), tr("A residual divided by its standard deviation.")},
             {tr("At id"), {}, false},
             {tr("Critical w"),
              tr("A sound value exceeds it in %1 of cases.").arg(percent(settings_.levels.individual))},
             {tr("Individual test"), {}, false}},
            rows);
    }

    void addScales() {
        Page::Rows rows;
        for (const Region& region : result_.regions)
            for (const Axis axis : axes) {
                const ScaleFit& fit = region.adjusted;
                TestResult test = fit.test[axis];
                test.made = !test.passed() || (settings_.scales[axis] == region.scales[axis] &&
                                               settings_.grouping == Grouping::Units);
                const auto ifKnown = [&](const QString& text) {
                    return fit.determined[axis] ? text : QStringLiteral("–");
                };
                rows.push_back(
                    {(qs(region.name) + ' ' + tr(axisName(axis))).trimmed(),
                     decimal(region.sigma[axis].value, 1) + QChar(0x2032), decimal(region.scales[axis], 3),
                     ifKnown(decimal(fit.scales[axis], 3) + QStringLiteral(" ± ") + decimal(fit.sd[axis], 3)),
                     region.scaleSdByUnits ? QStringLiteral("± ") + decimal((*region.scaleSdByUnits)[axis], 3)
                                           : QStringLiteral("–"),
                     ifKnown(decimal(fit.aPosteriori[axis], 3) + QStringLiteral(" ± ") +
                             decimal(fit.aPosterioriSd[axis], 3)),
                     ifKnown(decimal(fit.test[axis].statistic, 2)),
                     ifKnown(decimal(fit.test[axis].critical, 2)), ifKnown(verdictOf(test))});
            }
        page_.table(tr("Sigmas and scales. The test is made only for given units and a postulated scale: "
                       "units that a search chose under a scale will hardly contradict it."),
                    {{tr("Axis"), {}, false},
                     {"σ", tr("The median standard deviation assumed for Ptolemy's corrected values.")},
                     {tr("Scale used"), tr("Ancient degrees to one modern degree.")},
                     {tr("Adjusted"), tr("The scale that fits the units best, with its standard deviation.")},
                     {tr("By units"),
                      tr("Its standard deviation from leaving out each unit in turn. Quote this one.")},
                     {tr("A posteriori"), tr("The same with each unit weighted by its own scatter.")},
                     {"t", tr("The adjusted less the used scale, divided by its standard deviation.")},
                     {tr("Critical t"),
                      tr("A true scale exceeds it in %1 of cases.").arg(percent(settings_.levels.overall))},
                     {tr("Test"), {}, false}},
                    rows);
    }

    void addLeftOut() {
        Page::Rows rows;
        for (const AtlasPlace& place : atlas_.places)
            if (place.match() != nullptr && place.status != Status::Consistent)
                rows.push_back({place.id, place.writtenName(), matchOf(place), decimal(place.residualKm),
                                place.unitRemark});
        if (rows.empty())
            page_.paragraph(tr("No identified place was left out."));
        else
            page_.table(
                tr("Places left out, and why. A miscopying that would make a place fit is a conjecture: with "
                   "so many slips to choose from, one often fits by chance."),
                {{tr("Id"), {}, false},
                 {tr("Name"), {}, false},
                 {tr("Identification"), {}, false},
                 {"km", tr("From the rectified position to the identification.")},
                 {tr("Reason"),
                  tr("A normalised residual is the residual divided by its standard deviation."), false}},
                rows);
    }

    void addDoubts() {
        Page::Rows rows;
        for (const AtlasPlace& place : atlas_.places)
            if (const CandidateRecord site = place.site.value_or(CandidateRecord());
                place.contradicts() || place.emended)
                rows.push_back({place.id, place.writtenName() + place.marks(), site.site.name,
                                site.miss ? decimal(site.miss->km) : QString(),
                                site.miss ? decimal(site.miss->fit, 4) : QString(), place.remark});
        if (!rows.empty())
            page_.table(tr("Places whose site contradicts its neighbours (!), and emended places (*)."),
                        {{tr("Id"), {}, false},
                         {tr("Name"), {}, false},
                         {tr("Site"), {}, false},
                         {tr("Miss"), tr("From where its neighbours put the place to the site, in km.")},
                         {tr("Fit"), tr("The probability of so large a miss, if the site is right.")},
                         {tr("Remark"), {}, false}},
                        rows);
    }

    void addIdentified() {
        Page::Rows rows;
        for (std::size_t i = 0; i < atlas_.places.size(); ++i)
            if (const AtlasPlace& place = atlas_.places[i]; place.match() != nullptr) {
                const std::optional<std::size_t>& unit = result_.places[place.index].unit;
                rows.push_back({place.id, place.writtenName(), degreesAndMinutes(place.corrected.lon),
                                degreesAndMinutes(place.corrected.lat), matchOf(place),
                                degreesAndMinutes(place.position().lon),
                                degreesAndMinutes(place.position().lat), decimal(place.residual.lon.value),
                                decimal(place.residual.lat.value),
                                unit ? unitCell(*unit) : QStringLiteral("–"),
                                unit ? decimal(place.support.value_or(0), 2) : QString()});
            }
        page_.table(tr("The identified places."),
                    {{tr("Id"), {}, false},
                     {tr("Name"), {}, false},
                     {"Λ*", tr("The chosen reading's longitude, rotation corrected.")},
                     {"Φ*", tr("Its latitude.")},
                     {tr("Identification"), {}, false},
                     {"λ", tr("The chosen identification's longitude.")},
                     {"φ", tr("Its latitude.")},
                     {"Δλ", tr("Rectified less modern longitude, in arc minutes.")},
                     {"Δφ", tr("The same for latitude.")},
                     {tr("Unit")},
                     {tr("Support"), tr("The share of its unit's other places that it can expect to keep.")}},
                    rows);
    }

    void addUnidentified() {
        Page::Rows rows;
        for (const AtlasPlace& place : atlas_.places)
            if (const Ellipse ellipse = place.roundedEllipse(); place.match() == nullptr)
                rows.push_back({place.id, place.writtenName(), degreesAndMinutes(place.corrected.lon),
                                degreesAndMinutes(place.corrected.lat), degreesAndMinutes(place.computed.lon),
                                degreesAndMinutes(place.computed.lat), decimal(ellipse.major),
                                decimal(ellipse.minor), decimal(ellipse.azimuth) + QChar(0xB0)});
        if (!rows.empty())
            page_.table(
                tr("The unidentified places."),
                {{tr("Id"), {}, false},
                 {tr("Name"), {}, false},
                 {"Λ*", tr("Ptolemy's longitude, rotation corrected.")},
                 {"Φ*", tr("His latitude.")},
                 {"λ", tr("The predicted modern longitude.")},
                 {"φ", tr("The predicted latitude.")},
                 {"a",
                  tr("Major semi-axis of the %1 ellipse, in km.").arg(percent(result_.model.probability))},
                 {"b", tr("Its minor semi-axis.")},
                 {tr("Azimuth"), tr("Of the major axis, clockwise from north.")}},
                rows);
    }

    const Atlas& atlas_;
    const Places& places_;
    const RectifySettings& settings_;
    const Rectification& result_;
    Page page_;
};

} // namespace

QByteArray rectifyReport(const Log& log, const Atlas& atlas, const Places& places,
                         const RectifySettings& settings, const Rectification& result,
                         const TurnFigure& figure, const Changes* changes) {
    return RectifyReport(atlas, places, settings, result).write(log, figure, changes);
}

} // namespace ptolemy::plugin
