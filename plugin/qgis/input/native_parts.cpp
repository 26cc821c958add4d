#include "plugin/qgis/input/native_parts.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <cpl_error.h>
#include <ogrsf_frmts.h>

#include "plugin/store/geopackage.h"

namespace ptolemy::plugin {
namespace {

/// Whether the start of a JSON file shows members that GDAL does not pass on.
bool hasNativeMembers(const Snapshot& input, const Table& table) {
    QFile file(input.location.store);
    if (!file.fileName().section('.', -1).contains("json", Qt::CaseInsensitive) ||
        !file.open(QIODevice::ReadOnly))
        return false;
    const QByteArray start = file.read(1 << 20);
    return start.contains("\"toponym\"") || start.contains("\"@id\"") || start.contains("\"geowkt\"") ||
           (start.contains("\"id\"") && table.find("id") < 0);
}

QString joined(const QJsonValue& list, const char* member) {
    QStringList texts;
    for (const auto& item : list.toArray())
        texts << (item.isString() ? item.toString() : item.toObject().value(member).toString());
    texts.removeAll(QString());
    return texts.join('|');
}

/// Each feature of the layer's file as GDAL has it, with its native data; none if it is no such file.
void forEachInFile(const Snapshot& input, const std::function<void(const OGRFeature&)>& use) {
    if (input.provider != "ogr")
        return;
    const CPLErrorHandlerPusher quiet(CPLQuietErrorHandler);
    const std::array<const char*, 2> options = {"NATIVE_DATA=YES", nullptr};
    const GDALDatasetUniquePtr file(GDALDataset::Open(input.location.store.toUtf8().constData(),
                                                      GDAL_OF_VECTOR, nullptr, options.data()));
    OGRLayer* layer = !file ? nullptr
                      : file->GetLayerCount() == 1 || input.location.table.isEmpty()
                          ? file->GetLayer(0)
                          : file->GetLayerByName(input.location.table.toUtf8().constData());
    if (layer != nullptr)
        for (const OGRFeatureUniquePtr& feature : *layer)
            use(*feature);
}

/// Each feature as its file has it. GDAL keeps that only for a whole collection, and numbers the features of
/// a sequence from 0.
QHash<QgsFeatureId, QJsonObject> featuresAsWritten(const Snapshot& input) {
    QHash<QgsFeatureId, QJsonObject> features;
    forEachInFile(input, [&](const OGRFeature& feature) {
        if (feature.GetNativeData() != nullptr)
            features[feature.GetFID()] = QJsonDocument::fromJson(feature.GetNativeData()).object();
    });
    QFile file(input.location.store);
    if (features.isEmpty() && file.open(QIODevice::ReadOnly))
        for (QgsFeatureId count = 0; !file.atEnd();)
            if (const QJsonObject line =
                    QJsonDocument::fromJson(file.readLine().replace('\x1E', ' ')).object();
                line["type"] == "Feature") {
                const QgsFeatureId id = line["id"].isDouble() ? line["id"].toVariant().toLongLong() : count++;
                features[id] = line;
            }
    return features;
}

/// Linked Places may give a geometry, or each of a collection, as WKT.
QgsGeometry geometryInWkt(const QJsonValue& geometry) {
    QVector<QgsGeometry> parts;
    QJsonArray all = geometry["geometries"].toArray();
    all << geometry;
    for (const auto& part : all)
        if (const QgsGeometry own = QgsGeometry::fromWkt(part.toObject().value("geowkt").toString());
            !own.isNull())
            parts << own;
    return parts.size() == 1 ? parts.first() : QgsGeometry::collectGeometry(parts);
}

} // namespace

NativeParts::NativeParts(const Snapshot& input, Table& table) : input_(input) {
    readJsonColumns(table);
    if (!hasNativeMembers(input, table))
        return;
    const QStringList headings = {"other_names", "place_type", "uri", "id"};
    const QHash<QgsFeatureId, QJsonObject> features = featuresAsWritten(input);
    QHash<QgsFeatureId, QStringList> found;
    for (auto feature = features.begin(); feature != features.end(); ++feature) {
        const QJsonObject& native = *feature;
        found[feature.key()] = QStringList{
            joined(native["names"], "toponym"), joined(native["types"], "label"), native["@id"].toString(),
            table.find("id") < 0 ? cellText(native["id"].toVariant()) : QString()};
        if (const QgsGeometry shape = geometryInWkt(native["geometry"]); !shape.isNull()) {
            inWkt_[feature.key()] = wkbOf(shape);
            table.geometryType = Table::anyGeometry;
        }
    }
    for (int member = 0; member < headings.size(); ++member) {
        if (std::all_of(found.begin(), found.end(),
                        [&](const QStringList& own) { return own[member].isEmpty(); }))
            continue;
        QString heading = headings[member];
        while (table.find(heading) >= 0)
            heading += '_';
        table.columns.push_back({heading});
        ++columns_;
        for (auto own = found.cbegin(); own != found.cend(); ++own)
            members_[own.key()] << ((*own)[member].isEmpty() ? nullOf(QMetaType::QString) : (*own)[member]);
    }
}

Row NativeParts::rowOf(const QgsFeature& feature, qint64 number) {
    const QgsFeatureId id = feature.id();
    Row row{feature.attributes(), inWkt_.value(id, wkbOf(feature.geometry())), number};
    for (auto column = plainValues_.cbegin(); column != plainValues_.cend(); ++column)
        if (const auto text = column->find(id); text != column->end()) {
            const QJsonDocument list = QJsonDocument::fromJson(text->toUtf8());
            row.values[column.key()] = list.isArray() ? list.toVariant() : QVariant(*text);
        }
    row.values += members_.value(id, QgsAttributes(columns_));
    if (!row.wkb.isEmpty() || input_.wkbType == WkbType::NoGeometry)
        return row;
    if (!collections_) {
        QHash<QgsFeatureId, QByteArray> found;
        forEachInFile(input_, [&](const OGRFeature& own) {
            const OGRGeometry* geometry = own.GetGeometryRef();
            if (geometry != nullptr && wkbFlatten(geometry->getGeometryType()) == wkbGeometryCollection)
                found[own.GetFID()] = wkbOf(geometry);
        });
        collections_ = found;
    }
    row.wkb = collections_->value(id);
    return row;
}

void NativeParts::readJsonColumns(Table& table) {
    std::vector<int> columns;
    for (int column = 0; column < table.width(); ++column) {
        Column& own = table.columns[column];
        if (input_.provider == "ogr" && own.typeName == "JSON")
            own.type = QMetaType::QVariantMap;
        if (own.type == QMetaType::QVariantMap)
            columns.push_back(column);
    }
    if (columns.empty())
        return;
    forEachInFile(input_, [&](const OGRFeature& feature) {
        for (const int column : columns) {
            const int field = feature.GetFieldIndex(input_.fields.at(column).name().toUtf8().constData());
            const QString text = field < 0 ? QString() : QString::fromUtf8(feature.GetFieldAsString(field));
            if (!text.isEmpty() && !QJsonDocument::fromJson(text.toUtf8()).isObject())
                plainValues_[column][feature.GetFID()] = text;
        }
    });
}

} // namespace ptolemy::plugin
