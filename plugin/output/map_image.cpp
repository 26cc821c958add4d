#include "plugin/output/map_image.h"

#include "plugin/base/main_thread.h"
#include "plugin/input/land.h"
#include "plugin/output/map_layout.h"
#include "plugin/output/stored_style.h"

#include <QBuffer>
#include <QTemporaryDir>
#include <qgslayoutexporter.h>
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
        if (toleranceDegrees > 0)
            piece = piece.simplify(toleranceDegrees);
        if (!piece.isEmpty() && piece.convertToMultiType())
            pieces << piece;
    }
    return pieces;
}

bool isMapFormat(const QString& ending) {
    return ending == "png" || ending == "svg" || ending == "pdf";
}

QByteArray renderMap(const std::vector<const Layer*>& layers, const QString& ending) {
    QByteArray bytes;
    onMainThread(
        [&] {
            QgsProject project;
            QList<QgsMapLayer*> stack;
            for (const Layer* layer : layers)
                stack << project.addMapLayer(memoryLayer(*layer, true).release());
            Layer land{WkbType::MultiPolygon, layers.front()->crs, landStyle()};
            const QgsRectangle shown = extentToShow(*qobject_cast<QgsVectorLayer*>(stack.front()));
            const double size = std::max(shown.width(), shown.height());
            // Simplified to a twentieth of a millimetre, which keeps a world's figure small.
            for (const QgsGeometry& piece : landWithin(
                     shown.buffered(size + 2).intersect(QgsRectangle(-180, -89, 180, 89)), size / 3000))
                land.add({}, piece.densifyByDistance(1));
            stack << project.addMapLayer(memoryLayer(land, true).release());
            bytes = exported(*layoutOf(project, stack), ending);
        },
        IfBusy::RunHere);
    return bytes;
}

} // namespace ptolemy::plugin
