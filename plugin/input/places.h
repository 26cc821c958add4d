#pragma once

#include "core/catalogue/ordered.h"
#include "plugin/base/form.h"
#include "plugin/files/records/decision_log.h"
#include "plugin/files/records/place.h"
#include "plugin/input/points.h"

namespace ptolemy::plugin {

/// The catalogue, with what the outputs need to know of the layers it came from.
struct Places {
    Places() = default;
    /// A copy's `ordered` would refer to the original's catalogue.
    Places(Places&&) = default;

    Catalogue catalogue;
    OrderedPlaces ordered;
    /// In the catalogue's order.
    std::vector<PlaceRecord> records;
    Table ancient;
    /// For each place its first row, and that row's point with any Z and M.
    std::vector<std::size_t> rows;
    std::vector<QgsPoint> points;
    int nameColumn = -1;
    int idColumn = -1;
    /// The first row of each place that has no coordinates, and every such row without an id.
    std::vector<std::size_t> unlocated;
    Table modern;
    /// By Candidate::row: its site, and its row of MODERN if it has one.
    struct Origin {
        SiteRecord site;
        const Row* row = nullptr;
    };
    std::vector<Origin> origins;
    /// Each place's candidates in MODERN, whatever is decided on them.
    std::vector<std::vector<Candidate>> given;
    DecisionLog decisions;
    /// Decisions that were made for another catalogue. An output that holds decisions must keep these too.
    std::vector<Decision> setAside;
    /// Whether the catalogue and the records have the corrections. The table keeps the edition's text.
    bool corrected = false;
    /// The corrected places as they were before, by their indices.
    std::map<std::size_t, std::pair<Place, PlaceRecord>> uncorrected;

    const Row& row(std::size_t place) const { return ancient.rows[rows[place]]; }
    /// The place's name, or its id if it has none.
    QString name(std::size_t place) const;
    /// The positions of all candidates.
    std::vector<ModernPoint> sites() const;
    const SiteRecord& siteOf(const Candidate& candidate) const { return origins[candidate.row].site; }
    Decision decisionOn(std::size_t place, const Candidate& candidate) const {
        return decisions.on(records[place].id, siteOf(candidate));
    }
    /// One that is no row of MODERN.
    Candidate newCandidate(const SiteRecord& site, bool matched);
};

/// ANCIENT and MODERN.
void defineLayers(Form& form, bool optional = false);
/// DECISIONS.
void defineDecisions(Form& form);
/// The parameters that name the columns of ANCIENT and MODERN, and those of defineFileOptions().
void defineColumns(Form& form);
/// LON_FIELD and LAT_FIELD of INPUT, and those of defineFileOptions().
void defineInputColumns(Form& form);
/// NOTATION and ENCODING.
void defineFileOptions(Form& form);

/// Joins ANCIENT and MODERN on their ids, accounts for every row in the log, and warns of likely slips.
/// Throws Error, naming rows and ids, for unreadable rows or if the tables share no id.
/// It reads the decisions, but does not obey them: those in the outputs that are about to be `replaced`, in
/// MODERN and in DECISIONS.
Places joinPlaces(Run& run, const QStringList& replaced = {});

/// For algorithms that do not choose: logs which places have readings or candidates that are passed over.
void noteFirstChoices(Run& run, const Places& places);

/// A cell that says yes or no in one of the usual ways; an empty one says no. Throws Error otherwise.
bool readTruth(const Row& row, int column);

/// The number of a turned block: 0 or 1 as readTruth() has it, or a greater whole number.
int readBlock(const Row& row, int column);

} // namespace ptolemy::plugin
