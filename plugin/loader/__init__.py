"""Loads the Ptolemy Rectifier's C++ provider, since qgis_process loads Python plugins only."""

import ctypes
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Optional

from qgis.core import Qgis, QgsMessageLog

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

TITLE = "Ptolemy Rectifier"
FOLDER = Path(__file__).resolve().parent
REBUILD = "Build the plugin for this QGIS with scripts/package, and install that zip."


class LoadError(Exception):
    """The library cannot be used. The message says why and what to do."""


def open_library() -> ctypes.CDLL:
    """Opens the library, but only if it was built for this QGIS: another's could crash the process."""
    try:
        build = json.loads((FOLDER / "build.json").read_text(encoding="utf-8"))
        path = FOLDER / build["library"]
        built_for = divmod(int(build["qgis"]) // 100, 100)
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise LoadError(f"build.json in {FOLDER} is missing or damaged ({error}). {REBUILD}") from error
    running = divmod(Qgis.QGIS_VERSION_INT // 100, 100)
    if built_for != running:
        raise LoadError(
            f"The library was built for QGIS {built_for[0]}.{built_for[1]}, "
            f"but this is QGIS {running[0]}.{running[1]}. {REBUILD}"
        )
    if not path.is_file():
        raise LoadError(f"The library {path} is missing. {REBUILD}")
    try:
        library = ctypes.CDLL(str(path))
    except OSError as error:
        raise LoadError(f"The library {path} does not load on this system ({error}). {REBUILD}") from error
    if not hasattr(library, "ptolemy_register"):
        raise LoadError(f"{path} is not this plugin's library. {REBUILD}")
    return library


class Plugin:
    def __init__(self, iface: Optional["QgisInterface"]) -> None:
        self.iface = iface
        self.library: Optional[ctypes.CDLL] = None

    def initProcessing(self) -> None:
        try:
            library = open_library()
            if not library.ptolemy_register():
                raise LoadError("QGIS refused the Processing provider.")
        except LoadError as error:
            self.report(str(error))
        else:
            self.library = library

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.library is not None:
            self.library.ptolemy_unregister()
            self.library = None

    def report(self, message: str) -> None:
        QgsMessageLog.logMessage(message, TITLE, Qgis.Critical)
        if self.iface is not None:
            self.iface.messageBar().pushCritical(TITLE, message)
        elif sys.stderr is not None:
            print(f"{TITLE}: {message}", file=sys.stderr, flush=True)


def classFactory(iface: Optional["QgisInterface"]) -> Plugin:
    return Plugin(iface)
