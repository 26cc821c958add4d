#include "plugin/publish/atlas/sheet_index.h"

#include "core/base/format.h"

namespace ptolemy::plugin {
namespace {

QStringList wrapped(QString text, int characters) {
    const QString indent(4, QChar(0xA0));
    QStringList lines;
    while (text.size() > characters) {
        const auto space = text.lastIndexOf(' ', characters);
        const auto end = space > characters / 3 ? space : characters;
        lines << text.left(end);
        text = indent + text.mid(end).trimmed();
    }
    return lines << text;
}

QString siteInIndex(const AtlasPlace& place) {
    const QString site = place.site.value_or(CandidateRecord()).site.shownName().simplified();
    const QString doubt = place.site && place.site->isPossible() ? tr("possibly") + ' ' : "= ";
    const int percent = place.percent().value_or(0);
    switch (place.grade) {
    case Grade::Scholar:
        return site.isEmpty() ? QString() : doubt + site;
    case Grade::Accepted:
        return doubt + site + QStringLiteral(" ✓");
    case Grade::Matched:
        return "= " + site + QStringLiteral(" †");
    case Grade::Perhaps:
        return tr("perhaps %1 %2%").arg(site, QString::number(percent));
    case Grade::Unidentified:
        return place.denial() != nullptr ? tr("not known") : QString();
    default:
        return QStringLiteral("= %1 †%2%").arg(site, QString::number(percent));
    }
}

/// "Tamia 2.3.13 · sheet 2 · 56.6N 3.4W ±40", under its label or its river.
QString entryOf(const AtlasPlace& place, std::size_t sheet) {
    const Pair at = place.at(MapFrame::Modern);
    const int decimals = place.match() != nullptr ? 2 : 1;
    // "Source of the Albis" stands under "Albis, source".
    const QString label = place.shownName().simplified();
    const QString ofFeature = tr(" of the %1").arg(place.feature);
    const QString name = !place.feature.isEmpty() && label.contains(ofFeature)
                             ? place.feature + ", " + label.left(1).toLower() + label.mid(1).remove(ofFeature)
                             : label;
    const QString position =
        QStringLiteral("%1%2\u00A0%3%4")
            .arg(qs(fixed(std::abs(at.lat), decimals)), at.lat < 0 ? "S" : "N",
                 qs(fixed(std::abs(at.lon), decimals)), at.lon < 0 ? "W" : "E") +
        (place.match() != nullptr ? QString()
                                  : QStringLiteral("\u00A0±") + qs(fixed(place.roundedEllipse().major, 0)));
    QStringList parts{name + place.marks().remove('?'), place.passage, QStringLiteral("[%1]").arg(sheet),
                      position, siteInIndex(place)};
    parts.removeAll(QString());
    return parts.join(' ');
}

} // namespace

std::vector<AtlasSheet> indexOf(const Atlas& atlas, const std::vector<AtlasSheet>& sheets,
                                const IndexRoom& room) {
    QStringList lines{tr("SHEETS")};
    std::vector<std::pair<QString, QString>> entries;
    const auto add = [&](const QString& entry) {
        entries.emplace_back(withoutMarks(entry).toLower(), entry);
    };
    for (std::size_t s = 0; s < sheets.size(); ++s) {
        lines << wrapped(QString::number(s + 1) + "  " + sheets[s].title.simplified(), room.characters);
        for (const std::size_t i :
             sheets[s].kind == AtlasSheet::Province ? sheets[s].places : std::vector<std::size_t>())
            add(entryOf(atlas.places[i], s + 1));
    }
    for (const LocatedPlace& place : atlas.unlocated)
        if (place.readings.empty())
            add(place.shownName().simplified() + tr(" · no coordinates"));
    std::sort(entries.begin(), entries.end());
    lines << QString() << tr("PLACES");
    for (const auto& [key, entry] : entries)
        lines << wrapped(entry, room.characters);
    std::vector<AtlasSheet> pages;
    for (int first = 0; first < lines.size(); first += room.lines) {
        if (pages.empty() || pages.back().columns.size() == room.columns)
            pages.push_back(
                {AtlasSheet::Index, tr("Index"),
                 tr("Name, passage, [sheet], modern position and site. ± is the reach in km of a "
                    "prediction's %1% ellipse. † marks a machine's match with its probability, ✓ "
                    "an accepted one, ? the doubt of the gazetteer's editors, ! a site that contradicts "
                    "its neighbours, and * an emended place.")
                     .arg(100 * atlas.probability)});
        pages.back().columns << lines.mid(first, room.lines).join('\n');
    }
    return pages;
}

} // namespace ptolemy::plugin
