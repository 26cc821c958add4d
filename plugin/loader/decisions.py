"""Records Accept and Reject: in the clicked layer, and in the project's layer Decisions, which outlives every run."""

import time
from pathlib import Path
from typing import Optional

from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsExpression,
                       QgsFeature, QgsFeatureRequest, QgsGeometry, QgsPointXY, QgsProject, QgsVectorFileWriter,
                       QgsVectorLayer)

MARK = "ptolemy/decisions"
FIELDS = ("id", "anc_name", "name", "decision", "origin")
SAME_SITE_DEGREES = 0.001


class Refusal(Exception):
    """An action cannot be done. The message says why."""


def decisions_layer() -> Optional[QgsVectorLayer]:
    layers = QgsProject.instance().mapLayers().values()
    return next((layer for layer in layers if layer.customProperty(MARK) and layer.isValid()), None)


def create_layer() -> QgsVectorLayer:
    """A GeoPackage beside the project, or in the profile while the project has no file."""
    project = QgsProject.instance()
    folder = Path(project.absolutePath() or Path(QgsApplication.qgisSettingsDirPath(), "ptolemy_decisions"))
    folder.mkdir(parents=True, exist_ok=True)
    stem = time.strftime("decisions_%Y-%m-%d")
    path = next(path for n in range(1, 1 << 20) if not (path := folder / f"{stem}_{n}.gpkg").exists())
    empty = QgsVectorLayer("Point?crs=EPSG:4326" + "".join(f"&field={name}:string" for name in FIELDS), "", "memory")
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.layerName = "decisions"
    QgsVectorFileWriter.writeAsVectorFormatV3(empty, str(path), project.transformContext(), options)
    layer = QgsVectorLayer(f"{path}|layername=decisions", "Decisions", "ogr")
    if not layer.isValid():
        raise Refusal(f"The decision was not recorded: {path} cannot be written.")
    layer.setCustomProperty(MARK, True)
    project.addMapLayer(layer, False)
    project.layerTreeRoot().insertLayer(0, layer).setItemVisibilityChecked(False)
    return layer


def text(feature: QgsFeature, *names: str) -> str:
    """The first of these fields that has a value."""
    values = (feature[name] for name in names if feature.fields().lookupField(name) >= 0)
    return next((str(value) for value in values if value), "")


def rows_of(layer: QgsVectorLayer, place: str) -> list[QgsFeature]:
    return list(layer.getFeatures(QgsFeatureRequest(QgsExpression(f'"id" = {QgsExpression.quotedString(place)}'))))


def site_of(layer: QgsVectorLayer, feature: QgsFeature) -> tuple[QgsPointXY, str, str]:
    """The position in WGS 84, the site's name and the place's, for a candidate or a rectified place."""
    if layer.fields().lookupField("lon_rect") >= 0 and layer.fields().lookupField("anc_name") < 0:
        if text(feature, "status") in ("unidentified", "no_coordinates"):
            raise Refusal("This place has no identification.")
        lon, lat = (float(feature[f"{axis}_rect"]) - float(feature[f"d{axis}"]) / 60 for axis in ("lon", "lat"))
        return QgsPointXY(lon, lat), text(feature, "match"), text(feature, "name")
    if feature.geometry().isEmpty():
        raise Refusal("This row has no position.")
    transform = QgsCoordinateTransform(layer.crs(), QgsCoordinateReferenceSystem("EPSG:4326"), QgsProject.instance())
    position = transform.transform(QgsPointXY(feature.geometry().vertexAt(0)))
    return position, text(feature, "name"), text(feature, "anc_name")


def save(layer: QgsVectorLayer, changes: dict[int, Optional[str]], new: Optional[QgsFeature] = None) -> bool:
    """Sets decisions by feature id. A layer that the user is editing stays in that state."""
    editing = layer.isEditable()
    if not editing and not layer.startEditing():
        return False
    for fid, decision in changes.items():
        layer.changeAttributeValue(fid, layer.fields().lookupField("decision"), decision)
    if new is not None:
        layer.addFeature(new)
    if not editing and not layer.commitChanges():
        layer.rollBack()
        return False
    layer.triggerRepaint()
    return True


def superseded(rows: list[QgsFeature], decision: str) -> dict[int, Optional[str]]:
    """A place has one accepted site."""
    return {row.id(): None for row in rows if decision == text(row, "decision") == "accepted"}


def record(layer: QgsVectorLayer, fid: int, decision: str) -> str:
    """Returns a sentence for the user. Raises Refusal."""
    feature = layer.getFeature(fid)
    if not feature.isValid():
        raise Refusal("This row no longer exists.")
    place = str(feature["id"])
    position, name, ancient_name = site_of(layer, feature)

    book = decisions_layer() or create_layer()
    earlier = rows_of(book, place)
    changes = superseded(earlier, decision)
    same = [row for row in earlier
            if not row.geometry().isEmpty() and position.distance(row.geometry().asPoint()) < SAME_SITE_DEGREES]
    changes.update({row.id(): decision for row in same})
    entry = QgsFeature(book.fields())
    entry.setGeometry(QgsGeometry.fromPointXY(position))
    for field, value in zip(FIELDS, (place, ancient_name, name, decision, text(feature, "origin"))):
        entry[field] = value
    if not save(book, changes, None if same else entry):
        raise Refusal(f"The decision was not recorded: {book.source()} cannot be written.")

    if layer.fields().lookupField("decision") >= 0:
        save(layer, {**superseded(rows_of(layer, place), decision), fid: decision})
    return f"{decision.capitalize()}: {ancient_name or place} = {name or 'this site'}."
