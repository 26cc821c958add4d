"""Runs inside the QGIS desktop (qgis --code), uses the plugin as a newcomer would, and records what it saw."""

import os
import shutil
import sys
import time
import zipfile

import processing
import pyplugin_installer
import qgis.utils
from qgis.core import (QgsAction, QgsApplication, QgsLayoutExporter, QgsProcessingModelAlgorithm, QgsProject,
                       QgsVectorLayer)
from qgis.gui import QgsGui
from qgis.PyQt.QtCore import QEvent
from qgis.PyQt.QtWidgets import QDockWidget, QLineEdit, QWidget

from desktop_tools import (dialog_opened_by, iface, install_zip, named, pause, perform, photograph, row_of, seen,
                           wait_until)
from helpers import write


def algorithm_count():
    provider = QgsApplication.processingRegistry().providerById("ptolemy")
    return len(provider.algorithms()) if provider else 0


def install():
    install_zip()
    seen["installed"] = algorithm_count()
    toolbox = iface.mainWindow().findChild(QDockWidget, "ProcessingToolbox")
    toolbox.show()
    toolbox.findChild(QLineEdit).setText("ptolemy")


def rectify_the_example():
    processing.runAndLoadResults("ptolemy:loadexample", dict(ANCIENT="memory:", MODERN="memory:"))
    dialog = processing.createAlgorithmDialog("ptolemy:rectify", dict(MAP=os.path.abspath("map.pdf")))
    dialog.resize(900, 650)
    dialog.show()
    pause(1)
    dialog.grab().save("dialog.png")
    seen["visible_layer_choices"] = sum(widget.isVisible() and widget.inherits("QgsProcessingMapLayerComboBox")
                                        for widget in dialog.findChildren(QWidget))
    dialog.runButton().click()
    wait_until(dialog.wasExecuted)
    pause(1)
    dialog.grab().save("log.png")
    dialog.close()

    group = QgsProject.instance().layerTreeRoot().children()[0]
    seen["group"] = group.name()
    seen["layers"] = [node.name() for node in group.children()]
    seen["bottom"] = QgsProject.instance().layerTreeRoot().children()[-1].name()
    seen["in_view"] = iface.mapCanvas().extent().contains(result("Rectification 1").extent())
    QgsProject.instance().layerTreeRoot().findGroup("Load the Scotland example 1").setItemVisibilityChecked(False)
    photograph("desktop.png")


def result(group, name="Rectified places"):
    nodes = QgsProject.instance().layerTreeRoot().findGroup(group).findLayers()
    return next(node.layer() for node in nodes if node.name() == name)


def reject_clota():
    """A table of decisions, which later runs are given."""
    site = row_of(example()["MODERN"], "id = '4'").geometry().asPoint()
    return str(write("d.csv", [dict(id=4, lon=site.x(), lat=site.y(), decision="rejected")]).resolve())


def example():
    return {name: QgsProject.instance().mapLayersByName(f"{title} of Scotland")[0]
            for name, title in (("ANCIENT", "Ancient places"), ("MODERN", "Modern identifications"))}


def await_group(name):
    wait_until(lambda: QgsProject.instance().layerTreeRoot().findGroup(name) is not None)
    pause(0.3)


def suggest_and_run_again():
    first = result("Rectification 1")
    processing.runAndLoadResults("ptolemy:suggest", dict(INPUT=first, GAZETTEER=os.environ["PTOLEMY_SITES"],
                                                         OUTPUT="memory:"))
    sites = result("Suggestions 1", "Suggestions")
    seen["suggested"] = row_of(sites, "rank = 1 AND likeness > 0 AND name = 'Carbantoritum'").isValid()
    seen["row_actions"] = [action.text() for layer in (first, sites)
                           for action in QgsGui.mapLayerActionRegistry().mapLayerActions(layer)
                           if action.text().startswith(("Accept", "Reject"))]
    table = iface.showAttributeTable(sites)
    pause(0.5)
    table.grab().save("table.png")
    table.close()
    photograph("suggestions.png")

    processing.runAndLoadResults("ptolemy:rectify", dict(example(), DECISIONS=reject_clota(), PREVIOUS=first,
                                                         OUTPUT="memory:", ELLIPSES="memory:", CHANGES="memory:"))
    await_group("Rectification 2")
    second = result("Rectification 2")
    seen["after_review"] = row_of(second, "id = '4'")["status"]
    seen["changed"] = "4" in {row["id"] for row in result("Rectification 2", "Changes").getFeatures()}
    seen["first_hidden"] = not QgsProject.instance().layerTreeRoot().findGroup("Rectification 1").isVisible()
    second.selectByExpression("id = '3'")
    seen["ellipses_of"] = result("Rectification 2",
                                 "Error ellipses").createExpressionContext().variable("ptolemy_selected")
    photograph("review.png")


