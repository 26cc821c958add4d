#include "plugin/qgis/layers/layer.h"

#include "plugin/qgis/styles/forms.h"
#include "plugin/records/credits.h"
#include "plugin/records/site.h"

#include <qgslayernotesutils.h>
#include <qgslinestring.h>
#include <qgsmemoryproviderutils.h>
#include <qgspolygon.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

std::unique_ptr<QgsLineString> lineString(const std::vector<Pair>& points) {
    QVector<double> x;
    QVector<double> y;
    for (const Pair point : points) {
        x << longitudeNear(point.lon, x.isEmpty() ? point.lon : x.last());
        y << point.lat;
    }
    return std::make_unique<QgsLineString>(x, y);
}

} // namespace

Style finishedStyle(const Layer& layer) {
    if (!layer.style)
        return {};
    QStringList addresses;
    const int column = layer.find(siteUriColumn);
    for (std::size_t i = 0; i < layer.rows.size() && column >= 0; ++i)
        addresses << layer.rows[i].text(column);
    return [style = layer.style, credit = inWords(creditsFor(addresses))](QgsVectorLayer& own) {
        style(own);
        describeFields(own);
        if (!credit.isEmpty())
            QgsLayerNotesUtils::setLayerNotes(&own, credit.toHtmlEscaped());
    };
}

QgsFeatureList featuresOf(const Table& table) {
    QgsFeatureList features;
    features.reserve(static_cast<int>(table.rows.size()));
    for (const Row& row : table.rows)
        features << featureOf(row);
    return features;
}

std::unique_ptr<QgsVectorLayer> memoryLayer(const Layer& layer, bool withFeatures) {
    std::unique_ptr<QgsVectorLayer> memory(
        QgsMemoryProviderUtils::createMemoryLayer("layer", fieldsOf(layer), wkbTypeOf(layer), crsOf(layer)));
    if (withFeatures) {
        QgsFeatureList features = featuresOf(layer);
        memory->dataProvider()->addFeatures(features, QgsFeatureSink::FastInsert);
        memory->updateExtents();
    }
    if (layer.style)
        layer.style(*memory);
    return memory;
}

QVariant resultOf(const std::optional<double>& value) {
    return Cell({}, value).value;
}

QgsGeometry pointAt(Pair position, QgsPoint like) {
    like.setX(position.lon);
    like.setY(position.lat);
    return QgsGeometry(like.clone());
}

QgsGeometry lineThrough(const std::vector<Pair>& points) {
    return QgsGeometry(lineString(points));
}

QgsGeometry polygonOf(const std::vector<Pair>& corners) {
    std::unique_ptr<QgsLineString> ring = lineString(corners);
    ring->close();
    return QgsGeometry(new QgsPolygon(ring.release()));
}

QgsGeometry ellipseAround(ModernPoint centre, const Ellipse& ellipse) {
    constexpr int corners = 48;
    return polygonOf(ellipse.outlineAround(centre, corners));
}

} // namespace ptolemy::plugin
