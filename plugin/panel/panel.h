#pragma once

#include "plugin/desk/runner.h"

#include <QWidget>

namespace ptolemy::plugin {

/// The panel for one place of the project's study. The loader's panel.py docks it, and connects the map and
/// the message bar through these actions among its children:
///
/// - ptolemyWantsDock is triggered when a study arrives.
/// - ptolemyMarks is triggered with data {"points": [[lon, lat], …], "site": [lon, lat], "move": bool} in
/// WGS 84.
/// - ptolemyHere is checked while the user is to click on the map.
/// - ptolemyPicked is for the loader to trigger, with the clicked [lon, lat] as its data.
/// - ptolemySettings asks for the study's dialog.
/// - ptolemyTells is triggered with the data of tell().
class StudyPanel : public QWidget {
public:
    /// Turns to the study and runs it, as its button does.
    virtual void runStudy(const QString& path) = 0;
    /// A "text" for the message bar, whether it "failed", and for a run its "algorithm", its "report" and the
    /// "layer" that is to be active.
    virtual void tell(const QVariantMap& message) = 0;
};

/// The runner must outlive it.
StudyPanel* makePanel(Runner& runner);

} // namespace ptolemy::plugin
