#include "plugin/atlas/sheet_plan.h"

#include "core/base/format.h"
#include "core/base/statistics.h"
#include "core/geo/sphere.h"

namespace ptolemy::plugin {
namespace {

QString subtitleOf(const Atlas& atlas, const std::vector<std::size_t>& places) {
    std::map<std::string, int> counts;
    std::vector<double> reaches;
    for (const std::size_t i : places) {
        ++counts[atlas.places[i].locatedBy()];
        if (!atlas.places[i].match)
            reaches.push_back(atlas.places[i].ellipse.major);
    }
    return tr("Places: %1. Identified by scholars: %2. Matched by machine: %3. Lost: %4.")
               .arg(places.size())
               .arg(counts["given"])
               .arg(counts["matched"])
               .arg(counts["predicted"]) +
           (reaches.empty() ? QString()
                            : ' ' + tr("Their %1% ellipses reach a median of %2 km.")
                                        .arg(100 * atlas.probability)
                                        .arg(qs(fixed(median(reaches), 0))));
}

QString shortened(const QString& text, int characters) {
    return text.size() > characters ? text.left(characters - 1) + QChar(0x2026) : text;
}

/// "Tamia · 2 · 56.6 N 3.4 W ±40", under its label or its river.
std::pair<QString, QString> indexEntry(const AtlasPlace& place, int sheet, int characters) {
    const Pair at = place.at(MapFrame::Modern);
    const int decimals = place.match ? 2 : 1;
    const QString rest =
        QStringLiteral(" · %1 · %2%3 %4%5%6")
            .arg(QString::number(sheet), qs(fixed(std::abs(at.lat), decimals)), at.lat < 0 ? "S" : "N",
                 qs(fixed(std::abs(at.lon), decimals)), at.lon < 0 ? "W" : "E",
                 !place.match ? QStringLiteral(" ±") + qs(fixed(place.ellipse.major, 0))
                 : place.match->matched
                     ? (place.match->site.doubted ? QStringLiteral(" †?") : QStringLiteral(" †"))
                     : QString());
    // "Source of the Albis" stands under "Albis, source".
    const QString label = place.shownName();
    const QString ofFeature = tr(" of the %1").arg(place.feature);
    const QString name = !place.feature.isEmpty() && label.contains(ofFeature)
                             ? place.feature + ", " + label.left(1).toLower() + label.mid(1).remove(ofFeature)
                             : label;
    return {withoutMarks(name).toLower(),
            shortened(name, std::max(8, characters - static_cast<int>(rest.size()))) + rest};
}

} // namespace

std::vector<AtlasSheet> planSheets(const Atlas& atlas, const QString& title, const IndexRoom& room) {
    std::vector<AtlasSheet> sheets{{AtlasSheet::World, title}};
    QHash<QString, std::size_t> sheetOf;
    std::vector<std::pair<QString, QString>> entries;
    const bool divided = std::any_of(atlas.places.begin(), atlas.places.end(),
                                     [](const AtlasPlace& place) { return !place.province.isEmpty(); });
    for (std::size_t i = 0; i < atlas.places.size(); ++i) {
        const QString province = atlas.places[i].shownProvince();
        if (!sheetOf.contains(province)) {
            sheetOf[province] = sheets.size();
            sheets.push_back({AtlasSheet::Province, !province.isEmpty() ? capitalised(province)
                                                    : divided           ? tr("Places without a province")
                                                                        : title});
        }
        sheets.front().places.push_back(i);
        sheets[sheetOf[province]].places.push_back(i);
        entries.push_back(
            indexEntry(atlas.places[i], static_cast<int>(sheetOf[province]) + 1, room.characters));
    }
    QStringList lines{tr("SHEETS")};
    for (std::size_t s = 0; s < sheets.size(); ++s) {
        sheets[s].subtitle = subtitleOf(atlas, sheets[s].places);
        lines << shortened(QString::number(s + 1) + "  " + sheets[s].title.simplified(), room.characters);
    }
    for (const auto& [id, name] : atlas.unlocated)
        entries.emplace_back(withoutMarks(name).toLower(),
                             shortened(name.isEmpty() ? id : name.simplified(), room.characters / 2) +
                                 tr(" · no coordinates"));
    std::sort(entries.begin(), entries.end());
    lines << QString() << tr("PLACES");
    for (const auto& [key, line] : entries)
        lines << line;
    for (int first = 0; first < lines.size(); first += room.lines) {
        if (sheets.back().kind != AtlasSheet::Index || sheets.back().columns.size() == room.columns)
            sheets.push_back({AtlasSheet::Index, tr("Index"),
                              tr("Each place has its sheet and its modern position in degrees. † marks a "
                                 "machine's match, ? its editors' doubt, and ± the reach in km of a lost "
                                 "place's %1% ellipse.")
                                  .arg(100 * atlas.probability)});
        sheets.back().columns << lines.mid(first, room.lines).join('\n');
    }
    return sheets;
}

QgsRectangle extentOfPlaces(const Atlas& atlas, const std::vector<std::size_t>& places, MapFrame frame) {
    constexpr double leastDegrees = 1.5;
    std::vector<Pair> points;
    points.reserve(places.size());
    for (const std::size_t i : places)
        if (!atlas.places[i].stray)
            points.push_back(atlas.places[i].at(frame));
    if (points.empty())
        points.push_back(atlas.places[places.at(0)].at(frame));
    const double meridian = centralMeridian(points);
    Pair low;
    Pair high;
    for (const Axis axis : axes) {
        std::vector<double> values;
        values.reserve(points.size());
        for (const Pair point : points)
            values.push_back(axis == Axis::Lon ? longitudeNear(point.lon, meridian) : point.lat);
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
