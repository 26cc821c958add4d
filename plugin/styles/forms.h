#pragma once

#include <QString>

#include <vector>

class QgsVectorLayer;

// How a layer's rows are shown and acted on: aliases, rounding, map tips and actions.

namespace ptolemy::plugin {

/// Gives the fields that the algorithms write their aliases and their rounding, which is only for display.
void describeFields(QgsVectorLayer& layer);

/// A column's value in a map tip, as text that cannot become markup.
QString shownInTip(const QString& column);

enum class Act { Accept, Reject, RejectMatch, RunAgain, CrossValidate, MakeLayout };
/// Replaces the layer's actions of these kinds. They call the loader's desk.py with the ids of the layer and
/// the feature, so no user's text becomes code.
void offerActions(QgsVectorLayer& layer, const std::vector<Act>& acts);

} // namespace ptolemy::plugin
