"""What the layers' actions and the toolbar do on the desktop. Stored styles call the four functions at the end."""

import ctypes
import html
import time
from typing import Any, Callable, Optional

from qgis.core import (Qgis, QgsApplication, QgsExpressionContextUtils, QgsMapLayer, QgsMessageLog,
                       QgsProcessingAlgRunnerTask, QgsProcessingContext, QgsProcessingFeedback, QgsProject)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QPushButton

from . import TITLE, decisions, reruns
from .decisions import Refusal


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
        self.button = QAction(QIcon(":/ptolemy/icons/rectify.svg"), "Rectify again", iface.mainWindow())
        self.button.setObjectName("ptolemyRectifyAgain")
        self.button.triggered.connect(lambda: run_again())
        iface.addToolBarIcon(self.button)
        iface.addPluginToMenu(TITLE, self.button)
        QgsProject.instance().layersAdded.connect(self.receive)
        self.receive(list(QgsProject.instance().mapLayers().values()))
        Desk.current = self

    def close(self) -> None:
        Desk.current = None
        if self.running is not None:
            self.running[0].cancel()
            self.running[0].waitForFinished()
        QgsProject.instance().layersAdded.disconnect(self.receive)
        for layer_id, slot in self.mirrored:
            if (layer := QgsProject.instance().mapLayer(layer_id)) is not None:
                layer.selectionChanged.disconnect(slot)
        self.iface.removeToolBarIcon(self.button)
        self.iface.removePluginMenu(TITLE, self.button)
        self.button.deleteLater()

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
            canvas = self.iface.mapCanvas()
            extent = canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent())
            if layer.featureCount() > 0 and (first or not canvas.extent().intersects(extent)):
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
        self.running = (task, algorithm, context, feedback)
        task.executed.connect(self.finish)
        QgsApplication.taskManager().addTask(task)

    def finish(self, succeeded: bool, results: dict[str, Any]) -> None:
        from processing.core.ProcessingResults import resultsList
        from processing.gui.Postprocessing import handleAlgorithmResults
        if self.running is None or Desk.current is not self:
            return
        _, algorithm, context, feedback = self.running
        self.running = None
        if not succeeded:
            self.say(" ".join(feedback.errors) or "Cancelled.", Qgis.MessageLevel.Critical)
            return
        handleAlgorithmResults(algorithm, context, feedback)
        if results.get("REPORT"):
            resultsList.addResult(algorithm.icon(), algorithm.displayName(), time.localtime(), results["REPORT"])
        for warning in feedback.warnings:
            QgsMessageLog.logMessage(html.escape(warning), TITLE, Qgis.MessageLevel.Warning, False)
        summary = results.get("CHANGES_SUMMARY") or "Done."
        if results.get("MEDIAN_KM"):
            summary = f"Withheld places are missed by a median of {results['MEDIAN_KM']:.0f} km."
        self.say(summary + (f" Warnings in the report: {len(feedback.warnings)}." if feedback.warnings else ""))

    def open_layout(self, layer: QgsMapLayer) -> None:
        added = self.library.ptolemy_add_layout(layer.id().encode())
        answer = QgsApplication.instance().property("ptolemy_answer")
        if not added:
            raise Refusal(answer or "This layer holds no rectified places.")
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
