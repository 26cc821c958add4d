#include "plugin/publish/print/map_image.h"

#include "core/geo/sphere.h"
#include "plugin/publish/print/layout_items.h"
#include "plugin/publish/print/map_layout.h"
#include "plugin/qgis/input/land.h"
#include "plugin/qgis/run/main_thread.h"

#include <QBuffer>
#include <QTemporaryDir>
#include <qgslayoutexporter.h>
#include <qgsmaptopixelgeometrysimplifier.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

constexpr int dotsPerInch = 300;

QByteArray exported(QgsPrintLayout& layout, const QString& ending) {
    QgsLayoutExporter exporter(&layout);
    if (ending == "png") {
        QBuffer png;
        if (!exporter.renderPageToImage(0, {}, dotsPerInch)
                 .convertToFormat(QImage::Format_RGB32)
                 .save(&png, "PNG"))
            fail(tr("MAP: the picture cannot be drawn."));
        return png.data();
    }
    const QTemporaryDir folder;
    QFile file(folder.filePath("map." + ending));
    QgsLayoutExporter::PdfExportSettings pdf;
    pdf.forceVectorOutput = true;
    pdf.appendGeoreference = pdf.exportMetadata = false;
    QgsLayoutExporter::SvgExportSettings svg;
    svg.forceVectorOutput = true;
    svg.exportMetadata = false;
    pdf.textRenderFormat = svg.textRenderFormat = Qgis::TextRenderFormat::AlwaysText;
    const auto outcome = ending == "pdf" ? exporter.exportToPdf(file.fileName(), pdf)
                                         : exporter.exportToSvg(file.fileName(), svg);
    if (outcome != QgsLayoutExporter::Success || !file.open(QIODevice::ReadOnly))
        fail(tr("MAP: QGIS cannot export the figure. %1").arg(file.errorString()));
    return file.readAll();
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

bool isMapFormat(const QString& ending) {
    return ending == "png" || ending == "svg" || ending == "pdf";
}

Layer landLayer(const QgsRectangle& extent, double toleranceDegrees) {
    Layer land{WkbType::MultiPolygon, wgs84(), landStyle()};
    for (const QgsGeometry& piece :
         landWithin(extent.intersect(QgsRectangle(-180, -89, 180, 89)), toleranceDegrees))
        land.add({}, piece.densifyByDistance(1));
    return land;
}

QByteArray renderMap(const std::vector<Layer>& layers, const std::vector<Pair>& points, const QString& ending,
                     const Monitor& monitor) {
    const double meridian = centralMeridian(points);
    QgsMultiPointXY shown;
    for (const Pair point : points)
        shown << QgsPointXY(longitudeNear(point.lon, meridian), point.lat);
    const QgsRectangle bounds = QgsGeometry::fromMultiPointXY(shown).boundingBox();
    const double size = std::max(bounds.width(), bounds.height());
    const double margin = 0.3 + 0.02 * size;
    for (const QgsPointXY& point : QgsMultiPointXY(shown))
        for (const double step : {-margin, margin})
            shown << QgsPointXY(point.x() + 1.5 * step, point.y())
                  << QgsPointXY(point.x(), std::clamp(point.y() + step, -89.0, 89.0));
    QByteArray bytes;
    onlyOnMainThread(
        [&] {
            QgsProject project;
            QList<QgsMapLayer*> stack;
            for (const Layer& layer : layers)
                stack << project.addMapLayer(memoryLayer(layer, true).release());
            // Simplified to a twentieth of a millimetre, which keeps a world's figure small.
            stack << project.addMapLayer(
                memoryLayer(landLayer(bounds.buffered(size + 2), size / 3000), true).release());
            const std::unique_ptr<QgsPrintLayout> layout =
                layoutOf(project, stack, static_cast<int>(layers.size()), shown);
            if (ending == "svg")
                cutAtFrame(itemOf<QgsLayoutItemMap>(*layout, "map"));
            bytes = exported(*layout, ending);
        },
        monitor);
    return bytes;
}

} // namespace ptolemy::plugin
