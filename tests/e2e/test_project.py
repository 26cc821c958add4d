"""Runs beside a project whose layers are their inputs and outputs."""

import time
from pathlib import Path

import pytest

from helpers import LAYERS, PAPER, TURN, by_id, features, open_layer, point_layer, table, write


def load(project, uri, name="My result"):
    return project.addMapLayer(open_layer(uri, name))


def shown(layer):
    return {row["id"]: (row["unit"] or "", row["status"], row["lon_rect"]) for row in layer.getFeatures()}


def second_run():
    """Other units, and one more column before them."""
    ancient = write("a.csv", [{"extra": "x", **row} for row in table("ancient")])
    modern = write("m.csv", [row for row in table("modern") if row["published_unit"] != "Al1"])
    return {**PAPER, "ANCIENT": ancient, "MODERN": modern}


@pytest.mark.parametrize("target", ["out.gpkg", "all.gpkg|layername=places", "out.shp", "out.geojson"])
def test_a_loaded_output_shows_the_new_result_under_its_own_name(run, project, target):
    from qgis.core import QgsProcessingOutputLayerDefinition
    layer = load(project, run("rectify", **PAPER, OUTPUT=target)["OUTPUT"])
    twin = load(project, layer.source(), "Twin")
    assert len(shown(layer)) == len(shown(twin)) == 55
    results = run("rectify", **second_run(), OUTPUT=QgsProcessingOutputLayerDefinition(target, project))
    run("rectify", **second_run(), OUTPUT="fresh.gpkg")
    expected = {key: (row["unit"] or "", row["status"], pytest.approx(row["lon_rect"]))
                for key, row in by_id("fresh.gpkg").items()}
    assert shown(layer) == expected and shown(twin) == expected
    legend = [item.label() for item in layer.renderer().legendSymbolItems()]
    assert layer.name() == "My result" and "Al2" in legend and "Al1" not in legend
    assert not results["context"].layersToLoadOnCompletion()


def test_a_layer_that_names_no_table_stays_on_its_own(run, project):
    run("rectify", **PAPER, OUTPUT="all.gpkg", UNITS="all.gpkg|layername=units")
    layer = load(project, Path("all.gpkg").resolve())
    units = load(project, "all.gpkg|layername=units")
    layer.setSubsetString("status = 'consistent'")
    run("rectify", **second_run(), OUTPUT="all.gpkg")
    assert {status for _, status, _ in shown(layer).values()} == {"consistent"} and "extra" in layer.fields().names()
    assert len(list(units.getFeatures())) == 7


@pytest.mark.parametrize("target", ["out.gpkg", "out.shp"])
def test_an_output_with_unsaved_edits_is_refused(run, project, target):
    layer = load(project, run("rectify", **PAPER, OUTPUT=target)["OUTPUT"])
    layer.startEditing()
    layer.changeAttributeValue(1, layer.fields().indexOf("remark"), "my note")
    assert '"My result" has unsaved edits' in run.refuse("rectify", **second_run(), OUTPUT=target)
    assert layer.commitChanges() and "my note" in [row["remark"] for row in features(target)]


def test_inputs_may_be_removed_during_the_run(qgis, project):
    from qgis.core import (QgsProcessingAlgRunnerTask, QgsProcessingContext, QgsProcessingFeatureSourceDefinition,
                           QgsProcessingFeedback)
    rows = [{"id": str(i), "lon": str(i / 1000), "lat": "50"} for i in range(20000)]
    for spelling in (lambda layer: layer, lambda layer: layer.id(),
                     lambda layer: QgsProcessingFeatureSourceDefinition(layer.id(), True)):
        layer = project.addMapLayer(point_layer(rows))
        layer.selectAll()
        context, feedback, outcome = QgsProcessingContext(), QgsProcessingFeedback(), []
        context.setProject(project)
        task = QgsProcessingAlgRunnerTask(qgis.processingRegistry().algorithmById("ptolemy:rotate"),
                                          dict(TURN, INPUT=spelling(layer), OUTPUT="out.gpkg"), context, feedback)
        task.executed.connect(lambda ok, results: outcome.append(ok))
        project.removeAllMapLayers()
        qgis.taskManager().addTask(task)
        while not outcome:
            qgis.processEvents()
            time.sleep(0.01)
        assert outcome == [True], feedback.textLog()
        assert [row["id"] for row in features("out.gpkg")] == [row["id"] for row in rows]


@pytest.mark.parametrize("cancel", [False, True])
def test_a_map_waits_for_a_busy_main_thread(qgis, project, cancel):
    """The main thread is busy here for longer than other jobs wait for it."""
    from qgis.core import QgsProcessingAlgRunnerTask, QgsProcessingContext, QgsProcessingFeedback
    context, feedback, outcome = QgsProcessingContext(), QgsProcessingFeedback(), []
    parameters = {**{key: str(value) for key, value in PAPER.items()}, "OUTPUT": "o.gpkg", "MAP": "m.png"}
    task = QgsProcessingAlgRunnerTask(qgis.processingRegistry().algorithmById("ptolemy:rectify"), parameters, context,
                                      feedback)
    task.executed.connect(lambda ok, results: outcome.append(ok))
    qgis.taskManager().addTask(task)
    while "Places:" not in feedback.textLog():
        time.sleep(0.01)
    time.sleep(0.5 if cancel else 8)
    assert not Path("m.png").exists()
    if cancel:
        task.cancel()
        assert task.waitForFinished()
    while not outcome:
        qgis.processEvents()
        time.sleep(0.01)
    assert outcome == [not cancel] and Path("m.png").exists() != cancel, feedback.textLog()


def test_limits_and_filters_reach_our_own_reader(run):
    from qgis.core import Qgis, QgsProcessingFeatureSourceDefinition
    modern = write("m.txt", table("modern"), "utf-16", "\t", "A title that QGIS would take for the header\n")
    source = QgsProcessingFeatureSourceDefinition(str(modern), False, 10)
    assert "10 rows are used" in run("rotate", INPUT=source, **TURN, OUTPUT="out.gpkg")["log"]
    assert len(features("out.gpkg")) == 10
    if Qgis.QGIS_VERSION_INT < 33200:
        return
    run("loadexample", ANCIENT="a.gpkg", MODERN="m.gpkg")
    for path in (modern, LAYERS["MODERN"], "m.gpkg"):
        source = QgsProcessingFeatureSourceDefinition(str(path))
        source.filterExpression = "published_unit in ('Al3', 'Al4')"
        assert run("rectify", **{**PAPER, "MODERN": source}, OUTPUT="out.gpkg")["UNIT_COUNT"] == 2
        source.filterExpression = "unit = 'Al3'"
        assert 'no column "unit"' in run.refuse("rectify", **{**PAPER, "MODERN": source}, OUTPUT="out.gpkg")
