"""ptolemy:study. test_desktop.py clicks through its panel."""

import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest

from helpers import (FAULTS, LAYERS, PAPER, QGIS_PROCESS, by_id, entries, execute, features, named_world, open_layer,
                     point_layer, table, where, write)


def rejection(site, key):
    return write("d.csv",
                 [{"id": key, "lon": site["lon"], "lat": site["lat"], "decision": "rejected", "note": "Too far"}])


def test_a_study_gives_what_rectify_gives_and_needs_nothing_beside_it(cli):
    Path("home").mkdir()
    inputs = {name: shutil.copy(path, "home") for name, path in LAYERS.items()}
    assert cli("rectify", **PAPER, OUTPUT="o.gpkg").status == 0
    first = cli("study", **{**PAPER, **inputs}, STUDY="home/s.gpkg")
    assert first.status == 0 and first.results["UNIT_COUNT"] == 7, first.text
    assert where("home/s.gpkg") == where("o.gpkg", 0)
    assert os.getcwd().encode() not in Path("home/s.gpkg").read_bytes()
    shutil.move("home/s.gpkg", "mailed.gpkg")
    shutil.rmtree("home")
    again = cli("study", STUDY="mailed.gpkg")
    assert again.status == 0 and again.results["CHANGES_SUMMARY"].startswith("Nothing has changed"), again.text
    assert where("mailed.gpkg") == where("o.gpkg", 0) and entries("mailed.gpkg", "ptolemy_study")["format"] == "3"
    styles = {row["f_table_name"]: row["styleQML"] for row in features("mailed.gpkg", "layer_styles")}
    assert {"places", "residuals", "ellipses", "units", "changes", "candidates", "decisions"} <= set(styles)
    assert not any("actionsetting " in style or "ptolemy_rectify" in style for style in styles.values())


def test_a_rerun_has_the_result_of_a_fresh_run_whatever_became_of_the_memo(run):
    def cells():
        return [{**row, "geometry": None} for row in features("s.gpkg", "places")]

    run("study", **LAYERS, STUDY="s.gpkg")
    first = cells()
    assert len(features("s.gpkg", "ptolemy_memo")[0]["content"]) > 1000
    for damage in ("SELECT 1", "UPDATE ptolemy_memo SET content = substr(content, 1, 500)", "DROP TABLE ptolemy_memo"):
        execute("s.gpkg", damage)
        run("study", STUDY="s.gpkg")
        assert cells() == first
    site = table("modern")[0]
    decisions = rejection(site, site["id"])
    run("study", STUDY="s.gpkg", DECISIONS=decisions)
    run("study", **LAYERS, STUDY="fresh.gpkg", DECISIONS=decisions)
    assert where("s.gpkg") == where("fresh.gpkg") and cells() != first


def test_a_study_can_hold_every_setting_of_rectify_and_identify(qgis, run):
    registry = qgis.processingRegistry()
    own = {p.name() for p in registry.algorithmById("ptolemy:study").parameterDefinitions()}
    for name in ("rectify", "identify"):
        assert {p.name() for p in registry.algorithmById(f"ptolemy:{name}").parameterDefinitions()
                if p.type() != "sink"} - {"CANDIDATES"} <= own  # A study has its own candidates.
    # A list of columns would be empty in the dialog, where the study's inputs are not chosen again.
    assert registry.algorithmById("ptolemy:study").parameterDefinition("ROTATED_FIELD").type() == "string"
    run("study", **LAYERS, STUDY="s.gpkg", USE_COAST=False, PROBABILITY=0.5, ROTATION="none")
    run("study", STUDY="s.gpkg", USE_COAST="unchanged", SEED=3, RESET="rotation")
    assert entries("s.gpkg", "ptolemy_settings") == {"USE_COAST": "false", "PROBABILITY": "0.5", "SEED": "3"}
    assert {(row["ell_prob"], row["setting"]) for row in features("s.gpkg", "places")} == {(0.5, None)}
    assert "no parameter" in run.refuse("study", STUDY="s.gpkg", RESET="ANGEL")


@pytest.mark.parametrize("gazetteer", ["point-or-wkt.tsv", "nested.geojson", "long-cell.csv"])
def test_odd_tables_come_back_as_they_were_read(run, gazetteer):
    layers = dict(ANCIENT=FAULTS / "ancient.csv", GAZETTEER=FAULTS / gazetteer)
    run("identify", **layers, OUTPUT="o.gpkg")
    run("study", **layers, STUDY="s.gpkg", SEED=2)
    assert "stand" not in run("study", STUDY="s.gpkg", SEED=1)["log"]
    assert {(row["id"], row["name"], row["lon"]) for row in features("s.gpkg", "candidates") if row["chosen"]} == {
        (row["id"], row["name"], row["lon"]) for row in features("o.gpkg")}


