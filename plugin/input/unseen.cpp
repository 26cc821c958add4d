#include "plugin/input/unseen.h"

#include <QFile>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <cpl_error.h>
#include <ogrsf_frmts.h>

namespace ptolemy::plugin {
namespace {

bool isLinkedPlaces(const Snapshot& input) {
    QFile file(input.location.store);
    if (!file.fileName().section('.', -1).contains("json", Qt::CaseInsensitive) ||
        !file.open(QIODevice::ReadOnly))
        return false;
    const QByteArray start = file.read(1 << 20);
    return start.contains("\"toponym\"") || start.contains("\"@id\"");
}

QString joined(const QJsonValue& list, const char* member) {
    QStringList texts;
    for (const auto& item : list.toArray())
        texts << (item.isString() ? item.toString() : item.toObject().value(member).toString());
    texts.removeAll(QString());
    return texts.join('|');
}

} // namespace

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

UnseenParts::UnseenParts(const Snapshot& input, QgsFields& fields) : input_(input) {
    if (!isLinkedPlaces(input))
        return;
    const QStringList headings = {"other_names", "place_type", "uri"};
    QHash<QgsFeatureId, QStringList> found;
    forEachInFile(input, [&](const OGRFeature& feature) {
        const QJsonObject native = QJsonDocument::fromJson(feature.GetNativeData()).object();
        found[feature.GetFID()] = QStringList{joined(native["names"], "toponym"),
                                              joined(native["types"], "label"), native["@id"].toString()};
    });
    for (int member = 0; member < headings.size(); ++member) {
        if (std::all_of(found.begin(), found.end(),
                        [&](const QStringList& own) { return own[member].isEmpty(); }))
            continue;
        QString heading = headings[member];
        while (fields.lookupField(heading) >= 0)
            heading += '_';
        fields.append(QgsField(heading, fieldType(QMetaType::QString)));
        ++columns_;
        for (auto own = found.cbegin(); own != found.cend(); ++own)
            members_[own.key()] << ((*own)[member].isEmpty() ? nullOf(QMetaType::QString) : (*own)[member]);
    }
}

void UnseenParts::addTo(Row& row, QgsFeatureId id) {
    row.values += members_.value(id, QgsAttributes(columns_));
    if (!row.geometry.isNull() || input_.wkbType == WkbType::NoGeometry)
        return;
    if (!collections_) {
        QHash<QgsFeatureId, QgsGeometry> found;
        forEachInFile(input_, [&](const OGRFeature& feature) {
            const OGRGeometry* geometry = feature.GetGeometryRef();
            if (geometry == nullptr || wkbFlatten(geometry->getGeometryType()) != wkbGeometryCollection)
                return;
            QByteArray wkb(static_cast<int>(geometry->WkbSize()), '\0');
            geometry->exportToWkb(wkbNDR, reinterpret_cast<unsigned char*>(wkb.data()), wkbVariantIso);
            found[feature.GetFID()].fromWkb(wkb);
        });
        collections_ = found;
    }
    row.geometry = collections_->value(id);
}

} // namespace ptolemy::plugin
