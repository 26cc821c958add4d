"""Loads the Ptolemy Rectifier's C++ provider, since qgis_process loads Python plugins only."""

import contextlib
import ctypes
import hashlib
import json
import os
import platform
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, Optional

from qgis.core import Qgis, QgsApplication, QgsMessageLog

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .desktop import Desktop

TITLE = "Ptolemy Rectifier"
FOLDER = Path(__file__).resolve().parent
REBUILD = (f"The plugin in {FOLDER} must be built again for this QGIS. Run scripts/install, or install the zip that "
           "scripts/package writes. Your studies and decisions are not affected.")


class LoadError(Exception):
    """The library cannot be used. The message says why and what to do."""


def release(number: int) -> str:
    return f"{number // 10000}.{number // 100 % 100}.{number % 100}"


def platform_name(system: str, processor: str) -> str:
    synonyms = {"amd64": "x86_64", "aarch64": "arm64"}
    return f"{system} {synonyms.get(processor.lower(), processor.lower())}"


def running_processor() -> str:
    """That of this process. Windows on Arm names the machine's, even to a program that it emulates."""
    return sysconfig.get_platform().split("-")[-1] if platform.system() == "Windows" else platform.machine()


def check_gdal(built_for: str) -> None:
    """OSGeo4W updates GDAL without QGIS. GDAL keeps its C++ interface only among the patches of one release."""
    from osgeo import gdal
    running = gdal.VersionInfo("RELEASE_NAME")
    if built_for.split(".")[:2] != running.split(".")[:2]:
        raise LoadError(f"The library was built for GDAL {built_for}, but this QGIS has GDAL {running}. {REBUILD}")


def library_path() -> Path:
    """The library, but only if it was built for this very QGIS and GDAL: another's could crash the process."""
    try:
        build = json.loads((FOLDER / "build.json").read_text(encoding="utf-8"))
        path: Path = FOLDER / build["library"]
        built_for = release(int(build["qgis"])), platform_name(build["system"], build["processor"])
        gdal = str(build["gdal"])
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise LoadError(f"build.json in {FOLDER} is missing or damaged ({error}). {REBUILD}") from error
    running = release(Qgis.versionInt()), platform_name(platform.system(), running_processor())
    if built_for != running:
        raise LoadError(
            f"The library was built for QGIS {' on '.join(built_for)}, "
            f"but this is QGIS {' on '.join(running)}. {REBUILD}"
        )
    check_gdal(gdal)
    if not path.is_file():
        raise LoadError(f"The library {path} is missing. {REBUILD}")
    return path


def working_copy(path: Path) -> Path:
    """A copy in the profile, named after its content.

    QGIS installs an upgrade by overwriting the plugin's files, which crashes a process that has one of them
    loaded; and a process never loads a library again under a name that it knows.
    """
    content = path.read_bytes()
    folder = Path(QgsApplication.qgisSettingsDirPath()).resolve() / "cache" / FOLDER.name
    copy = folder / f"{hashlib.sha256(content).hexdigest()[:16]}{path.suffix}"
    if not copy.is_file() or copy.read_bytes() != content:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=folder, delete=False) as draft:
            draft.write(content)
        os.replace(draft.name, copy)
    for other in set(folder.glob(f"*{path.suffix}")) - {copy}:
        with contextlib.suppress(OSError):  # Windows keeps a library that is loaded
            other.unlink()
    return copy


def open_library() -> ctypes.CDLL:
    path = library_path()
    try:
        try:
            library = ctypes.CDLL(str(working_copy(path)))
        except OSError:
            # The profile may be read-only or forbid programs. Then no upgrade installs there either.
            library = ctypes.CDLL(str(path))
    except OSError as error:
        raise LoadError(f"The library {path} does not load on this system ({error}). {REBUILD}") from error
    if not hasattr(library, "ptolemy_register"):
        raise LoadError(f"{path} is not this plugin's library. {REBUILD}")
    return library


class Refusal(Exception):
    """A command cannot be done. The message says why."""


class Plugin:
    # The one whose library is loaded.
    current: Optional["Plugin"] = None

    def __init__(self, iface: Optional["QgisInterface"]) -> None:
        self.iface = iface
        self.library: Optional[ctypes.CDLL] = None
        self.desktop: Optional["Desktop"] = None

    def initProcessing(self) -> None:
        try:
            library = open_library()
            QgsApplication.instance().setProperty("ptolemy_folder", str(FOLDER))
            if not library.ptolemy_register():
                raise LoadError("QGIS refused the Processing provider.")
        except LoadError as error:
            self.report(str(error))
        else:
            self.library = library
            Plugin.current = self

    def initGui(self) -> None:
        self.initProcessing()
        if self.library is not None and self.iface is not None:
            from .desktop import Desktop
            self.desktop = Desktop(self.iface)

    def unload(self) -> None:
        if self.desktop is not None:
            self.desktop.close()
            self.desktop = None
        if self.library is not None:
            self.library.ptolemy_unregister()
            self.library = None
            Plugin.current = None

    def report(self, message: str) -> None:
        QgsMessageLog.logMessage(message, TITLE, Qgis.MessageLevel.Critical)
        if self.iface is not None:
            self.iface.messageBar().pushCritical(TITLE, message)
        elif sys.stderr is not None:
            print(f"{TITLE}: {message}", file=sys.stderr, flush=True)


def command(name: str, *arguments: object) -> Any:
    """Has the library do one of the commands that plugin/app/panel/desktop.h lists, and returns its answer."""
    if Plugin.current is None or Plugin.current.library is None:
        raise Refusal(f"This action needs the plugin {TITLE} to be enabled.")
    done = Plugin.current.library.ptolemy_command(json.dumps([name, *arguments]).encode())
    answer = QgsApplication.instance().property("ptolemy_answer")
    if not done:
        raise Refusal(answer)
    return answer


def classFactory(iface: Optional["QgisInterface"]) -> Plugin:
    return Plugin(iface)
