#include "plugin/tables/contents.h"

#include "core/coast/setting.h"
#include "core/text/forms.h"
#include "plugin/records/text.h"
#include "plugin/tables/headings.h"

#include <QHash>
#include <QRegularExpression>

#include <algorithm>

namespace ptolemy::plugin {
namespace {

/// Headings of text that is about a place, and of the columns that our own outputs add.
bool headsCommentary(const QString& heading) {
    static const QRegularExpression words(
        "descr|detail|note|remark|comment|bemerk|anmerk|source|quelle|provenance|bibl|citation|author|editor|"
        "creator|ur[il]|link|wiki|file|image|country|parent|^(match|evidence|status|setting|unit|origin|"
        "decision|rejected)(_in\\d*)?$",
        QRegularExpression::CaseInsensitiveOption);
    return words.match(heading).hasMatch();
}

QHash<QString, int> tallyOf(const QStringList& cells) {
    QHash<QString, int> tally;
    for (const QString& cell : cells)
        if (!cell.isEmpty())
            ++tally[cell];
    return tally;
}

bool couldBeName(const QString& cell, bool lowerCaseToo) {
    static const QRegularExpression code(R"([\d=@#]|:\S|<\w+>)");
    constexpr int mostWords = 12;
    // An article may come first, as in "al-Kūfa" or "τὸ Βόρειον ἄκρον".
    const auto notSmall = [](QChar c) { return c.isLetter() && !c.isLower(); };
    return std::count_if(cell.begin(), cell.end(), [](QChar c) { return c.isLetter(); }) >= 3 &&
           cell.count(' ') < mostWords &&
           (lowerCaseToo || (std::any_of(cell.begin(), cell.end(), notSmall) && !cell.contains('_'))) &&
           !code.match(cell).hasMatch();
}

bool namesKindOfPlace(const QString& cell) {
    static const QRegularExpression others(
        R"(\b(village|fort|fortress|camp|villa|station|temple|sanctuary|mine|spring|capital|towns|cities|)"
        R"(poleis|stadt|ville|citta|kuste|fluss|insel|berg)\b)");
    const QString words = withoutMarks(cell).toLower().replace('_', ' ');
    return kindIn(words.toStdString()) != PlaceKind::Unknown ||
           !readNames({"place (" + words.toStdString() + ')'}).features.empty() ||
           others.match(words).hasMatch();
}

} // namespace

double fitnessAsNames(const QString& heading, const QStringList& cells, NameSearch search) {
    static const QRegularExpression hint("name|label|title|topon|transl|transcr|text|local|place|site",
                                         QRegularExpression::CaseInsensitiveOption);
    if (cells.isEmpty() || classifyHeading(heading).role != Role::None || headsCommentary(heading))
        return 0;
    const QStringList distinct = tallyOf(cells).keys();
    const auto fits = [&](const QString& cell) { return couldBeName(cell, search == NameSearch::Lenient); };
    const auto count = static_cast<double>(std::ranges::count_if(distinct, fits));
    const double share = count / static_cast<double>(cells.size());
    constexpr double fewestRepeated = 10;
    if (share <= 0.5 &&
        (search == NameSearch::Strict || count < fewestRepeated ||
         2 * count <= static_cast<double>(distinct.size()) || fitnessAsTypes(heading, cells) > 0))
        return 0;
    return hint.match(heading).hasMatch() ? share : share / 2;
}

double fitnessAsTypes(const QString& heading, const QStringList& cells) {
    constexpr int mostWords = 6;
    const Role role = classifyHeading(heading).role;
    const QHash<QString, int> tally = tallyOf(cells);
    const auto filled = static_cast<double>(cells.size() - cells.count(QString()));
    if ((role != Role::None && role != Role::Type) || tally.isEmpty() || 2.0 * tally.size() > filled)
        return 0;
    // Wikidata's descriptions, such as "ancient town", are types; a source called "Port Books" is none.
    if (headsCommentary(heading) && !heading.contains("descr", Qt::CaseInsensitive))
        return 0;
    double telling = 0;
    for (auto entry = tally.begin(); entry != tally.end(); ++entry)
        telling += entry.key().count(' ') < mostWords && namesKindOfPlace(entry.key()) ? entry.value() : 0;
    return 2 * telling > filled ? telling / static_cast<double>(cells.size()) : 0;
}

} // namespace ptolemy::plugin
