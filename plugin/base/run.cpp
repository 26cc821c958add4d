#include "plugin/base/run.h"

#include "core/text/angle.h"

#include <qgsvectorlayer.h>

namespace ptolemy::plugin {

QString axisSuffix(Axis axis) {
    return axis == Axis::Lon ? "_LON" : "_LAT";
}

Run::Run(const QgsProcessingAlgorithm& algorithm, QVariantMap parameters, QgsProcessingContext& context,
         QgsProcessingFeedback& feedback, Snapshots snapshots)
    : algorithm_(algorithm), parameters_(std::move(parameters)), context_(context), feedback_(feedback),
      snapshots_(std::move(snapshots)) {
    for (const auto& [name, snapshot] : snapshots_) {
        inputs.push_back(snapshot.location);
        // The value may point to a layer that is gone by now.
        parameters_[name] = snapshot.uri;
    }
}

Run::Snapshots Run::takeSnapshots() const {
    Snapshots snapshots;
    for (const QgsProcessingParameterDefinition* parameter : algorithm_.parameterDefinitions()) {
        const QString name = parameter->name();
        const QVariant given = value(name);
        if (QgsVectorLayer* own = name == "DECISIONS" ? decisionsLayerOf(context_.project()) : nullptr;
            own != nullptr && !given.isValid()) {
            snapshots[name] = snapshotOfVector(QVariant::fromValue(own), context_);
            snapshots[name].implicit = true;
        }
        if (!given.isValid())
            continue;
        if (parameter->type() == QgsProcessingParameterFeatureSource::typeName()) {
            snapshots[name] = snapshotOfVector(given, context_);
        } else if (parameter->type() == QgsProcessingParameterRasterLayer::typeName()) {
            snapshots[name] = snapshotOfRaster(*parameter, given, context_);
        } else if (parameter->type() == QgsProcessingParameterCrs::typeName()) {
            Snapshot& snapshot = snapshots[name];
            snapshot.crs = QgsProcessingParameters::parameterAsCrs(parameter, given, context_);
            snapshot.uri = !snapshot.crs.isValid()           ? cellText(given)
                           : snapshot.crs.authid().isEmpty() ? snapshot.crs.toWkt()
                                                             : snapshot.crs.authid();
        }
    }
    return snapshots;
}

const Snapshot& Run::snapshot(const QString& name) const {
    static const Snapshot none;
    const auto found = snapshots_.find(name);
    return found == snapshots_.end() ? none : found->second;
}

const QgsProcessingParameterDefinition* Run::definition(const QString& name) const {
    return algorithm_.parameterDefinition(name);
}

QVariant Run::given(const QString& name) const {
    const QgsProcessingParameterDefinition* parameter = definition(name);
    if (parameter == nullptr)
        return {};
    QVariant value = parameters_.value(name);
    if (value.userType() == qMetaTypeId<QgsProperty>())
        value = value.value<QgsProperty>().value(context_.expressionContext());
    const QString text =
        value.userType() == QMetaType::QString ? value.toString().trimmed() : QStringLiteral("?");
    // QGIS adds an option "[Not selected]" to each optional choice, and some releases pass its label on.
    const bool noChoice = parameter->type() == QgsProcessingParameterEnum::typeName() &&
                          (text == unchangedWord || text.startsWith('['));
    return value.isNull() || text.isEmpty() || noChoice ? QVariant() : value;
}

QVariant Run::value(const QString& name) const {
    const QgsProcessingParameterDefinition* parameter = definition(name);
    const QVariant own = given(name);
    return parameter == nullptr || own.isValid()
               ? own
               : parameter->metadata().value(presetKey, parameter->defaultValue());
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
    feedback_.setProgress(90 * std::lerp(stretch_.first, stretch_.second, share));
}

std::string Run::whereAre(const std::vector<std::string>& ids) const {
    constexpr int mostNamed = 3;
    if (whole_ != nullptr)
        return whole_->whereAre(ids);
    if (places_.isEmpty())
        return Monitor::whereAre(ids);
    QStringList provinces;
    QStringList names;
    for (const std::string& id : ids) {
        const auto [province, name] = places_.value(qs(id));
        if (!province.isEmpty() && !provinces.contains(province))
            provinces << province;
        names << name;
    }
    // The shortest are names, and not descriptions.
    std::stable_sort(names.begin(), names.end(),
                     [](const QString& a, const QString& b) { return a.size() < b.size(); });
    names.removeDuplicates();
    const QString around = tr("around %1").arg(names.mid(0, mostNamed).join(", "));
    return (provinces.isEmpty() ? around : tr("in %1, %2").arg(provinces.join(tr(" and ")), around))
        .toStdString();
}

void Run::namePlaces(QHash<QString, std::pair<QString, QString>> places) {
    (whole_ != nullptr ? *whole_ : *this).places_ = std::move(places);
}

void Run::note(const QString& line) {
    if (whole_ != nullptr)
        return whole_->note(line);
    notes_ << line;
    feedback_.pushInfo(line);
}

void Run::caution(const QString& line) {
    if (whole_ != nullptr)
        return whole_->caution(line);
    cautions_ << line;
    feedback_.pushWarning(line);
}

} // namespace ptolemy::plugin
