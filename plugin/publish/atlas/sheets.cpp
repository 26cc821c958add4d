#include "plugin/publish/atlas/sheets.h"

#include "plugin/publish/atlas/layout_items.h"
#include "plugin/publish/atlas/sheet_index.h"
#include "plugin/publish/atlas/sheet_layers.h"
#include "plugin/qgis/run/main_thread.h"
#include "plugin/qgis/styles/symbols.h"

#include <qgsexpressioncontextutils.h>
#include <qgslayoutatlas.h>
#include <qgslayoutexporter.h>
#include <qgslayoutitempage.h>
#include <qgslayoutpagecollection.h>
#include <qgslayoutrendercontext.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QBuffer>
#include <QPainter>
#include <QPdfWriter>

namespace ptolemy::plugin {
namespace {

constexpr int sheetDotsPerInch = 300;

/// Holds a layout and its layers, so it lives on the main thread.
class SheetPrinter {
public:
    SheetPrinter(const Atlas& atlas, const SheetLayers& layers, const AtlasOptions& options)
        : atlas_(atlas), layers_(layers),
          layout_(layoutFromTemplate(
              project_, options.layout.isEmpty() ? pluginFolder() + "/layouts/atlas.qpt" : options.layout)) {
        if (layout_->pageCollection()->pageCount() <= AtlasSheet::Index)
            fail(tr("TEMPLATE needs three pages: for the world, for a province and for the index."));
        sheets_ = planSheets(atlas, options.title);
        for (const AtlasSheet& page : indexOf(atlas, sheets_, indexRoom()))
            sheets_.push_back(page);
        coverWithSheets(atlas.credits(options.credit).join(' '));
        QgsLayoutRenderContext& context = layout_->renderContext();
        context.setFlag(LayoutRenderFlag::ForceVectorOutput, true);
        context.setFlag(LayoutRenderFlag::UseAdvancedEffects, false);
        context.setTextRenderFormat(Qgis::TextRenderFormat::AlwaysText);
        pdf_.setResolution(sheetDotsPerInch);
        pdf_.setTitle(options.title);
        pdf_.setCreator("Ptolemy Rectifier " PTOLEMY_VERSION);
    }

    std::size_t count() const { return sheets_.size(); }

    void print(std::size_t number) {
        const AtlasSheet& sheet = sheets_[number];
        if (!layout_->atlas()->seekTo(static_cast<int>(number)))
            fail(tr("SHEETS: QGIS cannot turn to sheet %1.").arg(number + 1));
        const QList<QgsMapLayer*> layers =
            sheet.kind == AtlasSheet::Index ? QList<QgsMapLayer*>() : fillMaps(sheet);
        const QSizeF size = layout_->pageCollection()->page(sheet.kind)->rect().size();
        pdf_.setPageLayout({QPageSize(size, QPageSize::Millimeter, {}, QPageSize::ExactMatch),
                            QPageLayout::Portrait, QMarginsF()});
        if (!(number == 0 ? bytes_.open(QIODevice::WriteOnly) && painter_.begin(&pdf_) : pdf_.newPage()))
            fail(tr("SHEETS: the PDF cannot be written."));
        QgsLayoutExporter(layout_.get()).renderPage(&painter_, sheet.kind);
        project_.removeMapLayers(layers);
    }

    QByteArray finish() {
        painter_.end();
        return bytes_.data();
    }

private:
    QgsMapLayer* add(const Layer& layer) { return project_.addMapLayer(memoryLayer(layer, true).release()); }

    IndexRoom indexRoom() const {
        const std::unique_ptr<QgsExpressionContextScope> scope(
            QgsExpressionContextUtils::layoutScope(layout_.get()));
        IndexRoom room{0, scope->variable("index_lines").toInt(),
                       scope->variable("index_characters").toInt()};
        while (layout_->itemById(QStringLiteral("index %1").arg(room.columns + 1)) != nullptr)
            ++room.columns;
        if (room.columns < 1 || room.lines < 1 || room.characters < 20)
            fail(tr("TEMPLATE needs a label with the id \"index 1\", and the variables index_lines and "
                    "index_characters, of 20 or more."));
        return room;
    }

    /// The atlas has a feature for each sheet, whose attributes the template's labels show.
    void coverWithSheets(const QString& credits) {
        const int columns = indexRoom().columns;
        Layer cover;
        for (const AtlasSheet& sheet : sheets_) {
            Cells cells{
                {"number", cover.rows.size() + 1},
                {"title", inert(sheet.title)},
                {"subtitle", sheet.subtitle},
                {"credits", inert(sheet.kind == AtlasSheet::World
                                      ? tr("Ptolemy's map is drawn in an equidistant conic projection, which "
                                           "is the nearest in PROJ to his first one.") +
                                            ' ' + credits
                                      : credits)}};
            for (int c = 0; c < columns; ++c)
                cells.emplace_back("index_" + std::to_string(c + 1), inert(sheet.columns.value(c)));
            cover.add(cells);
        }
        QgsLayoutAtlas& atlas = *layout_->atlas();
        atlas.setCoverageLayer(qobject_cast<QgsVectorLayer*>(add(cover)));
        atlas.setFilterFeatures(false);
        atlas.setSortFeatures(true);
        atlas.setSortAscending(true);
        atlas.setSortExpression("number");
        atlas.setEnabled(true);
        if (!atlas.beginRender())
            fail(tr("SHEETS: QGIS cannot begin the atlas."));
    }

