#include "core/coast/rivers.h"

#include "core/base/lists.h"
#include "core/base/parallel.h"
#include "core/base/statistics.h"

#include <map>
#include <utility>

namespace ptolemy {
namespace {

using Eigen::ArrayXd;

/// Small-scale maps draw a river to about this.
constexpr double lineKm = 4;

/// They draw about this share of the rivers up to their sources.
constexpr double drawnToItsHead = 0.9;

/// A point that the text gives of a river, perhaps in several rows.
struct Reach {
    PlaceKind part = PlaceKind::River;
    Target target;
    std::vector<const LostPlace*> rows = {};
    /// Set for a control point.
    std::optional<ModernPoint> site = {};
    Kriging::Solution solution = {};
    /// The point of the line that is nearest to where it is predicted by itself.
    std::ptrdiff_t nearest = 0;
};

/// From either end of the river to the other. Bends alone keep the
/// order of the text, since they may zigzag. Otherwise the order is that of the shortest way through the
/// points.
std::vector<Reach> inPtolemysOrder(std::vector<Reach> reaches) {
    const bool bends = std::ranges::all_of(reaches, [&](const Reach& own) {
        return own.part != PlaceKind::Branch && own.part != PlaceKind::Confluence &&
               own.target.context.order >= 0 &&
               own.target.context.province == reaches.front().target.context.province;
    });
    if (bends) {
        std::ranges::stable_sort(reaches, {}, [](const Reach& own) { return own.target.context.order; });
        return reaches;
    }
    std::vector<std::size_t> way =
        stemThrough(pointsOf(reaches, [](const Reach& own) { return own.target.corrected; }));
    const auto km = [&](std::size_t a, std::size_t b) {
        return arcKm(reaches[a].target.corrected, reaches[b].target.corrected);
    };
    for (std::size_t i = 0; i < reaches.size(); ++i)
        if (std::ranges::find(way, i) == way.end()) {
            std::pair<double, std::ptrdiff_t> shortest{INFINITY, 0};
            for (std::ptrdiff_t k = 1; k < std::ssize(way); ++k)
                shortest =
                    std::min(shortest, {km(way[k - 1], i) + km(i, way[k]) - km(way[k - 1], way[k]), k});
            way.insert(way.begin() + shortest.second, i);
        }
    return eachOf(way, [&](std::size_t i) { return reaches[i]; });
}

/// With a mouth first and the sources last.
std::vector<Reach> betweenItsEnds(std::vector<Reach> reaches) {
    std::stable_partition(reaches.begin(), reaches.end(),
                          [](const Reach& own) { return own.part != PlaceKind::Source; });
    std::stable_partition(reaches.begin(), reaches.end(),
                          [](const Reach& own) { return own.part == PlaceKind::Mouth; });
    return reaches;
}

/// A hidden Markov chain whose states are the points of the line, like that along a coast. Neighbours have
/// correlated errors, and no step goes downstream.
class RiverChain {
public:
    RiverChain(const Course& line, std::vector<Reach> ordered, const Kriging& kriging)
        : reaches(betweenItsEnds(std::move(ordered))), line_(line) {
        const std::vector<Kriging::Solution> solutions =
            kriging.predictTogether(eachOf(reaches, &Reach::target));
        for (std::size_t k = 0; k < reaches.size(); ++k) {
            Reach& own = reaches[k];
            own.solution = solutions[k];
            Estimate& estimate = own.solution.estimate;
            estimate = own.site ? Estimate{*own.site, {square(lineKm), square(lineKm)}}
                                : own.rows.front()->refined(estimate);
            own.solution.correlation =
                own.site || k == 0 || reaches[k - 1].site ? 0 : own.solution.correlation;
            misses_.push_back(missesOf(estimate));
        }
        for (std::size_t k = 0; k < reaches.size(); ++k) {
            ArrayXd belief = k == 0 ? densityOf(misses_[0].lon, misses_[0].lat, 1) : ArrayXd::Zero(size());
            for (Index from = 0; from < size() && k > 0; ++from)
                if (beliefs_.back()[from] > negligible)
                    belief += beliefs_.back()[from] * stepTo(k, from);
            belief *= endsFor(k);
            logLikelihood += std::log(belief.sum());
            beliefs_.emplace_back(belief / belief.sum());
        }
    }

