#include "plugin/qgis/input/collections.h"

#include <qgsgeometrycollection.h>

namespace ptolemy::plugin {
namespace {

void collectParts(const QgsAbstractGeometry* geometry, int dimension, QVector<QgsGeometry>& parts) {
    if (geometry == nullptr || geometry->isEmpty())
        return;
    if (const auto* collection = dynamic_cast<const QgsGeometryCollection*>(geometry))
        for (int i = 0; i < collection->numGeometries(); ++i)
            collectParts(collection->geometryN(i), dimension, parts);
    else if (geometry->dimension() == dimension)
        parts << QgsGeometry(geometry->segmentize());
}

QgsGeometry partsIn(const QgsGeometry& geometry, int dimension) {
    QVector<QgsGeometry> parts;
    collectParts(geometry.constGet(), dimension, parts);
    return QgsGeometry::collectGeometry(parts);
}

} // namespace

QgsGeometry pointsIn(const QgsGeometry& geometry) {
    return geometry.type() == GeometryType::Point && !geometry.isEmpty() ? geometry : partsIn(geometry, 0);
}

QgsGeometry linesIn(const QgsGeometry& geometry) {
    return partsIn(geometry, 1);
}

QgsGeometry areasIn(const QgsGeometry& geometry) {
    return partsIn(geometry, 2);
}

} // namespace ptolemy::plugin
