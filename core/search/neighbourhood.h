#pragma once

#include "core/units/problem.h"

namespace ptolemy {

/// Which candidates lie near which on the modern map. A site is one candidate of one control point.
class Neighbourhood {
public:
    struct Edge {
        std::size_t site = 0;
        std::size_t control = 0;
        double km = 0;
        /// Near 1 for close neighbours, falling with distance relative to the local spacing. Symmetric.
        double weight = 0;
    };

    /// Without `maxDistanceKm`, the limit follows from the spacing of the sites.
    Neighbourhood(const Problem& problem, std::optional<double> maxDistanceKm);

    /// The distance test's limit: places farther apart are not neighbours.
    double maxDistanceKm() const { return maxDistanceKm_; }
    std::size_t site(Member member) const {
        return first_[member.control] + member.option / readings_[member.control];
    }
    /// To sites of other control points, nearest first.
    const std::vector<Edge>& edges(Member member) const { return edges_[site(member)]; }
    /// How many adjacent options of the control point share a site.
    std::size_t readings(std::size_t control) const { return readings_[control]; }

private:
    std::vector<std::size_t> first_;
    std::vector<std::size_t> readings_;
    std::vector<std::vector<Edge>> edges_;
    double maxDistanceKm_ = 0;
};

} // namespace ptolemy
