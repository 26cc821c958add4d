#pragma once

#include "core/rectify/result.h"
#include "plugin/input/places.h"
#include "plugin/input/rectified.h"
#include "plugin/layers/layer.h"

namespace ptolemy::plugin {

/// What differs from an earlier output of rectify.
class Changes {
public:
    struct State {
        QString status;
        QString unit;
        QString match;
        ModernPoint position;
        /// Its site if it has one, and else the same.
        ModernPoint shown;
    };
    struct Change {
        QString id;
        QString name;
        /// Of status, unit, match, position, added and removed.
        QStringList kinds;
        std::optional<State> before;
        std::optional<State> after;
        double km = 0;
    };

    /// Reads PREVIOUS. Throws Error if it is no such output, or shares no id with the places.
    Changes(Run& run, const Places& places);

    /// For RectifySettings::earlierUnits.
    std::vector<std::string> earlierUnits() const;
    void compareWith(const Rectification& result);

    /// The farthest moved first.
    const std::vector<Change>& list() const { return changes_; }
    QString summary() const;
    Layer layer() const { return layerOf(changes_, false); }
    /// The same for a map that has identified places at their sites. One that stays there gets no arrow.
    Layer layerOfSites() const { return layerOf(changes_, true); }
    static Layer emptyLayer() { return layerOf({}, false); }

private:
    static Layer layerOf(const std::vector<Change>& changes, bool atSites);

    const Places& places_;
    Table table_;
    std::vector<RectifiedRow> rows_;
    QHash<QString, const RectifiedRow*> byId_;
    std::vector<Change> changes_;
};

} // namespace ptolemy::plugin
