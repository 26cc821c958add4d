"""Runs inside the QGIS desktop, and photographs the steps of docs/scotland.md for scripts/pictures."""

import os

import processing

from desktop_tools import iface, install_zip, named, pause, perform, photograph
from panel_tools import click, fill_in, find, layer_of, project, run


def walk():
    iface.mainWindow().resize(1400, 860)
    named("ptolemyExample").trigger()
    pause(1)
    dialog = processing.createAlgorithmDialog("ptolemy:study", dict(STUDY="scotland.gpkg"))
    dialog.resize(900, 500)
    dialog.show()
    pause(1)
    dialog.grab().save("dialog.png")
    parameters = dialog.createProcessingParameters()
    dialog.close()
    processing.runAndLoadResults("ptolemy:study", dict(parameters, STUDY=os.path.abspath("scotland.gpkg")))
    pause(1)
    views = project.layerTreeRoot().findGroup("scotland").children()
    views[1].setItemVisibilityChecked(True)
    views[0].setExpanded(False)
    photograph("units.png")
    views[0].setItemVisibilityChecked(True)
    views[0].setExpanded(True)
    named("ptolemyAuthor").trigger()
    fill_in("author.png", "Author")
    find("clota")
    click("ptolemyReject")
    run()
    iface.mapCanvas().setExtent(layer_of("atlas").extent().buffered(0.5))
    iface.mapCanvas().refresh()
    photograph("desktop.png")


perform(install_zip, walk)
