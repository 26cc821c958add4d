#include "plugin/app/panel/panel.h"

#include "plugin/app/panel/place_list.h"
#include "plugin/app/panel/place_view.h"
#include "plugin/app/panel/search_box.h"
#include "plugin/app/study/study_layers.h"
#include "plugin/publish/atlas/groups.h"
#include "plugin/qgis/input/base_map.h"
#include "plugin/records/review/review_text.h"

#include <qgsproject.h>
#include <qgsvectorlayer.h>

#include <QTimer>

namespace ptolemy::plugin {
namespace {

void addModernMapTo(Finder::Surroundings& around, const std::vector<LocatedPlace>& records) {
    for (const ModernFeature& town : modernTowns())
        around.modernTowns.push_back({{town.geometry.asPoint().x(), town.geometry.asPoint().y()}, town.name});
    if (std::ranges::none_of(records, [](const LocatedPlace& place) { return place.status.has_value(); }))
        return;
    const Atlas atlas(records, nullptr, {});
    around.groups = groupsOf(atlas, findFeatures(atlas));
}

/// Differs when any program has written to the file.
QVariantList stampOf(const QString& path) {
    return {QFileInfo(path).lastModified(), QFileInfo(path).size(), QFileInfo(path + "-wal").lastModified()};
}

class Panel : public PanelBase {
public:
    Panel() {
        setObjectName("ptolemyPanel");
        buildSearches();
        picking_->setCheckable(true);
        connect(ui.note, &QLineEdit::returnPressed, findChild<QAction*>("ptolemyNote"), &QAction::trigger);
        ui.arrange(*this, search_, view_, list_);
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

    void open(const QString& path) override {
        showStudy(*QgsProject::instance(), path);
        arrived_ = path;
        reload();
    }

    StudyReview& review() override {
        if (!review_)
            fail(tr("No study is open."));
        review_->author = authorName();
        return *review_;
    }

    std::size_t place() override {
        const std::optional<std::size_t> found = review().withId(id_);
        if (!found)
            fail(tr("Choose a place first."));
        return *found;
    }

    std::size_t chosenSite() const override { return view_->chosenSite(); }
    Review::Filter filter() const override { return list_->filter(); }

    void record(const std::function<void()>& write) override {
        const bool upToDate = stampOf(review().path()) == stamp_;
        write();
        if (upToDate)
            stamp_ = stampOf(review().path());
        ui.note->clear();
        ui.status->setText(review().outOfDate() ? tr("Saved. Run the study to see what changes.")
                                                : tr("Saved."));
        for (QgsVectorLayer* layer :
             layersOfStudy(*QgsProject::instance(), review().path()).values(study_table::decisions)) {
            layer->dataProvider()->reloadData();
            layer->triggerRepaint();
        }
        if (const std::optional<std::size_t> shown = review().withId(id_); shown && finder_)
            finder_->follow(*shown);
        list_->showReview(&review());
        redraw();
    }

    void start(const QString& algorithm, const QVariantMap& parameters, const Runner::Finish& then) override {
        // Or the run would take a file that is gone for a new study.
        readFacts(GeoPackage(review().path(), GeoPackage::Mode::Read));
        finder_.reset(); // it may still be reading the file
        runner_.start(
            algorithm, parameters,
            [this, then](const Runner::Outcome& outcome) { attempt([&] { finish(outcome, then); }); },
            [this](double percent) { ui.progress->setValue(static_cast<int>(percent)); });
        ui.status->clear();
        ui.progress->setValue(0);
        redraw(true);
    }

private:
    static QString tr(const char* text) { return ptolemy::plugin::tr(text); }

    void buildSearches() {
        connect(ui.sites, &QLineEdit::returnPressed, this,
                [this] { attempt([this] { searchGazetteer(); }); });
        command("ptolemyFind", tr("Find"), "F", [this] { search_->setFocus(); });
        command("ptolemyFindSite", tr("Search the gazetteer"), "S", [this] {
            ui.tabs->setCurrentIndex(0);
            ui.sites->setFocus();
        });
        command("ptolemyList", tr("List"), "L", [this] {
            ui.tabs->setCurrentIndex(1 - ui.tabs->currentIndex());
            if (ui.tabs->currentWidget() == list_)
                list_->focusFilters();
        });
    }

    /// A button that stays down until the user has clicked on the map.
    QAction* picker(const char* name, const QString& title, const char* key, const QString& prompt) {
        QAction* action = command(name, title, key, {});
        action->setCheckable(true);
        connect(action, &QAction::toggled, this, [this, action, prompt](bool down) {
            if (down)
                (action == here_ ? what_ : here_)->setChecked(false);
            picking_->setChecked(here_->isChecked() || what_->isChecked());
            if (down || ui.status->text() == prompt)
                ui.status->setText(down ? prompt : QString());
        });
        connect(picking_, &QAction::toggled, action,
                [action](bool picking) { action->setChecked(picking && action->isChecked()); });
        return action;
    }

    const Finder& finder() { return *(finder_ ? finder_ : finder_ = review().finder(addModernMapTo)); }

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
                ui.status->setText(review_->summary());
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
        ui.status->clear();
        redraw();
        setPresentStudy(*QgsProject::instance(), path);
        if (path.isEmpty())
            return;
        wantsDock_->trigger();
        stamp_ = stampOf(path);
        noteStyles(*QgsProject::instance(), path);
        ui.status->setText(review_.emplace(path).outOfDate()
                               ? tr("Decisions have changed since the last run.")
                               : review_->summary());
        list_->showReview(&*review_);
    }

