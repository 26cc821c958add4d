#pragma once

#include "plugin/qgis/layers/layer.h"
#include "plugin/qgis/run/run.h"

class QgsVectorFileWriter;

namespace ptolemy::plugin {

/// GDAL's driver for the path's ending; empty if there is none.
QString driverFor(const QString& path);

/// For a database table, whose key and geometry columns QGIS names: fid and geom become fid_in and geom_in.
QgsFields withoutKeyNames(QgsFields fields);

/// Throws Error if a number that we computed is not finite.
void checkFinite(const QString& name, const Table& table);

/// A vector file that is being written. All functions throw Error with the cause.
class VectorFile {
public:
    /// Creates it with the layer's fields, geometry type and CRS. `name` is the output's, for messages.
    VectorFile(Run& run, QString name, Location location, Layer layer);
    ~VectorFile();

    void add(const std::vector<Row>& rows);
    /// Closes it and stores its style. Returns its path, whose ending a format may have changed.
    QString finish();

private:
    QString settleName() const;

    Run& run_;
    QString name_;
    Location location_;
    /// The path that QGIS chose.
    QString written_;
    QString driver_;
    Layer layer_;
    std::unique_ptr<QgsVectorFileWriter> writer_;
    int shortened_ = 0;
};

} // namespace ptolemy::plugin
