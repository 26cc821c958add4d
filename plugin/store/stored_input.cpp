#include "plugin/store/stored_input.h"

#include <QCryptographicHash>
#include <QJsonDocument>
#include <QSet>
#include <QtEndian>

namespace ptolemy::plugin {

namespace {

/// Holds why a row's cells cannot be trusted, in a table that has such rows.
constexpr const char* problemColumn = "ptolemy_problem";

/// That of all rows, if they have one of the six plain types.
int commonTypeOf(const Table& table) {
    constexpr quint32 lastPlainType = 6;
    QSet<quint32> types;
    for (const Row& row : table.rows)
        if (!row.wkb.isEmpty())
            types << qFromLittleEndian<quint32>(row.wkb.constData() + 1);
    return types.size() == 1 && *types.begin() <= lastPlainType ? static_cast<int>(*types.begin())
           : table.hasGeometry() || !types.isEmpty()            ? Table::anyGeometry
                                                                : Table::noGeometry;
}

} // namespace

Table storable(Table table) {
    QSet<QString> taken{problemColumn};
    for (Column& column : table.columns) {
        // SQL tells no capitals from small letters.
        column.name = column.name.isEmpty() ? QStringLiteral("column") : column.name;
        while (taken.contains(column.name.toLower()))
            column.name += '_';
        taken << column.name.toLower();
        const QMetaType::Type type = column.type;
        if (type != QMetaType::Bool && type != QMetaType::Int && type != QMetaType::LongLong &&
            type != QMetaType::Double && type != QMetaType::QByteArray)
            column.type = QMetaType::QString;
    }
    return table;
}

StoredInput StoredInput::of(Table table) {
    const QStringList original = table.headings();
    Table stored = storable(std::move(table));
    QVariantMap headings;
    for (int c = 0; c < stored.width(); ++c)
        if (stored.heading(c) != original[c])
            headings[stored.heading(c)] = original[c];
    if (std::any_of(stored.rows.begin(), stored.rows.end(),
                    [](const Row& row) { return !row.problem.isEmpty(); })) {
        stored.addColumn({problemColumn});
        for (Row& row : stored.rows)
            row.values.last() = row.problem;
    }
    // The feature id is the row's number in its file, which messages quote.
    qint64 number = 0;
    for (Row& row : stored.rows)
        number = row.number = std::max(number + 1, row.number);

    // The source only tells whether two inputs are one table. Its path is nobody else's business.
    const QVariantMap description{
        {"label", stored.name},
        {"headings", headings},
        {"crs", stored.crs},
        {"geometry_type", stored.geometryType},
        {"source",
         QString::fromLatin1(
             QCryptographicHash::hash(stored.source.toUtf8(), QCryptographicHash::Sha256).toHex().left(16))}};
    stored.geometryType = commonTypeOf(stored);
    return {std::move(stored),
            QString::fromUtf8(QJsonDocument::fromVariant(description).toJson(QJsonDocument::Compact))};
}

Table StoredInput::restored() const {
    const QVariantMap about = QJsonDocument::fromJson(description.toUtf8()).toVariant().toMap();
    Table table = rows;
    if (const int problem = table.find(problemColumn); problem >= 0) {
        for (Row& row : table.rows)
            row.problem = row.text(problem);
        table.removeColumn(problem);
    }
    for (Column& column : table.columns) {
        const bool date = column.type == QMetaType::QDate || column.type == QMetaType::QDateTime;
        column = {about["headings"].toMap().value(column.name, column.name).toString(),
                  date ? QMetaType::QString : column.type, column.type == QMetaType::Double ? "Real" : ""};
    }
    table.name = about["label"].toString();
    table.source = about["source"].toString();
    table.geometryType = about["geometry_type"].toInt();
    table.crs = about["crs"].toString();
    return table;
}

} // namespace ptolemy::plugin
