// The atlas's coasts in its three frames.

#include "core/coast/shore.h"
#include "core/geo/sphere.h"
#include "plugin/publish/atlas/atlas.h"

namespace ptolemy::plugin {

void Atlas::joinCoastsWith(const Catalogue& catalogue, const Land* land) {
    std::vector<CoastPoint> located;
    located.reserve(places.size());
    for (std::size_t i = 0; i < places.size(); ++i)
        located.push_back({asModern(vertexOf(i, MapFrame::Modern)), places[i].setting});
    const OrderedPlaces ordered(catalogue);
    coasts = joinCoasts(ordered, located, land);
    // A province's border may run along one river, in a list like that of a coast.
    std::erase_if(coasts, [&](const Outline& coast) {
        return std::all_of(coast.begin(), coast.end(), [&](std::size_t i) {
            return places[i].kind == PlaceKind::River && places[i].feature == places[coast.front()].feature;
        });
    });
    if (land == nullptr)
        return;
    for (const Outline& coast : coasts) {
        ModernPoint last = located[coast.front()].position;
        for (std::size_t k = 1; k < coast.size(); ++k) {
            Step& step = modernSteps_[{coast[k - 1], coast[k]}];
            // The line passes by a site that lies far inland, and a mountain that was not kept on the coast.
            const auto& [position, setting] = located[coast[k]];
            if (k + 1 < coast.size() && (land->at(position).inlandKm >= Land::farthestKm / 2 ||
                                         (places[coast[k]].match() == nullptr && setting == Setting::Inland)))
                continue;
            const std::optional<std::vector<ModernPoint>> way = land->shore().wayBetween(last, position);
            step.leap = !way && distanceKm(last, position) > 2 * Land::farthestKm;
            for (const ModernPoint point : way.value_or(std::vector<ModernPoint>()))
                step.points.push_back(plain(point));
            step.points.push_back(plain(last = position));
        }
    }
}

Pair Atlas::vertexOf(std::size_t place, MapFrame frame) const {
    const AtlasPlace& own = places[place];
    if (frame != MapFrame::Modern || own.match() == nullptr)
        return own.at(frame);
    // A result of an earlier release has no verdict but that of the units.
    if (!own.expected)
        return own.status == Status::GrossError && own.residualKm > 3 * own.ellipse.major
                   ? plain(own.computed)
                   : own.at(frame);
    return own.contradicts() ? plain(own.expected->position) : own.at(frame);
}

std::vector<Atlas::Stretch> Atlas::stretchesIn(MapFrame frame) const {
    std::vector<Stretch> stretches;
    for (const Outline& coast : coasts) {
        stretches.push_back({places[coast.front()].province, {vertexOf(coast.front(), frame)}});
        for (std::size_t k = 1; k < coast.size(); ++k) {
            const auto modern =
                frame == MapFrame::Modern ? modernSteps_.find({coast[k - 1], coast[k]}) : modernSteps_.end();
            const Step step =
                modern != modernSteps_.end() ? modern->second : Step{false, {vertexOf(coast[k], frame)}};
            std::vector<Pair>& points = stretches.back().points;
            if (!step.leap)
                points.insert(points.end(), step.points.begin(), step.points.end());
            if (const QString& province = places[coast[k]].province;
                step.leap || province != stretches.back().province)
                stretches.push_back({province, {step.leap ? step.points.back() : points.back()}});
        }
    }
    std::erase_if(stretches, [](const Stretch& stretch) { return stretch.points.size() < 2; });
    return stretches;
}

} // namespace ptolemy::plugin
