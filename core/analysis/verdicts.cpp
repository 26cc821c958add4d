#include "core/analysis/verdicts.h"

#include "core/analysis/miscopying.h"
#include "core/geo/neighbours.h"
#include "core/search/forward.h"
#include "core/search/rearranging.h"
#include "core/text/format.h"

#include <algorithm>

namespace ptolemy {
namespace {

class Judge {
public:
    Judge(const RegionSolution& region, const RectifySettings& settings, Rectification& result)
        : region_(region), problem_(region.problem), settings_(settings), result_(result),
          tests_(settings.levels), layout_(problem_, region.neighbourhood, tests_, region.partition.units) {
        for (const Group& unit : region.partition.units)
            witnesses_.insert(witnesses_.end(), unit.begin(), unit.end());
        for (std::size_t c = 0; c < problem_.controls.size(); ++c)
            if (!layout_.unitOf(c) && problem_.controls[c].options.size() == 1)
                witnesses_.push_back({c, 0});
        std::vector<Pair> points;
        for (const Member member : witnesses_)
            points.push_back(plain(problem_.option(member).ancient));
        index_ = NeighbourIndex(points);
    }

    std::vector<ControlPoint> run() {
        for (std::size_t u = 0; u < layout_.size(); ++u)
            for (const Member member : layout_.unit(u))
                judgeMember(member, u);
        for (std::size_t c = 0; c < problem_.controls.size(); ++c)
            if (!layout_.unitOf(c))
                judgeOutsider(c);
        return controls_;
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
        controls_.push_back(
            {{option.ancient, option.modern}, index, place.unit ? static_cast<int>(*place.unit) : -1});
        return place;
    }

    std::string describeResidual(Pair w) const {
        const Axis axis = std::abs(w.lon) > std::abs(w.lat) ? Axis::Lon : Axis::Lat;
        return concat("normalised residual ", fixed(std::abs(w[axis]), 1), " in ", axisName(axis),
                      ", critical ", fixed(tests_.individualCritical(), 1));
    }

    void judgeMember(Member member, std::size_t unit) {
        const Option& option = problem_.option(member);
        const UnitFit& fit = layout_.fit(unit);
        PlaceResult& place = record(member);
        place.status = Status::Consistent;
        place.rectified = normalised(asModern((plain(option.ancient) - fit.shift) / problem_.scales));

        // The scatter of a place about its unit; a unit that scatters more than assumed widens it.
        const double excess =
            std::max(1.0, sum(fit.squares) / (2.0 * static_cast<double>(layout_.unit(unit).size() - 1)));
        const Pair km = kmPerDegreeAt(place.rectified.lat) / problem_.scales;
        place.ellipse = Ellipse::fromCovariance(excess * (km * km * option.variance), 0,
                                                normalRadius(settings_.probability));

        const Pair w = fit.normalised(problem_.offset(member), option.variance);
        if (std::max(std::abs(w.lon), std::abs(w.lat)) > tests_.individualCritical()) {
            place.status = Status::GrossError;
            place.remark =
                concat("Kept in the given unit, but fails the individual test (", describeResidual(w), ").");
        } else if (const auto other = surroundingUnit(layout_, member)) {
            place.remark = concat("Lies among the places of ", nameOf(*other), ".");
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
            for (const Neighbour& n : index_.nearest(plain(option.ancient), 6)) {
                const Pair v = problem_.offset(member) - problem_.offset(witnesses_[n.index]);
                misfits.push_back(sum(v * v / option.variance));
            }
            // On a logarithmic scale, so that the preferred reading still counts where all fit badly.
            if (const double cost = 4 * std::log1p(quantile(misfits, 0.25) / 4) + option.penalty();
                cost < least) {
                least = cost;
                best = member;
            }
        }
        return best;
    }

    std::string explainExclusion(const Attempt& attempt) const {
        switch (attempt.obstacle) {
        case Obstacle::Distance:
            return concat("No unit has a member among its neighbours within ",
                          fixed(region_.neighbourhood.reachKm(), 0), " km.");
        case Obstacle::Individual:
            return concat("Fits no nearby unit; best is ", nameOf(attempt.unit), " (",
                          describeResidual(attempt.normalised), ").");
        case Obstacle::Hull:
            return concat("Would fit ", nameOf(attempt.unit), ", but lies inside the hull of another unit.");
        case Obstacle::Overall:
            return concat("Would make ", nameOf(attempt.unit), " fail the overall or the individual test.");
        default:
            return concat("Would fit ", nameOf(attempt.unit), ".");
        }
    }

    /// The units around a place in the ancient frame, which a far-off identification is nowhere near.
    Attempt attemptAround(Member member) const {
        Attempt best;
        const Option& option = problem_.option(member);
        for (const Neighbour& n : index_.nearest(plain(option.ancient), 6)) {
            const std::optional<std::size_t> unit = layout_.unitOf(witnesses_[n.index].control);
            if (!unit || n.km > region_.neighbourhood.reachKm())
                continue;
            const Pair w = layout_.fit(*unit).normalisedIfJoined(problem_.offset(member), option.variance);
            if (sum(w * w) < best.cost)
                best = {Obstacle::Individual, member, *unit, w, sum(w * w)};
        }
        const bool fails = std::max(std::abs(best.normalised.lon), std::abs(best.normalised.lat)) >
                           tests_.individualCritical();
        return fails ? best : Attempt();
    }

    void judgeOutsider(std::size_t control) {
        Attempt attempt = bestAttempt(layout_, control);
        const Member member =
            attempt.obstacle > Obstacle::Individual ? attempt.member : likeliestOption(control);
        if (attempt.obstacle == Obstacle::Distance)
            attempt = attemptAround(member);
        PlaceResult& place = record(member);
        place.status = attempt.obstacle == Obstacle::Individual ? Status::GrossError : Status::Unassigned;
        place.remark = explainExclusion(attempt);
        if (settings_.grouping == Grouping::Units) {
            const std::string_view group = problem_.option(member).group;
            place.remark = (group.empty() ? "No unit given. "
                                          : concat("Its unit ", group, " has fewer than three places. ")) +
                           place.remark;
        }
        if (attempt.obstacle != Obstacle::Individual)
            return;
        const Rotation rotation = place.turned ? result_.rotation : Rotation();
        if (const std::optional<Miscopying> slip = explainByMiscopying(layout_, member, rotation))
            place.remark += concat(" Would fit ", nameOf(slip->unit), " if ", slip->description, ".");
    }

    const RegionSolution& region_;
    const Problem& problem_;
    const RectifySettings& settings_;
    Rectification& result_;
    UnitTests tests_;
    Layout layout_;
    /// Control points whose option is settled.
    Group witnesses_;
    NeighbourIndex index_;
    std::vector<ControlPoint> controls_;
};

} // namespace

std::vector<ControlPoint> judgePlaces(const RegionSolution& region, const RectifySettings& settings,
                                      Rectification& result) {
    return Judge(region, settings, result).run();
}

} // namespace ptolemy
