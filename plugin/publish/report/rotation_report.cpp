#include "plugin/publish/report/figure.h"
#include "plugin/publish/report/reports.h"
#include "plugin/qgis/styles/palette.h"

namespace ptolemy::plugin {
namespace {

using Mark = Figure::Mark;

QString plusMinus(double degrees, ArcMinutes sd, bool fixed) {
    return degreesAndMinutes(degrees) +
           (fixed ? tr(" (fixed)")
                  : QStringLiteral(" ± ") + (sd.value < 60 ? decimal(sd.value, 1) + QChar(0x2032)
                                                           : degreesAndMinutes(sd.degrees())));
}

void addPivotFigure(Page& page, const Places& places, const RotationEstimate& estimate) {
    const RotationFit& fit = estimate.fit;
    const Pair pivot = plain(fit.rotation.pivot());
    const Ellipse& arc = fit.pivotEllipse;
    const std::vector<Pair> outline =
        Ellipse{kmPerDegree * arc.major, kmPerDegree * arc.minor, arc.azimuth}.outlineAround(asModern(pivot),
                                                                                             72);
    Figure figure(tr("The pivot in Ptolemy's frame"), outline, 0.8, 700);
    figure.area(outline, unitColour(5), 0.2, true);
    figure.label(pivot, tr("Pivot"));
    std::vector<std::pair<double, std::size_t>> near;
    for (std::size_t i = 0; i < places.catalogue.size(); ++i)
        near.emplace_back(arcDegrees(pivot, plain(places.catalogue[i].preferred())), i);
    std::sort(near.begin(), near.end());
    near.resize(std::min<std::size_t>(near.size(), 150));
    for (const auto& [distance, i] : near) {
        figure.mark(plain(places.catalogue[i].preferred()), Mark::Circle, Qt::white, 3,
                    places.records[i].shownName());
        figure.label(plain(places.catalogue[i].preferred()), places.records[i].shownName());
    }
    figure.mark(pivot, Mark::Triangle, unitColour(5), 5);
    page.figure({figure}, tr("The estimated pivot (triangle) among Ptolemy's places. The ellipse holds the "
                             "true pivot with a probability of %1, if the places' errors are independent.")
                              .arg(percent(estimate.options.probability)));
}

/// The ancient positions before and after the correction.
void addCorrectionFigure(Page& page, const Places& places, const Rotation& rotation) {
    const bool any = rotation.angle() != 0;
    const bool crowded = places.catalogue.size() > 500;
    std::vector<Pair> all;
    for (const Place& place : places.catalogue) {
        const AncientPoint given = place.preferred();
        all.insert(all.end(),
                   {plain(given), plain(any && place.turn != 0 ? rotation.correct(given) : given)});
    }
    const auto panel = [&](const QString& title, bool corrected) {
        Figure figure(title, all, 0.3, any ? 520 : 900);
        for (std::size_t i = 0; i < places.catalogue.size(); ++i) {
            const bool turned = any && places.catalogue[i].turn != 0;
            figure.mark(all[2 * i + (corrected ? 1 : 0)], turned || crowded ? Mark::Circle : Mark::Square,
                        unitColour(turned ? 0 : 1), crowded ? 1.2 : 3,
                        crowded ? QString() : places.records[i].shownName());
        }
        if (any)
            figure.mark(plain(rotation.pivot()), Mark::Triangle, unitColour(5), 5, tr("Pivot"));
        return figure;
    };
    const Figure before = panel(tr("As transmitted"), false);
    if (any)
        page.figure(
            {before, panel(tr("Rotation corrected"), true)},
            tr("The places in Ptolemy's degrees before and after the correction. Blue: turned places. "
               "Orange: places that were not turned. Triangle: a pivot."));
    else
        page.figure({before},
                    tr("The places at Ptolemy's own longitudes and latitudes. No rotation was applied."));
}

} // namespace

QString describeRotation(const Rotation& rotation) {
    return tr("turned by %1 %2 about the point at longitude %3, latitude %4")
        .arg(degreesAndMinutes(std::abs(rotation.angle())),
             rotation.angle() < 0 ? tr("clockwise") : tr("anticlockwise"),
             degreesAndMinutes(rotation.pivot().lon), degreesAndMinutes(rotation.pivot().lat));
}

void addRotationEstimate(Page& page, const Places& places, const RotationEstimate& estimate) {
    const RotationFit& fit = estimate.fit;
    const RotationOptions& options = estimate.options;
    if (fit.pivotEllipse.major > 0)
        addPivotFigure(page, places, estimate);
    Page::Rows rows;
    for (const Axis axis : axes)
        rows.push_back(
            {tr("Pivot, %1").arg(tr(axisName(axis))),
             plusMinus(fit.rotation.pivot()[axis], fit.pivotSd[axis], options.pivot[axis].has_value())});
    rows.push_back({tr("Angle, anticlockwise positive"),
                    plusMinus(fit.rotation.angle(), fit.angleSd, options.angle.has_value())});
    for (const Axis axis : axes)
        rows.push_back({tr("Average shift in %1").arg(tr(axisName(axis))),
                        plusMinus(fit.shift[axis], fit.shiftSd[axis], false)});
    for (const Axis axis : axes)
        rows.push_back({tr("Scale of %1").arg(tr(axisName(axis))),
                        decimal(fit.scales[axis], 3) +
                            (options.scales[axis] ? tr(" (fixed)")
                                                  : QStringLiteral(" ± ") + decimal(fit.scaleSd[axis], 3))});
    page.table(
        tr("The adjustment of the rotation on %1 places. Before the turn, ancient = scale × modern + shift.")
            .arg(estimate.controls.size()),
        {{tr("Quantity"), {}, false}, {tr("Value"), tr("With one standard deviation, scaled by s₀.")}}, rows);

    page.table(estimate.sigmasEstimated ? tr("The overall test of the rotation. The sigmas were estimated "
                                             "from these data, so it could not fail and is not made.")
                                        : tr("The overall test of the rotation."),
               {{"s₀", tr("The actual scatter as a multiple of the assumed sigmas; 1 if they are right.")},
                {"vᵀPv", tr("The sum of the squared corrections, each divided by its variance.")},
                {tr("Redundancy"), tr("Observations less unknowns.")},
                {tr("Critical"),
                 tr("The χ² value that a sound model exceeds in %1 of cases.").arg(percent(options.alpha))},
                {tr("Test"), {}, false}},
               {{decimal(fit.s0, 3), decimal(fit.overall.statistic, 1), decimal(fit.overall.freedom),
                 decimal(fit.overall.critical, 1), verdictOf(fit.overall)}});
}

QByteArray rotationReport(const Log& log, const Places& places, const RotationEstimate& estimate) {
    const RotationFit& fit = estimate.fit;
    Page page(tr("The rotation of Ptolemy's places"));
    QStringList findings{tr("%1 identified places are best explained as %2.")
                             .arg(QString::number(estimate.controls.size()), describeRotation(fit.rotation))};
    if (!estimate.options.angle)
        findings
            << tr("The angle has a standard deviation of %1.").arg(degreesAndMinutes(fit.angleSd.degrees()));
    findings
        << (fit.weakPivot
                ? tr("The data do not determine the pivot: another pivot with another shift fits as well.")
                : tr("The pivot has standard deviations of %1′ in longitude and %2′ in latitude.")
                      .arg(decimal(fit.pivotSd.lon.value), decimal(fit.pivotSd.lat.value)));
    if (!estimate.sigmasEstimated)
        findings << tr("The places scatter %1 times as much as assumed, and the overall test is %2.")
                        .arg(decimal(fit.s0, 2), verdictOf(fit.overall));
    QStringList excluded;
    for (const RotationControl& control : estimate.excluded)
        excluded << qs(control.id);
    if (!excluded.isEmpty())
        findings << log.forReaders(
            tr("Some are left out as gross errors, more than four standard deviations off. Ids: %1.")
                .arg(listOf(excluded)));
    page.findings(findings, log);
    page.warnings(log);

    page.section(tr("The rotation"));
    addCorrectionFigure(page, places, fit.rotation);
    addRotationEstimate(page, places, estimate);

    const QHash<QString, std::size_t> indices = places.indices();
    Page::Rows rows;
    for (std::size_t i = 0; i < estimate.controls.size(); ++i) {
        const RotationControl& control = estimate.controls[i];
        const PlaceRecord& place = places.records[indices[qs(control.id)]];
        rows.push_back({Page::passageOf(place), Page::labelOf(place), degreesAndMinutes(control.ancient.lon),
                        degreesAndMinutes(control.ancient.lat), decimal(fit.corrections[i].lon.value),
                        decimal(fit.corrections[i].lat.value), decimal(control.sigma.lon.value),
                        decimal(control.sigma.lat.value)});
    }
    page.placeTable(tr("The control points."),
                    {{"Λ", tr("Ptolemy's longitude.")},
                     {"Φ", tr("His latitude.")},
                     {"v Λ", tr("The adjusted longitude less his, in arc minutes.")},
                     {"v Φ", tr("The same for latitude.")},
                     {"σ Λ", tr("The assumed standard deviation of his longitude, in arc minutes.")},
                     {"σ Φ", tr("The same for latitude.")}},
                    rows);
    return page.finish(log, places.records);
}

} // namespace ptolemy::plugin
