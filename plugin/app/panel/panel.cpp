#include "plugin/app/panel/panel.h"

#include "core/base/error.h"
#include "plugin/app/panel/forms.h"
#include "plugin/app/panel/panel_layout.h"
#include "plugin/app/panel/place_list.h"
#include "plugin/app/panel/place_view.h"
#include "plugin/app/panel/runner.h"
#include "plugin/app/panel/search_box.h"
#include "plugin/app/study/study_layers.h"
#include "plugin/records/review/review_text.h"
#include "plugin/records/text.h"
#include "plugin/store/study_review.h"

#include <qgsprocessingutils.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QAction>
#include <QDesktopServices>
#include <QInputDialog>
#include <QTimer>
#include <qgsapplication.h>
#include <qgssettings.h>

namespace ptolemy::plugin {
namespace {

constexpr const char* authorSetting = "ptolemy/author";

/// The name that the user's decisions bear: the one that they have entered, or else that of their account.
QString authorName() {
    const QString entered = QgsSettings().value(authorSetting).toString();
    return entered.isEmpty() ? QgsApplication::userFullName() : entered;
}

/// Differs when any program has written to the file.
QVariantList stampOf(const QString& path) {
    return {QFileInfo(path).lastModified(), QFileInfo(path).size(), QFileInfo(path + "-wal").lastModified()};
}

class Panel : public QWidget {
public:
    Panel() {
        setObjectName("ptolemyPanel");
        buildSearches();
        buildButtons();
        buildMenu();
        ui_.arrange(*this, {search_, view_, list_, onPlace_[6], onPlace_.mid(0, 6), next_, run_});
        QgsProject* project = QgsProject::instance();
        connect(project, &QgsProject::layersAdded, this,
                [this](const QList<QgsMapLayer*>& layers) { attempt([&] { watch(layers); }); });
        connect(project, &QgsProject::layersRemoved, this, [this] { reloading_.start(); });
        reloading_.setSingleShot(true);
        connect(&reloading_, &QTimer::timeout, this, [this] { attempt([this] { reload(); }); });
        connect(&watching_, &QTimer::timeout, this, [this] { attempt([this] { followFile(); }); });
        watching_.start(std::chrono::seconds(1));
        redraw();
        attempt([&] { watch(project->mapLayers().values()); });
    }

private:
    static QString tr(const char* text) { return ptolemy::plugin::tr(text); }

    /// No exception may escape into QGIS's event loop.
    void attempt(const std::function<void()>& job) {
        try {
            job();
        } catch (const std::exception& error) {
            ui_.status->setText(QString::fromUtf8(error.what()));
        } catch (...) {
            ui_.status->setText(tr("That failed for an unknown reason."));
        }
    }

    QAction* command(const char* name, const QString& title, const char* key,
                     const std::function<void()>& job) {
        auto* action = new QAction(title, this);
        action->setObjectName(name);
        if (key != nullptr) {
            action->setShortcut(QKeySequence(QStringLiteral("Alt+Shift+") + key));
            action->setToolTip(title + " (" + action->shortcut().toString(QKeySequence::NativeText) + ')');
            addAction(action);
        }
        if (job)
            connect(action, &QAction::triggered, this, [this, job] { attempt(job); });
        return action;
    }

    void buildSearches() {
        connect(ui_.sites, &QLineEdit::returnPressed, this,
                [this] { attempt([this] { searchGazetteer(); }); });
        command("ptolemyFind", tr("Find"), "F", [this] { search_->setFocus(); });
        command("ptolemyFindSite", tr("Search the gazetteer"), "S", [this] {
            ui_.tabs->setCurrentIndex(0);
            ui_.sites->setFocus();
        });
        command("ptolemyList", tr("List"), "L", [this] {
            ui_.tabs->setCurrentIndex(1 - ui_.tabs->currentIndex());
            if (ui_.tabs->currentWidget() == list_)
                list_->focusFilters();
        });
    }

