#include "plugin/publish/atlas/map_figure.h"

#include "core/geo/sphere.h"
#include "plugin/publish/atlas/layout_items.h"
#include "plugin/qgis/run/location.h"
#include "plugin/qgis/run/main_thread.h"
#include "plugin/qgis/styles/symbols.h"

#include <QBuffer>
#include <QTemporaryDir>
#include <qgsexpressioncontextutils.h>
#include <qgslayoutexporter.h>
#include <qgslayoutitempage.h>
#include <qgslayoutpagecollection.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

/// Gives the frame the shape of these degrees, as far as a journal's page allows. Returns those in view.
QgsRectangle fitFrame(QgsLayoutItemMap& map, const QgsRectangle& degrees) {
    constexpr double lowestMm = 80;
    constexpr double highestMm = 180;
    // Beyond so many degrees of latitude, no one scale holds for the map.
    constexpr double mostForAScaleBar = 30;
    // An item that moves off the page would count from the next one.
    QgsLayoutItemPage* page = map.layout()->pageCollection()->page(0);
    page->setPageSize(QgsLayoutSize(page->pageSize().width(), 3 * highestMm));
    const double width = map.rect().width();
    const Pair km = kmPerDegreeAt(degrees.center().y()) * Pair{degrees.width(), degrees.height()};
    map.attemptResize(QgsLayoutSize(width, std::clamp(width * km.lat / km.lon, lowestMm, highestMm)));
    const bool scaled = degrees.height() < mostForAScaleBar;
    for (const auto& [id, belowMm] : {std::pair(u"scale bar", 4.0), {u"legend", scaled ? 11.0 : 5.0}}) {
        auto& item = itemOf<QgsLayoutItem>(*map.layout(), id);
        item.attemptMove(QgsLayoutPoint(item.pos().x(), map.pos().y() + map.rect().height() + belowMm),
                         false);
    }
    itemOf<QgsLayoutItem>(*map.layout(), u"scale bar").setVisibility(scaled);
    return showDegrees(map, degrees);
}

/// They stand below the legend, and the page ends with them.
void addCredits(QgsPrintLayout& layout, const QString& text) {
    constexpr double lineMm = 2.6;
    // Of the template's font, with some room for the breaks between words.
    constexpr double characterMm = 1.22;
    const auto& legend = itemOf<QgsLayoutItem>(layout, u"legend");
    auto& label = itemOf<QgsLayoutItem>(layout, u"credit");
    const double height =
        lineMm * std::ceil(characterMm * static_cast<double>(text.size()) / label.rect().width());
    QgsExpressionContextUtils::setLayoutVariable(&layout, "credits", inert(text));
    label.attemptSetSceneRect(
        QRectF(label.pos().x(), legend.pos().y() + legend.rect().height() + 1, label.rect().width(), height));
    QgsLayoutItemPage* page = layout.pageCollection()->page(0);
    page->setPageSize(QgsLayoutSize(page->pageSize().width(), label.pos().y() + height + 1));
    layout.pageCollection()->reflow();
}

QByteArray exported(QgsPrintLayout& layout, const QString& ending) {
    constexpr int dotsPerInch = 300;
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
    if (ending == "svg")
        cutAtFrame(itemOf<QgsLayoutItemMap>(layout, u"map"));
    const auto outcome = ending == "pdf" ? exporter.exportToPdf(file.fileName(), pdf)
                                         : exporter.exportToSvg(file.fileName(), svg);
    if (outcome != QgsLayoutExporter::Success || !file.open(QIODevice::ReadOnly))
        fail(tr("MAP: QGIS cannot export the figure. %1").arg(file.errorString()));
    return file.readAll();
}

} // namespace

std::unique_ptr<QgsPrintLayout>
layoutOf(QgsProject& project, const MapFigure& figure,
         const std::function<QList<QgsMapLayer*>(const std::vector<Layer>&)>& load,
         const QList<QgsMapLayer*>& further) {
    const Atlas& atlas = figure.atlas;
    AtlasSheet sheet{atlas.places.size() > crowd ? AtlasSheet::World : AtlasSheet::Province,
                     {},
                     {},
                     indexRun(atlas.places.size())};
    std::unique_ptr<QgsPrintLayout> layout = layoutFromTemplate(project, pluginFolder() + "/layouts/map.qpt");
    auto& map = itemOf<QgsLayoutItemMap>(*layout, u"map");
    const QgsRectangle view = fitFrame(
        map, figure.view.isEmpty() ? extentOfPlaces(atlas, sheet.places, figure.frame) : figure.view);

    const SheetLayers sheets(atlas);
    std::vector<Layer> layers = figure.instead.empty()
                                    ? sheets.of(sheet, figure.frame, view, map.rect().width())
                                    : sheets.modernMap(view, true);
    layers.insert(layers.begin(), figure.instead.begin(), figure.instead.end());
    // The land needs no explaining.
    const int ground = layers.back().rows.empty() ? 0 : 1;
    std::erase_if(layers, [](const Layer& layer) { return layer.rows.empty(); });
    const QList<QgsMapLayer*> own = load(layers);
    const QList<QgsMapLayer*> above = own.mid(0, own.size() - ground) + further;
    map.setLayers(above + own.mid(own.size() - ground));
    map.setKeepLayerSet(true);
    fillLegend(itemOf<QgsLayoutItemLegend>(*layout, u"legend"),
               figure.frame == MapFrame::Modern ? above : map.layers(), map.scale(), map.rect().width());
    addCredits(*layout, joined({figure.credit, inWords(atlas.gazetteers()),
                                tr("Modern map: Natural Earth. Ptolemy Rectifier %1, after Marx (2014).")
                                    .arg(PTOLEMY_VERSION)}));
    return layout;
}

QByteArray mapFile(const MapFigure& figure, const QString& ending, const Monitor& monitor) {
    QByteArray bytes;
    onlyOnMainThread(
        [&] {
            QgsProject project;
            const auto load = [&](const std::vector<Layer>& layers) {
                QList<QgsMapLayer*> loaded;
                for (const Layer& layer : layers)
                    loaded << project.addMapLayer(memoryLayer(layer, true).release());
                return loaded;
            };
            bytes = exported(*layoutOf(project, figure, load), ending);
        },
        monitor);
    return bytes;
}

} // namespace ptolemy::plugin
