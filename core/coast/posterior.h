#pragma once

#include "core/coast/setting.h"
#include "core/coast/shore.h"
#include "core/geo/box.h"
#include "core/prediction/predictor.h"

#include <Eigen/Core>

namespace ptolemy {

/// Where a place may lie.
struct Terrain {
    PlaceKind kind = PlaceKind::Unknown;
    /// The island of its province, or −1.
    int mass = -1;
    /// For each land mass, whether it is some province's island, where other provinces' places seldom lie.
    const std::vector<bool>* claimed = nullptr;
    /// For each land mass, whether it is an islet that is known to be another place. Null unless this place
    /// is an island by itself.
    const std::vector<bool>* taken = nullptr;
    /// See Place::box.
    std::optional<Box> box = {};

    bool onShore() const { return settingOf(kind) == Setting::Coast || kind == PlaceKind::Island; }
    /// The likelihood of the place's kind at a stretch of shore, and at any point.
    double weightOf(const ShorePoint& point) const;
    double weightOf(const Land& land, ModernPoint point) const;

private:
    double weightInBox(ModernPoint point) const;
};

/// The distribution of a place's position, as weighted points.
class Posterior {
public:
    /// For a place on the shore, the points are stretches of it, weighted by the terrain alone; there are
    /// none if no shore is within reach. For any other place they are a sample of the prediction, weighted by
    /// the terrain. The greater the `correlation` of its error with a neighbour's, the finer is the shore.
    Posterior(const Shore& shore, const Terrain& terrain, const Estimate& predicted, double correlation = 0);
    /// An identified place on the shore: a single point.
    Posterior(const Shore& shore, ModernPoint position);

    const Estimate& predicted() const { return predicted_; }
    /// The distance between neighbouring points.
    double cellKm() const { return cellKm_; }
    /// The prediction's density at each point.
    Eigen::ArrayXf density() const;

    /// The position to deliver, which is the spatial median moved onto the place's ground, with the scatter
    /// about it.
    Estimate summary() const;
    /// The mean with its scatter, which changes smoothly even where the place may lie on either of two
    /// shores.
    Estimate mean() const;

    /// From the prediction, in kilometres.
    PerAxis<Eigen::ArrayXf> offsets;
    /// Of each point on the shore, its ring and the way along that.
    std::vector<const Ring*> rings;
    Eigen::ArrayXf alongKm;
    /// See ShorePoint::intensity.
    Eigen::ArrayXf intensities;
    Eigen::ArrayXf weights;

private:
    void takeShore(double correlation);
    void takeSample();
    void resize(Eigen::Index count);
    Eigen::ArrayXf squaredDistancesFrom(Kilometres centre) const;
    ModernPoint positionOf(Kilometres offset) const;
    Estimate about(Kilometres centre) const;

    const Shore* shore_;
    Terrain terrain_;
    Estimate predicted_;
    Pair rates_;
    double cellKm_ = 0;
};

} // namespace ptolemy
