#include "plugin/qgis/styles/candidate_style.h"

#include "plugin/qgis/styles/forms.h"
#include "plugin/qgis/styles/palette.h"
#include "plugin/qgis/styles/symbols.h"
#include "plugin/records/grade.h"
#include "plugin/records/text.h"

#include <qgsgeometrygeneratorsymbollayer.h>
#include <qgslinesymbol.h>
#include <qgsmarkersymbol.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

/// Among many sites, marks and labels have room at this scale.
constexpr double roomyScale = 3e6;

struct Class {
    QString filter;
    QString label;
    QColor colour;
    double sizeMm = 0;
    double linkMm = 0;
    const char* shape = "square";
};

std::vector<Class> classesBy(const QString& column, bool linked, bool decided) {
    const QString open =
        !decided ? "TRUE" : R"(lower(coalesce("decision", '')) NOT IN ('accepted', 'rejected'))";
    const auto band = [&](double low, double high) {
        return open +
               QStringLiteral(
                   R"( AND "origin" = 'matched' AND coalesce("%1", 0.5) >= %2 AND coalesce("%1", 0.5) < %3)")
                   .arg(column)
                   .arg(low)
                   .arg(high);
    };
    std::vector<Class> classes = {
        {R"(lower("decision") = 'accepted')", tr("Accepted"), QColor(0x7F, 0xFF, 0x00), 2.4, 0.6},
        {R"(lower("decision") = 'rejected')", tr("Rejected"), Qt::white, 2.2, 0, "cross2"},
        {open + R"( AND "origin" = 'given')", tr("Given"), outsiderColour, 1.6},
        {band(sureProbability, 2), tr("Probability 90% or more"), QColor(0xB0, 0x00, 0x00), 2, 0.6},
        {band(0.5, sureProbability), tr("50 to 90%"), QColor(0xFF, 0x66, 0x55), 1.8, 0.4},
        {band(linked ? 0.05 : 0, 0.5), linked ? tr("5 to 50%") : tr("Under 50%"), QColor(0xFF, 0xD5, 0xCC),
         1.5, 0.15}};
    classes.erase(classes.begin(), classes.begin() + (decided ? 0 : 2));
    return classes;
}

QgsSymbol* symbolOf(const Class& kind, bool linked) {
    QgsMarkerSymbol* symbol = marker(kind.colour, kind.shape, kind.sizeMm);
    if (linked && kind.linkMm > 0) {
        QgsSymbolLayer* link = QgsGeometryGeneratorSymbolLayer::create(
            {{"geometryModifier",
              R"(if("lon_pred" IS NULL, NULL, make_line(make_point("lon_pred", "lat_pred"), $geometry)))"},
             {"SymbolType", "Line"}});
        link->setSubSymbol(line(kind.colour.darker(120), kind.linkMm));
        symbol->insertSymbolLayer(0, link);
    }
    return symbol;
}

} // namespace

Style candidateStyle(const QString& column, bool linked, bool crowded) {
    return [=](QgsVectorLayer& layer) {
        const bool decided = layer.fields().lookupField("decision") >= 0;
        std::vector<LegendRule> rules;
        for (const Class& kind : classesBy(column, linked, decided))
            rules.push_back({shrinking(symbolOf(kind, linked), crowded ? roomyScale : 0), kind.label,
                             kind.filter, crowded && linked ? 3 * roomyScale : 0});
        drawByRules(layer, rules);
        QgsPalLayerSettings labels = labelsOf(layer, "name");
        labels.priority = 2;
        labels.scaleVisibility = crowded;
        labels.minimumScale = roomyScale;
        setLabels(layer, labels);
        layer.setDisplayExpression(R"(concat("anc_name", ' = ', "name"))");
        layer.setMapTipTemplate(
            "<b>" + shownInTip("anc_name") + " = " + shownInTip("name") + "</b>" + percentInTip(column) +
            ' ' + (decided ? shownInTip("decision") : QString()) +
            (layer.fields().lookupField("evidence") >= 0 ? "<br>" + shownInTip("evidence") : QString()));
        arrangeColumns(layer, {"decision", "anc_name", "name", column, "evidence"});
    };
}

Style decisionStyle() {
    return [](QgsVectorLayer& layer) {
        const QString inForce = R"(lower("decision") = '%1' AND "undone" IS NULL)";
        drawByRules(layer, {{marker(QColor(0x00, 0x9E, 0x73), "square", 2.6), tr("Accepted"),
                             inForce.arg("accepted")},
                            {marker(Qt::white, "square", 2.6), tr("Rival"), inForce.arg("rival")},
                            {marker(Qt::white, "cross2", 2.6), tr("Rejected"), inForce.arg("rejected")}});
        layer.setDisplayExpression(R"(concat("anc_name", ' = ', "name"))");
        layer.setMapTipTemplate("<b>" + shownInTip("anc_name") + " = " + shownInTip("name") + "</b> " +
                                shownInTip("decision") + "<br>" + shownInTip("note"));
    };
}

} // namespace ptolemy::plugin
