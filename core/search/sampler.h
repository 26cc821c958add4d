#pragma once

#include "core/base/random.h"
#include "core/search/neighbourhood.h"

namespace ptolemy {

/// Draws plausible divisions of the control points into territories of one shift each.
///
/// The probability of a division multiplies three things: how well each territory's places agree on one
/// shift, whose own prior is the spread of all shifts; a reward for neighbours that share a territory
/// (a Potts prior; Geman and Geman 1984, IEEE Trans. PAMI 6, 721–741); and a price for each territory. A
/// place may lie in a territory and still be a gross error. Places move by Gibbs sampling, and whole
/// territories merge and split.
///
/// Each random number is keyed to the coordinates of the place that it decides on, so that a change in one
/// district leaves the draws of all others as they were.
class Sampler {
public:
    struct State {
        std::size_t territory = 0;
        std::size_t option = 0;
        bool sound = true;
    };

    /// Starts with each place in a territory of its own. The problem and neighbourhood must outlive it.
    Sampler(const Problem& problem, const Neighbourhood& neighbourhood, const Random& random);

    /// To be called after the problem's scales or sigmas have changed.
    void refresh();
    /// Draws territory, reading and candidate anew for every place.
    void sweep();
    /// Tries to merge neighbouring territories and to split each along a line.
    void regroup();

    const std::vector<State>& states() const { return states_; }
    /// The sound places of each territory that has any.
    std::vector<Group> groups() const;
    /// The variance of the territories' shifts.
    Variances shiftVariance() const { return spread_; }

private:
    /// Sums over sound places, with offsets counted from the mean shift.
    struct Sums {
        Pair weight;
        Pair moment;
        int places = 0;

        void add(const Sums& other, int sign);
    };

    Member member(std::size_t control) const { return {control, states_[control].option}; }
    bool present(const Neighbourhood::Edge& edge) const;
    Sums contribution(std::size_t control) const;
    /// The logarithm of the marginal likelihood, less terms that no division changes.
    double evidence(const Sums& sums) const;
    static bool accept(double gain, double uniform);
    void recount();
    std::size_t openTerritory();
    void draw(std::size_t control);
    void merge();
    void split(const std::vector<std::size_t>& places);

    struct Choice {
        double cumulative = 0;
        double soundShare = 0;
        std::size_t territory = 0;
        std::size_t option = 0;
    };

    const Problem* problem_;
    const Neighbourhood* neighbourhood_;
    /// Changes with each pass over the places.
    std::uint64_t pass_;
    std::vector<std::uint64_t> keys_;
    Pair centre_;
    Variances spread_;
    double grossDensity_ = 0;
    /// Of a territory, as a logarithm and as the factor that it puts on a place standing alone.
    double price_ = 0;
    double aloneReward_ = 1;
    std::vector<State> states_;
    /// The site that each place occupies.
    std::vector<std::size_t> sites_;
    std::vector<Sums> territories_;
    std::vector<std::size_t> vacant_;
    std::vector<std::pair<std::size_t, double>> ties_;
    std::vector<Choice> choices_;
    std::vector<char> moved_;
};

/// The states of all control points in each of several divisions.
using Draws = std::vector<std::vector<Sampler::State>>;

} // namespace ptolemy
