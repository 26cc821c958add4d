#pragma once

#include "core/rectify/settings.h"
#include "core/rotation/adjustment.h"
#include "plugin/records/gazetteer.h"
#include "plugin/records/located_place.h"
#include "plugin/records/log.h"
#include "plugin/records/matches.h"
#include "plugin/records/places.h"

namespace ptolemy::plugin {

// The one way from places to their records, for the study and for every single algorithm:
//
//     matchPlaces()     which an algorithm without a gazetteer leaves out
//     obeyDecisions()
//     settleSites()
//     locate()

/// Where the matching gets what is slow to make. It asks only for what it needs.
struct MatchingSources {
    std::function<const Gazetteer&()> gazetteer;
    /// It gets the gazetteer's positions, and may return null.
    std::function<std::shared_ptr<const Land>(const std::vector<ModernPoint>&)> land;
    /// The matches of an earlier run, if these rested on the same identifications, of which it gets a digest.
    std::function<std::optional<Matches>(const QString& given)> earlier = {};
};

struct Matching {
    /// Before the decisions on the machine's proposals.
    Matches matches;
    /// The places that it was made for, with the user's own identifications, and a digest of these. That is
    /// empty if the matches depend on every decision, and cannot serve again.
    Catalogue places;
    QString given;
    bool isNew = true;
};

/// The names and the kinds under which a gazetteer may have the place.
Wanted wantedAs(const PlaceRecord& place);

/// The user's own identifications guide the matching. Decisions on the machine's proposals do not, so undoing
/// one restores exactly what was there. Only where the names prove too little does it start from these too.
/// Throws Error if the gazetteer does not fit.
Matching matchPlaces(Log& log, Places& places, const MatchingSources& sources, std::uint64_t seed);

/// Corrects the text, leaves each place the candidates that its decisions allow, and warns of those that
/// cannot be used.
void obeyDecisions(Log& log, Places& places);
/// The same after a matching. Returns what the decisions make of its matches.
Matches obeyDecisions(Log& log, Places& places, const Matching& matching, double minProbability);

/// Lists each place's sites, and makes candidates of the matches. A
/// site that has a box is no candidate, but holds its place within that box or on its line. `further` are
/// proposals from an earlier run of identify.
void settleSites(Log& log, Places& places, const Matches& matches = {},
                 double minProbability = IdentifySettings().minProbability,
                 const std::vector<CandidateRecord>& further = {});

/// What a rectification adds to the records, which have the places with coordinates first.
std::vector<LocatedPlace> locate(const Places& places, const Rectification& result);
/// What the sites of each place are judged against, by a rectification with these settings. The places' sites
/// are not settled yet, and stay so. Empty if too few are identified.
std::vector<Expected> expectedOf(Log& log, Places& places, const Matches& matches, double minProbability,
                                 RectifySettings settings);
/// The records of a study that has too few identifications for that.
std::vector<LocatedPlace> withoutResult(const Places& places);

/// For the algorithms that study one rotation: leaves out the places of further blocks. Unless `marked`, it
/// first finds out which are turned, and turns all if the data do not tell.
void keepOneTurn(Log& log, Places& places, const RotationOptions& options, bool marked);

} // namespace ptolemy::plugin
