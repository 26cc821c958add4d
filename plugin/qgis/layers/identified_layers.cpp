#include "plugin/qgis/layers/identified_layers.h"

#include "plugin/pipeline/candidates.h"
#include "plugin/qgis/styles/candidate_style.h"

namespace ptolemy::plugin {

namespace {

/// A row of an output of identify.
struct Identified {
    CandidateRecord candidate;
    QString placeName;
    std::optional<ModernPoint> predicted = {};
    /// Whether its verdict stands in the table DECISIONS.
    bool recorded = false;
    std::optional<std::size_t> gazetteerSite = {};
    std::optional<std::size_t> modernRow = {};
    QString certainty = {};
};

Identified identifiedBy(const Places& places, const Matches& matches, std::size_t place,
                        const Proposal& proposal) {
    return {candidateOf(places, matches, place, proposal), places.nameOf(place),
            matches.result.places[place].predicted, false, proposal.site};
}

Identified identifiedBy(const Decision& decision, std::optional<double> probability,
                        const QString& evidence) {
    return {{decision.place, decision.site, decision.matched, probability, evidence, decision.verdict},
            decision.placeName,
            {},
            decision.recorded,
            {},
            {},
            decision.certainty};
}

Cells cellsOfSite(const Identified& item) {
    const CandidateRecord& own = item.candidate;
    return {{"id", own.place},
            {"anc_name", item.placeName},
            {"name", own.site.name},
            {"lon", onlyIf(own.site.located, own.site.position.lon)},
            {"lat", onlyIf(own.site.located, own.site.position.lat)},
            {"probability", own.probability},
            {"origin", own.origin()},
            {"evidence", own.evidence}};
}

Cells cellsOfMiss(const CandidateRecord& own) {
    return {{"miss_km", own.missKm()},
            {"fit", own.fit()},
            {siteLineColumn, cellOfCourse(own.site.course).toStdString()}};
}

Cells cellsOfPrediction(const Identified& item) {
    const ModernPoint predicted = item.predicted.value_or(ModernPoint());
    return {{"lon_pred", onlyIf(item.predicted.has_value(), predicted.lon)},
            {"lat_pred", onlyIf(item.predicted.has_value(), predicted.lat)}};
}

Cells cellsOfOutput(const Identified& item) {
    const auto& [site, verdict] = std::tie(item.candidate.site, item.candidate.verdict);
    return cellsOfSite(item) + Cells{{"decision", wordFor(verdict)}} + cellsOfPrediction(item) +
           Cells{{copyColumn, wordFor(item.recorded ? verdict : Verdict::Open)},
                 {"proposed", cellOfSites({{.position = site.position, .located = site.located}})}} +
           identityOf(site) + cellsOfMiss(item.candidate) +
           Cells{{"certainty", item.certainty.toStdString()}};
}

void judge(std::vector<Identified>& items, const Places& places, const std::vector<Expected>& expected) {
    const QHash<QString, std::size_t> indices = places.indices();
    for (Identified& item : items)
        if (const std::size_t i = indices.value(item.candidate.place, expected.size());
            i < expected.size() && expected[i].scale.major > 0) {
            item.candidate.judge(expected[i]);
            item.predicted = expected[i].position;
        }
}

Layer outputOf(const std::vector<Identified>& items, const GazetteerInput& gazetteer, bool linked) {
    Layer layer{WkbType::Point, wgs84(), candidateStyle("probability", linked, items.size() > crowd)};
    layer.declare(cellsOfOutput({}));
    std::vector<const Row*> sites;
    for (const Identified& item : items) {
        layer.add(cellsOfOutput(item), pointOf(item.candidate.site));
        sites.push_back(item.gazetteerSite ? gazetteer.rowOf(*item.gazetteerSite) : nullptr);
    }
    layer.insertColumns(gazetteer.table, sites, layer.width());
    return layer;
}

/// Fills the gazetteer's columns that MODERN has too, and appends those that the layer lacks.
void keepColumnsOf(const Table& modern, const std::vector<Identified>& items, Layer& layer) {
    const auto firstOpen = std::ssize(cellsOfOutput({}));
    for (int column = 0; column < modern.width(); ++column) {
        const Column& original = modern.columns[column];
        const Role role = classifyHeading(original.name).role;
        if (layer.find(original.name) < 0 && role != Role::Lon && role != Role::Lat && original.name != "fid")
            layer.addColumn({original.name, original.type});
        const int own = layer.find(original.name);
        if (own < firstOpen)
            continue;
        const QgsField field = fieldsOf(layer).at(own);
        for (std::size_t i = 0; i < items.size(); ++i)
            if (const std::optional<std::size_t>& row = items[i].modernRow)
                if (QVariant value = modern.rows[*row].values.value(column);
                    !value.isNull() && field.convertCompatible(value))
                    layer.rows[i].values[own] = value;
    }
}

} // namespace

Cells identityOf(const SiteRecord& site) {
    return {{siteIdColumn, site.id.toStdString()},
            {siteUriColumn, site.uri.toStdString()},
            {"site_names", site.names.join('|').toStdString()},
            {"site_doubted", site.doubted},
            {siteBoxColumn, cellOfBox(site.box).toStdString()}};
}

QgsGeometry pointOf(const SiteRecord& site) {
    return site.located ? pointAt(plain(site.position)) : QgsGeometry();
}

Layer identificationsLayer(const PlaceInput& places, const Matches& matches,
                           const std::vector<Expected>& expected, const GazetteerInput& gazetteer) {
    std::vector<Identified> items;
    QSet<QString> identified;
    for (std::size_t i = 0; i < places.catalogue.size(); ++i) {
        const PlaceIdentity& identity = matches.result.places[i];
        for (const Candidate& own : places.catalogue[i].candidates) {
            const Proposal* same = proposalFor(matches, i, places.siteOf(own));
            items.push_back({candidateOf(places, matches, i, own), places.nameOf(i), identity.predicted,
                             places.decisionOn(i, own).recorded,
                             same != nullptr ? std::optional(same->site) : std::nullopt,
                             places.origins[own.row].row, places.decisionOn(i, own).certainty});
            identified << places.records[i].id;
        }
        if (identity.matched)
            items.push_back(identifiedBy(places, matches, i, identity.proposals.front()));
    }
    // A run on one province must not lose the decisions on the others.
    for (const QString& id : places.decisions.places())
        for (const Decision& decision : places.decisions.inForce(id))
            if (decision.verdict == Verdict::Rejected)
                items.push_back(identifiedBy(
                    decision, 0, tr("Rejected. The row is kept so that the site is not proposed again.")));
            else if (deniesAnySite(decision.verdict))
                items.push_back(identifiedBy(decision, std::nullopt, verdictInWords(decision.verdict)));
            else if (!identified.contains(id))
                items.push_back(
                    identifiedBy(decision, 1, tr("Accepted. Its place or its site was not in this run.")));
    for (const Decision& decision : places.setAside)
        items.push_back(identifiedBy(decision, std::nullopt,
                                     tr("Not used, since the place with this id has another name.")));
    judge(items, places, expected);
    Layer layer = outputOf(items, gazetteer, false);
    if (places.modern.source != places.ancient.source)
        keepColumnsOf(places.modern, items, layer);
    return layer;
}

Layer otherCandidatesLayer(const Places& places, const Matches& matches,
                           const std::vector<Expected>& expected, const GazetteerInput& gazetteer) {
    std::vector<Identified> items;
    for (std::size_t i = 0; i < places.catalogue.size(); ++i) {
        const PlaceIdentity& identity = matches.result.places[i];
        const std::vector<Candidate>& own = places.catalogue[i].candidates;
        if (!places.decisions.inForce(places.records[i].id, Verdict::Accepted).empty())
            continue;
        for (const Proposal& proposal : identity.proposals)
            if (!(identity.matched && &proposal == &identity.proposals.front()) &&
                std::none_of(own.begin(), own.end(), [&](const Candidate& c) {
                    return proposalFor(matches, i, places.siteOf(c)) == &proposal;
                }))
                items.push_back(identifiedBy(places, matches, i, proposal));
    }
    judge(items, places, expected);
    return outputOf(items, gazetteer, true);
}

Layer candidatesLayer(const std::vector<LocatedPlace>& places) {
    const auto cellsOf = [](const Identified& item) {
        const CandidateRecord& own = item.candidate;
        return cellsOfSite(item) + cellsOfPrediction(item) +
               Cells{{"link", own.site.link.toStdString()}, {"chosen", own.chosen}} + identityOf(own.site) +
               cellsOfMiss(own) + Cells{{"rival", own.rival}, {"after", own.sources().toStdString()}};
    };
    Layer layer{WkbType::Point, wgs84()};
    layer.declare(cellsOf({}));
    for (const LocatedPlace& place : places)
        for (const CandidateRecord& own : place.candidates)
            if (own.site.located)
                layer.add(cellsOf({own, place.writtenName(),
                                   place.expected ? std::optional(place.expected->position) : std::nullopt}),
                          pointOf(own.site));
    layer.style = candidateStyle("probability", true, layer.rows.size() > crowd);
    return layer;
}

} // namespace ptolemy::plugin
