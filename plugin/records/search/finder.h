#pragma once

#include "plugin/records/review/review.h"
#include "plugin/records/search/search_index.h"

#include <future>

namespace ptolemy::plugin {

/// The panel's searches: of a study's places, of the points that they may lie at, and of its gazetteer.
class Finder {
public:
    /// What is slow to read.
    struct Surroundings {
        std::vector<SiteRecord> sites;
        std::vector<SiteRecord> modernTowns = {};
        /// The provinces, rivers and ranges.
        std::vector<SearchEntry> groups = {};
    };
    /// The review must outlive it. `read` is called on another thread.
    Finder(const Review& review, std::function<Surroundings()> read);

    /// Takes in what has been decided on the place since.
    void follow(std::size_t place);

    struct Hit {
        QString line;
        /// One place, or the members of a group.
        std::vector<std::size_t> places;
        /// Of a group: its kind and its title.
        QString kind = {};
        QString title = {};
        /// The site or the point that lies in the place's ellipse, if it was found by that.
        std::optional<SiteRecord> point = {};
    };
    /// By an id, a passage or a name, or by a town, a site or coordinates where they may lie. The best first.
    std::vector<Hit> find(const QString& text) const;
    QString excuseFor(const QString& text) const { return places_.excuseFor(text); }
    /// Those that stand there, and then those whose ellipses hold the point, the likeliest first. If there
    /// are none, the few that come nearest to it.
    std::vector<Hit> placesAt(const SiteRecord& point) const;

    /// The gazetteer's sites of this name, the best first, or without a name those around the place's
    /// prediction. Throws Error if the study has no gazetteer.
    std::vector<SiteRecord> findSites(std::size_t place, const QString& text, std::size_t most) const;

private:
    struct Read {
        /// The modern towns come last.
        std::vector<SiteRecord> sites;
        std::size_t ofGazetteer = 0;
        /// The keys of each one's names, as "| first name | second name |".
        std::vector<QString> keys = {};
        SearchIndex groups;
        /// Why the gazetteer cannot be read.
        QString fault = {};
    };
    std::vector<SiteRecord> pointsNamed(const QString& text) const;

    const Review& review_;
    /// The places in their order, and then the units.
    SearchIndex places_;
    std::shared_future<Read> read_;
};

} // namespace ptolemy::plugin
