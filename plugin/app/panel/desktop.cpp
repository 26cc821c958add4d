#include "plugin/app/panel/desktop.h"

#include "plugin/app/panel/panel.h"
#include "plugin/app/panel/print_layout.h"

#include <QPointer>
#include <qgsactionmanager.h>
#include <qgsexpressioncontextutils.h>
#include <qgsproject.h>
#include <qgsvectorlayer.h>

namespace ptolemy::plugin {
namespace {

/// Tells the ellipses of the same run which places are selected.
void showEllipsesOf(const QgsVectorLayer& places) {
    QString ids;
    for (const QgsFeature& place : places.selectedFeatures())
        ids += '|' + place.attribute("id").toString() + '|';
    for (QgsVectorLayer* layer : QgsProject::instance()->layers<QgsVectorLayer*>())
        if (layer->fields().lookupField("room") >= 0 && layer->fields().lookupField("ell_major") >= 0 &&
            layer->customProperty("ptolemy/group") == places.customProperty("ptolemy/group")) {
            QgsExpressionContextUtils::setLayerVariable(layer, "ptolemy_selected", ids);
            layer->triggerRepaint();
        }
}

/// For each layer that enters the project, while `desktop` lives.
void receive(const QList<QgsMapLayer*>& layers, const QObject* desktop) {
    for (QgsMapLayer* layer : layers) {
        auto* vector = qobject_cast<QgsVectorLayer*>(layer);
        if (vector == nullptr)
            continue;
        // The stored styles of release 0.2 have buttons that would now fail.
        for (const QgsAction& action : vector->actions()->actions())
            if (action.command().startsWith("from ptolemy_rectify import desk"))
                vector->actions()->removeAction(action.id());
        if (vector->fields().lookupField("id") >= 0 && vector->fields().lookupField("ell_major") >= 0)
            QObject::connect(vector, &QgsVectorLayer::selectionChanged, desktop,
                             [vector] { showEllipsesOf(*vector); });
    }
}

} // namespace

QVariant desktopCommand(const QString& command, const QVariantList& arguments) {
    const auto number = [&](int argument) { return arguments.value(argument).toDouble(); };
    static QPointer<PanelBase> panel;
    if (command == "layout")
        return addLayoutOfView(QgsRectangle(number(1), number(2), number(3), number(4)),
                               QgsCoordinateReferenceSystem::fromWkt(arguments.value(0).toString()),
                               panel ? panel->filter().province.value_or(QString()) : QString());
    static QPointer<QObject> desktop;
    delete desktop;
    if (command != "open")
        return {};
    desktop = new QObject;
    QgsProject* project = QgsProject::instance();
    QObject::connect(project, &QgsProject::layersAdded, desktop,
                     [](const QList<QgsMapLayer*>& layers) { receive(layers, desktop); });
    receive(project->mapLayers().values(), desktop);
    panel = makePanel();
    return reinterpret_cast<qulonglong>(static_cast<QWidget*>(panel));
}

} // namespace ptolemy::plugin
