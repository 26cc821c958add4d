#pragma once

#include "plugin/app/panel/panel_layout.h"
#include "plugin/app/panel/runner.h"
#include "plugin/store/study_review.h"

#include <QAction>

namespace ptolemy::plugin {

/// What the panel's commands work with. Its functions throw Error with a sentence for the user.
class PanelBase : public QWidget {
public:
    /// Shows an exception in the status line, since none may escape into QGIS's event loop.
    void attempt(const std::function<void()>& job);
    /// `key` is pressed with Alt and Shift, and may be null.
    QAction* command(const char* name, const QString& title, const char* key,
                     const std::function<void()>& job);

    /// Turns to this study, and adds the layers that the project lacks of it.
    virtual void open(const QString& path) = 0;
    virtual StudyReview& review() = 0;
    /// The one that is shown, and the index of its chosen candidate.
    virtual std::size_t place() = 0;
    virtual std::size_t chosenSite() const = 0;
    virtual Review::Filter filter() const = 0;
    /// Makes a decision, clears the note and shows the effect.
    virtual void record(const std::function<void()>& write) = 0;
    /// Runs an algorithm in the background, and `then` if it has succeeded.
    virtual void start(const QString& algorithm, const QVariantMap& parameters,
                       const Runner::Finish& then) = 0;

    PanelLayout ui;
};

/// The panel for one place of the project's study. The loader's panel.py docks it, and connects the map
/// through these actions among its children:
///
/// - ptolemyWantsDock is triggered when a study arrives.
/// - ptolemyMarks is triggered with data {"points": [[lon, lat], …], "site": [lon, lat], "move": bool} in
/// WGS 84.
/// - ptolemyPicking is checked while the user is to click on the map.
/// - ptolemyPicked is for the loader to trigger, with the clicked [lon, lat] as its data.
/// - ptolemySettings asks for the study's dialog.
PanelBase* makePanel();

/// The name that the user's decisions bear: the one that they have entered, or else that of their account.
QString authorName();

/// The commands that decide on the place that is shown.
QList<QAction*> placeCommands(PanelBase& panel);
/// Accepts the point for that place, and asks for its name and source.
void acceptPoint(PanelBase& panel, ModernPoint point);
/// Fills the menu, and returns those of its commands that need a study.
QList<QAction*> studyCommands(PanelBase& panel);

} // namespace ptolemy::plugin
