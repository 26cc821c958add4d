#include "plugin/records/labels/labels.h"

#include "core/base/parallel.h"
#include "core/catalogue/text_order.h"
#include "core/coast/kinds.h"
#include "core/geo/sphere.h"
#include "core/text/forms.h"
#include "plugin/records/labels/cases.h"
#include "plugin/records/labels/entry.h"
#include "plugin/records/labels/sentence.h"
#include "plugin/records/passages.h"
#include "plugin/records/text.h"

#include <QMap>
#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

QString wordFor(Sense which) {
    static const QMap<Sense, const char*> words = {{Sense::North, "north"},   {Sense::East, "east"},
                                                   {Sense::South, "south"},   {Sense::West, "west"},
                                                   {Sense::Middle, "middle"}, {Sense::First, "first"},
                                                   {Sense::Second, "second"}, {Sense::Third, "third"}};
    return tr(words[which]);
}

/// What a word such as PlaceKind::Island says. A monument is no kind of Ptolemy's.
std::optional<PlaceKind> toldBy(PlaceKind word) {
    return word == PlaceKind::Unknown || word == PlaceKind::Monument ? std::nullopt : std::optional(word);
}

/// What the type of its list says of a place whose words say nothing.
PlaceKind kindInList(const QString& type) {
    static const std::vector<std::pair<QRegularExpression, PlaceKind>> lists = {
        {QRegularExpression("bound|grenz|fronti"), PlaceKind::Boundary},
        {QRegularExpression("^water|lake"), PlaceKind::Lake},
        {QRegularExpression("^demes?$|people|tribe"), PlaceKind::Region},
        {QRegularExpression("source|spring|quelle"), PlaceKind::Source}};
    const QString words = withoutMarks(type).toLower();
    for (const auto& [pattern, kind] : lists)
        if (words.contains(pattern))
            return kind;
    const KindSet listed = readListedNames({}, words.toStdString()).listed;
    for (const PlaceKind feature :
         {PlaceKind::Mouth, PlaceKind::Cape, PlaceKind::Harbour, PlaceKind::Gulf, PlaceKind::Town,
          PlaceKind::Mountain, PlaceKind::River, PlaceKind::Island})
        if (listed.has(feature))
            return feature;
    return PlaceKind::Town;
}

Sense directionOf(AncientPoint point, AncientPoint from) {
    const Pair km = shortest(point - from) * kmPerDegreeAt(point.lat);
    if (std::abs(km.lon) > std::abs(km.lat))
        return km.lon > 0 ? Sense::East : Sense::West;
    return km.lat > 0 ? Sense::North : Sense::South;
}

/// Reads the rows in their order, and keeps in mind what the last ones spoke of. Its cases are closed: a row
/// that they misread gets its name from an edition that has its sentence, and no further case.
class LabelReader {
public:
    LabelReader(std::vector<PlaceRecord>& places, bool ordered)
        : places_(places), ordered_(ordered), subjects_(places.size()) {
        entries_.assign(places.size(), CatalogueEntry(QString()));
        parallelFor(places.size(),
                    [&](std::size_t i) { entries_[i] = CatalogueEntry(originalOf(places[i].names)); });
        for (const CatalogueEntry& entry : entries_) {
            if (!entry.oblique && !entry.names.isEmpty())
                cases_.learn(entry.names.first());
            for (const auto& [preposition, name] : entry.references)
                if (name.endsWith(QStringLiteral("ēn")) && entry.part != Sense::End)
                    cases_.learn(name);
        }
        // Of two spellings of a name, the one that the text has elsewhere too is the usual one.
        for (CatalogueEntry& entry : entries_)
            if (!entry.otherSpelling.isEmpty() && cases_.knows(entry.otherSpelling))
                entry.written = entry.names.first() = entry.otherSpelling;
    }

