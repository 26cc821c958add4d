#include "plugin/qgis/styles/forms.h"

#include "plugin/qgis/run/compat.h"
#include "plugin/records/grade.h"
#include "plugin/records/text.h"

#include <qgsattributetableconfig.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

struct Field {
    const char* name;
    const char* alias;
    int decimals = 0;
};

const std::vector<Field>& knownFields() {
    static const std::vector<Field> fields = {{"anc_name", "Ancient name"},
                                              {"unit", "Unit"},
                                              {"status", "Status"},
                                              {"match", "Identification"},
                                              {"origin", "Origin"},
                                              {"decision", "Decision"},
                                              {"rejected", "Rejected sites"},
                                              {"copied", "Copied from DECISIONS"},
                                              {"evidence", "Evidence"},
                                              {"remark", "Remark"},
                                              {"setting", "Setting"},
                                              {"turn", "Turned block"},
                                              {"rank", "Rank"},
                                              {"located_by", "Located by"},
                                              {"room", "Room to draw"},
                                              {"change", "What changed"},
                                              {"old_status", "Previous status"},
                                              {"old_unit", "Previous unit"},
                                              {"old_match", "Previous identification"},
                                              {"lon_used", "Ancient longitude (°)", 4},
                                              {"lat_used", "Ancient latitude (°)", 4},
                                              {"lon_corr", "Longitude turned back (°)", 4},
                                              {"lat_corr", "Latitude turned back (°)", 4},
                                              {"lon_rect", "Modern longitude (°)", 4},
                                              {"lat_rect", "Modern latitude (°)", 4},
                                              {"lon_site", "Site's longitude (°)", 4},
                                              {"lat_site", "Site's latitude (°)", 4},
                                              {"lon_pred", "Predicted longitude (°)", 3},
                                              {"lat_pred", "Predicted latitude (°)", 3},
                                              {"lon_anc", "Ancient longitude (°)", 4},
                                              {"lat_anc", "Ancient latitude (°)", 4},
                                              {"dlon", "Difference in longitude (′)", 1},
                                              {"dlat", "Difference in latitude (′)", 1},
                                              {"dist_km", "Distance (km)", 1},
                                              {"moved_km", "Moved (km)", 1},
                                              {"ell_major", "Ellipse: long semi-axis (km)", 1},
                                              {"ell_minor", "Ellipse: short semi-axis (km)", 1},
                                              {"ell_azim", "Ellipse: direction (°)"},
                                              {"ell_prob", "Ellipse: probability", 2},
                                              {"support", "Support in its unit", 2},
                                              {"score", "Score", 3},
                                              {"probability", "Probability", 3},
                                              {"likeness", "Likeness of names", 2},
                                              {"shift_lon", "Shift in longitude (°)", 3},
                                              {"shift_lat", "Shift in latitude (°)", 3},
                                              {"rel_lon", "Relative shift in longitude (′)"},
                                              {"rel_lat", "Relative shift in latitude (′)"},
                                              {"s_lon", "Scatter in longitude (′)", 1},
                                              {"s_lat", "Scatter in latitude (′)", 1},
                                              {"s_lon_km", "Scatter east–west (km)", 1},
                                              {"s_lat_km", "Scatter north–south (km)", 1},
                                              {"test", "Overall test", 1},
                                              {"critical", "Its limit", 1},
                                              {"w_max", "Largest normalised residual", 2},
                                              {"w_critical", "Limit of a normalised residual", 2},
                                              {"scale_lon", "Scale of longitude", 3},
                                              {"scale_lat", "Scale of latitude", 3},
                                              {"angle", "Angle (°)", 2},
                                              {"sd_angle", "Its standard deviation (′)"},
                                              {"pivot_lon", "Pivot's longitude (°)", 3},
                                              {"pivot_lat", "Pivot's latitude (°)", 3},
                                              {"sd_plon", "Standard deviation of the pivot's longitude (′)"},
                                              {"sd_plat", "Standard deviation of the pivot's latitude (′)"},
                                              {"median_km", "Median error (km)", 1},
                                              {"mean_km", "Mean error (km)", 1},
                                              {"p90_km", "90th percentile (km)", 1},
                                              {"coverage", "Share inside the ellipse", 2},
                                              {"km_auto", "Error of our prediction (km)", 1},
                                              {"km_units", "Error of the units (km)", 1},
                                              {"km_colloc", "Error of collocation (km)", 1},
                                              {"km_poly1", "Error of polynomial 1 (km)", 1},
                                              {"km_poly2", "Error of polynomial 2 (km)", 1},
                                              {"km_poly3", "Error of polynomial 3 (km)", 1},
                                              {"km_tps", "Error of the spline (km)", 1},
                                              {"km_tin", "Error of triangulation (km)", 1},
                                              {"km_near3", "Error of three neighbours (km)", 1}};
    return fields;
}

} // namespace

void describeFields(QgsVectorLayer& layer) {
    constexpr double widest = 1e15;
    QgsEditFormConfig form = layer.editFormConfig();
    for (const Field& field : knownFields()) {
        const int index = layer.fields().indexFromName(field.name);
        if (index < 0)
            continue;
        layer.setFieldAlias(index, tr(field.alias));
        if (layer.fields().at(index).type() != fieldType(QMetaType::Double))
            continue;
        layer.setEditorWidgetSetup(index, {"Range",
                                           {{"Style", "SpinBox"},
                                            {"AllowNull", true},
                                            {"Min", -widest},
                                            {"Max", widest},
                                            {"Precision", field.decimals}}});
        // Otherwise saving a form would store the rounded value.
        form.setReadOnly(index, true);
    }
    layer.setEditFormConfig(form);
    if (const int decision = layer.fields().indexFromName("decision");
        decision >= 0 && layer.fields().lookupField("anc_name") >= 0) {
        const QVariantList choices = {
            QVariantMap{{QString(), "{2839923C-8B7D-419E-B84B-CA2FE9B80EC7}"}}, // QGIS's mark for NULL
            QVariantMap{{tr("accepted"), "accepted"}}, QVariantMap{{tr("rejected"), "rejected"}}};
        layer.setEditorWidgetSetup(decision, {"ValueMap", {{"map", choices}}});
    }
}

QString shownInTip(const QString& column) {
    return QStringLiteral("[% replace(replace(replace(to_string(") +
           QgsExpression::quotedColumnRef(column.contains("%]") ? "id" : column) +
           "), '&', '&amp;'), '<', '&lt;'), '>', '&gt;') %]";
}

QString percentInTip(const QString& column) {
    return QStringLiteral(
               R"([% if("%1" IN (0, 1), '', ' (' || clamp(1, round(100 * "%1"), if("%1" < %2, %3, 99)) || '%)') %])")
        .arg(column)
        .arg(sureProbability)
        .arg(percentOf(sureProbability) - 1);
}

void arrangeColumns(QgsVectorLayer& layer, const QStringList& first) {
    QgsAttributeTableConfig table = layer.attributeTableConfig();
    table.update(layer.fields());
    QVector<QgsAttributeTableConfig::ColumnConfig> columns = table.columns();
    auto rest = columns.begin();
    for (const auto& name : first)
        rest = std::stable_partition(rest, columns.end(),
                                     [&](const auto& column) { return column.name == name; });
    for (QgsAttributeTableConfig::ColumnConfig& column : columns)
        column.hidden = column.hidden || column.name == "record";
    table.setColumns(columns);
    layer.setAttributeTableConfig(table);
}

} // namespace ptolemy::plugin
