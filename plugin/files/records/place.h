#pragma once

#include "core/geo/coordinates.h"

#include <QStringList>

#include <vector>

namespace ptolemy::plugin {

/// A place of the catalogue, as a scholar knows it.
struct PlaceRecord {
    QString id;
    /// Book, chapter and section, such as 2.3.12; empty if the catalogue does not say.
    QString passage = {};
    /// The main one first.
    QStringList names = {};
    QString province = {};
    /// The catalogue's own words for what it is, such as "paralios".
    QString kind = {};
    /// The preferred one first.
    std::vector<AncientPoint> readings = {};

    QString name() const { return names.value(0, id); }
};

} // namespace ptolemy::plugin