def use_the_menu():
    menu = next(action.menu() for action in iface.pluginMenu().actions() if action.text() == "Ptolemy Rectifier")
    seen["menu"] = [action.objectName() for action in menu.actions()
                    if not action.isSeparator() and action is not named("ptolemyDock").toggleViewAction()]
    seen["menu_opens"] = dialog_opened_by(named("ptolemyStart"))
    iface.setActiveLayer(result("Rectification 2"))
    iface.mapCanvas().zoomByFactor(0.3)
    named("ptolemyMakeLayout").trigger()
    layout = QgsProject.instance().layoutManager().printLayouts()[0]
    seen["layout_km"] = layout.itemById("map").extent().height() / 1000
    QgsLayoutExporter(layout).renderPageToImage(0, dpi=120).save("layout.png")
    for designer in iface.openLayoutDesigners():
        designer.close()
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    seen["coastlines"] = len(QgsProject.instance().mapLayersByName("Coastline"))


def add_a_layer_with_an_old_style():
    layer = QgsVectorLayer("Point?crs=EPSG:4326", "Old result", "memory")
    for title, command in (("Reject", "from ptolemy_rectify import desk\ndesk.decide('[% @layer_id %]', [% $id %], "
                            "'rejected')"), ("Mine", "print('from ptolemy_rectify import desk')")):
        layer.actions().addAction(QgsAction(QgsAction.GenericPython, title, command))
    QgsProject.instance().addMapLayer(layer)
    pause(0.2)
    seen["old_actions"] = [action.name() for action in layer.actions().actions()]
    QgsProject.instance().removeMapLayer(layer)


def show_ptolemys_own_map():
    project = QgsProject.instance()
    places = result("Rectification 2")
    processing.runAndLoadResults("ptolemy:atlas", dict(INPUT=places, OUTPUT="memory:", OUTLINES="memory:"))
    pause(0.5)
    seen["atlas_hides_units"] = not project.layerTreeRoot().findLayer(places).isVisible()
    photograph("atlas.png")
    processing.runAndLoadResults("ptolemy:rectify", dict(example(), OUTPUT="memory:", CORRECTED="memory:"))
    pause(0.5)
    views = project.layerTreeRoot().findGroup("Rectification 3").children()
    seen["views"] = [[node.name() for node in view.children()] for view in views]
    views[1].setItemVisibilityChecked(True)
    pause(0.5)
    seen["ancient_view"] = [views[0].isVisible(), round(iface.mapCanvas().extent().center().x() / 10)]
    photograph("corrected.png")
    views[0].setItemVisibilityChecked(True)


def run_a_model():
    model = QgsProcessingModelAlgorithm()
    model.fromFile(os.path.join(os.path.dirname(sys.modules["ptolemy_rectify"].__file__), "models",
                                "rectify_suggest.model3"))
    before = set(QgsProject.instance().mapLayers())
    outputs = {parameter.name(): "TEMPORARY_OUTPUT" for parameter in model.destinationParameterDefinitions()}
    processing.runAndLoadResults(model, dict(example(), GAZETTEER=os.environ["PTOLEMY_SITES"], DECISIONS=reject_clota(),
                                             **outputs))
    made = {layer.name(): layer for key, layer in QgsProject.instance().mapLayers().items() if key not in before}
    seen["model_layers"] = sorted(made)
    seen["model_obeys"] = row_of(made["Rectified places"], "id = '4'")["status"]


