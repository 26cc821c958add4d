#include "plugin/qgis/project/attached_layers.h"

#include "plugin/store/geopackage.h"

#include <qgsproject.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {

QList<QgsMapLayer*> attachLayers(QgsProject& project, const std::vector<Layer>& layers) {
    QList<QgsMapLayer*> attached;
    // QGIS finds an attachment again only by its bare path, so each layer has a file of its own.
    for (const Layer& layer : layers) {
        const QString path = project.createAttachedFile("ptolemy.gpkg");
        QFile::remove(path);
        {
            GeoPackage file(path, GeoPackage::Mode::Create);
            file.change([&] { file.write("layer", layer); });
        }
        auto own = std::make_unique<QgsVectorLayer>(path, QString(), "ogr");
        own->setReadOnly(true);
        own->setCustomProperty(attachedProperty, true);
        layer.style(*own);
        attached << project.addMapLayer(own.release(), false);
    }
    return attached;
}

} // namespace ptolemy::plugin
