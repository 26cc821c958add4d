#include "plugin/base/run.h"

#include "core/text/angle.h"

namespace ptolemy::plugin {

QString axisSuffix(Axis axis) {
    return axis == Axis::Lon ? "_LON" : "_LAT";
}

Run::Run(const QgsProcessingAlgorithm& algorithm, const QVariantMap& parameters,
         QgsProcessingContext& context, QgsProcessingFeedback& feedback)
    : algorithm_(algorithm), parameters_(parameters), context_(context), feedback_(feedback) {}

const QgsProcessingParameterDefinition* Run::definition(const QString& name) const {
    return algorithm_.parameterDefinition(name);
}

QVariant Run::value(const QString& name) const {
    const QgsProcessingParameterDefinition* parameter = definition(name);
    if (parameter == nullptr)
        return {};
    QVariant given = parameters_.value(name);
    if (given.userType() == qMetaTypeId<QgsProperty>())
        given = given.value<QgsProperty>().value(context_.expressionContext());
    const bool empty =
        given.isNull() || (given.type() == QVariant::String && given.toString().trimmed().isEmpty());
    return empty ? parameter->defaultValue() : given;
}

QString Run::choice(const QString& name) const {
    const auto* parameter = dynamic_cast<const QgsProcessingParameterEnum*>(definition(name));
    if (parameter == nullptr)
        return {};
    QString word = text(name);
    if (!parameter->options().contains(word))
        fail(tr("%1 is \"%2\", but must be one of: %3.").arg(name, word, parameter->options().join(", ")));
    return word;
}

bool Run::flag(const QString& name) const {
    const QString word = text(name).toLower();
    if (QStringList{"true", "1", "yes", "on"}.contains(word))
        return true;
    if (!QStringList{"false", "0", "no", "off", ""}.contains(word))
        fail(tr("%1 is \"%2\", but must be true or false.").arg(name, word));
    return false;
}

std::optional<double> Run::number(const QString& name) const {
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

std::optional<double> Run::angle(const QString& name, std::optional<Axis> axis) const {
    const QString given = text(name);
    if (given.isEmpty())
        return std::nullopt;
    try {
        return parseAngle(given.toStdString(), Notation::Decimal, axis);
    } catch (const Error& error) {
        fail(QStringLiteral("%1: %2.").arg(name, error.what()));
    }
}

std::optional<ArcMinutes> Run::minutes(const QString& name) const {
    if (!angle(name))
        return std::nullopt;
    return parseMinutes(text(name).toStdString());
}

OptionalPair Run::numbers(const QString& stem) const {
    return {number(stem + "_LON"), number(stem + "_LAT")};
}

OptionalPair Run::angles(const QString& stem) const {
    return {angle(stem + "_LON", Axis::Lon), angle(stem + "_LAT", Axis::Lat)};
}

OptionalSigmas Run::sigmas(const QString& stem) const {
    return {minutes(stem + "_LON"), minutes(stem + "_LAT")};
}

// Writing the outputs takes the last tenth.
void Run::progress(double share) {
    feedback_.setProgress(90 * share);
}

void Run::note(const QString& line) {
    notes_ << line;
    feedback_.pushInfo(line);
}

void Run::caution(const QString& line) {
    cautions_ << line;
    feedback_.pushWarning(line);
}

} // namespace ptolemy::plugin
