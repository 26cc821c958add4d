"""Works the panel as a user does, for the scripts that run inside the QGIS desktop."""

from qgis.core import QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsProject
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QLabel, QLineEdit, QMessageBox, QToolButton

from desktop_tools import iface, named, pause, seen, wait_until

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


def hits_for(text):
    if text:
        named("ptolemySearch").setText(text)
    hits = named("ptolemyHits")
    lines = [hits.item(row).text() for row in range(hits.count())]
    named("ptolemySearch").clear()
    return lines


def click_on_the_map(lon, lat):
    canvas = iface.mapCanvas()
    to_map = QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"), project.crs(), project)
    point = to_map.transform(lon, lat)
    pixel = canvas.getCoordinateTransform().transform(point)
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(round(pixel.x()), round(pixel.y())))
    pause(0.2)


def fill_in(picture, *values, choice=None):
    """Saves the open form. Returns its text if it stays open."""
    pause(0.3)
    form = next(own for own in named("ptolemyPanel").findChildren(QDialog, "ptolemyForm") if own.isVisible())
    for field, value in zip(form.findChildren(QLineEdit), values):
        field.setText(value or field.text())
    if choice:
        box = form.findChild(QComboBox)
        box.setCurrentIndex(box.findText(choice, Qt.MatchFlag.MatchContains))
    form.grab().save(picture)
    form.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Save).click()
    left = [label.text() for label in form.findChildren(QLabel)] if form.isVisible() else []
    pause(0.3)
    return " ".join(left)


def answer(button):
    """Returns the text of the open message."""
    box = next(own for own in named("ptolemyPanel").findChildren(QMessageBox) if own.isVisible())
    text = box.text()
    box.button(getattr(QMessageBox.StandardButton, button)).click()
    pause(0.3)
    return text


def await_run():
    wait_until(lambda: named("ptolemyRun").text() == "Run")
    pause(0.3)
    return named("ptolemyStatus").text()


def run():
    click("ptolemyRun")
    seen["in_background"] = QgsApplication.taskManager().count() == 1
    return await_run()
