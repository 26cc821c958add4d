#include "plugin/output/identified_layers.h"

#include "core/base/format.h"
#include "core/geo/sphere.h"
#include "plugin/input/points.h"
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
    const PlaceIdentity& identity = result_.places[place];
    QStringList sentences{
        (proposal.likeness == 1 ? tr("“%1” matches “%2”.") : tr("“%1” resembles “%2”."))
            .arg(names_[place].value(static_cast<int>(proposal.placeName)),
                 gazetteer_.names[proposal.site].value(static_cast<int>(proposal.siteName))),
        result_.tentative
            ? tr("It lies %1 km from where Ptolemy's coordinates usually lead. No other match confirms it.")
                  .arg(whole(proposal.km))
            : tr("It lies %1 km from where the other places put it; about %2 km is usual there.")
                  .arg(whole(proposal.km), whole(identity.expectedKm)),
        sentenceOn(proposal.footing)};
    const auto rival = std::find_if(identity.proposals.begin(), identity.proposals.end(),
                                    [&](const Proposal& other) { return &other != &proposal; });
    sentences << (rival == identity.proposals.end()
                      ? tr("No other site is a rival.")
                      : tr("Its rival is “%1”, %2 km off, with %3%.")
                            .arg(gazetteer_.nameOf(rival->site, rival->siteName), whole(rival->km),
                                 whole(100 * rival->probability)));
    if (proposal.claimant)
        sentences << tr("“%1” (id %2) also claims the site.")
                         .arg(places_.name(*proposal.claimant), qs(places_.catalogue[*proposal.claimant].id));
    sentences.removeAll(QString());
    return sentences.join(' ');
}

const Proposal* IdentifiedLayers::proposalAt(std::size_t place, ModernPoint position) const {
    for (const Proposal& proposal : result_.places[place].proposals)
        if (distanceKm(proposal.position, position) <= sameSiteKm)
            return &proposal;
    return nullptr;
}

IdentifiedLayers::Item IdentifiedLayers::itemOf(std::size_t place, const Proposal& proposal) const {
    return {qs(places_.catalogue[place].id),
            places_.name(place),
            {proposal.position, gazetteer_.nameOf(proposal.site, proposal.siteName), Decision::Open, true},
            proposal.probability,
            evidenceFor(place, proposal),
            result_.places[place].predicted,
            gazetteer_.rows[proposal.site]};
}

IdentifiedLayers::Item IdentifiedLayers::itemOf(std::size_t place, const Candidate& candidate) const {
    const QString id = qs(places_.catalogue[place].id);
    Item item{id, places_.name(place), places_.decisions.rulingOn(id, candidate.position)};
    item.site.position = candidate.position;
    item.site.name = qs(candidate.name);
    item.site.matched = candidate.matched;
    item.predicted = result_.places[place].predicted;
    item.modernRow = places_.modernRows[candidate.row];
    const Proposal* same = proposalAt(place, candidate.position);
    if (same != nullptr) {
        item.gazetteerRow = gazetteer_.rows[same->site];
        item.site.name =
            item.site.name.isEmpty() ? gazetteer_.nameOf(same->site, same->siteName) : item.site.name;
    }
    if (!candidate.matched || item.site.decision == Decision::Accepted)
        item.probability = 1;
    else if (same != nullptr)
        item.probability = same->probability;
    const QString source =
        item.modernRow != nullptr ? item.modernRow->text(places_.modern.column("source")) : QString();
    item.evidence = (item.site.decision == Decision::Accepted ? tr("Accepted.")
                     : candidate.matched                      ? tr("Kept from an earlier run.")
                     : source.isEmpty()                       ? tr("Given.")
                                                              : tr("Given, after %1.").arg(source)) +
                    ' ' +
                    (same != nullptr                      ? evidenceFor(place, *same)
                     : result_.places[place].contradicted ? tr("The gazetteer has a likely site elsewhere.")
                     : gazetteer_.sites.empty()           ? QString()
                                                : tr("The gazetteer has no site of this name there."));
    item.evidence = item.evidence.trimmed();
    return item;
}

Cells IdentifiedLayers::cellsOfSite(const Item& item) {
    return {{"id", item.id},
            {"anc_name", item.placeName},
            {"name", item.site.name},
            {"lon", item.site.position.lon},
            {"lat", item.site.position.lat},
            {"probability", item.probability},
            {"origin", item.site.matched ? "matched" : "given"},
            {"evidence", item.evidence}};
}

Cells IdentifiedLayers::cellsOfPrediction(const Item& item) {
    const ModernPoint predicted = item.predicted.value_or(ModernPoint());
    return {{"lon_pred", onlyIf(item.predicted.has_value(), predicted.lon)},
            {"lat_pred", onlyIf(item.predicted.has_value(), predicted.lat)}};
}

