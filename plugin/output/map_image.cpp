#include "plugin/output/map_image.h"

#include "plugin/input/land.h"
#include "plugin/output/stored_style.h"
#include "plugin/styles/styles.h"

#include <qgsmaprenderercustompainterjob.h>
#include <qgsvectorlayer.h>

#include <QBuffer>
#include <QPainter>

namespace ptolemy::plugin {

QVector<QgsGeometry> landWithin(const QgsRectangle& extent, double toleranceDegrees) {
    QVector<QgsGeometry> pieces;
    for (QgsGeometry& country : countriesAt(extent)) {
        QgsGeometry piece = country.clipped(extent);
        if (toleranceDegrees > 0)
            piece = piece.simplify(toleranceDegrees);
        if (!piece.isEmpty() && piece.convertToMultiType())
            pieces << piece;
    }
    return pieces;
}

QByteArray renderMap(Run& run, QgsRectangle degrees, const std::vector<const Layer*>& layers) {
    constexpr int longerSide = 1500;
    std::vector<std::unique_ptr<QgsVectorLayer>> owned;
    owned.reserve(layers.size() + 1);
    for (const Layer* layer : layers)
        owned.push_back(memoryLayer(*layer, true));
    degrees.grow(0.6 + 0.04 * std::max(degrees.width(), degrees.height()));
    degrees = degrees.intersect(QgsRectangle(-360, -89, 360, 89));

    // Countries are filled and outlined in one colour, so that modern borders do not show.
    const QColor ground(0xF7, 0xF4, 0xEA);
    Layer land{WkbType::MultiPolygon, layers.front()->crs, areaStyle(ground, ground)};
    for (const QgsGeometry& piece : landWithin(degrees.buffered(degrees.width()), 0))
        land.add({}, piece);
    owned.push_back(memoryLayer(land, true));

    const auto crs =
        QgsCoordinateReferenceSystem::fromProj(QStringLiteral("+proj=eqc +lat_ts=%1 +lon_0=%2 +datum=WGS84")
                                                   .arg(degrees.center().y())
                                                   .arg(degrees.center().x()));
    const QgsRectangle extent =
        QgsCoordinateTransform(layers.front()->crs, crs, run.context().transformContext())
            .transformBoundingBox(degrees);
    QgsMapSettings settings;
    QList<QgsMapLayer*> stack;
    for (const auto& layer : owned)
        stack << layer.get();
    settings.setLayers(stack);
    settings.setDestinationCrs(crs);
    settings.setBackgroundColor(QColor(0xD3, 0xE3, 0xEE));
    settings.setOutputDpi(150);
    settings.setOutputSize(QSizeF(extent.width(), extent.height())
                               .scaled(longerSide, longerSide, Qt::KeepAspectRatio)
                               .toSize()
                               .expandedTo({longerSide / 2, longerSide / 2}));
    settings.setExtent(extent);
    QgsLabelingEngineSettings labels = settings.labelingEngineSettings();
    labels.setFlag(LabelingFlag::UsePartialCandidates, false);
    settings.setLabelingEngineSettings(labels);

    QImage image(settings.outputSize(), QImage::Format_RGB32);
    image.setDotsPerMeterX(static_cast<int>(settings.outputDpi() / 0.0254));
    image.setDotsPerMeterY(image.dotsPerMeterX());
    QPainter painter(&image);
    QgsMapRendererCustomPainterJob(settings, &painter).renderSynchronously();
    painter.end();
    QBuffer png;
    image.save(&png, "PNG");
    return png.data();
}

} // namespace ptolemy::plugin
