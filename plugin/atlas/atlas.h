#pragma once

#include "core/coast/outlines.h"
#include "core/rectify/result.h"
#include "plugin/files/records/grade.h"
#include "plugin/input/places.h"

namespace ptolemy::plugin {

/// Ptolemy's map as he has it, the same with its turns undone, and the modern one.
enum class MapFrame { Ancient, Corrected, Modern };
inline constexpr std::array mapFrames = {MapFrame::Ancient, MapFrame::Corrected, MapFrame::Modern};
/// "ancient", "corrected" or "modern".
const char* frameName(MapFrame frame);

struct AtlasPlace : PlaceRecord {
    AncientPoint used;
    AncientPoint corrected;
    /// From Ptolemy's coordinates, for an identified place too.
    ModernPoint computed;
    Ellipse ellipse;
    Setting setting = Setting::Unknown;
    QString status;
    QString remark;

    /// For an identified place.
    std::optional<CandidateRecord> match = {};
    /// For a place that is not identified, but has candidates.
    std::optional<CandidateRecord> likeliest = {};
    Verdict verdict = Verdict::Open;
    /// On any of its sites.
    std::vector<Decision> decisions = {};
    /// Who has accepted or proposed its site.
    QString decidedBy = {};
    /// All that are not rejected, the likeliest first.
    std::vector<CandidateRecord> candidates = {};
    /// Well-attested sites of the gazetteer that lie where it does, and that no place is identified with.
    std::vector<SiteRecord> nearby = {};
    /// From 0 to 7, for the order of the labels.
    int importance = 0;

    /// The identified site, or else the likeliest.
    const std::optional<CandidateRecord>& site() const { return match ? match : likeliest; }
    /// An accepted site that is too rough for a position counts as an identification here.
    Grade grade() const;
    /// The site's name, with a question mark if the gazetteer's editors doubt it.
    QString siteName() const;

    /// In the modern frame: its site if it has one, and else its prediction.
    Pair at(MapFrame frame) const;
    /// Its further names, and those of its site or of a likely one.
    QStringList otherNames() const;
    /// "given", "matched" or "predicted".
    const char* locatedBy() const { return !match ? "predicted" : match->matched ? "matched" : "given"; }
};

/// Where each place is, and the coasts that join them.
struct Atlas {
    /// Of a rectification in memory, whose places it has in the same order.
    Atlas(const Places& input, const Rectification& result);
    /// Of rectify's OUTPUT. Throws Error if the table is no such output.
    Atlas(Run& run, const Table& rectified, const Land* land);

    /// Takes the evidence and the links of the sites from these candidates.
    void addEvidence(const std::vector<CandidateRecord>& candidates);
    /// Takes the accepted rough sites from a study's decisions.
    void addDecisions(const DecisionLog& log);
    /// Fills in AtlasPlace::nearby, after addEvidence().
    void addGazetteer(const std::vector<SiteRecord>& sites);
    /// From the name of an input's table. It passes over an empty one.
    void addSource(const QString& parameter, const QString& table);

    /// A vertex of a coast. A site that its neighbours contradict by far would draw a spike.
    Pair vertexOf(std::size_t place, MapFrame frame) const;
    struct Stretch {
        QString province;
        std::vector<Pair> points;
    };
    /// The coasts by province. Each stretch reaches to the first place of the next. On the modern map it
    /// follows the shore, and ends where the text leaps to another.
    std::vector<Stretch> stretchesIn(MapFrame frame) const;
    bool turned() const;
    /// For a map. It is empty where the text repeats a place, so that each has one label.
    std::vector<QString> labels() const;
    /// Sentences that name the inputs, and the gazetteers that the sites link to.
    QStringList sourcesUsed() const;
    /// The same between `own` and those on the software and the modern map.
    QStringList credits(const QString& own) const;

    std::vector<AtlasPlace> places;
    std::vector<Outline> coasts;
    /// The ids and names of rows without coordinates.
    std::vector<std::pair<QString, QString>> unlocated;
    /// Sentences that name the edition, the identifications and the gazetteer.
    QStringList sources;
    /// Of the ellipses.
    double probability = 0;

private:
    void joinCoastsWith(const Land* land);

    /// The way to the next place of a coast. It is a leap if no shore leads there.
    struct Step {
        bool leap = false;
        std::vector<Pair> points;
    };
    std::map<std::pair<std::size_t, std::size_t>, Step> modernSteps_;
};

} // namespace ptolemy::plugin
