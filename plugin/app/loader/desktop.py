"""The plugin's menu and the map's view."""

import html
from pathlib import Path
from typing import Any, Callable

from qgis.core import QgsMapLayer, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices, QIcon

from . import TITLE, Refusal, command
from .panel import Dock
from .study_dialog import StudyDialogs


def open_dialog(algorithm: str) -> None:
    import processing

    processing.execAlgorithmDialog(f"ptolemy:{algorithm}", {})


def load_example() -> None:
    import processing

    processing.runAndLoadResults("ptolemy:loadexample", {"ANCIENT": "memory:", "MODERN": "memory:"})


def open_manual() -> None:
    page = Path(__file__).with_name("README.html")
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(page if page.exists() else page.with_suffix(".md"))))


class Desktop:
    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.ancient = False
        self.dock = Dock(iface)
        self.dock.action("ptolemySettings").triggered.connect(lambda: open_dialog("study"))
        self.study_dialogs = StudyDialogs(iface.mainWindow())
        self.menu = iface.pluginMenu().addMenu(QIcon(":/ptolemy/icons/ptolemy.svg"), TITLE)
        self.menu.addAction(self.dock.switch)
        self.menu.addSeparator()
        self.offer("Start or run a study…", "ptolemyStart", lambda: open_dialog("study"))
        self.menu.addAction(self.dock.action("ptolemyOpen"))
        self.offer("Load the Scotland example", "ptolemyExample", load_example)
        self.menu.addSeparator()
        self.menu.addActions([self.dock.action(name) for name in ("ptolemyReport", "ptolemyPublish")])
        self.offer("Make an atlas…", "ptolemyAtlas", lambda: open_dialog("atlas"))
        self.offer("Make a print layout of the map", "ptolemyMakeLayout", self.make_layout)
        self.menu.addSeparator()
        self.offer("Manual", "ptolemyManual", open_manual)
        iface.addToolBarIcon(self.dock.switch)
        project = QgsProject.instance()
        self.connections: list[tuple[Any, Callable[..., None]]] = [
            (project.layersAdded, self.receive), (project.layerTreeRoot().visibilityChanged, self.follow_view)]
        for signal, slot in self.connections:
            signal.connect(slot)

    def close(self) -> None:
        for signal, slot in self.connections:
            signal.disconnect(slot)
        self.iface.removeToolBarIcon(self.dock.switch)
        self.iface.pluginMenu().removeAction(self.menu.menuAction())
        sip.delete(self.menu)
        self.study_dialogs.close()
        self.dock.close()

    def offer(self, title: str, name: str, slot: Callable[[], None]) -> None:
        action = self.menu.addAction(title)
        action.setObjectName(name)
        action.triggered.connect(lambda: slot())

    def receive(self, _layers: list[QgsMapLayer]) -> None:
        QTimer.singleShot(0, self.bring_into_view)

    def bring_into_view(self) -> None:
        """The project's first result, and a later one only if it is out of sight."""
        results = [layer for layer in QgsProject.instance().mapLayers().values()
                   if layer.customProperty("ptolemy/series")]
        first = len({layer.customProperty("ptolemy/group") for layer in results}) == 1
        for layer in results:
            if not layer.property("ptolemy_fresh"):
                continue
            layer.setProperty("ptolemy_fresh", False)
            # QGIS would otherwise zoom to all layers after this, if they are the project's first.
            self.iface.layerTreeCanvasBridge().setCanvasLayers()
            self.iface.setActiveLayer(layer)
            canvas = self.iface.mapCanvas()
            extent = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
            if layer.featureCount() > 0 and (first or not canvas.extent().intersects(extent)):
                self.zoom_to(layer)

    def follow_view(self, node: Any) -> None:
        """Ptolemy's map lies elsewhere than the modern one, so the map moves with a switch between them."""
        parent = node.parent()
        if parent is None or not (hasattr(node, "findLayers") and node.isVisible() and parent.isMutuallyExclusive()):
            return
        layers = [own.layer() for own in node.findLayers()
                  if own.layer() and own.layer().customProperty("ptolemy/group")]
        places = next((layer for layer in layers if layer.fields().lookupField("lon_used") >= 0), None)
        ancient = any(layer.customProperty("ptolemy/frame") for layer in layers)
        if places is not None:
            self.iface.setActiveLayer(places)
            if ancient != self.ancient:
                self.zoom_to(places)
            self.ancient = ancient

    def zoom_to(self, layer: QgsMapLayer) -> None:
        canvas = self.iface.mapCanvas()
        extent = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
        extent.scale(1.15)
        canvas.setExtent(extent)
        canvas.refresh()

    def make_layout(self) -> None:
        """Of what the map shows."""
        canvas = self.iface.mapCanvas()
        view = canvas.extent()
        try:
            name = command("layout", canvas.mapSettings().destinationCrs().toWkt(),
                           view.xMinimum(), view.yMinimum(), view.xMaximum(), view.yMaximum())
        except Refusal as refusal:
            self.iface.messageBar().pushWarning(TITLE, html.escape(str(refusal)))
        else:
            self.iface.openLayoutDesigner(QgsProject.instance().layoutManager().layoutByName(name))
