"""Runs inside the QGIS desktop, follows the manual's walk through a study, and records what it saw."""

import os
import shutil
import subprocess
import sys

import processing
from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsVectorLayer
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QWidget

from desktop_tools import iface, install_zip, named, pause, perform, photograph, row_of, seen, wait_until
from helpers import QGIS_PROCESS
from panel_tools import click, click_on_the_map, fill_in, find, layer_of, project, run, shown


def start_a_study():
    shutil.copytree(os.path.join(os.path.dirname(sys.modules["ptolemy_rectify"].__file__), "examples", "scotland"),
                    "old")
    files = dict(ANCIENT="ancient.csv", MODERN="modern.csv", STUDY="scotland.gpkg")
    dialog = processing.createAlgorithmDialog("ptolemy:study",
                                              {name: os.path.abspath(f"old/{file}") for name, file in files.items()})
    dialog.resize(900, 520)
    dialog.show()
    pause(1)
    dialog.grab().save("dialog.png")
    seen["visible_layer_choices"] = sum(widget.isVisible() and widget.inherits("QgsProcessingMapLayerComboBox")
                                        for widget in dialog.findChildren(QWidget))
    seen["visible_outputs"] = sum(widget.isVisible() and widget.inherits("QgsProcessingLayerOutputDestinationWidget")
                                  for widget in dialog.findChildren(QWidget))
    dialog.runButton().click()
    wait_until(dialog.wasExecuted)
    pause(1)
    dialog.close()
    photograph("start.png")
    seen["tree"] = [node.name() for node in project.layerTreeRoot().children()]
    seen["views"] = [(node.name(), node.isVisible()) for node in project.layerTreeRoot().children()[0].children()]
    seen["first_view_degrees"] = iface.mapCanvas().extent().height()
    seen["active"] = iface.activeLayer().name()
    seen["labelled"] = iface.activeLayer().labelsEnabled()
    seen["dock"] = named("ptolemyDock").isVisible()


def reject_run_and_see():
    layers = set(project.mapLayers())
    find("CLOTA")
    seen["found"] = shown()
    QTest.keyClicks(named("ptolemyNoteText"), "<b>Too far</b>")
    click("ptolemyReject")
    seen["summary"] = run()
    seen["rejected"] = [row_of(layer_of("places"), "id = '4'")["status"], "&lt;b&gt;Too far" in shown(),
                        "match" in row_of(layer_of("changes"), "id = '4'")["change"]]
    seen["in_place"] = layers == set(project.mapLayers()) and iface.activeLayer().name() == seen["active"]
    photograph("panel.png")


def select_and_click_on_the_map():
    iface.activeLayer().selectByExpression("id = '82'")
    seen["follows"] = "Tamia" in shown()
    canvas = iface.mapCanvas()
    project.setCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
    find("tamia")
    tool = canvas.mapTool()
    click("ptolemyHere")
    click_on_the_map(-3.4, 56.6)
    fill_in("verdict.png", "Inchtuthil", "Richmond 1922", choice="certain")
    seen["named"] = shown()
    site = row_of(layer_of("decisions"), "id = '82'").geometry().asPoint()
    seen["clicked"] = [round(site.x(), 1), round(site.y(), 1), canvas.mapTool() is tool]
    click("ptolemyNextDoubtful")
    seen["doubtful"] = "contradicts its neighbours" in shown()
    photograph("doubtful.png")


def switch_views():
    views = project.layerTreeRoot().children()[0].children()
    for view, picture in ((2, "ancient.png"), (1, "units.png")):
        views[view].setItemVisibilityChecked(True)
        photograph(picture)
        seen[picture] = [[node.isVisible() for node in views], layer_of("places").extent().intersects(
            iface.mapCanvas().mapSettings().mapToLayerCoordinates(layer_of("places"), iface.mapCanvas().extent()))]
    views[0].setItemVisibilityChecked(True)


