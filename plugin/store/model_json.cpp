#include "plugin/store/model_json.h"

#include "plugin/store/json_node.h"

#include <QJsonDocument>

namespace ptolemy::plugin {
namespace {

constexpr const char* formatName = "ptolemy-rectifier-model";
constexpr std::array<const char*, ComponentCount> componentNames = {
    "noise", "range1", "range2", "range3", "range4", "range5", "province", "type", "text_order"};

constexpr std::array<const char*, Term::Count> termNames = {
    "noise",  "range1",   "range2",           "range3",       "range4",
    "range5", "province", "near_in_province", "near_in_type", "near_in_text"};

constexpr std::array<const char*, ErrorPart::Count> partNames = {"noise",    "local", "regional", "global",
                                                                 "province", "text",  "type",     "slope"};

CollocationParameters readCollocation(const Node& node) {
    CollocationParameters parameters{asAncient(node["ancient_centre"].pair()),
                                     asModern(node["modern_centre"].pair()),
                                     {node["slopes_lon"].pair(), node["slopes_lat"].pair()},
                                     node["range_km"].number(),
                                     {},
                                     node["anisotropy"].pair()};
    for (std::size_t c = 0; c < componentNames.size(); ++c)
        parameters.variances[c] = node["variances"][componentNames[c]].number();
    return parameters;
}

FieldParameters readField(const Node& node) {
    FieldParameters field{node["scales"].pair(),     node["shift"].pair(),
                          node["latitude"].number(), {},
                          node["anisotropy"].pair(), node["slope_variance"].number()};
    for (std::size_t term = 0; term < termNames.size(); ++term)
        field.variances[term] = node["variances"][termNames[term]].number();
    return field;
}

QJsonObject errorsJson(const ErrorModel& model) {
    QJsonObject variances;
    for (std::size_t part = 0; part < partNames.size(); ++part)
        variances[partNames[part]] = model.variances[part];
    return {{"scales", pairJson(model.scales)},
            {"shift", pairJson(model.shift)},
            {"latitude", model.latitude},
            {"variances", variances},
            {"anisotropy", model.anisotropy},
            {"spacing_power", model.spacingPower},
            {"spacing_km", model.spacingKm},
            {"range_km", model.rangeKm},
            {"text_places", model.textPlaces},
            {"nearest_controls", model.nearestControls},
            {"sparse_controls", model.sparseControls},
            {"nearest_anchors", model.nearestAnchors},
            {"selection_km", model.selectionKm},
            {"reach_km", model.reachKm},
            {"reach_factor", model.reachFactor},
            {"line_km", model.lineKm},
            {"anchor_correlation", model.anchorCorrelation},
            {"sparse_widens", model.sparseWidens}};
}

ErrorModel readErrors(const Node& node) {
    ErrorModel model{node["scales"].pair(),
                     node["shift"].pair(),
                     node["latitude"].number(),
                     {},
                     node["anisotropy"].number(),
                     node["spacing_power"].number(),
                     node["spacing_km"].number(),
                     node["range_km"].number(),
                     node["text_places"].number(),
                     node["nearest_controls"].integer(1),
                     node["sparse_controls"].integer(1),
                     node["nearest_anchors"].integer(1),
                     node["selection_km"].number(),
                     node["reach_km"].number(),
                     node["reach_factor"].number(),
                     node["line_km"].number(),
                     node["anchor_correlation"].present() ? node["anchor_correlation"].number() : 1,
                     node["sparse_widens"].present() && node["sparse_widens"].flag()};
    for (std::size_t part = 0; part < partNames.size(); ++part)
        model.variances[part] = node["variances"][partNames[part]].number();
    return model;
}

QJsonObject rotationJson(const Rotation& rotation) {
    return {{"pivot", pairJson(rotation.pivot())}, {"angle", rotation.angle()}};
}

/// Words the core's refusal as a clause about the file.
template <class Check>
auto orDamaged(Check check) {
    try {
        return check();
    } catch (const Error& error) {
        fail(tr("it is damaged. %1").arg(QString(error.what()).chopped(1)));
    }
}

Rotation readRotation(const Node& node) {
    const AncientPoint pivot = asAncient(node["pivot"].pair());
    const double angle = node["angle"].number();
    return orDamaged([&] { return Rotation(pivot, angle); });
}

QJsonObject placeJson(const ModelPlace& place) {
    QJsonObject object{{"id", qs(place.id)},
                       {"position", pairJson(place.position)},
                       {"turn", place.turn},
                       {"order", place.context.order},
                       {"province", place.context.province},
                       {"type", place.context.type},
                       {"spacing_km", place.context.spacingKm},
                       {"reading_variance", pairJson(place.readingVariance)}};
    if (place.onLand) {
        const Ellipse& ellipse = place.onLand->ellipse;
        object["on_land"] = QJsonObject{{"position", pairJson(place.onLand->position)},
                                        {"major", ellipse.major},
                                        {"minor", ellipse.minor},
                                        {"azimuth", ellipse.azimuth}};
    }
    return object;
}

ModelPlace readPlace(const Node& node, int version) {
    const int turn = version == 1 ? static_cast<int>(node["turned"].flag()) : node["turn"].integer(0);
    ModelPlace place{node["id"].text(),
                     asAncient(node["position"].pair()),
                     turn,
                     {node["order"].integer(), node["province"].integer(), node["type"].integer(),
                      version > 2 ? node["spacing_km"].number() : 0},
                     node["reading_variance"].pair<SquareKilometre>()};
    if (const Node land = node["on_land"]; version > 1 && land.present())
        place.onLand = {asModern(land["position"].pair()),
                        {land["major"].number(), land["minor"].number(), land["azimuth"].number()}};
    return place;
}

QJsonObject controlJson(const ControlPoint& control) {
    return {{"place", static_cast<qint64>(control.place)},
            {"corrected", pairJson(control.ancient)},
            {"modern", pairJson(control.modern)},
            {"turned_by", pairJson(control.context.turnedBy + control.correction)},
            {"unit", control.unit},
            {"doubt", control.doubt},
            {"roughness", control.roughness}};
}

std::vector<ControlPoint> readControls(const Node& list, const std::vector<ModelPlace>& places) {
    std::vector<ControlPoint> controls;
    list.each([&](const Node& control) {
        const auto place = static_cast<std::size_t>(control["place"].integer(0));
        control["place"].expect(place < places.size(), "one of the places");
        controls.push_back({{asAncient(control["corrected"].pair()), asModern(control["modern"].pair())},
                            place,
                            control["unit"].integer(),
                            places[place].context,
                            control["doubt"].number(),
                            control["roughness"].number()});
        if (control["turned_by"].present())
            controls.back().context.turnedBy = control["turned_by"].pair();
    });
    return controls;
}

ModelData readModel(const Node& root, int version) {
    ModelData model;
    model.meridians = {root["meridians"]["ancient"].number(), root["meridians"]["modern"].number()};
    const std::string method = root["method"].text();
    root["method"].expect(method == "units" || method == "collocation", "\"units\" or \"collocation\"");
    model.method = method == "units" ? Method::Units : Method::Collocation;
    model.probability = root["probability"].number();
    model.radius = root["radius"].number();
    model.medianErrorKm = root["median_error_km"].number();
    if (model.method == Method::Collocation && (version == 1 || root["collocation"].present()))
        model.collocation = readCollocation(root["collocation"]);
    else if (model.method == Method::Collocation && (version == 2 || root["field"].present()))
        model.field = readField(root["field"]);
    else if (model.method == Method::Collocation)
        model.errors = readErrors(root["errors"]);
    root["units"].each([&](const Node& unit) {
        model.units.push_back({unit["name"].text(), unit["scales"].pair(), unit["shift"].pair(),
                               unit["variance"].pair<SquareDegree>()});
    });
    root["places"].each([&](const Node& place) { model.places.push_back(readPlace(place, version)); });
    model.controls = readControls(root["controls"], model.places);
    model.rotation = readRotation(root["rotation"]);
    if (version > 1) {
        root["further_rotations"].each(
            [&](const Node& node) { model.furtherRotations.push_back(readRotation(node)); });
        root["radii"].each([&](const Node& knot) {
            model.calibration.knots.push_back(
                {knot["km"].number(), knot["radius"].number(), knot["median_radius"].number()});
        });
        model.anchors = readControls(root["anchors"], model.places);
    }
    orDamaged([&] { model.validate(); });
    return model;
}

} // namespace

QByteArray toJson(const ModelData& model) {
    QJsonArray units;
    for (const UnitTransform& unit : model.units)
        units << QJsonObject{{"name", qs(unit.name)},
                             {"scales", pairJson(unit.scales)},
                             {"shift", pairJson(unit.shift)},
                             {"variance", pairJson(unit.variance)}};
    QJsonArray radii;
    for (const Calibration::Knot& knot : model.calibration.knots)
        radii << QJsonObject{{"km", knot.km}, {"radius", knot.radius}, {"median_radius", knot.medianRadius}};
    QJsonObject root{
        {"format", formatName},
        {"version", modelFormatVersion},
        {"meridians", QJsonObject{{"ancient", model.meridians.ancient}, {"modern", model.meridians.modern}}},
        {"rotation", rotationJson(model.rotation)},
        {"further_rotations", arrayOf(model.furtherRotations, rotationJson)},
        {"method", model.method == Method::Units ? "units" : "collocation"},
        {"probability", model.probability},
        {"radius", model.radius},
        {"radii", radii},
        {"median_error_km", model.medianErrorKm},
        {"units", units},
        {"places", arrayOf(model.places, placeJson)},
        {"controls", arrayOf(model.controls, controlJson)},
        {"anchors", arrayOf(model.anchors, controlJson)}};
    if (model.method != Method::Units && model.errors)
        root["errors"] = errorsJson(*model.errors);
    return QJsonDocument(root).toJson(QJsonDocument::Compact) + '\n';
}

ModelData modelFromJson(const QByteArray& json) {
    QJsonParseError error{};
    const QJsonDocument document = QJsonDocument::fromJson(json, &error);
    if (error.error != QJsonParseError::NoError)
        fail(tr("it is damaged or not JSON: %1 at byte %2").arg(error.errorString()).arg(error.offset));
    if (document["format"] != formatName)
        fail(tr("it is not a model of the Ptolemy Rectifier"));
    const Node root(document.object(), nullptr, "");
    const int version = root["version"].integer(1);
    if (version > modelFormatVersion)
        fail(tr("it has format version %1, from a later release; this one reads up to version %2. Update the "
                "plugin")
                 .arg(version)
                 .arg(modelFormatVersion));
    return readModel(root, version);
}

} // namespace ptolemy::plugin
