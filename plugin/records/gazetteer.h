#pragma once

#include "core/identification/identify.h"
#include "plugin/records/site.h"

namespace ptolemy::plugin {

struct Gazetteer {
    /// What messages call it.
    QString name;
    std::vector<SiteRecord> sites;
    /// For each site the index of its row, and the form in which the core takes it.
    std::vector<std::size_t> rows;
    std::vector<Entry> entries;

    bool named() const;
    /// The site that a decision is on, with the same name if there are several; null if it has none.
    const SiteRecord* find(const SiteRecord& decided) const;
};

} // namespace ptolemy::plugin
