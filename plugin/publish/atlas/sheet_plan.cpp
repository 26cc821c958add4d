#include "plugin/publish/atlas/sheet_plan.h"

#include "core/base/lists.h"
#include "core/base/statistics.h"
#include "core/geo/sphere.h"

#include <set>

namespace ptolemy::plugin {
namespace {

/// A map of half an A3 page has room for the names of about the first number. With fewer than the second it
/// looks empty.
constexpr std::size_t mostOnASheet = 145;
constexpr std::size_t fewestOnASheet = 20;
/// Up to so many names find room beside the spot that another has taken.
constexpr std::size_t mostCrowded = 40;
/// Of a map, in its widths.
constexpr double mapHeight = 1.2;

QString subtitleOf(const Atlas& atlas, const std::vector<std::size_t>& places) {
    Tally tally;
    for (const std::size_t i : places)
        tally.add(atlas.places[i]);
    return joined({tr("Places: %1.").arg(tally.gradesInWords()), tally.errorsInWords()});
}

/// Unless they are most of the places.
std::vector<std::size_t> withoutStrays(const Atlas& atlas, const std::vector<std::size_t>& places) {
    std::vector<std::size_t> rest = places;
    std::erase_if(rest, [&](std::size_t i) { return atlas.places[i].stray; });
    return 2 * rest.size() > places.size() ? rest : places;
}

/// Between the closest of their places on Ptolemy's map, in degrees.
double gapBetween(const Atlas& atlas, const AtlasSheet& first, const AtlasSheet& second) {
    double least = INFINITY;
    const std::vector<std::size_t> others = withoutStrays(atlas, second.places);
    for (const std::size_t a : withoutStrays(atlas, first.places))
        for (const std::size_t b : others)
            least = std::min(least, arcDegrees(atlas.places[a].used, atlas.places[b].used));
    return least;
}

/// Each goes to the neighbour with which it needs the smallest map.
void joinTiny(const Atlas& atlas, std::vector<AtlasSheet>& sheets) {
    for (std::size_t s = 0; s < sheets.size(); ++s) {
        if (sheets[s].places.empty() || sheets[s].places.size() >= fewestOnASheet)
            continue;
        // A neighbour is about as near as the nearest.
        std::vector<double> gaps(sheets.size(), INFINITY);
        for (std::size_t other = 0; other < sheets.size(); ++other)
            gaps[other] = other == s ? INFINITY : gapBetween(atlas, sheets[s], sheets[other]);
        const double widestGap = std::min(12.0, 1.5 * *std::min_element(gaps.begin(), gaps.end()) + 0.75);
        std::pair<double, std::size_t> best{INFINITY, s};
        for (std::size_t other = 0; other < sheets.size(); ++other) {
            std::vector<std::size_t> both = sheets[other].places;
            both.insert(both.end(), sheets[s].places.begin(), sheets[s].places.end());
            if (both.size() <= mostOnASheet && gaps[other] < widestGap) {
                const QgsRectangle extent = extentOfPlaces(atlas, both, MapFrame::Ancient);
                best = std::min(best, {std::max(extent.width(), extent.height()), other});
            }
        }
        if (best.second == s)
            continue;
        AtlasSheet& first = sheets[std::min(s, best.second)];
        AtlasSheet& second = sheets[std::max(s, best.second)];
        first.title += QStringLiteral(" · ") + second.title;
        first.places.insert(first.places.end(), second.places.begin(), second.places.end());
        second.places.clear();
    }
    std::erase_if(sheets, [](const AtlasSheet& sheet) { return sheet.places.empty(); });
}

/// How many places lie so close to another that their names want the same room on the map.
std::size_t crowdedAmong(const Atlas& atlas, const std::vector<std::size_t>& places, MapFrame frame) {
    // So many names fit side by side into a map, and so many lines of them into the same length.
    constexpr Pair names{12, 48};
    const QgsRectangle extent = extentOfPlaces(atlas, places, frame);
    const Pair km = kmPerDegreeAt(extent.center().y());
    const double widthKm = std::max(km.lon * extent.width(), km.lat * extent.height() / mapHeight);
    std::set<std::pair<long, long>> taken;
    for (const std::size_t i : places) {
        const Pair cell = 1 / widthKm * names * km * atlas.places[i].at(frame);
        taken.emplace(std::lround(cell.lon), std::lround(cell.lat));
    }
    return places.size() - taken.size();
}

/// Cuts the places across their longer side, until each part has room.
void split(const Atlas& atlas, AtlasSheet sheet, std::vector<AtlasSheet>& sheets) {
    const bool crowded = sheet.places.size() >= 4 * fewestOnASheet &&
                         std::max(crowdedAmong(atlas, sheet.places, MapFrame::Ancient),
                                  crowdedAmong(atlas, sheet.places, MapFrame::Modern)) > mostCrowded;
    const std::size_t parts =
        std::max<std::size_t>((sheet.places.size() + mostOnASheet - 1) / mostOnASheet, crowded ? 2 : 1);
    if (parts <= 1) {
        sheets.push_back(std::move(sheet));
        return;
    }
    const QgsRectangle extent = extentOfPlaces(atlas, sheet.places, MapFrame::Ancient);
    const bool wide =
        mapHeight * extent.width() * std::cos(extent.center().y() * radiansPerDegree) > extent.height();
    std::ranges::stable_sort(sheet.places, {}, [&](std::size_t i) {
        return wide ? atlas.places[i].used.lon : -atlas.places[i].used.lat;
    });
    const auto cut =
        sheet.places.begin() + static_cast<std::ptrdiff_t>(sheet.places.size() * (parts / 2) / parts);
    split(atlas, {sheet.kind, sheet.title, {}, {sheet.places.begin(), cut}}, sheets);
    split(atlas, {sheet.kind, sheet.title, {}, {cut, sheet.places.end()}}, sheets);
}

} // namespace

std::vector<AtlasSheet> planSheets(const Atlas& atlas, const QString& title) {
    std::vector<AtlasSheet> sheets{{AtlasSheet::World, title}};
    std::vector<AtlasSheet> provinces;
    QHash<QString, std::size_t> sheetOf;
    const bool divided = std::any_of(atlas.places.begin(), atlas.places.end(),
                                     [](const AtlasPlace& place) { return !place.province.isEmpty(); });
    for (std::size_t i = 0; i < atlas.places.size(); ++i) {
        const QString province = atlas.places[i].shownProvince();
        if (!sheetOf.contains(province)) {
            sheetOf[province] = provinces.size();
            provinces.push_back({AtlasSheet::Province, !province.isEmpty() ? capitalised(province)
                                                       : divided           ? tr("Places without a province")
                                                                           : title});
        }
        sheets.front().places.push_back(i);
        provinces[sheetOf[province]].places.push_back(i);
    }
    joinTiny(atlas, provinces);
    for (const AtlasSheet& province : provinces) {
        const std::size_t first = sheets.size();
        split(atlas, province, sheets);
        for (std::size_t s = first; s < sheets.size() && sheets.size() > first + 1; ++s)
            sheets[s].title += tr(", part %1 of %2").arg(s - first + 1).arg(sheets.size() - first);
    }
    if (atlas.whole != nullptr)
        sheets.erase(sheets.begin());
    for (AtlasSheet& sheet : sheets)
        sheet.subtitle = subtitleOf(atlas, sheet.places);
    return sheets;
}

QgsRectangle extentOfPlaces(const Atlas& atlas, const std::vector<std::size_t>& places, MapFrame frame) {
    constexpr double leastDegrees = 1.5;
    const std::vector<Pair> points =
        pointsOf(withoutStrays(atlas, places), [&](std::size_t i) { return atlas.places[i].at(frame); });
    const double meridian = centralMeridian(points);
    Pair low;
    Pair high;
    for (const Axis axis : axes) {
        std::vector<double> values = eachOf(points, [&](Pair point) {
            return axis == Axis::Lon ? longitudeNear(point.lon, meridian) : point.lat;
        });
        const double from = quantile(values, 0.03);
        const double to = quantile(values, 0.97);
        const double reach = to - from + leastDegrees;
        std::erase_if(values, [&](double value) { return value < from - reach || value > to + reach; });
        const double margin = std::max(0.06 * (quantile(values, 1) - quantile(values, 0)), leastDegrees / 3);
        low[axis] = quantile(values, 0) - margin;
        high[axis] = quantile(values, 1) + margin;
    }
    return QgsRectangle(low.lon, std::max(-89.0, low.lat), high.lon, std::min(89.0, high.lat));
}

} // namespace ptolemy::plugin
