"""What the plugin's menu and buttons do on the desktop. Styles of release 0.2 call the four functions at the end."""

import ctypes
import html
import time
from typing import Any, Callable, Optional

from qgis.core import (Qgis, QgsApplication, QgsExpressionContextUtils, QgsMapLayer, QgsMessageLog,
                       QgsProcessingAlgRunnerTask, QgsProcessingContext, QgsProcessingFeedback, QgsProject)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QPushButton

from . import TITLE, decisions, reruns
from .decisions import Refusal
from .feature_actions import FeatureActions
from .panel import Dock


class Feedback(QgsProcessingFeedback):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(False)
        self.errors: list[str] = []
        self.warnings: list[str] = []

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.errors.append(error)

    def pushWarning(self, warning: str) -> None:
        self.warnings.append(warning)


class Desk:
    current: Optional["Desk"] = None

    def __init__(self, iface: Any, library: ctypes.CDLL) -> None:
        self.iface = iface
        self.library = library
        # Python must hold a task's context and feedback for as long as it runs.
        self.running: Optional[tuple[Any, ...]] = None
        self.mirrored: list[tuple[str, Callable[..., None]]] = []
        self.ancient = False
        self.dock = Dock(iface, library)
        self.feature_actions = FeatureActions(iface.mainWindow(), decide)
        self.menu = iface.pluginMenu().addMenu(QIcon(":/ptolemy/icons/ptolemy.svg"), TITLE)
        self.menu.addAction(self.dock.switch)
        self.menu.addSeparator()
        self.button = self.command("Rectify again", "ptolemyRectifyAgain", lambda: run_again())
        self.button.setIcon(QIcon(":/ptolemy/icons/rectify.svg"))
        self.command("Run the active layer's algorithm again", "ptolemyRunAgain", lambda: run_again(self.chosen()))
        self.command("Make a study of this result…", "ptolemyMakeStudy", lambda: act(self.result(), Desk.begin_study))
        self.command("Cross-validate with its settings", "ptolemyCrossValidate", lambda: cross_validate(self.chosen()))
        self.command("Make a print layout of the map", "ptolemyMakeLayout",
                     lambda: act(self.result() or iface.activeLayer(), Desk.open_layout))
        for button in (self.dock.switch, self.button):
            iface.addToolBarIcon(button)
        project = QgsProject.instance()
        self.connections: list[tuple[Any, Callable[..., None]]] = [
            (project.layersAdded, self.receive), (project.fileNameChanged, self.prepare_saving),
            (project.layerTreeRoot().visibilityChanged, self.follow_view),
            (project.writeMapLayer, self.save_home), (project.readProject, self.open_project)]
        for signal, slot in self.connections:
            signal.connect(slot)
        self.receive(list(project.mapLayers().values()))
        Desk.current = self

    def close(self) -> None:
        Desk.current = None
        if self.running is not None:
            self.running[0].cancel()
            self.running[0].waitForFinished()
        for signal, slot in self.connections:
            signal.disconnect(slot)
        for layer_id, slot in self.mirrored:
            if (layer := QgsProject.instance().mapLayer(layer_id)) is not None:
                layer.selectionChanged.disconnect(slot)
        for button in (self.dock.switch, self.button):
            self.iface.removeToolBarIcon(button)
        self.iface.pluginMenu().removeAction(self.menu.menuAction())
        sip.delete(self.menu)
        self.feature_actions.close()
        self.dock.close()

    def command(self, title: str, name: str, slot: Callable[[], None]) -> Any:
        action = self.menu.addAction(title)
        action.setObjectName(name)
        action.triggered.connect(lambda: slot())
        return action

    def result(self) -> Optional[QgsMapLayer]:
        """The active layer if it is a result, and else the last rectification."""
        active = self.iface.activeLayer()
        return active if active is not None and active.customProperty("ptolemy/group") else reruns.latest("rectify")

    def chosen(self) -> str:
        layer = self.result()
        return "" if layer is None else str(layer.id())

    def prepare_saving(self) -> None:
        """The project gets its file name just before it is first saved."""
        try:
            decisions.bring_home()
        except (Refusal, OSError) as refusal:
            self.say(str(refusal), Qgis.MessageLevel.Warning)

    def save_home(self, layer: QgsMapLayer, element: Any, *_: Any) -> None:
        if layer.customProperty("ptolemy/settings"):
            element.setAttribute(reruns.HOME, reruns.home())

    def open_project(self, document: Any) -> None:
        reruns.follow_move(document)
        self.prepare_saving()

    def say(self, text: str, level: Any = Qgis.MessageLevel.Info, offer_run: bool = False) -> None:
        bar = self.iface.messageBar()
        if bar.currentItem() is not None and bar.currentItem().title() == TITLE:
            bar.popWidget()
        message = bar.createMessage(TITLE, html.escape(text))
        if offer_run and reruns.latest("rectify") is not None:
            button = QPushButton(self.button.text())
            button.clicked.connect(self.button.trigger)
            message.layout().addWidget(button)
        bar.pushWidget(message, level, 20)

    def receive(self, layers: list[QgsMapLayer]) -> None:
        for layer in layers:
            self.feature_actions.offer(layer)
            if hasattr(layer, "fields") and {"id", "ell_major"} <= set(layer.fields().names()):
                def slot(*_: Any, layer_id: str = layer.id()) -> None:
                    show_ellipses(layer_id)
                layer.selectionChanged.connect(slot)
                self.mirrored.append((layer.id(), slot))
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

    def start(self, name: str, layer: QgsMapLayer) -> None:
        if self.running is not None:
            raise Refusal("The last run has not finished yet.")
        algorithm = QgsApplication.processingRegistry().createAlgorithmById(f"ptolemy:{name}")
        parameters = reruns.parameters_for(name, layer)
        context, feedback = QgsProcessingContext(), Feedback()
        context.setProject(QgsProject.instance())
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
        self.running = (task, algorithm, context, feedback, layer.id(), parameters)
        task.executed.connect(self.finish)
        QgsApplication.taskManager().addTask(task)

    def finish(self, succeeded: bool, results: dict[str, Any]) -> None:
        from processing.core.ProcessingResults import resultsList
        from processing.gui.Postprocessing import handleAlgorithmResults
        if self.running is None or Desk.current is not self:
            return
        _, algorithm, context, feedback, earlier_id, _ = self.running
        self.running = None
        if not succeeded:
            self.say(" ".join(feedback.errors) or "Cancelled.", Qgis.MessageLevel.Critical)
            return
        project = QgsProject.instance()
        before = set(project.mapLayers())
        handleAlgorithmResults(algorithm, context, feedback)
        arrived = [layer for key, layer in project.mapLayers().items()
                   if key not in before and layer.customProperty("ptolemy/output")]
        earlier = project.mapLayer(earlier_id)
        if earlier is not None and all(layer.customProperty("ptolemy/output") != "OUTPUT" for layer in arrived):
            reruns.rejoin(earlier.customProperty("ptolemy/group"), arrived)
            self.iface.setActiveLayer(earlier)
        if results.get("REPORT"):
            resultsList.addResult(algorithm.icon(), algorithm.displayName(), time.localtime(), results["REPORT"])
        for warning in feedback.warnings:
            QgsMessageLog.logMessage(html.escape(warning), TITLE, Qgis.MessageLevel.Warning, False)
        summary = results.get("CHANGES_SUMMARY") or "Done."
        if results.get("MEDIAN_KM"):
            summary = f"Withheld places are missed by a median of {results['MEDIAN_KM']:.0f} km."
        self.say(summary + (f" Warnings in the report: {len(feedback.warnings)}." if feedback.warnings else ""))

    def begin_study(self, layer: QgsMapLayer) -> None:
        import processing
        rectified = reruns.layers_of(layer.customProperty("ptolemy/group")).get("OUTPUT", layer)
        parameters = reruns.parameters_for("study", rectified)
        parameters["PREVIOUS"] = rectified.id() if rectified.fields().lookupField("lon_rect") >= 0 else None
        processing.execAlgorithmDialog("ptolemy:study", parameters)

    def open_layout(self, _: Optional[QgsMapLayer] = None) -> None:
        """Of what the map shows."""
        canvas = self.iface.mapCanvas()
        view = canvas.extent()
        edges = (view.xMinimum(), view.yMinimum(), view.xMaximum(), view.yMaximum())
        added = self.library.ptolemy_add_layout(canvas.mapSettings().destinationCrs().toWkt().encode(),
                                                *map(ctypes.c_double, edges))
        answer = QgsApplication.instance().property("ptolemy_answer")
        if not added:
            raise Refusal(answer or "QGIS cannot make a layout of this view.")
        self.iface.openLayoutDesigner(QgsProject.instance().layoutManager().layoutByName(answer))


