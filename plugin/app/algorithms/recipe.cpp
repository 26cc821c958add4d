#include "plugin/app/algorithms/recipe.h"
#include "plugin/app/algorithms/preselection.h"
#include "plugin/qgis/output/destinations.h"
#include "plugin/qgis/run/main_thread.h"

#include <QFileInfo>
#include <QUrl>
#include <qgsexception.h>

#include <mutex>
#include <set>

namespace ptolemy::plugin {
namespace {

/// Each id and title. The toolbox sorts its groups by their titles.
const QMap<Section, std::pair<const char*, const char*>> sectionNames = {
    {Section::Begin, {"ptolemy", "Begin here"}},
    {Section::Rectify, {"rectify", "Rectify and locate"}},
    {Section::Prepare, {"prepare", "Prepare data"}},
    {Section::Analyse, {"analyse", "Side studies of the paper"}},
    {Section::Map, {"map", "Transform maps"}}};

struct LiveAlgorithms {
    std::mutex mutex;
    std::set<QgsProcessingAlgorithm*> all;
};

/// Never destroyed, since QGIS may delete an algorithm at the very end of the process.
LiveAlgorithms& liveAlgorithms() {
    static auto* live = new LiveAlgorithms;
    return *live;
}

class Algorithm : public QgsProcessingAlgorithm {
public:
    explicit Algorithm(void (*define)(Recipe&)) : define_(define) {
        define(recipe_);
        const std::scoped_lock lock(liveAlgorithms().mutex);
        liveAlgorithms().all.insert(this);
    }
    ~Algorithm() override {
        const std::scoped_lock lock(liveAlgorithms().mutex);
        liveAlgorithms().all.erase(this);
    }

    QString name() const override { return recipe_.id; }
    QString displayName() const override { return recipe_.title; }
    QString groupId() const override { return sectionNames[recipe_.section].first; }
    QString group() const override { return tr(sectionNames[recipe_.section].second); }
    QString shortDescription() const override { return recipe_.help.first(); }
    QString shortHelpString() const override { return recipe_.help.join("\n\n"); }
    QString helpUrl() const override {
        const QString page = pluginFolder() + "/docs/parameters.";
        QUrl url = QUrl::fromLocalFile(page + (QFileInfo::exists(page + "html") ? "html" : "md"));
        url.setFragment(recipe_.id);
        return url.toString(QUrl::FullyEncoded);
    }
    QStringList tags() const override { return tr("ptolemy,ancient,historical,georeference").split(','); }
    QString svgIconPath() const override { return QStringLiteral(":/ptolemy/icons/%1.svg").arg(groupId()); }
    QIcon icon() const override { return QIcon(svgIconPath()); }
    /// The ancient and the modern layer differ in their reference systems by nature.
    bool validateInputCrs(const QVariantMap& /*parameters*/,
                          QgsProcessingContext& /*context*/) const override {
        return true;
    }

    /// QGIS cannot open every table that our reader can, and its refusal names no cause. So tables and
    /// numbers pass here, and the run itself says what is wrong with them.
    bool checkParameterValues(const QVariantMap& parameters, QgsProcessingContext& context,
                              QString* message) const override {
        for (const QgsProcessingParameterDefinition* definition : parameterDefinitions()) {
            const QVariant value = parameters.value(definition->name());
            const QStringList ours = {"source", "number", "enum"};
            if (ours.contains(definition->type()) && value.isValid() && value != QVariant(""))
                continue;
            if (definition->checkValueIsAcceptable(value, &context))
                continue;
            if (message != nullptr)
                *message = tr("%1 (%2) is missing or not usable.")
                               .arg(definition->name(), definition->description());
            return false;
        }
        return true;
    }

protected:
    QgsProcessingAlgorithm* createInstance() const override { return new Algorithm(define_); }

    void initAlgorithm(const QVariantMap& /*configuration*/) override { preselectLayers(*this); }

    /// QGIS calls this on the main thread, except within a model in its older releases. What goes wrong is
    /// reported by the run itself, since qgis_process prints nothing from here.
    bool prepareAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                          QgsProcessingFeedback* /*feedback*/) override {
        try {
            const Parameters given(*this, parameters, context);
            onMainThread(
                [&] {
                    snapshots_ = takeSnapshots(given);
                    destinations_ = destinationsOf(given);
                    provenance_ = provenanceOf(given, snapshots_, recipe_.series);
                },
                IfBusy::RunHere);
        } catch (...) {
            unprepared_ = std::current_exception();
        }
        return true;
    }

    QVariantMap processAlgorithm(const QVariantMap& parameters, QgsProcessingContext& context,
                                 QgsProcessingFeedback* feedback) override {
        QgsProcessingFeedback silent;
        try {
            if (unprepared_)
                std::rethrow_exception(unprepared_);
            Run run({*this, parameters, context}, std::move(snapshots_),
                    feedback != nullptr ? *feedback : silent);
            Outputs outputs(run, destinations_, provenance_);
            recipe_.execute(run, outputs);
            outputs.commit();
            return run.results;
        } catch (const Cancelled&) {
            throw QgsProcessingException(tr("Cancelled. Nothing was written."));
        } catch (const QgsException& error) {
            throw QgsProcessingException(error.what());
        } catch (const std::bad_alloc&) {
            throw QgsProcessingException(tr("There is not enough memory for this input."));
        } catch (const std::exception& error) {
            throw QgsProcessingException(QString::fromUtf8(error.what()));
        } catch (...) {
            throw QgsProcessingException(tr("The run failed for an unknown reason."));
        }
    }

private:
    void (*define_)(Recipe&);
    Recipe recipe_{[this](QgsProcessingParameterDefinition* parameter) { addParameter(parameter); },
                   [this](QgsProcessingOutputDefinition* output) { addOutput(output); }};
    Snapshots snapshots_;
    std::vector<Destination> destinations_;
    Provenance provenance_;
    std::exception_ptr unprepared_;
};

} // namespace

void detachAlgorithms() {
    const std::scoped_lock lock(liveAlgorithms().mutex);
    for (QgsProcessingAlgorithm* algorithm : liveAlgorithms().all)
        algorithm->setProvider(nullptr);
}

std::unique_ptr<QgsProcessingAlgorithm> makeAlgorithm(void (*define)(Recipe&)) {
    return std::make_unique<Algorithm>(define);
}

} // namespace ptolemy::plugin
