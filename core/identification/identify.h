#pragma once

#include "core/catalogue/ordered.h"
#include "core/coast/land.h"
#include "core/journal/monitor.h"
#include "core/journal/remarks.h"
#include "core/text/forms.h"

namespace ptolemy {

/// Positions nearer than this are one site to a scholar.
inline constexpr double sameSiteKm = 5;

/// Whether the position is one of these, whatever rounding a file has done. A neighbouring site is not.
bool isAmong(ModernPoint position, const std::vector<ModernPoint>& sites);

/// A gazetteer's entry, or a place to be found. Names are as readNames() takes them.
struct Site {
    ModernPoint position;
    std::vector<std::string> names = {};
};

/// A gazetteer's entry. A name in brackets, such as "(river)", tells its kind.
struct Entry : Site {
    /// How far its position may be off.
    double roughKm = 0;
    /// The vertices of its line or outline, if it has one.
    std::vector<ModernPoint> shape = {};
    /// For a river whose course is known, the loose ends of its lines. `shape` then has these lines.
    std::vector<ModernPoint> ends = {};
    /// The year from which it is attested, if the gazetteer says.
    std::optional<double> firstYear = {};
    /// The bounds of its line or outline, or of a rough site's cell.
    std::optional<Box> box = {};
    /// Whether `ends` are those of a modern map's river, which stops where its estuary begins.
    bool modernCourse = false;
    /// Those of its ends at which another river of that map ends too.
    std::vector<ModernPoint> junctions = {};
};

/// What the user knows of a place besides its coordinates and its candidates.
struct Wanted {
    /// As readNames() takes them.
    std::vector<std::string> names = {};
    /// Identifications that must not be proposed again.
    std::vector<ModernPoint> rejected = {};
    /// What it is, if its names do not say. A Range is only an end of the mountains that it is named after.
    KindSet kinds = {};
};

struct IdentifySettings {
    double minProbability = 0.5;
    std::shared_ptr<const Land> land = {};
    std::uint64_t seed = 1;
};

/// A site that may be the place.
struct Proposal {
    /// Where the position comes from.
    enum class Basis {
        Site,
        /// The site's outline or the coast beside it, for a mouth or a cape.
        Shore,
        /// The site's point, though the place is elsewhere on that river or island.
        Unplaced,
        /// The site's point, which is too rough for a control point.
        Rough,
        /// Where the site, a river, meets another.
        Confluence,
    };
    std::size_t site = 0;
    ModernPoint position;
    Basis basis = Basis::Site;
    /// That the place lies within about 10 km of `position`. Unless it is placed(), that it belongs to
    /// the site.
    double probability = 0;
    /// From the place's prediction, which was made without this match.
    double km = 0;
    /// Indices of the names that matched, and their likeness from 0 to 1.
    std::size_t placeName = 0;
    std::size_t siteName = 0;
    double likeness = 0;
    /// As `placeName`, it stands for the name of the river that the place is a point of.
    static constexpr std::size_t riversName = 1'000'000;
    /// Another place with a strong claim on the site.
    std::optional<std::size_t> claimant = {};
    /// Against the place's having no site, if no other site or place were in the way.
    double odds = 0;
    /// Whether the place would take the site from the others.
    bool exclusive = true;
    /// The slip in the place's coordinates without which the site would fit. The probability does not assume
    /// it.
    std::optional<remark::Miscopied> conjecture = {};
    /// Where the place lies if it belongs to a site that gives it no position.
    std::optional<Box> box = {};
    /// Where in that box, if the place is a point of a river whose line is known.
    Course course = {};

    bool placed() const { return basis != Basis::Unplaced && basis != Basis::Rough; }
};

struct PlaceIdentity {
    /// The likeliest first, without the negligible ones. The user's own candidates have no say in them.
    std::vector<Proposal> proposals = {};
    /// Whether the first proposal is the answer. Never for a place that has candidates.
    bool matched = false;
    /// Whether the first proposal would be the answer, but lies far from all of the user's candidates.
    bool contradicted = false;
    /// That the gazetteer lacks the place, or has it under another name.
    double absent = 1;
    /// Where the matches of the other places put it, if it has a name, and the median error of that.
    std::optional<ModernPoint> predicted = {};
    double expectedKm = 0;
    /// Sites that are negligible only as long as a likelier site or another place is in their way.
    std::vector<Proposal> reserves = {};
    /// The proposals that obeyDecisions() has taken out.
    std::vector<Proposal> rejected = {};
};

struct Identification {
    /// In the catalogue's order.
    std::vector<PlaceIdentity> places = {};
    int rounds = 0;
    std::size_t turns = 0;
    /// True if the names prove no frame. Nothing is matched then, and the proposals are likely matches to
    /// start from.
    bool tentative = false;
};

/// Matches places with sites by name and position together. It needs no identification to start from, and
/// keeps those that there are. `wanted` is in the catalogue's order. Throws Error if there are no names, if
/// the gazetteer is plainly the wrong table, or if the matches lie no better than chance would put them.
Identification identify(const OrderedPlaces& places, const std::vector<Wanted>& wanted,
                        const std::vector<Entry>& gazetteer, const IdentifySettings& settings,
                        Monitor& monitor);

} // namespace ptolemy