    void read() {
        QHash<QString, PlaceKind> kinds;
        for (const PlaceRecord& place : places_)
            if (!kinds.contains(place.type))
                kinds[place.type] = kindInList(place.type);
        parallelFor(places_.size(), [&](std::size_t i) {
            if (!places_[i].names.isEmpty())
                completeFromSentence(entries_[i], places_[i], kinds.value(places_[i].type));
        });
        for (at_ = 0; at_ < places_.size(); ++at_) {
            PlaceRecord& place = places_[at_];
            listed_ = kinds[place.type];
            place.feature = place.joins = QString();
            place.partOfIsland = false;
            if (place.names.isEmpty()) {
                give(listed_, place.id);
                continue;
            }
            if (!readOtherEnd() && !readRiver() && !readNamed() && !readPartOfLast())
                readNameless();
            const CatalogueEntry& own = entry();
            place.nameless = place.kind == PlaceKind::Boundary
                                 ? place.label != own.written
                                 : own.written.isEmpty() && own.river.isEmpty() &&
                                       (own.references.empty() || place.kind == PlaceKind::River);
        }
        nameEndsApart();
    }

private:
    const CatalogueEntry& entry() const { return entries_[at_]; }
    AncientPoint pointOf(std::size_t row) const { return places_[row].readings.front(); }
    const PlaceRecord* last() const {
        return ordered_ && at_ > 0 && places_[at_ - 1].province == places_[at_].province ? &places_[at_ - 1]
                                                                                         : nullptr;
    }

    /// `subject` is what a later row would be a part of.
    bool give(PlaceKind kind, const QString& label, const QString& subject = {}) {
        places_[at_].kind = kind;
        places_[at_].label = capitalised(label);
        subjects_[at_] = subject.isEmpty() ? places_[at_].label : subject;
        return true;
    }

    static QString endOf(const QString& subject, Sense which) {
        return tr("%1, %2 end").arg(subject, wordFor(which));
    }

    /// "The easternmost island" may begin a series of its own points, and is then not its east end.
    void nameEndsApart() {
        for (std::size_t row = 1; row < places_.size(); ++row)
            if (const std::optional<Sense> which = entries_[row].which;
                which && places_[row].label == places_[row - 1].label &&
                places_[row].label == endOf(subjects_[row], *which))
                places_[row - 1].label = endOf(subjects_[row], directionOf(pointOf(row - 1), pointOf(row)));
    }

    /// A bare "and" is the other end of what the row before began.
    bool readOtherEnd() {
        if (!entry().conjunction || last() == nullptr || last()->passage != places_[at_].passage)
            return false;
        const QString subject = subjects_[at_ - 1];
        PlaceRecord& before = places_[at_ - 1];
        if (before.kind != PlaceKind::Mountain && before.kind != PlaceKind::Range) {
            riverRow_ += riverRow_ + 1 == at_ ? 1 : 0;
            places_[at_].feature = before.feature;
            return give(before.kind, tr("%1, second point").arg(before.label), subject);
        }
        before.kind = PlaceKind::Range;
        before.feature = places_[at_].feature = subject;
        // The row before may be the end of a whole part, such as the west of a range.
        const QString whole =
            entries_[at_ - 1].which ? tr("%1 (%2)").arg(subject, wordFor(*entries_[at_ - 1].which)) : subject;
        before.label = endOf(whole, directionOf(pointOf(at_ - 1), pointOf(at_)));
        return give(PlaceKind::Range, endOf(whole, directionOf(pointOf(at_), pointOf(at_ - 1))), subject);
    }

    /// The river that the text was speaking of, if this row can still mean it.
    QString lastRiver() const {
        constexpr std::size_t mostRowsBack = 3;
        if (!ordered_ || river_.isEmpty() || places_[riverRow_].province != places_[at_].province)
            return {};
        const bool says = entry().mentionsRiver || entry().part == Sense::Source;
        // A province's border names one river after another, and then speaks of the bends of any of them.
        if (entry().part == Sense::Bend && !says && !entry().has(Sense::Continuing) &&
            places_[riverRow_].kind == PlaceKind::River)
            return {};
        return riverRow_ + 1 == at_ || (says && at_ - riverRow_ <= mostRowsBack) ? river_ : QString();
    }

