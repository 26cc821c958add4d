"""Runs an algorithm again with the settings that its layers remember."""

import json
from typing import Any, Optional

from qgis.core import (QgsApplication, QgsMapLayer, QgsProcessing, QgsProcessingFeatureSourceDefinition,
                       QgsProcessingOutputLayerDefinition, QgsProject)

from .decisions import Refusal, decisions_layer

Parameters = dict[str, Any]


def settings_of(layer: QgsMapLayer) -> Parameters:
    stored = layer.customProperty("ptolemy/settings")
    if not stored:
        raise Refusal(f"The layer “{layer.name()}” was not made in this project, so its settings are unknown. "
                      "Run the algorithm from the toolbox once.")
    settings: Parameters = json.loads(stored)
    return settings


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
    """The layer's settings as far as the algorithm has them, with the project's decisions and temporary outputs."""
    algorithm = QgsApplication.processingRegistry().algorithmById(f"ptolemy:{algorithm_name}")
    settings = settings_of(layer)
    parameters: Parameters = dict(settings["values"])
    renewed: dict[str, Optional[QgsMapLayer]] = {"PREVIOUS": layer, "DECISIONS": decisions_layer()}
    if algorithm_name == "suggest":
        renewed["INPUT"] = latest("rectify")
    book, used = renewed["DECISIONS"], settings["sources"].get("DECISIONS")
    if book is not None and used and used["layer"] != book.id() and used["uri"]:
        raise Refusal(f"This run took its decisions from {used['uri']}. Copy them into the layer “{book.name()}”, "
                      "and run from the toolbox once.")
    for name, stored in settings["sources"].items():
        if renewed.get(name) is None:
            parameters[name] = source_of(name, stored)
    parameters.update({name: value.id() for name, value in renewed.items() if value is not None})

    for output in algorithm.destinationParameterDefinitions():
        wanted = output.name() in settings["outputs"] if algorithm_name == settings["algorithm"] else True
        if output.type() == "sink" and (wanted or output.name() == "CHANGES"):
            parameters[output.name()] = QgsProcessingOutputLayerDefinition(QgsProcessing.TEMPORARY_OUTPUT,
                                                                           QgsProject.instance())
        elif output.name() in ("REPORT", "MODEL") and wanted:
            parameters[output.name()] = QgsProcessing.TEMPORARY_OUTPUT
    return {name: value for name, value in parameters.items() if algorithm.parameterDefinition(name)}
