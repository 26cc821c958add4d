#pragma once

#include "plugin/records/matches.h"
#include "plugin/records/places.h"

namespace ptolemy::plugin {

// The sites of a place as records, with their evidence in words.

/// Which names matched, and who the rival was.
QString evidenceFor(const Places& places, const Matches& matches, std::size_t place,
                    const Proposal& proposal);

CandidateRecord candidateOf(const Places& places, const Matches& matches, std::size_t place,
                            const Proposal& proposal);
/// One that was given or accepted, with what the gazetteer has on it. `matches` may be empty.
CandidateRecord candidateOf(const Places& places, const Matches& matches, std::size_t place,
                            const Candidate& candidate);
/// The gazetteer's record of such a one, or null.
const Proposal* proposalFor(const Matches& matches, std::size_t place, const SiteRecord& site);

/// The rows of MODERN and all proposals, the rejected ones too.
std::vector<CandidateRecord> candidatesOf(const Places& places, const Matches& matches, std::size_t place);

} // namespace ptolemy::plugin
