#pragma once

#include "plugin/qgis/output/vector_file.h"
#include "plugin/qgis/project/arrival.h"
#include "plugin/qgis/project/shown_layers.h"

#include <QTemporaryDir>

#include <map>

namespace ptolemy::plugin {

class Publication;

/// An algorithm's outputs, all or nothing. Each is drafted in a hidden folder beside its destination and put
/// into place by commit(), so a failed or cancelled run leaves earlier results as they were.
class Outputs {
public:
    /// Throws Error for a destination that cannot be written or is an input.
    Outputs(Run& run, const std::vector<Destination>& destinations, Provenance provenance);

    /// A further destination, which no parameter gave. Throws as the constructor does.
    void want(const Destination& destination);
    const Destination& destination(const QString& name) const { return drafts_.at(name).destination; }
    bool wanted(const QString& name) const { return drafts_.contains(name); }
    /// The sources of the files or tables that these outputs will replace.
    QStringList replaced(const QStringList& names) const;
    /// In lower case, for a wanted file output.
    QString endingOf(const QString& name) const;
    /// The layer is written if the output is wanted. Earlier layers are drawn above later ones.
    /// Another call for the same output adds its features.
    void addLayer(const QString& name, const Layer& layer);
    /// If the output is loaded, these layers come with it as a view of Ptolemy's own map, which holds the
    /// output too if that is `ancient`.
    void addAncientView(const QString& name, bool ancient, const std::function<NamedLayers()>& layers);
    void addFile(const QString& name, const QByteArray& content);
    /// Where to write a wanted file output that is too large to hold in memory. Files beside it go with it.
    QString draftPath(const QString& name);

    /// A write of the algorithm's own, which commit() makes last. If it throws, no output is published.
    void lastly(std::function<void()> write) { last_ = std::move(write); }
    /// What commit() does when all is in place.
    void afterwards(std::function<void()> job) { afterwards_ = std::move(job); }

    void commit();

private:
    struct Draft {
        Destination destination;
        /// Null where QGIS writes the layer.
        std::unique_ptr<QTemporaryDir> folder = {};
        /// Empty until something is written.
        QString path = {};
        std::unique_ptr<VectorFile> file = {};
        /// With its features only where QGIS writes it.
        std::optional<Layer> layer = {};
        int rank = 0;
        AncientView ancient = {};
        ShownLayers shown = {};
        /// What the run returns for it.
        QString result = {};
    };

    void finish(Draft& draft);
    void publish(Draft& draft, Publication& publication);
    void publishAll();
    void writeThroughQgis(Draft& draft);
    void announce(const Draft& draft);

    Run& run_;
    Provenance provenance_;
    std::map<QString, Draft> drafts_;
    int layers_ = 0;
    std::function<void()> last_ = [] {};
    std::function<void()> afterwards_ = [] {};
};

} // namespace ptolemy::plugin
