"""A smoke test of the real desktop. It leaves screenshots in pytest's temporary folder."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from helpers import DOWNLOADS, FAULTS, features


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
    assert seen["tree"] == ["scotland", "Modern towns", "Modern rivers", "Coastline"] and seen["towns"] > 1000
    assert seen["views"][0] == ["Where each place is", True] and seen["titles"] == ["scotland.gpkg", "second.gpkg"]
    assert "Accepted Inchtuthil as certain, after Richmond 1922." in seen["named"]
    assert all(part in seen["found"] for part in ("Clota ae.", "22°15′", "Vindogara sinus", "R. Clyde", ">U"))
    assert seen["rejected"] == ["unidentified", True, True] and "1 in identification" in seen["summary"]
    assert seen["in_background"] and seen["in_place"] and seen["follows"] and seen["doubtful"]
    assert seen["clicked"] == [-3.4, 56.6, True]
    assert seen["ancient.png"] == [[False, False, True], False] and seen["units.png"] == [[False, True, False], True]
    assert seen["closed"] and "Decisions have changed" in seen["pending"]
    assert seen["reopened"] == ["given", "given"] and seen["valid"] and seen["after_toolbox"]
    assert seen["dialog_shows"] == ["scotland.gpkg", "-60", None] and seen["again"] == "Cancel"
    assert seen["withheld"] == 51 and seen["shell"]
    assert seen["files_of_groups"] == {"scotland": ["scotland.gpkg"], "second": ["second.gpkg"]}
    assert seen["decided_in"] == [1, 3] and seen["renamed"] == ["Run", True, False]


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
    assert carthage[:2] == ["given", "https://pleiades.stoa.org/places/314921"] and "= Carthago" in seen["carthage"]
    assert 34 < iamneia[2] < 35.5 and round(iamneia[3], 2) == 65.67 and rome[0] == "matched"
    assert "The edition (geography-full.tsv) gives longitude 12°40′" in seen["iamneia"]
    assert seen["merged"].startswith("Merged from colleague.gpkg: 1 new decisions and notes. Conflicts: 1")


@pytest.mark.skipif(not DOWNLOADS.is_dir(), reason="it needs the downloads of docs/geography.md in PTOLEMY_DATA")
def test_an_article_on_germania(profile, browser):
    seen = on_the_desktop("province_driver.py")
    browser.open(Path("first.html").resolve().as_uri())
    for text in seen["queries"]:
        # The page knows some of the gazetteer's towns, and the panel has them all and the units.
        page = [line for line in browser.value(f"search.find({text!r}).map(hit => hit.line)") if "— near" not in line]
        panel = [line for line in seen["hits"][text] if not re.search(" · (at|predicted) |^These are", line)]
        assert panel[:20] == (page[:20] or [browser.value(f"search.excuseFor({text!r})")]), text
    assert all(re.search(f"Germania.*km from .*{town}$", seen["hits"][town][0])
               for town in ("Leipzig", "Waldgirmes", "Kalkriese"))
    assert seen["hits"]["Sparta"][0].startswith("Lakedaimōn") and "Mattiakon" in " ".join(seen["clicked"])
    assert seen["unit"][0] == seen["unit"][1] and seen["hull_named"] and seen["listed"] == 143
    world, germania = (int(re.search(r"\d+", text)[0]) for text in seen["queue"])
    assert germania < 100 < world
    assert "Do you mean that?" in seen["question"] and "50°50′ or 50°30′" in seen["ambiguous"]
    assert "Not known" in seen["unknown"] and "51.760°N 18.090°E. Proposed by Długosz. It lies" in seen["unknown"]
    assert re.search(r"Germania Magna.*Error to expect of a prediction: \d+ km \| \d+ km", seen["comparison"], re.S)
    assert seen["published"] == ["atlas.html", "concordance.xlsx", "map.pdf", "methods.txt", "sheets.pdf"]
    rows = {row["label"]: row for row in features("Germania Magna/concordance.xlsx")}
    assert [rows[name]["decision"] for name in ("Siatoutanda", "Kalisia", "Mattiakon")] == [
        "no_place", "unknown", "accepted"]
    assert rows["Mattiakon"]["site"] == "Waldgirmes" and "Długosz" in rows["Kalisia"]["rivals"]
    for figure in ("Germania Magna/map.pdf", "layout.pdf"):
        text = subprocess.run(["pdftotext", figure, "-"], capture_output=True, text=True, check=True).stdout
        assert sum(label in text for label in rows) > 70 and "Siatoutanda" not in text and "Pleiades" in text, figure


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
    assert seen["menu"] == [
        f"ptolemy{name}" for name in "Start Open Example Report Publish Atlas MakeLayout Manual".split()]
    assert seen["menu_opens"] == ["ptolemy:study"]
    assert seen["row_actions"] == [] and seen["old_actions"] == ["Mine"]