    /// The probability of each point of the line, for each of the reaches.
    std::vector<ArrayXd> posteriors() const {
        std::vector<ArrayXd> found = beliefs_;
        ArrayXd later = ArrayXd::Ones(size());
        for (std::size_t k = reaches.size() - 1; k > 0; --k) {
            const ArrayXd next = later * endsFor(k);
            for (Index from = 0; from < size(); ++from)
                later[from] = beliefs_[k - 1][from] > negligible ? (stepTo(k, from) * next).sum() : 0;
            later /= (later * beliefs_[k - 1]).sum();
            found[k - 1] *= later;
        }
        return found;
    }

    std::vector<Reach> reaches;
    double logLikelihood = 0;

private:
    Index size() const { return std::ssize(line_); }

    /// Of each point of the line, in standard deviations.
    PerAxis<ArrayXd> missesOf(const Estimate& estimate) const {
        const Pair rates = kmPerDegreeAt(normalised(estimate.position).lat);
        PerAxis<ArrayXd> misses{ArrayXd(size()), ArrayXd(size())};
        for (Index p = 0; p < size(); ++p)
            for (const Axis axis : axes)
                misses[axis][p] = inKm(shortest(line_[p] - estimate.position), rates)[axis] /
                                  std::sqrt(estimate.variance[axis] + square(lineKm));
        return misses;
    }

    static ArrayXd densityOf(const ArrayXd& east, const ArrayXd& north, double variance) {
        return (1 + (east.square() + north.square()) / (variance * studentFreedom)).cube().inverse() /
               variance;
    }

    ArrayXd stepTo(std::size_t k, Index from) const {
        // Two control points may contradict Ptolemy's order, and the chain must still have a solution.
        constexpr double backwards = 1e-9;
        const double correlation = reaches[k].solution.correlation;
        ArrayXd density = densityOf(misses_[k].lon - correlation * misses_[k - 1].lon[from],
                                    misses_[k].lat - correlation * misses_[k - 1].lat[from],
                                    1 - square(correlation) + negligible);
        density.head(from) *= backwards;
        return density;
    }

    /// A source is the head of today's river, or once in ten times any other point of it, since Ptolemy may
    /// have known only its lower course. The same holds for the lower end, where the river joins another
    /// or ends inland.
    ArrayXd endsFor(std::size_t k) const {
        constexpr double endOdds = 9;
        constexpr std::size_t fewOfATributary = 3;
        ArrayXd weights = ArrayXd::Ones(size());
        const PlaceKind part = reaches[k].part;
        if (k + 1 == reaches.size() && part == PlaceKind::Source)
            weights[size() - 1] += endOdds * static_cast<double>(size());
        if (k == 0 &&
            (part == PlaceKind::Mouth || (reaches.size() <= fewOfATributary &&
                                          (part == PlaceKind::Confluence || part == PlaceKind::Branch))))
            weights[0] += endOdds * static_cast<double>(size());
        return weights;
    }

