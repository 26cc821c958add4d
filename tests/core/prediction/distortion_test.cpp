#include "core/prediction/distortion.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"

#include <complex>

using namespace ptolemy;
using namespace ptolemy::support;

namespace {

/// A map about the equator that is 1.5 times too large and turned 10° anticlockwise, with `bend` added to its
/// modern longitudes.
Distortion distortionWith(const std::function<double(Pair)>& bend, Monitor& monitor) {
    Catalogue places;
    for (int row = -6; row <= 6; ++row)
        for (int column = -6; column <= 6; ++column) {
            const Pair at{0.5 * column, 0.5 * row};
            const std::complex<double> ancient =
                std::polar(1.5, 10 * radiansPerDegree) * std::complex(at.lon, at.lat);
            places.push_back({std::to_string(places.size()),
                              {{{20 + ancient.real(), ancient.imag()}}},
                              {{{at.lon + bend(at), at.lat}}}});
        }
    return distortionOf(Model(rectified(places, {.rotate = false, .prediction = Method::Collocation}).model),
                        monitor);
}

TEST(Distortion, GivesScaleAndRotation) {
    RecordingMonitor monitor;
    const Distortion grid = distortionWith([](Pair /*at*/) { return 0; }, monitor);
    const Distortion::Local middle =
        grid.locals.at(grid.rows / 2 * grid.columns + grid.columns / 2).value_or(Distortion::Local());
    EXPECT_NEAR(middle.scale, 1.5, 0.02);
    EXPECT_NEAR(middle.rotation, 10, 0.5);
    EXPECT_TRUE(monitor.findings.empty());
}

TEST(Distortion, WarnsOfAFold) {
    RecordingMonitor monitor;
    const Distortion grid = distortionWith([](Pair at) { return -2 * std::tanh(at.lon); }, monitor);
    ASSERT_EQ(monitor.all<finding::ModelFolds>().size(), 1U);
    // The bend runs backwards within 0.88° of the middle meridian, and control points are 0.5° apart.
    for (const AncientPoint fold : grid.folds)
        EXPECT_NEAR((std::complex(fold.lon - 20, fold.lat) / std::polar(1.5, 10 * radiansPerDegree)).real(),
                    0, 1.25);
}

} // namespace
