#pragma once

#include "core/coast/outlines.h"
#include "core/rectify/result.h"
#include "plugin/files/records/matches.h"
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
    /// For a lost place that has candidates.
    std::optional<CandidateRecord> likeliest = {};
    Verdict verdict = Verdict::Open;
    /// On any of its sites.
    std::vector<Decision> decisions = {};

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
    /// A vertex of a coast. A site that its neighbours contradict by far would draw a spike.
    Pair vertexOf(std::size_t place, MapFrame frame) const;
    /// The line from one place of a coast to the next, without the first. On the modern map it follows the
    /// shore.
    std::vector<Pair> stepOf(std::size_t from, std::size_t to, MapFrame frame) const;
    bool turned() const;
    /// For a map. It is empty where the text repeats a place, so that each has one label.
    std::vector<QString> labels() const;
    /// Sentences that name the sources, with `own` first.
    QStringList credits(const QString& own) const;

    std::vector<AtlasPlace> places;
    std::vector<Outline> coasts;
    /// The ids and names of rows without coordinates.
    std::vector<std::pair<QString, QString>> unlocated;
    /// Of the ellipses.
    double probability = 0;

private:
    void joinCoastsWith(const Land* land);

    std::map<std::pair<std::size_t, std::size_t>, std::vector<Pair>> modernSteps_;
};

} // namespace ptolemy::plugin
