#pragma once

#include "core/base/assignment.h"
#include "core/identification/frame.h"
#include "core/identification/match_kriging.h"
#include "core/identification/odds.h"

#include <map>

namespace ptolemy {

/// The namesakes of every place, and what the last prediction makes of them.
class Matcher {
public:
    /// All arguments must outlive it. Throws Error if the places or the sites have no names.
    Matcher(const OrderedPlaces& places, const std::vector<Wanted>& wanted,
            const std::vector<Entry>& gazetteer, const Land* land, const Clues& weights, Monitor& monitor);

    /// The sites of names that are nearly unique. With `given`, the user's candidates and rejections count.
    std::vector<Seed> seeds(bool given) const;
    /// The place's namesakes, each with its probability if nothing were known of positions.
    std::vector<Proposal> byNameAlone(std::size_t place) const;

    struct Scope {
        /// The places that are weighed anew.
        const std::vector<bool>& active;
        /// Whether the user's candidates and rejections count.
        bool given = false;
        /// Whether it is estimated anew how much of each province the gazetteer has.
        bool wholeMap = true;
    };
    /// Weighs every namesake against a prediction made without it, and all claims on a site against each
    /// other. `positions` are those that the predictor has learnt.
    void weigh(const MatchKriging& predictor, const Positions& positions, const Scope& scope,
               const Monitor& monitor);

    /// The namesakes that the last weighing left some chance, with the clues of their positions.
    const std::vector<WeighedSite>& optionsOf(std::size_t place) const { return options_[place]; }
    const std::optional<ModernPoint>& predictedAt(std::size_t place) const { return predicted_[place]; }
    /// The gazetteer's rivers of a RiverPoint's name, with the odds that the place is a point of each.
    std::vector<WeighedSite> riversCalled(const std::string& name, std::size_t place) const;
    /// The last one that the place was weighed against.
    const Estimate& estimateOf(std::size_t place) const { return estimates_[place]; }
    bool hasRejections(std::size_t place) const { return !wanted_[place].rejected.empty(); }

    const Coverage& coverage() const { return coverage_; }
    /// Without verdicts.
    PlaceIdentity identityOf(std::size_t place) const;
    /// The first place in order() that the text names as this one, at the same coordinates.
    std::size_t originalOf(std::size_t place) const { return originals_[place]; }
    /// The logarithm of how much likelier the namesakes lie as they do than by chance.
    double evidence() const;

private:
    const std::vector<Namesake>& namesakesOf(std::size_t place) const {
        return namesakes_[firstOfName_[place]];
    }
    void mergeDuplicates(std::vector<Namesake>& namesakes) const;
    void findRepeats();
    void weighPlace(std::size_t place, const MatchKriging& predictor, std::size_t without, bool given);
    void measureRanges();
    void measureCrowding();
    std::vector<double> priorOdds() const;
    bool covered(std::size_t place) const;

    const OrderedPlaces& places_;
    const std::vector<Wanted>& wanted_;
    const std::vector<Entry>& gazetteer_;
    const Land* land_;
    Clues weights_;
    Coverage coverage_;
    std::vector<Names> names_;
    /// Only the first of the places that have the same names and type holds their namesakes.
    std::vector<std::size_t> firstOfName_;
    std::vector<std::vector<Namesake>> namesakes_;
    std::map<std::string, std::vector<Namesake>> rivers_;
    std::vector<std::size_t> originals_;
    /// See Expectation::spanKm.
    std::vector<double> spans_;
    /// Sites for a square kilometre around each site that is a namesake.
    std::vector<double> crowding_;
    std::vector<std::vector<WeighedSite>> options_;
    std::vector<std::vector<Claim>> claims_;
    Claimants claimants_;
    std::vector<double> priors_;
    Positions predicted_;
    std::vector<Estimate> estimates_;
    /// How much likelier each place's namesakes lie as they do than sites drawn at random.
    std::vector<double> closeness_;
};

} // namespace ptolemy
