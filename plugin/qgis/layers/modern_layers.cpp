#include "plugin/qgis/layers/modern_layers.h"

#include "plugin/qgis/input/land.h"
#include "plugin/qgis/styles/atlas_styles.h"

#include <qgsmaptopixelgeometrysimplifier.h>

namespace ptolemy::plugin {
namespace {

Layer filled(Layer layer, const std::vector<ModernFeature>& features) {
    layer.declare({{"name", ""}, {"rank", 0}});
    for (ModernFeature own : features) {
        if (QgsWkbTypes::isMultiType(wkbTypeOf(layer)))
            own.geometry.convertToMultiType();
        layer.add({{"name", own.name}, {"rank", own.rank}}, own.geometry);
    }
    return layer;
}

} // namespace

QVector<QgsGeometry> landWithin(const QgsRectangle& extent, double toleranceDegrees) {
    QVector<QgsGeometry> pieces;
    for (QgsGeometry& country : countriesAt(extent)) {
        QgsGeometry piece = country.clipped(extent);
        // GEOS is slow, so the vertices that lie too close together to be seen go first.
        if (toleranceDegrees > 0 && !piece.isEmpty())
            piece = QgsMapToPixelSimplifier(QgsMapToPixelSimplifier::SimplifyGeometry, toleranceDegrees)
                        .simplify(piece)
                        .simplify(toleranceDegrees);
        if (!piece.isEmpty() && piece.convertToMultiType())
            pieces << piece;
    }
    return pieces;
}

Layer landLayer(const QgsRectangle& extent, double toleranceDegrees) {
    Layer land{WkbType::MultiPolygon, wgs84(), landStyle()};
    for (const QgsGeometry& piece :
         landWithin(extent.intersect(QgsRectangle(-180, -89, 180, 89)), toleranceDegrees))
        land.add({}, piece.densifyByDistance(1));
    return land;
}

Layer riversLayer(const std::vector<ModernFeature>& rivers, bool onScreen) {
    return filled(Layer{WkbType::MultiLineString, wgs84(), modernRiverStyle(onScreen)}, rivers);
}

Layer townsLayer(const std::vector<ModernFeature>& towns, bool onScreen) {
    return filled(Layer{WkbType::Point, wgs84(), modernTownStyle(onScreen)}, towns);
}

} // namespace ptolemy::plugin