def save_move_and_run_again():
    """Has files as inputs and outputs, and goes on in a folder that was moved."""
    project = QgsProject.instance()
    decisions = reject_clota()
    project.clear()
    examples = os.path.join(os.path.dirname(sys.modules["ptolemy_rectify"].__file__), "examples", "scotland")
    shutil.copytree(examples, "old")
    files = dict(ANCIENT="ancient.csv", MODERN="modern.csv", OUTPUT="places.gpkg", REPORT="report.html")
    processing.runAndLoadResults("ptolemy:rectify",
                                 {name: os.path.abspath(f"old/{file}") for name, file in files.items()})
    pause(1)
    seen["first_view_degrees"] = iface.mapCanvas().extent().width()
    project.write(os.path.abspath("old/work.qgz"))
    project.clear()
    shutil.move("old", "new")
    project.read(os.path.abspath("new/work.qgz"))
    places = project.mapLayersByName("Rectified places")[0]
    processing.runAndLoadResults("ptolemy:rectify", dict(
        {name: os.path.abspath(f"new/{file}") for name, file in files.items()}, DECISIONS=decisions))
    pause(0.5)
    seen["moved"] = dict(lost=row_of(places, "id = '4'")["status"],
                         layers=[len(project.mapLayersByName(name)) for name in ("Decisions", "Rectified places")],
                         groups=[group.name() for group in project.layerTreeRoot().findGroups()])
    project.clear()


def cancel_a_long_run():
    layers = {name: os.path.abspath(f"{name.lower()}.csv") for name in ("ANCIENT", "MODERN")}
    dialog = processing.createAlgorithmDialog("ptolemy:crossvalidate", dict(layers, FOLDS=1000))
    dialog.show()
    before = len(QgsProject.instance().mapLayers())
    dialog.runButton().click()
    ticks = [time.monotonic()]
    while ticks[-1] - ticks[0] < 2:
        pause(0.02)
        ticks.append(time.monotonic())
    seen["running_while_events_flow"] = QgsApplication.taskManager().countActiveTasks() == 1
    seen["longest_stall_seconds"] = max(b - a for a, b in zip(ticks, ticks[1:]))
    dialog.cancelButton().click()
    wait_until(lambda: QgsApplication.taskManager().countActiveTasks() == 0)
    seen["cancel_seconds"] = time.monotonic() - ticks[-1]
    pause(0.5)
    seen["layers_from_cancelled_run"] = len(QgsProject.instance().mapLayers()) - before
    dialog.close()


def disable_and_enable():
    pause(0.5)
    qgis.utils.unloadPlugin("ptolemy_rectify")
    seen["disabled"] = algorithm_count()
    qgis.utils.loadPlugin("ptolemy_rectify")
    qgis.utils.startPlugin("ptolemy_rectify")
    seen["enabled"] = algorithm_count()
    seen["runs_again"] = bool(processing.run("ptolemy:loadexample", dict(ANCIENT="memory:", MODERN="memory:")))


def run_again_onto_the_loaded_file():
    layers = dict(ANCIENT=os.path.abspath("ancient.csv"), MODERN=os.path.abspath("modern.csv"))
    example = processing.runAndLoadResults("ptolemy:loadexample", dict(ANCIENT="memory:", MODERN="memory:"))
    for inputs in (example, layers):
        dialog = processing.createAlgorithmDialog("ptolemy:rectify", dict(inputs, OUTPUT=os.path.abspath("o.gpkg")))
        dialog.show()
        dialog.runButton().click()
        wait_until(dialog.wasExecuted)
        pause(0.5)
        dialog.close()
        loaded = [layer for layer in QgsProject.instance().mapLayers().values() if "o.gpkg" in layer.source()]
        if inputs is example:
            loaded[0].setName("My name")
    seen["run_again"] = [[layer.name(), sum(row["id"].startswith("p") for row in layer.getFeatures())]
                         for layer in loaded]


def upgrade():
    """Installs the same zip over the running plugin, and then one whose library differs in the provider's name."""
    old, new = ("Ptolemy Rectifier".encode("utf-16-le"), "Ptolemy Upgraded!".encode("utf-16-le"))
    with zipfile.ZipFile(os.environ["PTOLEMY_ZIP"]) as source, zipfile.ZipFile("upgrade.zip", "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    seen["names_after_upgrades"] = []
    for archive in (os.environ["PTOLEMY_ZIP"], os.path.abspath("upgrade.zip")):
        pyplugin_installer.instance().installFromZipFile(archive)
        processing.run("ptolemy:loadexample", dict(ANCIENT="memory:", MODERN="memory:"))
        seen["names_after_upgrades"].append(QgsApplication.processingRegistry().providerById("ptolemy").name())


perform(install, rectify_the_example, suggest_and_run_again, use_the_menu, add_a_layer_with_an_old_style,
        show_ptolemys_own_map, run_a_model, save_move_and_run_again, cancel_a_long_run, run_again_onto_the_loaded_file,
        disable_and_enable, upgrade)
