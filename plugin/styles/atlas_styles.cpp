#include "plugin/styles/atlas_styles.h"

#include "plugin/base/compat.h"
#include "plugin/files/text.h"
#include "plugin/styles/forms.h"
#include "plugin/styles/palette.h"
#include "plugin/styles/symbols.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgsrulebasedrenderer.h>
#include <qgssinglesymbolrenderer.h>
#include <qgssymbollayer.h>
#include <qgsvectorlayer.h>
#include <qgsvectorlayerlabeling.h>

namespace ptolemy::plugin {
namespace {

QString percentText(double probability) {
    return QString::number(100 * probability, 'g', 3);
}

QgsFeatureRenderer* locatedRenderer(double probability, double roomyScale) {
    QString expression = R"(CASE WHEN "located_by" <> 'predicted' THEN "located_by")";
    QgsCategoryList classes{
        {QStringLiteral("given"), shrinking(marker(outsiderColour, "square", 1.6), roomyScale),
         tr("Identified by a scholar")},
        {QStringLiteral("matched"), shrinking(marker(matchedColour, "circle", 1.7), roomyScale),
         tr("Matched by machine")}};
    for (std::size_t c = 0; c < certainties.size(); ++c) {
        expression += QStringLiteral(R"( WHEN "ell_major" <= %1 THEN 'lost %2')")
                          .arg(certainties[c].upToKm, 0, 'f', 0)
                          .arg(c);
        classes << QgsRendererCategory(
            QStringLiteral("lost %1").arg(c),
            shrinking(marker(QColor(certainties[c].colour), "diamond", 2), roomyScale),
            c + 1 < certainties.size()
                ? tr("Lost, %1% sure within %2 km").arg(percentText(probability)).arg(certainties[c].upToKm)
                : tr("Lost, uncertain by over %1 km").arg(certainties[c - 1].upToKm));
    }
    auto* renderer = new QgsCategorizedSymbolRenderer(expression + " END", classes);
    renderer->setOrderBy(QgsFeatureRequest::OrderBy({QgsFeatureRequest::OrderByClause("located_by", false)}));
    renderer->setOrderByEnabled(true);
    return renderer;
}

} // namespace

Style locatedStyle(double probability, double roomyScale) {
    return [=](QgsVectorLayer& layer) {
        layer.setRenderer(locatedRenderer(probability, roomyScale));
        const QString rank = R"((if("located_by" = 'predicted', 0, 1) + )" + importanceOfName("name") + ')';
        QgsPalLayerSettings labels = labelsOf(layer, "label", false);
        labels.dist = 1;
        QgsPropertyCollection& properties = labels.dataDefinedProperties();
        const auto define = [&](QgsPalLayerSettings::Property property, const QString& expression) {
            properties.setProperty(static_cast<int>(property), QgsProperty::fromExpression(expression));
        };
        define(QgsPalLayerSettings::Property::Priority, "3 + 2 * " + rank);
        define(QgsPalLayerSettings::Property::Color,
               QStringLiteral(R"(if("located_by" = 'predicted', '%1', '%2'))")
                   .arg(lostLabelColour.name(), outsiderColour.name()));
        define(QgsPalLayerSettings::Property::Show,
               R"(NOT coalesce("repeated", false))" +
                   (roomyScale > 0
                        ? QStringLiteral(" AND @map_scale <= %1 * 2.8 ^ ").arg(0.9 * roomyScale, 0, 'f', 0) +
                              rank
                        : QString()));
        layer.setLabeling(new QgsVectorLayerSimpleLabeling(labels));
        layer.setLabelsEnabled(true);
        layer.setDisplayExpression("\"label\"");
        layer.setMapTipTemplate(
            "<b>" + shownInTip("label") + "</b> " + shownInTip("passage") + " (" + shownInTip("id") +
            ")<br>" +
            QStringLiteral(
                R"([% map_get(map('given', %1, 'matched', %2, 'predicted', %3), "located_by") %] )")
                .arg(QgsExpression::quotedString(tr("Identified:")),
                     QgsExpression::quotedString(tr("Matched by machine:")),
                     QgsExpression::quotedString(tr("Lost. Its ellipse reaches"))) +
            shownInTip("match") + R"([% round("ell_major") || ' km' %])" +
            QStringLiteral(R"([% if("site_doubted" AND "match" IS NOT NULL, %1, '') %])")
                .arg(QgsExpression::quotedString(' ' + tr("(its editors have doubts)"))));
    };
}

Style outlineStyle(const QString& shownFrame) {
    return [=](QgsVectorLayer& layer) {
        QgsCategoryList classes;
        for (const auto& [frame, label] :
             {std::pair(QStringLiteral("modern"), tr("Ptolemy's coast on the modern map")),
              {QStringLiteral("corrected"), tr("His coast with the turns undone")},
              {QStringLiteral("ancient"), tr("His coast as he has it")}})
            classes << QgsRendererCategory(frame, line(coastColour, frame == "modern" ? 0.2 : 0.35, false),
                                           label, frame == shownFrame);
        layer.setRenderer(new QgsCategorizedSymbolRenderer("frame", classes));
    };
}

Style graticuleStyle() {
    return [](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsCategorizedSymbolRenderer(
            "kind", {{QStringLiteral("coast"), line(coastColour, 0.45, false), tr("Ptolemy's coast")},
                     {QStringLiteral("graticule"), line(ancientColour, 0.12, false), tr("His graticule")}}));
        QgsPalLayerSettings labels = labelsOf(layer, "label", false);
        QgsTextFormat format = labels.format();
        format.setColor(coastColour);
        format.buffer().setColor(parchmentColour);
        labels.setFormat(format);
        labels.priority = 1;
        labels.lineSettings().setLineAnchorPercent(0.04);
        layer.setLabeling(new QgsVectorLayerSimpleLabeling(labels));
        layer.setLabelsEnabled(true);
    };
}

Style backgroundPointStyle() {
    return [](QgsVectorLayer& layer) {
        QgsMarkerSymbol* dot = marker(QColor(0xB0, 0xB0, 0xB0), "circle", 0.8);
        dot->symbolLayer(0)->setStrokeColor(Qt::transparent);
        layer.setRenderer(new QgsSingleSymbolRenderer(dot));
    };
}

void sizeLabelsForPrint(QgsVectorLayer& located, bool whole) {
    constexpr int many = 150;
    QgsPalLayerSettings labels = located.labeling()->settings();
    QgsTextFormat format = labels.format();
    format.setSize(located.featureCount() > many ? 5 : 6.5);
    // In a PDF, a halo is the outline of every letter, which takes most of the file's size.
    format.buffer().setEnabled(false);
    labels.setFormat(format);
    if (whole && located.featureCount() > crowd)
        labels.dataDefinedProperties().setProperty(
            static_cast<int>(QgsPalLayerSettings::Property::Show),
            QgsProperty::fromExpression(R"("located_by" <> 'predicted' AND )" + importanceOfName("name") +
                                        " > 0"));
    located.setLabeling(new QgsVectorLayerSimpleLabeling(labels));
}

Style plainEllipseStyle(double probability) {
    return [=](QgsVectorLayer& layer) {
        const QColor colour(certainties[1].colour);
        auto* root = new QgsRuleBasedRenderer::Rule(nullptr);
        root->appendChild(new QgsRuleBasedRenderer::Rule(
            area(colour, 14, colour, 0.1), 0, 0, {},
            tr("%1% ellipse, where it has room").arg(percentText(probability))));
        layer.setRenderer(new QgsRuleBasedRenderer(root));
    };
}

} // namespace ptolemy::plugin
