#pragma once

#include "plugin/files/study/decision_log.h"
#include "plugin/study/stored_tables.h"

#include <map>

namespace ptolemy::plugin {

/// A study during one run: what its file holds, with what the run brings in. Nothing is written before
/// save().
class Study {
public:
    /// The parameters that are inputs of a study, and the further table of Pleiades that no parameter names.
    static const QStringList& inputNames();

    /// Reads the file if there is one, and takes in the run's inputs and settings. Throws Error if the file
    /// is no study, or if the study would lack an input that it needs.
    Study(Run& run, QString path);

    const QString& path() const { return path_; }
    bool isNew() const { return isNew_; }
    bool hasInput(const QString& name) const { return facts.contains("input/" + name); }
    /// Whether an input differs from that of the last run, because it was replaced or its table was edited.
    bool inputsChanged() const { return inputsChanged_; }
    /// The inputs of these names that the study has, for a part of the run.
    Run::Snapshots inputs(const QStringList& names);
    void replaceInput(const QString& name, const Table& table);
    /// The settings as parameters of the algorithm, and the reference systems among them.
    QVariantMap parameters() const;

    bool hasTable(const QString& table) const { return tables_.contains(table); }
    /// A table as the last run left it.
    std::optional<StoredTable> earlier(const QString& table) const;
    /// A layer or a plain table that save() writes.
    void put(const QString& table, const Layer& layer);
    /// Those that were put, and whether each is new to the file.
    const QMap<QString, bool>& written() const { return written_; }

    /// Writes all in one transaction, to a new file for a new study.
    void save(const QString& file);

    Entries facts;
    Entries settings;
    DecisionLog log;
    QMap<QString, QByteArray> files;

private:
    void open();
    void reset(const QString& list);
    void takeSettings();
    void takeInputs();
    void dropInput(const QString& name);
    void saveInputs(GeoPackage& file) const;

    Run& run_;
    QString path_;
    bool isNew_ = true;
    bool inputsChanged_ = true;
    QStringList tables_;
    /// Those that are to be written.
    std::map<QString, StoredInput> newInputs_;
    Run::Snapshots read_;
    std::vector<std::pair<QString, Layer>> layers_;
    QMap<QString, bool> written_;
};

} // namespace ptolemy::plugin
