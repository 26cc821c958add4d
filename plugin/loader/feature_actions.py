"""The buttons Accept and Reject of a result's rows. The plugin registers them, so that no style holds code."""

from typing import Any, Callable

from qgis.core import Qgis, QgsFeature, QgsMapLayer, QgsProject
from qgis.gui import QgsGui, QgsMapLayerAction

Decide = Callable[[str, int, str], None]


def offers_for(layer: QgsMapLayer) -> dict[str, str]:
    """Decisions by the titles of their buttons. A study is decided in its panel."""
    if not hasattr(layer, "fields") or any(layer.customProperty(f"ptolemy/{mark}") for mark in ("study", "decisions")):
        return {}
    # The styles of release 0.2 bring their own buttons, which QGIS 4 does not run.
    if Qgis.versionInt() < 40000 and any("ptolemy_rectify" in a.command() for a in layer.actions().actions()):
        return {}
    names = set(layer.fields().names())
    if {"id", "anc_name", "decision", "origin", "lon_pred"} <= names:
        return {"Accept": "accepted", "Reject": "rejected"}
    return {"Reject its identification": "rejected"} if {"id", "lon_rect", "dlon", "status"} <= names else {}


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
        for title, decision in offers_for(layer).items():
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
