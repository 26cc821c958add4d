#include "plugin/publish/atlas/methods.h"

#include "plugin/records/passages.h"

#include <set>

namespace ptolemy::plugin {
namespace {

QString onText(const Atlas& atlas) {
    std::set<std::pair<int, int>> chapters;
    for (const AtlasPlace& place : atlas.places)
        if (const Passage passage = parsePassage(place.passage); passage.known())
            chapters.emplace(passage.book, passage.chapter);
    QStringList cited;
    for (const auto& [book, chapter] : chapters)
        cited << QStringLiteral("%1.%2").arg(book).arg(chapter);
    QString subject = atlas.partTitle.isEmpty() ? tr("the places") : atlas.partTitle;
    if (!cited.isEmpty() && cited.size() < 8 && !subject.contains(cited.first()))
        subject += tr(" (Geography %1)").arg(enumerated(cited));
    const QString file = atlas.files.value("ANCIENT");
    const QString siglum = atlas.edition();
    const QString edition = siglum.isEmpty() || file.isEmpty() || siglum == file
                                ? joined({siglum, file})
                                : tr("%1 (%2)").arg(siglum, file);
    const QStringList others = atlas.otherSigla();
    return joined(
        {edition.isEmpty()
             ? tr("This study treats Ptolemy's coordinates of %1.").arg(subject)
             : tr("Ptolemy's coordinates of %1 are taken from the edition %2.").arg(subject, edition),
         cited.isEmpty() || edition.isEmpty() ? QString() : tr("Passages are numbered as there."),
         others.isEmpty() ? QString()
                          : tr("Further readings come from %1; where they differ, the one that fits its "
                               "neighbours better is used.")
                                .arg(enumerated(others))});
}

QString onComputation(const Atlas& atlas, const Computation& computation) {
    const Atlas& whole = atlas.whole != nullptr ? *atlas.whole : atlas;
    const Tally all = whole.tally();
    QStringList sentences{tr("The places were located with Ptolemy Rectifier %1, which implements and "
                             "extends the method of Marx (2014).")
                              .arg(computation.version)};
    if (atlas.files.contains("MODERN"))
        sentences << tr("Identifications were given in %1.").arg(atlas.files["MODERN"]);
    if (all.unchecked() + all.of(Grade::Accepted) > 0)
        sentences << (atlas.files.contains("GAZETTEER") ? tr("The program matched places with the sites of a "
                                                             "gazetteer (%1), by name and position together.")
                                                              .arg(atlas.files["GAZETTEER"])
                                                        : tr("The program matched places with the sites of a "
                                                             "gazetteer, by name and position together."));
    sentences << tr("It predicted the positions of the remaining places from %1 control points among the %2 "
                    "places of the whole computation.")
                     .arg(all.controlPoints)
                     .arg(all.places);
    if (const auto turned =
            std::ranges::count_if(atlas.places, [](const AtlasPlace& place) { return place.turn != 0; });
        turned > 0)
        sentences
            << tr("A rotation of Ptolemy's map was undone for %1 of the places treated here.").arg(turned);
    if (const std::optional<QStringList>& settings = computation.settings)
        sentences << (settings->isEmpty()
                          ? tr("All settings had their defaults.")
                          : tr("The settings had their defaults, except for %1.").arg(enumerated(*settings)));
    return sentences.join(' ');
}

QString onResult(const Tally& tally) {
    QStringList sentences{
        tr("The %1 places treated here are: %2.").arg(QString::number(tally.places), tally.gradesInWords())};
    QStringList certainties;
    for (const Certainty own : {Certainty::Certain, Certainty::Probable, Certainty::Possible})
        if (tally.of(own) > 0)
            certainties << tr("%1 as %2").arg(tally.of(own)).arg(tr(wordFor(own)));
    if (!certainties.isEmpty())
        sentences << tr("On review, identifications were accepted: %1.").arg(enumerated(certainties));
    if (tally.of(Certainty::Possible) > 0)
        sentences << tr("A possible one is no control point.");
    if (tally.unchecked() > 0)
        sentences << tr("Sure matches have a probability of 90% or more, but neither they nor the doubtful "
                        "ones have been checked by a scholar.");
    QStringList further;
    for (const auto& [count, phrase] : {std::pair(tally.unknown, "places held to be unknown"),
                                        {tally.contradictions, "sites that contradict their neighbours"},
                                        {tally.emended, "places with emended coordinates"},
                                        {tally.ghosts, "ghost names that are left out"},
                                        {tally.withoutCoordinates, "rows without coordinates"}})
        if (count > 0)
            further << tr("%1 (%2)").arg(tr(phrase)).arg(count);
    if (!further.isEmpty())
        sentences << tr("The concordance marks the %1.").arg(enumerated(further));
    if (const int confined = tally.predicted() - tally.unidentified(); confined > 0)
        sentences << tr("Of the identified places, %1 are predicted all the same, along their river or "
                        "within their roughly located site.")
                         .arg(confined);
    sentences << tally.errorsInWords();
    if (tally.expectedErrorKm())
        sentences << tr("These figures are calibrated on control points that were withheld in turn.");
    return joined(sentences);
}

} // namespace

QString methodsOf(const Atlas& atlas, const Computation& computation, const QString& credit) {
    const std::vector<Credit> gazetteers = atlas.gazetteers();
    QStringList works{
        tr("C. Marx (2014), Rectification of position data of Scotland in Ptolemy's Geographike Hyphegesis, "
           "Survey Review 46, 231–244, doi:10.1179/1752270613Y.0000000085."),
        tr("The Ptolemy Rectifier developers, Ptolemy Rectifier, version %1.").arg(computation.version)};
    for (const Credit& own : gazetteers)
        works << own.reference;
    return joined({onText(atlas), onComputation(atlas, computation), onResult(atlas.tally()),
                   inWords(gazetteers), tr("The maps are drawn on Natural Earth."), credit}) +
           "\n\n" + tr("Works to cite") + '\n' + joined(works, "\n") + '\n';
}

} // namespace ptolemy::plugin