    void buildButtons() {
        const auto decide = [this](Verdict verdict) {
            return [this, verdict] {
                record([&] { review().decide(place(), view_->chosenSite(), verdict, ui_.note->text()); });
            };
        };
        here_ = command("ptolemyHere", tr("It is here"), "H", [this] {
            ui_.status->setText(here_->isChecked() ? tr("Click on the modern map where the place is.")
                                                   : QString());
        });
        here_->setCheckable(true);
        onPlace_ = {
            command("ptolemyAccept", tr("Accept"), "A", decide(Verdict::Accepted)),
            command("ptolemyReject", tr("Reject"), "R", decide(Verdict::Rejected)),
            here_,
            command("ptolemyUndo", tr("Undo"), "U", [this] { undo(); }),
            command("ptolemyCorrect", tr("Correct…"), "E", [this] { correct(); }),
            command("ptolemyRival", tr("Rival…"), "V", [this] { addRival(); }),
            command("ptolemyNote", tr("Note"), "N", [this] { saveNote(); }),
            command("ptolemyAdopt", tr("Adopt the conjecture"), "J", [this] { answerConjecture(true); }),
            command("ptolemyRefuse", tr("Refuse the conjecture"), "W", [this] { answerConjecture(false); }),
            command("ptolemyNextSite", tr("Next candidate"), "C", [this] { view_->chooseNextSite(); })};
        connect(ui_.note, &QLineEdit::returnPressed, onPlace_[6], &QAction::trigger);
        next_ = command("ptolemyNextDoubtful", tr("Next doubtful"), "D", [this] { goToNextDoubtful(); });
        run_ = command("ptolemyRun", tr("Run"), "G",
                       [this] { runner_.running() ? runner_.cancel() : start({}); });
        connect(picked_, &QAction::triggered, this, [this] { attempt([this] { takePickedPoint(); }); });
    }

    void buildMenu() {
        onStudy_ = {command("ptolemyReport", tr("Show the report"), nullptr, [this] { openReport(); }),
                    command("ptolemyKeep", tr("Run, and keep the result as…"), nullptr, [this] { keep(); }),
                    command("ptolemyCompare", tr("Run, and compare with…"), nullptr, [this] { compare(); })};
        onStudy_ << command("ptolemyMerge", tr("Run, and merge a colleague's decisions…"), "M", [this] {
            askForStudy(this, tr("Your colleague's study"), [this](const QString& path) {
                attempt([&] { start({{"DECISIONS", path}}); });
            });
        });
        onStudy_ << command("ptolemySettings", tr("Settings and inputs…"), nullptr, {});
        ui_.menu->addActions(onStudy_);
        ui_.menu->addAction(command("ptolemyAuthor", tr("Your name…"), nullptr, [this] {
            bool entered = false;
            const QString name =
                QInputDialog::getText(this, tr("Your name"), tr("The name that your decisions bear:"),
                                      QLineEdit::Normal, authorName(), &entered);
            if (entered)
                QgsSettings().setValue(authorSetting, name.trimmed());
        }));
        ui_.menu->addAction(command("ptolemyOpen", tr("Open a study…"), nullptr, [this] {
            askForStudy(this, tr("Open a study"), [this](const QString& path) {
                attempt([&] { showStudy(*QgsProject::instance(), Location::ofFile(path).store); });
            });
        }));
        onStudy_ << next_ << run_;
    }

    StudyReview& review() {
        if (!review_)
            fail(tr("No study is open."));
        review_->author = authorName();
        return *review_;
    }

    const Finder& finder() { return *(finder_ ? finder_ : finder_ = review().finder()); }

    std::size_t place() {
        const std::optional<std::size_t> found = review().withId(id_);
        if (!found)
            fail(tr("Choose a place first."));
        return *found;
    }

    void watch(const QList<QgsMapLayer*>& layers) {
        for (QgsMapLayer* layer : layers) {
            auto* vector = qobject_cast<QgsVectorLayer*>(layer);
            const QString path = vector != nullptr ? studyOf(*vector) : QString();
            if (path.isEmpty())
                continue;
            connect(vector, &QgsVectorLayer::selectionChanged, this,
                    [this, vector] { attempt([&] { follow(*vector); }); });
            connect(vector, &QgsMapLayer::dataSourceChanged, this, [this] { reloading_.start(); });
            connect(vector, &QgsVectorLayer::afterCommitChanges, this, [this] { reloading_.start(); });
            arrived_ = path;
            reloading_.start();
        }
    }

    /// Turns to the study that came last, or to another one if its own has left the project.
    void reload() {
        const QString path =
            arrived_.isEmpty() ? presentStudy(*QgsProject::instance()) : std::exchange(arrived_, {});
        if (review_ && review_->path() == path) {
            // The study may have been run from the toolbox.
            const QString lastRun = review_->lastRun();
            stamp_ = stampOf(path);
            finder_.reset();
            review_->reload();
            if (review_->lastRun() != lastRun && !runner_.running())
                ui_.status->setText(review_->summary());
        } else {
            turnTo(path);
        }
        if (review_)
            finder();
        list_->showReview(review_ ? &*review_ : nullptr);
        redraw(true);
    }

