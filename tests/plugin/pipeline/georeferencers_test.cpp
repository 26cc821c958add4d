#include "plugin/pipeline/georeferencers.h"

#include <gtest/gtest.h>

using namespace ptolemy;
using namespace ptolemy::plugin;

#include "core/geo/sphere.h"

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

} // namespace
