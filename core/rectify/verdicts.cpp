#include "core/rectify/verdicts.h"

#include "core/geo/neighbours.h"
#include "core/prediction/error_model.h"
#include "core/rectify/scribal_errors.h"
#include "core/search/forward.h"
#include "core/search/rearranging.h"

#include <algorithm>

namespace ptolemy {
namespace {

/// The places around one in the ancient frame, of which a point in a plane has six on average (Euler). A
/// quarter of them suffice to agree with it, since that many share its unit where four units meet.
constexpr std::size_t votingNeighbours = 6;
constexpr double agreeingShare = 0.25;

class IndividualTests {
public:
    IndividualTests(const RegionSolution& region, const RectifySettings& settings, Rectification& result,
                    std::vector<Link>& chosen)
        : region_(region), problem_(region.problem), settings_(settings), result_(result), chosen_(chosen),
          tests_(settings.levels), layout_(problem_, region.neighbourhood, tests_, region.partition.units) {
        for (const Group& unit : region.partition.units)
            settled_.insert(settled_.end(), unit.begin(), unit.end());
        for (std::size_t c = 0; c < problem_.controls.size(); ++c)
            if (!layout_.unitOf(c) && problem_.controls[c].options.size() == 1)
                settled_.push_back({c, 0});
        index_ = NeighbourIndex(
            pointsOf(settled_, [&](Member member) { return problem_.option(member).ancient; }));
    }

    void run() {
        for (std::size_t u = 0; u < layout_.size(); ++u)
            for (const Member member : layout_.unit(u))
                testMember(member, u);
        for (std::size_t c = 0; c < problem_.controls.size(); ++c)
            if (!layout_.unitOf(c))
                testOutsider(c);
    }

private:
    const std::string& nameOf(std::size_t unit) const {
        const std::size_t place = problem_.controls[layout_.unit(unit).front().control].place;
        return result_.units[result_.places[place].unit.value_or(0)].name;
    }

    PlaceResult& record(Member member) {
        const Option& option = problem_.option(member);
        const std::size_t index = problem_.controls[member.control].place;
        PlaceResult& place = result_.places[index];
        place.used = option.raw;
        place.match = {option.candidate, normalised(option.modern), {}, 0, region_.support[member.control]};
        chosen_[index] = {option.ancient, option.modern};
        return place;
    }

    void testMember(Member member, std::size_t unit) {
        const Option& option = problem_.option(member);
        const UnitFit& fit = layout_.fit(unit);
        PlaceResult& place = record(member);
        place.status = Status::Consistent;
        place.rectified = normalised(equations::rectified(option.ancient, problem_.scales, fit.shift));

        // The scatter of a place about its unit; a unit that scatters more than assumed widens it.
        const double excess =
            std::max(1.0, sum(fit.squares) / (2.0 * static_cast<double>(layout_.unit(unit).size() - 1)));
        const Pair km = kmPerDegreeAt(place.rectified.lat) / problem_.scales;
        place.ellipse = Ellipse::fromCovariance(excess * inSquareKm(option.variance, km), 0,
                                                normalRadius(settings_.probability));

        const Pair w = fit.normalised(problem_.offset(member), option.variance);
        if (largest(w) > tests_.individualCritical()) {
            place.status = Status::GrossError;
            place.remarks.emplace_back(remark::FailsInGivenUnit{{w, tests_.individualCritical()}});
        } else if (const auto other = surroundingUnit(layout_, member)) {
            place.remarks.emplace_back(remark::LiesAmong{nameOf(*other)});
        }
    }

    /// The option that agrees best with the places around it in the ancient frame.
    Member likeliestOption(std::size_t control) const {
        Member best{control, 0};
        double least = INFINITY;
        const std::size_t count = problem_.controls[control].options.size();
        for (Member member{control, 0}; count > 1 && member.option < count; ++member.option) {
            const Option& option = problem_.option(member);
            std::vector<double> misfits;
            for (const Neighbour& n : index_.nearest(option.ancient, votingNeighbours)) {
                const Pair v = problem_.offset(member) - problem_.offset(settled_[n.index]);
                misfits.push_back(sum(squared(v) / option.variance));
            }
            // On a logarithmic scale, so that the preferred reading still counts where all fit badly.
            if (const double cost =
                    studentFreedom * std::log1p(quantile(misfits, agreeingShare) / studentFreedom) +
                    option.penalty();
                cost < least) {
                least = cost;
                best = member;
            }
        }
        return best;
    }

    /// The units around a place in the ancient frame, which a far-off identification is nowhere near.
    Attempt attemptAround(Member member) const {
        Attempt best;
        const Option& option = problem_.option(member);
        for (const Neighbour& n : index_.nearest(option.ancient, votingNeighbours)) {
            const std::optional<std::size_t> unit = layout_.unitOf(settled_[n.index].control);
            if (!unit || n.km > region_.neighbourhood.maxDistanceKm())
                continue;
            const Pair w = layout_.fit(*unit).normalisedIfJoined(problem_.offset(member), option.variance);
            if (sum(w * w) < best.cost)
                best = {Obstacle::Individual, member, *unit, w, sum(w * w)};
        }
        const bool fails = largest(best.normalised) > tests_.individualCritical();
        return fails ? best : Attempt();
    }

    void testOutsider(std::size_t control) {
        Attempt attempt = bestAttempt(layout_, control);
        const Member member =
            attempt.obstacle > Obstacle::Individual ? attempt.member : likeliestOption(control);
        if (attempt.obstacle == Obstacle::Distance)
            attempt = attemptAround(member);
        PlaceResult& place = record(member);
        place.status = attempt.obstacle == Obstacle::Individual ? Status::GrossError : Status::Unassigned;
        if (settings_.grouping == Grouping::Units)
            place.remarks.emplace_back(remark::NoGivenUnit{std::string(problem_.option(member).group)});
        const std::string unit = attempt.obstacle == Obstacle::Distance ? "" : nameOf(attempt.unit);
        const remark::IndividualTest test{attempt.normalised, tests_.individualCritical()};
        place.remarks.emplace_back(
            remark::KeptOut{attempt.obstacle, unit, test, region_.neighbourhood.maxDistanceKm()});
        if (attempt.obstacle != Obstacle::Individual)
            return;
        const Rotation rotation = result_.rotationOf(place);
        if (std::optional<ScribalExplanation> found = explainByScribalError(layout_, member, rotation)) {
            found->miscopied.unit = nameOf(found->unit);
            place.remarks.emplace_back(found->miscopied);
        }
    }

    const RegionSolution& region_;
    const Problem& problem_;
    const RectifySettings& settings_;
    Rectification& result_;
    std::vector<Link>& chosen_;
    UnitTests tests_;
    Layout layout_;
    /// Control points whose option is settled.
    Group settled_;
    NeighbourIndex index_;
};

} // namespace

std::vector<Link> testPlaces(std::span<const RegionSolution> regions, const RectifySettings& settings,
                             Rectification& result) {
    std::vector<Link> chosen(result.places.size());
    for (const RegionSolution& region : regions)
        IndividualTests(region, settings, result, chosen).run();
    return chosen;
}

} // namespace ptolemy