    /// Towns may stand between the mouths of a delta.
    const PlaceRecord* lastMouth() const {
        for (std::size_t row = at_; ordered_ && row-- > 0 && places_[row].passage == places_[at_].passage;)
            if (places_[row].kind == PlaceKind::Mouth)
                return &places_[row];
        return nullptr;
    }

    /// The name of the river that the row itself speaks of.
    QString ownRiver(bool partOfRiver) const {
        const CatalogueEntry& own = entry();
        QString name = own.river;
        if (name.isEmpty() &&
            (partOfRiver || (listed_ == PlaceKind::River && own.feature == PlaceKind::Unknown &&
                             (own.part || own.mentionsRiver ||
                              own.written.compare(own.names.value(0), Qt::CaseInsensitive) == 0))))
            name = own.names.value(0);
        if (name.isEmpty() && own.has(Sense::Branch))
            name = own.reference(Sense::From);
        return own.oblique || own.latin || own.names.isEmpty() || name.endsWith("ou") ||
                       (name.endsWith(QStringLiteral("ē")) && own.has(Sense::ObliqueArticle))
                   ? cases_.ofRiver(name, own.latin)
                   : name;
    }

    bool readRiver() {
        const CatalogueEntry& own = entry();
        std::optional<Sense> part = own.part;
        // "The eastern mouth", and then "the western".
        if (!part && own.which && own.names.isEmpty() && own.feature != PlaceKind::Lake &&
            last() != nullptr && (riverRow_ + 1 == at_ || last()->kind == PlaceKind::Mouth))
            part = entries_[at_ - 1].part;
        // "The Isar's confluence", and then "that of the Drouentia".
        const bool follows = last() != nullptr && riverRow_ + 1 == at_ && own.has(Sense::Continuing);
        if (!part && follows && own.feature == PlaceKind::Unknown && (own.oblique || own.names.isEmpty()) &&
            (last()->kind == PlaceKind::Confluence || last()->kind == PlaceKind::Source))
            part = entries_[at_ - 1].part;
        // A border or a range may be told by the river at which it ends.
        if (part == Sense::End || (!part && own.feature == PlaceKind::Lake && own.written.isEmpty()) ||
            (!part && own.names.isEmpty() && own.river.isEmpty() && listed_ == PlaceKind::Mountain))
            return false;
        const bool partOfRiver = part && *part <= Sense::Branch && own.feature != PlaceKind::Mountain;
        // A mouth may have a name of its own, as the Canopic has. Those that are counted are of one river.
        const PlaceRecord* counted = own.nextOfSeries ? lastMouth() : nullptr;
        if ((part == Sense::Mouth || counted != nullptr) && !own.mentionsRiver && !own.oblique &&
            !own.latin && !own.english && !own.written.isEmpty()) {
            places_[at_].feature = counted != nullptr ? counted->feature : own.toldRiver;
            return give(PlaceKind::Mouth, own.written);
        }
        if (part == Sense::Mouth && !own.mentionsRiver && own.names.value(0).endsWith(QStringLiteral("ō")))
            return give(PlaceKind::Mouth, tr("%1on mouth").arg(own.names.first().chopped(1)));
        const QString named = ownRiver(partOfRiver);
        if (named.isEmpty() && !partOfRiver && !(own.mentionsRiver && own.names.isEmpty()) &&
            !((part == Sense::Middle || (part == Sense::Stretch && follows)) && own.names.isEmpty() &&
              riverRow_ + 1 == at_ && !river_.isEmpty()))
            return false;
        // A part that is known by a town may belong to a river that was named long before.
        const bool uncertain = !own.reference(Sense::At).isEmpty() &&
                               (part == Sense::Mouth || part == Sense::Branch ||
                                ((part == Sense::Bend || part == Sense::Confluence) && !own.mentionsRiver));
        QString river = !named.isEmpty() || uncertain ? named : lastRiver();
        // The rows before are only a guess, but they have this edition's spelling.
        if (named.isEmpty() && !own.toldRiver.isEmpty() && !soundAlike(river, own.toldRiver))
            river = own.toldRiver;
        if (!river.isEmpty())
            std::tie(river_, riverRow_) = std::tuple(river.endsWith("Delta") ? QString() : river, at_);
        places_[at_].feature = river;
        if (!part && !own.oblique && !own.written.isEmpty())
            return give(PlaceKind::River, own.written, river);
        return giveRiverPart(partOfRiver ? *part : part == Sense::Middle ? *part : Sense::Stretch, river);
    }

