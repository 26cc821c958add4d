#pragma once

#include "core/geo/ellipse.h"
#include "core/journal/monitor.h"
#include "core/prediction/calibration.h"
#include "core/prediction/error_model.h"
#include "core/prediction/formats/collocation.h"
#include "core/prediction/formats/field.h"
#include "core/turns/sides.h"

#include <memory>

namespace ptolemy {

enum class Method {
    Auto, ///< Collocation, unless the units predict the control points clearly better. A fitted model has one
          ///< of these two.
    Units,       ///< The paper's transformation of the unit around the place.
    Collocation, ///< The error model.
};

struct Prediction {
    ModernPoint position;
    /// In kilometres.
    Ellipse ellipse;
};

struct ModelPlace {
    std::string id;
    /// The reading that was used, not corrected.
    AncientPoint position;
    /// The number of its rotation; 0 if it is not turned.
    int turn = 0;
    Context context = {};
    /// From readings that nothing decides between.
    SquareKilometres readingVariance = {};
    /// Where the coastline has moved it from the field's prediction.
    std::optional<Prediction> onLand = {};
};

/// All that predictions need, as plain data that can be stored.
struct ModelData {
    Meridians meridians;
    Rotation rotation;
    Method method = Method::Collocation;
    double probability = 0.8;
    /// Ellipses reach this many predicted standard deviations.
    double radius = 1;
    /// Of the control points, each predicted from the others.
    double medianErrorKm = 0;
    std::vector<ModelPlace> places;
    std::vector<ControlPoint> controls;
    std::vector<UnitTransform> units;
    /// Of format 1, which has no `field`.
    CollocationParameters collocation;
    /// Of format 2.
    std::optional<FieldParameters> field = {};
    /// Without knots, `radius` holds at every distance.
    Calibration calibration = {};
    /// The second rotation and those after it.
    std::vector<Rotation> furtherRotations = {};
    /// Lost places that the coastline has placed, as further control points for lines and maps.
    std::vector<ControlPoint> anchors = {};
    /// Of format 3.
    std::optional<ErrorModel> errors = {};

    /// Its angle is 0 for the number 0.
    Rotation rotationOf(int turn) const {
        return turn == 0 ? Rotation() : turn == 1 ? rotation : furtherRotations.at(turn - 2);
    }
    /// With the rotation of that number undone, and unwrapped.
    AncientPoint corrected(AncientPoint point, int turn) const;
    /// The same as what a predictor takes.
    Target targetAt(AncientPoint point, int turn, const Context& context = {}) const;

    /// Of its places on the ancient map, unwrapped.
    Bounds bounds() const;

    /// Throws Error, naming the part, if the data cannot be a fitted model.
    void validate() const;
    /// That of the field, where it predicts; otherwise 1.
    double structure() const;
};

struct Preimage {
    AncientPoint position;
    /// False where the transformation tears, and the position only comes closest.
    bool exact = true;
    /// The side that it was sought on. If Model::turnAt() disagrees, the point lies in the gap that the turn
    /// opened.
    int turn = 0;
};

/// Applies a fitted model. Its functions are safe to call from several threads.
class Model {
public:
    /// Throws Error as ModelData::validate() does.
    explicit Model(ModelData data);
    Model(const Model&) = delete;
    Model& operator=(const Model&) = delete;

    const ModelData& data() const { return data_; }

    /// One of the model's places, with what the text says of it but without its own identification.
    Prediction predict(std::size_t place) const;

    /// What rectify() gives the place: its unit's transformation for a member, otherwise predict().
    ModernPoint locate(std::size_t place) const;

    /// The number of the rotation that the places around the point have; 0 for none.
    int turnAt(AncientPoint point) const;
    /// Any point, from its position alone. Continuous on each side of the turn, except with Method::Units.
    Prediction toModern(AncientPoint point) const;
    /// The inverse of toModern(). Where the transformation folds, one of the solutions.
    Preimage toAncient(ModernPoint point) const;

private:
    Prediction finish(Estimate estimate, SquareKilometres readingVariance = {}) const;
    /// The mapping of a corrected position on the side of the turns where the control point lies.
    ModernPoint mapBeside(const ControlPoint& control, AncientPoint corrected) const;
    AncientPoint invert(ModernPoint point, const ControlPoint& start) const;

    ModelData data_;
    std::shared_ptr<Predictor> predictor_;
    /// Over the control points and the anchors.
    std::shared_ptr<Predictor> mapper_;
    std::vector<std::optional<std::size_t>> controlOf_;

    NeighbourIndex modern_;
    SideVote ancientSide_;
};

} // namespace ptolemy
