#pragma once

#include "plugin/files/study/study_file.h"
#include "plugin/study/stored_tables.h"

#include <future>
#include <map>

namespace ptolemy::plugin {

/// A study's copies of its inputs during one run. The study's file is not touched before save().
class StudyInputs {
public:
    /// The parameters that are inputs of a study, and the further table of Pleiades that no parameter names.
    static const QStringList& names();

    /// `facts` must outlive it. `file` is null for a new study.
    StudyInputs(Entries& facts, const GeoPackage* file);

    bool has(const QString& name) const { return facts_.contains("input/" + name); }
    /// What messages call an input, such as "ANCIENT (places.csv)"; empty if the study lacks it.
    static QString labelOf(const Entries& facts, const QString& name);
    /// Changes whenever an input is replaced, or edited with any program.
    int revision() const { return revisionRead_ + (changed_ ? 1 : 0); }
    /// Those of these names that the study has, for a part of the run.
    Run::Snapshots snapshots(const QStringList& wanted);

    /// With what the user has corrected in it.
    void forget(const QString& name);
    /// Reads the inputs that the run names. What the user has corrected in an earlier copy is repeated in the
    /// new one. Throws Error, naming the rows, where that cannot be done.
    void takeFrom(Run& run);
    /// Empties the column "decision" in these rows of MODERN, since a decision that stayed there could not be
    /// undone.
    void clearDecisions(int column, const QStringList& rows);

    /// For a new study: creates the file and copies the inputs into it, while the run goes on.
    void beginDraft(const QString& path);
    /// Before that file is opened. Throws Error if it could not be written.
    void awaitDraft();

    /// Within GeoPackage::change(), and before the facts are written. Throws Error if that would lose an edit
    /// that was made during the run.
    void save(GeoPackage& file);

private:
    void replace(Run& run, const QString& name, StoredInput input);
    StoredTable copyOf(const QString& name) const;

    Entries& facts_;
    QString path_;
    Contents originals_;
    std::map<QString, std::future<QByteArray>> freshOriginals_;
    int revisionRead_ = 0;
    bool changed_ = true;
    /// Those that are to be written.
    std::map<QString, StoredInput> fresh_;
    std::map<QString, StoredTable> replacedRows_;
    Run::Snapshots read_;
    std::pair<int, QStringList> decidedCells_;
    /// Valid once a new study has begun its draft.
    std::shared_future<void> draft_;
};

} // namespace ptolemy::plugin