    bool giveRiverPart(Sense part, const QString& river) {
        static const QMap<Sense, PlaceKind> kinds = {{Sense::Source, PlaceKind::Source},
                                                     {Sense::Mouth, PlaceKind::Mouth},
                                                     {Sense::Bend, PlaceKind::Bend},
                                                     {Sense::Confluence, PlaceKind::Confluence},
                                                     {Sense::Branch, PlaceKind::Branch}};
        const PlaceKind kind = kinds.value(part, PlaceKind::River);
        const CatalogueEntry& own = entry();
        if (part == Sense::Bend && river.isEmpty() && !own.mentionsRiver && own.references.empty() &&
            settingOf(kindOfType(places_[at_].type.toStdString())) == Setting::Coast)
            return give(PlaceKind::Place, near(tr("bend of the coast")));
        QString label = tr(part == Sense::Middle    ? "middle"
                           : part == Sense::Stretch ? "course"
                                                    : kindName(kind));
        if (part == Sense::Source && own.has(Sense::Branch)) {
            label = tr("source of a branch");
            places_[at_].feature.clear();
        }
        if (own.which && (part != Sense::Stretch || *own.which < Sense::First))
            label = wordFor(*own.which) + ' ' + label;
        if (!river.isEmpty())
            label = tr("%1 of the %2").arg(label, river);
        const QString other = own.names.size() > 1 ? own.names.last() : own.reference(Sense::Towards);
        const QString at = own.reference(Sense::At);
        if (part == Sense::Confluence && !other.isEmpty())
            label = (river.isEmpty() ? tr("%1 with the %2") : tr("%1 and the %2"))
                        .arg(label, places_[at_].joins = cases_.ofRiver(other, own.latin));
        else if (part == Sense::Branch && !other.isEmpty())
            label = tr("%1 to %2").arg(label, cases_.ofPlace(other));
        else if (!at.isEmpty() && (part == Sense::Bend || part == Sense::Stretch || river.isEmpty()))
            label = tr("%1 at %2").arg(label, cases_.ofPlace(at));
        else if (river.isEmpty())
            label = near(part == Sense::Stretch ? tr("river") : label);
        return give(kind, label, river.isEmpty() ? QString() : tr("the %1").arg(river));
    }

    bool readNamed() {
        const CatalogueEntry& own = entry();
        if (own.written.isEmpty())
            return false;
        const std::optional<PlaceKind> told =
            own.part == Sense::Cape && (listed_ != PlaceKind::Mountain || own.feature == PlaceKind::Cape)
                ? PlaceKind::Cape
            : own.part == Sense::Recess ? PlaceKind::Gulf
                                        : toldBy(own.feature);
        const bool bounding = own.part == Sense::End || own.part == Sense::Stretch;
        const PlaceKind kind =
            told ? *told
            : listed_ == PlaceKind::River || (listed_ == PlaceKind::Boundary && !bounding && !own.oblique)
                ? PlaceKind::Place
                : listed_;
        if (own.names.isEmpty())
            return give(kind, own.written);
        const QString& name = own.names.first();
        if (own.townOfIsland)
            return give(PlaceKind::Town, tr("%1, town").arg(cases_.ofPlace(name)));
        if (own.part == Sense::Recess)
            return give(kind, tr("Head of the %1 gulf").arg(cases_.ofPlace(name)), cases_.ofPlace(name));
        if (kind == PlaceKind::Mountain ||
            (listed_ == PlaceKind::Mountain && own.oblique && own.part == Sense::Cape)) {
            const QString subject = own.oblique ? cases_.ofMountain(name) : name;
            places_[at_].feature = own.which ? subject : QString();
            if (own.which)
                return give(PlaceKind::Range, endOf(subject, *own.which), subject);
            return give(PlaceKind::Mountain, own.oblique ? tr("Mount %1").arg(subject) : own.written,
                        subject);
        }
        const QString subject = own.oblique ? cases_.ofPlace(name) : name;
        if (own.which && (bounding || own.oblique)) {
            joinIsland(subject);
            return give(kind, endOf(subject, *own.which), subject);
        }
        // The row has lost the words that put its name into that case.
        if (own.oblique && own.part != Sense::End && subject != name && own.written == name &&
            !name.contains(' '))
            return give(kind, kind == PlaceKind::Boundary ? tr("Boundary at %1").arg(subject) : subject,
                        subject);
        if (own.part == Sense::End && (own.oblique || own.has(Sense::Article)))
            return give(kind == PlaceKind::Town ? PlaceKind::Boundary : kind,
                        tr("Boundary of %1").arg(cases_.ofPlace(name)), subject);
        return give(kind, cases_.ofPhrase(own.written), subject);
    }

