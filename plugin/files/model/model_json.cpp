#include "plugin/files/model/model_json.h"

#include "plugin/files/text.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace ptolemy::plugin {
namespace {

constexpr const char* formatName = "ptolemy-rectifier-model";
constexpr std::array<const char*, ComponentCount> componentNames = {
    "noise", "range1", "range2", "range3", "range4", "range5", "province", "type", "text_order"};

QJsonArray json(Pair pair) {
    return {pair.lon, pair.lat};
}

/// A part of the document, which knows its path for messages.
class Node {
public:
    Node(QJsonValue value, const Node* parent, const char* key, int index = -1)
        : value_(std::move(value)), parent_(parent), key_(key), index_(index) {}

    Node operator[](const char* key) const {
        expect(value_.isObject(), "an object");
        return {value_[QLatin1String(key)], this, key};
    }

    double number() const {
        expect(value_.isDouble() && std::isfinite(value_.toDouble()), "a number");
        return value_.toDouble();
    }

    int integer(int lowest = -1) const {
        const double value = number();
        expect(value == std::floor(value) && value >= lowest && value <= INT_MAX, "a whole number in range");
        return static_cast<int>(value);
    }

    bool flag() const {
        expect(value_.isBool(), "true or false");
        return value_.toBool();
    }

    std::string text() const {
        expect(value_.isString(), "text");
        return value_.toString().toStdString();
    }

    template <class Tag = void>
    PerAxis<double, Tag> pair() const {
        const QJsonArray array = value_.toArray();
        expect(array.size() == 2, "a pair of numbers");
        return {Node(array[0], this, "", 0).number(), Node(array[1], this, "", 1).number()};
    }

    template <class Read>
    void each(Read read) const {
        expect(value_.isArray(), "a list");
        const QJsonArray array = value_.toArray();
        for (int i = 0; i < array.size(); ++i)
            read(Node(array[i], this, "", i));
    }

    void expect(bool condition, const char* what) const {
        if (!condition)
            fail(tr("it is damaged: \"%1\" is missing or not %2").arg(path().mid(1), tr(what)));
    }

private:
    QString path() const {
        if (parent_ == nullptr)
            return {};
        return parent_->path() + (index_ < 0 ? '.' + QString(key_) : QStringLiteral("[%1]").arg(index_));
    }

    QJsonValue value_;
    const Node* parent_;
    const char* key_;
    int index_;
};

QJsonObject collocationJson(const CollocationParameters& parameters) {
    QJsonObject variances;
    for (std::size_t c = 0; c < componentNames.size(); ++c)
        variances[componentNames[c]] = parameters.variances[c];
    return {{"ancient_centre", json(plain(parameters.ancientCentre))},
            {"modern_centre", json(plain(parameters.modernCentre))},
            {"slopes_lon", json(parameters.slopes.lon)},
            {"slopes_lat", json(parameters.slopes.lat)},
            {"range_km", parameters.rangeKm},
            {"anisotropy", json(parameters.anisotropy)},
            {"variances", variances}};
}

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

ModelData readVersion1(const Node& root) {
    ModelData model;
    model.meridians = {root["meridians"]["ancient"].number(), root["meridians"]["modern"].number()};
    const std::string method = root["method"].text();
    root["method"].expect(method == "units" || method == "collocation", "\"units\" or \"collocation\"");
    model.method = method == "units" ? Method::Units : Method::Collocation;
    model.probability = root["probability"].number();
    model.radius = root["radius"].number();
    model.medianErrorKm = root["median_error_km"].number();
    if (model.method == Method::Collocation)
        model.collocation = readCollocation(root["collocation"]);
    root["units"].each([&](const Node& unit) {
        model.units.push_back({unit["name"].text(), unit["scales"].pair(), unit["shift"].pair(),
                               unit["variance"].pair<SquareDegree>()});
    });
    root["places"].each([&](const Node& place) {
        model.places.push_back(
            {place["id"].text(),
             asAncient(place["position"].pair()),
             place["turned"].flag(),
             {place["order"].integer(), place["province"].integer(), place["type"].integer()},
             place["reading_variance"].pair<SquareKilometre>()});
    });
    root["controls"].each([&](const Node& control) {
        const auto place = static_cast<std::size_t>(control["place"].integer(0));
        control["place"].expect(place < model.places.size(), "one of the places");
        model.controls.push_back(
            {{asAncient(control["corrected"].pair()), asModern(control["modern"].pair())},
             place,
             control["unit"].integer(),
             model.places[place].context,
             control["doubt"].number(),
             control["roughness"].number()});
    });
    const AncientPoint pivot = asAncient(root["rotation"]["pivot"].pair());
    const double angle = root["rotation"]["angle"].number();
    try {
        model.rotation = Rotation(pivot, angle);
        model.validate();
    } catch (const Error& error) {
        fail(tr("it is damaged. %1").arg(QString(error.what()).chopped(1)));
    }
    return model;
}

} // namespace

QByteArray toJson(const ModelData& model) {
    QJsonArray units;
    for (const UnitTransform& unit : model.units)
        units << QJsonObject{{"name", qs(unit.name)},
                             {"scales", json(unit.scales)},
                             {"shift", json(unit.shift)},
                             {"variance", json(plain(unit.variance))}};
    QJsonArray places;
    for (const ModelPlace& place : model.places)
        places << QJsonObject{{"id", qs(place.id)},
                              {"position", json(plain(place.position))},
                              {"turned", place.turned},
                              {"order", place.context.order},
                              {"province", place.context.province},
                              {"type", place.context.type},
                              {"reading_variance", json(plain(place.readingVariance))}};
    QJsonArray controls;
    for (const ControlPoint& control : model.controls)
        controls << QJsonObject{{"place", static_cast<qint64>(control.place)},
                                {"corrected", json(plain(control.ancient))},
                                {"modern", json(plain(control.modern))},
                                {"unit", control.unit},
                                {"doubt", control.doubt},
                                {"roughness", control.roughness}};
    QJsonObject root{
        {"format", formatName},
        {"version", modelFormatVersion},
        {"meridians", QJsonObject{{"ancient", model.meridians.ancient}, {"modern", model.meridians.modern}}},
        {"rotation",
         QJsonObject{{"pivot", json(plain(model.rotation.pivot()))}, {"angle", model.rotation.angle()}}},
        {"method", model.method == Method::Units ? "units" : "collocation"},
        {"probability", model.probability},
        {"radius", model.radius},
        {"median_error_km", model.medianErrorKm},
        {"units", units},
        {"places", places},
        {"controls", controls}};
    if (model.method != Method::Units)
        root["collocation"] = collocationJson(model.collocation);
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
    if (const int version = root["version"].integer(1); version > modelFormatVersion)
        fail(tr("it has format version %1, from a later release; this one reads up to version %2. Update the "
                "plugin")
                 .arg(version)
                 .arg(modelFormatVersion));
    return readVersion1(root);
}

} // namespace ptolemy::plugin
