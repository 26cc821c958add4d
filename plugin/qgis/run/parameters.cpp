#include "plugin/qgis/run/parameters.h"

#include "core/text/angle.h"

#include <qgsprocessingparameters.h>

namespace ptolemy::plugin {

QString axisSuffix(Axis axis) {
    return axis == Axis::Lon ? "_LON" : "_LAT";
}

const QgsProcessingParameterDefinition* Parameters::definition(const QString& name) const {
    return algorithm_.parameterDefinition(name);
}

QVariant Parameters::given(const QString& name) const {
    const QgsProcessingParameterDefinition* parameter = definition(name);
    if (parameter == nullptr)
        return {};
    QVariant value = values_.value(name);
    if (value.userType() == qMetaTypeId<QgsProperty>())
        value = value.value<QgsProperty>().value(context_.expressionContext());
    const QString text =
        value.userType() == QMetaType::QString ? value.toString().trimmed() : QStringLiteral("?");
    // QGIS adds an option "[Not selected]" to each optional choice, and some releases pass its label on.
    const bool noChoice = parameter->type() == QgsProcessingParameterEnum::typeName() &&
                          (text == unchangedWord || text.startsWith('['));
    return value.isNull() || text.isEmpty() || noChoice ? QVariant() : value;
}

QVariant Parameters::value(const QString& name) const {
    const QgsProcessingParameterDefinition* parameter = definition(name);
    const QVariant own = given(name);
    return parameter == nullptr || own.isValid()
               ? own
               : parameter->metadata().value(presetKey, parameter->defaultValue());
}

QString Parameters::choice(const QString& name) const {
    const auto* parameter = dynamic_cast<const QgsProcessingParameterEnum*>(definition(name));
    if (parameter == nullptr)
        return {};
    QString word = text(name);
    if (!parameter->options().contains(word))
        fail(tr("%1 is \"%2\", but must be one of: %3.").arg(name, word, parameter->options().join(", ")));
    return word;
}

bool Parameters::flag(const QString& name) const {
    const QString word = text(name).toLower();
    if (QStringList{"true", "1", "yes", "on"}.contains(word))
        return true;
    if (!QStringList{"false", "0", "no", "off", ""}.contains(word))
        fail(tr("%1 is \"%2\", but must be true or false.").arg(name, word));
    return false;
}

std::optional<double> Parameters::number(const QString& name) const {
    const QString given = text(name);
    if (given.isEmpty())
        return std::nullopt;
    bool ok = false;
    const double number = given.toDouble(&ok);
    if (!ok || !std::isfinite(number))
        fail(tr("%1 is \"%2\", which is not a number.").arg(name, given));
    const auto* parameter = dynamic_cast<const QgsProcessingParameterNumber*>(definition(name));
    if (parameter != nullptr && (number < parameter->minimum() || number > parameter->maximum()))
        fail(tr("%1 is %2, but must lie from %3 to %4.")
                 .arg(name, given, cellText(parameter->minimum()), cellText(parameter->maximum())));
    return number;
}

std::optional<double> Parameters::angle(const QString& name, std::optional<Axis> axis) const {
    const QString given = text(name);
    if (given.isEmpty())
        return std::nullopt;
    try {
        return parseAngle(given.toStdString(), Notation::Decimal, axis);
    } catch (const Error& error) {
        fail(QStringLiteral("%1: %2.").arg(name, error.what()));
    }
}

std::optional<ArcMinutes> Parameters::minutes(const QString& name) const {
    if (!angle(name))
        return std::nullopt;
    return parseMinutes(text(name).toStdString());
}

OptionalPair Parameters::numbers(const QString& stem) const {
    return {number(stem + "_LON"), number(stem + "_LAT")};
}

OptionalPair Parameters::angles(const QString& stem) const {
    return {angle(stem + "_LON", Axis::Lon), angle(stem + "_LAT", Axis::Lat)};
}

OptionalSigmas Parameters::sigmas(const QString& stem) const {
    return {minutes(stem + "_LON"), minutes(stem + "_LAT")};
}

std::vector<Log::Parameter> Parameters::listed() const {
    std::vector<Log::Parameter> list;
    for (const QgsProcessingParameterDefinition* own : algorithm_.parameterDefinitions())
        if (!own->isDestination() && own->type() != "source" && own->type() != "file" &&
            value(own->name()).isValid())
            list.push_back({own->name(), own->description(), text(own->name())});
    return list;
}

} // namespace ptolemy::plugin
