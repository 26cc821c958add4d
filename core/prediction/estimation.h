#pragma once

#include "core/journal/monitor.h"
#include "core/prediction/error_model.h"

namespace ptolemy {

/// The model that is usual in the Geography, which is the centre of the priors.
ErrorModel usualErrorModel();

struct EstimationOptions {
    /// Multiplies the standard deviations of the priors. scripts/fit widens them, to find their centre.
    double priorWidth = 1;
    /// An earlier estimate to start from. It saves iterations, and settles whether the map is uniform.
    const ErrorModel* start = nullptr;
    /// The iteration ends when no variance changes by more than this share.
    double tolerance = 0.005;
    /// True if the places to be predicted lie among the control points on Ptolemy's map. If he has stretched
    /// a narrow country, these then show that rightly, and nothing is diluted.
    bool interpolating = false;
};

struct Estimation {
    ErrorModel model;
    int iterations = 0;
    bool converged = false;
    /// Up to a constant.
    double logPosterior = 0;
    /// Whether the stations were at the sites; see isDiluted().
    bool diluted = false;
};

/// Estimates the model from all control points, of which there must be two, and sets the doubt and the
/// correction of each.
///
/// The Likelihood is maximised with weak priors by Fisher scoring (Guinness 2021, Stat. Comput. 31, 25).
/// Between the steps, points that their neighbours contradict lose weight.
Estimation estimateErrorModel(std::vector<ControlPoint>& controls, const Monitor& monitor,
                              const EstimationOptions& options = {});

/// Sets these two alone, under a model that stays as it is.
void weighControls(std::vector<ControlPoint>& controls, const ErrorModel& model, double tolerance);

/// The control points show how errors grow with the spacing of the catalogue up to this. No place counts as
/// sparser.
double greatestSpacingKm(const std::vector<ControlPoint>& controls);

} // namespace ptolemy
