#include "plugin/store/user_columns.h"

#include "core/geo/sphere.h"
#include "plugin/tables/site_columns.h"

#include <QHash>

namespace ptolemy::plugin {
namespace {

/// What tells a row from one run to the next: its place and its site, its unit, or else its position.
struct RowKey {
    /// With a count behind it if an earlier row has the same.
    QString text;
    /// For a candidate.
    std::optional<CandidateRecord> candidate = {};
};

std::vector<RowKey> rowKeysOf(const QString& name, const Table& table) {
    const bool sites = name == study_table::candidates;
    const QStringList columns = sites                   ? QStringList{"id", "name"}
                                : table.find("id") >= 0 ? QStringList{"id"}
                                                        : QStringList{"unit", "kind", "province", "frame"};
    std::vector<RowKey> keys;
    QHash<QString, int> seen;
    for (const Row& row : table.rows) {
        QStringList parts;
        for (const QString& column : columns)
            parts << row.text(table.find(column));
        const QString key = parts.join(' ').simplified();
        const int count = ++seen[key];
        keys.push_back(
            {count > 1 || key.isEmpty() ? QStringLiteral("%1 (%2)").arg(key, QString::number(count)) : key,
             sites ? std::optional(candidateIn(NamedRow{table, row})) : std::nullopt});
    }
    return keys;
}

/// Finds an earlier row among those of a new result.
class RowFinder {
public:
    RowFinder(const QString& name, const Table& result) : keys_(rowKeysOf(name, result)) {
        for (std::size_t r = 0; r < keys_.size(); ++r) {
            byText_[keys_[r].text] = r;
            if (const std::optional<CandidateRecord>& own = keys_[r].candidate)
                byPlace_[own->place].push_back(r);
        }
    }

    std::optional<std::size_t> find(const RowKey& earlier) const {
        if (!earlier.candidate)
            return byText_.contains(earlier.text) ? std::optional(byText_[earlier.text]) : std::nullopt;
        // Namesakes change places as their probabilities do, so a candidate goes by its site.
        const SiteRecord& site = earlier.candidate->site;
        std::optional<std::pair<std::tuple<bool, bool, double>, std::size_t>> best;
        for (const std::size_t r : byPlace_.value(earlier.candidate->place)) {
            const CandidateRecord own = keys_[r].candidate.value_or(CandidateRecord());
            const bool same = sameSite(own.site, site);
            const bool mended = !own.matched && !earlier.candidate->matched &&
                                keys_[r].text == earlier.text && !byText_.contains(earlier.text + " (2)");
            const std::pair rank(
                std::tuple(!same, own.site.name != site.name, distanceKm(own.site.position, site.position)),
                r);
            if ((same || mended || isListedTwice(own.site, site)) && (!best || rank < *best))
                best = rank;
        }
        return best ? std::optional(best->second) : std::nullopt;
    }

private:
    std::vector<RowKey> keys_;
    QHash<QString, std::size_t> byText_;
    QHash<QString, std::vector<std::size_t>> byPlace_;
};

/// In the table set_aside, a candidate is its place's id and its site, parted by a line break.
RowKey keyIn(const NamedRow& waiting) {
    const std::vector<SiteRecord> site = sitesIn(waiting.text("site").section('\n', 1));
    return {waiting.text("row"), site.empty()
                                     ? std::nullopt
                                     : std::optional(CandidateRecord{waiting.text("site").section('\n', 0, 0),
                                                                     site.front(), true})};
}

} // namespace

void noteOwnColumns(Entries& facts, const QString& table, const QStringList& columns) {
    facts["columns/" + table] = entryOf(columns);
}

void renumberSetAside(GeoPackage& study, const Renumbering& renumbering) {
    if (renumbering.changes().isEmpty() || !study.has(study_table::setAside))
        return;
    Table aside = study.read(study_table::setAside);
    for (Row& row : aside.rows)
        for (const int column : {aside.find("row"), aside.find("site")})
            if (QStringList lines = row.text(column).split('\n'); !lines.first().isEmpty()) {
                lines.first() = renumbering.idOf(lines.first());
                row.values[column] = lines.join('\n');
            }
    study.write(study_table::setAside, aside);
}

QStringList keepUserColumns(GeoPackage& study, Entries& facts, const QString& name, Table& result,
                            const Renumbering& renumbering) {
    const QStringList ours = result.headings();
    const QStringList wereOurs = facts.contains("columns/" + name) ? listIn(facts["columns/" + name]) : ours;
    noteOwnColumns(facts, name, ours);
    const auto isTheUsers = [&](const Column& column) { return !wereOurs.contains(column.name); };
    if (const auto columns = study.has(name) ? study.columnsOf(name) : std::vector<Column>();
        std::none_of(columns.begin(), columns.end(), isTheUsers))
        return {};

    Table earlier = study.read(name);
    if (const int id = earlier.find("id"); id >= 0)
        for (Row& row : earlier.rows)
            row.values[id] = renumbering.idOf(row.text(id));
    const std::vector<RowKey> earlierKeys = rowKeysOf(name, earlier);
    const RowFinder finder(name, result);
    Table aside{{{"layer"}, {"row"}, {"field"}, {"value"}}};
    if (study.has(study_table::setAside))
        aside = study.read(study_table::setAside);
    if (aside.find("site") < 0)
        aside.addColumn({"site"});

    QStringList gone;
    for (int c = 0; c < std::ssize(earlier.columns); ++c) {
        Column column = earlier.columns[c];
        if (!isTheUsers(column))
            continue;
        while (result.headings().contains(column.name, Qt::CaseInsensitive))
            column.name += "_own";
        result.addColumn(column);
        // A cell is filled once, so that no value takes the place of another.
        const auto put = [&](const RowKey& key, const QVariant& value) {
            const std::optional<std::size_t> row = finder.find(key);
            const bool free = row && result.rows[*row].values.last().isNull();
            if (free)
                result.rows[*row].values.last() = value;
            return free;
        };
        std::vector<Row> leaving;
        for (std::size_t r = 0; r < earlierKeys.size(); ++r)
            if (const QVariant& value = earlier.rows[r].values[c];
                !value.isNull() && !put(earlierKeys[r], value)) {
                const auto& [text, candidate] = earlierKeys[r];
                leaving.push_back(
                    {{name, text, column.name, value.toString(),
                      candidate ? QVariant(candidate->place + '\n' + cellOfSites({candidate->site}))
                                : QVariant()}});
                gone << text;
            }
        std::erase_if(aside.rows, [&](const Row& waiting) {
            const NamedRow cell{aside, waiting};
            return cell("layer") == name && cell("field") == column.name && put(keyIn(cell), cell("value"));
        });
        aside.rows.insert(aside.rows.end(), leaving.begin(), leaving.end());
    }
    for (Row& row : aside.rows)
        row.number = 0;
    if (!aside.rows.empty() || study.has(study_table::setAside))
        study.write(study_table::setAside, aside);
    gone.removeDuplicates();
    return gone;
}

} // namespace ptolemy::plugin
