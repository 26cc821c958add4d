#pragma once

#include "plugin/records/decision_log.h"
#include "plugin/records/located_place.h"

#include <QHash>
#include <QSet>

namespace ptolemy::plugin {

struct ReviewedSite : CandidateRecord {
    /// Whether it was only found in the gazetteer.
    bool onOffer = false;
};

/// The last run's record, whose candidates, site and grade follow the decisions since.
struct ReviewedPlace : LocatedPlace {
    /// How many unidentified places lean on it, or would if it were identified.
    int dependants = 0;
    /// See Review::Concern.
    double stake = 0;
};

/// What a scholar says for a decision.
struct Grounds {
    QString note = {};
    QString source = {};
    /// Both only for an acceptance. The name is that of a site which no list or gazetteer has.
    std::optional<Certainty> certainty = {};
    QString name = {};
};

/// All that the panel does, without a window or a file. Places are known by their positions in the text. All
/// functions throw Error with a sentence for the user.
class Review {
public:
    /// One that keeps its decisions to itself.
    Review(std::vector<LocatedPlace> places, DecisionLog log) { load(std::move(places), std::move(log)); }
    virtual ~Review() = default;

    std::size_t size() const { return places_.size(); }
    const std::vector<ReviewedPlace>& places() const { return places_; }
    const ReviewedPlace& operator[](std::size_t place) const { return places_.at(place); }
    /// The place's candidates, the sites that only its decisions name, and those that are on offer for it.
    std::vector<ReviewedSite> sitesOf(std::size_t place) const;
    /// Its decisions and notes that have not been undone, the earliest first.
    std::vector<Decision> historyOf(std::size_t place) const;
    std::vector<DecisionLog::Conflict> conflictsOf(std::size_t place) const {
        return log_.conflictsOf(places_.at(place).id);
    }
    std::optional<std::size_t> withId(const QString& id) const;
    bool isDecided(std::size_t place) const;
    /// Its name and coordinates with the correction in force, which the last run may not have seen yet.
    PlaceRecord::Edition textOf(std::size_t place) const;

    struct Filter {
        enum class State { Any, Undecided, Decided, Conflicting };
        /// As it is shown.
        std::optional<QString> province = {};
        std::optional<PlaceKind> kind = {};
        std::optional<Grade> grade = {};
        State state = State::Any;
        /// If there are any, only these places, such as those of a unit.
        std::vector<std::size_t> members = {};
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
    /// The places that the filter admits and that have something at stake, the most first.
    std::vector<std::size_t> doubtful(const Filter& filter) const;
    /// The first of these that this review has not offered yet. After the last it
    /// begins again.
    std::optional<std::size_t> nextDoubtful(const Filter& filter);

    /// Lists these sites of the gazetteer among the place's, until others are offered for any place. Returns
    /// the index of the first in sitesOf().
    std::optional<std::size_t> offer(std::size_t place, std::vector<SiteRecord> sites);

    /// `site` is an index into sitesOf().
    void decide(std::size_t place, std::size_t site, Verdict verdict, const Grounds& grounds);
    /// Holds the place to be not known, or no place.
    void deny(std::size_t place, Verdict verdict, const Grounds& grounds);
    /// Accepts a position that the user has chosen.
    void placeAt(std::size_t place, ModernPoint position, const Grounds& grounds);
    /// What to ask before a site is taken for the place that lies very far from it; empty for any other.
    QString questionOn(std::size_t place, const SiteRecord& site) const;
    void addNote(std::size_t place, const QString& note);
    /// Both coordinates in any notation that is not ambiguous. What equals the edition's text is no
    /// correction.
    void correct(std::size_t place, const QString& name, const QString& lon, const QString& lat,
                 const QString& reason);
    /// Adds a manuscript's coordinates to the edition's.
    void addReading(std::size_t place, const QString& siglum, const QString& lon, const QString& lat,
                    const QString& note);
    void adoptConjecture(std::size_t place, const QString& note);
    /// The place is then located by its coordinates as the edition has them.
    void refuseConjecture(std::size_t place, const QString& note);
    void addRival(std::size_t place, const SiteRecord& site, const QString& source, const QString& note);
    /// Accepts the site in use of each of these places on which nothing is accepted yet. Returns their
    /// number.
    int acceptAll(const std::vector<std::size_t>& places, const QString& note);
    /// How many acceptances of the last such list are still in force. undoBatch() takes them back.
    int lastBatchSize() const;
    int undoBatch();
    /// Takes back the place's last entry.
    void undo(std::size_t place);

    /// Whose name the decisions bear.
    QString author;

protected:
    Review() = default;
    /// Passes over the places that have no coordinates.
    void load(std::vector<LocatedPlace> places, DecisionLog log);
    const DecisionLog& log() const { return log_; }
    /// Makes the change to the log as it is stored now, since another program may have written to it, and
    /// returns the result.
    virtual DecisionLog store(const std::function<void(DecisionLog&)>& change);

private:
    void countDependants();
    void followDecisions();
    bool admits(const Filter& filter, std::size_t place) const;
    QString lastBatch() const;
    Decision signedFor(std::size_t place, Decision decision) const;
    void record(std::size_t place, const Decision& decision);
    void correct(std::size_t place, const PlaceRecord::Edition& text, const QString& reason);
    void changeLog(const std::function<void(DecisionLog&)>& change);

    DecisionLog log_;
    std::vector<ReviewedPlace> places_;
    /// As the last run left them.
    std::vector<std::vector<CandidateRecord>> listed_;
    QHash<QString, std::size_t> byId_;
    std::pair<QString, std::vector<SiteRecord>> onOffer_;
    QSet<QString> offered_;
};

} // namespace ptolemy::plugin
