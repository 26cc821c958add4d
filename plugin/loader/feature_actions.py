"""The buttons Accept and Reject of a result's rows. The plugin registers them, so that no style holds code."""

from typing import Any, Callable

from qgis.core import Qgis, QgsFeature, QgsMapLayer, QgsProject
from qgis.gui import QgsGui, QgsMapLayerAction

from . import command

Decide = Callable[[str, int, str], None]


class FeatureActions:
    def __init__(self, parent: Any, decide: Decide) -> None:
        self.parent, self.decide = parent, decide
        self.actions: dict[str, list[QgsMapLayerAction]] = {}
        QgsProject.instance().layerWillBeRemoved[str].connect(self.withdraw)

    def close(self) -> None:
        QgsProject.instance().layerWillBeRemoved[str].disconnect(self.withdraw)
        for layer_id in list(self.actions):
            self.withdraw(layer_id)

    def offer(self, layer: QgsMapLayer) -> None:
        self.withdraw(layer.id())
        targets = getattr(Qgis, "MapLayerActionTarget", None) or QgsMapLayerAction.Target
        for title, decision in (command("offers", layer.id()) or {}).items():
            def slot(clicked: QgsMapLayer, feature: QgsFeature, *_: Any, decision: str = decision) -> None:
                self.decide(clicked.id(), feature.id(), decision)
            action = QgsMapLayerAction(title, self.parent, layer, targets.SingleFeature)
            (getattr(action, "triggeredForFeatureV2", None) or action.triggeredForFeature).connect(slot)
            QgsGui.mapLayerActionRegistry().addMapLayerAction(action)
            self.actions.setdefault(layer.id(), []).append(action)

    def withdraw(self, layer_id: str) -> None:
        for action in self.actions.pop(layer_id, []):
            QgsGui.mapLayerActionRegistry().removeMapLayerAction(action)
            action.deleteLater()
