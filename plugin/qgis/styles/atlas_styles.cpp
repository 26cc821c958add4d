#include "plugin/qgis/styles/atlas_styles.h"

#include "plugin/qgis/run/compat.h"
#include "plugin/qgis/styles/forms.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/symbols.h"
#include "plugin/records/text.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgsrendercontext.h>
#include <qgssymbollayer.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

QgsSymbol* signSymbol(QRgb colour, double sizeMm, double roomyScale) {
    QStringList shapes;
    for (const Sign& sign : signs())
        for (const PlaceKind kind : sign.kinds)
            shapes << QStringLiteral("'%1', '%2'").arg(kindName(kind), sign.shape);
    QgsMarkerSymbol* symbol = marker(QColor(colour), "circle", sizeMm);
    symbol->symbolLayer(0)->setDataDefinedProperty(
        SymbolLayerProperty::Name, QgsProperty::fromExpression("coalesce(map_get(map(" + shapes.join(", ") +
                                                               R"(), "kind"), 'circle'))"));
    return shrinking(symbol, roomyScale);
}

void drawPlaces(QgsVectorLayer& layer, const MapKey& key, double sizeMm, double roomyScale) {
    std::vector<LegendRule> rules;
    for (const Grade grade : key.grades)
        rules.push_back(
            {signSymbol(gradeColours.at(static_cast<std::size_t>(grade)), sizeMm, roomyScale),
             grade == Grade::Sure ? tr("Sure match, from 90%") : gradeTitle(grade),
             QStringLiteral(R"("located_by" <> 'predicted' AND "grade" = '%1')").arg(gradeName(grade))});
    for (std::size_t c = 0; c < ellipseClasses.size(); ++c) {
        const double from = c > 0 ? ellipseClasses[c - 1].upToKm : -1;
        const auto [to, colour] = ellipseClasses[c];
        rules.push_back({signSymbol(colour, sizeMm, roomyScale),
                         c + 1 < ellipseClasses.size()
                             ? tr("Predicted, %1% within %2 km").arg(percentInLegend(key.probability)).arg(to)
                             : tr("Predicted, less surely"),
                         QStringLiteral(R"("ell_major" > %1 AND "ell_major" <= %2)")
                             .arg(from, 0, 'f', 0)
                             .arg(to, 0, 'f', 0)});
    }
    // These rules draw nothing, and only explain the shapes.
    for (const Sign& sign : signs())
        if (std::ranges::any_of(key.kinds, [&](PlaceKind kind) { return &signOf(kind) == &sign; }))
            rules.push_back({marker(QColor(0xBB, 0xBB, 0xBB), sign.shape, 2.2), tr(sign.title), "FALSE"});
    if (key.marks)
        rules.push_back({marker(Qt::transparent, "circle", 0), marksInWords(), "FALSE"});
    drawByRules(layer, rules);
    layer.renderer()->setOrderBy(
        QgsFeatureRequest::OrderBy({QgsFeatureRequest::OrderByClause("importance", true)}));
    layer.renderer()->setOrderByEnabled(true);
}

QgsPalLayerSettings placeLabels(const QgsVectorLayer& layer, const QString& condition) {
    QgsPalLayerSettings labels = labelsOf(layer, R"("label" || coalesce("marks", ''))");
    labels.isExpression = true;
    labels.dist = 1;
    defineLabel(labels, LabelProperty::Priority,
                R"(min(10, if("grade" IN ('scholar', 'accepted'), 8, 5) + "importance"))");
    defineLabel(labels, LabelProperty::Color,
                QStringLiteral(R"(if("located_by" = 'predicted', '%1', '%2'))")
                    .arg(predictedLabelColour.name(), outsiderColour.name()));
    defineLabel(labels, LabelProperty::Show, R"(NOT coalesce("repeated", false))" + condition);
    return labels;
}

/// In a PDF a halo is the outline of every letter, which takes most of the file's size. So these have none.
QgsPalLayerSettings inPrint(QgsPalLayerSettings labels, double points, const QColor& colour, bool italic) {
    QgsTextFormat format = labels.format();
    QFont font = format.font();
    font.setItalic(italic);
    format.setFont(font);
    format.setSize(points);
    format.setColor(colour);
    format.buffer().setEnabled(false);
    labels.setFormat(format);
    return labels;
}

/// The greatest are there from this scale on, and each further rank from a scale that is a quarter larger.
QString byRank(double scale, bool onScreen) {
    return onScreen ? QStringLiteral(R"(@map_scale < %1 * 0.75 ^ "rank")").arg(scale, 0, 'f', 0) : QString();
}

} // namespace