def test_a_wide_table_a_projected_layer_and_clashing_headings(run):
    from qgis.core import QgsCoordinateReferenceSystem as Crs, QgsCoordinateTransform, QgsProject
    transform = QgsCoordinateTransform(Crs("EPSG:4326"), Crs("EPSG:3857"), QgsProject.instance())
    modern = point_layer([{"id": row["id"], "fid": "x",
                           "at": transform.transform(float(row["lon"]), float(row["lat"])).asWkt()}
                          for row in table("modern")], crs="EPSG:3857", wkt=lambda row: row["at"])
    ancient = write("a.csv", [{**row, "fid": "a", "geom": "b", "Note": "c", "note": "d"} for row in table("ancient")])
    for n, layers in enumerate([dict(ANCIENT=ancient, MODERN=modern),
                                dict.fromkeys(LAYERS, FAULTS / "wide-table.csv")]):
        run("rectify", **layers, OUTPUT=f"o{n}.gpkg")
        run("study", **layers, STUDY=f"s{n}.gpkg")
        assert "chosen" in features(f"s{n}.gpkg")[0]  # The candidates come first, and no copy of an input.
        run("study", STUDY=f"s{n}.gpkg")
        assert where(f"s{n}.gpkg") == where(f"o{n}.gpkg", 0)


def test_a_decision_is_obeyed_without_matching_again_and_can_be_undone(run):
    inputs, sites = named_world()
    assert run("study", **inputs, STUDY="s.gpkg")["MATCHED_COUNT"] >= 93
    before = where("s.gpkg")
    for _ in range(2):
        log = run("study", STUDY="s.gpkg", DECISIONS=rejection(sites[5], 5))["log"]
        assert "matches with the gazetteer stand" in log and by_id("s.gpkg", "places")["5"]["status"] == "unidentified"
    decision, = features("s.gpkg", "decisions")
    assert (decision["decision"], decision["note"]) == ("rejected", "Too far") and decision["time"].endswith("Z")
    execute("s.gpkg", "UPDATE decisions SET undone = 'today'")
    run("study", STUDY="s.gpkg", DECISIONS="d.csv")
    assert {key: value[2:] for key, value in where("s.gpkg").items()} == {key: value[2:]
                                                                          for key, value in before.items()}
    assert "match" in by_id("s.gpkg", "changes")["5"]["change"]

    execute("s.gpkg", "DELETE FROM input_gazetteer WHERE site = '7'")
    assert "stand" not in run("study", STUDY="s.gpkg")["log"] and by_id("s.gpkg",
                                                                        "places")["7"]["status"] == "unidentified"


def test_released_results_and_decision_columns_are_taken_in(run):
    modern = [{**row, "decision": {"4": "rejected", "3": "accepted"}.get(row["id"], "")} for row in table("modern")]
    layers = dict(LAYERS, MODERN=write("m.csv", modern))
    run("rectify", **layers, OUTPUT="o.gpkg")
    assert "Nothing has changed" in run("study", **layers, PREVIOUS="o.gpkg", STUDY="s.gpkg")["CHANGES_SUMMARY"]
    assert {row["id"]: row["decision"] for row in features("s.gpkg", "decisions")} == {"3": "accepted", "4": "rejected"}
    execute("s.gpkg", "DELETE FROM decisions WHERE id = '4'")
    run("study", STUDY="s.gpkg")
    assert by_id("s.gpkg", "places")["4"]["match"] == next(row["name"] for row in modern if row["id"] == "4")
    log = run("study", STUDY="s.gpkg",
              ANCIENT=write("a.csv", [row for row in table("ancient") if row["id"] != "3"]))["log"]
    assert "kept, but not used. Ids: 3." in log and len(features("s.gpkg", "decisions")) == 1


def test_two_hypotheses_are_compared(run):
    run("study", **PAPER, STUDY="s.gpkg", KEEP_AS="Marx's turn")
    kept = where("s.gpkg")
    run("study", STUDY="s.gpkg", ANGLE="-90")
    summary = run("study", STUDY="s.gpkg", COMPARE_WITH="Marx's turn")["CHANGES_SUMMARY"]
    assert "Since the result \"Marx's turn\"" in summary and "ANGLE was -80 and is -90." in summary
    assert len(features("s.gpkg", "changes")) > 10 and where("s.gpkg", "kept_1_marx_s_turn") == kept
    assert "would be lost" in run.refuse("study", STUDY="s.gpkg", KEEP_AS="Marx's turn")
    assert "It has: Marx's turn." in run.refuse("study", STUDY="s.gpkg", COMPARE_WITH="Strang")


