#pragma once

#include "core/base/linear.h"
#include "core/prediction/error_model.h"

#include <span>

namespace ptolemy {

/// A place as the covariance function sees it.
struct Station {
    /// Its position by the trend, as a direction and on a flat chart.
    Vector3 direction;
    Kilometres chart;
    Context context;
    /// The logarithm of its spacing relative to the model's, and the factor that follows for its own errors.
    double logSpacing = 0;
    double scale = 1;
};

Station stationAt(const ErrorModel& model, AncientPoint corrected, const Context& context);
/// The error of a link, in kilometres at the model's latitude.
Kilometres errorOf(const ErrorModel& model, const Link& link);

using Parts = Eigen::Matrix<double, ErrorPart::Count, 1>;

/// How far apart two places are in units of the model's range, and e to the negative of that.
struct Lag {
    double distance = 0;
    double decay = 1;
};
Lag lagBetween(const ErrorModel& model, const Station& a, const Station& b);

/// The correlation of each part between two places. The slopes are taken about `origin`. The noise is left
/// out.
Parts correlations(const ErrorModel& model, const Station& a, const Station& b, Lag lag, Kilometres origin);

/// The variance of the map's overall shift, which is so large that the shift is as good as free.
inline constexpr double freeShiftVariance = 1e8;

/// The covariance of two different places' errors.
inline double covariance(const ErrorModel& model, const Station& a, const Station& b, Kilometres origin) {
    return freeShiftVariance +
           correlations(model, a, b, lagBetween(model, a, b), origin).dot(Parts(model.variances.data()));
}

/// The same of the regional and the global part alone.
double wideCovariance(const ErrorModel& model, const Station& a, const Station& b);

inline double noiseOf(const ErrorModel& model, const Station& station) {
    return model.variances[ErrorPart::Noise] * square(station.scale);
}

/// For each control point, the distance to the nearest one that precedes it in a random order. Those whose
/// value exceeds r keep that distance from each other (Matérn's second hard-core process). The order is drawn
/// from the modern positions, so it survives changes to the ids, the rows, the ancient coordinates and the
/// other points.
std::vector<double> separationsOf(std::span<const ControlPoint> controls);

} // namespace ptolemy
