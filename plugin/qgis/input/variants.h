#pragma once

#include "plugin/qgis/input/points.h"
#include "plugin/records/place.h"

namespace ptolemy::plugin {

/// What another edition has for a place.
struct Variant {
    /// With its names, its passage and its words. Its readings are those of `witnesses`.
    PlaceRecord text;
    std::vector<OptionalSigmas> sigmas = {};
    /// For messages, such as "row 5 (id 12)".
    QString row = {};
};

/// The name of an input's edition: the one that the user gave, or else that of its file.
QString editionOf(const Table& table, const QString& given);

/// The places of VARIANTS by the ids of their partners in the text, which the table `textName` holds. The
/// columns that `settings` name for that count if this table has them too. Logs what could not be joined.
/// Throws Error for rows that it cannot read, or if it is no edition of that text.
QHash<QString, Variant> joinVariants(Log& log, const Table& table, const InputSettings& settings,
                                     const QString& edition, const std::vector<PlaceRecord>& text,
                                     const QString& textName);

} // namespace ptolemy::plugin
