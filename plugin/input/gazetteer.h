#pragma once

#include "core/identification/identify.h"
#include "plugin/base/form.h"
#include "plugin/files/records/site.h"
#include "plugin/input/table.h"

namespace ptolemy::plugin {

struct Gazetteer {
    Gazetteer() = default;
    /// A copy's rows would refer to the original's table.
    Gazetteer(Gazetteer&&) = default;

    Table table;
    std::vector<SiteRecord> sites;
    /// For each site its row, and the form in which the core takes it.
    std::vector<const Row*> rows;
    std::vector<Entry> entries;

    bool named() const;
    /// The site that a decision is on, with the same name if there are several; null if it has none.
    const SiteRecord* find(const SiteRecord& decided) const;
};

/// GAZETTEER and GAZETTEER_NAMES.
void defineGazetteer(Form& form);
void defineGazetteerNames(Form& form);
/// GAZETTEER_LINES, and the parameters that name its columns.
void defineGazetteerColumns(Form& form);
/// Rows that it cannot use are listed in a warning. Throws Error if no site has a position.
Gazetteer readGazetteer(Run& run);

} // namespace ptolemy::plugin
