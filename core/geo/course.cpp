#include "core/geo/course.h"

#include "core/base/lists.h"
#include "core/geo/sphere.h"

namespace ptolemy {
namespace {

ModernPoint nearestOnStep(ModernPoint from, ModernPoint to, ModernPoint point) {
    const Pair rates = kmPerDegreeAt(point.lat);
    const Pair step = rates * shortest(to - from);
    const double along = sum(step * rates * shortest(point - from));
    return along <= 0 ? from
                      : asModern(plain(from) + std::min(1.0, along / sum(step * step)) * shortest(to - from));
}

} // namespace

// Prim's algorithm adds each point after its parent, so one sweep backwards finds the longest way down from
// every point.
std::vector<std::size_t> stemThrough(const std::vector<Pair>& points) {
    const std::size_t count = points.size();
    const std::vector<Vector3> vectors = eachOf(points, [](Pair at) { return unitVector(at); });
    std::vector<std::size_t> parents(count);
    std::vector<double> km(count, INFINITY);
    std::vector<std::size_t> order = indexRun(count);
    for (std::size_t joined = 1; joined < count; ++joined) {
        for (std::size_t k = joined; k < count; ++k) {
            const std::size_t i = order[k];
            if (const double own = chordKm(vectors[i], vectors[order[joined - 1]]); own < km[i])
                std::tie(km[i], parents[i]) = std::tie(own, order[joined - 1]);
            if (km[i] < km[order[joined]])
                std::swap(order[k], order[joined]);
        }
    }
    std::vector<double> depths(count);
    std::vector<std::size_t> deepest = indexRun(count);
    std::tuple<double, std::size_t, std::size_t, std::size_t> longest{-1, 0, 0, 0};
    for (std::size_t k = count; k-- > 1;) {
        const std::size_t i = order[k];
        const std::size_t parent = parents[i];
        const double depth = depths[i] + km[i];
        longest = std::max(longest, {depth + depths[parent], parent, deepest[i], deepest[parent]});
        if (depth > depths[parent])
            std::tie(depths[parent], deepest[parent]) = std::tie(depth, deepest[i]);
    }
    const auto [length, top, first, last] = longest;
    std::vector<std::size_t> stem;
    for (std::size_t i = first; i != top; i = parents[i])
        stem.push_back(i);
    const auto turn = std::ssize(stem);
    for (std::size_t i = last; i != top; i = parents[i])
        stem.push_back(i);
    if (count > 0)
        stem.push_back(top);
    std::reverse(stem.begin() + turn, stem.end());
    return stem;
}

Course densified(const Course& course, double km) {
    Course dense;
    for (const ModernPoint to : course) {
        const ModernPoint from = dense.empty() ? to : dense.back();
        const int steps = 1 + static_cast<int>(arcKm(from, to) / km);
        for (int step = 1; step <= steps; ++step)
            dense.push_back(asModern(plain(from) + 1.0 * step / steps * shortest(to - from)));
    }
    return dense;
}

Course simplified(const Course& course, double km) {
    if (course.size() < 3)
        return course;
    const auto farthest = std::ranges::max_element(course, {}, [&](ModernPoint point) {
        return arcKm(point, nearestOnStep(course.front(), course.back(), point));
    });
    if (arcKm(*farthest, nearestOnStep(course.front(), course.back(), *farthest)) <= km)
        return {course.front(), course.back()};
    Course kept = simplified({course.begin(), farthest + 1}, km);
    const Course rest = simplified({farthest, course.end()}, km);
    kept.insert(kept.end(), rest.begin() + 1, rest.end());
    return kept;
}

double lengthKm(const Course& course) {
    double km = 0;
    for (std::size_t k = 1; k < course.size(); ++k)
        km += arcKm(course[k - 1], course[k]);
    return km;
}

ModernPoint nearestOn(const Course& course, ModernPoint point) {
    const Pair rates = kmPerDegreeAt(point.lat);
    const auto squaredKm = [&](ModernPoint other) {
        return sum(squared(inKm(shortest(other - point), rates)));
    };
    ModernPoint nearest = course.front();
    for (std::size_t k = 1; k < course.size(); ++k)
        if (const ModernPoint own = nearestOnStep(course[k - 1], course[k], point);
            squaredKm(own) < squaredKm(nearest))
            nearest = own;
    return nearest;
}

} // namespace ptolemy