    void follow(const QgsVectorLayer& layer) {
        const bool ofPlaces = layer.fields().lookupField("id") >= 0;
        if (selecting_ || layer.selectedFeatureCount() == 0 ||
            (!ofPlaces && layer.fields().lookupField("unit") < 0))
            return;
        if (const QString path = studyOf(layer); !review_ || review_->path() != path)
            turnTo(path);
        const QgsFeatureIds& selected = layer.selectedFeatureIds();
        const QString key = idText(layer.getFeature(*std::min_element(selected.begin(), selected.end()))
                                       .attribute(ofPlaces ? "id" : "unit"));
        ofPlaces ? turnToPlace(key) : listUnit(key);
    }

    void turnToPlace(const QString& id) {
        // A note that was typed for one place must not go to another.
        if (id != id_ && !ui.note->text().trimmed().isEmpty() && review().withId(id_))
            record([this] { review().addNote(place(), ui.note->text()); });
        if (const std::optional<std::size_t> shown = review().withId(id_); shown && id != id_) {
            review().offer(*shown, {});
            ui.sites->clear();
        }
        id_ = id;
        picking_->setChecked(false);
        redraw();
    }

    void select(const std::vector<std::size_t>& places) {
        QStringList ids;
        for (const std::size_t i : places)
            ids << QgsExpression::quotedString(review()[i].id);
        selecting_ = true;
        for (QgsVectorLayer* layer : layersOfStudy(*QgsProject::instance(), review().path()))
            if (layer->fields().lookupField("ell_major") >= 0 && layer->geometryType() == GeometryType::Point)
                layer->selectByExpression("\"id\" IN (" + ids.join(',') + ')');
        selecting_ = false;
    }

    void goTo(std::size_t other) {
        turnToPlace(review()[other].id);
        markOnMap(true);
        select({other});
    }

