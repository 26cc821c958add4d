#include "plugin/publish/atlas/sheet_layers.h"

#include "plugin/publish/atlas/seas.h"
#include "plugin/qgis/layers/modern_layers.h"
#include "plugin/qgis/layers/spacing.h"

namespace ptolemy::plugin {
namespace {

/// The PDF would hold all that lies outside the frame too.
Layer cutTo(Layer layer, const QgsRectangle& view) {
    for (Row row : std::exchange(layer.rows, {}))
        if (const QgsGeometry whole = geometryOf(row); whole.boundingBoxIntersects(view)) {
            QgsGeometry cut = QgsGeometry(whole).clipped(view);
            cut.convertToMultiType();
            row.wkb = wkbOf(cut.densifyByDistance(2));
            layer.rows.push_back(row);
        }
    layer.geometryType = static_cast<int>(QgsWkbTypes::multiType(wkbTypeOf(layer)));
    return layer;
}

/// Whether a label there would keep clear of those that are taken, on a map of about so many labels across.
bool takeRoom(std::vector<Pair>& taken, Pair at, const QgsRectangle& view, double across) {
    const Pair room{view.width() / across, view.width() / across / 4};
    if (!view.contains(QgsPointXY(at.lon, at.lat)) ||
        std::any_of(taken.begin(), taken.end(), [&](Pair other) { return largest((at - other) / room) < 1; }))
        return false;
    taken.push_back(at);
    return true;
}

} // namespace

SheetLayers::SheetLayers(const Atlas& atlas)
    : atlas_(atlas), whole_(atlas.whole != nullptr ? *atlas.whole : atlas), key_(keyOf(atlas)),
      features_(featuresLayer(whole_, findFeatures(whole_), {MapFrame::Ancient})),
      sea_(seaOf(whole_, MapFrame::Ancient)), rivers_(modernRivers()), towns_(modernTowns()) {
    for (const MapFrame frame : {MapFrame::Ancient, MapFrame::Modern}) {
        places_[frame] = placesLayer(atlas, frame);
        coasts_[frame] = outlinesLayer(whole_, {frame});
    }
}

std::vector<Layer> SheetLayers::modernMap(const QgsRectangle& view, bool withTowns) const {
    constexpr std::size_t mostTowns = 10;
    std::vector<ModernFeature> towns;
    std::vector<Pair> taken;
    for (const ModernFeature& town : towns_)
        if (const QgsPointXY at = town.geometry.asPoint(); withTowns && taken.size() < mostTowns &&
                                                           !view.isEmpty() &&
                                                           takeRoom(taken, {at.x(), at.y()}, view, 5))
            towns.push_back(town);

    const int leastRank = view.width() > 60 ? 4 : view.width() > 20 ? 7 : 12;
    const double tolerance = view.width() / 2500;
    std::vector<ModernFeature> rivers;
    for (const ModernFeature& river : rivers_)
        if (river.rank <= leastRank && river.geometry.boundingBoxIntersects(view))
            rivers.push_back({river.name, river.geometry.simplify(tolerance), river.rank});

    const QgsRectangle around = view.buffered(view.width() / 50);
    return {townsLayer(towns, false), cutTo(riversLayer(rivers, false), around),
            landLayer(around, tolerance)};
}

std::vector<Layer> SheetLayers::of(const AtlasSheet& sheet, MapFrame frame, const QgsRectangle& view,
                                   double widthMm) const {
    const QgsRectangle around = view.buffered(view.width() / 50);
    std::vector<Layer> layers{ownPlaces(sheet, frame, view, widthMm), otherPlaces(sheet, frame, view),
                              cutTo(coasts_.at(frame), around)};
    if (frame == MapFrame::Modern) {
        layers.push_back(ellipses(sheet, view));
        std::ranges::move(modernMap(view, sheet.kind != AtlasSheet::World || sheet.places.size() <= crowd),
                          std::back_inserter(layers));
        return layers;
    }
    Layer sea{WkbType::MultiPolygon, wgs84(), seaStyle()};
    if (!sea_.isEmpty())
        sea.add({}, sea_);
    layers.push_back(cutTo(features_, around));
    if (sheet.kind == AtlasSheet::World) {
        // Only the great rivers have room for a name.
        for (Row& row : layers.back().rows)
            if (geometryOf(row).length() < view.width() / 14)
                row.values[features_.find("main")] = false;
        layers.push_back(graticuleLayer(extentOfPlaces(atlas_, sheet.places, frame),
                                        view.width() > 100  ? 10
                                        : view.width() > 60 ? 5
                                                            : 1,
                                        0));
    }
    layers.push_back(cutTo(sea, around));
    return layers;
}

std::vector<Layer> SheetLayers::legendOf(AtlasSheet::Kind kind) const {
    const bool world = kind == AtlasSheet::World;
    std::vector<Layer> key;
    const auto add = [&](bool shown, WkbType type, const Style& style) {
        if (shown)
            key.emplace_back(Layer{type, wgs84(), style}).add({});
    };
    add(true, WkbType::Point, printedStyle(key_, false));
    add(!world, WkbType::Point, backgroundPointStyle());
    add(!world, WkbType::Polygon, plainEllipseStyle(atlas_.probability));
    for (const auto& [frame, coasts] : coasts_)
        add(!coasts.rows.empty(), WkbType::LineString, coasts.style);
    add(!sea_.isEmpty(), WkbType::Polygon, seaStyle());
    add(!features_.rows.empty(), WkbType::LineString, features_.style);
    add(!rivers_.empty(), WkbType::LineString, modernRiverStyle());
    add(!towns_.empty() && !(world && atlas_.places.size() > crowd), WkbType::Point, modernTownStyle());
    return key;
}

Layer SheetLayers::ownPlaces(const AtlasSheet& sheet, MapFrame frame, const QgsRectangle& view,
                             double widthMm) const {
    constexpr double nameMm = 12;
    const Layer& all = places_.at(frame);
    const bool whole = sheet.kind == AtlasSheet::World;
    Layer own{WkbType::Point, wgs84(), printedStyle(key_, whole)};
    own.columns = all.columns;
    std::vector<std::size_t> order = sheet.places;
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
        const AtlasPlace& place = atlas_.places[i];
        return std::pair(place.importance, place.match() != nullptr ? place.match()->site.names.size() : 0);
    });
    // QGIS would rather place two lesser names than one great one. So the world's names are chosen here.
    std::vector<Pair> taken;
    for (const std::size_t i : order) {
        own.rows.push_back(all.rows[i]);
        if (const AtlasPlace& place = atlas_.places[i]; whole && order.size() > crowd)
            own.rows.back().values[all.find("repeated")] =
                place.importance < 2 || place.stray ||
                !takeRoom(taken, place.at(frame), view, widthMm / nameMm);
    }
    return own;
}