    /// Another program may run the study, or change its decisions.
    void followFile() {
        if (!review_ || runner_.running() || stampOf(review_->path()) == stamp_ ||
            QFileInfo::exists(review_->path() + "-journal"))
            return;
        const QString path = review_->path();
        stamp_ = stampOf(path);
        if (readFacts(GeoPackage(path, GeoPackage::Mode::Read)).value("last_run") != review_->lastRun())
            refreshStudy(*QgsProject::instance(), path, {});
        reload();
    }

    void turnTo(const QString& path) {
        list_->showReview(nullptr);
        finder_.reset();
        review_.reset();
        id_.clear();
        ui_.status->clear();
        redraw();
        setPresentStudy(*QgsProject::instance(), path);
        if (path.isEmpty())
            return;
        wantsDock_->trigger();
        stamp_ = stampOf(path);
        noteStyles(*QgsProject::instance(), path);
        ui_.status->setText(review_.emplace(path).outOfDate()
                                ? tr("Decisions have changed since the last run.")
                                : review_->summary());
        list_->showReview(&*review_);
    }

    void follow(const QgsVectorLayer& layer) {
        if (selecting_ || layer.selectedFeatureCount() == 0 || layer.fields().lookupField("id") < 0)
            return;
        if (const QString path = studyOf(layer); !review_ || review_->path() != path)
            turnTo(path);
        const QgsFeatureIds& selected = layer.selectedFeatureIds();
        turnToPlace(
            idText(layer.getFeature(*std::min_element(selected.begin(), selected.end())).attribute("id")));
    }

    void turnToPlace(const QString& id) {
        // A note that was typed for one place must not go to another.
        if (id != id_ && !ui_.note->text().trimmed().isEmpty() && review().withId(id_))
            saveNote();
        if (const std::optional<std::size_t> shown = review().withId(id_); shown && id != id_) {
            review().offer(*shown, {});
            ui_.sites->clear();
        }
        id_ = id;
        here_->setChecked(false);
        redraw();
    }

    void goTo(std::size_t other) {
        turnToPlace(review()[other].id);
        markOnMap(true);
        selecting_ = true;
        for (QgsVectorLayer* layer : layersOfStudy(*QgsProject::instance(), review().path()))
            if (layer->fields().lookupField("ell_major") >= 0 && layer->geometryType() == GeometryType::Point)
                layer->selectByExpression("\"id\" = " + QgsExpression::quotedString(id_));
        selecting_ = false;
    }

    void goToNextDoubtful() {
        const std::optional<std::size_t> next = review().nextDoubtful(list_->filter());
        if (!next)
            fail(review().doubtful().empty() ? tr("No doubtful place is left undecided.")
                                             : tr("The list's filters leave no doubtful place."));
        ui_.tabs->setCurrentIndex(0);
        goTo(*next);
    }

    SearchBox::Hits hitsFor(const QString& text) {
        constexpr std::size_t most = 50;
        SearchBox::Hits hits;
        if (review_ && !text.trimmed().isEmpty())
            attempt([&] {
                for (const Finder::Hit& hit : finder().findPlaces(text, most))
                    hits.emplace_back(hitInWords(review(), hit), hit);
            });
        return hits;
    }

    void takeHit(const Finder::Hit& hit) {
        ui_.tabs->setCurrentIndex(0);
        goTo(hit.place);
        if (hit.nearby)
            offer({*hit.nearby});
    }

    void offer(const std::vector<SiteRecord>& sites) {
        view_->showPlace(review(), place(), review().offer(place(), sites));
        markOnMap(false);
    }

    void searchGazetteer() {
        constexpr std::size_t most = 12;
        const std::vector<SiteRecord> sites = finder().findSites(place(), ui_.sites->text(), most);
        ui_.status->setText(sites.empty() ? tr("The gazetteer has no site of this name.")
                                          : tr("Choose a site, and accept it or add it as a rival."));
        offer(sites);
    }

