"""Runs inside the QGIS desktop (qgis --code), uses the plugin as a newcomer would, and records what it saw."""

import os
import shutil
import sys
import time
import zipfile

import processing
import pyplugin_installer
import qgis.gui
import qgis.utils
from qgis.core import QgsApplication, QgsLayoutExporter, QgsProcessingModelAlgorithm, QgsProject
from qgis.gui import QgsGui
from qgis.PyQt.QtCore import QEvent
from qgis.PyQt.QtWidgets import QDockWidget, QLineEdit, QWidget

from desktop_tools import iface, install_zip, named, pause, perform, photograph, row_of, seen, wait_until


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


def click(layer, title, feature):
    action = next(action for action in QgsGui.mapLayerActionRegistry().mapLayerActions(layer) if action.text() == title)
    # QGIS itself calls both forms where it has them.
    action.triggerForFeature(layer, feature)
    if hasattr(qgis.gui, "QgsMapLayerActionContext"):
        action.triggerForFeature(layer, feature, qgis.gui.QgsMapLayerActionContext())


def choose(layer, command):
    iface.setActiveLayer(layer)
    named(command).trigger()


def await_group(name):
    wait_until(lambda: QgsProject.instance().layerTreeRoot().findGroup(name) is not None)
    pause(0.3)


def review():
    """Rejects one identification, accepts a suggestion, runs again, and makes the figure."""
    first = result("Rectification 1")
    click(first, "Reject its identification", row_of(first, "id = '4'"))
    processing.runAndLoadResults("ptolemy:suggest", dict(INPUT=first, GAZETTEER=os.environ["PTOLEMY_SITES"],
                                                         OUTPUT="memory:"))
    sites = result("Suggestions 1", "Suggestions")
    site = row_of(sites, "name = 'Carbantoritum' AND rank = 1 AND likeness > 0")
    table = iface.showAttributeTable(sites)
    click(sites, "Accept", site)
    pause(0.5)
    table.grab().save("table.png")
    table.close()
    seen["decision_shown"] = sites.getFeature(site.id())["decision"]
    photograph("suggestions.png")

    named("ptolemyRectifyAgain").trigger()
    await_group("Rectification 2")
    second = result("Rectification 2")
    seen["after_review"] = [row_of(second, "id = '4'")["status"], row_of(second, f"id = '{site['id']}'")["match"]]
    seen["changed"] = {"4", site["id"]} <= {row["id"] for row in result("Rectification 2", "Changes").getFeatures()}
    seen["first_hidden"] = not QgsProject.instance().layerTreeRoot().findGroup("Rectification 1").isVisible()
    second.selectByExpression("id = '3'")
    seen["ellipses_of"] = result("Rectification 2",
                                 "Error ellipses").createExpressionContext().variable("ptolemy_selected")
    photograph("review.png")

    choose(sites, "ptolemyRunAgain")
    await_group("Suggestions 2")
    seen["decisions_kept"] = sorted(row["decision"]
                                    for row in result("Suggestions 2", "Suggestions").getFeatures("rank = 0"))
    choose(second, "ptolemyCrossValidate")
    await_group("Cross-validate the predictions 1")
    iface.mapCanvas().zoomByFactor(0.3)
    choose(second, "ptolemyMakeLayout")
    layout = QgsProject.instance().layoutManager().printLayouts()[0]
    seen["layout_km"] = layout.itemById("map").extent().height() / 1000
    QgsLayoutExporter(layout).renderPageToImage(0, dpi=120).save("layout.png")
    for designer in iface.openLayoutDesigners():
        designer.close()
    QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    seen["coastlines"] = len(QgsProject.instance().mapLayersByName("Coastline"))


def show_ptolemys_own_map():
    project = QgsProject.instance()
    places = result("Rectification 2")
    processing.runAndLoadResults("ptolemy:atlas", dict(INPUT=places, OUTPUT="memory:", OUTLINES="memory:"))
    pause(0.5)
    seen["atlas_hides_units"] = not project.layerTreeRoot().findLayer(places).isVisible()
    photograph("atlas.png")
    layers = {name: project.mapLayersByName(f"{title} of Scotland")[0]
              for name, title in (("ANCIENT", "Ancient places"), ("MODERN", "Modern identifications"))}
    processing.runAndLoadResults("ptolemy:rectify", dict(layers, OUTPUT="memory:", CORRECTED="memory:"))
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
    layers = {name: QgsProject.instance().mapLayersByName(f"{title} of Scotland")[0]
              for name, title in (("ANCIENT", "Ancient places"), ("MODERN", "Modern identifications"))}
    before = set(QgsProject.instance().mapLayers())
    outputs = {parameter.name(): "TEMPORARY_OUTPUT" for parameter in model.destinationParameterDefinitions()}
    processing.runAndLoadResults(model, dict(layers, GAZETTEER=os.environ["PTOLEMY_SITES"], **outputs))
    made = {layer.name(): layer for key, layer in QgsProject.instance().mapLayers().items() if key not in before}
    seen["model_layers"] = sorted(made)
    seen["model_obeys"] = row_of(made["Rectified places"], "id = '4'")["status"]


def save_move_and_run_again():
    """Decides before the first save, with files as inputs and outputs, and goes on in a folder that was moved."""
    project = QgsProject.instance()
    project.clear()
    examples = os.path.join(os.path.dirname(sys.modules["ptolemy_rectify"].__file__), "examples", "scotland")
    shutil.copytree(examples, "old")
    files = dict(ANCIENT="ancient.csv", MODERN="modern.csv", OUTPUT="places.gpkg", REPORT="report.html")
    processing.runAndLoadResults("ptolemy:rectify",
                                 {name: os.path.abspath(f"old/{file}") for name, file in files.items()})
    pause(1)
    seen["first_view_degrees"] = iface.mapCanvas().extent().width()
    places = project.mapLayersByName("Rectified places")[0]
    click(places, "Reject its identification", row_of(places, "id = '4'"))
    project.write(os.path.abspath("old/work.qgz"))
    project.clear()
    shutil.move("old", "new")
    project.read(os.path.abspath("new/work.qgz"))
    places = project.mapLayersByName("Rectified places")[0]
    # As the stored styles of release 0.2 call it.
    sys.modules["ptolemy_rectify"].desk.decide(places.id(), row_of(places, "id = '5'").id(), "rejected")
    named("ptolemyRectifyAgain").trigger()
    wait_until(lambda: project.mapLayersByName("Changes"))
    pause(0.5)
    with open("new/report.html", encoding="utf-8") as report:
        seen["moved"] = dict(
            lost=[row_of(places, f"id = '{key}'")["status"] for key in "45"], report="Changes since" in report.read(),
            layers=[len(project.mapLayersByName(name)) for name in ("Decisions", "Rectified places")],
            groups=[group.name() for group in project.layerTreeRoot().findGroups()], active=iface.activeLayer().name())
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


perform(install, rectify_the_example, review, show_ptolemys_own_map, run_a_model, save_move_and_run_again,
        cancel_a_long_run,
        run_again_onto_the_loaded_file, disable_and_enable, upgrade)