    /// "Its northernmost point". A series that opens by itself belongs to something whose name is not in the
    /// file.
    bool readPartOfLast() {
        const CatalogueEntry& own = entry();
        if (last() == nullptr || own.has(Sense::Opening) || last()->kind == PlaceKind::Boundary ||
            listed_ == PlaceKind::Boundary ||
            ((own.feature == PlaceKind::Lake || listed_ == PlaceKind::Lake || listed_ == PlaceKind::River) &&
             !own.part) ||
            !(own.which || (own.part == Sense::Middle &&
                            (own.has(Sense::Continuing) || own.feature != PlaceKind::Unknown ||
                             last()->kind == PlaceKind::Island))))
            return false;
        const QString subject = subjects_[at_ - 1];
        const bool mountain = last()->kind == PlaceKind::Mountain || last()->kind == PlaceKind::Range;
        if ((own.part == Sense::Cape && !own.has(Sense::Continuing)) || namelessCapes_.contains(at_ - 1))
            return false;
        if (mountain)
            places_[at_ - 1].feature = places_[at_].feature = subject;
        else
            joinIsland(subject);
        return give(mountain                                                  ? PlaceKind::Range
                    : listed_ == PlaceKind::Island && own.part != Sense::Cape ? PlaceKind::Island
                                                                              : PlaceKind::Cape,
                    own.which ? endOf(subject, *own.which) : tr("%1, middle").arg(subject), subject);
    }

    void readNameless() {
        const CatalogueEntry& own = entry();
        if (own.part == Sense::Cape && !own.reference(Sense::At).isEmpty() && own.references.size() == 1) {
            give(PlaceKind::Cape, tr("Cape at %1").arg(cases_.ofPlace(own.reference(Sense::At))));
            return;
        }
        // "The next", "its easternmost".
        if (own.part == Sense::Cape ||
            (namelessCapes_.contains(at_ - 1) && !own.part && listed_ != PlaceKind::Boundary)) {
            const QString after = own.reference(Sense::After);
            const QString before = last() == nullptr ? QString() : anchorBefore();
            // Its name may have come with the word for river in an earlier row.
            const QString anchor = !after.isEmpty() && !before.startsWith(tr("the %1").arg(after.left(3)))
                                       ? cases_.ofPlace(after)
                                       : before;
            const int count = namelessCapes_[at_] = namelessCapes_.value(at_ - 1) + 1;
            give(PlaceKind::Cape, anchor.isEmpty() ? near(tr("cape"))
                                  : count == 1     ? tr("Cape after %1").arg(anchor)
                                               : tr("Cape %1 after %2").arg(QString::number(count), anchor));
            return;
        }

        const PlaceKind told =
            toldBy(own.feature).value_or(listed_ == PlaceKind::Town ? PlaceKind::Place : listed_);
        const bool bounds =
            told == PlaceKind::Region ||
            (own.part == Sense::End && listed_ != PlaceKind::Mountain && listed_ != PlaceKind::Island);
        const PlaceKind kind = bounds ? PlaceKind::Boundary : told;
        const QString what = tr(kind == PlaceKind::Boundary ? "boundary point"
                                : kind == PlaceKind::Town   ? "place"
                                                            : kindName(kind));
        const QString at = own.reference(Sense::At) + own.reference(Sense::Towards);
        if (kind == PlaceKind::Boundary && own.references.size() == 1 && !at.isEmpty()) {
            give(kind, tr("Boundary point at %1").arg(cases_.ofPlace(at)));
        } else if (own.which && (kind == PlaceKind::Lake || kind == PlaceKind::River)) {
            give(kind, near(wordFor(*own.which) + ' ' + what));
        } else {
            const QString subject = capitalised(near(what));
            places_[at_].feature = own.which && kind == PlaceKind::Island ? subject : QString();
            give(kind, own.which && kind != PlaceKind::Boundary ? endOf(subject, *own.which) : subject,
                 subject);
        }
    }