    void record(const std::function<void()>& write) {
        const bool upToDate = stampOf(review().path()) == stamp_;
        write();
        if (upToDate)
            stamp_ = stampOf(review().path());
        ui_.note->clear();
        ui_.status->setText(review().outOfDate() ? tr("Saved. Run the study to see what changes.")
                                                 : tr("Saved."));
        for (QgsVectorLayer* layer :
             layersOfStudy(*QgsProject::instance(), review().path()).values(study_table::decisions)) {
            layer->dataProvider()->reloadData();
            layer->triggerRepaint();
        }
        list_->showReview(&review());
        redraw();
    }

    /// For a form, which may outlast the place and the study that it was opened for.
    std::function<void()> checkOfPlace() {
        return [this, id = id_, path = review().path()] {
            if (id != id_ || path != review().path())
                fail(tr("The panel has turned to another place."));
        };
    }

    void correct() {
        askForCorrection(
            this, review(), place(), ui_.note->text(),
            [this, check = checkOfPlace()](const QStringList& values) {
                check();
                record([&] { review().correct(place(), values[0], values[1], values[2], values[3]); });
            });
    }

    void answerConjecture(bool adopt) {
        record([&] {
            (review().*(adopt ? &Review::adoptConjecture : &Review::refuseConjecture))(place(),
                                                                                       ui_.note->text());
        });
    }

    void addRival() {
        const std::vector<ReviewedSite> sites = review().sitesOf(place());
        const std::size_t chosen = view_->chosenSite();
        askForRival(this,
                    chosen < sites.size() && sites[chosen].onOffer ? std::optional(sites[chosen].site)
                                                                   : std::nullopt,
                    [this, check = checkOfPlace()](const SiteRecord& site, const QString& source) {
                        check();
                        record([&] { review().addRival(place(), site, source, ui_.note->text()); });
                    });
    }

    void acceptList() {
        int count = 0;
        record([&] { count = review().acceptAll(review().list(list_->filter()), ui_.note->text()); });
        ui_.status->setText(tr("Places accepted: %1. “Undo list” takes them all back.").arg(count));
    }

    void undoList() {
        const QString typed = ui_.note->text();
        int count = 0;
        record([&] { count = review().undoBatch(); });
        ui_.note->setText(typed);
        ui_.status->setText(tr("Acceptances taken back: %1.").arg(count));
    }

    void saveNote() {
        if (ui_.note->text().trimmed().isEmpty())
            ui_.note->setFocus();
        else
            record([this] { review().addNote(place(), ui_.note->text()); });
    }

    void undo() {
        const QString typed = ui_.note->text();
        record([&] { review().undo(place()); });
        ui_.note->setText(typed);
    }

    void takePickedPoint() {
        const QVariantList point = picked_->data().toList();
        here_->setChecked(false);
        if (showsAncientFrame(*QgsProject::instance(), review().path()))
            fail(tr("This is Ptolemy's map. Switch to a modern view in the Layers panel, and click there."));
        record([&] {
            review().placeAt(place(), {point.value(0, NAN).toDouble(), point.value(1, NAN).toDouble()},
                             ui_.note->text());
        });
        redraw();
    }

    void start(QVariantMap parameters) {
        parameters["STUDY"] = review().path();
        // Or the run would take a file that is gone for a new study.
        readFacts(GeoPackage(review().path(), GeoPackage::Mode::Read));
        finder_.reset(); // it may still be reading the file
        const QPointer<Panel> self(this);
        runner_.start(
            parameters,
            [self](const Runner::Outcome& outcome) {
                if (self)
                    self->attempt([&] { self->finish(outcome); });
            },
            [self](double percent) {
                if (self)
                    self->ui_.progress->setValue(static_cast<int>(percent));
            });

        ui_.status->clear();
        ui_.progress->setValue(0);
        redraw(true);
    }

    void finish(const Runner::Outcome& outcome) {

        redraw(true);
        reload();
        // A study that has no result yet says so itself.
        ui_.status->setText(outcome.succeeded && !outcome.results.contains("PLACES") ? review().summary()
                                                                                     : outcome.summary);
    }

    void keep() {
        if (const QString name = QInputDialog::getText(this, tr("Keep the result"), tr("Its name:"));
            !name.trimmed().isEmpty())
            start({{"KEEP_AS", name}});
    }

    void compare() {
        const QStringList names = review().keptResults();
        if (names.isEmpty())
            fail(tr("Keep a result first. Then change a setting or a decision, and compare."));
        bool chosen = false;
        const QString name =
            QInputDialog::getItem(this, tr("Compare"), tr("With the kept result:"), names, 0, false, &chosen);
        if (chosen)
            start({{"COMPARE_WITH", name}});
    }