def test_files_beside_a_study_are_renewed_but_no_other_file_is_replaced(run):
    Path("a").mkdir()
    run("study", **LAYERS, STUDY="a/s.gpkg", REPORT="a/r.html", MODEL="a/m.json")
    shutil.move("a", "b")
    Path("b/m.json").write_text("mine")
    assert "MODEL is out of date" in run("study", STUDY="b/s.gpkg", PROBABILITY=0.55)["log"]
    assert "55%" in Path("b/r.html").read_text() and Path("b/m.json").read_text() == "mine"
    execute("b/s.gpkg", "UPDATE ptolemy_study SET value = '0 ../elsewhere.html' WHERE name = 'file/REPORT'")
    assert "REPORT is not written" in run("study", STUDY="b/s.gpkg")["log"] and not Path("elsewhere.html").exists()


def test_a_small_province_starts_from_the_accepted_candidates(run):
    inputs, sites = named_world()
    ancient = write("few.csv", [{"id": n, "name": site["name"], "lon": 1.39 * site["lon"] + 19, "lat": site["lat"]}
                                for n, site in enumerate(sites[1:6])])
    assert "no result yet" in run("study", **dict(inputs, ANCIENT=ancient), STUDY="s.gpkg")["log"]
    assert len(features("s.gpkg", "candidates")) >= 3
    execute("s.gpkg", "INSERT INTO decisions (geom, id, decision) SELECT geom, id, 'accepted' FROM candidates")
    run("study", STUDY="s.gpkg")
    assert sum(row["decision"] == "accepted" for row in features("s.gpkg", "places")) >= 3


def test_what_is_no_study_is_left_alone(run):
    run("rectify", **LAYERS, OUTPUT="o.gpkg")
    Path("text.gpkg").write_text("months of work")
    for path in (Path("o.gpkg"), Path("text.gpkg")):
        before = path.read_bytes()
        assert "is no study" in run.refuse("study", **LAYERS, STUDY=path) and path.read_bytes() == before
    assert "To start one" in run.refuse("study", STUDY="new.gpkg")
    assert "must end in .gpkg" in run.refuse("study", **LAYERS, STUDY="new.csv")
    assert not list(Path().glob("new.*"))


def test_a_failed_or_cancelled_run_leaves_the_study_as_it_was(run):
    from qgis.core import QgsProcessingFeedback
    run("study", **LAYERS, STUDY="s.gpkg")
    before = Path("s.gpkg").read_bytes()
    run.refuse("study", STUDY="s.gpkg", MODERN=write("m.csv", table("modern")[:2]), ALPHA=0.2)
    for percent in (0, 50, 89):
        feedback = QgsProcessingFeedback()
        feedback.progressChanged.connect(lambda now, own=feedback, limit=percent: now > limit and own.cancel())
        assert not run.attempt("study", feedback, STUDY="s.gpkg", ALPHA=0.2)["ok"]
    assert Path("s.gpkg").read_bytes() == before and sorted(os.listdir()) == ["m.csv", "s.gpkg"]


def test_a_run_that_is_killed_while_it_writes_leaves_a_whole_study(cli, run):
    subprocess.run([Path(os.environ["PTOLEMY_BUILD"]) / "benchmarks" / "write_simulation"], check=True)
    run("study", ANCIENT="ancient.csv", MODERN="modern.csv", STUDY="s.gpkg")
    before = Path("s.gpkg").read_bytes()
    process = subprocess.Popen([QGIS_PROCESS, "run", "ptolemy:study", "--", "STUDY=s.gpkg", "PROBABILITY=0.5"],
                               stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while process.poll() is None and not Path("s.gpkg-journal").exists():
        time.sleep(0.001)
    process.kill()
    assert process.wait() < 0 and Path("s.gpkg").read_bytes() == before
    assert cli("study", STUDY="s.gpkg").status == 0 and entries("s.gpkg", "ptolemy_settings") == {}


def test_loaded_layers_show_the_new_result(run):
    from qgis.core import QgsProject
    run("study", **LAYERS, STUDY="s.gpkg")
    try:
        layer = QgsProject.instance().addMapLayer(open_layer("s.gpkg|layername=places", "Mine"))
        assert next(layer.getFeatures())["ell_prob"] == 0.8
        run("study", STUDY="s.gpkg", PROBABILITY=0.5)
        assert layer.name() == "Mine" and next(layer.getFeatures())["ell_prob"] == 0.5
        shutil.copy("s.gpkg", "copy.gpkg")
        assert features("copy.gpkg", "places")[0]["ell_prob"] == 0.5
    finally:
        QgsProject.instance().clear()
