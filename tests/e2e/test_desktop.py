"""A smoke test of the real desktop. It leaves screenshots in pytest's temporary folder."""

import json
import os
import subprocess
from pathlib import Path


def test_install_run_cancel_and_reload(profile):
    subprocess.run([Path(os.environ["PTOLEMY_BUILD"]) / "benchmarks" / "write_simulation"], check=True)
    # Nothing here may ask the network for news, updates or plugin lists.
    Path("settings.ini").write_text("[qgis]\ncheckVersion=false\nallowVersionCheck=false\n"
                                    "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
                                    "[PythonPlugins]\nprocessing=true\n")
    environment = {**os.environ, "QT_QPA_PLATFORM": "xcb"}
    del environment["QGIS_PLUGINPATH"]
    done = subprocess.run(["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24", "timeout", "400", "qgis", "--nologo",
                           "--noversioncheck", "--profiles-path", "profiles", "--globalsettingsfile", "settings.ini",
                           "--code", Path(__file__).with_name("desktop_driver.py")],
                          env=environment, capture_output=True, text=True)
    seen = json.loads(Path("seen.json").read_text())
    print(seen)
    assert "error" not in seen, seen["error"]
    assert seen["installed"] == seen["enabled"] == 16 and seen["disabled"] == 0 and seen["runs_again"]
    assert seen["visible_layer_choices"] == 2
    assert seen["group"] == "Rectify Ptolemy's places"
    assert seen["layers"] == [[name, "categorizedSymbol"]
                              for name in ("Rectified places", "Residual vectors", "Error ellipses", "Units")]
    assert seen["running_while_events_flow"] and seen["layers_from_cancelled_run"] == 0
    assert seen["run_again"] == [["My name", 6288]]
    assert seen["names_after_upgrades"] == ["Ptolemy Rectifier", "Ptolemy Upgraded!"]
    assert done.returncode == 0, done.stderr