    void openReport() {
        const QByteArray report =
            readContents(GeoPackage(review().path(), GeoPackage::Mode::Read), study_table::files)["REPORT"];
        if (report.isEmpty())
            fail(tr("The study has no result yet."));
        QFile file(QgsProcessingUtils::generateTempFilename("report.html"));
        if (!file.open(QIODevice::WriteOnly) || file.write(report) != report.size() || !file.flush())
            fail(file.errorString());
        QDesktopServices::openUrl(QUrl::fromLocalFile(file.fileName()));
    }

    void markOnMap(bool move) {
        const std::optional<std::size_t> shown = review_ ? review_->withId(id_) : std::nullopt;
        QVariantMap marks = shown
                                ? view_->marksOf(*review_, *shown,
                                                 showsAncientFrame(*QgsProject::instance(), review_->path()))
                                : QVariantMap();
        marks["move"] = move;
        marks_->setData(marks);
        marks_->trigger();
    }

    void redraw(bool keepChoice = false) {
        const std::optional<std::size_t> shown = review_ ? review_->withId(id_) : std::nullopt;
        if (shown)
            view_->showPlace(*review_, *shown,
                             keepChoice ? std::optional(view_->chosenSite()) : std::nullopt);
        else
            view_->showText(
                review_
                    ? tr("Select a place on the map, find one by its name, or go to the next doubtful one.")
                    : tr("No study is open. Open one with the button Study, or make one with “Start or run a "
                         "study” in the Processing toolbox."));
        for (QAction* action : std::as_const(onPlace_))
            action->setEnabled(shown.has_value());
        for (QAction* action : std::as_const(onStudy_))
            action->setEnabled(review_ && (!runner_.running() || action == run_ || action == next_));
        acceptList_->setEnabled(review_.has_value());
        undoList_->setEnabled(review_ && review_->lastBatchSize() > 0);
        ui_.title->setText(review_ ? QFileInfo(review_->path()).fileName() : tr("No study"));
        ui_.title->setToolTip(review_ ? "<p>" + review_->path().toHtmlEscaped() + "</p>" : QString());
        next_->setText(review_ ? tr("Next doubtful (%1)").arg(review_->doubtful().size())
                               : tr("Next doubtful"));
        run_->setText(runner_.running() ? tr("Cancel") : tr("Run"));
        ui_.progress->setVisible(runner_.running());
        markOnMap(false);
    }

    std::optional<StudyReview> review_;
    std::unique_ptr<Finder> finder_;
    /// Of the place that is shown.
    QString id_;
    /// A study whose layers have come since the last reload.
    QString arrived_;
    bool selecting_ = false;
    QTimer reloading_;
    QTimer watching_;
    QVariantList stamp_;
    Runner runner_;

    PanelLayout ui_;
    SearchBox* search_ = new SearchBox(
        this, [this](const QString& text) { return hitsFor(text); },
        [this](const Finder::Hit& hit) { attempt([&] { takeHit(hit); }); });
    PlaceView* view_ = new PlaceView([this](std::size_t other) { attempt([&] { goTo(other); }); },
                                     [this] { attempt([this] { markOnMap(false); }); },
                                     [this](bool adopt) { attempt([&] { answerConjecture(adopt); }); });
    QAction* acceptList_ = command("ptolemyAcceptList", tr("Accept list"), "K", [this] { acceptList(); });
    QAction* undoList_ = command("ptolemyUndoList", tr("Undo list"), "Z", [this] { undoList(); });
    PlaceList* list_ = new PlaceList(
        [this](std::size_t other, bool inFull) {
            ui_.tabs->setCurrentIndex(inFull ? 0 : 1);
            attempt([&] { goTo(other); });
        },
        {acceptList_, undoList_});
    QList<QAction*> onPlace_;
    QList<QAction*> onStudy_;
    QAction* here_ = nullptr;
    QAction* next_ = nullptr;
    QAction* run_ = nullptr;
    QAction* wantsDock_ = command("ptolemyWantsDock", {}, nullptr, {});
    QAction* marks_ = command("ptolemyMarks", {}, nullptr, {});
    QAction* picked_ = command("ptolemyPicked", {}, nullptr, {});
};

} // namespace

QWidget* makePanel() {
    return new Panel;
}

} // namespace ptolemy::plugin
