#pragma once

#include "plugin/records/decision.h"

namespace ptolemy::plugin {

/// A site that a place may be.
struct CandidateRecord {
    QString place;
    SiteRecord site;
    /// Whether a machine proposed it.
    bool matched = false;
    std::optional<double> probability = {};
    QString evidence = {};
    Verdict verdict = Verdict::Open;
    /// Whether it is a row of MODERN, whether it is the machine's match, and whether the place stands on it.
    bool inModern = false;
    bool chosen = false;
    bool inUse = false;

    const char* origin() const { return matched ? "matched" : "given"; }
};

} // namespace ptolemy::plugin
