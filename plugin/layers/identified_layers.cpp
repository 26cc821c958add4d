#include "plugin/layers/identified_layers.h"

#include "core/base/format.h"
#include "core/journal/wording.h"
#include "core/text/angle.h"
#include "plugin/input/decisions.h"
#include "plugin/styles/candidate_style.h"

namespace ptolemy::plugin {
namespace {

QString whole(double value) {
    return qs(fixed(value, 0));
}

QString sentenceOn(Proposal::Footing footing) {
    switch (footing) {
    case Proposal::Footing::Shore:
        return tr("The position is where that feature meets the coast, not the gazetteer's point.");
    case Proposal::Footing::Unplaced:
        return tr(
            "The site is an extended feature, and the gazetteer does not show where on it the place lies.");
    case Proposal::Footing::Rough:
        return tr("The gazetteer's position is too rough for a control point.");
    default:
        return {};
    }
}

} // namespace

QString IdentifiedLayers::evidenceFor(std::size_t place, const Proposal& proposal) const {
    const PlaceIdentity& identity = matches_.result.places[place];
    QStringList sentences{
        (proposal.likeness == 1 ? tr("“%1” matches “%2”.") : tr("“%1” resembles “%2”."))
            .arg(places_.records[place].names.value(static_cast<int>(proposal.placeName)),
                 matches_.sites.at(proposal.site).names.value(static_cast<int>(proposal.siteName))),
        matches_.result.tentative
            ? tr("It lies %1 km from where Ptolemy's coordinates usually lead. No other match confirms it.")
                  .arg(whole(proposal.km))
            : tr("It lies %1 km from where the other places put it; about %2 km is usual there.")
                  .arg(whole(proposal.km), whole(identity.expectedKm)),
        sentenceOn(proposal.footing)};
    if (const std::optional<remark::Miscopied>& slip = proposal.conjecture)
        sentences << tr("It would fit if Ptolemy's %1 was %2, not %3: %4. The probability is for the text as "
                        "it stands.")
                         .arg(tr(axisName(slip->axis)), qs(formatAngle(slip->emended)),
                              qs(formatAngle(slip->transmitted)), tr(phraseFor(slip->error)));
    if (matches_.sites.at(proposal.site).doubted)
        sentences << tr("The gazetteer's editors mark this record with a question mark, which the "
                        "probability does not allow for.");
    const auto rival = std::find_if(identity.proposals.begin(), identity.proposals.end(),
                                    [&](const Proposal& other) { return &other != &proposal; });
    sentences << (rival == identity.proposals.end() ? tr("No other site is a rival.")
                                                    : tr("Its rival is “%1”, %2 km off, with %3%.")
                                                          .arg(matches_.siteOf(*rival).name, whole(rival->km),
                                                               whole(100 * rival->probability)));
    if (proposal.claimant)
        sentences << tr("“%1” (id %2) also claims the site.")
                         .arg(places_.name(*proposal.claimant), qs(places_.catalogue[*proposal.claimant].id));
    sentences.removeAll(QString());
    return sentences.join(' ');
}

IdentifiedLayers::Item IdentifiedLayers::itemOf(std::size_t place, const Proposal& proposal) const {
    return {{places_.records[place].id, matches_.siteOf(proposal), Verdict::Open, true, places_.name(place)},
            proposal.probability,
            evidenceFor(place, proposal),
            matches_.result.places[place].predicted,
            proposal.site};
}

IdentifiedLayers::Item IdentifiedLayers::itemOf(std::size_t place, const Candidate& candidate) const {
    const PlaceIdentity& identity = matches_.result.places[place];
    Item item{.decision = places_.decisionOn(place, candidate),
              .predicted = identity.predicted,
              .modernRow = places_.origins[candidate.row].row};
    item.decision.placeName = places_.name(place);
    item.decision.matched = candidate.matched;
    SiteRecord& site = item.decision.site = places_.siteOf(candidate);
    const Proposal* same = matches_.proposalAt(place, candidate.position);
    if (same != nullptr) {
        const SiteRecord listed = matches_.siteOf(*same);
        item.gazetteerSite = same->site;
        site.name = site.name.isEmpty() ? listed.name : site.name;
        site.names = listed.names;
        site.doubted = listed.doubted;
        site.link = site.link.isEmpty() ? listed.link : site.link;
        if (!site.hasIdentity() && samePosition(site.position, listed.position))
            std::tie(site.id, site.uri) = std::tie(listed.id, listed.uri);
    }
    const bool accepted = item.decision.verdict == Verdict::Accepted;
    if (!candidate.matched || accepted)
        item.probability = 1;
    else if (same != nullptr)
        item.probability = same->probability;
    const QString source =
        item.modernRow != nullptr ? item.modernRow->text(places_.modern.column("source")) : QString();
    item.evidence = (accepted            ? tr("Accepted.")
                     : candidate.matched ? tr("Kept from an earlier run.")
                     : source.isEmpty()  ? tr("Given.")
                                         : tr("Given, after %1.").arg(source)) +
                    ' ' +
                    (same != nullptr          ? evidenceFor(place, *same)
                     : identity.contradicted  ? tr("The gazetteer has a likely site elsewhere.")
                     : matches_.sites.empty() ? QString()
                                              : tr("The gazetteer has no site of this name there."));
    item.evidence = item.evidence.trimmed();
    return item;
}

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

Cells IdentifiedLayers::cellsOfSite(const Item& item) {
    const SiteRecord& site = item.decision.site;
    return {{"id", item.decision.place},
            {"anc_name", item.decision.placeName},
            {"name", site.name},
            {"lon", onlyIf(site.located, site.position.lon)},
            {"lat", onlyIf(site.located, site.position.lat)},
            {"probability", item.probability},
            {"origin", item.decision.matched ? "matched" : "given"},
            {"evidence", item.evidence}};
}

Cells IdentifiedLayers::cellsOfPrediction(const Item& item) {
    const ModernPoint predicted = item.predicted.value_or(ModernPoint());
    return {{"lon_pred", onlyIf(item.predicted.has_value(), predicted.lon)},
            {"lat_pred", onlyIf(item.predicted.has_value(), predicted.lat)}};
}

Layer IdentifiedLayers::layerOf(const std::vector<Item>& items, const Gazetteer& gazetteer,
                                bool linked) const {
    const auto cellsOf = [](const Item& item) {
        const Decision& own = item.decision;
        return cellsOfSite(item) + Cells{{"decision", wordFor(own.verdict)}} + cellsOfPrediction(item) +
               Cells{{copyColumn, wordFor(own.recorded ? own.verdict : Verdict::Open)},
                     {"proposed",
                      cellOfSites({{.position = own.site.position, .located = own.site.located}})}} +
               identityOf(own.site);
    };
    Layer layer{WkbType::Point, wgs84(), candidateStyle("probability", linked, items.size() > crowd)};
    layer.declare(cellsOf({}));
    std::vector<const Row*> sites;
    std::vector<const Row*> given;
    for (const Item& item : items) {
        layer.add(cellsOf(item), pointOf(item.decision.site));
        sites.push_back(item.gazetteerSite ? gazetteer.rows[*item.gazetteerSite] : nullptr);
        given.push_back(item.modernRow);
    }
    const int own = layer.fields.count();
    layer.insertColumns(gazetteer.table, sites, own);
    if (!linked && places_.modern.source != places_.ancient.source)
        layer.mergeColumns(places_.modern, given, own);
    return layer;
}

Layer IdentifiedLayers::identifications(const Gazetteer& gazetteer) const {
    std::vector<Item> items;
    QSet<QString> identified;
    for (std::size_t i = 0; i < places_.catalogue.size(); ++i) {
        for (const Candidate& candidate : places_.catalogue[i].candidates) {
            items.push_back(itemOf(i, candidate));
            identified << places_.records[i].id;
        }
        if (const PlaceIdentity& identity = matches_.result.places[i]; identity.matched)
            items.push_back(itemOf(i, identity.proposals.front()));
    }
    // A run on one province must not lose the decisions on the others.
    for (const QString& id : places_.decisions.places())
        for (const Decision& decision : places_.decisions.inForce(id))
            if (decision.verdict == Verdict::Rejected)
                items.push_back(
                    {decision, 0, tr("Rejected. The row is kept so that the site is not proposed again.")});
            else if (!identified.contains(id))
                items.push_back({decision, 1, tr("Accepted. Its place or its site was not in this run.")});
    for (const Decision& decision : places_.setAside)
        items.push_back(
            {decision, std::nullopt, tr("Not used, since the place with this id has another name.")});
    return layerOf(items, gazetteer, false);
}

Layer IdentifiedLayers::everySite() const {
    const auto cellsOf = [&](const Item& item, bool chosen) {
        return cellsOfSite(item) + cellsOfPrediction(item) +
               Cells{{"link", item.decision.site.link.toStdString()}, {"chosen", chosen}} +
               identityOf(item.decision.site);
    };
    Layer layer{WkbType::Point, wgs84()};
    layer.declare(cellsOf({}, false));
    for (std::size_t i = 0; i < places_.catalogue.size(); ++i) {
        std::vector<const Proposal*> listed;
        std::vector<SiteRecord> sites;
        for (const Candidate& candidate : places_.given[i]) {
            Item item = itemOf(i, candidate);
            layer.add(cellsOf(item, false), pointOf(item.decision.site));
            sites.push_back(item.decision.site);
            listed.push_back(matches_.proposalAt(i, candidate.position));
        }
        const PlaceIdentity& identity = matches_.result.places[i];
        const std::vector<Candidate>& used = places_.catalogue[i].candidates;
        for (const std::vector<Proposal>* proposals : {&identity.proposals, &identity.rejected})
            for (const Proposal& proposal : *proposals) {
                if (std::find(listed.begin(), listed.end(), &proposal) != listed.end())
                    continue;
                const bool chosen =
                    (identity.matched && &proposal == &identity.proposals.front()) ||
                    std::any_of(used.begin(), used.end(), [&](const Candidate& own) {
                        return own.matched && matches_.isProposed(places_.siteOf(own), proposal);
                    });
                layer.add(cellsOf(itemOf(i, proposal), chosen), pointAt(plain(proposal.position)));
                sites.push_back(matches_.siteOf(proposal));
            }
        // The sites that only the decisions name.
        const QString& id = places_.records[i].id;
        std::vector<Decision> named = places_.decisions.rivalsOf(id);
        for (const Decision& accepted : places_.decisions.inForce(id, Verdict::Accepted))
            named.push_back(accepted);
        for (Decision& own : named)
            if (own.site.located && std::none_of(sites.begin(), sites.end(), [&](const SiteRecord& site) {
                    return sameSite(site, own.site);
                })) {
                own.site.link = webLink(own.site.uri);
                own.placeName = places_.name(i);
                const Item item{
                    own, 1, own.reference.isEmpty() ? QString() : tr("Proposed by %1.").arg(own.reference),
                    identity.predicted};
                layer.add(cellsOf(item, false), pointOf(own.site));
                sites.push_back(own.site);
            }
    }
    layer.style = candidateStyle("probability", true, layer.features.size() > crowd);
    return layer;
}

Layer IdentifiedLayers::candidates(const Gazetteer& gazetteer) const {
    std::vector<Item> items;
    for (std::size_t i = 0; i < places_.catalogue.size(); ++i) {
        const PlaceIdentity& identity = matches_.result.places[i];
        const std::vector<Candidate>& own = places_.catalogue[i].candidates;
        if (!places_.decisions.inForce(places_.records[i].id, Verdict::Accepted).empty())
            continue;
        for (const Proposal& proposal : identity.proposals)
            if (!(identity.matched && &proposal == &identity.proposals.front()) &&
                std::none_of(own.begin(), own.end(), [&](const Candidate& c) {
                    return matches_.proposalAt(i, c.position) == &proposal;
                }))
                items.push_back(itemOf(i, proposal));
    }
    return layerOf(items, gazetteer, true);
}

} // namespace ptolemy::plugin
