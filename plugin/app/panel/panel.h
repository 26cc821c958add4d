#pragma once

#include "plugin/app/panel/panel_base.h"

namespace ptolemy::plugin {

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

} // namespace ptolemy::plugin
