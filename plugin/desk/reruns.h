#pragma once

#include <QVariantMap>

#include <memory>

class QDomDocument;
class QDomElement;
class QgsMapLayer;

// How a result's layer tells what to run again. A study needs only its file, and any other result remembers
// its parameters. All functions work on the open project, and throw Error with a sentence for the user.

namespace ptolemy::plugin {

struct Rerun {
    QString algorithm;
    QVariantMap parameters;
    /// A copy of the previous result, since the run may replace its file. It must live until the run has
    /// started.
    std::shared_ptr<QgsMapLayer> previous = {};
};

/// The run that made the layer, or with the name of another algorithm that one on the same inputs and
/// settings. Outside a study it takes the project's decisions.
Rerun rerunOf(QgsMapLayer& layer, const QString& name = {});
/// The main output of the algorithm's last run; null if there is none.
QgsMapLayer* latestResultOf(const QString& algorithm);
/// A run that has rewritten its files keeps its group, where its new temporary layers replace the old ones.
void rejoin(const QgsMapLayer& earlier, const QList<QgsMapLayer*>& arrived);

/// When a project is saved, its results note its folder. When it is read elsewhere, the files that lay in
/// that folder are taken to be in the new one.
void noteHome(const QgsMapLayer& layer, QDomElement& element);
void followMove(const QDomDocument& project);

} // namespace ptolemy::plugin
