#include "plugin/app/study/study_edition.h"

#include "plugin/qgis/input/places.h"

#include <QJsonDocument>
#include <QRegularExpression>

namespace ptolemy::plugin {
namespace {

/// From the ids of an earlier edition to the present ones, as far as they differ.
using Numbering = QVariantMap;
constexpr const char* numberingsFact = "numberings";
constexpr const char* followedFact = "followed_revision";

QString inPresent(const Numbering& numbering, const QString& id) {
    return numbering.value(id, id).toString();
}

/// All that the study has had, the last one first, and taken on to the new ids.
QVariantList numberingsAfter(const QVariantList& earlier, const Renumbering& renumbering) {
    Numbering last;
    for (auto change = renumbering.changes().begin(); change != renumbering.changes().end(); ++change)
        last[change.key()] = *change;
    QVariantList all{last};
    for (const QVariant& own : earlier) {
        Numbering chained = last;
        const Numbering old = own.toMap();
        for (auto change = old.begin(); change != old.end(); ++change)
            chained[change.key()] = renumbering.idOf(change->toString());
        all << chained;
    }
    return all;
}

/// The numbering under which most of these sites are those that the study knows for their places. It is empty
/// for the present one.
Numbering numberingOf(const std::vector<Decision>& rows, const QVariantList& numberings,
                      const std::vector<LocatedPlace>& places) {
    QMultiHash<QString, const SiteRecord*> known;
    for (const LocatedPlace& place : places)
        for (const CandidateRecord& own : place.candidates)
            known.insert(place.id, &own.site);
    const auto agreeing = [&](const QVariant& numbering) {
        return std::ranges::count_if(rows, [&, ids = numbering.toMap()](const Decision& row) {
            return std::ranges::any_of(known.values(inPresent(ids, row.place)),
                                       [&](const SiteRecord* site) { return sameSite(*site, row.site); });
        });
    };
    return std::ranges::max(QVariantList{Numbering()} + numberings, {}, agreeing).toMap();
}

/// The id and the position of each row that has both.
std::vector<Decision> sitesOf(const Table& modern, int id, const InputSettings& settings) {
    Log silent;
    const PointReader reader(silent, modern, Frame::Modern, settings);
    std::vector<Decision> rows;
    tryEachRow(silent, modern, [&](const Row& row) {
        for (const QgsPoint& point : reader.read(row))
            rows.push_back({idText(row.values.value(id)), {{point.x(), point.y()}}});
    });
    return rows;
}

/// `last` is the numbering that has just ended, if one has.
void followInputs(Log& log, Study& study, const Numbering& last, const QVariantList& numberings,
                  const std::vector<LocatedPlace>& earlier) {
    for (const QString name : {"MODERN", "VARIANTS"}) {
        const std::optional<Table> table = study.inputs->tables()(name);
        const InputSettings settings = settingsFor(study.parameters(), name);
        const int id = !table             ? -1
                       : name == "MODERN" ? idColumn(*table, settings.id)
                                          : findColumn(*table, Role::Id);
        // Readings that have names find their places by these.
        if (!table || id < 0 || table->rows.empty() ||
            (name == "VARIANTS" && nameColumnFor(*table, {}, Frame::Ancient) >= 0))
            continue;
        const Numbering numbering = !study.inputs->isFresh(name) ? last
                                    : name == "MODERN"
                                        ? numberingOf(sitesOf(*table, id, settings), numberings, earlier)
                                        : Numbering();
        if (numbering.isEmpty())
            continue;
        study.inputs->renumber(name, id, [&](const QString& own) { return inPresent(numbering, own); });
        log.note(tr("%1 has the ids of an earlier edition. The study's copy gets the present ones.")
                     .arg(table->name));
    }
}

/// Each of these facts lists what the cells of a table said, beginning with the id.
void followCells(Entries& facts, const Renumbering& renumbering) {
    static const QRegularExpression verdict(" (accepted|rejected|unknown|no_place) ");
    for (const QString& input : entriesUnder(facts, "cells/").keys()) {
        QStringList cells = listIn(facts["cells/" + input]);
        for (QString& cell : cells)
            cell = renumbering.idOf(cell.left(cell.indexOf(verdict))) + cell.mid(cell.indexOf(verdict));
        facts["cells/" + input] = entryOf(cells);
    }
}

} // namespace

bool inputsChanged(const Study& study) {
    return study.facts.value(followedFact) != QString::number(study.inputs->revision());
}

void followEdition(Log& log, Study& study, std::vector<LocatedPlace>& earlier,
                   std::optional<GivenDecisions>& given) {
    const bool changed = inputsChanged(study);
    study.facts[followedFact] = QString::number(study.inputs->revision());
    if (changed && !earlier.empty()) {
        Log silent(&log);
        const Tables alone = study.inputs->tables("ANCIENT");
        study.renumbering = {earlier, joinPlaces(silent, alone, study.parameters()).records};
    }
    const Renumbering& renumbering = study.renumbering;
    renumbering.follow(earlier);
    study.decisions.reassign([&](Decision& decision) { renumbering.follow(decision); });

    QVariantList numberings =
        QJsonDocument::fromJson(study.facts.value(numberingsFact).toUtf8()).toVariant().toList();
    const bool renumbered = !renumbering.changes().isEmpty();
    if (renumbered) {
        numberings = numberingsAfter(numberings, renumbering);
        study.facts[numberingsFact] =
            QString::fromUtf8(QJsonDocument::fromVariant(numberings).toJson(QJsonDocument::Compact));
        followCells(study.facts, renumbering);
        log.note(tr("The edition numbers %1 places otherwise than before. They were found by their names, "
                    "coordinates and order, and your decisions, identifications and columns go with them.")
                     .arg(renumbering.changes().size()));
    }
    if (numberings.isEmpty())
        return;
    followInputs(log, study, renumbered ? numberings.front().toMap() : Numbering(), numberings, earlier);
    if (given && !given->ofStudy) {
        const Numbering numbering = numberingOf(given->rows, numberings, earlier);
        for (Decision& row : given->rows)
            row.place = inPresent(numbering, row.place);
    }
}

} // namespace ptolemy::plugin
