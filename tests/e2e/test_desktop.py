"""A smoke test of the real desktop. It leaves screenshots in pytest's temporary folder."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from helpers import DOWNLOADS, FAULTS


def on_the_desktop(script, *enabled):
    # Nothing here may ask the network for news, updates or plugin lists.
    Path("settings.ini").write_text("[qgis]\ncheckVersion=false\nallowVersionCheck=false\n"
                                    "[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
                                    "[PythonPlugins]\nprocessing=true\n"
                                    + "".join(f"{name}=true\n" for name in enabled))
    environment = {**os.environ, "QT_QPA_PLATFORM": "xcb", "PTOLEMY_SITES": str(FAULTS / "latin-names.geojson"),
                   "PYTHONPATH": str(Path(__file__).parent), "PTOLEMY_SEEN": str(Path("seen.json").resolve())}
    environment["PTOLEMY_PLUGINS"] = environment.pop("QGIS_PLUGINPATH")
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1600x1000x24"]
    if not shutil.which("xvfb-run"):
        # conda-forge has no Xvfb, so Qt draws into memory. QGIS only wants DISPLAY to be set.
        screen = ["env", "QT_QPA_PLATFORM=offscreen", "DISPLAY=none"]
    done = subprocess.run([*screen, "timeout", "900", "qgis", "--nologo", "--noversioncheck",
                           "--profiles-path", "profiles", "--globalsettingsfile", "settings.ini",
                           "--code", Path(__file__).with_name(script)],
                          env=environment, capture_output=True, text=True)
    assert Path("seen.json").exists(), done.stderr
    seen = json.loads(Path("seen.json").read_text())
    print(seen)
    assert "error" not in seen, seen["error"]
    assert done.returncode == 0 and "Traceback" not in done.stderr, done.stderr
    return seen


def test_a_study_from_its_start_to_a_moved_folder(profile):
    seen = on_the_desktop("study_driver.py")
    assert seen["visible_layer_choices"] == 3 and seen["dock"] and seen["labelled"] and seen["first_view_degrees"] < 15
    assert seen["visible_outputs"] == 1
    assert seen["tree"] == ["scotland", "Coastline"] and seen["views"][0] == ["Where each place is", True]
    assert all(part in seen["found"] for part in ("Clota ae.", "22°15′", "Vindogara sinus", "R. Clyde", "unit U"))
    assert seen["rejected"] == ["unidentified", True, True] and "1 in identification" in seen["summary"]
    assert seen["in_background"] and seen["in_place"] and seen["follows"] and seen["doubtful"]
    assert seen["clicked"] == [-3.4, 56.6, True]
    assert seen["ancient.png"] == [[False, False, True], False] and seen["units.png"] == [[False, True, False], True]
    assert seen["closed"] and "Decisions have changed" in seen["pending"]
    assert seen["reopened"] == ["given", "given"] and seen["valid"] and seen["after_toolbox"]
    assert seen["dialog_shows"] == ["scotland.gpkg", "-60", None] and seen["again"] == "Cancel"
    assert seen["withheld"] == 51 and seen["shell"]
    assert seen["files_of_groups"] == {"scotland": ["scotland.gpkg"], "second": ["second.gpkg"]}
    assert seen["decided_in"] == [1, 2] and seen["renamed"] == ["Run", True, False]


@pytest.mark.skipif(not DOWNLOADS.is_dir(), reason="it needs the downloads of docs/geography.md in PTOLEMY_DATA")
def test_a_round_of_review_on_the_whole_geography(profile):
    seen = on_the_desktop("review_driver.py")
    assert seen["title"] == "geography.gpkg" and seen["window"] == [1366, 700]
    assert [line.split()[0].strip(",") for line in seen["hits"].values()][:5] == [
        "Londinion", "Hierosolyma", "Eborakon", "Byzantion", "Rhōmē"]
    assert "4.3.7" in seen["hits"]["4.3.7"] and seen["hits"]["Carthage"].startswith("Karchēdōn mega asty")
    assert "depend on it" in seen["first_doubtful"] or "miscopied" in seen["first_doubtful"]
    assert "Carthago" in seen["nearby"][:3] and seen["in_sight"] == [True] and len(set(seen["buttons"])) == 1
    assert "nothing to undo" in seen["undo"] and "Give a reason" in seen["no_reason"]
    assert "65°40′, where the edition has 12°40′. Nobbe &lt;b&gt;" in seen["corrected"]
    assert "Proposed by Somebody 1850" in seen["rival"] and f"{seen['listed']} of 35 are decided" in seen["progress"]
    assert len(seen["conflicts"]) == 1 and "A colleague (in colleague.gpkg)" in seen["conflict"]
    assert 2 <= len(seen["rematched"]) <= 8, "the corrections reshuffle distant matches"
    carthage, iamneia, rome = seen["reopened"]
    assert carthage[:2] == ["given", "https://pleiades.stoa.org/places/314921"] and "(Carthago)" in seen["carthage"]
    assert 34 < iamneia[2] < 35.5 and round(iamneia[3], 2) == 65.67 and rome[0] == "matched"
    assert "The edition gives longitude 12°40′" in seen["iamneia"]


def test_with_another_qgis_the_desktop_shows_our_message(profile):
    folder = Path(shutil.copytree(profile.plugin, "profiles/profiles/default/python/plugins/ptolemy_rectify"))
    build = json.loads((folder / "build.json").read_text())
    (folder / "build.json").write_text(json.dumps({**build, "qgis": build["qgis"] - 1}))
    seen = on_the_desktop("outdated_driver.py", "ptolemy_rectify")
    assert "but this is QGIS" in seen["messages"] and "scripts/install" in seen["messages"]
    assert seen["stays"] and not seen["provider"]


def test_install_run_cancel_and_reload(profile):
    subprocess.run([Path(os.environ["PTOLEMY_BUILD"]) / "benchmarks" / "write_simulation"], check=True)
    seen = on_the_desktop("desktop_driver.py")
    assert seen["installed"] == seen["enabled"] == 19 and seen["disabled"] == 0 and seen["runs_again"]
    assert seen["visible_layer_choices"] == 2
    assert seen["group"] == "Rectification 1" and seen["bottom"] == "Coastline" and seen["in_view"]
    assert seen["layers"] == ["Rectified places", "Residual vectors", "Error ellipses", "Units"]
    assert seen["suggested"] and seen["after_review"] == "unidentified"
    assert seen["changed"] and seen["first_hidden"] and seen["ellipses_of"] == "|3|" and seen["coastlines"] == 1
    assert Path("map.pdf").read_bytes().startswith(b"%PDF")
    assert seen["model_layers"] == ["Rectified places", "Residual vectors", "Suggestions", "Units"]
    assert seen["running_while_events_flow"] and seen["layers_from_cancelled_run"] == 0
    assert seen["run_again"] == [["My name", 6288]]
    assert seen["names_after_upgrades"] == ["Ptolemy Rectifier", "Ptolemy Upgraded!"]
    assert seen["layout_km"] < 400 and seen["atlas_hides_units"] and seen["ancient_view"] == [False, 2]
    assert seen["views"] == [["Rectified places"], ["Rotation-corrected places", "His graticule and coast", "Ground"]]
    assert seen["model_obeys"] == "unidentified" and seen["first_view_degrees"] < 30
    assert seen["moved"] == dict(lost="unidentified", layers=[0, 1], groups=["Rectification 1"])
    assert seen["menu"] == ["ptolemyCrossValidate", "ptolemyMakeLayout"]
    assert seen["menu_opens"] == ["ptolemy:crossvalidate"]
    assert seen["row_actions"] == [] and seen["old_actions"] == ["Mine"]
