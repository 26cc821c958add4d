#pragma once

#include "plugin/records/search/finder.h"
#include "plugin/store/study_file.h"

namespace ptolemy::plugin {

/// The review of a study. Each decision is in its file when the function that makes it returns.
class StudyReview : public Review {
public:
    explicit StudyReview(QString path);

    const QString& path() const { return path_; }
    /// Reads the file anew, after a run or an edit.
    void reload();
    /// It must not outlive the review. `addMap` is called on another thread, with the records of the last
    /// run.
    std::unique_ptr<Finder>
    finder(const std::function<void(Finder::Surroundings&, const std::vector<LocatedPlace>&)>& addMap = {})
        const;

    /// Whether the decisions differ from those of the last run.
    bool outOfDate() const { return log().fingerprint() != facts_.value("decisions_used"); }
    /// What the last run changed, in a sentence.
    QString summary() const { return facts_.value("summary"); }
    QString lastRun() const { return facts_.value("last_run"); }
    QStringList keptResults() const { return entriesUnder(facts_, "kept/").keys(); }

protected:
    DecisionLog store(const std::function<void(DecisionLog&)>& change) override;

private:
    QString path_;
    Entries facts_;
};

} // namespace ptolemy::plugin
