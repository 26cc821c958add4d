#pragma once

#include "plugin/input/gazetteer.h"
#include "plugin/input/places.h"
#include "plugin/output/layer.h"

namespace ptolemy::plugin {

/// Turns the result of identify() into styled layers and into words.
class IdentifiedLayers {
public:
    /// All must outlive it. `names` are each place's, as they were compared.
    IdentifiedLayers(const Places& places, const std::vector<QStringList>& names, const Gazetteer& gazetteer,
                     const Identification& result)
        : places_(places), names_(names), gazetteer_(gazetteer), result_(result) {}

    /// The given and the matched ones, and the rejected sites, which the next run must know.
    Layer identifications() const;
    Layer candidates() const;
    /// For a study: the rows of MODERN and all proposals, with their links. It says nothing of decisions.
    Layer everySite() const;
    /// Which names matched, how far off the site is, and who the rival was.
    QString evidenceFor(std::size_t place, const Proposal& proposal) const;

private:
    struct Item {
        QString id;
        QString placeName;
        Ruling site;
        std::optional<double> probability = {};
        QString evidence = {};
        std::optional<ModernPoint> predicted = {};
        const Row* gazetteerRow = nullptr;
        const Row* modernRow = nullptr;
    };
    static Cells cellsOfSite(const Item& item);
    static Cells cellsOfPrediction(const Item& item);
    Item itemOf(std::size_t place, const Proposal& proposal) const;
    Item itemOf(std::size_t place, const Candidate& candidate) const;
    /// The proposal that names the same site as the position, or null.
    const Proposal* proposalAt(std::size_t place, ModernPoint position) const;
    Layer layerOf(const std::vector<Item>& items, bool linked) const;

    const Places& places_;
    const std::vector<QStringList>& names_;
    const Gazetteer& gazetteer_;
    const Identification& result_;
};

} // namespace ptolemy::plugin
