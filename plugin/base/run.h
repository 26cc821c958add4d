#pragma once

#include "core/catalogue/place.h"
#include "core/journal/monitor.h"
#include "plugin/base/snapshot.h"
#include "plugin/files/text.h"

#include <map>
#include <qgsprocessingalgorithm.h>
#include <qgsprocessingcontext.h>
#include <qgsprocessingfeedback.h>

namespace ptolemy::plugin {

/// For parameters that may be left unchanged: the option that says so, and the entry of their metadata that
/// holds their default.
inline constexpr const char* unchangedWord = "unchanged";
inline constexpr const char* presetKey = "ptolemy_default";

/// One execution of an algorithm: its checked parameter values, and the monitor that the core reports to.
/// A parameter that the algorithm lacks reads as empty. Getters throw Error for a value they cannot use.
class Run : public Monitor {
public:
    using Snapshots = std::map<QString, Snapshot>;

    Run(const QgsProcessingAlgorithm& algorithm, QVariantMap parameters, QgsProcessingContext& context,
        QgsProcessingFeedback& feedback, Snapshots snapshots = {});

    /// The same parameters with another log.
    Run(const Run& other, QgsProcessingFeedback& feedback)
        : Run(other.algorithm_, other.parameters_, other.context_, feedback, other.snapshots_) {}

    /// A part of the run, with its own parameters, that takes this stretch of the progress bar. It shares the
    /// log.
    Run(Run& whole, QVariantMap parameters, Snapshots snapshots, double from, double to)
        : Run(whole.algorithm_, std::move(parameters), whole.context_, whole.feedback_,
              std::move(snapshots)) {
        whole_ = &whole;
        stretch_ = {from, to};
        confinements = whole.confinements;
    }

    /// A part that has the parameters of another algorithm, none of them given.
    Run(Run& whole, const QgsProcessingAlgorithm& algorithm)
        : Run(algorithm, {}, whole.context_, whole.feedback_) {
        whole_ = &whole;
    }

    /// Takes all that the run needs of the layers that its parameters name. Call it on the main thread.
    Snapshots takeSnapshots() const;
    /// Of a parameter that is a layer or a reference system; an empty one if it has no value.
    const Snapshot& snapshot(const QString& name) const;

    const QgsProcessingAlgorithm& algorithm() const { return algorithm_; }
    const QVariantMap& parameters() const { return parameters_; }
    QgsProcessingContext& context() const { return context_; }
    QgsProcessingFeedback& feedback() const { return feedback_; }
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

    void progress(double share) override;
    void log(const std::string& line) override { note(qs(line)); }
    void warn(const std::string& line) override { caution(qs(line)); }
    std::string translate(const char* phrase) const override { return tr(phrase).toStdString(); }
    std::string whereAre(const std::vector<std::string>& ids) const override;
    /// Tells whereAre() each place's province and name by its id.
    void namePlaces(QHash<QString, std::pair<QString, QString>> places);
    bool cancelled() const override { return feedback_.isCanceled(); }
    void note(const QString& line);
    void caution(const QString& line);
    const QStringList& notes() const { return whole_ != nullptr ? whole_->notes() : notes_; }
    const QStringList& cautions() const { return whole_ != nullptr ? whole_->cautions() : cautions_; }

    /// What was read, which no output may replace.
    std::vector<Location> inputs;
    QVariantMap results;
    /// A sentence for each input that a filter or selection confines.
    QStringList confinements;

private:
    const QgsProcessingAlgorithm& algorithm_;
    QVariantMap parameters_;
    QgsProcessingContext& context_;
    QgsProcessingFeedback& feedback_;
    Snapshots snapshots_;
    QHash<QString, std::pair<QString, QString>> places_;
    Run* whole_ = nullptr;
    std::pair<double, double> stretch_ = {0, 1};
    QStringList notes_;
    QStringList cautions_;
};

/// "_LON" or "_LAT".
QString axisSuffix(Axis axis);

} // namespace ptolemy::plugin
