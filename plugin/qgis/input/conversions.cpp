#include "plugin/qgis/input/conversions.h"

namespace ptolemy::plugin {

QgsGeometry geometryOf(const Row& row) {
    QgsGeometry geometry;
    if (!row.wkb.isEmpty())
        geometry.fromWkb(row.wkb);
    return geometry;
}

QByteArray wkbOf(const QgsGeometry& geometry) {
    return geometry.isNull() ? QByteArray() : geometry.asWkb();
}

QgsFeature featureOf(const Row& row) {
    QgsFeature feature;
    feature.setAttributes(row.values);
    feature.setGeometry(geometryOf(row));
    return feature;
}

// New fields, since an input's constraints would forbid repeating a key.
QgsFields fieldsOf(const Table& table) {
    QgsFields fields;
    for (const Column& own : table.columns)
        fields.append(QgsField(own.name, fieldType(own.type), own.typeName, own.length, own.precision,
                               own.comment, fieldType(own.subType)));
    return fields;
}

Table tableOf(const QgsFields& fields, WkbType type, const QgsCoordinateReferenceSystem& crs) {
    // QGIS has a code of its own for some geometries with heights.
    Table table{.geometryType = static_cast<int>(
                    QgsWkbTypes::hasZ(type)
                        ? QgsWkbTypes::zmType(QgsWkbTypes::flatType(type), true, QgsWkbTypes::hasM(type))
                        : type)};
    table.crs = !crs.isValid()                     ? QString()
                : crs.authid().startsWith("EPSG:") ? crs.authid()
                                                   : crs.toWkt(CrsWktVariant::Preferred);
    for (const QgsField& field : fields)
        table.columns.push_back({field.name(), static_cast<QMetaType::Type>(field.type()), field.typeName(),
                                 field.length(), field.precision(), field.comment(),
                                 static_cast<QMetaType::Type>(field.subType())});
    return table;
}

QgsCoordinateReferenceSystem crsOf(const Table& table) {
    return table.crs.isEmpty() ? QgsCoordinateReferenceSystem() : QgsCoordinateReferenceSystem(table.crs);
}

QgsCoordinateReferenceSystem wgs84() {
    return QgsCoordinateReferenceSystem(QStringLiteral("EPSG:4326"));
}

QgsCoordinateReferenceSystem ancientCrs(const Table& table) {
    const QgsCoordinateReferenceSystem crs = crsOf(table);
    return crs.isValid() && (table.hasGeometry() || crs.isGeographic()) ? crs : wgs84();
}

} // namespace ptolemy::plugin
