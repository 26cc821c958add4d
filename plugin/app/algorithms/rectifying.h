#pragma once

#include "plugin/pipeline/changes.h"
#include "plugin/publish/atlas/atlas.h"
#include "plugin/qgis/layers/rectified_layers.h"
#include "plugin/qgis/output/outputs.h"

namespace ptolemy::plugin {

/// One rectification with all that is made of it, for the algorithms rectify and study.
class Rectifying {
public:
    /// MODEL, MAP, FIGURE and LINKED_PLACES, and the numbers that results() gives.
    static void define(Form& form);
    /// These and REPORT.
    static const QStringList& fileNames();

    struct Earlier {
        std::vector<LocatedPlace> places;
        /// What the summary of the changes calls it.
        QString name;
    };
    /// That of the parameter PREVIOUS, if it is given.
    static std::optional<Earlier> readPrevious(Run& run, const Places& places);

    /// Rectifies with these settings, and logs the result. `inputs` are as Atlas takes them. The log and the
    /// places must outlive it.
    Rectifying(Log& log, const Parameters& settings, const Tables& tables, const PlaceInput& places,
               std::optional<Earlier> earlier, QStringList inputs, Memo* memo = nullptr);

    const std::vector<LocatedPlace>& records() const { return records_; }
    const RectifiedLayers& layers() const { return layers_; }
    /// Null without an earlier result.
    const Changes* changes() const { return changes_ ? &*changes_ : nullptr; }
    /// It is made when it is first asked for.
    Atlas& atlas() const;
    /// The same, or else its part that PROVINCES names.
    Atlas& chosenAtlas() const;
    /// The content of one of fileNames(), for either of these.
    QByteArray file(const QString& output, const QString& ending, const Atlas& shown) const;
    QVariantMap results() const;

private:
    QByteArray map(const QString& ending, const Atlas& shown) const;

    Log& log_;
    const PlaceInput& places_;
    std::optional<Earlier> earlier_;
    QStringList inputs_;
    RectifySettings settings_;
    Rectification result_;
    std::vector<LocatedPlace> records_;
    RectifiedLayers layers_;
    Provinces provinces_;
    QString credit_;
    std::optional<Changes> changes_;
    mutable std::optional<Atlas> atlas_;
    mutable std::optional<Atlas> part_;
};

} // namespace ptolemy::plugin
