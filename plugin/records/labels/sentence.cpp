#include "plugin/records/labels/sentence.h"

#include "plugin/records/text.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

/// The point of a river that a sentence ends on, as in "whose springs are at".
std::optional<Sense> riverPartEnding(const QString& sentence) {
    // A part after such a word only says where something else is.
    static const QRegularExpression aside(
        R"(\b(after|from|through|near|off|opposite|below|above|beyond|under|towards?|at)\b)"
        R"(.*?(?=[,;:.]|$|\b(of which|whose|rises|two sources|and the source)\b))",
        QRegularExpression::CaseInsensitiveOption);
    const auto anyOf = [](const char* words) {
        return QRegularExpression(QStringLiteral("^.*\\b(?:%1)\\b").arg(words),
                                  QRegularExpression::CaseInsensitiveOption);
    };
    static const std::vector<std::pair<std::optional<Sense>, QRegularExpression>> parts = {
        {Sense::Source,
         anyOf("sources?|springs|headwaters|rises|its head|(head|beginning) of the (\\w+ )?river")},
        {Sense::Mouth,
         anyOf(
             R"(mouth|mouths of the \w+ river|outflows?|(flows|falls|empties) into the (\w+ )?(sea|ocean|gulf))")},
        {Sense::Confluence, anyOf("joins?|junction|confluence|unites?|connects|(flows|falls|empties) into")},
        {Sense::Bend, anyOf("bend(?!.* called )|until it turns")},
        {Sense::Branch, anyOf("divides|division|splits|forks?|branching|bifurcates")},
        {std::nullopt,
         anyOf(
             R"(mid-?point|middle|median|ends?|extremit\w+|limit|terminus|lakes?|islands?|mountain|divides (?-i)\p{Lu}\w+)")}};
    const QString words = QString(sentence).remove(aside);
    std::optional<Sense> last;
    qsizetype end = 0;
    for (const auto& [part, pattern] : parts)
        if (const qsizetype own = pattern.match(words).capturedEnd(); own > end)
            std::tie(last, end) = std::tie(part, own);
    return last;
}

/// Whether the row has only what the sentence goes on to say of the place, such as the king whose seat it is.
bool isAfterthought(const CatalogueEntry& own, const CatalogueEntry& other, const QString& sentence) {
    const auto isIn = [&](const QString& words) {
        return std::ranges::any_of(own.written.split(' '), [&](const QString& mine) {
            return std::ranges::any_of(words.split(' '),
                                       [&](const QString& word) { return soundAlike(mine, word); });
        });
    };
    return !own.part && own.feature == PlaceKind::Unknown && sentence.startsWith(other.written + ',') &&
           !isIn(other.written) && isIn(sentence) && !sentence.contains("called") &&
           !sentence.contains(" or ");
}

/// A name without an article may have kept the case of its sentence, as "Parman" has. The other edition shows
/// that, and this one keeps its spelling.
void takeNominative(CatalogueEntry& own, const CatalogueEntry& other) {
    static const QRegularExpression accusative(QStringLiteral(R"((?<=[aē])n(?= |$))"));
    const QString mine = own.names.first();
    const QString theirs = other.names.first();
    if (own.oblique || !own.river.isEmpty() || !soundAlike(mine, theirs))
        return;
    const bool alone = mine == own.written && !mine.contains(' ');
    if (alone && mine.endsWith(QStringLiteral("ēs")) && theirs.endsWith('e'))
        own.names.first().chop(1);
    else if (alone && mine.endsWith("ou") && theirs.endsWith("os"))
        own.names.first().back() = 's';
    else if (theirs.endsWith('a') || theirs.endsWith('e'))
        own.names.first().remove(accusative);
    own.written.replace(mine, own.names.first());
}

/// A point of a river takes only the river's name. In a list of borders, a bare name is that of a
/// neighbouring land.
void takeName(CatalogueEntry& own, std::vector<CatalogueEntry> others, const PlaceRecord& place,
              PlaceKind listed) {
    for (CatalogueEntry& other : others) {
        if (!other.river.isEmpty() || other.names.isEmpty() || other.part == Sense::End)
            continue;
        if (!own.names.isEmpty())
            takeNominative(own, other);
        const bool nameless = own.names.isEmpty() && own.river.isEmpty() && own.written.isEmpty() &&
                              !own.mentionsRiver && own.part.value_or(Sense::Middle) > Sense::Branch;
        const bool town = listed == PlaceKind::Town && !own.part && !other.written.isEmpty() &&
                          other.text.startsWith(other.written);
        const bool ofFeature = listed == PlaceKind::Island || listed == PlaceKind::Mountain ||
                               (other.feature != PlaceKind::Unknown && other.feature != PlaceKind::River);
        const bool torn = own.fragment && !own.part && !own.mentionsRiver && !own.oblique;
        if (nameless ? town || ofFeature
            : torn   ? !other.written.isEmpty()
                     : town &&
                         isAfterthought(own, other, place.sentence.isEmpty() ? other.text : place.sentence)) {
            other.which = own.which ? own.which : other.which;
            other.part = own.which && other.part != Sense::Cape ? Sense::Stretch : other.part;
            own = other;
            return;
        }
    }
}