    /// Makes the maps of a page lower where its legend would otherwise cover the credits.
    void makeRoomFor(QgsLayoutItemLegend& legend, const QString& prefix) {
        const auto boxOf = [](const QgsLayoutItem& item) { return QRectF(item.pos(), item.rect().size()); };
        const QgsLayoutItem* credits = layout_->itemById(prefix + "credits");
        if (credits == nullptr || !boxOf(legend).intersects(boxOf(*credits)))
            return;
        const double excess = boxOf(legend).bottom() + 1.5 - credits->pos().y();
        for (const char* id : {"ancient", "modern", "scale bar", "legend"})
            if (QgsLayoutItem* item = layout_->itemById(prefix + id); item == nullptr)
                continue;
            else if (dynamic_cast<QgsLayoutItemMap*>(item) == nullptr)
                item->attemptMoveBy(0, -excess);
            else if (std::abs(boxOf(*item).bottom() - legend.pos().y()) < 2 * excess + 10 &&
                     item->rect().height() > 2 * excess)
                item->attemptResize(QgsLayoutSize(item->rect().width(), item->rect().height() - excess));
    }

    /// All sheets of a kind have one legend, with all that any of them may show.
    void explain(const AtlasSheet& sheet, const QString& prefix) {
        auto* legend = dynamic_cast<QgsLayoutItemLegend*>(layout_->itemById(prefix + "legend"));
        if (legend == nullptr || !explained_.insert(sheet.kind).second)
            return;
        QList<QgsMapLayer*> key;
        for (const Layer& layer : layers_.legendOf(sheet.kind))
            key << add(layer);
        const QString id = prefix + "modern";
        const auto& map = itemOf<QgsLayoutItemMap>(*layout_, id);
        fillLegend(*legend, key, map.scale(), (sheet.kind == AtlasSheet::World ? 1 : 2) * map.rect().width());
        makeRoomFor(*legend, prefix);
    }

    QgsMultiPointXY ancientPointsIn(const QgsRectangle& extent) const {
        QgsMultiPointXY points{extent.center()};
        for (const AtlasPlace& place : atlas_.places)
            if (const QgsPointXY point(place.used.lon, place.used.lat); extent.contains(point))
                points << point;
        return points;
    }

    /// Returns the layers that were made for this sheet alone.
    QList<QgsMapLayer*> fillMaps(const AtlasSheet& sheet) {
        const bool world = sheet.kind == AtlasSheet::World;
        const QString prefix = world ? "world " : "";
        explain(sheet, prefix);
        QList<QgsMapLayer*> made;
        for (const MapFrame frame : {MapFrame::Ancient, MapFrame::Modern}) {
            auto& map = itemOf<QgsLayoutItemMap>(*layout_, prefix + frameName(frame));
            const QgsRectangle extent = extentOfPlaces(atlas_, sheet.places, frame);
            const QgsRectangle view = world && frame == MapFrame::Ancient
                                          ? showAsCone(map, extent, ancientPointsIn(extent))
                                          : showDegrees(map, extent);
            QList<QgsMapLayer*> layers;
            for (const Layer& layer : layers_.of(sheet, frame, view, map.rect().width()))
                if (!layer.rows.empty())
                    layers << add(layer);
            made << layers;
            map.setAtlasDriven(false);
            map.setKeepLayerSet(true);
            map.setLayers(layers);
        }
        return made;
    }

    const Atlas& atlas_;
    const SheetLayers& layers_;
    QgsProject project_;
    std::unique_ptr<QgsPrintLayout> layout_;
    std::vector<AtlasSheet> sheets_;
    std::set<AtlasSheet::Kind> explained_;
    QBuffer bytes_;
    QPdfWriter pdf_{&bytes_};
    QPainter painter_;
};

} // namespace

QByteArray atlasSheets(Log& log, const Atlas& atlas, const AtlasOptions& options) {
    const SheetLayers layers(atlas);
    const auto dispose = [](SheetPrinter* printer) {
        onMainThread([printer] { delete printer; }, IfBusy::RunLater);
    };
    std::unique_ptr<SheetPrinter, decltype(dispose)> printer(nullptr, dispose);
    onlyOnMainThread([&] { printer.reset(new SheetPrinter(atlas, layers, options)); }, log);
    for (std::size_t sheet = 0; sheet < printer->count(); ++sheet) {
        log.throwIfCancelled();
        onlyOnMainThread([&] { printer->print(sheet); }, log);
        log.progress(static_cast<double>(sheet + 1) / static_cast<double>(printer->count()));
    }
    QByteArray pdf;
    onlyOnMainThread([&] { pdf = printer->finish(); }, log);
    return pdf;
}

} // namespace ptolemy::plugin
