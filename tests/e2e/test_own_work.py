"""What a user has made in a study outlives its runs, and so do the readers and editors that have it open."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import LAYERS, by_id, execute, features, named_world, open_layer, table, write


def test_an_edit_session_survives_a_run_and_a_second_process(run, project):
    run("study", **LAYERS, STUDY="s.gpkg")
    layer = project.addMapLayer(open_layer("s.gpkg|layername=input_modern"))
    name = layer.fields().indexOf("name")

    def save(fid, text):
        return (layer.isEditable() or layer.startEditing()) and layer.changeAttributeValue(fid, name, text) and (
            layer.commitChanges(False))

    editor = open_layer("s.gpkg|layername=decisions")
    assert editor.startEditing() and save(2, "First") and Path("s.gpkg-wal").exists()
    run("study", STUDY="s.gpkg")
    subprocess.run([sys.executable, "-c", "import sqlite3; c = sqlite3.connect('s.gpkg'); "
                    "c.execute('SELECT * FROM places').fetchall(); c.close()"], check=True)
    assert Path("s.gpkg-wal").exists() and save(3, "Second"), layer.commitErrors()
    run("study", STUDY="s.gpkg")
    places = open_layer("s.gpkg|layername=places")
    assert {"First", "Second"} <= {row["match"] for row in places.getFeatures() if row["match"]}


@pytest.mark.parametrize("in_project", [True, False])
def test_a_reader_that_is_open_across_a_run_gets_every_row(run, project, in_project):
    run("study", **LAYERS, STUDY="s.gpkg")
    layer = open_layer("s.gpkg|layername=ellipses")
    if in_project:
        project.addMapLayer(layer)
    for probability, before in ((0.5, 0.8), (0.6, 0.5), (0.7, 0.6)):
        rows = layer.getFeatures()
        first = next(rows)
        run("study", STUDY="s.gpkg", PROBABILITY=probability)
        assert [row["ell_prob"] for row in (first, *rows)] == [before] * 55
        layer.reload()
    assert layer.featureCount() == 55
    whole = open_layer("s.gpkg")
    assert not any("gpkgext" in own for own in whole.dataProvider().subLayers())


def test_an_edited_copy_of_the_catalogue_is_used_and_not_replaced_unasked(run):
    run("study", **LAYERS, STUDY="s.gpkg")
    execute("s.gpkg", "UPDATE input_ancient SET lat = '59.5' WHERE id = '4'",
            "INSERT INTO input_ancient (id, name, lon, lat) VALUES ('900', 'Mine', '24', '59')",
            "ALTER TABLE input_ancient ADD COLUMN why TEXT", "UPDATE input_ancient SET why = 'Ms. X' WHERE id = '5'")
    assert "input_ancient" in run.refuse("study", **LAYERS, STUDY="s.gpkg")
    run("study", STUDY="s.gpkg")
    places = by_id("s.gpkg", "places")
    assert (places["4"]["lat_used"], places["900"]["name"], places["5"]["why"]) == (59.5, "Mine", "Ms. X")
    run("study", **LAYERS, RESET="ANCIENT", STUDY="s.gpkg")
    assert "900" not in by_id("s.gpkg", "places")


def test_a_correction_that_is_made_during_a_run_is_matched_by_the_next(run):
    from qgis.core import QgsProcessingFeedback
    inputs, sites = named_world()
    run("study", **inputs, STUDY="s.gpkg")

    def correcting(statement):
        feedback, pending = QgsProcessingFeedback(), [statement]
        feedback.progressChanged.connect(lambda now: now > 70 and pending and execute("s.gpkg", pending.pop()))
        return feedback

    execute("s.gpkg", "DELETE FROM input_gazetteer WHERE site = '7'")
    assert run.attempt("study", correcting("DELETE FROM input_gazetteer WHERE site = '8'"), STUDY="s.gpkg")["ok"]
    run("study", STUDY="s.gpkg")
    assert [by_id("s.gpkg", "places")[key]["status"] for key in "78"] == ["unidentified"] * 2
    refused = run.attempt("study", correcting("UPDATE input_ancient SET name = 'Mine' WHERE id = '9'"),
                          ANCIENT=inputs["ANCIENT"], STUDY="s.gpkg")
    assert not refused["ok"] and by_id("s.gpkg", "input_ancient")["9"]["name"] == "Mine"


def test_columns_that_the_user_added_stay(run):
    inputs, sites = named_world()
    run("study", **inputs, STUDY="s.gpkg")
    tables = ("places", "atlas", "candidates")
    for name in tables:
        execute("s.gpkg", f"ALTER TABLE {name} ADD COLUMN visited DATE", f"ALTER TABLE {name} ADD COLUMN mine TEXT",
                f"UPDATE {name} SET mine = 'See ' || id, visited = '2026-03-01' WHERE id IN ('5', '7')")
    execute("s.gpkg", "UPDATE input_gazetteer SET name = 'x' || name || 'zzz', lat = '30' WHERE site = '7'")
    assert "set_aside" in run("study", STUDY="s.gpkg")["log"]
    assert [by_id("s.gpkg", name)["5"]["mine"] for name in tables] == ["See 5"] * 3
    assert {row["value"] for row in features("s.gpkg", "set_aside")} == {"See 7", "2026/03/01"}
    run("study", STUDY="s.gpkg", GAZETTEER=inputs["GAZETTEER"], RESET="GAZETTEER")
    assert [(by_id("s.gpkg", name)["7"]["mine"], by_id("s.gpkg", name)["7"]["visited"]) for name in tables] == [
        ("See 7", "2026/03/01")] * 3
    assert features("s.gpkg", "set_aside") == []


def test_the_users_styling_stays_and_ours_follows_the_result(run, project):
    from qgis.core import QgsMarkerSymbol, QgsSingleSymbolRenderer
    run("study", **LAYERS, STUDY="s.gpkg")
    for name in ("Mine", "Ours"):
        project.addMapLayer(open_layer("s.gpkg|layername=places", name))
    mine, = project.mapLayersByName("Mine")
    mine.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple({"color": "#123456"})))

    def legend(name):
        return " ".join(item.label() for item in project.mapLayersByName(name)[0].renderer().legendSymbolItems())

    fewer = write("m.csv", table("modern")[:30])
    for units in (dict(UNIT_FIELD="published_unit"), dict(RESET="UNIT_FIELD", MODERN=fewer)):
        before = legend("Ours")
        run("study", STUDY="s.gpkg", **units)
        assert legend("Ours") != before
        assert project.mapLayersByName("Mine")[0].renderer().symbol().color().name() == "#123456"
        assert project.write(os.path.abspath("p.qgs")) and project.read(os.path.abspath("p.qgs"))

    project.mapLayersByName("Mine")[0].saveStyleToDatabase("My style", "", True, "")
    run("study", STUDY="s.gpkg")
    assert open_layer("s.gpkg|layername=places").renderer().symbol().color().name() == "#123456"
