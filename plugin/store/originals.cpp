#include "plugin/store/originals.h"

#include "core/base/parallel.h"
#include "plugin/records/text.h"

#include <QCryptographicHash>
#include <QDataStream>
#include <QtEndian>

namespace ptolemy::plugin {
namespace {

/// A study empties this column itself, when it takes the decisions into its log.
QStringList comparedColumnsOf(const Table& table) {
    QStringList names;
    for (const Column& column : table.columns)
        if (column.name.compare("decision", Qt::CaseInsensitive) != 0)
            names << column.name;
    return names;
}

/// Of each row's geometry and its cells in these columns.
std::vector<quint64> digestsOf(const Table& table, const QStringList& names) {
    std::vector<int> columns;
    for (const QString& name : names)
        columns.push_back(table.find(name));
    std::vector<quint64> digests(table.rows.size());
    parallelFor(digests.size(), [&](std::size_t r) {
        const Row& row = table.rows[r];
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

Originals::Originals(const Table& input) : columns_(comparedColumnsOf(input)) {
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

bool Originals::areIn(const Table& copy) const {
    QList<qint64> numbers = digests_.keys();
    std::sort(numbers.begin(), numbers.end());
    if (columns_.isEmpty() ||
        !std::ranges::equal(numbers, digestsOf(copy, columns_),
                            [&](qint64 number, quint64 digest) { return digests_[number] == digest; }))
        return false;
    for (const QString& name : comparedColumnsOf(copy))
        if (const int column = copy.find(name);
            !columns_.contains(name) &&
            std::ranges::any_of(copy.rows, [&](const Row& row) { return !row.text(column).isEmpty(); }))
            return false;
    return true;
}

} // namespace ptolemy::plugin
