#pragma once

#include "plugin/files/records/decision.h"

#include <qgsfeatureid.h>

class QgsVectorLayer;

// Accept and Reject on a row of a result outside any study. They collect in the project's layer Decisions,
// which outlives every run. All functions throw Error with a sentence for the user.

namespace ptolemy::plugin {

/// Null if the project has none. Throws if its file is missing, since going on would drop the decisions.
QgsVectorLayer* decisionsLayer();
/// The verdicts that the layer's rows offer, by the titles of their buttons.
QVariantMap offersOf(QgsVectorLayer& layer);
/// Records the decision, shows it in the layer too, and returns a sentence that confirms it.
QString decideOnRow(QgsVectorLayer& layer, QgsFeatureId row, Verdict verdict);
/// Puts decisions that were made before the project had a file beside that file, so that they move with it.
void bringDecisionsHome();

/// The name that the user's decisions bear: the one that they have entered, or else that of their account.
QString authorName();
void setAuthorName(const QString& name);

} // namespace ptolemy::plugin
