#pragma once

#include "plugin/base/run.h"
#include "plugin/output/vector_file.h"

#include <QTemporaryDir>

#include <map>

namespace ptolemy::plugin {

/// An algorithm's outputs, all or nothing. Files are written to a hidden folder beside their destination
/// and moved into place by commit(), so a failed or cancelled run leaves earlier results as they were.
class Outputs {
public:
    /// Checks every destination before any work is done. Throws Error for one that cannot be written.
    explicit Outputs(Run& run);

    bool wanted(const QString& name) const { return destinations_.count(name) > 0; }
    /// The layer is written if the output is wanted. Earlier layers are drawn above later ones.
    /// Another call for the same output adds its features.
    void addLayer(const QString& name, const Layer& layer);
    void addFile(const QString& name, const QByteArray& content);
    /// Where to write a wanted file output that is too large to hold in memory.
    QString stagedPath(const QString& name);

    void commit();

private:
    struct Destination {
        /// Empty for a temporary layer or a database table, which QGIS writes.
        QString path;
        std::unique_ptr<QTemporaryDir> stage;
        std::unique_ptr<VectorFile> file;
        /// The layer of a destination without a path, until commit().
        std::optional<Layer> deferred;
        QgsProcessingOutputLayerDefinition definition;
        Style style;
        int rank = 0;
        bool database = false;
        bool written = false;
    };

    void prepare(const QgsProcessingDestinationParameter& parameter);
    void writeThroughQgis(const QString& name, const Layer& layer);
    void moveIntoPlace(const QString& name, const Destination& destination);
    void announce(const QString& name, const QString& id);

    Run& run_;
    std::map<QString, Destination> destinations_;

    int layers_ = 0;
};

} // namespace ptolemy::plugin
