#include "plugin/records/search/search_entry.h"

#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

/// Such weights add up exactly, in any language.
double inEighths(double weight) {
    return std::round(8 * weight) / 8;
}

/// A gazetteer has many names for a famous site. Ptolemy says which towns are capitals, and names provinces
/// after some.
double fameOf(const LocatedPlace& place) {
    static const QRegularExpression capital("m[eē]tropol|basileion|\\bast[uy]\\b|\\burbs\\b",
                                            QRegularExpression::CaseInsensitiveOption);
    // More names than these only show that more languages were collected.
    constexpr double mostNames = 12;
    constexpr int lettersOfARoot = 5;
    const double chance = !place.site ? 0 : place.site->probability.value_or(1);
    const double names =
        chance > 0.5 ? chance * std::log2(2 + std::min<double>(mostNames, place.site->site.names.size())) : 0;
    if (place.kind != PlaceKind::Town && place.kind != PlaceKind::Harbour)
        return inEighths(place.kind == PlaceKind::Boundary ? 0 : names);
    const QString root = withoutMarks(place.shownName()).left(lettersOfARoot);
    const bool eponymous =
        root.size() == lettersOfARoot && place.shownProvince().contains(root, Qt::CaseInsensitive);
    return inEighths(1 + 1.5 * names + (eponymous || capital.match(place.name()).hasMatch() ? 1.5 : 0));
}

/// A title may be "Londinium/Augusta" or "Albis (river)".
QStringList partsOf(const QString& title) {
    static const QRegularExpression separators(R"(/|, | ?\(.*\)| (fl\.|flumen|river)$)");
    return title.split(separators, Qt::SkipEmptyParts);
}

} // namespace

void SearchEntry::addNames(const QStringList& texts, int remoteness) {
    for (const QString& text : texts)
        if (!text.isEmpty() && std::ranges::count(names, text, &Name::text) == 0)
            names.push_back({text, remoteness});
}

QString identityInWords(const LocatedPlace& place) {
    if (!place.site)
        return place.shownName() + (place.denial() == nullptr             ? QString()
                                    : place.verdict() == Verdict::Unknown ? tr(" (not known)")
                                                                          : tr(" (not a place)"));
    const CandidateRecord& own = *place.site;
    const std::optional<int> percent = place.percent();
    const QString doubt = joined({own.isPossible()                 ? tr("possible")
                                  : place.grade == Grade::Doubtful ? tr("doubtful")
                                                                   : QString(),
                                  percent ? QString::number(*percent) + '%' : QString(),
                                  place.contradicts() ? tr("contradicts its neighbours") : QString()},
                                 ", ");
    return place.shownName() + (place.grade < Grade::Perhaps ? QStringLiteral(" = ") : tr(", perhaps ")) +
           (own.site.name.isEmpty() ? coordinatesInWords(own.site.position) : own.site.shownName()) +
           (doubt.isEmpty() ? QString() : " (" + doubt + ')');
}

SearchEntry searchEntryOf(const LocatedPlace& place, const std::vector<SiteRecord>& nearby) {
    constexpr int ofAnother = 5;
    SearchEntry entry{
        place.id,
        joined({identityInWords(place), place.passage, place.shownProvince()}, QStringLiteral(" · ")),
        fameOf(place)};
    entry.addNames(QStringList{place.label, place.label.section(", ", 0, 0)} + place.names, 0);
    if (place.site) {
        const int doubt = place.grade <= Grade::Sure                                      ? 0
                          : place.grade < Grade::Perhaps || place.site->probability > 0.5 ? 1
                                                                                          : 4;
        entry.addNames(partsOf(place.site->site.name), doubt);
        entry.addNames(place.site->site.names, doubt + 1);
    }
    for (const CandidateRecord& rival : place.rivals())
        entry.addNames({tr("rival %1").arg(rival.site.name)}, ofAnother);
    for (const SiteRecord& site : nearby)
        for (const QString& name : QStringList(site.name) + site.names)
            entry.addNames({tr("near %1").arg(name)}, ofAnother);
    if (!place.passage.isEmpty())
        entry.passages.emplace_back(place.passage, QString());
    for (const PlaceRecord::Witness& own : place.witnesses)
        if (!own.passage.isEmpty() && own.passage != place.passage)
            entry.passages.emplace_back(own.passage, own.siglum);
    return entry;
}

SearchEntry searchEntryOf(const QString& kind, const QString& title, const QString& where,
                          const QStringList& members) {
    const double size = std::log2(static_cast<double>(members.size()));
    SearchEntry entry{.key = kind + ' ' + title,
                      .line = tr("%1 (%2)").arg(title, joined({kind, where}, ", ")),
                      .weight = inEighths(kind == "province" ? 7 + size / 4
                                          : kind == "range"  ? 1 + size
                                                             : 4.25 + 1.25 * size),
                      .kind = kind,
                      .title = title,
                      .members = members};
    entry.addNames({title}, 0);
    return entry;
}

} // namespace ptolemy::plugin
