#include "core/identification/suggest.h"
#include "core/geo/sphere.h"
#include "plugin/app/algorithms/recipes.h"
#include "plugin/pipeline/decisions.h"
#include "plugin/pipeline/pipeline.h"
#include "plugin/qgis/input/decisions.h"
#include "plugin/qgis/input/source.h"
#include "plugin/qgis/layers/identified_layers.h"
#include "plugin/qgis/styles/candidate_style.h"
#include "plugin/store/stored_places.h"

namespace ptolemy::plugin {
namespace {

/// Those that Rectify passed on, then those of a replaced output, then DECISIONS.
DecisionLog decisionsOn(Run& run, const Outputs& outputs, const std::vector<LocatedPlace>& places) {
    std::vector<Decisions> tables = decisionsInReplaced(run, outputs.replaced({"OUTPUT"}));
    Decisions& passedOn = *tables.emplace(tables.begin());
    for (const LocatedPlace& place : places)
        passedOn.insert(passedOn.end(), place.decisions.begin(), place.decisions.end());
    std::optional<GivenDecisions> given = readGivenDecisions(run);
    followColleague(run, given, {places.begin(), places.end()});
    return joinDecisions(run, tables, given);
}

/// The place as the core looks for it, with the sites that are rejected for it.
Sought soughtFor(const LocatedPlace& place, bool useNames, const DecisionLog& decisions,
                 const Gazetteer& gazetteer) {
    Sought sought{useNames ? wantedAs(place) : Wanted(), place.computed, place.ellipse,
                  place.ellipseProbability};
    sought.type = useNames ? place.type.toStdString() : std::string();
    for (const Decision& rejection : decisions.inForce(place.id, Verdict::Rejected)) {
        const SiteRecord* same = gazetteer.find(rejection.site);
        for (const SiteRecord& site : gazetteer.sites)
            if (&site == same || isListedTwice(rejection.site, site))
                sought.rejected.push_back(site.position);
    }
    return sought;
}

class SuggestionLayer {
public:
    SuggestionLayer(const GazetteerInput& gazetteer, bool useNames)
        : gazetteer_(gazetteer), useNames_(useNames) {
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

    void propose(const LocatedPlace& place, int rank, const Suggestion& suggestion) {
        SiteRecord site = gazetteer_.sites[suggestion.site];
        site.name = site.name.isEmpty() ? site.names.value(static_cast<int>(suggestion.name)) : site.name;
        layer_.add(
            cellsOf({place.id, site, Verdict::Open, true, place.written}, place.computed, rank, suggestion),
            pointOf(site));
        sources_.push_back(gazetteer_.rowOf(suggestion.site));
    }

    const Layer& finish() {
        layer_.insertColumns(gazetteer_.table, sources_, layer_.width());
        layer_.style = candidateStyle("score", true, layer_.rows.size() > crowd);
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
               identityOf(own.site) + Cells{{"certainty", own.certainty.toStdString()}};
    }

    const GazetteerInput& gazetteer_;
    bool useNames_;
    Layer layer_{WkbType::Point, wgs84()};
    std::vector<const Row*> sources_;
};

void runSuggest(Run& run, Outputs& outputs) {
    const Table input = readTable(run, "INPUT");
    std::vector<LocatedPlace> places = placesIn(run, input, settingsFor(run, "INPUT"));
    DecisionLog decisions = decisionsOn(run, outputs, places);
    std::erase_if(places, [](const LocatedPlace& place) { return !place.status; });
    const GazetteerInput gazetteer = readGazetteer(run, tablesOf(run, run), settingsFor(run, "GAZETTEER"));
    QSet<QString> ids;
    QHash<QString, QStringList> names;
    for (const LocatedPlace& place : places) {
        ids << place.id;
        if (!place.written.isEmpty())
            names[place.id] = place.names + QStringList{place.written, place.inEdition().name};
    }
    const std::vector<Decision> foreign = setAsideForeign(run, decisions, names);

    const bool named =
        gazetteer.named() && std::any_of(places.begin(), places.end(),
                                         [](const LocatedPlace& place) { return !place.names.isEmpty(); });
    if (run.flag("USE_NAMES") && !named)
        run.caution(tr("One of the layers has no name column, so only positions count."));
    const bool useNames = run.flag("USE_NAMES") && named;

    const bool outsiders = run.choice("PLACES") == "outside_units";
    const auto verdictOnMatch = [&](const LocatedPlace& place) {
        return place.match() != nullptr ? decisions.on(place.id, place.match()->site).verdict
                                        : Verdict::Rejected;
    };
    const auto isOpen = [&](const LocatedPlace& place) {
        return decisions.inForce(place.id, Verdict::Accepted).empty() && !decisions.denialOf(place.id);
    };
    const auto wanted = [&](const LocatedPlace& place) {
        return isOpen(place) && (verdictOnMatch(place) == Verdict::Rejected ||
                                 (outsiders && place.status != Status::Consistent));
    };
    std::vector<Sought> sought;
    for (const LocatedPlace& place : places)
        if (wanted(place))
            sought.push_back(soughtFor(place, useNames, decisions, gazetteer));
    run.note(tr("Looking for %1 of %2 places among %3 sites.")
                 .arg(sought.size())
                 .arg(places.size())
                 .arg(gazetteer.sites.size()));
    run.progress(0.3);
    const auto found =
        suggest(sought, gazetteer.entries, static_cast<std::size_t>(run.number("COUNT").value_or(1)), run);

    SuggestionLayer layer(gazetteer, useNames);
    const bool keepMatches = run.flag("KEEP_MATCHES");
    auto next = found.begin();
    for (const LocatedPlace& place : places) {
        if (keepMatches && isOpen(place) && verdictOnMatch(place) == Verdict::Open)
            layer.keep({place.id, place.match()->site, Verdict::Open, place.match()->matched}, place.written,
                       place.computed);
        for (const Verdict verdict :
             {Verdict::Accepted, Verdict::Rejected, Verdict::Unknown, Verdict::NoPlace})
            for (const Decision& decision : decisions.inForce(place.id, verdict))
                layer.keep(decision, place.written, place.computed);
        int rank = 0;
        for (const Suggestion& suggestion : wanted(place) ? *next++ : std::vector<Suggestion>())
            layer.propose(place, ++rank, suggestion);
    }
    for (const QString& id : decisions.places())
        for (const Decision& decision : ids.contains(id) ? std::vector<Decision>() : decisions.inForce(id))
            layer.carryOver(decision);
    for (const Decision& decision : foreign)
        layer.carryOver(decision);
    outputs.addLayer("OUTPUT", layer.finish());
}

} // namespace

void defineSuggest(Recipe& form) {
    form.describe("suggest", tr("Suggest identifications"), Section::Rectify, runSuggest);
    form.help = {
        tr("Ranks a gazetteer's sites for each unidentified place, by position under its ellipse and by "
           "likeness of name."),
        tr("Greek, transliterated and Latin spellings are compared with each other. A suggestion is a "
           "lead to check. Fed back into Rectify unchecked, suggestions agree with the model that chose "
           "them, and make it look better than it is.")};
    form.series = tr("Suggestions");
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

} // namespace ptolemy::plugin
