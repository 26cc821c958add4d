"""Checks in a scratch profile that the plugin finds the paper's seven units of Scotland.

Usage: run_scotland.py QGIS_PROCESS [FOLDER_WITH_THE_ZIP]. Without a zip, the plugin is one that came as a package.
"""

import json
import os
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path


def call(*arguments: str) -> str:
    done = subprocess.run([sys.argv[1], *arguments], capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode != 0:
        sys.exit(done.stdout + done.stderr)
    return done.stdout


def main(scratch: Path) -> None:
    if len(sys.argv) > 2:
        archive, = Path(sys.argv[2]).glob("ptolemy_rectify-*.zip")
        with zipfile.ZipFile(archive) as plugin:
            plugin.extractall(scratch)
    os.environ.update(QGIS_PLUGINPATH=str(scratch), QGIS_CUSTOM_CONFIG_PATH=str(scratch / "profile"),
                      XDG_CONFIG_HOME=str(scratch / "config"), QT_QPA_PLATFORM="offscreen")
    call("plugins", "enable", "ptolemy_rectify")
    example = Path(__file__).resolve().parents[1] / "examples" / "scotland"
    parameters = dict(ANCIENT=example / "ancient.csv", MODERN=example / "modern.csv", PIVOT_LON=18, PIVOT_LAT=58.5,
                      ANGLE=-80, ROTATED_FIELD="rotated", SCALE_LON=1.35, SCALE_LAT=1.35, ALPHA=0.01,
                      OUTPUT=scratch / "places.gpkg", REPORT=scratch / "report.html")
    for run in ("first", "second"):  # the second replaces the files of the first
        output = call("run", "ptolemy:rectify", "--json", "--", *(f"{k}={v}" for k, v in parameters.items()))
        units = json.loads(output)["results"]["UNIT_COUNT"]
        print(f"The {run} run finds {units} units.")
        if units != 7:
            sys.exit("The paper has seven.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
