#pragma once

#include "core/geo/coordinates.h"

#include <QString>

#include <optional>
#include <string>

namespace ptolemy::plugin {

enum class Decision { Open, Accepted, Rejected };
/// "accepted", "rejected" or "".
std::string wordFor(Decision decision);
/// What a cell says. It may also say yes or no in one of the usual ways. Empty for any other word.
std::optional<Decision> decisionIn(const QString& cell);

/// The user's decision on a site for a place.
struct Ruling {
    ModernPoint position;
    QString name;
    Decision decision = Decision::Open;
    /// Whether a machine proposed the site.
    bool matched = false;
    /// The name of the ancient place, if the table gives it.
    QString place = {};
    /// Whether it stands in the table DECISIONS, so that any other table has only a copy.
    bool recorded = false;
    QString note = {};
    /// In ISO 8601, if it is known.
    QString time = {};
};

/// Whether two positions are one site, whatever rounding a file has done.
bool sameSite(ModernPoint a, ModernPoint b);

} // namespace ptolemy::plugin
