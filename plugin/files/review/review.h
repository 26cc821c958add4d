#pragma once

#include "core/geo/ellipse.h"
#include "plugin/files/records/grade.h"
#include "plugin/files/study/stored_records.h"

#include <QHash>
#include <QSet>

namespace ptolemy::plugin {

struct ReviewedSite : CandidateRecord {
    Verdict verdict = Verdict::Open;
    /// Whether the last run took it as the place's identification.
    bool inUse = false;
    /// Whether it was only found in the gazetteer.
    bool onOffer = false;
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
    /// How many unidentified places lean on it, or would if it were identified.
    int dependants = 0;
    /// See Review::Concern.
    double stake = 0;
};

/// All that the panel does, without a window. Places are known by their positions in the text. Each decision
/// is in the study's file when its function returns. All functions throw Error with a sentence for the user.
class Review {
public:
    explicit Review(QString path);

    const QString& path() const { return path_; }
    std::size_t size() const { return places_.size(); }
    const ReviewedPlace& operator[](std::size_t place) const { return places_.at(place); }
    /// The place's candidates, the sites that only its decisions name, and those that are on offer for it.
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
    /// The site that is accepted, or else in use, or else the likeliest that is not rejected.
    std::optional<ReviewedSite> leadingSiteOf(std::size_t place) const;
    /// With the decisions since the last run.
    Grade gradeOf(std::size_t place) const;
    bool isDecided(std::size_t place) const;
    /// Its name and coordinates with the correction in force, which the last run may not have seen yet.
    PlaceRecord::Edition textOf(std::size_t place) const;

    struct Filter {
        enum class State { Any, Undecided, Decided, Conflicting };
        /// As it is shown.
        std::optional<QString> province = {};
        std::optional<QString> kind = {};
        std::optional<Grade> grade = {};
        State state = State::Any;
    };
    /// In the order of the text.
    std::vector<std::size_t> list(const Filter& filter) const;
    struct Progress {
        int decided = 0;
        int places = 0;
    };
    /// Whatever state the filter asks for.
    Progress progressOf(Filter filter) const;

    /// Why a place wants a decision.
    struct Concern {
        /// The chance that a decision overturns the last run, times the places that this would move.
        double stake = 0;
        QString reason = {};
    };
    Concern concernOf(std::size_t place) const;
    /// The places with something at stake, the most first.
    std::vector<std::size_t> doubtful() const;
    /// The first of these that the filter admits and this review has not offered yet. After the last it
    /// begins again.
    std::optional<std::size_t> nextDoubtful(const Filter& filter);
    std::optional<std::size_t> nextDoubtful();

    /// Lists these sites of the gazetteer among the place's, until others are offered for any place. Returns
    /// the index of the first in sitesOf().
    std::optional<std::size_t> offer(std::size_t place, std::vector<SiteRecord> sites);

    /// `site` is an index into sitesOf().
    void decide(std::size_t place, std::size_t site, Verdict verdict, const QString& note);
    /// Accepts a position that the user has chosen.
    void placeAt(std::size_t place, ModernPoint position, const QString& note);
    void addNote(std::size_t place, const QString& note);
    /// Both coordinates in any notation. What equals the edition's text is no correction.
    void correct(std::size_t place, const QString& name, const QString& lon, const QString& lat,
                 const QString& reason);
    void adoptConjecture(std::size_t place, const QString& note);
    void addRival(std::size_t place, const SiteRecord& site, const QString& source, const QString& note);
    /// Accepts the site in use of each of these places on which nothing is accepted yet. Returns their
    /// number.
    int acceptAll(const std::vector<std::size_t>& places, const QString& note);
    /// How many acceptances of the last such list are still in force. undoBatch() takes them back.
    int lastBatchSize() const;
    int undoBatch();
    /// Takes back the place's last entry.
    void undo(std::size_t place);

    /// Reads the file anew, after a run or an edit.
    void reload();
    QString lastRun() const { return facts_.value("last_run"); }

    /// Whose name the decisions bear.
    QString author;

private:
    void readResults(const GeoPackage& study);
    void countDependants();
    void weighPlaces();
    bool admits(const Filter& filter, std::size_t place) const;
    QString lastBatch() const;
    Decision signedFor(std::size_t place, Decision decision) const;
    void record(std::size_t place, const Decision& decision);
    void correct(std::size_t place, const PlaceRecord::Edition& text, const QString& reason);
    /// On the log as the file has it now, since another program may have written to it.
    void changeLog(const std::function<void(DecisionLog&)>& change);

    QString path_;
    Entries facts_;
    DecisionLog log_;
    std::vector<ReviewedPlace> places_;
    QHash<QString, std::size_t> byId_;
    std::pair<QString, std::vector<SiteRecord>> onOffer_;
    QSet<QString> offered_;
};

} // namespace ptolemy::plugin
