#pragma once

#include "plugin/base/run.h"

#include <QMap>

class QgsProject;
class QgsVectorLayer;

// A study's layers in a project. Call these on the main thread, unless one says otherwise.

namespace ptolemy::plugin {

/// The project's layers that show tables of the study, by these tables.
QMultiMap<QString, QgsVectorLayer*> layersOfStudy(const QgsProject& project, const QString& path);
/// The study that the layer belongs to; empty for any other layer.
QString studyOf(const QgsMapLayer& layer);

/// Whether the view that is switched on is Ptolemy's own map.
bool showsAncientFrame(const QgsProject& project, const QString& path);

/// Adds the study's layers that the project lacks, as a group with one view for each of its maps.
void showStudy(QgsProject& project, const QString& path);
/// On any thread: makes the project's layers show the new state of these tables, each with whether it is new
/// to the file. If the project has none of the study's layers, they are loaded with the run's other results.
void announceStudy(Run& run, const QString& path, const QMap<QString, bool>& written);

} // namespace ptolemy::plugin
