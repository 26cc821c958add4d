#include "core/base/random.h"
#include "core/validation/spline.h"
#include "plugin/files/peers/georeferencers.h"

#include <gtest/gtest.h>

using namespace ptolemy;
using namespace ptolemy::plugin;

namespace {

TEST(Georeferencers, ReproduceAShiftDespiteCoincidentPlaces) {
    std::vector<Link> links;
    for (int i = 0; i < 30; ++i) {
        const Pair at{20 + std::fmod(i * 1.618, 5), 50 + std::fmod(i * 2.414, 4)};
        links.push_back({asAncient(at), asModern(at - Pair{20, 3})});
    }
    links.push_back(links.front());
    ASSERT_EQ(georeferencers().size(), 6U);
    for (const Peer& peer : georeferencers()) {
        const std::vector<ModernPoint> positions = peer.predict(links, {{22, 52}, {26, 49}});
        ASSERT_EQ(positions.size(), 2U) << peer.name;
        EXPECT_LT(distanceKm(positions[0], {2, 49}) + distanceKm(positions[1], {6, 46}), 1e-3) << peer.name;
    }
    links.resize(5);
    EXPECT_TRUE(georeferencers()[2].predict(links, {{22, 52}}).empty());
}

TEST(Georeferencers, OurSplineIsGdals) {
    Random random(1);
    std::vector<Link> links;
    std::vector<AncientPoint> targets;
    for (int i = 0; i < 250; ++i) {
        const Pair at{random.uniform(0, i % 2 == 0 ? 170 : 5), random.uniform(30, 40)};
        links.push_back({asAncient(at), {at.lon / 1.3 + random.normal(0.3), at.lat + random.normal(0.3)}});
        targets.push_back({random.uniform(0, 100), random.uniform(28, 42)});
    }
    const std::vector<ModernPoint> ours = thinPlateSpline(links, targets);
    const std::vector<ModernPoint> gdals = plugin::georeferencers().at(3).predict(links, targets);
    for (std::size_t t = 0; t < targets.size(); ++t)
        EXPECT_LT(largest(ours.at(t) - gdals.at(t)), 1e-4);
}

} // namespace
