#include "plugin/desk/row_decisions.h"

#include "plugin/input/decisions.h"
#include "plugin/layers/layer.h"

#include <qgsactionmanager.h>
#include <qgsapplication.h>
#include <qgslayertree.h>
#include <qgsproject.h>
#include <qgssettings.h>
#include <qgsvectorfilewriter.h>
#include <qgsvectorlayer.h>

#include <QDate>
#include <QDir>

namespace ptolemy::plugin {
namespace {

constexpr const char* authorSetting = "ptolemy/author";

bool hasFields(const QgsVectorLayer& layer, const QStringList& names) {
    return std::all_of(names.begin(), names.end(),
                       [&](const QString& name) { return layer.fields().lookupField(name) >= 0; });
}

/// Where decisions stay while the project has no file.
QDir waitingRoom() {
    return {QgsApplication::qgisSettingsDirPath() + "ptolemy_decisions"};
}

/// Writes the rows to a new GeoPackage, and returns its source.
QString writeDecisionsFile(QgsVectorLayer& rows, const QDir& folder) {
    QDir().mkpath(folder.absolutePath());
    QString path;
    for (int number = 1; path.isEmpty() || QFileInfo::exists(path); ++number)
        path = QStringLiteral("%1/decisions_%2_%3.gpkg")
                   .arg(folder.canonicalPath(), QDate::currentDate().toString(Qt::ISODate),
                        QString::number(number));
    QgsVectorFileWriter::SaveVectorOptions options;
    options.layerName = "decisions";
    if (QgsVectorFileWriter::writeAsVectorFormatV3(&rows, path, QgsProject::instance()->transformContext(),
                                                   options) != QgsVectorFileWriter::NoError)
        fail(tr("The decisions cannot be written to %1.").arg(path));
    return path + "|layername=decisions";
}

QgsVectorLayer& addDecisionsLayer() {
    QgsProject& project = *QgsProject::instance();
    const QDir folder = project.absolutePath().isEmpty() ? waitingRoom() : QDir(project.absolutePath());
    Layer empty{WkbType::Point, wgs84()};
    for (const QString& column : Decision::columns())
        empty.fields.append(QgsField(column, fieldType(QMetaType::QString)));
    auto* layer =
        new QgsVectorLayer(writeDecisionsFile(*memoryLayer(empty, false), folder), tr("Decisions"), "ogr");
    layer->setCustomProperty("ptolemy/decisions", true);
    project.layerTreeRoot()
        ->insertLayer(0, project.addMapLayer(layer, false))
        ->setItemVisibilityChecked(false);
    return *layer;
}

/// A row of the layer Decisions, a candidate or a rectified place. Empty if it names no site.
std::optional<Decision> decisionOf(const QgsVectorLayer& layer, const QgsFeature& row) {
    const auto cell = [&](const char* name) { return row.attribute(layer.fields().lookupField(name)); };
    if (hasFields(layer, {"lon_rect"}) && !hasFields(layer, {"anc_name"})) {
        if (cellText(cell("dlon")).isEmpty())
            return std::nullopt;
        const ModernPoint site{cell("lon_rect").toDouble() - cell("dlon").toDouble() / 60,
                               cell("lat_rect").toDouble() - cell("dlat").toDouble() / 60};
        return Decision{idText(cell("id")),
                        {site, cellText(cell("match"))},
                        verdictIn(cellText(cell("decision"))).value_or(Verdict::Open),
                        cell("origin") == "matched",
                        cellText(cell("name"))};
    }
    if (row.geometry().isEmpty())
        return Decision::read(cell, std::nullopt);
    const QgsPointXY point = QgsCoordinateTransform(layer.crs(), wgs84(), QgsProject::instance())
                                 .transform(row.geometry().vertexAt(0));
    return Decision::read(cell, ModernPoint{point.x(), point.y()});
}

/// With each row's feature id as its number.
std::vector<Decision> rowsOfPlace(const QgsVectorLayer& layer, const QString& place) {
    std::vector<Decision> rows;
    QgsFeatureIterator features = layer.getFeatures(
        QgsFeatureRequest().setFilterExpression("\"id\" = " + QgsExpression::quotedString(place)));
    for (QgsFeature row; features.nextFeature(row);)
        if (const std::optional<Decision> decision = decisionOf(layer, row))
            rows.emplace_back(*decision).number = row.id();
    return rows;
}

/// A layer that the user is editing stays in that state.
bool edit(QgsVectorLayer& layer, const QStringList& columns, const std::function<void()>& change) {
    const bool editing = layer.isEditable();
    if (!editing && !layer.startEditing())
        return false;
    for (const QString& column : columns)
        if (!hasFields(layer, {column}))
            layer.addAttribute(QgsField(column, fieldType(QMetaType::QString)));
    change();
    if (!editing && !layer.commitChanges()) {
        layer.rollBack();
        return false;
    }
    layer.triggerRepaint();
    return true;
}

/// The cells are marked as copies, which lapse when their original is deleted.
void showDecision(QgsVectorLayer& layer, const Decision& decision, QgsFeatureId clicked) {
    const std::vector<Decision> rows = rowsOfPlace(layer, decision.place);
    DecisionLog log({rows});
    log.decide(decision);
    const QStringList columns =
        hasFields(layer, {"anc_name"}) ? QStringList{"decision", copyColumn} : QStringList{"decision"};
    edit(layer, columns, [&] {
        for (const Decision& row : rows)
            if (const Verdict verdict = log.on(row.place, row.site).verdict;
                verdict != row.verdict || row.number == clicked)
                for (const QString& column : columns)
                    layer.changeAttributeValue(row.number, layer.fields().lookupField(column),
                                               Cell({}, wordFor(verdict)).value);
    });
}

} // namespace

QgsVectorLayer* decisionsLayer() {
    QgsVectorLayer* layer = decisionsLayerOf(QgsProject::instance());
    if (layer != nullptr && !layer->isValid())
        fail(tr("The layer “%1” holds your decisions, but its file %2 is missing. Repair the layer's source, "
                "or remove the "
                "layer to go on without them.")
                 .arg(layer->name(), layer->source().section('|', 0, 0)));
    return layer;
}

QVariantMap offersOf(QgsVectorLayer& layer) {
    // A study is decided in its panel. The styles of release 0.2 bring their own buttons, which QGIS 4 does
    // not run.
    const QList<QgsAction> own = layer.actions()->actions();
    if (layer.customProperty("ptolemy/study").isValid() ||
        layer.customProperty("ptolemy/decisions").toBool() ||
        (Qgis::versionInt() < 40000 && std::any_of(own.begin(), own.end(), [](const QgsAction& action) {
             return action.command().contains("ptolemy_rectify");
         })))
        return {};
    if (hasFields(layer, {"id", "anc_name", "decision", "origin", "lon_pred"}))
        return {{tr("Accept"), "accepted"}, {tr("Reject"), "rejected"}};
    return hasFields(layer, {"id", "lon_rect", "dlon", "status"})
               ? QVariantMap{{tr("Reject its identification"), "rejected"}}
               : QVariantMap();
}

QString decideOnRow(QgsVectorLayer& layer, QgsFeatureId row, Verdict verdict) {
    const QgsFeature feature = layer.getFeature(row);
    if (!feature.isValid())
        fail(tr("This row no longer exists."));
    Decision decision = decisionOf(layer, feature).value_or(Decision{{}, {.position = {}, .located = false}});
    if (!decision.site.located && !decision.site.hasIdentity())
        fail(tr("This row has no identification."));
    // The row's other columns are the gazetteer's.
    decision = {decision.place, decision.site, verdict, decision.matched, decision.placeName, {},
                authorName()};

    QgsVectorLayer& book = decisionsLayer() != nullptr ? *decisionsLayer() : addDecisionsLayer();
    DecisionLog log({rowsOfPlace(book, decision.place)});
    if (log.on(decision.place, decision.site).verdict != verdict && !edit(book, Decision::columns(), [&] {
            QgsFeature entry(book.fields());
            const QVector<QVariant> values = log.decide(decision).values();
            for (int c = 0; c < values.size(); ++c)
                entry.setAttribute(Decision::columns()[c], values[c]);
            entry.setGeometry(decision.site.located ? pointAt(plain(decision.site.position)) : QgsGeometry());
            book.addFeature(entry);
        }))
        fail(tr("The decision was not recorded: %1 cannot be written.").arg(book.source()));
    if (hasFields(layer, {"decision"}))
        showDecision(layer, decision, row);
    return (verdict == Verdict::Accepted ? tr("Accepted: %1 = %2.") : tr("Rejected: %1 = %2."))
        .arg(decision.placeName.isEmpty() ? decision.place : decision.placeName,
             decision.site.name.isEmpty() ? tr("this site") : decision.site.name);
}

void bringDecisionsHome() {
    QgsVectorLayer* layer = decisionsLayer();
    const QString home = QgsProject::instance()->absolutePath();
    if (layer != nullptr && !home.isEmpty() && !layer->isEditable() &&
        QFileInfo(layer->source().section('|', 0, 0)).dir() == waitingRoom())
        layer->setDataSource(writeDecisionsFile(*layer, QDir(home)), layer->name(), "ogr",
                             QgsDataProvider::ProviderOptions());
}

QString authorName() {
    const QString entered = QgsSettings().value(authorSetting).toString();
    return entered.isEmpty() ? QgsApplication::userFullName() : entered;
}

void setAuthorName(const QString& name) {
    QgsSettings().setValue(authorSetting, name.trimmed());
}

} // namespace ptolemy::plugin
