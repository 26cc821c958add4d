#pragma once

#include "core/rectify/result.h"
#include "plugin/records/decision_log.h"
#include "plugin/records/grade.h"
#include "plugin/records/place.h"

namespace ptolemy::plugin {

/// The one record of a place, in which the pipeline ends. Every layer, table, sheet, page, report and card
/// prints it.
struct LocatedPlace : PlaceRecord {
    /// Every site that was given or proposed, the rejected ones too.
    std::vector<CandidateRecord> candidates = {};
    /// The acceptances and rejections in force.
    std::vector<Decision> decisions = {};

    /// The site that it is identified with, or else the likeliest. That has a probability only if a machine
    /// proposed it.
    std::optional<CandidateRecord> site = {};
    Grade grade = Grade::Unidentified;
    /// Who has accepted the site, or else the source that has proposed it.
    QString decidedBy = {};

    /// Empty for a place without coordinates, and in a study that has no result yet. The members below
    /// mean nothing then.
    std::optional<Status> status = {};
    QString unit = {};
    /// The number of its turned block, or 0.
    int turn = 0;
    Setting setting = Setting::Unknown;
    /// The reading that was used, and the same with the turn undone.
    AncientPoint used = {};
    AncientPoint corrected = {};
    /// Where Ptolemy's coordinates lead, for an identified place too.
    ModernPoint computed = {};
    Ellipse ellipse = {};
    double ellipseProbability = 0;
    /// Of an identified place: computed less identified, their distance, and its support in its unit.
    PerAxis<ArcMinutes> residual = {};
    double residualKm = 0;
    std::optional<double> support = {};
    QString remark = {};

    /// The site that it stands on, or null.
    const CandidateRecord* match() const { return site && site->inUse ? &*site : nullptr; }
    /// At that site, or else where it is predicted.
    ModernPoint position() const { return match() != nullptr ? match()->site.position : computed; }
    /// "given", "matched" or "predicted".
    const char* locatedBy() const { return match() != nullptr ? match()->origin() : "predicted"; }
    /// The name of the site that it stands on, if any.
    QString matchName() const { return match() != nullptr ? match()->site.name : QString(); }
    /// The word in a table, such as "gross_error" or "no_coordinates".
    QString statusWord() const;
    /// The probability of its site as it is printed for readers, unless a scholar has given or accepted that.
    std::optional<int> percent() const;
    /// The ellipse as it is printed for readers, in whole kilometres and degrees.
    Ellipse roundedEllipse() const;
    /// Its further names, and those of its site or of a likely one.
    QStringList otherNames() const;
};

/// Gives a place's candidates their verdicts, and adds the sites that only its decisions name.
void addDecisions(std::vector<CandidateRecord>& candidates, const DecisionLog& log, const QString& place);
/// Gives the place its site and its grade, from the verdicts on its candidates.
void conclude(LocatedPlace& place);

/// Those that have a result, in the form in which the core takes places, with the readings that were used.
Catalogue catalogueOf(std::span<const LocatedPlace> places);
/// Marks those whose coordinates lie far from the rest of their province. Places with a result come first.
void markStrays(std::vector<LocatedPlace>& places);

} // namespace ptolemy::plugin