    const Course& line_;
    std::vector<PerAxis<ArrayXd>> misses_;
    std::vector<ArrayXd> beliefs_;
};

/// The median along the line, which keeps the order of the places. As far as the river may be the wrong one,
/// the scatter reaches back to the prediction.
Estimate medianOn(const Course& line, const ArrayXd& shares, const Estimate& predicted, double probability) {
    // Student's scale is half of the variance.
    constexpr double scaleShare = (studentFreedom - 2) / studentFreedom;
    Index middle = 0;
    for (double below = shares[0]; below < shares.sum() / 2; below += shares[middle])
        ++middle;
    const ModernPoint position =
        asModern(plain(predicted.position) + shortest(line[middle] - predicted.position));
    const double blur = square(std::max(lineKm, lengthKm(line) / static_cast<double>(line.size()) / 2));
    Estimate estimate{position, (1 - probability) * predicted.variance + SquareKilometres{blur, blur}, 0,
                      predicted.nearestKm};
    const auto add = [&](ModernPoint point, double share) {
        const Kilometres km = inKm(shortest(point - position), kmPerDegreeAt(position.lat));
        estimate.variance = estimate.variance + share * scaleShare * squared(km);
        estimate.covariance += share * scaleShare * km.lon * km.lat;
    };
    for (Index p = 0; p < shares.size(); ++p)
        add(line[p], probability * shares[p]);
    add(predicted.position, 1 - probability);
    return estimate;
}

/// At even steps, and few enough for the chain.
Course statesOf(const Course& course) {
    constexpr double mostStates = 200;
    const double stepKm = std::max(lineKm, lengthKm(course) / mostStates);
    const Course dense = densified(course, lineKm / 2);
    Course states{dense.front()};
    double km = 0;
    for (std::size_t k = 1; k < dense.size(); ++k)
        if (km += arcKm(dense[k - 1], dense[k]); km >= stepKm || k + 1 == dense.size()) {
            states.push_back(dense[k]);
            km = 0;
        }
    return states;
}

} // namespace

std::vector<ControlPoint> placeOnRivers(const OrderedPlaces& places,
                                        const std::vector<ControlPoint>& controls, const Kriging& kriging,
                                        const std::vector<LostPlace>& lost,
                                        std::vector<std::optional<Estimate>>& estimates) {
    std::map<Course, std::vector<Reach>> byCourse;
    for (const LostPlace& place : lost)
        if (place.river != nullptr) {
            std::vector<Reach>& reaches = byCourse[place.river->course];
            const auto same = std::ranges::find(reaches, place.target.corrected,
                                                [](const Reach& own) { return own.target.corrected; });
            (same == reaches.end() ? reaches.emplace_back(Reach{places[place.place].kind, place.target})
                                   : *same)
                .rows.push_back(&place);
        }
    std::vector<std::pair<Course, std::vector<Reach>>> rivers(byCourse.begin(), byCourse.end());
    std::vector<std::vector<ControlPoint>> anchors(rivers.size());
    parallelFor(rivers.size(), [&](std::size_t r) {
        auto& [course, reaches] = rivers[r];
        for (const ControlPoint& control : controls)
            if (places[places.byId()[control.place]].kind == PlaceKind::Confluence &&
                !contradicted(control) &&
                arcKm(control.modern, nearestOn(course, control.modern)) <= 2 * lineKm)
                reaches.push_back(
                    {PlaceKind::Confluence, {control.ancient, control.context}, {}, control.modern});
        const Course line = statesOf(course);
        // Ptolemy's map may be too crooked to show the order, so that of the predictions is tried too.
        const std::vector<Reach> written = inPtolemysOrder(reaches);
        for (Reach& own : reaches) {
            const ModernPoint at = own.site ? *own.site : kriging.predict(own.target).position;
            own.nearest = std::ranges::min_element(line, {}, [&](ModernPoint on) { return arcKm(on, at); }) -
                          line.begin();
        }
        std::ranges::stable_sort(reaches, {}, &Reach::nearest);
        const std::array chains = {RiverChain(line, written, kriging),
                                   RiverChain(line, {written.rbegin(), written.rend()}, kriging),
                                   RiverChain(line, reaches, kriging)};
        const RiverChain& chain = *std::ranges::max_element(chains, {}, &RiverChain::logLikelihood);
        const std::vector<ArrayXd> posteriors = chain.posteriors();
        for (std::size_t k = 0; k < posteriors.size(); ++k)
            for (const Reach& own = chain.reaches[k]; const LostPlace* row : own.rows) {
                const Estimate& predicted = own.solution.estimate;
                const Estimate found =
                    medianOn(line, posteriors[k], predicted,
                             row->probability * (own.part == PlaceKind::Source ? drawnToItsHead : 1));
                estimates[row - lost.data()] = found;
                const double variance = sum(predicted.variance) / 2;
                if (row == own.rows.front())
                    anchors[r].push_back(
                        {{own.target.corrected, found.position},
                         places.rankOf(row->place),
                         -1,
                         own.target.context,
                         sum(found.variance) / 2 +
                             doubtOf(variance,
                                     square(arcKm(found.position, predicted.position)) / variance)});
            }
    });
    std::vector<ControlPoint> all;
    for (const std::vector<ControlPoint>& own : anchors)
        all.insert(all.end(), own.begin(), own.end());
    return all;
}

} // namespace ptolemy
