#pragma once

#include "core/coast/placing.h"
#include "core/prediction/model.h"

namespace ptolemy {

/// Predicts places by one method, from all control points of a model or from some of them.
class Locator {
public:
    /// All arguments must outlive it; `coast` may be null. For each place of the catalogue, `asLost` has what
    /// it would be predicted from if it were unidentified.
    Locator(const OrderedPlaces& places, const ModelData& model, const std::vector<LostPlace>& asLost,
            const Coast* coast);

    /// The wanted places, by their indices in the catalogue, followed by those that are to be predicted
    /// without their sites, boxes and rivers. A control point can only be one of the latter.
    Placement locate(const std::vector<std::size_t>& wanted, const std::vector<std::size_t>& apart,
                     const Monitor& monitor) const;
    /// Withholds control points, singly and by districts, and predicts them exactly as lost places are.
    std::vector<Outcome> holdOut(const Monitor& monitor) const;
    /// How far each control point is missed when it is predicted from the others.
    std::vector<double> leaveOneOut(Method method, const Monitor& monitor) const;

private:
    Placement place(const std::vector<ControlPoint>& controls, Kriging kriging, std::vector<LostPlace> lost,
                    const Monitor& monitor) const;
    /// Each wanted place that has no estimate yet, by itself.
    std::vector<Estimate> placeRest(const Predictor& predictor, const std::vector<LostPlace>& lost,
                                    const std::vector<std::optional<Estimate>>& found,
                                    const Monitor& monitor) const;
    Placement placeByUnits(const std::vector<LostPlace>& lost, const Monitor& monitor) const;
    Kriging krigingFrom(std::vector<ControlPoint>& kept, const Monitor& monitor) const;
    void tryOut(std::vector<Outcome>& fold, const Monitor& monitor) const;

    const OrderedPlaces& places_;
    const ModelData& model_;
    ErrorModel errors_;
    const std::vector<LostPlace>& asLost_;
    const Coast* coast_;
    const std::vector<ControlPoint>& controls_;
    std::vector<std::optional<std::size_t>> controlOf_;
};

} // namespace ptolemy
