#include "core/prediction/stations.h"

#include "core/base/parallel.h"
#include "core/base/statistics.h"
#include "core/geo/neighbours.h"
#include "core/prediction/covariance.h"

#include <Eigen/LU>

namespace ptolemy {
namespace {

using Eigen::Matrix2d;
using Eigen::Vector2d;

/// Sites that are this far apart show the district, since the nearest few span the range of the regional
/// part.
constexpr double districtSpacingKm = 40;

/// How the control points around one lie and err, in kilometres.
struct Surroundings {
    /// The covariance of their sites.
    Matrix2d spread = Matrix2d::Zero();
    /// The median of their errors less the point's own, and their robust variance on one axis.
    Vector2d error;
    double variance = 0;

    /// The least eigenvalue of the spread.
    double narrowest() const {
        return spread.trace() / 2 - std::hypot((spread(0, 0) - spread(1, 1)) / 2, spread(0, 1));
    }
};

/// For each control point, among those that keep this distance from each other.
std::vector<Surroundings> surroundingsOf(const std::vector<ControlPoint>& controls, const ErrorModel& model,
                                         double apartKm) {
    const bool all = apartKm == 0 || std::ssize(controls) <= model.nearestControls;
    const std::vector<double> separations = all ? std::vector<double>() : separationsOf(controls);
    std::vector<const ControlPoint*> sample;
    for (std::size_t c = 0; c < controls.size(); ++c)
        if (all || separations[c] >= apartKm)
            sample.push_back(&controls[c]);
    const NeighbourIndex index(pointsOf(sample, &ControlPoint::modern), NeighbourIndex::Ties::ByIndex);
    const Pair rates = kmPerDegreeAt(model.latitude);
    const auto inKilometres = [&](Pair degrees) {
        return Vector2d(rates.lon * degrees.lon, rates.lat * degrees.lat);
    };
    std::vector<Surroundings> found(controls.size());
    parallelFor(controls.size(), [&](std::size_t c) {
        const std::vector<Neighbour> near = index.nearest(controls[c].modern, model.nearestControls);
        const auto count = static_cast<double>(near.size());
        Surroundings& own = found[c];
        Vector2d centre = Vector2d::Zero();
        std::vector<double> east;
        std::vector<double> north;
        for (const Neighbour& n : near) {
            const Vector2d site = inKilometres(sample[n.index]->modern - controls[c].modern);
            const Vector2d error =
                site - inKilometres((sample[n.index]->ancient - controls[c].ancient) / model.scales);
            centre += site / count;
            own.spread += site * site.transpose() / count;
            east.push_back(error.x());
            north.push_back(error.y());
        }
        own.spread -= centre * centre.transpose();
        own.error = {median(east), median(north)};
        own.variance =
            (square(robustSigma(east, own.error.x())) + square(robustSigma(north, own.error.y()))) / 2 +
            negligible;
    });
    return found;
}

} // namespace

bool isDiluted(const std::vector<ControlPoint>& controls, const ErrorModel& model) {
    const std::vector<Surroundings> near = surroundingsOf(controls, model, 0);
    const std::vector<Surroundings> wide = surroundingsOf(controls, model, districtSpacingKm);
    std::vector<double> ratios(controls.size());
    for (std::size_t c = 0; c < controls.size(); ++c)
        ratios[c] = std::min(near[c].narrowest() / near[c].variance, wide[c].narrowest() / wide[c].variance);
    // The sites then spread half as far as the errors. The whole Geography has 0.7 or more, and a dense road
    // 0.1.
    return median(ratios) < 0.25;
}

// The share that is taken out is the errors' part of the whole variance. It is squared, so that it vanishes
// along a road.
void correctStations(std::vector<ControlPoint>& controls, const ErrorModel& model) {
    const std::vector<Surroundings> wide = surroundingsOf(controls, model, districtSpacingKm);
    for (std::size_t c = 0; c < controls.size(); ++c) {
        const auto& [spread, error, variance] = wide[c];
        const Matrix2d share = variance * (spread + variance * Matrix2d::Identity()).inverse();
        const Vector2d km = -share * share * error;
        controls[c].correction = model.scales * inDegrees({km.x(), km.y()}, kmPerDegreeAt(model.latitude));
    }
}

} // namespace ptolemy
