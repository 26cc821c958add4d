#pragma once

#include "plugin/files/study/stored_memo.h"
#include "plugin/files/study/stored_records.h"
#include "plugin/study/study_inputs.h"

namespace ptolemy::plugin {

/// Whether a study remembers the parameter's value. The others say what one run is to do.
bool isSetting(const QgsProcessingParameterDefinition& parameter);

/// A study during one run: what its file holds, with what the run brings in. That file is not touched
/// before save().
class Study {
public:
    /// Reads the file if there is one, and takes in the run's settings. Throws Error if the file is no study.
    Study(Run& run, QString path);
    /// Throws Error if the study would lack an input that it needs. A new study begins to fill the draft.
    void takeInputs();

    const QString& path() const { return path_; }
    bool isNew() const { return isNew_; }
    /// The settings as parameters of the algorithm.
    QVariantMap parameters() const;
    /// The inputs of these names that the study has, and the reference systems among its settings.
    Run::Snapshots snapshots(const QStringList& names);

    bool hasTable(const QString& table) const { return tables_.contains(table); }
    /// A table as the last run left it.
    std::optional<StoredTable> earlier(const QString& table) const;
    /// A layer or a plain table that save() writes.
    void put(const QString& table, const Layer& layer);
    /// Those that were put, and whether each is new to the file.
    const QMap<QString, bool>& written() const { return written_; }

    /// Takes `matches` and `sites` as final, so that a new study can write them while the run goes on.
    void saveMatchingAhead();
    /// Writes all in one transaction.
    void save();

    /// The file that a new study is written to, and that the caller then moves into place.
    QString draft;
    Entries facts;
    Entries settings;
    std::unique_ptr<StudyInputs> inputs;
    DecisionLog log;
    std::vector<PlaceRecord> places;
    /// Both only if they are new.
    std::optional<Matches> matches;
    std::optional<std::vector<SiteRecord>> sites;
    Contents files;
    /// What the search for units has sampled, in the last run and then in this one.
    Memo::Entries sampled;

private:
    void reset(const QString& list);
    void takeSettings();
    void saveMatching(GeoPackage& file) const;
    struct ReadyLayer {
        QString table;
        StoredTable rows;
        QByteArray qml;
    };
    void saveLayer(GeoPackage& file, ReadyLayer& layer);

    Run& run_;
    QString path_;
    bool isNew_ = true;
    QStringList tables_;
    std::vector<ReadyLayer> layers_;
    QMap<QString, bool> written_;
    std::future<void> drafting_;
};

} // namespace ptolemy::plugin
