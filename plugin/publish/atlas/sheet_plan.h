#pragma once

#include "plugin/publish/atlas/atlas.h"

namespace ptolemy::plugin {

/// One page of the PDF.
struct AtlasSheet {
    /// Its value is the page of the template that it is drawn with.
    enum Kind { World, Province, Index };

    Kind kind = World;
    QString title;
    QString subtitle = {};
    /// Those that a map is about.
    std::vector<std::size_t> places = {};
    /// The text of each column of the index.
    QStringList columns = {};
};

/// The whole, unless the atlas is a part, and then the provinces in the order of the text. A crowded one gets
/// several sheets, and a tiny one joins a neighbour.
std::vector<AtlasSheet> planSheets(const Atlas& atlas, const QString& title);

/// What a map of these places should show, in degrees. It leaves out the few that lie far from all others.
QgsRectangle extentOfPlaces(const Atlas& atlas, const std::vector<std::size_t>& places, MapFrame frame);

} // namespace ptolemy::plugin
