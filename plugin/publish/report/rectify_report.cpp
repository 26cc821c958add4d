#include "core/base/lists.h"
#include "plugin/publish/report/reports.h"
#include "plugin/publish/report/turn_figure.h"
#include "plugin/records/review/review.h"

namespace ptolemy::plugin {
namespace {

/// As the panel's queue has them.
std::vector<Concern> concernsIn(const Atlas& atlas, const DecisionLog& decisions) {
    const Atlas& whole = atlas.whole != nullptr ? *atlas.whole : atlas;
    const Review review({whole.places.begin(), whole.places.end()}, decisions);
    QHash<QString, const AtlasPlace*> shown;
    for (const AtlasPlace& place : atlas.places)
        shown[place.id] = &place;
    std::vector<Concern> concerns;
    for (const std::size_t i : review.doubtful({}))
        if (const AtlasPlace* place = shown.value(review[i].id))
            concerns.push_back({place, review.concernOf(i).reason});
    return concerns;
}

QStringList findingsOf(const Log& log, const Atlas& atlas, const Rectification& result) {
    const Tally tally = atlas.tally();
    QStringList list{tr("Places: %1.").arg(tally.gradesInWords())};
    if (const int identified = tally.places - tally.unidentified(); tally.unchecked() > 0)
        list << tr("%1 identifications are machine matches that nobody has checked. They were chosen because "
                   "they fit, so the error to expect is somewhat too small.")
                    .arg(tally.unchecked() == identified
                             ? tr("All %1").arg(identified)
                             : tr("%1 of the %2").arg(tally.unchecked()).arg(identified));
    list << joined(
        {tally.errorsInWords(),
         tally.contradictions == 0
             ? QString()
             : tr("%1 of the identified places contradict their neighbours.").arg(tally.contradictions)});
    QStringList turns;
    for (int turn = 1; turn <= std::ssize(result.turns); ++turn)
        if (std::ranges::count(atlas.places, turn, &AtlasPlace::turn) > 0)
            turns << tr("by %1° %2")
                         .arg(decimal(std::abs(result.turns[turn - 1].rotation.angle())),
                              whereIsTurn(log, result, turn));
    if (!turns.isEmpty())
        list << tr("Ptolemy's map was turned %1. That has been undone.").arg(turns.join(tr(", and ")));
    list.removeAll(QString());
    return list;
}

void addChanges(Page& page, const Changes& changes) {
    page.section(tr("Changes since %1").arg(changes.earlierName));
    page.paragraph(changes.summary);
    for (const auto& [title, figures] : changes.comparisons) {
        Page::Rows rows;
        for (const QStringList& row : figures)
            rows.emplace_back(row.begin(), row.end());
        page.bareTable({{title, {}, false}, {capitalised(changes.earlierName)}, {tr("Now")}}, rows);
    }
    Page::Rows rows;
    for (const Changes::Change& change : changes.list) {
        const auto shown = [](const QString& text) { return text.isEmpty() ? QStringLiteral("–") : text; };
        rows.push_back(
            {Page::passageOf(change.place()), change.place().shownName(),
             change.before != nullptr && change.after != nullptr ? decimal(change.km) : QString()});
        for (const auto& [name, from, to] : change.states())
            rows.back().emplace_back(from == to ? to : shown(from) + QStringLiteral(" → ") + shown(to));
    }
    if (!rows.empty())
        page.placeTable(
            tr("The places that changed, the farthest moved first."),
            {{"km", tr("How far it moved. A move alone counts beyond 5 km and a tenth of the earlier "
                       "ellipse's longer semi-axis.")},
             {tr("Status"), {}, false},
             {tr("Unit"), {}, false},
             {tr("Identification"), {}, false}},
            rows);
}

void addTurnFigure(Page& page, const TurnFigure& figure) {
    page.section(tr("What was turned"));
    for (int row = 0; row < figure.stories.size(); ++row)
        page.figure(figure.rows[row],
                    figure.stories[row] + (row == 0 ? ' ' + figure.key.join(' ') : QString()));
}

void addLeftOut(Page& page, const Atlas& atlas) {
    Page::Rows rows;
    for (const AtlasPlace& place : atlas.places)
        if (place.status == Status::GrossError || place.status == Status::Unassigned)
            rows.push_back({Page::passageOf(place), place.shownName(), place.matchName(),
                            decimal(place.residualKm), place.unitRemark});
    if (!rows.empty())
        page.fold(tr("The places that are in no unit"), [&] {
            page.placeTable(
                tr("Places left out, and why. A miscopying that would make a place fit is a conjecture: with "
                   "so many slips to choose from, one often fits by chance."),
                {{tr("Identification"), {}, false},
                 {"km", tr("From the rectified position to the identification.")},
                 {tr("Reason"),
                  tr("A normalised residual is the residual divided by its standard deviation."), false}},
                rows);
        });
}

} // namespace

QByteArray rectifyReport(const Log& log, const Atlas& atlas, const Places& places,
                         const RectifySettings& settings, const Rectification& result,
                         const Changes* changes) {
    constexpr std::size_t firstConcerns = 10;
    Page page(joined({tr("Where Ptolemy's places are"), atlas.partTitle}, ": "));
    page.findings(findingsOf(log, atlas, result), log);
    const std::vector<Concern> concerns = concernsIn(atlas, places.decisions);
    page.section(tr("What to check first"));
    if (concerns.empty())
        page.paragraph(tr("No identification is in doubt."));
    else
        addConcerns(page, std::span(concerns).first(std::min(firstConcerns, concerns.size())));
    page.warnings(log);
    page.contents();
    if (changes != nullptr)
        addChanges(page, *changes);
    if (std::ranges::any_of(atlas.places, &AtlasPlace::turn))
        addTurnFigure(page, TurnFigure(log, atlas, result));
    addProvinces(page, atlas, concerns);

    page.section(tr("The paper's tests and tables"));
    page.fold(tr("The analysis of all places, in sentences"),
              [&] { page.list(analysisInWords(settings, result, log)); });
    for (std::size_t t = 0; t < result.turns.size(); ++t)
        if (const std::optional<RotationEstimate>& estimate = result.turns[t].estimate)
            page.fold(tr("The turned block %1").arg(whereIsTurn(log, result, static_cast<int>(t) + 1)), [&] {
                addRotationEstimate(page, places, *estimate);
                if (const std::optional<finding::RotationByUnits>& byUnits = result.turns[t].byUnits)
                    page.paragraph(qs(log.sentence(*byUnits)));
            });
    if (!result.units.empty())
        addUnitTables(page, log, places, settings, result);
    addLeftOut(page, atlas);
    page.section(tr("Sources"));
    page.paragraph(atlas.sourcesUsed().join(' '));

    std::vector<SearchEntry> entries =
        eachOf(atlas.places, [](const AtlasPlace& place) { return searchEntryOf(place); });
    std::ranges::move(searchEntriesBy("province", atlas.places, &LocatedPlace::shownProvince),
                      std::back_inserter(entries));
    return page.finish(log, std::move(entries));
}

} // namespace ptolemy::plugin
