"""Outputs replace what they are asked to, and nothing else."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from osgeo import gdal, ogr

from helpers import LAYERS, PAPER, TURN, features, open_layer, table, write


def tables(path):
    source = ogr.Open(str(path))
    return {layer.GetName(): layer.GetFeatureCount() for layer in source if layer.GetName() != "layer_styles"}


def users_file(path, *names):
    for name in names:
        source = gdal.OpenEx(str(LAYERS["MODERN"]), open_options=["X_POSSIBLE_NAMES=lon", "Y_POSSIBLE_NAMES=lat"])
        gdal.VectorTranslate(path, source, layerName=name, dstSRS="EPSG:4326", reproject=False,
                             accessMode="update" if os.path.exists(path) else None,
                             format={"gpkg": "GPKG", "sqlite": "SQLite", "xlsx": "XLSX"}[path.split(".")[1]])
    return path


def opened(uri):
    return open_layer(uri)


@pytest.mark.parametrize("units", ["ogr:dbname='all.gpkg' table=\"units\" (geom)", "all.gpkg|layername=units"])
def test_a_file_and_a_table_of_it(run, units):
    for _ in range(2):
        results = run("rectify", **PAPER, OUTPUT="all.gpkg", UNITS=units)
        assert tables("all.gpkg") == {"all": 55, "units": 7}
    for name, count in (("OUTPUT", 55), ("UNITS", 7)):
        layer = opened(results[name])
        assert layer.featureCount() == count and layer.renderer().type() != "singleSymbol"
    assert "same file and table" in run.refuse("rectify", **PAPER, OUTPUT="all.gpkg", UNITS="all.gpkg|layername=ALL")


@pytest.mark.parametrize("path", ["mine.gpkg", "mine.sqlite"])
def test_the_users_other_tables_stay(run, path):
    users_file(path, "sites", "finds")
    with closing(sqlite3.connect(path)) as database:
        database.executescript("CREATE TABLE notes(text); INSERT INTO notes VALUES ('keep')")
    for _ in range(2):
        results = run("rectify", **{**PAPER, "MODERN": f"{path}|layername=sites"}, OUTPUT=path)
        assert {"sites": 50, "finds": 50, "mine": 55}.items() <= tables(path).items()
    assert "lon_rect" in opened(results["OUTPUT"]).fields().names()
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("SELECT * FROM notes").fetchall() == [("keep",)]


def test_a_workbook_of_several_sheets_is_not_replaced(run):
    before = Path(users_file("mine.xlsx", "sites", "finds")).read_bytes()
    assert "several sheets" in run.refuse("rectify", **PAPER, OUTPUT="mine.xlsx")
    assert Path("mine.xlsx").read_bytes() == before


@pytest.mark.parametrize("modern", ["mine.gpkg", "mine.gpkg|layername=sites", "link.gpkg"])
@pytest.mark.parametrize("output", ["ogr:dbname='mine.gpkg' table=\"sites\" (geom)", "./mine.gpkg|layername=Sites"])
def test_no_spelling_of_a_table_overwrites_an_input(run, modern, output):
    os.symlink(users_file("mine.gpkg", "sites"), "link.gpkg")
    assert "would be lost" in run.refuse("rectify", **{**PAPER, "MODERN": modern}, OUTPUT=output)
    assert tables("mine.gpkg") == {"sites": 50}


def test_a_table_that_fails_takes_all_others_back(run):
    users_file("first.gpkg", "sites", "residuals")
    users_file("second.gpkg", "sites")
    Path("out.csv").write_text("earlier")
    with closing(sqlite3.connect("second.gpkg")) as database:
        database.execute("CREATE INDEX units ON sites(name)")  # no table can have an index's name
    log = run.refuse("rectify", **PAPER, OUTPUT="out.csv", ELLIPSES="new.gpkg",
                     RESIDUALS="first.gpkg|layername=residuals", SHIFTS="first.gpkg|layername=shifts",
                     UNITS="second.gpkg|layername=units")
    assert "UNITS: cannot write" in log
    assert tables("first.gpkg") == {"sites": 50, "residuals": 50} and Path("out.csv").read_text() == "earlier"
    assert "published_unit" in opened("first.gpkg|layername=residuals").fields().names()
    assert sorted(os.listdir()) == ["first.gpkg", "out.csv", "second.gpkg"]


def test_every_returned_path_exists(run):
    from qgis.core import QgsVectorFileWriter
    written = {}
    for ending in sorted({*QgsVectorFileWriter.supportedFormatExtensions(), "json", "dbf", "SHP", "GPKG", "GeoJSON"}):
        os.mkdir(ending)
        results = run.attempt("resolution", INPUT=LAYERS["ANCIENT"], OUTPUT=f"{ending}/o.{ending}",
                              SHARES=f"{ending}/s.{ending}")
        if results["ok"]:
            assert Path(results["OUTPUT"]).exists() and Path(results["SHARES"]).exists(), ending
            written[ending] = results["OUTPUT"]
        else:
            assert "cannot write" in results["log"] and not os.listdir(ending), ending
    assert {"gpkg", "shp", "SHP", "GPKG", "geojson", "csv", "xlsx", "ods", "sqlite"} <= set(written)
    assert written["json"].endswith("o.json") and len(features(written["json"])) == 55


def test_outputs_that_would_share_a_style_file_get_a_warning(run):
    assert "share the style file o.qml" in run("rectify", **PAPER, OUTPUT="o.shp", UNITS="o.geojson")["log"]


def test_a_shapefile_does_not_overwrite_an_input_of_its_name(run):
    gdal.VectorTranslate("m.dbf", str(write("m.csv", table("modern"))), format="ESRI Shapefile")
    assert "would be lost" in run.refuse("rotate", INPUT="m.dbf", **TURN, OUTPUT="m.shp")
