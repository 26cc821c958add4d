#include "plugin/qgis/input/references.h"

#include "core/collation/references.h"
#include "plugin/records/passages.h"
#include "plugin/records/renumbering.h"
#include "plugin/tables/place_text.h"

namespace ptolemy::plugin {
namespace {

/// Only one whose heading says that it is ancient.
int ancientColumn(const Table& table, Role role) {
    const int column = findColumn(table, role, Frame::Ancient);
    return column >= 0 && classifyHeading(table.heading(column)).frame == Frame::Ancient ? column
           : role == Role::Name ? table.firstOf({"ancient", "ptolemy", "greek", "greek_name"})
                                : -1;
}

QString candidatesInWords(const Places& places, const std::vector<std::size_t>& meant) {
    QStringList texts;
    for (const std::size_t i : meant) {
        const PlaceRecord& place = places.records[i];
        texts << QStringList{tr("id %1").arg(place.id), place.passage, place.shownName(),
                             place.shownProvince()}
                     .join(' ')
                     .simplified();
    }
    return listOf(texts);
}

} // namespace

bool hasReferences(const Table& modern) {
    return TextColumns(modern).hasPassages() || ancientColumn(modern, Role::Name) >= 0 ||
           ancientColumn(modern, Role::Lon) >= 0;
}

int followReferences(Log& log, Table& modern, int id, int name, const Places& places, BareNumbers numbers) {
    const TextColumns text(modern);
    const int ancientName = ancientColumn(modern, Role::Name);
    const QHash<QString, std::size_t> indices = places.indices();
    const bool someIds = std::ranges::any_of(
        modern.rows, [&](const Row& row) { return indices.contains(idText(row.values.value(id))); });
    if (someIds && !hasReferences(modern))
        return id;
    // Beside ids, cells that cannot be read only fail to confirm these.
    const auto leniently = [&](const std::function<void()>& read) {
        try {
            read();
        } catch (const Error&) {
            if (!someIds)
                throw;
        }
    };
    std::optional<PointReader> coordinates;
    if (Log silent; ancientColumn(modern, Role::Lon) >= 0)
        leniently([&] {
            coordinates.emplace(silent, modern, Frame::Ancient, InputSettings{{.numbers = numbers}},
                                PointReader::Source::Columns);
        });
    std::vector<Reference> list;
    forEachRow(log, modern, [&](const Row& row) {
        const QString key = idText(row.values.value(id));
        Reference& own = list.emplace_back(
            Reference{{key.toStdString(), comparableNames(splitTransliteration(row.text(ancientName)))},
                      comparableNames({row.text(name)})});
        // Our outputs call a place without a name by its id.
        if (row.text(ancientName) == key)
            own.names.clear();
        if (const Passage passage = parsePassage(text.passageOf(row, someIds ? QString() : key));
            passage.known())
            own.passages = {passage};
        leniently([&] {
            for (const QgsPoint& point : coordinates ? coordinates->read(row) : std::vector<QgsPoint>())
                own.readings.push_back({point.x(), point.y()});
        });
    });
    const std::vector<Meaning> meanings = resolveReferences(mentionsOf(places.records), list);

    const int own = id;
    const int decided = modern.column("anc_name");
    if (id < 0) {
        id = modern.width();
        modern.addColumn({"id"});
    }
    QStringList ambiguous;
    QStringList loose;
    int joined = 0;
    for (std::size_t r = 0; r < list.size(); ++r) {
        Row& row = modern.rows[r];
        const std::vector<std::size_t>& meant = meanings[r].places;
        const QString key = idText(row.values.value(own));
        const QString said = QStringList{text.passageOf(row, {}), row.text(ancientName)}.join(' ').trimmed();
        const QString where = rowName(row, own) + (said.isEmpty() ? QString() : " \"" + said + '"');
        if (meanings[r].byId || (meant.empty() && !key.isEmpty() && !indices.contains(key)))
            continue;
        if (meant.size() > 1)
            ambiguous << tr("%1 could be %2.").arg(where, candidatesInWords(places, meant));
        if (meant.size() != 1) {
            row.values[id] = said.isEmpty() && key.isEmpty() && list[r].readings.empty() ? QString() : where;
            continue;
        }
        const PlaceRecord& place = places.records[meant.front()];
        if (meanings[r].loose)
            loose << tr("%1 as %2").arg(where, place.shownName());
        joined += place.id != key ? 1 : 0;
        row.values[id] = place.id;
        if (decided >= 0)
            row.values[decided] = place.name();
    }
    if (!ambiguous.isEmpty())
        fail(tr("%1: some rows do not say which place they mean. Give them its id, or add its ancient_name, "
                "passage "
                "or ancient_lon and ancient_lat.")
                 .arg(modern.name) +
             '\n' + ambiguous.mid(0, 50).join('\n') +
             (ambiguous.size() > 50 ? tr("\nSo it is with %1 more.").arg(ambiguous.size() - 50) : QString()));
    if (joined > 0) {
        modern.columns[id] = {modern.heading(id)};
        const QString sentence =
            tr("%1: %2 rows were joined to their places by passage, ancient name or coordinates.")
                .arg(modern.name, QString::number(joined));
        someIds ? log.caution(sentence + ' ' + tr("Their ids are missing, or are those of other places."))
                : log.note(sentence);
    }
    if (!loose.isEmpty())
        log.caution(tr("%1: the edition spells some names otherwise, so check how these were taken: %2.")
                        .arg(modern.name, loose.join("; ")));
    return id;
}

} // namespace ptolemy::plugin
