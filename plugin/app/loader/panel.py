"""Docks the library's panel and connects it with the map. panel/panel.h names the actions that they share."""

from typing import Any

from qgis.core import (QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsCsException, QgsGeometry, QgsPointXY,
                       QgsProject)
from qgis.gui import QgsDockWidget, QgsMapToolEmitPoint, QgsVertexMarker
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, Qt
from qgis.PyQt.QtGui import QColor, QIcon
from qgis.PyQt.QtWidgets import QDockWidget, QWidget

from . import command

# A place is shown with about this many degrees of its surroundings.
SURROUNDINGS = 1.0
# Of the panel when it first opens, in characters.
WIDTH = 56


class Dock:
    def __init__(self, iface: Any) -> None:
        self.iface, self.canvas = iface, iface.mapCanvas()
        self.panel = sip.wrapinstance(command("open"), QWidget)
        self.dock = QgsDockWidget("Ptolemy's places", iface.mainWindow())
        self.dock.setObjectName("ptolemyDock")
        self.dock.setWidget(self.panel)
        iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.dock)
        self.dock.hide()
        self.switch = self.dock.toggleViewAction()
        self.switch.setIcon(QIcon(":/ptolemy/icons/ptolemy.svg"))

        self.marker = QgsVertexMarker(self.canvas)
        self.marker.setIconType(QgsVertexMarker.IconType.ICON_CIRCLE)
        self.marker.setIconSize(22)
        self.marker.setPenWidth(2)
        self.marker.setColor(QColor(0xD7, 0x19, 0x1C))
        self.marker.hide()
        self.tool = QgsMapToolEmitPoint(self.canvas)
        self.earlier_tool: Any = None
        self.tool.canvasClicked.connect(self.pick)
        self.picking = self.action("ptolemyPicking")
        # Queued, since QGIS is in the middle of changing its tool.
        self.tool.deactivated.connect(lambda: self.picking.setChecked(self.tool.isActive()),
                                      Qt.ConnectionType.QueuedConnection)
        self.picking.toggled.connect(self.switch_tool)
        self.action("ptolemyWantsDock").triggered.connect(lambda: self.come_forward())
        self.action("ptolemyMarks").triggered.connect(lambda: self.mark())
        self.dock.visibilityChanged.connect(lambda shown: None if shown else self.marker.hide())

    def close(self) -> None:
        self.picking.setChecked(False)
        self.iface.removeDockWidget(self.dock)
        self.canvas.scene().removeItem(self.marker)
        # At once, since an upgrade may replace the library.
        sip.delete(self.dock)
        sip.delete(self.tool)
        command("close")

    def come_forward(self) -> None:
        """Above or below the toolbox it would have half of a laptop's screen, so it takes a tab beside it."""
        window = self.iface.mainWindow()
        if not self.dock.isVisible() and not self.dock.isFloating() and not window.tabifiedDockWidgets(self.dock):
            for other in window.findChildren(QDockWidget):
                if (other is not self.dock and other.isVisible() and not other.isFloating()
                        and window.dockWidgetArea(other) == window.dockWidgetArea(self.dock)):
                    window.tabifyDockWidget(other, self.dock)
                    break
            window.resizeDocks([self.dock], [WIDTH * self.dock.fontMetrics().averageCharWidth()],
                               Qt.Orientation.Horizontal)
        self.dock.setUserVisible(True)

    def action(self, name: str) -> Any:
        return self.panel.findChild(QObject, name)

    def to_canvas(self) -> QgsCoordinateTransform:
        return QgsCoordinateTransform(QgsCoordinateReferenceSystem("EPSG:4326"),
                                      self.canvas.mapSettings().destinationCrs(), QgsProject.instance())

    def switch_tool(self, picking: bool) -> None:
        if picking:
            self.earlier_tool = self.canvas.mapTool()
            self.canvas.setMapTool(self.tool)
        elif self.tool.isActive() and self.canvas.mapTool() is self.tool:
            self.canvas.unsetMapTool(self.tool)
            if self.earlier_tool is not None and not sip.isdeleted(self.earlier_tool):
                self.canvas.setMapTool(self.earlier_tool)

    def pick(self, point: QgsPointXY, button: Any) -> None:
        if button != Qt.MouseButton.LeftButton:
            self.picking.setChecked(False)
            return
        forward = self.to_canvas()
        try:
            degrees = QgsCoordinateTransform(forward.destinationCrs(), forward.sourceCrs(),
                                             QgsProject.instance()).transform(point)
            self.action("ptolemyPicked").setData([degrees.x(), degrees.y()])
        except QgsCsException:
            self.action("ptolemyPicked").setData([])
        self.action("ptolemyPicked").trigger()

    def mark(self) -> None:
        marks = self.action("ptolemyMarks").data()
        self.marker.setVisible("site" in marks)
        try:
            if "site" in marks:
                self.marker.setCenter(self.to_canvas().transform(QgsPointXY(*marks["site"])))
            if marks["move"] and marks.get("points"):
                box = QgsGeometry.fromMultiPointXY([QgsPointXY(*p) for p in marks["points"]]).boundingBox()
                box.grow(SURROUNDINGS)
                self.canvas.setExtent(self.to_canvas().transformBoundingBox(box))
                self.canvas.refresh()
        except QgsCsException:
            self.marker.hide()