    void listGroup(const Finder::Hit& group) {
        const bool province = group.kind == "province";
        list_->showOnly(province ? group.title : tr("%1 (%2)").arg(group.title, group.kind),
                        province ? std::vector<std::size_t>() : group.places);
        ui.tabs->setCurrentWidget(list_);
        select(province ? std::vector<std::size_t>() : group.places);
        const bool ancient = showsAncientFrame(*QgsProject::instance(), review().path());
        QVariantList points;
        for (const std::size_t i : group.places)
            if (const ReviewedPlace& own = review()[i]; own.status && !own.stray && !own.contradicts()) {
                const Pair at = ancient ? plain(own.used) : plain(own.position());
                points << QVariant(QVariantList{at.lon, at.lat});
            }
        marks_->setData(QVariantMap{{"points", points}, {"move", true}});
        marks_->trigger();
    }

    void listUnit(const QString& unit) {
        std::vector<std::size_t> members;
        for (std::size_t i = 0; i < review().size(); ++i)
            if (review()[i].unit == unit)
                members.push_back(i);
        if (!unit.isEmpty() && !members.empty())
            listGroup({{}, members, "unit", unit});
    }

    void followLink(const QString& link) {
        if (link.startsWith(placeScheme))
            goTo(link.section(':', 1).toULongLong());
        else if (link == unitLink)
            listUnit(review()[place()].unit);
        else
            findChild<QAction*>(link == conjectureLink ? "ptolemyAdopt" : "ptolemyRefuse")->trigger();
    }

    void goToNextDoubtful() {
        const std::optional<std::size_t> next = review().nextDoubtful(list_->filter());
        if (!next)
            fail(review().doubtful({}).empty() ? tr("No doubtful place is left undecided.")
                                               : tr("The list's filters leave no doubtful place."));
        ui.tabs->setCurrentIndex(0);
        goTo(*next);
    }

    SearchBox::Found hitsFor(const QString& text) {
        SearchBox::Found found;
        if (review_ && !text.trimmed().isEmpty())
            attempt([&] {
                found.hits = finder().find(text);
                found.excuse = found.hits.empty() ? finder().excuseFor(text) : QString();
            });
        return found;
    }

    void takeHit(const Finder::Hit& hit) {
        if (!hit.kind.isEmpty())
            return listGroup(hit);
        ui.tabs->setCurrentIndex(0);
        goTo(hit.places.at(0));
        if (hit.point && review()[place()].match() == nullptr)
            offer({*hit.point});
    }

    void offer(const std::vector<SiteRecord>& sites) {
        view_->showPlace(review(), place(), review().offer(place(), sites));
        markOnMap(false);
    }

    void searchGazetteer() {
        constexpr std::size_t most = 12;
        const std::vector<SiteRecord> sites = finder().findSites(place(), ui.sites->text(), most);
        ui.status->setText(sites.empty() ? tr("The gazetteer has no site of this name.")
                                         : tr("Choose a site, and accept it or add it as a rival."));
        offer(sites);
    }

    void acceptList() {
        int count = 0;
        record([&] { count = review().acceptAll(review().list(list_->filter()), ui.note->text()); });
        ui.status->setText(tr("Places accepted: %1. “Undo list” takes them all back.").arg(count));
    }

    void undoList() {
        const QString typed = ui.note->text();
        int count = 0;
        record([&] { count = review().undoBatch(); });
        ui.note->setText(typed);
        ui.status->setText(tr("Acceptances taken back: %1.").arg(count));
    }

    void takePickedPoint() {
        const QVariantList picked = picked_->data().toList();
        const bool accepting = here_->isChecked();
        picking_->setChecked(false);
        if (showsAncientFrame(*QgsProject::instance(), review().path()))
            fail(tr("This is Ptolemy's map. Switch to a modern view in the Layers panel, and click there."));
        const ModernPoint point{picked.value(0, NAN).toDouble(), picked.value(1, NAN).toDouble()};
        if (!(std::abs(point.lon) <= 360 && std::abs(point.lat) <= 90))
            fail(tr("That point is not on the globe."));
        if (accepting)
            return acceptPoint(*this, point);
        search_->setText(coordinatesInWords(normalised(point)));
        search_->setFocus();
    }

