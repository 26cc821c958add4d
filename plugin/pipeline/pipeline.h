#pragma once

#include "core/rotation/adjustment.h"
#include "plugin/files/records/matches.h"
#include "plugin/input/gazetteer.h"
#include "plugin/input/places.h"

// The one way from the inputs to a result, for the study and for every single algorithm:
//
//     read            joinPlaces(), readGazetteer()
//     match           matchPlaces(), which an algorithm without a gazetteer leaves out
//     obey decisions  obeyDecisions()
//     rough sites     confinePlaces()
//     rectify, write  Rectifying

namespace ptolemy::plugin {

/// Reads the places and obeys the decisions.
Places readPlaces(Run& run);
/// The places, with all of them turned unless ROTATED_FIELD is given.
Places readTurnedPlaces(Run& run, const RotationOptions& options);

/// Where the matching gets what is slow to make.
struct MatchingSources {
    /// Called only if the gazetteer is needed.
    std::function<const Gazetteer&()> gazetteer;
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

/// The user's own identifications guide the matching. Decisions on the machine's proposals do not, so undoing
/// one restores exactly what was there. Only where the names prove too little does it start from these too.
/// Throws Error if a table has no names or the gazetteer does not fit.
Matching matchPlaces(Run& run, Places& places, const MatchingSources& sources);

/// Corrects the text, leaves each place the candidates that its decisions allow, and warns of those that
/// cannot be used.
void obeyDecisions(Run& run, Places& places);
/// The same after a matching. Returns what the decisions make of its matches.
Matches obeyDecisions(Run& run, Places& places, const Matching& matching);
/// Makes each match a candidate of its place, and returns their number.
int adoptMatches(Places& places, const Matches& matches);

/// Lets the rivals among the decisions compete with the other candidates of their places, matches too, unless
/// a site is accepted.
void addRivals(Places& places);

/// CANDIDATES, as an input.
void defineRoughSites(Form& form);
/// Takes the sites that have a box out of the candidates, and holds their places within these boxes instead.
/// So it does for a place without candidates if one of `proposed` is nearly certain.
void confinePlaces(Run& run, Places& places, const std::vector<CandidateRecord>& proposed);
/// The same with the rows of CANDIDATES, if the algorithm has that input.
void confinePlaces(Run& run, Places& places);

/// Sets aside, with a warning, the decisions that were made for a place of this id but of a name that its row
/// lacks, and returns those that were in force.
std::vector<Decision> setAsideForeign(Run& run, DecisionLog& log,
                                      const QHash<QString, const Row*>& namedRows);
/// Gives each decision on a mere point the site of its place that it lies on.
void bindDecisions(DecisionLog& log, const Places& places, const Matches& matches);

/// MIN_PROBABILITY.
void defineLeastProbability(Form& form);

} // namespace ptolemy::plugin