    /// The row is another point of the island of the row before, if that is one.
    void joinIsland(const QString& subject) {
        places_[at_].partOfIsland = listed_ == PlaceKind::Island;
        if (listed_ == PlaceKind::Island && last() != nullptr && subjects_[at_ - 1] == subject)
            places_[at_ - 1].feature = places_[at_].feature = subject;
    }

    /// What the last row that has a name speaks of.
    QString anchorBefore() const {
        for (std::size_t row = at_; row-- > 0 && places_[row].province == places_[at_].province;)
            if (!entries_[row].names.isEmpty())
                return subjects_[row];
        return {};
    }

    /// With the nearest place of the province that has a plain name, or else with its passage or its id.
    QString near(const QString& what) const {
        const PlaceRecord& place = places_[at_];
        std::optional<std::size_t> nearest;
        double least = INFINITY;
        // A catalogue of nothing but such rows must not take quadratic time.
        constexpr std::size_t reach = 500;
        for (std::size_t row = at_ - std::min(at_, reach); row < std::min(places_.size(), at_ + reach); ++row)
            if (const CatalogueEntry& other = entries_[row]; places_[row].province == place.province &&
                                                             !other.names.isEmpty() && !other.oblique &&
                                                             !other.part)
                if (const double degrees = arcDegrees(pointOf(row), pointOf(at_)); degrees < least) {
                    least = degrees;
                    nearest = row;
                }
        return nearest ? tr("%1 near %2").arg(what, entries_[*nearest].names.first())
                       : tr("%1 (%2)").arg(what, place.passage.isEmpty() ? place.id : place.passage);
    }

    std::vector<PlaceRecord>& places_;
    bool ordered_;
    std::vector<CatalogueEntry> entries_;
    std::vector<QString> subjects_;
    Cases cases_;
    std::size_t at_ = 0;
    PlaceKind listed_ = PlaceKind::Town;
    QString river_;
    std::size_t riverRow_ = 0;
    /// For each row that is a cape without a name, how many such have come in a row.
    QMap<std::size_t, int> namelessCapes_;
};

} // namespace

void readLabels(std::vector<PlaceRecord>& places, Gaps gaps) {
    // So few rows cannot show whether they have an order.
    constexpr std::size_t fewRows = 50;
    Catalogue catalogue;
    for (const PlaceRecord& place : places)
        catalogue.push_back({.id = place.id.toStdString(),
                             .readings = {{place.readings.front()}},
                             .province = place.province.toStdString(),
                             .passage = parsePassage(place.passage)});
    std::vector<std::size_t> order =
        places.size() < fewRows ? std::vector<std::size_t>() : textOrder(catalogue);
    const bool ordered = gaps == Gaps::None && (!order.empty() || places.size() < fewRows);
    if (order.empty())
        order = indexRun(places.size());
    std::vector<PlaceRecord> text;
    text.reserve(places.size());
    for (const std::size_t i : order)
        text.push_back(std::move(places[i]));
    LabelReader(text, ordered).read();
    for (std::size_t rank = 0; rank < order.size(); ++rank)
        places[order[rank]] = std::move(text[rank]);
}

} // namespace ptolemy::plugin
