"""Windows replaces no file that is open. scripts/test runs these with windows_locks.c, which imitates that."""

import os
import time
from pathlib import Path

import numpy
import pytest
from osgeo import gdal

from helpers import PAPER, features, named_world, open_layer, table, write

pytestmark = pytest.mark.skipif("LOCKED_FOLDER" not in os.environ, reason="needs Windows' rule for open files")


def shorter():
    return {**PAPER, "ANCIENT": write("a.csv", [row for row in table("ancient") if row["id"] in
                                                {site["id"] for site in table("modern")}])}


def show(project, path):
    layer = project.addMapLayer(open_layer(path, "Mine"))
    assert len(list(layer.getFeatures())) == 55
    return layer


def test_the_rule_is_in_force():
    with open("held", "w"), pytest.raises(PermissionError):
        os.rename("held", "moved")


@pytest.mark.parametrize("target", ["out.gpkg", "out.shp", "out.geojson", "out.csv"])
def test_a_second_identify_replaces_its_output(cli, target):
    inputs, _ = named_world()
    for _ in range(2):
        done = cli("identify", **inputs, OUTPUT=target)
        assert done.status == 0, done.text
    assert len(features(target)) > 80


@pytest.mark.parametrize("target", ["out.shp", "out.geojson", "out.csv"])
def test_a_loaded_layer_is_replaced_from_the_background(qgis, run, project, target):
    from qgis.core import QgsProcessingAlgRunnerTask, QgsProcessingContext, QgsProcessingFeedback
    layer = show(project, run("rectify", **PAPER, OUTPUT=target)["OUTPUT"])
    context, feedback, outcome = QgsProcessingContext(), QgsProcessingFeedback(), []
    context.setProject(project)
    parameters = {key: str(value) for key, value in shorter().items()}
    task = QgsProcessingAlgRunnerTask(qgis.processingRegistry().algorithmById("ptolemy:rectify"),
                                      dict(parameters, OUTPUT=target), context, feedback)
    task.executed.connect(lambda ok, results: outcome.append(ok))
    qgis.taskManager().addTask(task)
    while not outcome:
        qgis.processEvents()
        time.sleep(0.01)
    assert outcome == [True], feedback.textLog()
    assert layer.name() == "Mine" and len(list(layer.getFeatures())) == len(features("a.csv")) < 55


def test_a_loaded_raster_is_replaced(run, project):
    from qgis.core import QgsRasterLayer
    run("rectify", **PAPER, OUTPUT="places.gpkg", MODEL="model.json")
    for value in (90, 200):
        scan = gdal.GetDriverByName("GTiff").Create(f"scan{value}.tif", 40, 20, 1)
        scan.SetGeoTransform((22, 0.1, 0, 60.5, 0, -0.1))
        scan.GetRasterBand(1).WriteArray(numpy.full((20, 40), value))
        del scan
        run("warpraster", INPUT=f"scan{value}.tif", MODEL="model.json", OUTPUT="warped.tif")
        layer = project.mapLayersByName("Mine") or [project.addMapLayer(
            QgsRasterLayer(os.path.abspath("warped.tif"), "Mine"))]
        assert layer[0].dataProvider().sample(layer[0].extent().center(), 1) == (value, True)


def test_a_geopackage_just_removed_from_the_project_is_replaced(run, project):
    project.removeMapLayer(show(project, run("rectify", **PAPER, OUTPUT="out.gpkg")["OUTPUT"]))
    run("rectify", **shorter(), OUTPUT="out.gpkg")
    assert len(features("out.gpkg")) == len(features("a.csv"))


@pytest.mark.parametrize("held", ["units.gpkg", "units.csv", "units.shp"])
def test_a_file_that_another_program_holds_is_named_and_nothing_is_lost(run, project, held):
    outputs = dict(OUTPUT="out.shp", UNITS=held)
    layer = show(project, run("rectify", **PAPER, **outputs)["OUTPUT"])
    layer.setSubsetString("status = 'consistent'")
    layer.setOpacity(0.3)
    count, legend, parameters = layer.featureCount(), layer.renderer().dump(), shorter()
    before = {file.name: file.read_bytes() for file in Path().iterdir()}
    with open(held):
        assert f'another program has "{held}" open' in run.refuse("rectify", **parameters, **outputs)
    assert {file.name: file.read_bytes() for file in Path().iterdir()} == before
    assert len(list(layer.getFeatures())) == count and layer.renderer().dump() == legend and layer.opacity() == 0.3
