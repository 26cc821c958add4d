#include "core/coast/setting.h"
#include "plugin/records/labels/sentence.h"
#include "plugin/records/text.h"
#include "plugin/tables/files/prose.h"

#include <QRegularExpression>

#include <span>

namespace ptolemy::plugin {
namespace {

/// What a heading announces last; empty if it does not say.
QString typeAnnouncedBy(const QString& heading) {
    static const std::vector<std::pair<QRegularExpression, const char*>> types = {
        {QRegularExpression(
             R"((?i)\b(inland|interior|hinterland|mediterranean)\b(?! (sea|libya))|away from the)"),
         "inland"},
        {QRegularExpression(R"((?i)\bislands\b(?! formed)|^ ?island\b)"), "islands"},
        {QRegularExpression(R"((?i)\b(towns?|cit(y|ies)|villages?|metropolis)\b)"), "inland"},
        {QRegularExpression(R"((?i)\bmountains\b.*\b(are|follow\w*|called)\b|^ ?mountains\b)"), "mountains"},
        {QRegularExpression(R"((?i)\b((sea)?coast\w*|shore|littoral|sea|ocean|gulf|bay)\b)"), "coast"}};
    for (const auto& [words, type] : types)
        if (heading.contains(words))
            return type;
    return {};
}

Setting settingNamedBy(const ProsePlace& place) {
    return settingOf(kindIn(comparableNames({place.name}).front()));
}

/// What a list's own heading and names show of its type; empty if they show nothing.
QString typeShownBy(std::span<const ProsePlace> members, const QString& heading, bool opensChapter) {
    const auto count = [&](Setting setting) { return std::ranges::count(members, setting, settingNamedBy); };
    const QString announced = typeAnnouncedBy(heading);
    if ((announced == "islands" && !opensChapter) || 2 * count(Setting::Island) > std::ssize(members))
        return "islands";
    if (const auto coastal = count(Setting::Coast); coastal > 0 && 5 * coastal >= std::ssize(members))
        return "coast";
    return announced == "inland" || (announced == "mountains" && !opensChapter) ? announced : QString();
}

/// A chapter goes from its borders to its coast, its mountains, its inland towns and its islands. So a list
/// that shows nothing is like the one before, but it is of the coast only if the coast goes on after it.
QString typeBetween(const QString& before, const QString& shown, const QString& heading,
                    const QString& shownNext) {
    static const QRegularExpression itsTowns(R"(\b(with|in which) (\w+ ){1,3}cit(y|ies)\W*$)");
    if (!shown.isEmpty())
        return before == "islands" && (shown == "coast" || heading.contains(itsTowns)) ? before : shown;
    if (typeAnnouncedBy(heading) == "coast" && (before == "boundaries" || before == "coast"))
        return "coast";
    return before == "mountains" || (before == "coast" && shownNext != "coast") ? "inland" : before;
}

} // namespace

QString Prose::typeOf(const ProsePlace& own, const Surroundings& around) const {
    static const QRegularExpression boundary(
        R"((?i)\b(limits?|end ?point|end|terminus|terminat\w+|bord\w+|bound\w+|line)\b)");
    static const QRegularExpression mountain(R"((?i)\b(mount|mt|mountains?|range)\b)");
    static const QRegularExpression upriver(
        R"((?i)\b(sources?|springs|bend|junction|confluence|branch|lake)\b)");
    static const QRegularExpression namedLake(R"(\blakes?[,:] \p{Lu}\w+(?:, at|, midpoint)?$)");
    static const QRegularExpression extent(
        R"(extrem|(^the|\b(Mt|mountains?)\b.*) \w+ern part of|\bmountains?\b.*\b(mid-?point\b|is called \w+$))");
    static const QRegularExpression beside(R"(^\p{Lu}\S+\K (near|in|on|at|by|below|under) .*)");
    static const QRegularExpression flowing(
        R"(\b((one|itself) flowing|(?<!from )which (from [^,]* )?flows (?!out|into)))");
    static const QRegularExpression ofCourse(
        R"(\b(length|the river$|(?<!mouth of )the river (?!\p{Lu})|part of the \w+ river))");
    static const QRegularExpression goesOn(R"(^(?:and )?of |^and (the )?\p{Lu}\w+$|\bmidpoint$)");
    const auto& [type, heading, members, before] = around;
    const QString words = own.sentence.isEmpty() ? own.name : own.sentence;
    if (!hasName(own.name) && own.name.contains(boundary) && !words.contains(mountain) && type != "islands")
        return "boundaries";
    const PlaceKind announced = kindAnnouncedFor({own.name}, own.sentence, {});
    if (announced == PlaceKind::Island && !words.contains(upriver))
        return "islands";
    if (announced == PlaceKind::Lake || own.sentence.contains(namedLake) ||
        (&own != members.data() && before == "lakes" && !own.name.contains(' ') &&
         (members.front().sentence + heading).contains("lakes")))
        return "lakes";
    const bool hasTwoEnds = &own != &members.back() && (&own + 1)->name == "and" && !words.contains("gulf") &&
                            !words.contains(flowing);
    const bool follows = before == "mountains" && (!hasName(own.name) || own.sentence.contains(goesOn));
    if (type != "islands" && settingNamedBy(own) != Setting::Coast && !own.name.contains(upriver) &&
        (QString(own.name).remove(beside).contains(mountain)
             ? type != "coast" || !own.sentence.isEmpty() || heading.contains(mountain)
             : words.contains(extent) || hasTwoEnds || follows))
        return "mountains";
    if (type == "boundaries" && members.size() > 3 && isProper(own.name.section(' ', 0, 0)))
        return "inland";
    if (own.onBorder && settingNamedBy(own) != Setting::Coast && !own.name.contains(upriver))
        return "boundaries";
    // A river that the coast merely names has its mouth there.
    const bool ofRiver = own.name.contains(upriver) || words.contains(flowing) ||
                         (own.name.contains(ofCourse) && settingNamedBy(own) != Setting::Coast);
    return ofRiver && (type != "coast" || !own.name.contains("lake")) ? "rivers" : type;
}

std::vector<ProsePlace> Prose::places() const {
    std::vector<ProsePlace> typed = places_;
    const auto membersOf = [&](std::size_t k) {
        const std::size_t end = k + 1 < lists_.size() ? lists_[k + 1].first : typed.size();
        return std::span(typed.data() + lists_[k].first, end - lists_[k].first);
    };
    // For each list, what it shows, and what the next one of its chapter does that shows anything.
    std::vector<QString> shown(lists_.size());
    std::vector<QString> shownNext(lists_.size());
    for (std::size_t k = lists_.size(); k-- > 0;) {
        shown[k] = typeShownBy(membersOf(k), lists_[k].heading, lists_[k].opensChapter);
        if (k + 1 < lists_.size() && !lists_[k + 1].opensChapter)
            shownNext[k] = shown[k + 1].isEmpty() ? shownNext[k + 1] : shown[k + 1];
    }
    Surroundings around;
    for (std::size_t k = 0; k < lists_.size(); ++k) {
        around.members = membersOf(k);
        around.heading = lists_[k].heading;
        // After its islands, a chapter may go on to bound another land.
        const bool opens = lists_[k].opensChapter || (around.type == "islands" && !around.members.empty() &&
                                                      around.members.front().name == "limit");
        around.type = typeBetween(opens ? "boundaries" : around.type, shown[k], around.heading, shownNext[k]);
        for (ProsePlace& own : membersOf(k))
            around.before = own.type = typeOf(own, around);
    }
    return typed;
}

} // namespace ptolemy::plugin
