#include "core/identification/suggest.h"
#include "core/geo/sphere.h"
#include "plugin/algorithms/recipes.h"
#include "plugin/input/decisions.h"
#include "plugin/input/name_columns.h"
#include "plugin/input/rectified.h"
#include "plugin/input/source.h"
#include "plugin/layers/identified_layers.h"
#include "plugin/pipeline/pipeline.h"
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
DecisionLog decisionsOn(Run& run, const Outputs& outputs, const std::vector<RectifiedRow>& rows) {
    std::vector<Decision> passedOn;
    for (const RectifiedRow& row : rows)
        passedOn.insert(passedOn.end(), row.decisions.begin(), row.decisions.end());
    DecisionTables tables(run);
    tables.add(passedOn);
    tables.readReplaced(outputs.replaced({"OUTPUT"}));
    return tables.finish();
}

class SuggestionLayer {
public:
    SuggestionLayer(const Gazetteer& gazetteer, bool useNames) : gazetteer_(gazetteer), useNames_(useNames) {
        layer_.declare(cellsOf({}, {}, 0, {}));
    }

    /// With rank 0.
    void keep(Decision decision, const QString& placeName, ModernPoint predicted) {
        decision.placeName = placeName;
        const double km = decision.site.located ? distanceKm(predicted, decision.site.position) : 0;
        layer_.add(cellsOf(decision, predicted, 0, {.km = km}), pointOf(decision.site));
        sources_.push_back(nullptr);
    }

    /// A decision that this run cannot use.
    void carryOver(const Decision& decision) { keep(decision, decision.placeName, decision.site.position); }

    void propose(const RectifiedRow& place, const QString& placeName, int rank,
                 const Suggestion& suggestion) {
        SiteRecord site = gazetteer_.sites[suggestion.site];
        site.name = site.name.isEmpty() ? site.names.value(static_cast<int>(suggestion.name)) : site.name;
        layer_.add(
            cellsOf({place.id, site, Verdict::Open, true, placeName}, place.rectified, rank, suggestion),
            pointOf(site));
        sources_.push_back(gazetteer_.rows[suggestion.site]);
    }

    const Layer& finish() {
        layer_.insertColumns(gazetteer_.table, sources_, layer_.fields.count());
        layer_.style = candidateStyle("score", true, layer_.features.size() > crowd);
        return layer_;
    }

private:
    Cells cellsOf(const Decision& own, ModernPoint predicted, int rank, const Suggestion& suggestion) const {
        return Cells{{"id", own.place},
                     {"rank", rank},
                     {"name", own.site.name},
                     {"score", onlyIf(rank > 0, suggestion.score)},
                     {"dist_km", onlyIf(own.site.located, suggestion.km)},
                     {"likeness", onlyIf(rank > 0 && useNames_, suggestion.likeness)},
                     {"anc_name", own.placeName},
                     {"origin", own.matched ? "matched" : "given"},
                     {"decision", wordFor(own.verdict)},
                     {"lon_pred", predicted.lon},
                     {"lat_pred", predicted.lat},
                     {copyColumn, wordFor(own.recorded ? own.verdict : Verdict::Open)}} +
               identityOf(own.site);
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
    DecisionLog decisions = decisionsOn(run, outputs, rows);
    QHash<QString, const Row*> namedRows;
    for (const RectifiedRow& row : rows)
        namedRows[row.id] = names.mainOf(*row.row).isEmpty() ? nullptr : row.row;
    const std::vector<Decision> foreign = setAsideForeign(run, decisions, namedRows);
    const bool named = !names.empty() && gazetteer.named();
    if (run.flag("USE_NAMES") && !named)
        run.caution(tr("One of the layers has no name column, so only positions count."));
    const bool useNames = run.flag("USE_NAMES") && named;

    const bool outsiders = run.choice("PLACES") == "outside_units";
    const auto wanted = [&](const RectifiedRow& row) {
        const bool lost = !row.modern || decisions.on(row.id, {*row.modern}).verdict == Verdict::Rejected;
        return (lost || (outsiders && row.status != "consistent")) &&
               decisions.inForce(row.id, Verdict::Accepted).empty();
    };
    std::vector<Sought> sought;
    for (const RectifiedRow& row : rows)
        if (wanted(row)) {
            sought.push_back({{row.rectified, comparableNames(useNames ? names.of(*row.row) : QStringList())},
                              row.ellipse,
                              row.probability});
            for (const Decision& rejection : decisions.inForce(row.id, Verdict::Rejected))
                if (const SiteRecord* site = gazetteer.find(rejection.site))
                    sought.back().rejected.push_back(site->position);
        }
    run.note(tr("Looking for %1 of %2 places among %3 sites.")
                 .arg(sought.size())
                 .arg(rows.size())
                 .arg(gazetteer.sites.size()));
    run.progress(0.3);
    const auto found = suggest(sought, {gazetteer.entries.begin(), gazetteer.entries.end()},
                               static_cast<std::size_t>(run.number("COUNT").value_or(1)), run);

    SuggestionLayer layer(gazetteer, useNames);
    const bool keepMatches = run.flag("KEEP_MATCHES");
    auto next = found.begin();
    for (const RectifiedRow& row : rows) {
        const QString name = names.mainOf(*row.row);
        if (keepMatches && row.modern && decisions.inForce(row.id, Verdict::Accepted).empty() &&
            decisions.on(row.id, {*row.modern}).verdict == Verdict::Open)
            layer.keep({row.id, {*row.modern, row.match}, Verdict::Open, row.matched}, name, row.rectified);
        for (const Verdict verdict : {Verdict::Accepted, Verdict::Rejected})
            for (const Decision& decision : decisions.inForce(row.id, verdict))
                layer.keep(decision, name, row.rectified);
        int rank = 0;
        for (const Suggestion& suggestion : wanted(row) ? *next++ : std::vector<Suggestion>())
            layer.propose(row, name, ++rank, suggestion);
    }
    for (const QString& id : decisions.places())
        for (const Decision& decision :
             namedRows.contains(id) ? std::vector<Decision>() : decisions.inForce(id))
            layer.carryOver(decision);
    for (const Decision& decision : foreign)
        layer.carryOver(decision);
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
