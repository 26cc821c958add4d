#include "core/geo/hull.h"

#include <boost/geometry/algorithms/convex_hull.hpp>
#include <boost/geometry/algorithms/distance.hpp>
#include <boost/geometry/algorithms/intersects.hpp>
#include <boost/geometry/algorithms/within.hpp>
#include <boost/geometry/geometries/multi_point.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/geometries/ring.hpp>
#include <boost/geometry/geometries/segment.hpp>
#include <boost/geometry/strategies/strategies.hpp>

BOOST_GEOMETRY_REGISTER_POINT_2D(ptolemy::Pair, double, cs::cartesian, lon, lat)

namespace ptolemy {
namespace {

namespace bg = boost::geometry;
using OpenRing = bg::model::ring<Pair, false, false>;
using Segment = bg::model::segment<Pair>;

/// Ptolemy's twelfths of a degree often lie on one line, and rounding must not decide on which side.
bool liesOn(Pair point, const Segment& segment) {
    constexpr double roundingDegrees = 1e-11;
    return bg::comparable_distance(point, segment) <= square(roundingDegrees);
}

} // namespace

Hull::Hull(const std::vector<Pair>& points) {
    if (points.empty())
        return;
    OpenRing ring;
    bg::convex_hull(bg::model::multi_point<Pair>(points.begin(), points.end()), ring);
    corners_.assign(ring.begin(), ring.end());
    for (std::size_t i = 0; i < corners_.size() && corners_.size() > 1;)
        if (const std::size_t count = corners_.size();
            liesOn(corners_[i], {corners_[(i + count - 1) % count], corners_[(i + 1) % count]}))
            corners_.erase(corners_.begin() + static_cast<std::ptrdiff_t>(i));
        else
            ++i;
    std::rotate(corners_.begin(), std::min_element(corners_.begin(), corners_.end()), corners_.end());
}

bool Hull::contains(Pair point) const {
    if (corners_.size() < 3 || !bg::within(point, OpenRing(corners_.begin(), corners_.end())))
        return false;
    for (std::size_t i = 0; i < corners_.size(); ++i)
        if (liesOn(point, {corners_[i], corners_[(i + 1) % corners_.size()]}))
            return false;
    return true;
}

bool segmentsCross(Pair a, Pair b, Pair c, Pair d) {
    return bg::intersects(Segment(a, b), Segment(c, d)) && !liesOn(a, {c, d}) && !liesOn(b, {c, d}) &&
           !liesOn(c, {a, b}) && !liesOn(d, {a, b});
}

} // namespace ptolemy
