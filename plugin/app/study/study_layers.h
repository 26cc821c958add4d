#pragma once

#include "plugin/qgis/run/run.h"

#include <QMap>

class QgsProject;
class QgsVectorLayer;

// A study's layers in a project. Call these on the main thread, unless one says otherwise.

namespace ptolemy::plugin {

/// The project's layers that show tables of the study, by these tables.
QMultiMap<QString, QgsVectorLayer*> layersOfStudy(const QgsProject& project, const QString& path);
/// The study that the layer belongs to; empty for any other layer.
QString studyOf(const QgsMapLayer& layer);

/// The one that the panel shows, or else any that the project has; empty if it has none.
QString presentStudy(const QgsProject& project);
void setPresentStudy(QgsProject& project, const QString& path);

/// Whether the view that is switched on is Ptolemy's own map.
bool showsAncientFrame(const QgsProject& project, const QString& path);

/// Adds the study's layers that the project lacks, as a group with one view for each of its maps.
void showStudy(QgsProject& project, const QString& path);
/// Call one of these before a run changes the study's file, so that the user's styling can be told from the
/// plugin's. The second suits any thread.
void noteStyles(const QgsProject& project, const QString& path);
void noteStylesOf(Run& run, const QString& path);
/// Makes the project's layers show the file as it is now, and adds layers for these tables.
void refreshStudy(QgsProject& project, const QString& path, const QStringList& added);
/// On any thread: makes the project's layers show the new state of these tables, each with whether it is new
/// to the file. If the project has none of the study's layers, they are loaded with the run's other results.
void announceStudy(Run& run, const QString& path, const QMap<QString, bool>& written);

} // namespace ptolemy::plugin
