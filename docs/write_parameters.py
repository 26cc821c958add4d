"""Prints docs/parameters.md from the provider's own help. scripts/reference runs it."""

import os
import re
import sys
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsProcessingParameterDefinition

INTRODUCTION = """# Algorithms and their parameters

The provider's id is `ptolemy`, so `rectify` is `ptolemy:rectify` in models and in `qgis_process`. The columns of
each output are in [Fields](fields.md). `scripts/reference` writes this page from the plugin's own help.

Angles are text in [any notation](your-data.md#angles), or another algorithm's number. A parameter marked * is required.
"""
SHARED = re.compile(r"((ANCIENT|MODERN)_\w+|DECISIONS|NOTATION|ENCODING)$")
OWN_IN_A_STUDY = ("ANCIENT", "MODERN", "GAZETTEER", "PREVIOUS", "REPORT")
OPTIONAL = (Qgis.ProcessingParameterFlag.Optional if Qgis.versionInt() >= 33600
            else QgsProcessingParameterDefinition.FlagOptional)
HEADER = "| Parameter | Default | Meaning |\n| --- | --- | --- |"


def row(parameter: Any) -> str:
    required = not parameter.flags() & OPTIONAL
    default = "" if parameter.defaultValue() is None else str(parameter.defaultValue()).lower()
    title = f"Output: {parameter.description()}" if parameter.isDestination() else parameter.description()
    meaning = f"{title}. {parameter.help()}".replace("|", "\\|")
    return f"| `{parameter.name()}`{' *' if required else ''} | {default} | {meaning} |"


def page(provider: Any) -> str:
    shared = [row(p) for p in provider.algorithm("rectify").parameterDefinitions() if SHARED.match(p.name())]
    parts = [INTRODUCTION.strip()]
    for algorithm in sorted(provider.algorithms(), key=lambda a: str(a.name())):
        rows = [row(parameter) for parameter in algorithm.parameterDefinitions()]
        inherited = algorithm.name() == "study"
        if inherited:
            rows = [row(p) for p in algorithm.parameterDefinitions() if p.name() in OWN_IN_A_STUDY or not any(
                provider.algorithm(other).parameterDefinition(p.name()) for other in ("rectify", "identify"))]
        parts += [f"## {algorithm.name()}", f"**{algorithm.displayName()}.** {algorithm.shortHelpString()}"]
        common = set(shared) <= set(rows)
        parts.append("\n".join([HEADER] + [line for line in rows if not (common and line in shared)]))
        if inherited:
            parts.append("It also takes every setting of [identify](#identify) and [rectify](#rectify), the "
                         "[input options](#input-options), and Rectify's outputs `MODEL`, `MAP`, `FIGURE` and "
                         "`LINKED_PLACES`.")
        if common:
            parts.append("It also takes the [input options](#input-options).")
        values = [output for output in algorithm.outputDefinitions() if not algorithm.parameterDefinition(output.name())
                  or not algorithm.parameterDefinition(output.name()).isDestination()]
        if values:
            lines = [f"| `{output.name()}` | {output.description()} |" for output in values]
            parts.append("\n".join(["| Result | Meaning |", "| --- | --- |"] + lines))
    parts += ["## Input options", "For every algorithm that takes `ANCIENT` and `MODERN`."]
    parts.append("\n".join([HEADER] + shared))
    return "\n\n".join(parts) + "\n"


def main() -> None:
    application = QgsApplication([], False)
    application.initQgis()
    sys.path.insert(0, os.environ["QGIS_PLUGINPATH"])
    plugin = __import__("ptolemy_rectify").classFactory(None)
    plugin.initProcessing()
    sys.stdout.buffer.write(page(application.processingRegistry().providerById("ptolemy")).encode())
    plugin.unload()
    application.exitQgis()


if __name__ == "__main__":
    main()
