#pragma once

#include "plugin/qgis/run/compat.h"
#include "plugin/qgis/run/location.h"

#include <qgsfeatureid.h>

#include <memory>
#include <optional>

class QgsAbstractFeatureSource;
class QgsRasterRenderer;

namespace ptolemy::plugin {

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
    /// Those of its file, if that holds several and the user has chosen none.
    QStringList layers = {};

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

    /// Whether the user has chosen some of its rows.
    bool confined() const { return selection || limit >= 0 || !(subset + filter).isEmpty(); }
};

/// By parameter.
using Snapshots = std::map<QString, Snapshot>;

// Both take a parameter's value, and must be called on the main thread.
Snapshot snapshotOfVector(QVariant value, QgsProcessingContext& context);
Snapshot snapshotOfRaster(const QgsProcessingParameterDefinition& parameter, const QVariant& value,
                          QgsProcessingContext& context);

} // namespace ptolemy::plugin
