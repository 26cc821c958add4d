#include "plugin/qgis/input/base_map.h"

#include "plugin/qgis/run/location.h"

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

/// The source has lost its accented letters, or has question marks for them. Those within Ptolemy's world are
/// restored, and any other such name is left out.
QString restored(const QString& name) {
    static const QMap<QString, const char*> names = {{"Rhne", "Rhône"},
                                                     {"Sane", "Saône"},
                                                     {"Mio", "Miño"},
                                                     {"Zncara", "Záncara"},
                                                     {"Kr", "Kür"},
                                                     {"Byk Menderes", "Büyük Menderes"},
                                                     {"Kiz?lirmak", "Kızılırmak"},
                                                     {"God?vari", "Godavari"},
                                                     {"Mah?na Nad?", "Mahanadi"},
                                                     {"Gh?ghara", "Ghaghara"},
                                                     {"S?n?gal", "Sénégal"},
                                                     {"Gta lv", "Göta älv"},
                                                     {"Motala strm", "Motala ström"},
                                                     {"Klarlven", "Klarälven"}};
    return names.contains(name) ? QString::fromUtf8(names[name]) : name.contains('?') ? QString() : name;
}

} // namespace

std::vector<ModernFeature> modernRivers() {
    std::map<qlonglong, std::vector<QgsFeature>> byNumber;
    for (const QgsFeature& piece : featuresOfBaseMap("rivers"))
        byNumber[piece.attribute("rivernum").toLongLong()].push_back(piece);
    std::vector<ModernFeature> rivers;
    for (const auto& [number, pieces] : byNumber) {
        // The source gives the Garonne the number and name of the Drau. So a piece far from the first has no
        // name.
        constexpr double farDegrees = 10;
        QVector<QgsGeometry> lines;
        for (const QgsFeature& piece : pieces)
            if (&piece == pieces.data() || piece.geometry().distance(pieces.front().geometry()) < farDegrees)
                lines << piece.geometry();
            else
                rivers.push_back({{}, piece.geometry(), piece.attribute("scalerank").toInt()});
        rivers.push_back({restored(pieces.front().attribute("name").toString()),
                          QgsGeometry::collectGeometry(lines),
                          pieces.front().attribute("scalerank").toInt()});
    }
    return rivers;
}

std::vector<ModernFeature> modernTowns() {
    std::vector<ModernFeature> towns;
    for (const QgsFeature& town : featuresOfBaseMap("towns"))
        towns.push_back(
            {town.attribute("nameascii").toString(), town.geometry(), town.attribute("scalerank").toInt()});
    std::ranges::stable_sort(towns, {}, &ModernFeature::rank);
    return towns;
}

} // namespace ptolemy::plugin
