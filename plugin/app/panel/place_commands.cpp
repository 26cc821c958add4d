// The panel's commands that decide on a place.

#include "core/base/format.h"
#include "core/text/angle.h"
#include "plugin/app/panel/forms.h"
#include "plugin/app/panel/panel.h"
#include "plugin/records/review/review_text.h"

namespace ptolemy::plugin {
namespace {

using Write = std::function<void(Review&, std::size_t place, const QStringList& values)>;

/// For a form or a question, which may outlast the place and the study that it was opened for.
std::function<void(const QStringList&)> saving(PanelBase& panel, const Write& write) {
    return [&panel, write, id = panel.review()[panel.place()].id,
            path = panel.review().path()](const QStringList& values) {
        if (id != panel.review()[panel.place()].id || path != panel.review().path())
            fail(tr("The panel has turned to another place."));
        panel.record([&] { write(panel.review(), panel.place(), values); });
    };
}

std::optional<ReviewedSite> chosenIn(PanelBase& panel) {
    const std::vector<ReviewedSite> sites = panel.review().sitesOf(panel.place());
    return panel.chosenSite() < sites.size() ? std::optional(sites[panel.chosenSite()]) : std::nullopt;
}

/// The list of the candidates may change while a form is open.
std::size_t indexOf(const Review& review, std::size_t place, const std::optional<ReviewedSite>& site) {
    const std::vector<ReviewedSite> sites = review.sitesOf(place);
    return std::ranges::find_if(sites,
                                [&](const ReviewedSite& own) {
                                    return site && sameSite(own.site, site->site) &&
                                           own.site.name == site->site.name;
                                }) -
           sites.begin();
}

QString questionOn(PanelBase& panel, const std::optional<ReviewedSite>& site) {
    return site && site->verdict != Verdict::Accepted ? panel.review().questionOn(panel.place(), site->site)
                                                      : QString();
}

void decide(PanelBase& panel, Verdict verdict) {
    const std::optional<ReviewedSite> site = chosenIn(panel);
    const auto save = saving(panel, [=](Review& review, std::size_t place, const QStringList& note) {
        review.decide(place, indexOf(review, place, site), verdict, {note[0]});
    });
    confirm(&panel, verdict == Verdict::Accepted ? questionOn(panel, site) : QString(),
            [&panel, save] { panel.attempt([&] { save({panel.ui.note->text()}); }); });
}

/// The form for all that a scholar may conclude of the place and its chosen candidate.
void conclude(PanelBase& panel, const QString& introduction) {
    struct Choice {
        const char* title;
        Verdict verdict;
        std::optional<Certainty> certainty;
    };
    const std::optional<ReviewedSite> site = chosenIn(panel);
    std::vector<Choice> choices{
        {"It is this site: certain", Verdict::Accepted, Certainty::Certain},
        {"It is this site: probable", Verdict::Accepted, Certainty::Probable},
        {"It is this site: possible, and so no control point", Verdict::Accepted, Certainty::Possible},
        {"It is not this site", Verdict::Rejected, {}},
        {"Its site is not known", Verdict::Unknown, {}},
        {"It is not a place", Verdict::NoPlace, {}}};
    std::erase_if(choices, [&](const Choice& own) { return !site && !deniesAnySite(own.verdict); });
    const ReviewedPlace& shown = panel.review()[panel.place()];
    const CandidateRecord own = site ? CandidateRecord(*site) : CandidateRecord();
    FormField verdict{tr("&Verdict")};
    for (const Choice& choice : choices) {
        verdict.options << tr(choice.title);
        if (shown.denial() != nullptr ? choice.verdict == shown.verdict() : choice.certainty == own.certainty)
            verdict.value = verdict.options.last();
    }
    const Decision* denial = shown.denial();
    const QString note = denial != nullptr              ? denial->note
                         : own.verdict == Verdict::Open ? QString()
                                                        : own.note;
    const auto choiceIn = [=](const QStringList& values) {
        return choices.at(verdict.options.indexOf(values[0]));
    };
    ask(&panel,
        {tr("Verdict on %1").arg(shown.shownName()),
         introduction,
         {verdict,
          {.title = tr("Si&te"), .value = own.site.name, .fixed = !site || own.matched || own.inModern},
          {tr("So&urce"), denial != nullptr                           ? denial->source
                          : own.verdict == Verdict::Open || own.rival ? QString()
                                                                      : own.source},
          {tr("&Reason"), joined({own.rival ? QString() : note, panel.ui.note->text()})}},
         [choiceIn, question = questionOn(panel, site)](const QStringList& values) {
             return choiceIn(values).certainty ? question : QString();
         }},
        saving(panel, [=](Review& review, std::size_t place, const QStringList& values) {
            if (const Choice choice = choiceIn(values); deniesAnySite(choice.verdict))
                review.deny(place, choice.verdict, {values[3], values[2]});
            else
                review.decide(place, indexOf(review, place, site), choice.verdict,
                              {values[3], values[2], choice.certainty, values[1]});
        }));
}

void correct(PanelBase& panel) {
    const PlaceRecord::Edition text = panel.review().textOf(panel.place());
    ask(&panel,
        {tr("Correct the text, or add a reading"),
         neighboursInWords(panel.review(), panel.place()) + '\n' +
             tr("With a siglum, the coordinates are added as that manuscript's reading, and the text stays."),
         {{tr("&Name"), text.name},
          {tr("L&ongitude"), qs(formatAngle(text.position.lon))},
          {tr("L&atitude"), qs(formatAngle(text.position.lat))},
          {tr("&Reason"), panel.ui.note->text()},
          {tr("Si&glum")}}},
        saving(panel, [name = text.name](Review& review, std::size_t place, const QStringList& values) {
            if (values[4].trimmed().isEmpty())
                review.correct(place, values[0], values[1], values[2], values[3]);
            else if (values[0].trimmed() == name)
                review.addReading(place, values[4], values[1], values[2], values[3]);
            else
                fail(tr("A reading has only coordinates. Leave the name as it was, or empty the siglum to "
                        "correct the text."));
        }));
}

void addRival(PanelBase& panel) {
    const std::optional<ReviewedSite> chosen = chosenIn(panel);
    const SiteRecord found =
        chosen && chosen->onOffer ? chosen->site : SiteRecord{.position = {}, .located = false};
    const auto degrees = [&](double value) { return found.located ? qs(fixed(value, 5)) : QString(); };
    const auto siteIn = [found](const QStringList& values) {
        const ModernPoint position{parseAngle(values[1].toStdString(), Notation::Decimal, Axis::Lon),
                                   parseAngle(values[2].toStdString(), Notation::Decimal, Axis::Lat)};
        const QString uri = values[3].trimmed();
        if (!uri.isEmpty() && uri != found.uri && webLink(uri).isEmpty())
            fail(tr("The address must begin with https:// or http://, or be empty."));
        SiteRecord rival = found.located && samePosition(position, found.position) && uri == found.uri
                               ? found
                               : SiteRecord{.position = position, .uri = uri};
        rival.name = values[0].trimmed();
        return rival;
    };
    ask(&panel,
        {tr("Add a rival identification"),
         tr("It is put on record and weighed, but not used until you accept it. If you first choose a site "
            "from a search, this form is filled in."),
         {{tr("Si&te"), found.name},
          {tr("Modern l&ongitude"), degrees(found.position.lon)},
          {tr("Modern l&atitude"), degrees(found.position.lat)},
          {tr("A&ddress"), found.uri},
          {tr("So&urce")},
          {tr("&Note"), panel.ui.note->text()}},
         [&panel, siteIn](const QStringList& values) {
             return panel.review().questionOn(panel.place(), siteIn(values));
         }},
        saving(panel, [siteIn](Review& review, std::size_t place, const QStringList& values) {
            review.addRival(place, siteIn(values), values[4], values[5]);
        }));
}

} // namespace

void acceptPoint(PanelBase& panel, ModernPoint point) {
    const auto save = saving(panel, [point](Review& review, std::size_t place, const QStringList& note) {
        review.placeAt(place, point, {note[0]});
    });
    confirm(&panel, panel.review().questionOn(panel.place(), {point}), [&panel, save] {
        panel.attempt([&] {
            save({panel.ui.note->text()});
            conclude(panel,
                     tr("The point is accepted. Give it a name and a source, and say how certain it is."));
        });
    });
}

QList<QAction*> placeCommands(PanelBase& panel) {
    const auto withNote = [&](void (Review::*write)(std::size_t, const QString&)) {
        return [&panel, write] {
            panel.record([&] { (panel.review().*write)(panel.place(), panel.ui.note->text()); });
        };
    };
    const auto addNote = [&panel, save = withNote(&Review::addNote)] {
        panel.ui.note->text().trimmed().isEmpty() ? panel.ui.note->setFocus() : save();
    };
    const auto undo = [&] {
        const QString typed = panel.ui.note->text();
        panel.record([&] { panel.review().undo(panel.place()); });
        panel.ui.note->setText(typed);
    };
    const QString onVerdicts = tr("The concordance prints your verdict with its source and its reason.");
    return {
        panel.command("ptolemyAccept", tr("Accept"), "A", [&] { decide(panel, Verdict::Accepted); }),
        panel.command("ptolemyReject", tr("Reject"), "R", [&] { decide(panel, Verdict::Rejected); }),
        panel.command("ptolemyVerdict", tr("Verdict…"), "T",
                      [&panel, onVerdicts] { conclude(panel, onVerdicts); }),
        panel.command("ptolemyCorrect", tr("Correct…"), "E", [&] { correct(panel); }),
        panel.command("ptolemyRival", tr("Rival…"), "V", [&] { addRival(panel); }),
        panel.command("ptolemyAdopt", tr("Adopt the conjecture"), "J", withNote(&Review::adoptConjecture)),
        panel.command("ptolemyRefuse", tr("Refuse the conjecture"), "W", withNote(&Review::refuseConjecture)),
        panel.command("ptolemyNote", tr("Note"), "N", addNote),
        panel.command("ptolemyUndo", tr("Undo"), "U", undo)};
}

} // namespace ptolemy::plugin
