"""A smoke test of the real desktop. It leaves screenshots in pytest's temporary folder."""

import json
import os
import subprocess
from pathlib import Path

from helpers import FAULTS


def test_install_review_cancel_and_reload(profile):
    subprocess.run([Path(os.environ["PTOLEMY_BUILD"]) / "benchmarks" / "write_simulation"], check=True)
    # Nothing here may ask the network for news, updates or plugin lists.
    Path("settings.ini").write_text("[qgis]\ncheckVersion=false\nallowVersionCheck=false\n"
                                    "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
                                    "[PythonPlugins]\nprocessing=true\n")
    environment = {**os.environ, "QT_QPA_PLATFORM": "xcb", "PTOLEMY_SITES": str(FAULTS / "latin-names.geojson")}
    del environment["QGIS_PLUGINPATH"]
    done = subprocess.run(["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24", "timeout", "400", "qgis", "--nologo",
                           "--noversioncheck", "--profiles-path", "profiles", "--globalsettingsfile", "settings.ini",
                           "--code", Path(__file__).with_name("desktop_driver.py")],
                          env=environment, capture_output=True, text=True)
    seen = json.loads(Path("seen.json").read_text())
    print(seen)
    assert "error" not in seen, seen["error"]
    assert seen["installed"] == seen["enabled"] == 17 and seen["disabled"] == 0 and seen["runs_again"]
    assert seen["visible_layer_choices"] == 2
    assert seen["group"] == "Rectification 1" and seen["bottom"] == "Coastline" and seen["in_view"]
    assert seen["layers"] == ["Rectified places", "Residual vectors", "Error ellipses", "Units"]
    assert seen["decision_shown"] == "accepted" and seen["after_review"] == ["unidentified", "Carbantoritum"]
    assert seen["changed"] and seen["first_hidden"] and seen["ellipses_of"] == "|3|" and seen["coastlines"] == 1
    assert Path("map.pdf").read_bytes().startswith(b"%PDF")
    assert seen["decisions_kept"] == ["accepted", "rejected"]
    assert seen["model_layers"] == ["Rectified places", "Residual vectors", "Suggestions", "Units"]
    assert seen["running_while_events_flow"] and seen["layers_from_cancelled_run"] == 0
    assert seen["run_again"] == [["My name", 6288]]
    assert seen["names_after_upgrades"] == ["Ptolemy Rectifier", "Ptolemy Upgraded!"]
    assert done.returncode == 0, done.stderr
