#include "plugin/tables/files/clause.h"

#include <QRegularExpression>

#include <algorithm>

namespace ptolemy::plugin {
namespace {

using NounPhrases = std::vector<NounPhrase>;

/// The first that has a name, unless the clause moves on to another, as from a people to its town. A name
/// after a mere comma or "and" is an apposition, and what a place is also called does not displace its name.
const NounPhrase* namedAmong(const NounPhrases& phrases) {
    const NounPhrase* chosen = nullptr;
    bool moved = false;
    bool spoke = false;
    for (const NounPhrase& own : phrases) {
        moved = moved || own.links.size() > 1 || !(own.follows(Tag::Comma) || own.follows(Tag::And));
        spoke = spoke ||
                (own.follows(Tag::Presenting) && own.bond != Bond::Aside && !own.follows(Tag::Relative) &&
                 (&own == phrases.data() || (&own)[-1].bond != Bond::Aside));
        const bool displaces =
            chosen == nullptr ||
            (own.bond == Bond::Free ? moved || chosen->bond != Bond::Free
                                    : own.follows(Tag::Called) && (spoke || chosen->ofName));
        if (own.isNamed() && (own.isTown || (own.bond <= Bond::Loose && displaces))) {
            chosen = &own;
            moved = spoke = false;
        }
    }
    return chosen;
}

/// Where a clause comes to rest that follows a line, or says only what its place lies beside.
const NounPhrase* arrivalAmong(const NounPhrases& phrases) {
    const auto isPlace = [](const NounPhrase& own) {
        return (own.hasFeature && (own.hasName || (own.noun == Tag::Feature && own.first == Tag::Article))) ||
               (own.hasName && own.follows(Tag::Called));
    };
    const NounPhrase* arrival = nullptr;
    bool arrived = false;
    for (const NounPhrase& own : phrases) {
        // A river may be followed "until it turns".
        if (own.first == Tag::Pronoun && own.follows(Tag::Until))
            break;
        if (own.first == Tag::Pronoun || own.start < 0 || own.bond == Bond::Aside)
            continue;
        const bool arrives = own.follows(Tag::Until) || (own.follows(Tag::And) && own.bond == Bond::Governed);
        const bool attribute = arrival != nullptr && arrival->noun == Tag::Feature &&
                               !own.follows(Tag::Relative) && (arrived || !own.follows(Tag::Comma));
        if (arrives || own.noun == Tag::Limit || (!attribute && (isPlace(own) || own.bond == Bond::Governed)))
            arrival = isPlace(own) && own.noun != Tag::Limit && (own.hasName || !own.follows(Tag::From))
                          ? &own
                          : nullptr;
        arrived = arrived || arrives;
    }
    return arrival;
}

/// For a clause that has no name of its own: what it says that the place is, or else where.
const NounPhrase* describedAmong(const NounPhrases& phrases) {
    const NounPhrase& opening = phrases.front();
    if (opening.bond == Bond::Free && opening.hasName && opening.first != Tag::Of)
        return &opening;
    const auto described = std::find_if(phrases.rbegin(), phrases.rend(), [](const NounPhrase& own) {
        return own.bond == Bond::Free && (own.hasFeature || own.noun == Tag::Limit);
    });
    if (described != phrases.rend())
        return &*described;
    // "Where it joins the Serus" says more than any one of its phrases.
    const bool ofRiver =
        std::ranges::any_of(phrases, [](const NounPhrase& own) { return own.follows(Tag::RiverVerb); });
    return opening.bond == Bond::Free || ofRiver ? nullptr : arrivalAmong(phrases);
}

/// The feature that a closing "which" points to, as in "beyond the cataract, which".
const NounPhrase* antecedentAmong(const NounPhrases& phrases) {
    if (phrases.size() < 2 || phrases.back().start >= 0 || !phrases.back().follows(Tag::Relative))
        return nullptr;
    const NounPhrase& last = phrases.end()[-2];
    return last.bond == Bond::Governed && last.hasFeature && (last.hasName || last.noun == Tag::Feature)
               ? &last
               : nullptr;
}

/// Where the subject's words end. What the text goes on to say of a place is no part of its name, but a
/// second name is.
qsizetype endOfSubject(const NounPhrase* subject, const NounPhrases& phrases, bool border, qsizetype end) {
    for (const NounPhrase* own = &phrases.back(); own != subject; --own)
        if (!own->follows(Tag::Called) &&
            (own == &phrases.back() || own->hasName || !own[1].follows(Tag::Called)) &&
            (subject->hasName || own->follows(Tag::Comma)) &&
            (own->follows(Tag::Relative) || own->followsVerb() || own->noun == Tag::Direction ||
             (border && (own->follows(Tag::Until) || own->follows(Tag::Comma)))))
            end = own->from;
    return end;
}

} // namespace

Subject subjectOf(const QString& clause, const IsProper& isProper) {
    static const QRegularExpression followsLine(
        R"(\b(is bound|bounded|bordered|side (adjoins|joins)|line leading|is the boundary|until)\b)"
        R"(|^(and |then |also )*((on|to) the \w+,? (by|along)|by|along|thence|to that)\b)",
        QRegularExpression::CaseInsensitiveOption);
    static const QRegularExpression whichEnd(R"(\b\w+(ern|most) (limit|end)\b(?! of \p{Lu}))");
    const NounPhrases phrases = nounPhrasesOf(clause, isProper);
    const NounPhrase& opening = phrases.front();
    if (opening.start < 0)
        return {{}, clause};
    const NounPhrase* subject = namedAmong(phrases);
    // The names in a clause on a border are those of lands, unless it ends by naming a town on that border.
    const bool endsOnName =
        subject != nullptr && (subject->isTown || (subject->bond == Bond::Free && subject != &opening &&
                                                   subject == &phrases.back()));
    const bool border = !endsOnName && clause.contains(followsLine);
    if (border)
        subject = arrivalAmong(phrases);
    else if (const NounPhrase* antecedent = antecedentAmong(phrases))
        subject = antecedent;
    else if (subject == nullptr)
        subject = describedAmong(phrases);
    // Where a coast begins "after X, which is at", the coordinates are those of X.
    if (subject == nullptr && opening.isNamed() && clause.startsWith("after ", Qt::CaseInsensitive))
        subject = &opening;

    if (subject == nullptr ? border : subject->noun == Tag::Limit && !clause.contains(whichEnd))
        return {clause, QStringLiteral("limit")};
    if (subject == nullptr)
        return {{}, clause.mid(opening.bond == Bond::Free ? opening.start : 0).section(", which", 0, 0)};
    const qsizetype end = endOfSubject(subject, phrases, border, clause.size());
    return {clause.left(subject->start), clause.mid(subject->start, end - subject->start).trimmed(), border};
}

} // namespace ptolemy::plugin
