#include "plugin/records/provinces.h"

#include "plugin/records/passages.h"

#include <QMap>
#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

QString keyOf(const PlaceRecord& place) {
    return place.province.isEmpty() ? place.provinceTitle : place.province;
}

QString folded(const QString& name) {
    return withoutMarks(name).toLower().replace('_', ' ').replace(',', ' ').simplified();
}

[[noreturn]] void refuse(const QString& name, const std::vector<LocatedPlace>& places) {
    QStringList titles;
    for (const LocatedPlace& place : places)
        if (!keyOf(place).isEmpty() && !titles.contains(place.shownProvince()))
            titles << place.shownProvince();
    if (const QStringList alike = titles.filter(name.left(4), Qt::CaseInsensitive); !alike.isEmpty())
        titles = alike;
    fail(tr("PROVINCES: \"%1\" is no province or chapter of these places. %2")
             .arg(name, titles.isEmpty() ? tr("They have no provinces.")
                                         : tr("They have: %1.").arg(titles.join(", "))));
}

} // namespace

Provinces::Provinces(const QString& text, const std::vector<LocatedPlace>& places) {
    const QStringList parts = text.simplified().split(',', Qt::SkipEmptyParts);
    QStringList titles;
    for (int first = 0, count = 0; first < parts.size(); first += count) {
        // A title may have a comma of its own, and so may a chapter such as II,11.
        QStringList added;
        for (count = std::min(3, static_cast<int>(parts.size()) - first); count > 0; --count)
            if (added = add(parts.mid(first, count).join(',').trimmed(), places); !added.isEmpty())
                break;
        if (added.isEmpty())
            refuse(parts[first].trimmed(), places);
        titles << added;
    }
    titles.removeDuplicates();
    title_ = enumerated(titles);
}

QStringList Provinces::add(const QString& name, const std::vector<LocatedPlace>& places) {
    static const QRegularExpression citation(R"(^(\d|[IVivx]+)[., ] ?(\d+|[IVXivx]+)(\.\d+([-–]\d+)?)?$)");
    const QString wanted = folded(name);
    const Passage cited = citation.match(name).hasMatch() ? parsePassage(name) : Passage();
    QMap<QString, QString> titles;
    for (const LocatedPlace& place : places)
        if (!titles.contains(keyOf(place)) && !keyOf(place).isEmpty())
            titles[keyOf(place)] = place.shownProvince();
    QStringList added;
    for (auto own = titles.begin(); own != titles.end(); ++own)
        if (folded(own.key()) == wanted || folded(*own) == wanted) {
            codes_ << own.key();
            added << capitalised(*own);
        }
    if (!added.isEmpty() || !cited.known())
        return added;
    QSet<QString> inside;
    QSet<QString> outside;
    for (const LocatedPlace& place : places)
        if (!place.readings.empty())
            (cited.overlaps(parsePassage(place.passage)) ? inside : outside) << keyOf(place);
    if (inside.isEmpty())
        return {};
    passages_.push_back(cited);
    if (inside.intersects(outside) || inside.contains(QString()))
        return {tr("Geography %1").arg(passageIn(name))};
    for (auto own = titles.begin(); own != titles.end(); ++own)
        if (inside.contains(own.key())) {
            codes_ << own.key();
            added << capitalised(*own);
        }
    return added;
}

bool Provinces::holds(const PlaceRecord& place) const {
    return all() || codes_.contains(keyOf(place)) || std::ranges::any_of(passages_, [&](const Passage& own) {
               return own.overlaps(parsePassage(place.passage));
           });
}

} // namespace ptolemy::plugin
