#include "core/geo/sphere.h"
#include "plugin/pipeline/candidates.h"
#include "plugin/publish/report/reports.h"

namespace ptolemy::plugin {
namespace {

struct Counts {
    int places = 0;
    int given = 0;
    int sure = 0;
    int doubtful = 0;
    int unplaced = 0;
    double expectedWrong = 0;

    int absent() const { return places - given - sure - doubtful - unplaced; }

    void add(const Place& place, const PlaceIdentity& identity) {
        const Proposal first = identity.proposals.empty() ? Proposal() : identity.proposals.front();
        ++places;
        if (!place.candidates.empty())
            ++given;
        else if (identity.matched)
            ++(first.probability >= sureProbability ? sure : doubtful);
        else if (!first.placed() && first.probability > 0.5)
            ++unplaced;
        expectedWrong += identity.matched ? 1 - first.probability : 0;
    }
};

void addCounts(Page& page, const Places& places, const Matches& matches, const Counts& all) {
    QStringList provinces;
    QHash<QString, Counts> byProvince;
    for (std::size_t i = 0; i < matches.result.places.size(); ++i) {
        provinces << places.records[i].shownProvince();
        byProvince[provinces.last()].add(places.catalogue[i], matches.result.places[i]);
    }
    provinces.removeDuplicates();
    const auto rowOf = [](const QString& name, const Counts& counts) {
        std::vector<Page::Cell> row{name};
        for (const int count :
             {counts.places, counts.given, counts.sure, counts.doubtful, counts.unplaced, counts.absent()})
            row.emplace_back(QString::number(count));
        return row;
    };
    Page::Rows rows{rowOf(tr("All"), all)};
    for (const QString& province : std::as_const(provinces))
        if (provinces != QStringList{QString()})
            rows.push_back(rowOf(province.isEmpty() ? tr("No province") : province, byProvince[province]));
    page.section(tr("By province"));
    page.table(tr("The places of each province."),
               {{tr("Province"), {}, false},
                {tr("Places")},
                {tr("Given"), tr("Identified before this run.")},
                {tr("Sure"), tr("Matched with %1 or more.").arg(percent(sureProbability))},
                {tr("Doubtful"), tr("Matched with less.")},
                {tr("Feature only"), tr("Known to belong to a feature, but not where.")},
                {tr("Not found")}},
               rows);
}

void addContradictions(Page& page, const Places& places, const Matches& matches) {
    Page::Rows rows;
    for (std::size_t i = 0; i < matches.result.places.size(); ++i)
        if (matches.result.places[i].contradicted) {
            const Candidate& own = places.catalogue[i].candidates.front();
            const Proposal& other = matches.result.places[i].proposals.front();
            rows.push_back(
                {Page::passageOf(places.records[i]), Page::labelOf(places.records[i]), qs(own.name),
                 matches.siteOf(other).name, decimal(distanceKm(own.position, other.position)),
                 decimal(percentOf(other.probability) / 100.0, 2), evidenceFor(places, matches, i, other)});
        }
    page.section(tr("Where the gazetteer contradicts your identifications"));
    if (rows.empty())
        page.paragraph(tr("Nowhere."));
    else
        page.placeTable(
            tr("Your identifications were kept. Without them, these sites would have been chosen."),
            {{tr("Yours"), {}, false},
             {tr("The gazetteer's"), {}, false},
             {"km", tr("Between the two.")},
             {tr("Probability")},
             {tr("Evidence"), {}, false}},
            rows);
}

void addMatches(Page& page, const Places& places, const Matches& matches, const QString& caption,
                double lowest, double below) {
    std::vector<std::pair<double, std::size_t>> chosen;
    for (std::size_t i = 0; i < matches.result.places.size(); ++i)
        if (matches.result.places[i].matched)
            if (const double probability = matches.result.places[i].proposals.front().probability;
                probability >= lowest && probability < below)
                chosen.emplace_back(lowest == 0 ? probability : 0, i);
    std::sort(chosen.begin(), chosen.end());
    Page::Rows rows;
    for (const auto& [order, i] : chosen) {
        const Proposal& match = matches.result.places[i].proposals.front();
        rows.push_back({Page::passageOf(places.records[i]), Page::labelOf(places.records[i]),
                        matches.siteOf(match).name, decimal(percentOf(match.probability) / 100.0, 2),
                        evidenceFor(places, matches, i, match)});
    }
    if (rows.empty())
        page.paragraph(tr("There are none."));
    else
        page.placeTable(caption,
                        {{tr("Site"), {}, false},
                         {tr("Probability"), tr("That the place lies within about 10 km of the site.")},
                         {tr("Evidence"), {}, false}},
                        rows);
}

} // namespace

QByteArray identifyReport(const Log& log, const Places& places, const Matches& matches,
                          const QString& gazetteer) {
    Counts all;
    for (std::size_t i = 0; i < matches.result.places.size(); ++i)
        all.add(places.catalogue[i], matches.result.places[i]);
    Page page(tr("Identification of Ptolemy's places"));
    page.findings(
        {tr("Of %1 places, %2 were given, and %3 were matched with sites of the gazetteer.")
             .arg(all.places)
             .arg(all.given)
             .arg(all.sure + all.doubtful),
         tr("%1 of these machine matches have a probability of %2 or more. By their probabilities, about "
            "%3 of all matches are wrong.")
             .arg(QString::number(all.sure), percent(sureProbability), decimal(all.expectedWrong)),
         tr("%1 places belong to a river, an island or a roughly located site that gives them no "
            "position.")
             .arg(all.unplaced),
         tr("For %1 places no site is likely enough. The gazetteer lacks them, or has them under another "
            "name.")
             .arg(all.absent()),
         tr("A gazetteer may have taken a site's position from Ptolemy, and then a match confirms "
            "nothing.")},
        log);
    page.warnings(log);
    QStringList addresses;
    for (const auto& [index, site] : matches.sites)
        addresses << site.link;
    page.paragraph(inWords(creditsFor(addresses, gazetteer)));
    addCounts(page, places, matches, all);
    if (all.given > 0)
        addContradictions(page, places, matches);
    page.section(tr("Doubtful matches"));
    addMatches(page, places, matches,
               tr("The matches below %1, the least likely first.").arg(percent(sureProbability)), 0,
               sureProbability);
    page.section(tr("The other matches"));
    addMatches(page, places, matches, tr("The matches of %1 or more.").arg(percent(sureProbability)),
               sureProbability, 2);
    return page.finish(log, places.records);
}

} // namespace ptolemy::plugin
