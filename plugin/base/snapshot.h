#pragma once

#include "plugin/base/compat.h"
#include "plugin/base/location.h"

#include <qgsfeatureid.h>

#include <memory>
#include <optional>

class QgsAbstractFeatureSource;
class QgsRasterRenderer;

namespace ptolemy::plugin {

struct Table;

/// An input layer as it was when the run began. It refers to no layer, so the user may change or remove
/// that meanwhile.
struct Snapshot {
    /// The path or the layer's source.
    QString uri;
    /// Empty if QGIS was not asked to open it, or cannot.
    QString provider = {};
    QString layerName = {};
    QString layerId = {};
    Location location = {};
    /// Whether it is a table file for our own reader.
    bool tableFile = false;
    /// The code page that the user chose for the layer of such a file, if any.
    QString encoding = {};
    /// Whether its file holds further layers, and the user named none.
    bool otherLayers = false;
    /// Whether the project supplied it, and not the parameter.
    bool implicit = false;
    /// For an input that has been read already, such as one that a study holds.
    std::shared_ptr<const Table> table = {};

    std::shared_ptr<QgsAbstractFeatureSource> features = {};
    QgsFields fields = {};
    WkbType wkbType = WkbType::NoGeometry;
    QgsCoordinateReferenceSystem crs = {};
    qint64 featureCount = 0;
    /// The layer's own filter, which `features` obey.
    QString subset = {};

    // What the user chose for this run alone.
    std::optional<QgsFeatureIds> selection = {};
    QString filter = {};
    QgsExpressionContext filterContext = {};
    /// Negative for none.
    qint64 limit = -1;

    std::shared_ptr<QgsRasterRenderer> renderer = {};
};

/// The layer in which the desktop collects decisions; null if the project has none.
QgsVectorLayer* decisionsLayerOf(const QgsProject* project);

// Both take a parameter's value, and must be called on the main thread.
Snapshot snapshotOfVector(QVariant value, QgsProcessingContext& context);
Snapshot snapshotOfRaster(const QgsProcessingParameterDefinition& parameter, const QVariant& value,
                          QgsProcessingContext& context);

bool isSpreadsheet(const QString& path);

} // namespace ptolemy::plugin
