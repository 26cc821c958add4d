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
    /// The verdicts in force, and the notes that go with none.
    std::vector<Decision> decisions = {};
    QString notes = {};

    /// The site that it is identified with, or else the likeliest. That has a probability only if a machine
    /// proposed it.
    std::optional<CandidateRecord> site = {};
    Grade grade = Grade::Unidentified;
    /// Who has accepted the site, or else the source that has proposed it.
    QString decidedBy = {};

    /// Empty for a place without coordinates, for a ghost name, and in a study that has no result yet. The
    /// members below mean nothing then. A place whose site is only possible takes no part in the analysis,
    /// and is Unidentified.
    std::optional<Status> status = {};
    QString unit = {};
    /// The number of its turned block, or 0.
    int turn = 0;
    Setting setting = Setting::Unknown;
    /// The reading that was used, and the same with the turn undone.
    AncientPoint used = {};
    AncientPoint corrected = {};
    /// Whether that reading is a conjecture, or merely the middle of its neighbours in the text.
    bool emended = false;
    /// What its sites are judged against. Results of earlier releases lack it.
    std::optional<Expected> expected = {};
    /// Where Ptolemy's coordinates lead, for an identified place too: by its unit, if it has one.
    ModernPoint computed = {};
    Ellipse ellipse = {};
    double ellipseProbability = 0;
    /// Of a prediction: the error that it is as likely to exceed as not. Results of earlier releases lack it.
    std::optional<double> medianErrorKm = {};
    /// Of an identified place: computed less identified, their distance, and its support in its unit.
    PerAxis<ArcMinutes> residual = {};
    double residualKm = 0;
    std::optional<double> support = {};
    /// What the paper's analysis of the units says of it, and all else that there is to say.
    QString unitRemark = {};
    QString remark = {};

    /// The scholar's verdict that it is not known or is no place, or null.
    const Decision* denial() const;
    /// That verdict, or else the one on its site, with what the scholar says for it.
    Verdict verdict() const;
    QString certaintyWord() const;
    QString source() const;
    QString note() const;
    /// The sites other than its own that scholars have proposed, and those that were rejected.
    std::vector<CandidateRecord> rivals() const;
    std::vector<CandidateRecord> rejected() const;
    /// Whether it guides the predictions of other places.
    bool isControlPoint() const { return status && status != Status::Unidentified && !emended; }

    /// The site that it stands on, or null.
    const CandidateRecord* match() const { return site && site->inUse ? &*site : nullptr; }
    /// At that site, or else where it is predicted.
    ModernPoint position() const { return match() != nullptr ? match()->site.position : computed; }
    /// "given", "matched" or "predicted".
    const char* locatedBy() const { return match() != nullptr ? match()->origin() : "predicted"; }
    /// Whether it is identified with a site that contradicts its neighbours.
    bool contradicts() const { return site && grade < Grade::Perhaps && site->contradicts(); }
    /// What follows its label on a map: * if it is emended, ? for a doubt, and ! for a contradiction.
    QString marks() const;
    /// The name of the site that it stands on, if any.
    QString matchName() const { return match() != nullptr ? match()->site.name : QString(); }
    /// The word in a table, such as "gross_error" or "no_coordinates".
    QString statusWord() const;
    /// The probability of its site as it is printed for readers, unless a scholar has given or accepted that.
    std::optional<int> percent() const;
    /// The ellipse as it is printed for readers, in whole kilometres and degrees.
    Ellipse roundedEllipse() const;
    /// Where the reading that was used is from: its siglum, "corrected" or "emended".
    QString siglumUsed() const;
    /// Such as "2.4.10 in Smith; 2.4.14 in Graßhoff".
    QString passagesInWords() const;
    /// The readings that differ from the edition's, each after its siglum.
    QString variantsInWords() const;
    /// Sentences on what the edition has, on other readings, and on which was used.
    QString readingsInWords() const;
    /// Its further names, and those of its site or of a likely one.
    QStringList otherNames() const;
};

/// The key to LocatedPlace::marks().
QString marksInWords();
QString coordinatesInWords(AncientPoint point);
QString coordinatesInWords(ModernPoint point);
/// A sentence on a site.
QString missInWords(const Miss& miss);

/// Gives a place's candidates what its decisions say of them. It adds the sites that only these name, and
/// drops those that they no longer do.
void addDecisions(std::vector<CandidateRecord>& candidates, const DecisionLog& log, const QString& place);
/// The same for the whole record, which it concludes.
void addDecisions(LocatedPlace& place, const DecisionLog& log);
/// Judges the place's new candidates, and gives it its site and its grade, from the verdicts on them all.
void conclude(LocatedPlace& place);

/// Those that have a result, in the form in which the core takes places, with the readings that were used.
Catalogue catalogueOf(std::span<const LocatedPlace> places);
/// Marks those whose coordinates lie far from the rest of their province.
void markStrays(std::vector<LocatedPlace>& places);

} // namespace ptolemy::plugin
