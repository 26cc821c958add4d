#include "core/identification/suggest.h"
#include "core/geo/sphere.h"
#include "plugin/algorithms/recipes.h"
#include "plugin/input/gazetteer.h"
#include "plugin/input/places.h"
#include "plugin/input/rectified.h"
#include "plugin/input/source.h"
#include "plugin/styles/candidate_style.h"

namespace ptolemy::plugin {
namespace {

void defineSuggest(Form& form) {
    form.table({"INPUT", tr("Rectified places"), tr("The main output of Rectify.")});
    defineGazetteer(form);
    form.integer({"COUNT", tr("Suggestions for each place"), tr("The likeliest sites to keep.")}, 3, 1,
                 mostCandidates);
    form.flag({"USE_NAMES", tr("Compare names"), tr("Otherwise only positions count.")}, true);
    form.show(Shown::Advanced);
    form.choice({"PLACES", tr("Places to find"),
                 tr("outside_units also looks for better sites for gross errors and unassigned places.")},
                {"unidentified", "outside_units"});
    form.flag(
        {"KEEP_MATCHES", tr("Add the present identifications"),
         tr("They come with rank 0, so that the output alone can be the modern layer of the next run.")},
        false);
    form.topic(tr("Input"));
    defineDecisions(form);
    form.field({"NAME_FIELD", tr("Rectified places: name column"),
                tr("Needed only if the column has none of the usual names.")},
               "INPUT");
    defineGazetteerColumns(form);
    defineFileOptions(form);
    form.show(Shown::Plain);
    form.layerOutput({"OUTPUT", tr("Suggestions"),
                      tr("Ranked sites under each place's id, usable as the modern layer of Rectify.")},
                     ProcessingSourceType::VectorPoint);
}

/// Those that Rectify passed on, then those of a replaced output, then DECISIONS.
Decisions decisionsOn(Run& run, const Outputs& outputs, const std::vector<RectifiedRow>& rows,
                      const NameColumns& names) {
    Decisions decisions;
    QMap<QString, const Row*> namedRows;
    for (const RectifiedRow& row : rows) {
        if (!names.mainOf(*row.row).isEmpty())
            namedRows[row.id] = row.row;
        for (const Ruling& ruling : row.rulings)
            decisions.add(row.id, ruling);
    }
    decisions.readReplaced(run, outputs.replaced({"OUTPUT"}));
    decisions.readParameter(run);
    decisions.keepFor(run, namedRows);
    return decisions;
}

class SuggestionLayer {
public:
    SuggestionLayer(const Gazetteer& gazetteer, bool useNames) : gazetteer_(gazetteer), useNames_(useNames) {
        layer_.declare(cellsOf({}, {}, 0, {}, {}));
    }

    /// With rank 0.
    void keep(const RectifiedRow& place, const QString& placeName, const Ruling& ruling) {
        layer_.add(cellsOf(place, placeName, 0, ruling, {.km = distanceKm(place.rectified, ruling.position)}),
                   pointAt(plain(ruling.position)));
        sources_.push_back(nullptr);
    }

    /// A decision that this run cannot use.
    void carryOver(const QString& id, const Ruling& ruling) {
        RectifiedRow place;
        place.id = id;
        place.rectified = ruling.position;
        keep(place, ruling.place, ruling);
    }

    void propose(const RectifiedRow& place, const QString& placeName, int rank,
                 const Suggestion& suggestion) {
        const Ruling site{gazetteer_.sites[suggestion.site].position,
                          gazetteer_.nameOf(suggestion.site, suggestion.name), Decision::Open, true};
        layer_.add(cellsOf(place, placeName, rank, site, suggestion), pointAt(plain(site.position)));
        sources_.push_back(gazetteer_.rows[suggestion.site]);
    }

    const Layer& finish() {
        layer_.insertColumns(gazetteer_.table, sources_, layer_.fields.count());
        layer_.style = candidateStyle("score", true, layer_.features.size() > crowd);
        return layer_;
    }

private:
    Cells cellsOf(const RectifiedRow& place, const QString& placeName, int rank, const Ruling& site,
                  const Suggestion& suggestion) const {
        return {{"id", place.id},
                {"rank", rank},
                {"name", site.name},
                {"score", onlyIf(rank > 0, suggestion.score)},
                {"dist_km", suggestion.km},
                {"likeness", onlyIf(rank > 0 && useNames_, suggestion.likeness)},
                {"anc_name", placeName},
                {"origin", site.matched ? "matched" : "given"},
                {"decision", wordFor(site.decision)},
                {"lon_pred", place.rectified.lon},
                {"lat_pred", place.rectified.lat},
                {copyColumn, wordFor(site.recorded ? site.decision : Decision::Open)}};
    }

