#include "plugin/atlas/sheets.h"

#include "plugin/atlas/atlas_layers.h"
#include "plugin/atlas/sheet_plan.h"
#include "plugin/base/main_thread.h"
#include "plugin/layers/spacing.h"
#include "plugin/print/layout_items.h"
#include "plugin/print/map_image.h"
#include "plugin/styles/atlas_styles.h"
#include "plugin/styles/symbols.h"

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
    SheetPrinter(const Atlas& atlas, const SheetOptions& options)
        : atlas_(atlas),
          layout_(layoutFromTemplate(
              project_, options.layout.isEmpty() ? pluginFolder() + "/layouts/atlas.qpt" : options.layout)) {
        if (layout_->pageCollection()->pageCount() <= AtlasSheet::Index)
            fail(tr("TEMPLATE needs three pages: for the world, for a province and for the index."));
        sheets_ = planSheets(atlas, options.title, indexRoom());
        for (const MapFrame frame : {MapFrame::Ancient, MapFrame::Modern}) {
            places_[frame] = placesLayer(atlas, frame);
            coasts_[frame] = add(outlinesLayer(atlas, {frame}));
        }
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
            Cells cells{{"number", cover.features.size() + 1},
                        {"title", inert(sheet.title)},
                        {"subtitle", sheet.subtitle},
                        {"credits", inert(credits)}};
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

    /// The sheet's own places with their names, over those of the other provinces in view.
    QList<QgsMapLayer*> placesOn(const AtlasSheet& sheet, MapFrame frame, const QgsRectangle& view) {
        const Layer& all = places_[frame];
        Layer own{all.wkbType, all.crs,
                  sheet.kind == AtlasSheet::World ? all.style : locatedStyle(atlas_.probability, 0),
                  all.fields};
        Layer others{all.wkbType, all.crs, backgroundPointStyle()};
        std::vector<bool> isOwn(atlas_.places.size());
        for (const std::size_t i : sheet.places)
            isOwn[i] = true;
        for (std::size_t i = 0; i < atlas_.places.size(); ++i)
            if (const QgsFeature& feature = all.features[static_cast<int>(i)]; isOwn[i])
                own.features << feature;
            else if (view.contains(feature.geometry().asPoint()))
                others.add({}, feature.geometry());
        auto* named = qobject_cast<QgsVectorLayer*>(add(own));
        sizeLabelsForPrint(*named, sheet.kind == AtlasSheet::World);
        return {named, add(others)};
    }

    Layer ellipsesOn(const AtlasSheet& sheet, const QgsRectangle& view) const {
        std::vector<std::size_t> lost;
        std::vector<std::pair<ModernPoint, Ellipse>> ellipses;
        for (const std::size_t i : sheet.places)
            if (const AtlasPlace& place = atlas_.places[i];
                !place.match && place.ellipse.major < view.height() * kmPerDegree / 3) {
                lost.push_back(i);
                ellipses.emplace_back(place.computed, place.ellipse);
            }
        const std::vector<bool> room = withRoom(ellipses);
        std::vector<std::size_t> drawn;
        for (std::size_t k = 0; k < lost.size() && sheet.kind == AtlasSheet::Province; ++k)
            if (room[k])
                drawn.push_back(lost[k]);
        return ellipsesLayer(atlas_, drawn);
    }

    /// Returns the layers that were made for this sheet alone.
    QList<QgsMapLayer*> fillMaps(const AtlasSheet& sheet) {
        const QString prefix = sheet.kind == AtlasSheet::World ? "world " : "";
        QList<QgsMapLayer*> made;
        for (const MapFrame frame : {MapFrame::Ancient, MapFrame::Modern}) {
            auto& map = itemOf<QgsLayoutItemMap>(*layout_, prefix + frameName(frame));
            const QgsRectangle view = showDegrees(map, extentOfPlaces(atlas_, sheet.places, frame));
            QList<QgsMapLayer*> layers = placesOn(sheet, frame, view);
            made << layers;
            layers << coasts_[frame];
            if (frame == MapFrame::Modern) {
                made << add(ellipsesOn(sheet, view))
                     << add(landLayer(view.buffered(view.width() / 50), view.width() / 2500));
                layers << made.mid(made.size() - 2);
                if (auto* legend = dynamic_cast<QgsLayoutItemLegend*>(layout_->itemById(prefix + "legend")))
                    fillLegend(*legend, {layers.front(), layers[layers.size() - 2]}, map.scale(),
                               (sheet.kind == AtlasSheet::World ? 1 : 2) * map.rect().width());
            }
            map.setAtlasDriven(false);
            map.setKeepLayerSet(true);
            map.setLayers(layers);
        }
        return made;
    }

    const Atlas& atlas_;
    QgsProject project_;
    std::unique_ptr<QgsPrintLayout> layout_;
    std::vector<AtlasSheet> sheets_;
    std::map<MapFrame, Layer> places_;
    std::map<MapFrame, QgsMapLayer*> coasts_;
    QBuffer bytes_;
    QPdfWriter pdf_{&bytes_};
    QPainter painter_;
};

} // namespace

QByteArray atlasSheets(Run& run, const Atlas& atlas, const SheetOptions& options) {
    const auto dispose = [](SheetPrinter* printer) {
        onMainThread([printer] { delete printer; }, IfBusy::RunLater);
    };
    std::unique_ptr<SheetPrinter, decltype(dispose)> printer(nullptr, dispose);
    onlyOnMainThread([&] { printer.reset(new SheetPrinter(atlas, options)); }, run);
    for (std::size_t sheet = 0; sheet < printer->count(); ++sheet) {
        run.throwIfCancelled();
        onlyOnMainThread([&] { printer->print(sheet); }, run);
        run.progress(static_cast<double>(sheet + 1) / static_cast<double>(printer->count()));
    }
    QByteArray pdf;
    onlyOnMainThread([&] { pdf = printer->finish(); }, run);
    return pdf;
}

} // namespace ptolemy::plugin