const std::vector<Sign>& signs() {
    static const std::vector<Sign> all = {
        {"circle", "Town", {PlaceKind::Town, PlaceKind::Place}},
        {"square", "Harbour", {PlaceKind::Harbour}},
        {"pentagon", "Cape", {PlaceKind::Cape}},
        {"star", "Island", {PlaceKind::Island}},
        {"diamond",
         "Point of a river",
         {PlaceKind::Mouth, PlaceKind::Source, PlaceKind::Bend, PlaceKind::Confluence, PlaceKind::Branch,
          PlaceKind::River}},
        {"semi_circle", "Gulf or lake", {PlaceKind::Gulf, PlaceKind::Lake}},
        {"triangle", "Mountain", {PlaceKind::Mountain, PlaceKind::Range}},
        {"cross_fill", "Boundary or region", {PlaceKind::Boundary, PlaceKind::Region}}};
    return all;
}

const Sign& signOf(PlaceKind kind) {
    for (const Sign& sign : signs())
        if (std::ranges::count(sign.kinds, kind) > 0)
            return sign;
    return signs().front();
}

Style locatedStyle(const MapKey& key, double roomyScale) {
    return [=](QgsVectorLayer& layer) {
        drawPlaces(layer, key, 2, roomyScale);
        setLabels(layer, placeLabels(layer, roomyScale > 0
                                                ? QStringLiteral(
                                                      R"( AND @map_scale <= %1 * 2 ^ min(5, "importance"))")
                                                      .arg(roomyScale, 0, 'f', 0)
                                                : QString()));
        layer.setDisplayExpression("\"label\"");
        QStringList titles;
        for (const Grade grade : grades)
            titles << QgsExpression::quotedString(gradeName(grade))
                   << QgsExpression::quotedString(
                          grade == Grade::Perhaps        ? tr("Not identified in this study. Perhaps")
                          : grade == Grade::Unidentified ? tr("Not identified in this study")
                                                         : gradeTitle(grade) + ':');
        layer.setMapTipTemplate(
            "<b>" + shownInTip("label") + "</b> " + shownInTip("passage") + " (" + shownInTip("id") +
            ")<br>[% map_get(map(" + titles.join(", ") + R"(), "grade") %] )" + shownInTip("site") +
            R"([% if("site_doubted", '?', '') %])" + percentInTip("site_probability") +
            QStringLiteral(R"([% %1 || round("ell_major") || ' km' %])")
                .arg(QgsExpression::quotedString("<br>" + tr("Its ellipse reaches") + ' ')));
    };
}

Style printedStyle(const MapKey& key, bool whole) {
    return [=](QgsVectorLayer& layer) {
        const bool crowded = whole && layer.featureCount() > crowd;
        drawPlaces(layer, key, 1.9, 0);
        // On a sheet of the whole world, only the named places have a full sign.
        QgsRenderContext context;
        for (QgsSymbol* symbol : crowded ? layer.renderer()->symbols(context).mid(
                                               0, static_cast<int>(key.grades.size() + ellipseClasses.size()))
                                         : QgsSymbolList()) {
            symbol->symbolLayer(0)->setDataDefinedProperty(
                SymbolLayerProperty::Size, QgsProperty::fromExpression(R"(if("repeated", 0.55, 1.5))"));
            symbol->symbolLayer(0)->setDataDefinedProperty(
                SymbolLayerProperty::StrokeWidth,
                QgsProperty::fromExpression(R"(if("repeated", 0.03, 0.15))"));
        }
        QgsPalLayerSettings labels = inPrint(placeLabels(layer, {}), 6, outsiderColour, false);
        defineLabel(labels, LabelProperty::Size, crowded ? "6.5" : R"(if("importance" >= 3, 7, 6.2))");
        defineLabel(labels, LabelProperty::Bold, R"("importance" >= 3)");
        labels.obstacleSettings().setIsObstacle(!crowded);
        if (crowded) {
            QgsTextFormat format = labels.format();
            format.buffer().setEnabled(true);
            labels.setFormat(format);
        }
        setLabels(layer, labels);
    };
}

