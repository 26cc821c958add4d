#include "plugin/qgis/styles/rectified_styles.h"

#include "plugin/qgis/run/compat.h"
#include "plugin/qgis/styles/forms.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/symbols.h"
#include "plugin/records/text.h"

#include <qgscategorizedsymbolrenderer.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

const QColor arrowColour(0x55, 0x55, 0x55);

/// The classes other than units begin with a space, which no unit's name does.
QString classOfPlace() {
    QString expression =
        R"(CASE WHEN "unit" <> '' THEN "unit" WHEN "status" <> 'unidentified' THEN ' outside')";
    for (std::size_t c = 0; c < ellipseClasses.size(); ++c)
        expression += QStringLiteral(R"( WHEN "ell_major" <= %1 THEN ' lost %2')")
                          .arg(ellipseClasses[c].upToKm, 0, 'f', 0)
                          .arg(c);
    return expression + " END";
}

QgsCategoryList classesOfPlaces(const Look& look) {
    QgsCategoryList classes;
    for (std::size_t c = 0; c < ellipseClasses.size(); ++c)
        if (look.ellipseClasses.contains(static_cast<int>(c)))
            classes << QgsRendererCategory(
                QStringLiteral(" lost %1").arg(c),
                shrinking(marker(QColor(ellipseClasses[c].colour), "diamond", 2.4), look.roomyScale),
                c + 1 < ellipseClasses.size()
                    ? tr("Unidentified, %1% sure within %2 km")
                          .arg(percentInLegend(look.probability))
                          .arg(ellipseClasses[c].upToKm)
                    : tr("Unidentified, uncertain by over %1 km").arg(ellipseClasses[c - 1].upToKm));
    if (look.statuses.contains("gross_error") || look.statuses.contains("unassigned"))
        classes << QgsRendererCategory(QStringLiteral(" outside"),
                                       shrinking(marker(outsiderColour, "star", 2.8), look.roomyScale),
                                       tr("Identified, but fits no unit"));
    if (!look.units.empty())
        classes << QgsRendererCategory(QStringLiteral(" member"), marker(Qt::lightGray, "circle", 2.2),
                                       tr("Identified, in the colour of its unit"));
    for (const auto& [name, colour] : look.units)
        classes << QgsRendererCategory(name, shrinking(marker(colour, "circle", 2.2), look.roomyScale),
                                       inert(name));
    return classes;
}

/// An expression that is 2 for a capital or a colony, −1 for a name so long that it is a description, and
/// else 0.
QString importanceOfName(const QString& column) {
    return QStringLiteral(
               R"((if(length(%1) > 32, -1, 0) + )"
               R"(if(regexp_match(lower(%1), 'm[eē]tropol|basileion|[ck]ol[oō]nia|μητρόπολ|βασίλειον|κολωνία'), 2, 0)))")
        .arg(QgsExpression::quotedColumnRef(column));
}

/// Capitals and colonies are labelled first and furthest out, then identified places, then the rest. A long
/// name is a description.
void labelByImportance(QgsVectorLayer& layer, const Look& look, const QString& column) {
    const QString rank = R"((if("status" = 'unidentified', 0, 1) + )" + importanceOfName(column) + ')';
    QgsPalLayerSettings settings = labelsOf(layer, column);
    defineLabel(settings, LabelProperty::Priority, "3 + 2 * " + rank);
    if (look.roomyScale > 0)
        defineLabel(settings, LabelProperty::Show,
                    QStringLiteral("@map_scale <= %1 * 2.2 ^ ").arg(0.35 * look.roomyScale, 0, 'f', 0) +
                        rank);
    setLabels(layer, settings);
}

QString tipOfPlace(const QString& column) {
    return "<b>" + shownInTip(column) + "</b> (" + shownInTip("id") + ")<br>" +
           QStringLiteral(R"([% if("status" = 'unidentified', %1, %2) %] )")
               .arg(QgsExpression::quotedString(tr("Unidentified.")),
                    QgsExpression::quotedString(tr("Identified:"))) +
           shownInTip("match") +
           QStringLiteral(R"([% if("origin" = 'matched', %1, '') %][% ', ' || round("dist_km") || %2 %])")
               .arg(QgsExpression::quotedString(tr(" (machine match)")),
                    QgsExpression::quotedString(tr(" km off"))) +
           QStringLiteral(R"([% if("unit" <> '', '<br>' || %1, '') %])")
               .arg(QgsExpression::quotedString(tr("Unit "))) +
           shownInTip("unit") + QStringLiteral(R"(<br>[% round(100 * "ell_prob") %])") + tr("% ellipse: ") +
           R"([% round("ell_major") %] × [% round("ell_minor") %] km<br>)" + shownInTip("remark");
}

} // namespace

