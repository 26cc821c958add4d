#include "core/prediction/graticule.h"
#include "core/prediction/inverse_grid.h"
#include "tests/support/datasets.h"
#include "tests/support/expect.h"

using namespace ptolemy;
using namespace ptolemy::support;
using testing::HasSubstr;

namespace {

class Grids : public testing::Test {
protected:
    Monitor monitor;
    Model model{rectify(scotland(), paperSettings(), monitor).model};
};

TEST_F(Grids, GraticuleCoversThePlacesAndBreaksAtTheTurn) {
    const std::vector<GridLine> lines = graticuleOf(model, 1, monitor);
    ASSERT_EQ(lines.size(), 16U + 5U);
    EXPECT_EQ(lines[0].degrees, 18);
    EXPECT_EQ(lines[0].pieces.at(0).at(0), plain(model.toModern({18, 58}).position));
    EXPECT_GT(lines.back().pieces.size(), 1U); // the 62nd parallel passes the unturned Orcades
    EXPECT_THAT(refusal([&] { graticuleOf(model, 0, monitor); }), HasSubstr("greater than zero"));
    EXPECT_THAT(refusal([&] { graticuleOf(model, 0.001, monitor); }), HasSubstr("limit"));
}

TEST_F(Grids, InverseGridAgreesWithTheModel) {
    const InverseGrid grid(model, {22, 60}, {4, 0}, {0, -1}, monitor);
    for (const AncientPoint point : {AncientPoint{22.3, 59.9}, {24, 59.5}, {25.8, 59.1}})
        EXPECT_LT(arcDegrees(plain(grid.toAncient(model.toModern(point).position).value()), plain(point)),
                  1e-3);
    EXPECT_FALSE(grid.toAncient({10, 10}));
}

} // namespace