    const Gazetteer& gazetteer_;
    bool useNames_;
    Layer layer_{WkbType::Point, wgs84()};
    std::vector<const Row*> sources_;
};

void runSuggest(Run& run, Outputs& outputs) {
    const Table input = readTable(run, "INPUT");
    const std::vector<RectifiedRow> rows = readRectified(run, input);
    const NameColumns names(run, input, "NAME_FIELD");
    noteColumns(run, input, {{tr("names"), {names.main()}}, {tr("other names"), names.others()}});
    const Gazetteer gazetteer = readGazetteer(run);
    const Decisions decisions = decisionsOn(run, outputs, rows, names);
    const bool named = !names.empty() && gazetteer.named();
    if (run.flag("USE_NAMES") && !named)
        run.caution(tr("One of the layers has no name column, so only positions count."));
    const bool useNames = run.flag("USE_NAMES") && named;

    const bool outsiders = run.choice("PLACES") == "outside_units";
    const auto wanted = [&](const RectifiedRow& row) {
        const bool lost = !row.modern || decisions.on(row.id, *row.modern) == Decision::Rejected;
        return (lost || (outsiders && row.status != "consistent")) &&
               decisions.of(row.id, Decision::Accepted).empty();
    };
    std::vector<Sought> sought;
    for (const RectifiedRow& row : rows)
        if (wanted(row)) {
            sought.push_back({{row.rectified, comparableNames(useNames ? names.of(*row.row) : QStringList())},
                              row.ellipse,
                              row.probability});
            for (const Ruling& ruling : decisions.of(row.id, Decision::Rejected))
                sought.back().rejected.push_back(ruling.position);
        }
    run.note(tr("Looking for %1 of %2 places among %3 sites.")
                 .arg(sought.size())
                 .arg(rows.size())
                 .arg(gazetteer.sites.size()));
    run.progress(0.3);
    const auto found = suggest(sought, {gazetteer.sites.begin(), gazetteer.sites.end()},
                               static_cast<std::size_t>(run.number("COUNT").value_or(1)), run);

    SuggestionLayer layer(gazetteer, useNames);
    const bool keepMatches = run.flag("KEEP_MATCHES");
    auto next = found.begin();
    for (const RectifiedRow& row : rows) {
        const QString name = names.mainOf(*row.row);
        const std::vector<Ruling> accepted = decisions.of(row.id, Decision::Accepted);
        if (keepMatches && row.modern && accepted.empty() &&
            decisions.on(row.id, *row.modern) == Decision::Open)
            layer.keep(row, name, {*row.modern, row.match, Decision::Open, row.matched});
        for (const std::vector<Ruling>& rulings : {accepted, decisions.of(row.id, Decision::Rejected)})
            for (const Ruling& ruling : rulings)
                layer.keep(row, name, ruling);
        int rank = 0;
        for (const Suggestion& suggestion : wanted(row) ? *next++ : std::vector<Suggestion>())
            layer.propose(row, name, ++rank, suggestion);
    }
    for (const QString& id : decisions.ids())
        if (std::none_of(rows.begin(), rows.end(), [&](const RectifiedRow& row) { return row.id == id; }))
            for (const Ruling& ruling : decisions.of(id))
                layer.carryOver(id, ruling);
    for (const auto& [id, ruling] : decisions.setAside())
        layer.carryOver(id, ruling);
    outputs.addLayer("OUTPUT", layer.finish());
}

} // namespace

Recipe suggestRecipe() {
    return {"suggest",
            tr("Suggest identifications"),
            Section::Rectify,
            {tr("Ranks a gazetteer's sites for each unidentified place, by position under its ellipse and by "
                "likeness of name."),
             tr("Greek, transliterated and Latin spellings are compared with each other. A suggestion is a "
                "lead to "
                "check. Fed back into Rectify unchecked, suggestions agree with the model that chose them, "
                "and make it "
                "look better than it is.")},
            defineSuggest,
            runSuggest,
            tr("Suggestions")};
}

} // namespace ptolemy::plugin
