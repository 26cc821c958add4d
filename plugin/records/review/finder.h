#pragma once

#include "plugin/records/review/name_search.h"
#include "plugin/records/review/review.h"

#include <future>

namespace ptolemy::plugin {

/// Searches a study's places and its gazetteer. It knows them as they were when it was made, and reads the
/// gazetteer in the background.
class Finder {
public:
    /// The review must outlive it. `readSites` is called on another thread.
    Finder(const Review& review, std::function<std::vector<SiteRecord>()> readSites);

    struct Hit {
        std::size_t place = 0;
        /// The site through which it was found, if its own names do not fit.
        QString through = {};
        /// That site, if it is none of the place's candidates but only lies where the place is predicted.
        std::optional<SiteRecord> nearby = {};
    };
    /// By id, by passage, or by any name of the place or of its sites. The best first.
    std::vector<Hit> findPlaces(const QString& text, std::size_t most) const;

    /// The gazetteer's sites of this name, the best first, or without a name those around the place's
    /// prediction. Throws Error if the study has no gazetteer.
    std::vector<SiteRecord> findSites(std::size_t place, const QString& text, std::size_t most) const;

private:
    struct Sites {
        std::vector<SiteRecord> records;
        std::vector<NameKeys> keys;
    };
    struct PlaceKeys {
        NameKeys own;
        /// For each of its candidates.
        std::vector<NameKeys> sites;
    };
    const Sites& sites() const;
    std::vector<Hit> placesNear(const NameQuery& query) const;

    const Review& review_;
    std::vector<PlaceKeys> places_;
    mutable std::shared_future<Sites> sites_;
};

} // namespace ptolemy::plugin
