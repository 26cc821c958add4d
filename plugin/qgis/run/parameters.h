#pragma once

#include "core/catalogue/place.h"
#include "plugin/qgis/run/compat.h"
#include "plugin/records/log.h"

#include <qgsprocessingalgorithm.h>
#include <qgsprocessingcontext.h>

namespace ptolemy::plugin {

/// For parameters that may be left unchanged: the option that says so, and the entry of their metadata that
/// holds their default.
inline constexpr const char* unchangedWord = "unchanged";
inline constexpr const char* presetKey = "ptolemy_default";

/// The values of an algorithm's parameters, as a run was given them or as a study stores them. One that the
/// algorithm lacks reads as empty. Getters throw Error for a value they cannot use.
class Parameters {
public:
    Parameters(const QgsProcessingAlgorithm& algorithm, QVariantMap values, QgsProcessingContext& context)
        : values_(std::move(values)), algorithm_(algorithm), context_(context) {}

    const QgsProcessingAlgorithm& algorithm() const { return algorithm_; }
    const QVariantMap& values() const { return values_; }
    QgsProcessingContext& context() const { return context_; }
    const QgsProcessingParameterDefinition* definition(const QString& name) const;

    /// The value with expressions evaluated; invalid if there is none.
    QVariant given(const QString& name) const;
    /// The same, or else the default.
    QVariant value(const QString& name) const;
    QString text(const QString& name) const { return cellText(value(name)); }
    /// One of the parameter's options.
    QString choice(const QString& name) const;
    bool flag(const QString& name) const;
    std::optional<double> number(const QString& name) const;
    std::optional<double> angle(const QString& name, std::optional<Axis> axis = std::nullopt) const;
    /// A bare number is arc minutes; any other notation is an angle.
    std::optional<ArcMinutes> minutes(const QString& name) const;

    /// The parameters `stem`_LON and `stem`_LAT.
    OptionalPair numbers(const QString& stem) const;
    OptionalPair angles(const QString& stem) const;
    OptionalSigmas sigmas(const QString& stem) const;

    /// Those that have a value, but for layers and files, whose folders are nobody else's business.
    std::vector<Log::Parameter> listed() const;

protected:
    QVariantMap values_;

private:
    const QgsProcessingAlgorithm& algorithm_;
    QgsProcessingContext& context_;
};

/// "_LON" or "_LAT".
QString axisSuffix(Axis axis);

} // namespace ptolemy::plugin
