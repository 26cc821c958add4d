#include "plugin/qgis/input/variants.h"

#include "core/base/lists.h"
#include "core/collation/collate.h"
#include "plugin/records/passages.h"
#include "plugin/records/renumbering.h"
#include "plugin/tables/limits.h"
#include "plugin/tables/name_columns.h"
#include "plugin/tables/place_text.h"

namespace ptolemy::plugin {
namespace {

/// Rows that share an id are one place.
std::vector<Variant> readVariants(Log& log, const Table& table, const InputSettings& settings,
                                  const QString& edition) {
    if (static_cast<qint64>(table.rows.size()) > mostRows)
        fail(tr("%1 has more than the limit of %2 rows.").arg(table.name).arg(mostRows));
    const auto likeAncient = [&](const NamedColumn& own, int otherwise) {
        const int named = own.heading.isEmpty() ? -1 : table.column(own.heading);
        return named >= 0 ? named : otherwise;
    };
    const int id = likeAncient(settings.id, findColumn(table, Role::Id));
    const NameColumns names(table, likeAncient(settings.name, -1) >= 0 ? ColumnSettings{.name = settings.name}
                                                                       : ColumnSettings());
    const TextColumns words(table);
    const PerAxis<int> sigma{
        likeAncient(settings.sigmas.lon, findColumn(table, Role::SigmaLon, Frame::Ancient)),
        likeAncient(settings.sigmas.lat, findColumn(table, Role::SigmaLat, Frame::Ancient))};
    const PointReader reader(log, table, Frame::Ancient, settings, PointReader::Source::LikeNamed);
    warnOfStrayColumns(log, table, Frame::Ancient, {&reader});
    noteColumns(log, table,
                {{tr("ids"), {id}}, {tr("names"), {names.main()}}, {tr("sigmas"), {sigma.lon, sigma.lat}}});

    std::vector<Variant> variants;
    QHash<QString, std::size_t> indices;
    QStringList empty;
    forEachRow(log, table, [&](const Row& row) {
        const std::vector<QgsPoint> points = reader.read(row);
        if (points.empty()) {
            empty << QString::number(row.number);
            return;
        }
        const QString key = idText(row.values.value(id));
        if (key.isEmpty() || !indices.contains(key)) {
            indices[key] = variants.size();
            variants.push_back({{key, words.passageOf(row, key)}, {}, rowName(row, id)});
        }
        Variant& variant = variants[indices[key]];
        PlaceRecord& place = variant.text;
        place.names = withGreekName(place.names + names.of(row), {});
        words.addWords(row, place);
        for (const QgsPoint& point : points) {
            const QString own = words.siglumOf(row) + reader.recensionOf(table, row, point);
            place.readings.push_back({point.x(), point.y()});
            place.witnesses.push_back({own.isEmpty() ? edition : own, place.readings.back(), place.passage});
            variant.sigmas.push_back({readSigma(row, sigma.lon), readSigma(row, sigma.lat)});
        }
    });
    if (variants.empty())
        fail(tr("%1 has no row with coordinates.").arg(table.name));
    if (!empty.isEmpty())
        log.note(
            tr("%1: rows without coordinates give no reading. Rows: %2.").arg(table.name, listOf(empty)));
    return variants;
}

QString described(const PlaceRecord& place, const QString& row) {
    return QStringList{row, place.passage, place.names.value(0).left(60)}.join(' ').simplified();
}

} // namespace

QString editionOf(const Table& table, const QString& given) {
    return given.isEmpty() ? table.name.section('(', 1).section(')', 0, -2) : given;
}

QHash<QString, Variant> joinVariants(Log& log, const Table& table, const InputSettings& settings,
                                     const QString& edition, const std::vector<PlaceRecord>& text,
                                     const QString& textName) {
    std::vector<Variant> variants = readVariants(log, table, settings, edition);
    const std::vector<Mention> theirs =
        eachOf(variants, [](const Variant& variant) { return mentionOf(variant.text); });
    const Collation collation = collate(mentionsOf(text), theirs);

    QHash<QString, Variant> joined;
    QStringList orphans;
    QSet<int> chapters;
    const auto chapterOf = [](const PlaceRecord& place) {
        const Passage passage = parsePassage(place.passage);
        return 100 * passage.book + passage.chapter;
    };
    for (std::size_t j = 0; j < variants.size(); ++j)
        if (const std::optional<std::size_t> partner = collation.partners[j]) {
            joined[text[*partner].id] = std::move(variants[j]);
            chapters << chapterOf(text[*partner]);
        } else {
            orphans << described(variants[j].text,
                                 variants[j].text.passage.isEmpty() ? variants[j].row : QString());
        }
    // Two lists of different lands have a few coordinates in common by chance.
    if (joined.isEmpty() || (!collation.byIds && 5 * static_cast<std::size_t>(joined.size()) <
                                                     std::min(text.size(), variants.size())))
        fail(tr("%1 and %2 have no common ids, and too few names and coordinates in common to be editions of "
                "one "
                "text. Places of the second: %3.")
                 .arg(textName, table.name, listOf(orphans)));
    log.note((collation.byIds ? tr("%1: it has %2 of the %3 places, and was joined by its ids.")
                              : tr("%1: it has %2 of the %3 places, and was joined by its names, "
                                   "coordinates, passages and order."))
                 .arg(table.name, QString::number(joined.size()), QString::number(text.size())));
    // Any two editions differ in a few places.
    if (constexpr int usualShare = 50; !orphans.isEmpty())
        (log.*(!collation.byIds && usualShare * orphans.size() < joined.size() ? &Log::note : &Log::caution))(
            log.withList(tr("%1: %2 of its places could not be joined, and are not used.")
                             .arg(table.name, QString::number(orphans.size())),
                         tr("They are"), orphans));
    QStringList lacking;
    for (const PlaceRecord& place : text)
        if (!joined.contains(place.id) && !place.readings.empty() && chapters.contains(chapterOf(place)))
            lacking << described(place, place.passage.isEmpty() ? place.id : QString());
    // A table that is joined by its ids may hold only the readings that differ.
    if (!lacking.isEmpty() && !collation.byIds)
        log.lists.emplace_back(tr("Places of %1 that were not found in %2").arg(textName, table.name),
                               lacking);
    return joined;
}

} // namespace ptolemy::plugin
