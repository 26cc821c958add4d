#pragma once

#include "core/catalogue/ordered.h"
#include "plugin/records/candidate.h"
#include "plugin/records/decision_log.h"
#include "plugin/records/place.h"

#include <QHash>
#include <map>

namespace ptolemy::plugin {

/// The catalogue on its way through the pipeline.
struct Places {
    Places() = default;
    /// A copy's `ordered` would refer to the original's catalogue.
    Places(Places&&) = default;

    /// What messages call it, such as "ANCIENT (places.csv)".
    QString name;
    /// The places with coordinates, for the core and for readers, in one order.
    Catalogue catalogue;
    OrderedPlaces ordered;
    std::vector<PlaceRecord> records;
    std::vector<PlaceRecord> unlocated;
    /// By id, the cells of each row that has a name. A decision for another catalogue is told by them.
    QHash<QString, QStringList> cells;

    /// Where a candidate comes from.
    struct Origin {
        /// With the probability and the evidence that its row has from a run of identify.
        CandidateRecord candidate;
        /// Its index in MODERN, and that row's cell anc_name.
        std::optional<std::size_t> row = {};
        QString placeName = {};
    };
    /// By Candidate::row.
    std::vector<Origin> origins;
    /// Each place's candidates in MODERN, whatever is decided on them.
    std::vector<std::vector<Candidate>> given;
    /// All of each place's sites, once settleSites() has listed them.
    std::vector<std::vector<CandidateRecord>> listed;

    DecisionLog decisions;
    /// Decisions that were made for another catalogue. An output that holds decisions must keep these too.
    std::vector<Decision> setAside;
    /// Whether the catalogue and the records have the corrections.
    bool corrected = false;
    /// The places that have corrections or further readings, as they were before, by their indices.
    std::map<std::size_t, std::pair<Place, PlaceRecord>> uncorrected;

    QString nameOf(std::size_t place) const { return records[place].writtenName(); }
    const SiteRecord& siteOf(const Candidate& candidate) const {
        return origins[candidate.row].candidate.site;
    }
    Decision decisionOn(std::size_t place, const Candidate& candidate) const {
        return decisions.on(records[place].id, siteOf(candidate));
    }
    QHash<QString, std::size_t> indices() const;
    /// The positions of all candidates.
    std::vector<ModernPoint> sites() const;

    /// One that is no row of MODERN.
    Candidate newCandidate(const SiteRecord& site, bool matched);
    /// Tells the catalogue its passages, and which of its places are points of one island or river.
    void noteFeatures();
};

} // namespace ptolemy::plugin
