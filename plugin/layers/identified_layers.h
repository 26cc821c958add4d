#pragma once

#include "plugin/files/records/matches.h"
#include "plugin/input/gazetteer.h"
#include "plugin/input/places.h"
#include "plugin/layers/layer.h"

namespace ptolemy::plugin {

/// Turns the matches, as the decisions leave them, into styled layers and into words.
class IdentifiedLayers {
public:
    /// Both must outlive it. The places must not have adopted the matches yet.
    IdentifiedLayers(const Places& places, const Matches& matches) : places_(places), matches_(matches) {}

    /// The given and the matched ones, and the rejected sites, which the next run must know.
    Layer identifications(const Gazetteer& gazetteer) const;
    Layer candidates(const Gazetteer& gazetteer) const;
    /// For a study: the rows of MODERN and all proposals, the rejected ones too. It says nothing of
    /// decisions.
    Layer everySite() const;
    /// Which names matched, how far off the site is, and who the rival was.
    QString evidenceFor(std::size_t place, const Proposal& proposal) const;

private:
    struct Item {
        /// Its verdict may be open.
        Decision decision;
        std::optional<double> probability = {};
        QString evidence = {};
        std::optional<ModernPoint> predicted = {};
        std::optional<std::size_t> gazetteerSite = {};
        const Row* modernRow = nullptr;
    };
    static Cells cellsOfSite(const Item& item);
    static Cells cellsOfPrediction(const Item& item);
    Item itemOf(std::size_t place, const Proposal& proposal) const;
    Item itemOf(std::size_t place, const Candidate& candidate) const;
    Layer layerOf(const std::vector<Item>& items, const Gazetteer& gazetteer, bool linked) const;

    const Places& places_;
    const Matches& matches_;
};

/// site_id and site_uri.
Cells identityOf(const SiteRecord& site);
/// Empty for a site that is known by its id alone.
QgsGeometry pointOf(const SiteRecord& site);

} // namespace ptolemy::plugin