Style placeStyle(const Look& look, const QString& label) {
    return [=](QgsVectorLayer& layer) {
        layer.setRenderer(new QgsCategorizedSymbolRenderer(classOfPlace(), classesOfPlaces(look)));
        layer.renderer()->setOrderBy(
            QgsFeatureRequest::OrderBy({QgsFeatureRequest::OrderByClause("status", false)}));
        layer.renderer()->setOrderByEnabled(true);
        labelByImportance(layer, look, label);
        layer.setDisplayExpression(QgsExpression::quotedColumnRef(label));
        layer.setMapTipTemplate(tipOfPlace(label));
        arrangeColumns(layer, {});
    };
}

Style residualStyle(const Look& look) {
    constexpr double farthestOut = 0.8;
    return [=](QgsVectorLayer& layer) {
        drawByRules(layer, {{shrinking(arrow(arrowColour, 0.2, true), look.roomyScale),
                             tr("From computed position to identified site"),
                             {},
                             farthestOut * look.roomyScale}});
    };
}

Style shiftStyle() {
    return [](QgsVectorLayer& layer) {
        drawByRules(layer, {{arrow(outsiderColour, 0.7), tr("A unit's shift against the reference unit")}});
    };
}

Style hullStyle(const Look& look) {
    constexpr int alpha = 70;
    QStringList pairs;
    for (const auto& [name, colour] : look.units)
        pairs << QgsExpression::quotedString(name)
              << QStringLiteral("'%1,%2,%3,%4'")
                     .arg(colour.red())
                     .arg(colour.green())
                     .arg(colour.blue())
                     .arg(alpha);
    const QString colours = "map_get(map(" + pairs.join(", ") + "), \"unit\")";
    return [=](QgsVectorLayer& layer) {
        QgsSymbol* symbol = area(Qt::gray, alpha, Qt::transparent, 0);
        symbol->symbolLayer(0)->setDataDefinedProperty(SymbolLayerProperty::FillColor,
                                                       QgsProperty::fromExpression(colours));
        drawByRules(layer, {{symbol, tr("A unit's area: places that share one shift")}});
        QgsPalLayerSettings labels = labelsOf(layer, "unit", true);
        constexpr double roomMm = 6;
        labels.thinningSettings().setMinimumFeatureSize(look.roomyScale > 0 ? roomMm : 0);
        setLabels(layer, labels);
    };
}

Style ellipseStyle(const Look& look) {
    // Smaller than 3 mm an ellipse hides behind its mark, and among many places one above 12 cm explains
    // nothing.
    const QString room =
        look.roomyScale > 0
            ? R"("room" = 1 AND "ell_major" * 1e6 / @map_scale > 3 AND "ell_major" * 1e6 / @map_scale < 120)"
            : R"("room" = 1)";
    return [=](QgsVectorLayer& layer) {
        const QColor colour(ellipseClasses[1].colour);
        const QColor chosen(0xD7, 0x19, 0x1C);
        drawByRules(
            layer,
            {{area(colour, 20, colour, 0.2),
              tr("An unidentified place lies inside with %1%").arg(percentInLegend(look.probability)), room},
             {area(chosen, 30, chosen, 0.5), tr("The same for a selected place"),
              R"(strpos(@ptolemy_selected, '|' || "id" || '|') > 0)"}});
    };
}

Style changeStyle() {
    return [](QgsVectorLayer& layer) {
        drawByRules(
            layer, {{arrow(QColor(0xD7, 0x19, 0x1C), 0.4), tr("From the previous position to the new one")}});
        layer.setMapTipTemplate("<b>" + shownInTip("name") + "</b><br>" + shownInTip("change") +
                                R"([% ', ' || round("moved_km") || ' km' %])");
    };
}

} // namespace ptolemy::plugin
