#include "plugin/files/study/corrections.h"

#include "core/base/parallel.h"
#include "plugin/files/text.h"

#include <QCryptographicHash>
#include <QDataStream>
#include <QSet>
#include <QtEndian>

#include <map>

namespace ptolemy::plugin {
namespace {

/// A study empties this column itself, when it takes the decisions into its log.
QStringList comparedColumnsOf(const StoredTable& table) {
    QStringList names = table.names();
    names.erase(std::remove_if(
                    names.begin(), names.end(),
                    [](const QString& name) { return name.compare("decision", Qt::CaseInsensitive) == 0; }),
                names.end());
    return names;
}

/// Of each row's geometry and its cells in these columns.
std::vector<quint64> digestsOf(const StoredTable& table, const QStringList& names) {
    std::vector<int> columns;
    for (const QString& name : names)
        columns.push_back(table.column(name));
    std::vector<quint64> digests(table.rows.size());
    parallelFor(digests.size(), [&](std::size_t r) {
        const StoredTable::Row& row = table.rows[r];
        QString text;
        for (const int column : columns)
            text.append(cellText(row.values.value(column))).append('\t');
        digests[r] = qFromLittleEndian<quint64>(
            QCryptographicHash::hash(text.toUtf8() + standardWkb(row.wkb), QCryptographicHash::Md5)
                .constData());
    });
    return digests;
}

} // namespace

Originals::Originals(const StoredTable& input) : columns_(comparedColumnsOf(input)) {
    auto row = input.rows.begin();
    for (const quint64 digest : digestsOf(input, columns_))
        digests_[row++->number] = digest;
}

Originals::Originals(const QByteArray& bytes) {
    QDataStream stream(bytes);
    stream.setVersion(QDataStream::Qt_5_12);
    if ((stream >> columns_ >> digests_).status() != QDataStream::Ok)
        columns_.clear();
}

QByteArray Originals::bytes() const {
    QByteArray bytes;
    QDataStream stream(&bytes, QIODevice::WriteOnly);
    stream.setVersion(QDataStream::Qt_5_12);
    stream << columns_ << digests_;
    return bytes;
}

Originals::Carried Originals::carry(const StoredTable& copy, StoredTable& fresh) const {
    std::multimap<quint64, std::size_t> unclaimed;
    for (const quint64 digest : digestsOf(fresh, columns_))
        unclaimed.emplace(digest, unclaimed.size());
    const auto claim = [&](quint64 digest) -> std::optional<std::size_t> {
        const auto found = unclaimed.lower_bound(digest);
        return found == unclaimed.end() || found->first != digest
                   ? std::nullopt
                   : std::optional(unclaimed.extract(found).mapped());
    };
    const auto isAdded = [&](const StoredTable::Row& row, int column) {
        return !columns_.contains(copy.columns[column].name) && !cellText(row.values[column]).isEmpty();
    };

    Carried carried;
    QHash<qint64, quint64> deleted = digests_;
    const std::vector<quint64> present = digestsOf(copy, columns_);
    for (std::size_t r = 0; r < copy.rows.size(); ++r) {
        const StoredTable::Row& row = copy.rows[r];
        const bool added = !deleted.contains(row.number);
        const quint64 original = deleted.take(row.number);
        bool edited = added || original != present[r];
        for (int column = 0; column < row.values.size() && !edited; ++column)
            edited = isAdded(row, column);
        std::optional<std::size_t> target = added ? std::nullopt : claim(original);
        if (!edited)
            continue;
        // The new input may have the same correction.
        target = target ? target : claim(present[r]);
        if (!target && !added) {
            carried.clashes.push_back(&row);
            continue;
        }
        if (!target)
            fresh.add({});
        StoredTable::Row& into = fresh.rows[target.value_or(fresh.rows.size() - 1)];
        into.wkb = row.wkb;
        for (int column = 0; column < row.values.size(); ++column) {
            const QString& name = copy.columns[column].name;
            if (!columns_.contains(name) && !isAdded(row, column))
                continue;
            if (fresh.column(name) < 0)
                fresh.addColumn(copy.columns[column]);
            into.values[fresh.column(name)] = row.values[column];
        }
        ++carried.count;
    }
    QSet<qint64> dropped;
    for (const quint64 digest : std::as_const(deleted))
        if (const std::optional<std::size_t> row = claim(digest))
            dropped << fresh.rows[*row].number;
    carried.count += static_cast<int>(
        std::erase_if(fresh.rows, [&](const StoredTable::Row& row) { return dropped.contains(row.number); }));
    return carried;
}

StoredTable rowsNotIn(const StoredTable& copy, const StoredTable& fresh) {
    const std::vector<quint64> others = digestsOf(fresh, comparedColumnsOf(copy));
    const QSet<quint64> known(others.begin(), others.end());
    StoredTable lacking{copy.columns, {}, copy.geometryType, copy.crs};
    auto row = copy.rows.begin();
    for (const quint64 digest : digestsOf(copy, comparedColumnsOf(copy)))
        if (const StoredTable::Row& own = *row++; !known.contains(digest))
            lacking.rows.push_back(own);
    return lacking;
}

} // namespace ptolemy::plugin
