#include "plugin/store/model_json.h"

#include "tests/support/datasets.h"
#include "tests/support/expect.h"

#include <QFile>

using namespace ptolemy;
using namespace ptolemy::plugin;
using namespace ptolemy::support;
using testing::HasSubstr;

namespace {

Rectification scotlandBy(Method method) {
    RectifySettings settings = paperSettings();
    settings.prediction = method;
    Monitor monitor;
    return rectify(scotland(), settings, monitor);
}

TEST(ModelJson, RoundTripChangesNoPrediction) {
    for (const Method method : {Method::Collocation, Method::Units}) {
        const ModelData original = scotlandBy(method).model;
        const Model before(original);
        const Model after(modelFromJson(toJson(original)));
        EXPECT_EQ(toJson(after.data()), toJson(original));
        for (std::size_t i = 0; i < original.places.size(); ++i) {
            EXPECT_EQ(after.locate(i), before.locate(i));
            EXPECT_EQ(after.predict(i).ellipse.major, before.predict(i).ellipse.major);
        }
    }
}

TEST(ModelJson, Version2GivesWhatItGave) {
    QFile file(PTOLEMY_SOURCE "/tests/data/version2/field.json");
    ASSERT_TRUE(file.open(QIODevice::ReadOnly));
    const Model model(modelFromJson(file.readAll()));
    EXPECT_LT(distanceKm(model.toModern({24.1, 59.2}).position, {-4.49720734788446, 55.8766371471198}), 1e-6);
    EXPECT_LT(distanceKm(model.toModern({19.3, 55.4}).position, {-0.761754998298583, 52.5062689599157}),
              1e-6);
    EXPECT_LT(distanceKm(model.toModern({30, 62}).position, {-7.74614274252335, 58.0308597979342}), 1e-6);
}

TEST(ModelJson, AnchorsOfRelease05GiveTheEllipseThatTheyGave) {
    QFile file(PTOLEMY_SOURCE "/tests/data/version3/anchors.json");
    ASSERT_TRUE(file.open(QIODevice::ReadOnly));
    const ModelData stored = modelFromJson(file.readAll());
    for (const ModelData& data : {stored, modelFromJson(toJson(stored))}) {
        const Prediction prediction = Model(data).toModern({24.1, 59.2});
        EXPECT_LT(distanceKm(prediction.position, {-3.736042870428, 56.457743780374}), 1e-5);
        EXPECT_NEAR(prediction.ellipse.major, 64.037165361, 1e-5);
    }
}

TEST(ModelJson, NamesWhatIsWrong) {
    const QByteArray json = toJson(scotlandBy(Method::Collocation).model);
    const auto messageFor = [&](const char* from, const char* to) {
        return refusal([&] { modelFromJson(QByteArray(json).replace(from, to)); });
    };
    EXPECT_THAT(refusal([&] { modelFromJson(json.left(500)); }), HasSubstr("damaged or not JSON"));
    EXPECT_THAT(refusal([] { modelFromJson("[1]"); }), HasSubstr("not a model"));
    EXPECT_THAT(messageFor("\"version\":4", "\"version\":5"), HasSubstr("later release"));
    EXPECT_THAT(messageFor("\"turn\":1", "\"turn\":2"), HasSubstr("places"));
    EXPECT_THAT(messageFor("\"radii\"", "\"radios\""), HasSubstr("radii"));
    EXPECT_THAT(messageFor("\"doubt\"", "\"trust\""), HasSubstr("controls[0].doubt"));
    EXPECT_THAT(messageFor("\"place\":3,", "\"place\":300,"), HasSubstr("one of the places"));
    EXPECT_THAT(messageFor("\"unit\":2", "\"unit\":20"), HasSubstr("control points"));
    EXPECT_THAT(messageFor("\"scales\":[1.35", "\"scales\":[0"), HasSubstr("units"));
    EXPECT_THAT(messageFor("\"pivot\":[18,58.5]", "\"pivot\":[18,98.5]"), HasSubstr("pivot"));
}

} // namespace
