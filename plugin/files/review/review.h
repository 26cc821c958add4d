#pragma once

#include "core/geo/ellipse.h"
#include "plugin/files/study/stored_records.h"

#include <QHash>
#include <QSet>

namespace ptolemy::plugin {

struct ReviewedSite : CandidateRecord {
    Verdict verdict = Verdict::Open;
    /// Whether the last run took it as the place's identification.
    bool inUse = false;
};

/// What a study knows of a place.
struct ReviewedPlace : PlaceRecord {
    struct Result {
        /// Computed from Ptolemy's coordinates, for an identified place too.
        ModernPoint position;
        Ellipse ellipse;
        double probability = 0;
        QString status;
        QString unit;
        QString remark;
        /// Its identification.
        std::optional<ModernPoint> site;
    };

    /// The reading that the last run chose.
    AncientPoint used = {};
    /// Empty while the study has too few identifications for a result.
    std::optional<Result> result = {};
    /// Without decisions, the likeliest first.
    std::vector<CandidateRecord> candidates = {};
};

/// All that the panel does, without a window. Places are known by their positions in the text. Each decision
/// is in the study's file when its function returns. All functions throw Error with a sentence for the user.
class Review {
public:
    explicit Review(QString path);

    const QString& path() const { return path_; }
    std::size_t size() const { return places_.size(); }
    const ReviewedPlace& operator[](std::size_t place) const { return places_.at(place); }
    /// The place's candidates, and the sites that only its decisions name.
    std::vector<ReviewedSite> sitesOf(std::size_t place) const;
    /// Its decisions and notes that have not been undone, the earliest first.
    std::vector<Decision> historyOf(std::size_t place) const;
    std::vector<DecisionLog::Conflict> conflictsOf(std::size_t place) const {
        return log_.conflictsOf(places_.at(place).id);
    }
    /// Whether the decisions differ from those of the last run.
    bool outOfDate() const { return log_.fingerprint() != facts_.value("decisions_used"); }
    /// What the last run changed, in a sentence.
    QString summary() const { return facts_.value("summary"); }
    QStringList keptResults() const { return entriesUnder(facts_, "kept/").keys(); }

    std::optional<std::size_t> withId(const QString& id) const;
    /// By id or by any name of the place or its sites, in any case and with or without accents. The best
    /// first.
    std::vector<std::size_t> find(const QString& text, std::size_t most) const;
    /// A rough chance that the place is not where the last run has it. It only serves to order the review.
    double doubtOf(std::size_t place) const;
    /// The doubtful places on which nothing was decided, the most doubtful first.
    std::vector<std::size_t> doubtful() const;
    /// The first of these that this review has not offered yet. After the last it begins again.
    std::optional<std::size_t> nextDoubtful();

    /// `site` is an index into sitesOf().
    void decide(std::size_t place, std::size_t site, Verdict verdict, const QString& note);
    /// Accepts a position that the user has chosen.
    void placeAt(std::size_t place, ModernPoint position, const QString& note);
    void addNote(std::size_t place, const QString& note);
    /// Takes back the place's last entry.
    void undo(std::size_t place);

    /// Reads the file anew, after a run or an edit.
    void reload();
    QString lastRun() const { return facts_.value("last_run"); }

    /// Whose name the decisions bear.
    QString author;

private:
    void readResults(const GeoPackage& study);
    void record(std::size_t place, Decision decision);
    /// On the log as the file has it now, since another program may have written to it.
    void changeLog(const std::function<void(DecisionLog&)>& change);

    QString path_;
    Entries facts_;
    DecisionLog log_;
    std::vector<ReviewedPlace> places_;
    QHash<QString, std::size_t> byId_;
    /// For find(), which makes them when it is first called.
    mutable std::vector<QStringList> keys_;
    QSet<QString> offered_;
};

} // namespace ptolemy::plugin
