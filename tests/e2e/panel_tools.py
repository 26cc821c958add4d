"""Works the panel as a user does, for the scripts that run inside the QGIS desktop."""

from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QLabel, QToolButton

from desktop_tools import named, pause, seen, wait_until

project = QgsProject.instance()


def layer_of(table):
    return next(layer for layer in project.mapLayers().values() if layer.customProperty("ptolemy/study") == table)


def shown():
    return " ".join(label.text() for label in named("ptolemyPlace").widget().findChildren(QLabel))


def button_of(command):
    return next(button for button in named("ptolemyPanel").findChildren(QToolButton)
                if button.defaultAction() is named(command))


def click(command):
    QTest.mouseClick(button_of(command), Qt.MouseButton.LeftButton)


def find(name):
    QTest.keyClicks(named("ptolemySearch"), name)
    QTest.keyClick(named("ptolemySearch"), Qt.Key.Key_Return)
    pause(0.2)


def run():
    click("ptolemyRun")
    seen["in_background"] = QgsApplication.taskManager().count() == 1
    wait_until(lambda: named("ptolemyRun").text() == "Run")
    pause(0.3)
    return named("ptolemyStatus").text()
