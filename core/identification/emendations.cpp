#include "core/identification/emendations.h"

#include "core/base/fitted.h"
#include "core/catalogue/conjectures.h"
#include "core/geo/neighbours.h"
#include "core/geo/sphere.h"

#include <set>

namespace ptolemy {
namespace {

/// A name is rare if it alone makes the site this likely, and is this like the site's.
constexpr double rareName = 0.5;
constexpr double likeName = 0.85;
/// The site must lie this far from the prediction, and this near to the emended one. Some twenty conjectures
/// then cover a few parts in a thousand of the known world.
constexpr double unexplainedKm = 150;
constexpr double explainedKm = 50;
constexpr std::size_t guides = 5;
constexpr double farthestGuideKm = 250;

/// Where the nearest matches put any point of Ptolemy's map.
class Guides {
public:
    explicit Guides(std::vector<Link> links)
        : links_(std::move(links)), index_(pointsOf(links_, &Link::ancient)) {}

    std::optional<ModernPoint> predict(AncientPoint point) const {
        const std::vector<Neighbour> near = index_.nearest(plain(point), guides);
        if (near.front().km > farthestGuideKm)
            return std::nullopt;
        Pair total;
        for (const Neighbour& guide : near) {
            const Link& link = links_[guide.index];
            total = total + plain(link.modern) +
                    shortest(point - link.ancient) / Pair{fitted::frameScales[0], fitted::frameScales[1]};
        }
        return asModern(1.0 / static_cast<double>(near.size()) * total);
    }

private:
    std::vector<Link> links_;
    NeighbourIndex index_;
};

std::optional<remark::Miscopied> slipTowards(ModernPoint site, AncientPoint given, const Guides& known) {
    std::optional<remark::Miscopied> best;
    double least = explainedKm;
    for (const remark::Miscopied& slip : likelySlipsOf(given)) {
        const std::optional<ModernPoint> predicted = known.predict(slip.emendedText);
        if (const double km = predicted ? arcKm(*predicted, site) : least; km < least)
            std::tie(least, best) = std::tie(km, slip);
    }
    return best;
}

} // namespace

void offerEmendations(const OrderedPlaces& places, const Matcher& matcher, Identification& result) {
    std::vector<Link> links;
    std::set<std::size_t> taken;
    for (const std::size_t i : places.order())
        if (const PlaceIdentity& identity = result.places[i]; identity.matched && !places[i].emendation) {
            links.push_back({places[i].preferred(), identity.proposals.front().position});
            taken.insert(identity.proposals.front().site);
        } else if (!places[i].candidates.empty()) {
            links.push_back({places[i].preferred(), places[i].candidates.front().position});
        }
    if (links.size() < guides)
        return;
    const Guides known(links);
    for (std::size_t i = 0; i < places.size(); ++i) {
        PlaceIdentity& identity = result.places[i];
        if (identity.matched || !identity.predicted || !places[i].candidates.empty() ||
            places[i].emendation || places[i].asWritten)
            continue;
        for (Proposal offer : matcher.byNameAlone(i)) {
            offer.km = arcKm(*identity.predicted, offer.position);
            if (offer.probability < rareName || offer.likeness < likeName || !offer.placed() ||
                offer.km < unexplainedKm || taken.contains(offer.site))
                continue;
            offer.probability = 0;
            offer.conjecture = slipTowards(offer.position, places[i].preferred(), known);
            if (!offer.conjecture)
                continue;
            const auto same = [&](const Proposal& other) { return other.site == offer.site; };
            std::erase_if(identity.reserves, same);
            if (const auto listed = std::find_if(identity.proposals.begin(), identity.proposals.end(), same);
                listed != identity.proposals.end())
                listed->conjecture = offer.conjecture;
            else
                identity.proposals.push_back(offer);
        }
    }
}

} // namespace ptolemy
