#pragma once

#include "plugin/qgis/run/compat.h"
#include "plugin/tables/rows.h"

#include <qgscoordinatereferencesystem.h>
#include <qgsfeature.h>
#include <qgsfields.h>
#include <qgsgeometry.h>

namespace ptolemy::plugin {

// Between our table and QGIS's own types.

QgsGeometry geometryOf(const Row& row);
/// Nothing for a null geometry.
QByteArray wkbOf(const QgsGeometry& geometry);
QgsFeature featureOf(const Row& row);

QgsFields fieldsOf(const Table& table);
/// Without rows.
Table tableOf(const QgsFields& fields, WkbType type, const QgsCoordinateReferenceSystem& crs);
inline WkbType wkbTypeOf(const Table& table) {
    return static_cast<WkbType>(table.geometryType);
}
/// Invalid if it has none.
QgsCoordinateReferenceSystem crsOf(const Table& table);

QgsCoordinateReferenceSystem wgs84();
/// The CRS for layers in the ancient frame: the table's own, or WGS 84 if it has none in degrees.
QgsCoordinateReferenceSystem ancientCrs(const Table& table);

} // namespace ptolemy::plugin
