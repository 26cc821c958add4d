#include "plugin/panel/panel.h"

#include "core/base/error.h"
#include "plugin/desk/row_decisions.h"
#include "plugin/files/text.h"
#include "plugin/panel/place_view.h"
#include "plugin/study/study_layers.h"

#include <qgsprocessingutils.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QAction>
#include <QDesktopServices>
#include <QFileDialog>
#include <QGridLayout>
#include <QInputDialog>
#include <QKeyEvent>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QProgressBar>
#include <QTimer>
#include <QToolButton>

namespace ptolemy::plugin {
namespace {

/// Differs when any program has written to the file.
QVariantList stampOf(const QString& path) {
    return {QFileInfo(path).lastModified(), QFileInfo(path).size(), QFileInfo(path + "-wal").lastModified()};
}

class Panel : public StudyPanel {
public:
    explicit Panel(Runner& runner) : runner_(runner) {
        setObjectName("ptolemyPanel");
        buildSearch();
        buildButtons();
        buildMenu();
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

    void runStudy(const QString& path) override {
        if (!review_ || review_->path() != path)
            turnTo(path);
        wantsDock_->trigger();
        start({});
    }

    void tell(const QVariantMap& message) override {
        tells_->setData(message);
        tells_->trigger();
    }

protected:
    /// The arrow keys move through the hits while the user goes on typing.
    bool eventFilter(QObject* watched, QEvent* event) override {
        const int key = event->type() == QEvent::KeyPress ? static_cast<QKeyEvent*>(event)->key() : 0;
        if ((key != Qt::Key_Down && key != Qt::Key_Up) || hits_->count() == 0)
            return QWidget::eventFilter(watched, event);
        hits_->setCurrentRow(
            std::clamp(hits_->currentRow() + (key == Qt::Key_Down ? 1 : -1), 0, hits_->count() - 1));
        return true;
    }

private:
    static QString tr(const char* text) { return ptolemy::plugin::tr(text); }

    /// No exception may escape into QGIS's event loop.
    void attempt(const std::function<void()>& job) {
        try {
            job();
        } catch (const std::exception& error) {
            status_->setText(QString::fromUtf8(error.what()));
        } catch (...) {
            status_->setText(tr("That failed for an unknown reason."));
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

    void addButton(QAction* action, int row, int column, int span = 1) {
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        grid_->addWidget(button, row, column, 1, span);
    }

    void buildSearch() {
        search_->setObjectName("ptolemySearch");
        search_->setPlaceholderText(tr("Find a place by any of its names"));
        search_->setClearButtonEnabled(true);
        search_->installEventFilter(this);
        hits_->setMaximumHeight(8 * fontMetrics().lineSpacing());
        hits_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        hits_->hide();
        grid_->setContentsMargins(4, 4, 4, 4);
        grid_->addWidget(search_, 0, 0, 1, 4);
        grid_->addWidget(hits_, 1, 0, 1, 4);
        grid_->addWidget(view_, 2, 0, 1, 4);
        grid_->setRowStretch(2, 1);
        const auto takeHit = [this] {
            if (const QListWidgetItem* hit = hits_->currentItem())
                attempt([&] { goTo(hit->data(Qt::UserRole).toULongLong()); });
            QTimer::singleShot(0, search_, &QLineEdit::clear);
        };
        connect(search_, &QLineEdit::textChanged, this, [this] { attempt([this] { listHits(); }); });
        connect(search_, &QLineEdit::returnPressed, this, takeHit);
        connect(hits_, &QListWidget::itemClicked, this, takeHit);
        connect(hits_, &QListWidget::itemActivated, this, takeHit);
        command("ptolemyFind", tr("Find"), "F", [this] { search_->setFocus(); });
    }

    void buildButtons() {
        const auto decide = [this](Verdict verdict) {
            return [this, verdict] {
                record([&] { review().decide(place(), view_->chosenSite(), verdict, note_->text()); });
            };
        };
        here_ = command("ptolemyHere", tr("It is here"), "H", [this] {
            status_->setText(here_->isChecked() ? tr("Click on the modern map where the place is.")
                                                : QString());
        });
        here_->setCheckable(true);
        onPlace_ = {
            command("ptolemyAccept", tr("Accept"), "A", decide(Verdict::Accepted)),
            command("ptolemyReject", tr("Reject"), "R", decide(Verdict::Rejected)),
            here_,
            command("ptolemyUndo", tr("Undo"), "U", [this] { undo(); }),
            command("ptolemyNote", tr("Note"), "N", [this] { saveNote(); }),
            command("ptolemyNextSite", tr("Next candidate"), "C", [this] { view_->chooseNextSite(); })};
        note_->setObjectName("ptolemyNoteText");
        note_->setPlaceholderText(tr("A note, for the next decision or by itself"));
        connect(note_, &QLineEdit::returnPressed, onPlace_[4], &QAction::trigger);
        grid_->addWidget(note_, 3, 0, 1, 3);
        addButton(onPlace_[4], 3, 3);
        for (int column = 0; column < 4; ++column)
            addButton(onPlace_[column], 4, column);
        next_ = command("ptolemyNextDoubtful", tr("Next doubtful"), "D", [this] { goToNextDoubtful(); });
        run_ = command("ptolemyRun", tr("Run"), "G", [this] { running_ ? runner_.cancel() : start({}); });
        addButton(next_, 5, 0, 2);
        addButton(run_, 5, 2);
        progress_->hide();
        status_->setObjectName("ptolemyStatus");
        status_->setTextFormat(Qt::PlainText);
        status_->setTextInteractionFlags(Qt::TextSelectableByMouse);
        status_->setWordWrap(true);
        grid_->addWidget(progress_, 6, 0, 1, 4);
        grid_->addWidget(status_, 7, 0, 1, 4);
        connect(picked_, &QAction::triggered, this, [this] { attempt([this] { takePickedPoint(); }); });
    }

    void buildMenu() {
        auto* button = new QToolButton;
        auto* menu = new QMenu(button);
        button->setText(tr("Study"));
        button->setMenu(menu);
        button->setPopupMode(QToolButton::InstantPopup);
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        grid_->addWidget(button, 5, 3);
        onStudy_ = {command("ptolemyReport", tr("Show the report"), nullptr, [this] { openReport(); }),
                    command("ptolemyKeep", tr("Run, and keep the result as…"), nullptr, [this] { keep(); }),
                    command("ptolemyCompare", tr("Run, and compare with…"), nullptr, [this] { compare(); })};
        onStudy_ << command("ptolemySettings", tr("Settings and inputs…"), nullptr, {});
        menu->addActions(onStudy_);
        menu->addAction(command("ptolemyAuthor", tr("Your name…"), nullptr, [this] {
            bool entered = false;
            const QString name =
                QInputDialog::getText(this, tr("Your name"), tr("The name that your decisions bear:"),
                                      QLineEdit::Normal, authorName(), &entered);
            if (entered)
                setAuthorName(name);
        }));
        menu->addAction(command("ptolemyOpen", tr("Open a study…"), nullptr, [this] {
            if (const QString path = QFileDialog::getOpenFileName(this, tr("Open a study"), {},
                                                                  tr("GeoPackage files (*.gpkg)"));
                !path.isEmpty())
                showStudy(*QgsProject::instance(), Location::ofFile(path).store);
        }));
        onStudy_ << next_ << run_;
    }

    Review& review() {
        if (!review_)
            fail(tr("No study is open."));
        review_->author = authorName();
        return *review_;
    }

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
            review_->reload();
            if (review_->lastRun() != lastRun && !running_)
                status_->setText(review_->summary());
        } else {
            turnTo(path);
        }
        redraw(true);
    }

    /// Another program may run the study, or change its decisions.
    void followFile() {
        if (!review_ || running_ || stampOf(review_->path()) == stamp_ ||
            QFileInfo::exists(review_->path() + "-journal"))
            return;
        const QString path = review_->path();
        stamp_ = stampOf(path);
        if (readFacts(GeoPackage(path, GeoPackage::Mode::Read)).value("last_run") != review_->lastRun())
            refreshStudy(*QgsProject::instance(), path, {});
        reload();
    }

    void turnTo(const QString& path) {
        review_.reset();
        id_.clear();
        status_->clear();
        redraw();
        setPresentStudy(*QgsProject::instance(), path);
        if (path.isEmpty())
            return;
        wantsDock_->trigger();
        stamp_ = stampOf(path);
        noteStyles(*QgsProject::instance(), path);
        status_->setText(review_.emplace(path).outOfDate() ? tr("Decisions have changed since the last run.")
                                                           : review_->summary());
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
        if (id != id_ && !note_->text().trimmed().isEmpty() && review().withId(id_))
            saveNote();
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
        const std::optional<std::size_t> next = review().nextDoubtful();
        if (!next)
            fail(tr("No doubtful place is left undecided."));
        goTo(*next);
    }

    void listHits() {
        constexpr std::size_t most = 50;
        hits_->clear();
        for (const std::size_t hit :
             review_ ? review_->find(search_->text(), most) : std::vector<std::size_t>()) {
            const ReviewedPlace& own = (*review_)[hit];
            auto* item = new QListWidgetItem(
                own.shownName() + " (" + (own.province.isEmpty() ? own.id : own.shownProvince()) + ')',
                hits_);
            item->setData(Qt::UserRole, static_cast<qulonglong>(hit));
        }
        hits_->setCurrentRow(0);
        hits_->setVisible(hits_->count() > 0);
        if (hits_->count() == 0 && !search_->text().trimmed().isEmpty())
            status_->setText(tr("No place has such a name."));
    }

    void record(const std::function<void()>& write) {
        const bool upToDate = stampOf(review().path()) == stamp_;
        write();
        if (upToDate)
            stamp_ = stampOf(review().path());
        note_->clear();
        status_->setText(review().outOfDate() ? tr("Saved. Run the study to see what changes.")
                                              : tr("Saved."));
        for (QgsVectorLayer* layer :
             layersOfStudy(*QgsProject::instance(), review().path()).values(study_table::decisions)) {
            layer->dataProvider()->reloadData();
            layer->triggerRepaint();
        }
        redraw(true);
    }

    void saveNote() {
        if (note_->text().trimmed().isEmpty())
            note_->setFocus();
        else
            record([this] { review().addNote(place(), note_->text()); });
    }

    void undo() {
        const QString typed = note_->text();
        record([&] { review().undo(place()); });
        note_->setText(typed);
    }

    void takePickedPoint() {
        const QVariantList point = picked_->data().toList();
        here_->setChecked(false);
        if (showsAncientFrame(*QgsProject::instance(), review().path()))
            fail(tr("This is Ptolemy's map. Switch to a modern view in the Layers panel, and click there."));
        record([&] {
            review().placeAt(place(), {point.value(0, NAN).toDouble(), point.value(1, NAN).toDouble()},
                             note_->text());
        });
        redraw();
    }

    void start(QVariantMap parameters) {
        parameters["STUDY"] = review().path();
        // Or the run would take a file that is gone for a new study.
        readFacts(GeoPackage(review().path(), GeoPackage::Mode::Read));
        const QPointer<Panel> self(this);
        runner_.start(
            "study", parameters,
            [self](const Runner::Outcome& outcome) {
                if (self)
                    self->attempt([&] { self->finish(outcome); });
            },
            [self](double percent) {
                if (self)
                    self->progress_->setValue(static_cast<int>(percent));
            });
        running_ = true;
        status_->clear();
        progress_->setValue(0);
        redraw(true);
    }

    void finish(const Runner::Outcome& outcome) {
        running_ = false;
        redraw(true);
        reload();
        // A study that has no result yet says so itself.
        status_->setText(outcome.succeeded && !outcome.results.contains("PLACES") ? review().summary()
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
        QVariantMap marks{{"move", move}};
        if (const std::optional<std::size_t> shown = review_ ? review_->withId(id_) : std::nullopt) {
            const auto listOf = [](Pair point) { return QVariant(QVariantList{point.lon, point.lat}); };
            const ReviewedPlace& own = (*review_)[*shown];
            const std::vector<ReviewedSite> sites = review_->sitesOf(*shown);
            QVariantList points;
            if (showsAncientFrame(*QgsProject::instance(), review_->path())) {
                points << listOf(plain(own.used));
            } else {
                if (own.result)
                    points << listOf(plain(own.result->position));
                for (const ReviewedSite& site : sites)
                    if (site.site.located)
                        points << listOf(plain(site.site.position));
                if (view_->chosenSite() < sites.size() && sites[view_->chosenSite()].site.located)
                    marks["site"] = listOf(plain(sites[view_->chosenSite()].site.position));
            }
            marks["points"] = points;
        }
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
            action->setEnabled(review_ && (!running_ || action == run_ || action == next_));
        next_->setText(review_ ? tr("Next doubtful (%1)").arg(review_->doubtful().size())
                               : tr("Next doubtful"));
        run_->setText(running_ ? tr("Cancel") : tr("Run"));
        progress_->setVisible(running_);
        markOnMap(false);
    }

    std::optional<Review> review_;
    /// Of the place that is shown.
    QString id_;
    /// A study whose layers have come since the last reload.
    QString arrived_;
    bool selecting_ = false;
    QTimer reloading_;
    QTimer watching_;
    QVariantList stamp_;
    Runner& runner_;
    /// Whether the runner is busy with this study.
    bool running_ = false;

    QGridLayout* grid_ = new QGridLayout(this);
    QLineEdit* search_ = new QLineEdit;
    QListWidget* hits_ = new QListWidget;
    PlaceView* view_ = new PlaceView([this](std::size_t other) { attempt([&] { goTo(other); }); },
                                     [this] { attempt([this] { markOnMap(false); }); });
    QLineEdit* note_ = new QLineEdit;
    QProgressBar* progress_ = new QProgressBar;
    QLabel* status_ = new QLabel;
    QList<QAction*> onPlace_;
    QList<QAction*> onStudy_;
    QAction* here_ = nullptr;
    QAction* next_ = nullptr;
    QAction* run_ = nullptr;
    QAction* wantsDock_ = command("ptolemyWantsDock", {}, nullptr, {});
    QAction* marks_ = command("ptolemyMarks", {}, nullptr, {});
    QAction* picked_ = command("ptolemyPicked", {}, nullptr, {});
    QAction* tells_ = command("ptolemyTells", {}, nullptr, {});
};

} // namespace

StudyPanel* makePanel(Runner& runner) {
    return new Panel(runner);
}

} // namespace ptolemy::plugin