Style featureStyle(const QString& shownFrame) {
    return [=](QgsVectorLayer& layer) {
        const QString shown = QStringLiteral(R"("frame" = '%1')").arg(shownFrame);
        QgsLineSymbol* range = line(rangeColour, 1.5);
        range->setOpacity(0.8);
        drawByRules(layer, {{line(riverColour, 0.3), tr("His river"), shown + R"( AND "kind" = 'river')"},
                            {range, tr("His range"), shown + R"( AND "kind" = 'range')"}});
        QgsPalLayerSettings labels = inPrint(labelsOf(layer, "name"), 6, riverColour, true);
        labels.priority = 3;
        labels.dist = 0.4;
        defineLabel(labels, LabelProperty::Show, shown + R"( AND "main")");
        defineLabel(labels, LabelProperty::Color,
                    QStringLiteral(R"(if("kind" = 'river', '%1', '%2'))")
                        .arg(riverColour.darker(120).name(), coastColour.name()));
        setLabels(layer, labels);
    };
}

Style seaStyle() {
    return [](QgsVectorLayer& layer) {
        drawByRules(layer, {{area(seaColour, 255, seaColour, 0.05), tr("Sea, where his coast shows it")}});
    };
}

Style modernRiverStyle(bool onScreen) {
    return [=](QgsVectorLayer& layer) {
        drawByRules(layer,
                    {{line(QColor(0x8F, 0xBB, 0xDB), 0.22), tr("Modern river"), byRank(1e8, onScreen)}});
        QgsPalLayerSettings labels = inPrint(labelsOf(layer, "name"), onScreen ? 7 : 6, riverColour, true);
        labels.dist = 0.5;
        labels.priority = 2;
        labels.lineSettings().setMergeLines(true);
        if (onScreen)
            defineLabel(labels, LabelProperty::Show, byRank(3e7, true));
        setLabels(layer, labels);
    };
}

Style modernTownStyle(bool onScreen) {
    return [=](QgsVectorLayer& layer) {
        QgsMarkerSymbol* cross = marker(modernColour, "cross2", 1.1);
        cross->symbolLayer(0)->setStrokeColor(modernColour);
        drawByRules(layer, {{cross, tr("Modern town"), byRank(3e7, onScreen)}});
        QgsPalLayerSettings labels =
            inPrint(labelsOf(layer, "upper(\"name\")"), onScreen ? 7 : 6, modernColour.darker(125), true);
        labels.isExpression = true;
        labels.dist = 0.7;
        labels.priority = 3;
        setLabels(layer, labels);
    };
}

Style outlineStyle(const QString& shownFrame) {
    return [=](QgsVectorLayer& layer) {
        QgsCategoryList classes;
        for (const auto& [frame, label] :
             {std::pair(QStringLiteral("modern"), tr("His coast on the modern map")),
              {QStringLiteral("corrected"), tr("His coast with the turns undone")},
              {QStringLiteral("ancient"), tr("His coast as he has it")}})
            classes << QgsRendererCategory(frame, line(coastColour, frame == "modern" ? 0.2 : 0.35), label,
                                           frame == shownFrame);
        layer.setRenderer(new QgsCategorizedSymbolRenderer("frame", classes));
    };
}

Style graticuleStyle() {
    return [](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsCategorizedSymbolRenderer(
            "kind", {{QStringLiteral("coast"), line(coastColour, 0.45), tr("Ptolemy's coast")},
                     {QStringLiteral("graticule"), line(ancientColour, 0.12), tr("His graticule")}}));
        QgsPalLayerSettings labels = labelsOf(layer, "label");
        QgsTextFormat format = labels.format();
        format.setColor(coastColour);
        format.buffer().setColor(parchmentColour);
        labels.setFormat(format);
        labels.priority = 1;
        labels.lineSettings().setLineAnchorPercent(0.04);
        setLabels(layer, labels);
    };
}

Style backgroundPointStyle() {
    return [](QgsVectorLayer& layer) {
        QgsMarkerSymbol* dot = marker(QColor(0xB0, 0xB0, 0xB0), "circle", 0.8);
        dot->symbolLayer(0)->setStrokeColor(Qt::transparent);
        drawByRules(layer, {{dot, tr("Neighbouring place")}});
        QgsPalLayerSettings labels = inPrint(labelsOf(layer, "label"), 6, modernColour, false);
        labels.dist = 0.6;
        labels.priority = 0;
        labels.obstacleSettings().setIsObstacle(false);
        setLabels(layer, labels);
    };
}

Style plainEllipseStyle(double probability) {
    return [=](QgsVectorLayer& layer) {
        const QColor colour(ellipseClasses[1].colour);
        drawByRules(layer, {{area(colour, 0, colour.lighter(115), 0.1),
                             tr("%1% ellipse, if it has room").arg(percentInLegend(probability))}});
    };
}

} // namespace ptolemy::plugin
