#include "plugin/study/stored_tables.h"

#include <QCryptographicHash>
#include <QJsonDocument>

namespace ptolemy::plugin {
namespace {

/// Holds why a row's cells cannot be trusted, in a table that has such rows.
constexpr const char* problemColumn = "ptolemy_problem";

std::vector<StoredTable::Column> storedColumnsOf(const QgsFields& fields) {
    std::vector<StoredTable::Column> columns;
    QSet<QString> taken{problemColumn};
    for (const QgsField& field : fields) {
        // SQL tells no capitals from small letters.
        QString name = field.name().isEmpty() ? QStringLiteral("column") : field.name();
        while (taken.contains(name.toLower()))
            name += '_';
        taken << name.toLower();
        const auto type = static_cast<QMetaType::Type>(field.type());
        const bool kept = type == QMetaType::Bool || type == QMetaType::Int || type == QMetaType::LongLong ||
                          type == QMetaType::Double || type == QMetaType::QByteArray;
        columns.push_back({name, kept ? type : QMetaType::QString});
    }
    return columns;
}

StoredTable::Values valuesOf(StoredTable::Values attributes, int count) {
    if (attributes.size() != count)
        attributes.resize(count);
    return attributes;
}

QString crsText(const QgsCoordinateReferenceSystem& crs) {
    return !crs.isValid()                     ? QString()
           : crs.authid().startsWith("EPSG:") ? crs.authid()
                                              : crs.toWkt(CrsWktVariant::Preferred);
}

QByteArray wkbFrom(const QgsGeometry& geometry) {
    return geometry.isNull() ? QByteArray() : geometry.asWkb();
}

Table tableWithHeadings(const StoredTable& stored, const QVariantMap& headings) {
    Table table;
    const int problem = stored.column(problemColumn);
    for (const auto& [name, type] : stored.columns)
        if (name != problemColumn)
            table.fields.append(QgsField(headings.value(name, name).toString(),
                                         fieldType(type == QMetaType::QDate || type == QMetaType::QDateTime
                                                       ? QMetaType::QString
                                                       : type),
                                         type == QMetaType::Double ? QStringLiteral("Real") : QString()));
    table.rows.reserve(stored.rows.size());
    for (const StoredTable::Row& from : stored.rows) {
        Row row{from.number, QgsAttributes(), {}, from.values.value(problem).toString()};
        // The row is shared for as long as nothing in it changes.
        StoredTable::Values& values = row.values;
        values = valuesOf(from.values, static_cast<int>(stored.columns.size()));
        for (int c = 0; c < values.size(); ++c)
            if (!values.at(c).isValid())
                values[c] = nullOf(stored.columns[c].type);
        if (problem >= 0)
            values.remove(problem);
        if (!from.wkb.isEmpty())
            row.geometry.fromWkb(from.wkb);
        table.rows.push_back(std::move(row));
    }
    return table;
}

} // namespace

StoredTable storedFrom(const Layer& layer) {
    StoredTable stored{
        storedColumnsOf(layer.fields), {}, static_cast<int>(layer.wkbType), crsText(layer.crs)};
    // QGIS has a code of its own for some geometries with heights.
    if (QgsWkbTypes::hasZ(layer.wkbType))
        stored.geometryType = static_cast<int>(QgsWkbTypes::zmType(QgsWkbTypes::flatType(layer.wkbType), true,
                                                                   QgsWkbTypes::hasM(layer.wkbType)));
    stored.rows.reserve(layer.features.size());
    for (const QgsFeature& feature : layer.features)
        stored.rows.push_back({valuesOf(feature.attributes(), layer.fields.count()),
                               wkbFrom(feature.geometry()), static_cast<qint64>(stored.rows.size()) + 1});
    return stored;
}

Table tableFrom(const StoredTable& stored, const QString& name) {
    Table table = tableWithHeadings(stored, {});
    table.name = table.source = name;
    return table;
}

StoredInput StoredInput::of(const Table& table) {
    StoredTable stored{storedColumnsOf(table.fields), {}, StoredTable::noGeometry, crsText(table.crs)};
    QVariantMap headings;
    for (int c = 0; c < table.fields.count(); ++c)
        if (stored.columns[c].name != table.fields.at(c).name())
            headings[stored.columns[c].name] = table.fields.at(c).name();
    const bool problems = std::any_of(table.rows.begin(), table.rows.end(),
                                      [](const Row& row) { return !row.problem.isEmpty(); });
    if (problems)
        stored.columns.push_back({problemColumn});
    QSet<int> geometryTypes;
    qint64 number = 0;
    stored.rows.reserve(table.rows.size());
    for (const Row& row : table.rows) {
        // The feature id is the row's number in its file, which messages quote.
        number = std::max(number + 1, row.number);
        stored.rows.push_back({valuesOf(row.values, table.fields.count()), wkbFrom(row.geometry), number});
        if (problems)
            stored.rows.back().values << row.problem;
        if (!row.geometry.isNull())
            geometryTypes << static_cast<int>(row.geometry.wkbType());
    }
    if (table.hasGeometry() || !geometryTypes.isEmpty())
        stored.geometryType =
            geometryTypes.size() == 1 && *geometryTypes.begin() <= static_cast<int>(WkbType::MultiPolygon)
                ? *geometryTypes.begin()
                : StoredTable::anyGeometry;
    // The source only tells whether two inputs are one table. Its path is nobody else's business.
    const QVariantMap description{
        {"label", table.name},
        {"headings", headings},
        {"crs", stored.crs},
        {"geometry", QgsWkbTypes::displayString(table.wkbType)},
        {"source",
         QString::fromLatin1(
             QCryptographicHash::hash(table.source.toUtf8(), QCryptographicHash::Sha256).toHex().left(16))}};
    return {std::move(stored),
            QString::fromUtf8(QJsonDocument::fromVariant(description).toJson(QJsonDocument::Compact))};
}

Table StoredInput::restored() const {
    const QVariantMap about = QJsonDocument::fromJson(description.toUtf8()).toVariant().toMap();
    Table table = tableWithHeadings(rows, about["headings"].toMap());
    table.name = about["label"].toString();
    table.source = about["source"].toString();
    table.wkbType = QgsWkbTypes::parseType(about["geometry"].toString());
    if (!about["crs"].toString().isEmpty())
        table.crs = QgsCoordinateReferenceSystem(about["crs"].toString());
    return table;
}

Snapshot snapshotOf(Table table) {
    Snapshot snapshot{table.name};
    snapshot.table = std::make_shared<const Table>(std::move(table));
    return snapshot;
}

} // namespace ptolemy::plugin