def save_move_and_reopen():
    project.write(os.path.abspath("old/work.qgz"))
    project.clear()
    pause(0.2)
    seen["closed"] = not named("ptolemyRun").isEnabled()
    os.remove("old/ancient.csv")
    shutil.move("old", "new")
    project.read(os.path.abspath("new/work.qgz"))
    pause(0.5)
    seen["pending"] = named("ptolemyStatus").text()
    find("clota")
    QgsApplication.setActiveWindow(iface.mainWindow())
    QTest.keyClick(iface.mapCanvas(), Qt.Key.Key_U, Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.ShiftModifier)
    last = run()
    seen["reopened"] = [row_of(layer_of("places"), f"id = '{key}'")["origin"] for key in ("4", "82")]
    seen["valid"] = all(layer.isValid() for layer in project.mapLayers().values())
    seen["towns"] = project.mapLayersByName("Modern towns")[0].featureCount()
    photograph("reopened.png")
    processing.run("ptolemy:study", dict(STUDY=os.path.abspath("new/scotland.gpkg"), ANGLE="-60"))
    pause(0.5)
    seen["after_toolbox"] = named("ptolemyStatus").text() not in ("", last)


def use_the_dialogs():
    dialog = processing.createAlgorithmDialog("ptolemy:study")
    parameters = dialog.createProcessingParameters()
    seen["dialog_shows"] = [os.path.basename(parameters["STUDY"]), parameters["ANGLE"], parameters["ANCIENT"]]
    dialog.close()
    click("ptolemyRun")
    seen["again"] = named("ptolemyRun").text()
    wait_until(lambda: named("ptolemyRun").text() == "Run")
    processing.runAndLoadResults("ptolemy:crossvalidate",
                                 dict(STUDY=os.path.abspath("new/scotland.gpkg"), OUTPUT="memory:"))
    wait_until(lambda: project.mapLayersByName("Withheld places"))
    seen["withheld"] = project.mapLayersByName("Withheld places")[0].featureCount()


def run_from_the_shell():
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "QGIS_PLUGINPATH": os.environ["PTOLEMY_PLUGINS"]}
    subprocess.run([QGIS_PROCESS, "run", "ptolemy:study", "--", "STUDY=new/scotland.gpkg", "PROBABILITY=0.55"],
                   env=environment, check=True, capture_output=True)
    layer_of("places").selectByExpression("status = 'unidentified'")
    wait_until(lambda: "55%" in shown())
    seen["shell"] = "55%" in layer_of("ellipses").renderer().legendSymbolItems()[0].label()


def start_a_second_study_and_rename_it():
    iface.setActiveLayer(layer_of("atlas"))
    examples = os.path.join(os.path.dirname(sys.modules["ptolemy_rectify"].__file__), "examples", "scotland")
    processing.runAndLoadResults("ptolemy:study", dict(
        ANCIENT=f"{examples}/ancient.csv", MODERN=f"{examples}/modern.csv", STUDY=os.path.abspath("second.gpkg")))
    pause(1)
    seen["files_of_groups"] = {
        group.name(): sorted({os.path.basename(node.layer().source().split("|")[0]) for node in group.findLayers()})
        for group in project.layerTreeRoot().findGroups() if group.customProperty("ptolemy/study")}
    find("clota")
    click("ptolemyReject")
    seen["decided_in"] = [QgsVectorLayer(os.path.abspath(f"{path}|layername=decisions")).featureCount()
                          for path in ("second.gpkg", "new/scotland.gpkg")]
    seen["titles"] = []
    for path in ("new/scotland.gpkg", "second.gpkg"):
        named("ptolemyOpen").trigger()
        pause(0.3)
        chooser = next(own for own in named("ptolemyPanel").findChildren(QWidget, "ptolemyFile") if own.isVisible())
        chooser.fileSelected.emit(os.path.abspath(path))
        chooser.close()
        pause(0.3)
        seen["titles"].append(named("ptolemyTitle").text())
    find("clota")
    os.rename("second.gpkg", "renamed.gpkg")
    for command in ("ptolemyRun", "ptolemyAccept"):
        click(command)
        pause(1.5)
    seen["renamed"] = [named("ptolemyRun").text(), "no longer there" in named("ptolemyStatus").text(),
                       os.path.exists("second.gpkg")]


perform(install_zip, start_a_study, reject_run_and_see, select_and_click_on_the_map, switch_views, save_move_and_reopen,
        use_the_dialogs, run_from_the_shell, start_a_second_study_and_rename_it)
