"""What the scripts that run inside the QGIS desktop share."""

import json
import os
import time
import traceback

import pyplugin_installer
import qgis.utils
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QEventLoop, QObject, QTimer
from qgis.PyQt.QtWidgets import QApplication, QDockWidget

iface = qgis.utils.iface
seen = {}


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(int(seconds * 1000), loop.quit)
    loop.exec()


def wait_until(condition):
    deadline = time.monotonic() + 400
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        pause(0.02)


def install_zip():
    pyplugin_installer.instance().installFromZipFile(os.environ["PTOLEMY_ZIP"])
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()


def named(name):
    return iface.mainWindow().findChild(QObject, name)


def dialog_opened_by(action):
    """The ids of the algorithms whose dialogs the action opens, modal or not. They are closed again."""
    opened = []

    def close():
        for widget in QApplication.topLevelWidgets():
            if widget.isVisible() and widget.inherits("QgsProcessingAlgorithmDialogBase"):
                opened.append(widget.algorithm().id())
                widget.close()
    timer = QTimer()
    timer.timeout.connect(close)
    timer.start(100)
    action.trigger()
    pause(0.5)
    timer.stop()
    return opened


def photograph(name):
    pause(0.5)
    wait_until(lambda: not iface.mapCanvas().isDrawing())
    iface.mainWindow().grab().save(name)


def row_of(layer, expression):
    return next(layer.getFeatures(expression))


def perform(*steps):
    """Runs the steps once the desktop is up, writes what they saw to seen.json, and quits."""
    def main():
        try:
            iface.mainWindow().resize(1500, 950)
            for step in steps:
                step()
        except Exception:
            seen["error"] = traceback.format_exc()
            iface.mainWindow().grab().save("error.png")
        with open(os.environ["PTOLEMY_SEEN"], "w") as file:
            json.dump(seen, file, default=str)
        QgsProject.instance().clear()
        iface.actionExit().trigger()
    QTimer.singleShot(500, main)