/// The type of a list says less of a bare name than its sentence does. A list of islands has their towns too,
/// and one of borders has anything.
void takeKind(CatalogueEntry& own, const CatalogueEntry& other, const PlaceRecord& place, PlaceKind listed) {
    static const QRegularExpression tributary(R"(\b(bend|junction)\b.*\briver\b.*\bcalled (the )?\w+$)");
    static const KindSet lone = {PlaceKind::Island, PlaceKind::Lake, PlaceKind::Mountain};
    const PlaceKind told = other.feature == PlaceKind::Unknown
                               ? kindAnnouncedFor(place.names, place.sentence, place.heading)
                           : lone.has(other.feature) && listed != PlaceKind::Town ? other.feature
                                                                                  : PlaceKind::Unknown;
    if (other.part == Sense::Cape && (listed == PlaceKind::Boundary || !own.written.isEmpty())) {
        own.part = Sense::Cape;
    } else if (told != PlaceKind::Unknown && told != listed && !own.written.isEmpty() && !own.mentionsRiver) {
        own.feature = told;
    } else if (own.names.size() == 1 && !own.oblique && place.sentence.contains(tributary)) {
        // The border follows one river, and meets this one.
        own.part = Sense::Confluence;
        own.mentionsRiver = true;
        own.references = {{Sense::Towards, own.names.takeFirst()}};
    }
}

/// The row may name only the river, or the sea that this flows into, or neither.
void takeRiverPoint(CatalogueEntry& own, const CatalogueEntry& other, const PlaceRecord& place,
                    PlaceKind listed) {
    static const QRegularExpression bounding(
        R"(\bthe (\p{Lu}\w+)(?: [Rr]iver)? (?:is the boundary|separates)\b)");
    if (own.part == Sense::Bend)
        own.toldRiver = bounding.match(place.sentence).captured(1);
    std::optional<Sense> part = riverPartEnding(place.sentence);
    part = part || (!place.sentence.isEmpty() && other.river.isEmpty()) ? part
                                                                        : riverPartEnding(place.names.last());
    // A branch is told by the mouth that it leads to.
    if (!part || (part == Sense::Mouth && own.has(Sense::Branch)))
        return;
    if (own.feature == PlaceKind::Gulf && part == Sense::Mouth && !other.river.isEmpty())
        own = other;
    const bool ofRiver = own.feature == PlaceKind::River || own.mentionsRiver || listed == PlaceKind::River ||
                         (place.names.size() == 1 && own.part.value_or(Sense::End) <= Sense::Branch);
    // A bare name in a list of the coast may be that of a mouth.
    const bool bare = own.feature == PlaceKind::Unknown && !own.part &&
                      (place.names.size() == 1 ||
                       (listed != PlaceKind::Boundary && (own.names.isEmpty() || part == Sense::Mouth)) ||
                       (own.written.isEmpty() && part == Sense::Mouth && !other.river.isEmpty()));
    if (part != own.part && (ofRiver || bare)) {
        own.which = own.part ? std::nullopt : own.which;
        own.mentionsRiver = own.mentionsRiver || own.part.has_value();
        own.part = part;
    }
    static const QRegularExpression namedMouth(
        R"(\bmouth of the (?:[Rr]iver )?(\p{Lu}\w+)(?: [Rr]iver)?,? called\b)");
    if (part == own.part && (part == Sense::Mouth || part == Sense::Source))
        own.toldRiver = other.river.isEmpty() ? namedMouth.match(place.sentence).captured(1) : other.river;
}

} // namespace

void completeFromSentence(CatalogueEntry& own, const PlaceRecord& place, PlaceKind listed) {
    if (own.conjunction)
        return;
    static const QRegularExpression counted(R"(^The (next|second|third|\w+th|\d\w\w)( mouth)?,? called\b)");
    std::vector<CatalogueEntry> others;
    for (const QString& name : place.names.mid(1))
        if (name != own.text)
            others.emplace_back(name);
    const CatalogueEntry other = others.empty() ? own : others.back();
    takeName(own, std::move(others), place, listed);
    own.nextOfSeries = place.sentence.contains(counted);
    if (!own.part && own.feature == PlaceKind::Unknown)
        takeKind(own, other, place, listed);
    takeRiverPoint(own, other, place, listed);
}

PlaceKind kindAnnouncedFor(const QStringList& names, const QString& sentence, const QString& heading) {
    static const QRegularExpression linking(R"((?i)^(and )?(the )?$)");
    static const QRegularExpression town(R"(\b(towns?|cit(y|ies))([\s,.:]|is|are|being|called)*$)");
    static const QRegularExpression called(
        R"(.*\b(island|lake|mountain)s?\b(?:,? [a-z]+){0,6},? called (?:the )?$)");
    int start = 0;
    for (const QString& name : names)
        start = std::max(start, sentence.lastIndexOf(name));
    const QString before = sentence.left(start);
    const QString words = before.contains(linking) ? heading + ' ' : before;
    return words.contains(town) ? PlaceKind::Town : kindOfName(called.match(words).captured(1).toStdString());
}

bool soundAlike(const QString& a, const QString& b) {
    constexpr double oneName = 0.7;
    const auto stemIn = [](const QString& name) {
        const std::vector<std::string> words = wordsIn(withoutMarks(name).toLower().toStdString());
        return stemOf(words.empty() ? std::string() : words.front());
    };
    return likeness(stemIn(a), stemIn(b)) >= oneName;
}

} // namespace ptolemy::plugin