Layer SheetLayers::otherPlaces(const AtlasSheet& sheet, MapFrame frame, const QgsRectangle& view) const {
    // From this importance on, a neighbour helps the reader to find their way.
    constexpr int landmark = 4;
    std::set<std::size_t> own;
    for (const std::size_t i : sheet.places)
        own.insert(atlas_.places[i].index);
    Layer others{WkbType::Point, wgs84(), backgroundPointStyle()};
    std::vector<Pair> taken;
    for (const AtlasPlace& place : whole_.places)
        if (const Pair at = place.at(frame);
            !own.contains(place.index) && view.contains(QgsPointXY(at.lon, at.lat)))
            others.add({{"label", place.importance >= landmark && takeRoom(taken, at, view, 5)
                                      ? place.shownName() + place.marks()
                                      : QString()}},
                       pointAt(at));
    return others;
}

Layer SheetLayers::ellipses(const AtlasSheet& sheet, const QgsRectangle& view) const {
    constexpr double largestShare = 0.09;
    std::vector<std::size_t> predicted;
    std::vector<std::pair<ModernPoint, Ellipse>> shapes;
    for (const std::size_t i : sheet.places)
        if (const AtlasPlace& place = atlas_.places[i];
            sheet.kind == AtlasSheet::Province && place.match() == nullptr &&
            place.ellipse.major < largestShare * view.height() * kmPerDegree) {
            predicted.push_back(i);
            shapes.emplace_back(place.computed, place.ellipse);
        }
    const std::vector<bool> room = withRoom(shapes, 0);
    Layer layer{WkbType::Polygon, wgs84(), plainEllipseStyle(atlas_.probability)};
    layer.declare({{"id", ""}});
    for (std::size_t k = 0; k < shapes.size(); ++k)
        if (room[k])
            layer.add({{"id", atlas_.places[predicted[k]].id}},
                      ellipseAround(shapes[k].first, shapes[k].second));
    return layer;
}

} // namespace ptolemy::plugin
