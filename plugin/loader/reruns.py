"""Runs an algorithm again with the settings that its layers remember."""

import json
import os
import re
from typing import Any, Optional

from qgis.core import (QgsApplication, QgsFeatureRequest, QgsMapLayer, QgsProcessing,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingOutputLayerDefinition, QgsProject)

from .decisions import Refusal, decisions_layer

Parameters = dict[str, Any]
# The attribute of a layer in a project's file that tells in which folder the project was saved.
HOME = "ptolemyHome"


def settings_of(layer: QgsMapLayer) -> Parameters:
    stored = layer.customProperty("ptolemy/settings")
    if not stored:
        raise Refusal(f"The layer “{layer.name()}” was not made in this project, so its settings are unknown. "
                      "Run the algorithm from the toolbox once.")
    settings: Parameters = json.loads(stored)
    return settings


def home() -> str:
    return str(os.path.realpath(QgsProject.instance().absolutePath()))


def follow_move(document: Any) -> None:
    """Call it when a project has been read. The files that lay in its folder are now in its new one."""
    elements = document.elementsByTagName("maplayer")
    for element in (elements.at(n).toElement() for n in range(elements.count())):
        layer = QgsProject.instance().mapLayer(element.firstChildElement("id").text())
        if layer is None or not layer.customProperty("ptolemy/settings"):
            continue
        settings, old = settings_of(layer), element.attribute(HOME)
        for source in settings["sources"].values():
            source["uri"] = moved(source["uri"], old)
        for name, uri in settings.get("files", {}).items():
            settings["files"][name] = moved(uri, old)
        if settings != settings_of(layer):
            layer.setCustomProperty("ptolemy/settings", json.dumps(settings))


def moved(uri: str, old_home: str) -> str:
    path, bar, rest = uri.partition("|")
    if not path:
        return uri
    parts, old = (re.split(r"[/\\]", text)
                  for text in (os.path.realpath(path) if os.path.isabs(path) else path, old_home))
    if old_home:
        return os.path.join(home(), *parts[len(old):]) + bar + rest if parts[:len(old)] == old else uri
    # Projects of release 0.2 do not know their old folder, so a missing file is looked for below the new one.
    tails = (os.path.join(home(), *parts[start:]) for start in range(1, len(parts)))
    return uri if os.path.exists(path) else next((tail + bar + rest for tail in tails if os.path.isfile(tail)), uri)


def run_number(layer: QgsMapLayer) -> int:
    number = str(layer.customProperty("ptolemy/group") or "").rpartition(" ")[2]
    return int(number) if number.isdigit() else 0


def latest(algorithm: str) -> Optional[QgsMapLayer]:
    """The main output of the algorithm's last run."""
    layers = [layer for layer in QgsProject.instance().mapLayers().values()
              if layer.customProperty("ptolemy/output") == "OUTPUT" and settings_of(layer)["algorithm"] == algorithm]
    return max(layers, key=run_number, default=None)


def source_of(name: str, stored: Parameters) -> Any:
    value = stored["layer"] if QgsProject.instance().mapLayer(stored["layer"]) else stored["uri"]
    if not value:
        raise Refusal(f"The temporary layer that was {name} is no longer in the project.")
    if not (stored["selected"] or stored["filter"] or stored["limit"] >= 0):
        return value
    source = QgsProcessingFeatureSourceDefinition(value, stored["selected"], int(stored["limit"]))
    if stored["filter"]:
        source.filterExpression = stored["filter"]
    return source


def parameters_for(algorithm_name: str, layer: QgsMapLayer) -> Parameters:
    """The layer's settings as far as the algorithm has them, with the project's decisions."""
    algorithm = QgsApplication.processingRegistry().algorithmById(f"ptolemy:{algorithm_name}")
    settings = settings_of(layer)
    parameters: Parameters = dict(settings["values"])
    book, used = decisions_layer(), settings["sources"].get("DECISIONS")
    if book is not None and used and used["layer"] != book.id() and used["uri"]:
        raise Refusal(f"This run took its decisions from {used['uri']}. Copy them into the layer “{book.name()}”, "
                      "and run from the toolbox once.")
    # The previous result is a copy, since the run may replace its file.
    renewed: Parameters = {"PREVIOUS": layer.materialize(QgsFeatureRequest()), "DECISIONS": book and book.id()}
    if algorithm_name == "suggest" and (rectified := latest("rectify")) is not None:
        renewed["INPUT"] = rectified.id()
    for name, stored in settings["sources"].items():
        if renewed.get(name) is None:
            parameters[name] = source_of(name, stored)
    parameters.update({name: value for name, value in renewed.items() if value is not None})

    same = algorithm_name == settings["algorithm"]
    for output in algorithm.destinationParameterDefinitions() if algorithm_name != "study" else []:
        wanted = output.name() in settings["outputs"] if same else True
        file = settings.get("files", {}).get(output.name()) if same else None
        if same and not file and "files" not in settings:
            file = file_of(output.name(), layer)
        if output.type() == "sink" and (wanted or output.name() == "CHANGES"):
            parameters[output.name()] = QgsProcessingOutputLayerDefinition(file or QgsProcessing.TEMPORARY_OUTPUT,
                                                                           QgsProject.instance())
        elif file or (output.name() in ("REPORT", "MODEL") and wanted):
            parameters[output.name()] = file or QgsProcessing.TEMPORARY_OUTPUT
    return {name: value for name, value in parameters.items() if algorithm.parameterDefinition(name)}


def layers_of(group: str) -> dict[str, QgsMapLayer]:
    """A run's layers by their outputs."""
    return {layer.customProperty("ptolemy/output"): layer for layer in QgsProject.instance().mapLayers().values()
            if layer.customProperty("ptolemy/group") == group}


def file_of(output: str, sibling: QgsMapLayer) -> Optional[str]:
    """For release 0.2, whose settings name no files: the one that the output's layer shows."""
    layer = layers_of(sibling.customProperty("ptolemy/group")).get(output)
    return layer.source().split("|subset=")[0] if layer is not None and layer.providerType() == "ogr" else None


def rejoin(group: str, arrived: list[QgsMapLayer]) -> None:
    """A run that has rewritten its files keeps its group, where its new temporary layers replace the old ones."""
    project = QgsProject.instance()
    root, earlier = project.layerTreeRoot(), layers_of(group)
    for layer in arrived if "OUTPUT" in earlier else []:
        old, node = earlier.get(layer.customProperty("ptolemy/output")), root.findLayer(layer)
        beside = root.findLayer(old or earlier["OUTPUT"])
        beside.parent().insertChildNode(beside.parent().children().index(beside) + 1, node.clone())
        parent = node.parent()
        parent.removeChildNode(node)
        if parent is not root and not parent.children():
            parent.parent().removeChildNode(parent)
        layer.setCustomProperty("ptolemy/group", group)
        if old is not None:
            project.removeMapLayer(old)
