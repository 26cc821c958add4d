#pragma once

#include "core/coast/outlines.h"
#include "plugin/records/credits.h"
#include "plugin/records/provinces.h"
#include "plugin/records/tally.h"

namespace ptolemy::plugin {

/// Ptolemy's map as he has it, the same with its turns undone, and the modern one.
enum class MapFrame { Ancient, Corrected, Modern };
inline constexpr std::array mapFrames = {MapFrame::Ancient, MapFrame::Corrected, MapFrame::Modern};
/// "ancient", "corrected" or "modern".
const char* frameName(MapFrame frame);

/// A record, with what only a map asks of it.
struct AtlasPlace : LocatedPlace {
    /// Its position among all records.
    std::size_t index = 0;
    /// Well-attested towns of the gazetteer that lie where it does, and that no place is identified with.
    std::vector<SiteRecord> nearby = {};
    /// From 0 to 7, for the order of the labels.
    int importance = 0;

    Pair at(MapFrame frame) const;
};

/// The records of the places, and the coasts that join them.
struct Atlas {
    /// Those with a result keep their order. Throws Error if there are none. `inputs` are the parameters and
    /// the tables that they came from, such as "ANCIENT (places.csv)".
    Atlas(const std::vector<LocatedPlace>& records, const Land* land, const QStringList& inputs);

    /// Fills in AtlasPlace::nearby.
    void addGazetteer(const std::vector<SiteRecord>& sites);

    /// The atlas of some of its places, which this one must outlive. Throws Error if none of them has a
    /// result.
    Atlas part(const QString& title, const std::function<bool(const AtlasPlace&)>& holds) const;
    Atlas part(const Provinces& provinces) const;

    /// A vertex of a coast. A site that its neighbours contradict by far would draw a spike.
    Pair vertexOf(std::size_t place, MapFrame frame) const;
    std::vector<Pair> verticesOf(const std::vector<std::size_t>& line, MapFrame frame) const {
        return pointsOf(line, [&](std::size_t i) { return vertexOf(i, frame); });
    }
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
    Tally tally() const;
    /// Those without a result too, in the order of the records.
    std::vector<const AtlasPlace*> inOrder() const;
    /// The siglum of the edition that most places are from, and those of the other editions and manuscripts.
    QString edition() const;
    QStringList otherSigla() const;
    /// For the gazetteers of all the sites that a document may name, and for that of one site.
    std::vector<Credit> gazetteers() const;
    QString creditOf(const CandidateRecord& site) const;
    /// Sentences that name the inputs, and credit these gazetteers.
    QStringList sourcesUsed() const;
    /// The same between `own` and those on the software and the modern map.
    QStringList credits(const QString& own) const;

    std::vector<AtlasPlace> places;
    std::vector<Outline> coasts;
    /// Those without coordinates, and the ghost names.
    std::vector<AtlasPlace> unlocated;
    /// The names of the files, by their parameters.
    QMap<QString, QString> files;
    /// Of a part: its title, and the atlas that it is a part of.
    QString partTitle;
    const Atlas* whole = nullptr;
    /// Of the ellipses.
    double probability = 0;

private:
    Atlas() = default;
    /// Fills in AtlasPlace::importance. A town counts the more if Ptolemy calls it a capital, if the
    /// gazetteer has many names for it, and if it is a great city today.
    void rankPlaces();
    void joinCoastsWith(const Catalogue& catalogue, const Land* land);

    /// The way to the next place of a coast. It is a leap if no shore leads there.
    struct Step {
        bool leap = false;
        std::vector<Pair> points;
    };
    std::map<std::pair<std::size_t, std::size_t>, Step> modernSteps_;
};

} // namespace ptolemy::plugin
