"""The menu, the message bar and the map's view. Styles of release 0.2 call the four functions at the end."""

import html
import time
from typing import Any, Callable, Optional

from qgis.core import Qgis, QgsApplication, QgsMapLayer, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QPushButton

from . import TITLE, Refusal, command
from .feature_actions import FeatureActions
from .panel import Dock
from .study_dialog import StudyDialogs


class Desk:
    current: Optional["Desk"] = None

    def __init__(self, iface: Any) -> None:
        self.iface = iface
        self.ancient = False
        self.dock = Dock(iface)
        self.dock.action("ptolemyTells").triggered.connect(lambda: self.report(self.dock.action("ptolemyTells").data()))
        self.dock.action("ptolemySettings").triggered.connect(lambda: self.open_study_dialog({}))
        self.feature_actions = FeatureActions(iface.mainWindow(), decide)
        self.study_dialogs = StudyDialogs(iface.mainWindow())
        self.menu = iface.pluginMenu().addMenu(QIcon(":/ptolemy/icons/ptolemy.svg"), TITLE)
        self.menu.addAction(self.dock.switch)
        self.menu.addSeparator()
        self.button = self.offer("Rectify again", "ptolemyRectifyAgain", lambda layer: act("rectify again", layer))
        self.button.setIcon(QIcon(":/ptolemy/icons/rectify.svg"))
        self.offer("Run the active layer's algorithm again", "ptolemyRunAgain", lambda layer: act("run again", layer))
        self.offer("Make a study of this result…", "ptolemyMakeStudy",
                   lambda layer: self.open_study_dialog(act("study parameters", layer)))
        self.offer("Cross-validate with its settings", "ptolemyCrossValidate", cross_validate)
        self.offer("Make a print layout of the map", "ptolemyMakeLayout", make_layout)
        for button in (self.dock.switch, self.button):
            iface.addToolBarIcon(button)
        project = QgsProject.instance()
        self.connections: list[tuple[Any, Callable[..., None]]] = [
            (project.layersAdded, self.receive), (project.layerTreeRoot().visibilityChanged, self.follow_view)]
        for signal, slot in self.connections:
            signal.connect(slot)
        self.receive(list(project.mapLayers().values()))
        Desk.current = self

    def close(self) -> None:
        Desk.current = None
        for signal, slot in self.connections:
            signal.disconnect(slot)
        for button in (self.dock.switch, self.button):
            self.iface.removeToolBarIcon(button)
        self.iface.pluginMenu().removeAction(self.menu.menuAction())
        sip.delete(self.menu)
        self.feature_actions.close()
        self.study_dialogs.close()
        self.dock.close()

    def offer(self, title: str, name: str, slot: Callable[[str], object]) -> Any:
        """An entry of the menu, whose slot gets the active layer's id."""
        action = self.menu.addAction(title)
        action.setObjectName(name)
        action.triggered.connect(lambda: slot("" if (layer := self.iface.activeLayer()) is None else layer.id()))
        return action

    def say(self, text: str, level: Any = Qgis.MessageLevel.Info, offer_run: bool = False) -> None:
        bar = self.iface.messageBar()
        if bar.currentItem() is not None and bar.currentItem().title() == TITLE:
            bar.popWidget()
        message = bar.createMessage(TITLE, html.escape(text))
        if offer_run:
            button = QPushButton(self.button.text())
            button.clicked.connect(self.button.trigger)
            message.layout().addWidget(button)
        bar.pushWidget(message, level, 20)

    def report(self, message: dict[str, Any]) -> None:
        from processing.core.ProcessingResults import resultsList
        if (layer := QgsProject.instance().mapLayer(message.get("layer") or "")) is not None:
            self.iface.setActiveLayer(layer)
        if message.get("report"):
            algorithm = QgsApplication.processingRegistry().algorithmById(f"ptolemy:{message['algorithm']}")
            resultsList.addResult(algorithm.icon(), algorithm.displayName(), time.localtime(), message["report"])
        self.say(message["text"], Qgis.MessageLevel.Critical if message["failed"] else Qgis.MessageLevel.Info)

    def receive(self, layers: list[QgsMapLayer]) -> None:
        for layer in layers:
            self.feature_actions.offer(layer)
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

    def open_study_dialog(self, parameters: Optional[dict[str, Any]]) -> None:
        import processing
        if parameters is not None:
            processing.execAlgorithmDialog("ptolemy:study", parameters)


def act(name: str, layer_id: str, *arguments: object) -> Any:
    """The command's answer. If it is refused, the desktop says why, and the answer is None."""
    try:
        return command(name, layer_id, *arguments)
    except Refusal as refusal:
        if Desk.current is None:
            raise
        Desk.current.say(str(refusal), Qgis.MessageLevel.Warning)
        return None


def decide(layer_id: str, fid: int, decision: str) -> None:
    confirmation = act("decide", layer_id, fid, decision)
    if confirmation and Desk.current is not None:
        Desk.current.say(confirmation, offer_run=True)


def run_again(layer_id: str = "") -> None:
    """Without a layer, the last rectification."""
    act("run again", layer_id)


def cross_validate(layer_id: str) -> None:
    act("cross-validate", layer_id)


def make_layout(layer_id: str) -> None:
    """Of what the map shows."""
    if Desk.current is None:
        raise Refusal(f"This action needs the plugin {TITLE} to be enabled.")
    iface = Desk.current.iface
    view = iface.mapCanvas().extent()
    if name := act("layout", layer_id, iface.mapCanvas().mapSettings().destinationCrs().toWkt(),
                   view.xMinimum(), view.yMinimum(), view.xMaximum(), view.yMaximum()):
        iface.openLayoutDesigner(QgsProject.instance().layoutManager().layoutByName(name))
