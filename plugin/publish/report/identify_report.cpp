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
};

class IdentifyReport {
public:
    IdentifyReport(const Places& places, const Matches& matches)
        : places_(places), matches_(matches), result_(matches.result),
          page_(tr("Identification of Ptolemy's places")) {
        for (std::size_t i = 0; i < result_.places.size(); ++i) {
            const QString province = places.records[i].shownProvince();
            if (!byProvince_.contains(province))
                provinces_ << province;
            count(i, byProvince_[province]);
            count(i, all_);
        }
    }

    QByteArray write(const Log& log, const QString& gazetteer) {
        page_.findings(
            {tr("Of %1 places, %2 were given, and %3 were matched with sites of the gazetteer.")
                 .arg(all_.places)
                 .arg(all_.given)
                 .arg(all_.sure + all_.doubtful),
             tr("%1 of these machine matches have a probability of %2 or more. By their probabilities, about "
                "%3 of all matches are wrong.")
                 .arg(QString::number(all_.sure), percent(sureProbability), decimal(all_.expectedWrong)),
             tr("%1 places belong to a river, an island or a roughly located site that gives them no "
                "position.")
                 .arg(all_.unplaced),
             tr("For %1 places no site is likely enough. The gazetteer lacks them, or has them under another "
                "name.")
                 .arg(all_.absent()),
             tr("A gazetteer may have taken a site's position from Ptolemy, and then a match confirms "
                "nothing.")},
            log);
        page_.warnings(log);
        QStringList addresses;
        for (const auto& [index, site] : matches_.sites)
            addresses << site.link;
        page_.paragraph(inWords(creditsFor(addresses, gazetteer)));
        addCounts();
        addContradictions();
        page_.section(tr("Doubtful matches"));
        addMatches(tr("The matches below %1, the least likely first.").arg(percent(sureProbability)), 0,
                   sureProbability);
        page_.section(tr("The other matches"));
        addMatches(tr("The matches of %1 or more.").arg(percent(sureProbability)), sureProbability, 2);
        page_.search(places_.records);
        return page_.finish(log);
    }

private:
    void count(std::size_t place, Counts& counts) const {
        const PlaceIdentity& identity = result_.places[place];
        const Proposal first = identity.proposals.empty() ? Proposal() : identity.proposals.front();
        ++counts.places;
        if (!places_.catalogue[place].candidates.empty())
            ++counts.given;
        else if (identity.matched)
            ++(first.probability >= sureProbability ? counts.sure : counts.doubtful);
        else if (!first.placed() && first.probability > 0.5)
            ++counts.unplaced;
        counts.expectedWrong += identity.matched ? 1 - first.probability : 0;
    }

    void addCounts() {
        const auto rowOf = [](const QString& name, const Counts& counts) {
            std::vector<Page::Cell> row{name};
            for (const int count : {counts.places, counts.given, counts.sure, counts.doubtful,
                                    counts.unplaced, counts.absent()})
                row.emplace_back(QString::number(count));
            return row;
        };
        Page::Rows rows{rowOf(tr("All"), all_)};
        for (const QString& province : std::as_const(provinces_))
            if (provinces_ != QStringList{QString()})
                rows.push_back(
                    rowOf(province.isEmpty() ? tr("No province") : province, byProvince_[province]));
        page_.section(tr("By province"));
        page_.table(tr("The places of each province."),
                    {{tr("Province"), {}, false},
                     {tr("Places")},
                     {tr("Given"), tr("Identified before this run.")},
                     {tr("Sure"), tr("Matched with %1 or more.").arg(percent(sureProbability))},
                     {tr("Doubtful"), tr("Matched with less.")},
                     {tr("Feature only"), tr("Known to belong to a feature, but not where.")},
                     {tr("Not found")}},
                    rows);
    }

    void addContradictions() {
        if (all_.given == 0)
            return;
        Page::Rows rows;
        for (std::size_t i = 0; i < result_.places.size(); ++i)
            if (result_.places[i].contradicted) {
                const Candidate& own = places_.catalogue[i].candidates.front();
                const Proposal& other = result_.places[i].proposals.front();
                rows.push_back({Page::passageOf(places_.records[i]), Page::labelOf(places_.records[i]),
                                qs(own.name), matches_.siteOf(other).name,
                                decimal(distanceKm(own.position, other.position)),
                                decimal(percentOf(other.probability) / 100.0, 2),
                                evidenceFor(places_, matches_, i, other)});
            }
        page_.section(tr("Where the gazetteer contradicts your identifications"));
        if (rows.empty())
            page_.paragraph(tr("Nowhere."));
        else
            page_.table(
                tr("Your identifications were kept. Without them, these sites would have been chosen."),
                {{tr("Passage"), {}, false},
                 {tr("Place"), {}, false},
                 {tr("Yours"), {}, false},
                 {tr("The gazetteer's"), {}, false},
                 {"km", tr("Between the two.")},
                 {tr("Probability")},
                 {tr("Evidence"), {}, false}},
                rows);
    }

    void addMatches(const QString& caption, double lowest, double below) {
        std::vector<std::pair<double, std::size_t>> chosen;
        for (std::size_t i = 0; i < result_.places.size(); ++i)
            if (result_.places[i].matched)
                if (const double probability = result_.places[i].proposals.front().probability;
                    probability >= lowest && probability < below)
                    chosen.emplace_back(lowest == 0 ? probability : 0, i);
        std::sort(chosen.begin(), chosen.end());
        Page::Rows rows;
        for (const auto& [order, i] : chosen) {
            const Proposal& match = result_.places[i].proposals.front();
            rows.push_back({Page::passageOf(places_.records[i]), Page::labelOf(places_.records[i]),
                            matches_.siteOf(match).name, decimal(percentOf(match.probability) / 100.0, 2),
                            evidenceFor(places_, matches_, i, match)});
        }
        if (rows.empty())
            page_.paragraph(tr("There are none."));
        else
            page_.table(caption,
                        {{tr("Passage"), {}, false},
                         {tr("Place"), {}, false},
                         {tr("Site"), {}, false},
                         {tr("Probability"), tr("That the place lies within about 10 km of the site.")},
                         {tr("Evidence"), {}, false}},
                        rows);
    }

    const Places& places_;
    const Matches& matches_;
    const Identification& result_;

    Page page_;
    QStringList provinces_;
    QHash<QString, Counts> byProvince_;
    Counts all_;
};

} // namespace

QByteArray identifyReport(const Log& log, const Places& places, const Matches& matches,
                          const QString& gazetteer) {
    return IdentifyReport(places, matches).write(log, gazetteer);
}

} // namespace ptolemy::plugin
