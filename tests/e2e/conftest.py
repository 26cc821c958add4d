"""Everything here runs the plugin from its unpacked zip, in a scratch QGIS profile."""

import json
import os
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import pytest

from browser import Browser
from helpers import QGIS_PROCESS


@pytest.fixture(scope="session")
def profile(tmp_path_factory):
    folder = tmp_path_factory.mktemp("profile")
    with zipfile.ZipFile(os.environ["PTOLEMY_ZIP"]) as archive:
        archive.extractall(folder / "plugins")
    (folder / "home").mkdir(mode=0o700)
    original = dict(os.environ)
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME", "QGIS_CUSTOM_CONFIG_PATH"):
        os.environ.pop(name, None)
    os.environ.update(HOME=str(folder / "home"), XDG_RUNTIME_DIR=str(folder / "home"), LC_ALL="C.UTF-8",
                      QGIS_PLUGINPATH=str(folder / "plugins"), QT_QPA_PLATFORM="offscreen")
    subprocess.run([QGIS_PROCESS, "plugins", "enable", "ptolemy_rectify"], check=True, capture_output=True)
    return SimpleNamespace(plugin=folder / "plugins" / "ptolemy_rectify", original_environment=original)


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def cli(profile):
    """Runs a real qgis_process, and returns its exit status, its results and all that it printed."""
    def call(algorithm, prefix=(), **parameters):
        name = algorithm if str(algorithm).endswith(".model3") else f"ptolemy:{algorithm}"
        arguments = [f"{key}={value}" for key, value in parameters.items()]
        done = subprocess.run([*prefix, QGIS_PROCESS, "run", name, "--json", "--", *arguments],
                              capture_output=True, text=True, timeout=600)
        results = json.loads(done.stdout)["results"] if done.returncode == 0 else None
        return SimpleNamespace(status=done.returncode, results=results, text=done.stdout + done.stderr)
    return call


@pytest.fixture(scope="session")
def qgis(profile):
    from qgis.core import QgsApplication
    application = QgsApplication([], False)
    application.initQgis()
    sys.path.insert(0, str(profile.plugin.parent))
    import ptolemy_rectify
    plugin = ptolemy_rectify.classFactory(None)
    plugin.initProcessing()
    yield application
    plugin.unload()
    application.exitQgis()


@pytest.fixture
def run(qgis):
    """Runs an algorithm in this process, which spares QGIS's start-up. The results also hold the "log"."""
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProject

    def call(algorithm, feedback=None, **parameters):
        feedback = feedback or QgsProcessingFeedback()
        context = QgsProcessingContext()
        context.setProject(QgsProject.instance())
        parameters = {key: str(value) if isinstance(value, os.PathLike) else value for key, value in parameters.items()}
        instance = qgis.processingRegistry().createAlgorithmById(f"ptolemy:{algorithm}")
        for parameter in instance.parameterDefinitions():
            value = parameters.get(parameter.name())
            if parameter.type() == "source" and isinstance(value, str) and os.path.isfile(value.split("|")[0]):
                parameters[parameter.name()] = os.path.abspath(value)  # see open_layer
        results, ok = instance.run(parameters, context, feedback)
        return {**results, "ok": ok, "log": feedback.textLog(), "context": context}

    def succeed(algorithm, **parameters):
        results = call(algorithm, **parameters)
        assert results["ok"], results["log"]
        return results

    def refuse(algorithm, **parameters):
        results = call(algorithm, **parameters)
        assert not results["ok"], results["log"]
        return results["log"]

    succeed.refuse, succeed.attempt = refuse, call
    return succeed


@pytest.fixture
def project(qgis):
    from qgis.core import QgsProject
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture
def browser(tmp_path):
    opened = Browser(tmp_path / "chromium")
    yield opened
    opened.close()
    assert not opened.problems and all(url.startswith(("file:", "data:", "about:")) for url in opened.requests)
