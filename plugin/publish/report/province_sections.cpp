// The report's list of what to check, and its section for each province.

#include "plugin/publish/report/reports.h"

namespace ptolemy::plugin {
namespace {

std::vector<Page::Column> columnsOfText() {
    return {{tr("Passage"), {}, false},
            {tr("Place"), marksInWords() + '.', false},
            {"Λ*", tr("The longitude of the reading that was used, with any turn undone.")},
            {"Φ*", tr("Its latitude.")},
            {"λ", tr("The modern longitude of the site, or of the prediction.")},
            {"φ", tr("Its latitude.")}};
}

std::vector<Page::Column> columnsOfSites() {
    return {{tr("Site"), {}, false},
            {tr("Grade"), tr("How sure the identification is."), false},
            {tr("Miss"), tr("From where its neighbours put the place to the site, in km.")},
            {tr("Fit"), tr("The probability of so large a miss, if the site is right.")},
            {"Δλ", tr("Rectified less modern longitude, in arc minutes.")},
            {"Δφ", tr("The same for latitude.")},
            {tr("Unit")},
            {tr("Support"), tr("The share of its unit's other places that it can expect to keep.")}};
}

std::vector<Page::Column> columnsOfEllipses(double probability) {
    return {{"a", tr("The major semi-axis of the %1 ellipse, in km.").arg(percent(probability))},
            {"b", tr("Its minor semi-axis.")},
            {tr("Azimuth"), tr("Of the major axis, clockwise from north.")},
            {tr("Site"), {}, false},
            {tr("Grade"), {}, false}};
}

std::vector<Page::Column> operator+(std::vector<Page::Column> first,
                                    const std::vector<Page::Column>& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

std::vector<Page::Cell> rowOf(const AtlasPlace& place) {
    std::vector<Page::Cell> row{Page::passageOf(place),
                                Page::labelOf(place, place.marks()),
                                degreesAndMinutes(place.corrected.lon),
                                degreesAndMinutes(place.corrected.lat),
                                degreesAndMinutes(place.position().lon),
                                degreesAndMinutes(place.position().lat)};
    const QString site = place.site ? place.site->site.shownName() : QString();
    const std::optional<int> chance = place.percent();
    const QString grade = place.denial() != nullptr ? tr("not known")
                          : !place.site             ? QString()
                                                    : joined({gradeName(place.grade), place.certaintyWord(),
                                                  chance ? QString::number(*chance) + '%' : QString()},
                                                             ", ");
    if (const CandidateRecord* match = place.match()) {
        const Miss miss = match->miss.value_or(Miss());
        row.insert(row.end(), {site, grade, decimal(miss.km), decimal(std::floor(1e3 * miss.fit) / 1e3, 3),
                               decimal(place.residual.lon.value), decimal(place.residual.lat.value),
                               place.unit.isEmpty() ? QStringLiteral("–") : place.unit,
                               place.unit.isEmpty() ? QString() : decimal(place.support.value_or(0), 2)});
    } else {
        const Ellipse ellipse = place.roundedEllipse();
        row.insert(row.end(), {decimal(ellipse.major), decimal(ellipse.minor),
                               decimal(ellipse.azimuth) + QChar(0xB0), site, grade});
    }
    return row;
}

void addProvince(Page& page, const std::vector<const AtlasPlace*>& places,
                 const std::vector<Concern>& concerns, double probability) {
    Tally tally;
    Page::Rows identified;
    Page::Rows predicted;
    QStringList remarks;
    for (const AtlasPlace* place : places) {
        tally.add(*place);
        if (place->status)
            (place->match() != nullptr ? identified : predicted).push_back(rowOf(*place));
        if (place->emended || place->conjecture || place->edition || place->verdict() == Verdict::NoPlace)
            remarks << tr("%1 (%2): %3")
                           .arg(place->shownName(), Page::passageOf(*place),
                                joined({verdictInWords(place->verdict()), place->remark, place->note()}));
    }
    page.paragraph(joined({tr("Places: %1.").arg(tally.gradesInWords()), tally.errorsInWords()}));
    if (!concerns.empty())
        page.fold(tr("To check: %1").arg(concerns.size()), [&] { addConcerns(page, concerns); });
    if (!identified.empty())
        page.fold(tr("At their sites: %1").arg(identified.size()),
                  [&] { page.bareTable(columnsOfText() + columnsOfSites(), identified); });
    if (!predicted.empty())
        page.fold(tr("Predicted: %1").arg(predicted.size()),
                  [&] { page.bareTable(columnsOfText() + columnsOfEllipses(probability), predicted); });
    if (!remarks.isEmpty())
        page.fold(tr("Conjectures and corrections: %1").arg(remarks.size()), [&] { page.list(remarks); });
}

} // namespace

void addConcerns(Page& page, std::span<const Concern> concerns) {
    Page::Rows rows;
    for (const auto& [place, reason] : concerns) {
        Page::Cell label = Page::labelOf(*place);
        label.link = true;
        rows.push_back({QString::number(rows.size() + 1), Page::passageOf(*place), place->shownProvince(),
                        label, reason});
    }
    page.bareTable({{{}},
                    {tr("Passage"), {}, false},
                    {tr("Province"), {}, false},
                    {tr("Place"), {}, false},
                    {tr("Why"), {}, false}},
                   rows);
}

void addProvinces(Page& page, const Atlas& atlas, const std::vector<Concern>& concerns) {
    QStringList titles;
    QHash<QString, std::vector<const AtlasPlace*>> places;
    for (const AtlasPlace* place : atlas.inOrder())
        if (!place->readings.empty()) {
            titles << place->shownProvince();
            places[titles.last()].push_back(place);
        }
    titles.removeDuplicates();
    page.section(titles == QStringList(QString()) ? tr("The places") : tr("The provinces"));
    page.fold(tr("What the columns of the tables mean"), [&] {
        page.define(columnsOfText() + columnsOfSites() + columnsOfEllipses(atlas.probability));
    });
    for (const QString& title : std::as_const(titles)) {
        if (!title.isEmpty() || titles.size() > 1)
            page.subsection(title.isEmpty() ? tr("Places without a province") : capitalised(title),
                            "province " + title);
        std::vector<Concern> own = concerns;
        std::erase_if(own, [&](const Concern& concern) { return concern.place->shownProvince() != title; });
        addProvince(page, places[title], own, atlas.probability);
    }
}

} // namespace ptolemy::plugin
