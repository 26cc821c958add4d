"""Records Accept and Reject: in the clicked layer, and in the project's layer Decisions, which outlives every run."""

import time
from pathlib import Path
from typing import Optional

from qgis.core import (QgsApplication, QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsDataProvider,
                       QgsExpression, QgsFeature, QgsFeatureRequest, QgsGeometry, QgsPointXY, QgsProject,
                       QgsVectorFileWriter, QgsVectorLayer)

MARK = "ptolemy/decisions"
FIELDS = ("id", "anc_name", "name", "decision", "origin")
COPY = "copied"
SAME_SITE_DEGREES = 0.001


class Refusal(Exception):
    """An action cannot be done. The message says why."""


def decisions_layer() -> Optional[QgsVectorLayer]:
    """Raises Refusal if its file is missing, since going on without it would drop the decisions."""
    layer = next((layer for layer in QgsProject.instance().mapLayers().values() if layer.customProperty(MARK)), None)
    if layer is not None and not layer.isValid():
        raise Refusal(f"The layer “{layer.name()}” holds your decisions, but its file {layer.source().split('|')[0]} "
                      "is missing. Repair the layer's source, or remove the layer to go on without them.")
    return layer


def waiting_room() -> Path:
    """Where decisions stay while the project has no file."""
    return Path(QgsApplication.qgisSettingsDirPath(), "ptolemy_decisions").resolve()


def write_file(rows: QgsVectorLayer, folder: Path) -> str:
    """Writes the rows to a new GeoPackage, and returns its source."""
    folder.mkdir(parents=True, exist_ok=True)
    stem = time.strftime("decisions_%Y-%m-%d")
    path = next(path for n in range(1, 1 << 20) if not (path := folder / f"{stem}_{n}.gpkg").exists())
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.layerName = "decisions"
    if QgsVectorFileWriter.writeAsVectorFormatV3(rows, str(path), QgsProject.instance().transformContext(), options)[0]:
        raise Refusal(f"The decisions cannot be written to {path}.")
    return f"{path}|layername=decisions"


def bring_home() -> None:
    """Puts decisions that were made before the project had a file beside that file, so that they move with it."""
    layer, home = decisions_layer(), QgsProject.instance().absolutePath()
    if layer is not None and home and not layer.isEditable() and (
            Path(layer.source().split("|")[0]).resolve().parent == waiting_room()):
        layer.setDataSource(write_file(layer, Path(home)), layer.name(), "ogr", QgsDataProvider.ProviderOptions())


def create_layer() -> QgsVectorLayer:
    project = QgsProject.instance()
    empty = QgsVectorLayer("Point?crs=EPSG:4326" + "".join(f"&field={name}:string" for name in FIELDS), "", "memory")
    layer = QgsVectorLayer(write_file(empty, Path(project.absolutePath() or waiting_room())), "Decisions", "ogr")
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
    """Sets decisions by feature id. A layer that the user is editing stays in that state.

    In any layer but Decisions itself they are marked as copies, which lapse when their original is deleted.
    """
    editing = layer.isEditable()
    if not editing and not layer.startEditing():
        return False
    columns = ["decision"]
    if not layer.customProperty(MARK) and layer.fields().lookupField("anc_name") >= 0:
        columns.append(COPY)
        if layer.fields().lookupField(COPY) < 0:
            layer.addAttribute(QgsVectorLayer(f"None?field={COPY}:string", "", "memory").fields().at(0))
    for fid, decision in changes.items():
        for column in columns:
            layer.changeAttributeValue(fid, layer.fields().lookupField(column), decision)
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