def show_ellipses(layer_id: str) -> None:
    """Tells the layers of ellipses of the same run which places are selected."""
    project = QgsProject.instance()
    source = project.mapLayer(layer_id)
    ids = "".join(f"|{feature['id']}|" for feature in source.selectedFeatures())
    for layer in project.mapLayers().values():
        if (hasattr(layer, "fields") and {"room", "ell_major"} <= set(layer.fields().names())
                and layer.customProperty("ptolemy/group") == source.customProperty("ptolemy/group")):
            QgsExpressionContextUtils.setLayerVariable(layer, "ptolemy_selected", ids)
            layer.triggerRepaint()


def act(layer: Optional[QgsMapLayer], action: Callable[[Desk, QgsMapLayer], None]) -> None:
    desk = Desk.current
    if desk is None:
        raise Refusal(f"This action needs the plugin {TITLE} to be enabled.")
    try:
        if layer is None:
            raise Refusal("Run “Rectify Ptolemy's places” from the toolbox first.")
        action(desk, layer)
    except (Refusal, OSError) as refusal:
        desk.say(str(refusal), Qgis.MessageLevel.Warning)


def decide(layer_id: str, fid: int, decision: str) -> None:
    layer = QgsProject.instance().mapLayer(layer_id)
    if Desk.current is None:
        decisions.record(layer, fid, decision)
    else:
        act(layer, lambda desk, clicked: desk.say(decisions.record(clicked, fid, decision), offer_run=True))


def run_again(layer_id: str = "") -> None:
    """Without a layer, the last rectification."""
    layer = QgsProject.instance().mapLayer(layer_id) if layer_id else reruns.latest("rectify")
    act(layer, lambda desk, result: desk.start(reruns.settings_of(result)["algorithm"], result))


def cross_validate(layer_id: str) -> None:
    act(QgsProject.instance().mapLayer(layer_id), lambda desk, result: desk.start("crossvalidate", result))


def make_layout(layer_id: str) -> None:
    act(QgsProject.instance().mapLayer(layer_id), Desk.open_layout)
