#pragma once

#include "core/journal/remarks.h"
#include "core/prediction/miss.h"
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
    /// A match with a river or a rough site gives the place nothing to stand on.
    bool inModern = false;
    bool chosen = false;
    bool inUse = false;
    /// Empty until a rectification has judged it.
    std::optional<Miss> miss = {};
    /// The slip in the place's coordinates for whose sake the matching has offered it.
    std::optional<remark::Miscopied> slip = {};

    /// Whom its row of MODERN follows.
    QString listedAfter = {};
    /// What the decisions say of it: whether somebody has proposed it, whom they follow, and why.
    bool rival = false;
    QString source = {};
    QString note = {};
    Certainty certainty = Certainty::Probable;
    /// Whether a release before 0.7 has used it, though it is a rival that nobody has accepted.
    bool wasInUse = false;

    /// Whether it is no more than an opinion on record.
    bool isMereRival() const { return rival && !matched && !inModern && verdict != Verdict::Accepted; }
    /// Whether it is such a one that awaits the decision which would keep it in use.
    bool hasLapsed() const { return isMereRival() && verdict == Verdict::Open && (inUse || wasInUse); }
    bool isPossible() const { return verdict == Verdict::Accepted && certainty == Certainty::Possible; }
    QString sources() const { return joined({listedAfter, source}, "; "); }

    /// Sets `miss`. If that is a contradiction, the evidence gets the slip, and otherwise that is dropped.
    void judge(const Expected& expected);
    bool contradicts() const { return miss && miss->contradicts(); }
    /// Its miss_km and its fit.
    std::optional<double> missKm() const { return miss ? std::optional(miss->km) : std::nullopt; }
    std::optional<double> fit() const { return miss ? std::optional(miss->fit) : std::nullopt; }
    const char* origin() const { return matched ? "matched" : "given"; }
};

} // namespace ptolemy::plugin
