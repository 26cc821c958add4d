#pragma once

#include "core/search/memo.h"
#include "plugin/app/study/study_inputs.h"
#include "plugin/qgis/layers/layer.h"
#include "plugin/records/located_place.h"
#include "plugin/records/matches.h"
#include "plugin/records/renumbering.h"

namespace ptolemy::plugin {

/// Whether a study remembers the parameter's value. The others say what one run is to do.
bool isSetting(const QgsProcessingParameterDefinition& parameter);

/// A study during one run: what its file holds, with what the run brings in. That file is not touched
/// before save().
class Study {
public:
    /// Reads the file if there is one. Throws Error if it is no study.
    Study(QString path, QgsProcessingContext& context);

    /// Takes in the run's settings and inputs, and forgets those that it names. Throws Error if the study
    /// would lack an input that it needs. A new study begins to fill the draft.
    void takeFrom(Run& run);

    const QString& path() const { return path_; }
    bool isNew() const { return isNew_; }
    /// The settings, with any further values.
    Parameters parameters(QVariantMap further = {}) const;
    bool hasTable(const QString& table) const { return tables_.contains(table); }
    GeoPackage file() const { return {path_, GeoPackage::Mode::Read}; }

    /// A layer that save() writes.
    void put(const QString& table, Layer layer);
    /// Those that were put, and whether each is new to the file.
    const QMap<QString, bool>& written() const { return written_; }
    /// Takes `matches` and `sites` as final, so that a new study can write them while the run goes on.
    void saveMatchingAhead();
    /// Writes all in one transaction. Throws Error if another run has saved the study meanwhile.
    void save(Log& log);

    /// The file that a new study is written to, and that the caller then moves into place.
    QString draft;
    Entries facts;
    Entries settings;
    std::unique_ptr<StudyInputs> inputs;
    DecisionLog decisions;
    /// From the ids of the last run, which the file's tables have until save().
    Renumbering renumbering;
    /// The table of the records that save() writes.
    Table records;
    /// Both only if they are new.
    std::optional<Matches> matches;
    std::optional<std::vector<SiteRecord>> sites;
    Contents files;
    /// What the search for units has sampled, in the last run and then in this one.
    Memo::Entries sampled;

private:
    void bindToGazetteer();
    void reset(const QStringList& names);
    void takeSettings(Run& run);
    void saveMatching(GeoPackage& file) const;

    struct ReadyLayer {
        QString table;
        Table rows;
        QByteArray qml;
    };
    void saveLayer(Log& log, GeoPackage& file, ReadyLayer& layer);

    QString path_;
    /// The algorithm "study", for the types and defaults of the settings.
    std::unique_ptr<QgsProcessingAlgorithm> definitions_;
    QgsProcessingContext& context_;
    bool isNew_ = true;
    QStringList tables_;
    std::vector<ReadyLayer> layers_;
    QMap<QString, bool> written_;
    std::future<void> drafting_;
};

} // namespace ptolemy::plugin
