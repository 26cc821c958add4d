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
};

struct Estimation {
    ErrorModel model;
    int iterations = 0;
    bool converged = false;
    /// Up to a constant.
    double logPosterior = 0;
};

/// Estimates the model from all control points, of which there must be two, and sets the doubt of each.
///
/// The likelihood is Vecchia's (1988, J. R. Stat. Soc. B 50, 297–312): each point is predicted from the
/// nearest of those before it, in an order from sparse to dense. It is maximised with weak priors by Fisher
/// scoring (Guinness 2021, Stat. Comput. 31, 25). Between the steps, points that their neighbours contradict
/// lose weight.
Estimation estimateErrorModel(std::vector<ControlPoint>& controls, const Monitor& monitor,
                              const EstimationOptions& options = {});

/// Sets the doubt of each control point alone, under a model that stays as it is.
void weighControls(std::vector<ControlPoint>& controls, const ErrorModel& model, double tolerance);

} // namespace ptolemy
