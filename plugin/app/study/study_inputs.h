#pragma once

#include "plugin/qgis/input/source.h"
#include "plugin/store/stored_input.h"
#include "plugin/store/study_file.h"

#include <future>

namespace ptolemy::plugin {

/// A study's copies of its inputs during one run. The study's file is not touched before save().
class StudyInputs {
public:
    /// The parameters that are inputs of a study, and the further table of Pleiades that no parameter names.
    static const QStringList& names();

    /// `facts` must outlive it. `file` is null for a new study.
    StudyInputs(Entries& facts, const GeoPackage* file);

    bool has(const QString& name) const { return facts_.contains("input/" + name); }
    /// Whether this run has brought it.
    bool isFresh(const QString& name) const { return freshOriginals_.contains(name); }
    /// What messages call the edition, the identifications and the gazetteer, such as "ANCIENT (places.csv)".
    QStringList labels() const;
    /// Changes whenever an input is replaced, or edited with any program.
    int revision() const { return revisionRead_ + (changed_ ? 1 : 0); }
    /// With what the user has edited in the copies. It must not outlive them. If one input is named, the
    /// others seem to be missing.
    Tables tables(const QString& only = {});

    void forget(const QString& name);
    /// Takes the inputs that are given. Throws Error where that would replace a copy that was edited.
    void takeFrom(Log& log, const Tables& given);
    /// Gives the copy other ids in this column. That counts as no edit.
    void renumber(const QString& name, int column, const std::function<QString(const QString&)>& idOf);
    /// Empties the column "decision" in these rows of MODERN, since a decision that stayed there could not be
    /// undone.
    void clearDecisions(int column, const QStringList& rows) { decidedCells_ = {column, rows}; }

    /// For a new study: creates the file and copies the inputs into it, while the run goes on.
    void beginDraft(const QString& path);
    /// Before that file is opened. Throws Error if it could not be written.
    void awaitDraft();
    /// Within GeoPackage::change(), and before the facts are written. Throws Error if that would lose an edit
    /// that was made during the run.
    void save(GeoPackage& file);

private:
    void checkUnedited(const QString& name, const Table& successor) const;
    Table copyOf(const QString& name) const;

    Entries& facts_;
    QString path_;
    Contents originals_;
    std::map<QString, std::future<QByteArray>> freshOriginals_;
    int revisionRead_ = 0;
    bool changed_ = true;
    /// Those that are to be written.
    std::map<QString, StoredInput> fresh_;
    std::pair<int, QStringList> decidedCells_;
    /// Valid once a new study has begun its draft.
    std::shared_future<void> draft_;
};

} // namespace ptolemy::plugin