Layer IdentifiedLayers::layerOf(const std::vector<Item>& items, bool linked) const {
    const auto cellsOf = [](const Item& item) {
        return cellsOfSite(item) + Cells{{"decision", wordFor(item.site.decision)}} +
               cellsOfPrediction(item) +
               Cells{{copyColumn, wordFor(item.site.recorded ? item.site.decision : Decision::Open)},
                     {"proposed", cellOfSites({{item.site.position, {}}})}};
    };
    Layer layer{WkbType::Point, wgs84(), candidateStyle("probability", linked, items.size() > crowd)};
    layer.declare(cellsOf({}));
    std::vector<const Row*> sites;
    std::vector<const Row*> given;
    for (const Item& item : items) {
        layer.add(cellsOf(item), pointAt(plain(item.site.position)));
        sites.push_back(item.gazetteerRow);
        given.push_back(item.modernRow);
    }
    const int own = layer.fields.count();
    layer.insertColumns(gazetteer_.table, sites, own);
    if (!linked && places_.modern.source != places_.ancient.source)
        layer.mergeColumns(places_.modern, given, own);
    return layer;
}

Layer IdentifiedLayers::identifications() const {
    std::vector<Item> items;
    QSet<QString> known;
    for (std::size_t i = 0; i < result_.places.size(); ++i) {
        known << qs(places_.catalogue[i].id);
        for (const Candidate& candidate : places_.catalogue[i].candidates)
            items.push_back(itemOf(i, candidate));
        if (result_.places[i].matched)
            items.push_back(itemOf(i, result_.places[i].proposals.front()));
    }
    // A run on one province must not lose the decisions on the others.
    for (const QString& id : places_.decisions.ids())
        for (const Decision decision : {Decision::Accepted, Decision::Rejected})
            for (const Ruling& ruling : places_.decisions.of(id, decision))
                if (decision == Decision::Rejected)
                    items.push_back(
                        {id, ruling.place, ruling, 0,
                         tr("Rejected. The row is kept so that the site is not proposed again.")});
                else if (!known.contains(id))
                    items.push_back(
                        {id, ruling.place, ruling, 1, tr("Accepted. Its place was not in this run.")});
    for (const auto& [id, ruling] : places_.decisions.setAside())
        items.push_back({id, ruling.place, ruling, std::nullopt,
                         tr("Not used, since the place with this id has another name.")});
    return layerOf(items, false);
}

Layer IdentifiedLayers::everySite() const {
    const auto cellsOf = [&](const Item& item, bool chosen) -> Cells {
        const QString own = item.modernRow != nullptr ? linkOf(places_.modern, *item.modernRow) : QString();
        const QString link = own.isEmpty() && item.gazetteerRow != nullptr
                                 ? linkOf(gazetteer_.table, *item.gazetteerRow)
                                 : own;
        return cellsOfSite(item) + cellsOfPrediction(item) +
               Cells{{"link", link.toStdString()}, {"chosen", chosen}};
    };
    Layer layer{WkbType::Point, wgs84()};
    layer.declare(cellsOf({}, false));
    for (std::size_t i = 0; i < result_.places.size(); ++i) {
        std::vector<const Proposal*> listed;
        for (const Candidate& candidate : places_.catalogue[i].candidates)
            if (places_.modernRows[candidate.row] != nullptr) {
                layer.add(cellsOf(itemOf(i, candidate), false), pointAt(plain(candidate.position)));
                listed.push_back(proposalAt(i, candidate.position));
            }
        const PlaceIdentity& identity = result_.places[i];
        for (const Proposal& proposal : identity.proposals)
            if (std::find(listed.begin(), listed.end(), &proposal) == listed.end())
                layer.add(cellsOf(itemOf(i, proposal),
                                  identity.matched && &proposal == &identity.proposals.front()),
                          pointAt(plain(proposal.position)));
    }
    layer.style = candidateStyle("probability", true, layer.features.size() > crowd);
    return layer;
}

Layer IdentifiedLayers::candidates() const {
    std::vector<Item> items;
    for (std::size_t i = 0; i < result_.places.size(); ++i) {
        const PlaceIdentity& identity = result_.places[i];
        const std::vector<Candidate>& own = places_.catalogue[i].candidates;
        if (!places_.decisions.of(qs(places_.catalogue[i].id), Decision::Accepted).empty())
            continue;
        for (const Proposal& proposal : identity.proposals)
            if (!(identity.matched && &proposal == &identity.proposals.front()) &&
                std::none_of(own.begin(), own.end(),
                             [&](const Candidate& c) { return proposalAt(i, c.position) == &proposal; }))
                items.push_back(itemOf(i, proposal));
    }
    return layerOf(items, true);
}

} // namespace ptolemy::plugin
