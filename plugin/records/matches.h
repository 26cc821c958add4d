#pragma once

#include "core/geo/sphere.h"
#include "core/identification/identify.h"
#include "plugin/records/site.h"

#include <functional>
#include <map>

namespace ptolemy::plugin {

/// What the matching has found, with the sites that it speaks of.
struct Matches {
    /// For the places in the order of the catalogue.
    Identification result;
    /// By Proposal::site.
    std::map<std::size_t, SiteRecord> sites = {};

    int count() const {
        return static_cast<int>(std::ranges::count_if(result.places, &PlaceIdentity::matched));
    }
    /// The proposal's site at the position that it gives the place, and under a name even if it has no title.
    SiteRecord siteOf(const Proposal& proposal) const {
        SiteRecord site = sites.at(proposal.site);
        site.position = proposal.position;
        // As a table has it, so that a study and a chain of algorithms agree.
        site.box = boxInCell(cellOfBox(proposal.box));
        site.course = proposal.course;
        if (site.name.isEmpty())
            site.name = site.names.value(static_cast<int>(proposal.siteName));
        return site;
    }
    /// The place's proposal that is this site, or else one that lies where it does; or null.
    const Proposal* proposalAt(std::size_t place, const SiteRecord& site) const {
        const Proposal* found = nullptr;
        for (const Proposal& proposal : result.places[place].proposals)
            if (distanceKm(proposal.position, site.position) <= sameSiteKm &&
                (found == nullptr || (isProposed(site, proposal) && !isProposed(site, *found))))
                found = &proposal;
        return found;
    }
    /// Whether a decision on this site is one on the proposal. A point may lie on either of its positions.
    bool isProposed(const SiteRecord& site, const Proposal& proposal) const {
        return sameSite(site, siteOf(proposal)) || sameSite(site, sites.at(proposal.site));
    }
};

} // namespace ptolemy::plugin
