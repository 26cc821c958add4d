#include "plugin/layers/changes.h"

#include "core/base/format.h"
#include "core/geo/sphere.h"
#include "plugin/input/points.h"
#include "plugin/input/source.h"
#include "plugin/styles/rectified_styles.h"

namespace ptolemy::plugin {
namespace {

/// A move is notable beyond both of these: kilometres, and a share of the earlier ellipse's major semi-axis.
constexpr double leastKm = 5;
constexpr double leastShare = 0.1;

} // namespace

Changes::Changes(Run& run, const Places& places)
    : places_(places), table_(readTable(run, "PREVIOUS")), rows_(readRectified(run, table_)) {
    for (const RectifiedRow& row : rows_)
        byId_[row.id] = &row;
    if (std::none_of(places.catalogue.begin(), places.catalogue.end(),
                     [&](const Place& place) { return byId_.contains(qs(place.id)); }))
        fail(tr("%1 has none of the ids of %2, so it is no earlier result for these places.")
                 .arg(table_.name, places.ancient.name));
}

std::vector<std::string> Changes::earlierUnits() const {
    const int column = table_.column("unit");
    std::vector<std::string> units;
    for (const Place& place : places_.catalogue) {
        const RectifiedRow* row = byId_.value(qs(place.id));
        units.push_back(row == nullptr ? std::string()
                                       : idText(row->row->values.value(column)).toStdString());
    }
    return units;
}

void Changes::compareWith(const Rectification& result) {
    const int unit = table_.column("unit");
    const auto stateOf = [&](const RectifiedRow& row) {
        return State{row.status, idText(row.row->values.value(unit)), row.match, row.rectified,
                     row.modern.value_or(row.rectified)};
    };
    QHash<QString, const RectifiedRow*> left = byId_;
    for (std::size_t i = 0; i < result.places.size(); ++i) {
        const PlaceResult& place = result.places[i];
        const Place& given = places_.catalogue[i];
        const State after{statusName(place.status),
                          place.unit ? qs(result.units[*place.unit].name) : QString(),
                          place.match ? qs(given.candidates[place.match->candidate].name) : QString(),
                          place.rectified, place.match ? normalised(place.match->position) : place.rectified};
        const RectifiedRow* row = left.take(qs(given.id));
        if (row == nullptr) {
            changes_.push_back({qs(given.id), places_.name(i), {"added"}, std::nullopt, after});
            continue;
        }
        const State before = stateOf(*row);
        Change change{row->id, places_.name(i), {},
                      before,  after,           distanceKm(before.position, after.position)};
        const bool sameMatch = place.match && row->modern ? samePosition(place.match->position, *row->modern)
                                                          : !place.match && !row->modern;
        for (const auto& [kind, differs] :
             {std::pair("status", before.status != after.status),
              {"unit", before.unit != after.unit},
              {"match", !sameMatch},
              {"position", change.km > std::max(leastKm, leastShare * row->ellipse.major)}})
            if (differs)
                change.kinds << kind;
        if (!change.kinds.isEmpty())
            changes_.push_back(change);
    }
    const int name = findColumn(table_, Role::Name, Frame::Ancient);
    for (const RectifiedRow& row : rows_)
        if (left.contains(row.id))
            changes_.push_back({row.id, row.row->text(name), {"removed"}, stateOf(row), std::nullopt});
    std::stable_sort(changes_.begin(), changes_.end(),
                     [](const Change& a, const Change& b) { return a.km > b.km; });
}

QString Changes::summary() const {
    // A study names the result that it compares with, while a parameter's table is named after its file.
    const QString earlier = table_.name.startsWith("PREVIOUS") ? tr("the previous run") : table_.name;
    if (changes_.empty())
        return tr("Nothing has changed notably since %1.").arg(earlier);
    std::map<QString, int> counts;
    std::vector<double> km;
    for (const Change& change : changes_) {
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
        (changes_.size() == 1 ? tr("Since %1, %2 place has changed") : tr("Since %1, %2 places have changed"))
            .arg(earlier, QString::number(changes_.size())) +
        (kinds.isEmpty() ? QString() : ": " + kinds.join(", ")) + '.';
    const QString farthest = qs(fixed(changes_.front().km, 0));
    if (km.size() == 1)
        text += ' ' + tr("%1 moved by %2 km.").arg(changes_.front().name, farthest);
    else if (!km.empty())
        text += ' ' + tr("They moved by a median of %1 km, and the farthest, %2, by %3 km.")
                          .arg(qs(fixed(median(km), 0)), changes_.front().name, farthest);
    if (counts["added"] + counts["removed"] > 0)
        text += ' ' + tr("Places added: %1. Places removed: %2.").arg(counts["added"]).arg(counts["removed"]);
    return text;
}

Layer Changes::layerOf(const std::vector<Change>& changes, bool atSites) {
    const auto cellsOf = [](const Change& change) -> Cells {
        const State before = change.before.value_or(State());
        const State after = change.after.value_or(State());
        return {{"id", change.id},
                {"name", change.name},
                {"change", change.kinds.join(", ")},
                {"moved_km", onlyIf(change.before && change.after, change.km)},
                {"old_status", before.status.toStdString()},
                {"status", after.status.toStdString()},
                {"old_unit", before.unit.toStdString()},
                {"unit", after.unit.toStdString()},
                {"old_match", before.match.toStdString()},
                {"match", after.match.toStdString()}};
    };
    Layer layer{WkbType::LineString, wgs84(), changeStyle()};
    layer.declare(cellsOf({}));
    const auto at = [&](const State& state) { return atSites ? state.shown : state.position; };
    for (const Change& change : changes)
        layer.add(cellsOf(change),
                  change.before && change.after &&
                          !(atSites && samePosition(change.before->shown, change.after->shown))
                      ? lineThrough({plain(at(*change.before)), plain(at(*change.after))})
                      : QgsGeometry());
    return layer;
}

} // namespace ptolemy::plugin
