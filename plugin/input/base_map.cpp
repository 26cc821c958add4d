#include "plugin/input/base_map.h"

#include "plugin/base/location.h"

#include <QFileInfo>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

std::vector<QgsFeature> featuresOfBaseMap(const QString& name) {
    const QString file = pluginFolder() + "/page/base_map.gpkg";
    std::vector<QgsFeature> features;
    if (!QFileInfo::exists(file))
        return features;
    QgsVectorLayer::LayerOptions options;
    options.loadDefaultStyle = false;
    options.skipCrsValidation = true;
    const QgsVectorLayer layer(file + "|layername=" + name, name, "ogr", options);
    QgsFeatureIterator all = layer.getFeatures();
    for (QgsFeature feature; all.nextFeature(feature);)
        if (!feature.geometry().isEmpty())
            features.push_back(feature);
    return features;
}

} // namespace

std::vector<ModernFeature> modernRivers() {
    std::map<qlonglong, std::vector<QgsFeature>> byNumber;
    for (const QgsFeature& piece : featuresOfBaseMap("rivers"))
        byNumber[piece.attribute("rivernum").toLongLong()].push_back(piece);
    std::vector<ModernFeature> rivers;
    for (const auto& [number, pieces] : byNumber) {
        QVector<QgsGeometry> lines;
        for (const QgsFeature& piece : pieces)
            lines << piece.geometry();
        rivers.push_back({pieces.front().attribute("name").toString(), QgsGeometry::collectGeometry(lines),
                          pieces.front().attribute("scalerank").toInt()});
    }
    return rivers;
}

} // namespace ptolemy::plugin