    void finish(const Runner::Outcome& outcome, const Runner::Finish& then) {
        redraw(true);
        reload();
        // A study that has no result yet says so itself.
        ui.status->setText(outcome.succeeded && !outcome.results.contains("PLACES") ? review().summary()
                                                                                    : outcome.summary);
        if (outcome.succeeded && then)
            then(outcome);
    }

    void countDoubtful() {
        next_->setText(review_ ? tr("Next doubtful (%1)").arg(review_->doubtful(list_->filter()).size())
                               : tr("Next doubtful"));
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
            action->setEnabled(review_ &&
                               (!runner_.running() || action == run_ || action == next_ || action == what_));
        acceptList_->setEnabled(review_.has_value());
        undoList_->setEnabled(review_ && review_->lastBatchSize() > 0);
        ui.title->setText(review_ ? QFileInfo(review_->path()).fileName() : tr("No study"));
        ui.title->setToolTip(review_ ? "<p>" + review_->path().toHtmlEscaped() + "</p>" : QString());
        countDoubtful();
        run_->setText(runner_.running() ? tr("Cancel") : tr("Run"));
        ui.progress->setVisible(runner_.running());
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

    SearchBox* search_ = new SearchBox(
        this, [this](const QString& text) { return hitsFor(text); },
        [this](const Finder::Hit& hit) { attempt([&] { takeHit(hit); }); });
    PlaceView* view_ = new PlaceView([this](const QString& link) { attempt([&] { followLink(link); }); },
                                     [this] { attempt([this] { markOnMap(false); }); });
    QAction* acceptList_ = command("ptolemyAcceptList", tr("Accept list"), "K", [this] { acceptList(); });
    QAction* undoList_ = command("ptolemyUndoList", tr("Undo list"), "Z", [this] { undoList(); });
    PlaceList* list_ = new PlaceList(
        [this](std::size_t other, bool inFull) {
            ui.tabs->setCurrentIndex(inFull ? 0 : 1);
            attempt([&] { goTo(other); });
        },
        [this] { countDoubtful(); }, {acceptList_, undoList_});
    QAction* picking_ = command("ptolemyPicking", {}, nullptr, {});
    QAction* here_ =
        picker("ptolemyHere", tr("It is here"), "H", tr("Click on the modern map where the place is."));
    QAction* what_ = picker("ptolemyWhat", tr("At a point"), "Q",
                            tr("Click on the modern map to list the places that may lie there."));
    QAction* next_ = command("ptolemyNextDoubtful", tr("Next doubtful"), "D", [this] { goToNextDoubtful(); });
    QAction* run_ = command("ptolemyRun", tr("Run"), "G", [this] {
        runner_.running() ? runner_.cancel() : start("ptolemy:study", {{"STUDY", review().path()}}, {});
    });
    QAction* nextSite_ =
        command("ptolemyNextSite", tr("Next candidate"), "C", [this] { view_->chooseNextSite(); });
    QList<QAction*> onPlace_ = placeCommands(*this) << here_ << nextSite_;
    QList<QAction*> onStudy_ = studyCommands(*this) << next_ << run_ << what_;
    QAction* wantsDock_ = command("ptolemyWantsDock", {}, nullptr, {});
    QAction* marks_ = command("ptolemyMarks", {}, nullptr, {});
    QAction* picked_ = command("ptolemyPicked", {}, nullptr, [this] { takePickedPoint(); });
};

} // namespace

void PanelBase::attempt(const std::function<void()>& job) {
    try {
        job();
    } catch (const std::exception& error) {
        ui.status->setText(QString::fromUtf8(error.what()));
    } catch (...) {
        ui.status->setText(plugin::tr("That failed for an unknown reason."));
    }
}

QAction* PanelBase::command(const char* name, const QString& title, const char* key,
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

PanelBase* makePanel() {
    return new Panel;
}

} // namespace ptolemy::plugin
