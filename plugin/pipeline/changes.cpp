#include "plugin/pipeline/changes.h"

#include "core/base/format.h"
#include "core/base/statistics.h"
#include "core/geo/sphere.h"

#include <QHash>
#include <QMap>

namespace ptolemy::plugin {

namespace {

/// Of those that have a result.
QHash<QString, const LocatedPlace*> byId(const std::vector<LocatedPlace>& places) {
    QHash<QString, const LocatedPlace*> found;
    for (const LocatedPlace& place : places)
        if (place.status)
            found[place.id] = &place;
    return found;
}

Changes::Change changeBetween(const LocatedPlace& before, const LocatedPlace& after) {
    // A move is notable beyond both of these: kilometres, and a share of the earlier major semi-axis.
    constexpr double leastKm = 5;
    constexpr double leastShare = 0.1;
    Changes::Change change{&before, &after, {}, distanceKm(before.computed, after.computed)};
    const bool sameMatch = before.match() != nullptr && after.match() != nullptr
                               ? samePosition(before.position(), after.position())
                               : before.match() == after.match();
    for (const auto& [kind, differs] :
         {std::pair("status", before.status != after.status),
          {"unit", before.unit != after.unit},
          {"match", !sameMatch},
          {"position", change.km > std::max(leastKm, leastShare * before.ellipse.major)}})
        if (differs)
            change.kinds << kind;
    return change;
}

std::vector<QStringList> rowsOf(const Tally& before, const Tally& after) {
    std::vector<QStringList> rows;
    for (const auto& [name, count] : {std::pair("Control points", &Tally::controlPoints),
                                      {"Sites that contradict their neighbours", &Tally::contradictions}})
        rows.push_back({tr(name), QString::number(before.*count), QString::number(after.*count)});
    const auto km = [](const std::optional<double>& value) {
        return value ? tr("%1 km").arg(qs(fixed(*value, 0))) : QStringLiteral("–");
    };
    for (const auto& [name, median] : {std::pair("Median miss of the sites", &Tally::missKm),
                                       {"Error to expect of a prediction", &Tally::expectedErrorKm},
                                       {"Median reach of the ellipses", &Tally::reachKm}})
        rows.push_back({tr(name), km((before.*median)()), km((after.*median)())});
    return rows;
}

QStringList mostChanged(const std::vector<Changes::Change>& changes) {
    constexpr int most = 3;
    QMap<QString, int> counts;
    for (const Changes::Change& change : changes)
        if (change.kinds.contains("match") && !change.place().shownProvince().isEmpty())
            ++counts[change.place().shownProvince()];
    QStringList provinces = counts.keys();
    std::stable_sort(provinces.begin(), provinces.end(),
                     [&](const QString& a, const QString& b) { return counts[a] > counts[b]; });
    return provinces.mid(0, most);
}

QString summaryOf(const std::vector<Changes::Change>& changes, const QString& earlier) {
    if (changes.empty())
        return tr("Nothing has changed notably since %1.").arg(earlier);
    std::map<QString, int> counts;
    std::vector<double> km;
    for (const Changes::Change& change : changes) {
        for (const QString& kind : change.kinds)
            ++counts[kind];
        if (change.kinds.contains("position"))
            km.push_back(change.km);
    }
    QStringList kinds;
    for (const auto& [kind, words] : {std::pair("match", tr("%1 in identification")),
                                      {"status", tr("%1 in status")},
                                      {"unit", tr("%1 in unit")},
                                      {"position", tr("%1 in position")}})
        if (counts[kind] > 0)
            kinds << words.arg(counts[kind]);
    QString text =
        (changes.size() == 1 ? tr("Since %1, %2 place has changed") : tr("Since %1, %2 places have changed"))
            .arg(earlier, QString::number(changes.size())) +
        (kinds.isEmpty() ? QString() : ": " + kinds.join(", ")) + '.';
    const QString name = changes.front().place().shownName();
    const QString farthest = qs(fixed(changes.front().km, 0));
    if (km.size() == 1)
        text += ' ' + tr("%1 moved by %2 km.").arg(name, farthest);
    else if (!km.empty())
        text += ' ' + tr("They moved by a median of %1 km, and the farthest, %2, by %3 km.")
                          .arg(qs(fixed(median(km), 0)), name, farthest);
    if (counts["added"] + counts["removed"] > 0)
        text += ' ' + tr("Places added: %1. Places removed: %2.").arg(counts["added"]).arg(counts["removed"]);
    return text;
}

} // namespace

std::array<std::tuple<std::string, QString, QString>, 3> Changes::Change::states() const {
    const auto of = [](const LocatedPlace* own) {
        return own != nullptr ? QStringList{own->statusWord(), own->unit, own->matchName()} : QStringList();
    };
    const QStringList from = of(before);
    const QStringList to = of(after);
    return {{{"status", from.value(0), to.value(0)},
             {"unit", from.value(1), to.value(1)},
             {"match", from.value(2), to.value(2)}}};
}

Changes::Changes(const std::vector<LocatedPlace>& earlier, const std::vector<LocatedPlace>& present,
                 const QString& name, const Provinces& provinces)
    : earlierName(name) {
    QHash<QString, const LocatedPlace*> left = byId(earlier);
    for (const LocatedPlace& place : present) {
        if (!place.status)
            continue;
        const LocatedPlace* before = left.take(place.id);
        if (Change change =
                before == nullptr ? Change{nullptr, &place, {"added"}} : changeBetween(*before, place);
            !change.kinds.isEmpty())
            list.push_back(std::move(change));
    }
    for (const LocatedPlace& place : earlier)
        if (left.contains(place.id))
            list.push_back({&place, nullptr, {"removed"}});
    std::erase_if(list, [&](const Change& change) { return !provinces.holds(change.place()); });
    std::stable_sort(list.begin(), list.end(), [](const Change& a, const Change& b) { return a.km > b.km; });
    summary = joined({provinces.title(), summaryOf(list, name)}, ": ");
    const auto compare = [&](const QString& title, const auto& holds) {
        comparisons.push_back({title, rowsOf(Tally(earlier, holds), Tally(present, holds))});
    };
    compare(provinces.all() ? tr("All places") : provinces.title(),
            [&](const LocatedPlace& place) { return provinces.holds(place); });
    for (const QString& title : provinces.all() ? mostChanged(list) : QStringList())
        if (!std::ranges::all_of(present, [&](const LocatedPlace& place) {
                return !place.status || place.shownProvince() == title;
            }))
            compare(capitalised(title),
                    [&](const LocatedPlace& place) { return place.shownProvince() == title; });
}

QString Changes::sideBySide() const {
    QStringList lines;
    for (const auto& [title, rows] : comparisons) {
        lines << tr("%1, in %2 | now:").arg(title, earlierName);
        for (const QStringList& row : rows)
            lines << QStringLiteral("    %1: %2 | %3").arg(row[0], row[1], row[2]);
    }
    return lines.join('\n');
}

std::vector<std::string> earlierUnits(const std::vector<LocatedPlace>& earlier,
                                      const std::vector<PlaceRecord>& places) {
    const QHash<QString, const LocatedPlace*> known = byId(earlier);
    std::vector<std::string> units;
    bool shared = false;
    for (const PlaceRecord& place : places) {
        const LocatedPlace* before = known.value(place.id);
        units.push_back(before != nullptr ? before->unit.toStdString() : std::string());
        shared = shared || before != nullptr;
    }
    return shared ? units : std::vector<std::string>();
}

} // namespace ptolemy::plugin
