#pragma once

#include "plugin/publish/atlas/atlas.h"
#include "plugin/publish/report/figure.h"

namespace ptolemy::plugin {

/// The figure of the paper, with a row for each turned block: as Ptolemy has it, turned back, and on the real
/// coast. If nothing is turned, one row has his map and the modern one.
struct TurnFigure {
    TurnFigure(const Wording& wording, const Atlas& atlas, const Rectification& result);

    std::vector<std::vector<Figure>> rows;
    /// A sentence for each row.
    QStringList stories;
    /// What the marks mean.
    QStringList key;
};

/// "in albion, around …", for the places of the turn with this number.
QString whereIsTurn(const Wording& wording, const Rectification& result, int turn);

} // namespace ptolemy::plugin
