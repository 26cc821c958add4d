"""Formats, styles and reports."""

import os
import re
import subprocess
import zipfile
from pathlib import Path

import pytest
from pytest import approx

from browser import chromium
from helpers import LAYERS, PAPER, TURN, by_id, features, open_layer, point_layer, positions, table, write

HOSTILE = "=1+<script>alert('x')</script> \"&%1"


def awkward_layers():
    ancient = [{**row, "fid": "same", "geom": "g", "status": "mine"} for row in table("ancient")]
    ancient[0]["name"], ancient[1]["name"] = HOSTILE, "Βόρειον ἄκρον"
    modern = [{**row, "published_unit": row["published_unit"].replace("Al1", HOSTILE)} for row in table("modern")]
    return {**PAPER, "ANCIENT": write("ancient.csv", ancient), "MODERN": write("modern.csv", modern)}


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "csv", "xlsx", "ods"])
def test_every_format_survives_and_can_be_run_again(run, suffix):
    parameters = awkward_layers()
    names = ("OUTPUT", "CORRECTED", "RESIDUALS", "UNITS", "SHIFTS", "ELLIPSES")
    run("rectify", **parameters, **{name: f"{name}.{suffix}" for name in names})
    run("rectify", **{**parameters, "ANCIENT": f"OUTPUT.{suffix}"}, OUTPUT="again.gpkg")
    run("rectify", **parameters, OUTPUT="first.gpkg")
    assert positions("again.gpkg") == approx(positions("first.gpkg"), abs=1e-9)
    again = by_id("again.gpkg")
    assert (again["1"]["name"], again["2"]["name"]) == (HOSTILE, "Βόρειον ἄκρον")
    assert (again["1"]["fid"], again["1"]["geom"], again["1"]["status_in"]) == ("same", "g", "mine")
    assert "rotated_in" not in again["1"]
    run("exportgcps", INPUT=f"OUTPUT.{suffix}", OUTPUT="out.points")
    assert len(Path("out.points").read_text().splitlines()) == 52


def test_formulas_stay_text(run):
    run("rectify", **awkward_layers(), OUTPUT="out.csv", CORRECTED="out.xlsx")
    assert by_id("out.csv")["1"]["name"] == "'" + HOSTILE
    assert by_id("out.xlsx")["1"]["name"] == HOSTILE
    assert b"<f>" not in zipfile.ZipFile("out.xlsx").read("xl/worksheets/sheet1.xml")


def test_multipoints_and_z_and_m(run):
    def wkt(row):
        return f"MULTIPOINT ZM(({row['lon']} {row['lat']} 7 8),({float(row['lon']) + 4} {row['lat']} 1 2))"
    ancient = point_layer(table("ancient"), "MultiPointZM", wkt=wkt)
    run("rectify", **{**PAPER, "ANCIENT": ancient}, OUTPUT="out.gpkg")
    place = by_id("out.gpkg")["4"]
    assert (place["geometry"].GetZ(), place["geometry"].GetM(), place["lon_used"]) == (7, 8, 22.25)
    run("rotate", INPUT=ancient, **TURN, OUTPUT="turned.gpkg")
    turned = by_id("turned.gpkg")["4"]["geometry"]
    assert turned.GetGeometryRef(1).GetPointZM()[2:] == (1, 2)


def colours(layer):
    return {category.value(): category.symbol().color().rgb() for category in layer.renderer().categories()
            if not category.value().startswith(" ")}


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
def test_files_open_with_one_colour_for_each_unit(run, suffix):
    from qgis.core import QgsExpressionContext, QgsSymbolLayer, QgsSymbolLayerUtils
    names = ("OUTPUT", "CORRECTED", "RESIDUALS", "UNITS", "SHIFTS")
    run("rectify", **awkward_layers(), **{name: f"{name}.{suffix}" for name in names})
    layers = [open_layer(f"{name}.{suffix}") for name in names]
    assert len(set(colours(layers[0]).values())) == 7 and HOSTILE in colours(layers[0])
    assert colours(layers[1]) == colours(layers[0])
    hull = layers[3].renderer().rootRule().children()[0].symbol().symbolLayer(0)
    for unit in layers[3].getFeatures():
        context = QgsExpressionContext()
        context.setFields(unit.fields())
        context.setFeature(unit)
        fill, _ = hull.dataDefinedProperties().property(QgsSymbolLayer.PropertyFillColor).value(context)
        assert QgsSymbolLayerUtils.decodeColor(fill).rgb() == colours(layers[0])[unit["unit"]]
    assert layers[0].labelsEnabled() and layers[0].labeling().settings().fieldName == "name"
    assert [len(layer.renderer().legendSymbolItems()) for layer in layers[2:]] == [1, 1, 1]
    assert layers[2].renderer().rootRule().children()[0].symbol().symbolLayer(2).layerType() == "MarkerLine"


def test_temporary_layers_and_tables_of_one_geopackage(run):
    from qgis.core import QgsVectorLayer
    results = run("rectify", **awkward_layers(), OUTPUT="TEMPORARY_OUTPUT", REPORT="TEMPORARY_OUTPUT",
                  UNITS=f"ogr:dbname='{Path('all.gpkg').resolve()}' table=\"units\" (geom)",
                  CORRECTED=f"ogr:dbname='{Path('all.gpkg').resolve()}' table=\"corrected\" (geom)")
    for name, count in (("OUTPUT", 55), ("UNITS", 7), ("CORRECTED", 55)):
        layer = results["context"].getMapLayer(results[name]) or QgsVectorLayer(results[name])
        assert layer.featureCount() == count and layer.labelsEnabled()
        assert name == "UNITS" or len(colours(layer)) == 7
    assert Path(results["REPORT"]).is_file()


def test_a_cancelled_run_leaves_nothing(run):
    from qgis.core import QgsProcessingFeedback
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda percent: percent > 80 and feedback.cancel())
    assert "Cancelled" in run.refuse("rectify", feedback=feedback, **PAPER, OUTPUT="out.shp", REPORT="report.html")
    assert os.listdir() == []


def test_the_map_shows_the_units_colours(run):
    from qgis.PyQt.QtGui import QImage
    run("rectify", **PAPER, OUTPUT="out.gpkg", MAP="map.png")
    image = QImage("map.png")
    seen = {image.pixel(x, y) & 0xFFFFFF for x in range(0, image.width(), 4) for y in range(0, image.height(), 4)}
    assert {0x0072B2, 0xE69F00, 0x009E73, 0xF7F4EA} <= seen


@pytest.mark.parametrize("algorithm, phrases", [
    ("rectify", ["45 identified places fall into 7 given units", "Critical χ²", "21°13′"]),
    ("estimaterotation", ["clockwise about the point", "The pivot in Ptolemy's frame", "do not determine the pivot"]),
    ("crossvalidate", ["withheld in 10 groups", "thin_plate_spline", "Coverage"]),
])
def test_reports_are_self_contained_and_keep_text_as_text(run, algorithm, phrases):
    run(algorithm, **awkward_layers(), OUTPUT="out.gpkg", REPORT="report.html")
    assert not re.search(r"src=|href=.[^#]|url\(|https?:|\bnan\b|/tmp/", Path("report.html").read_text("utf-8"))
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
             "--disable-component-update", "--disable-sync", "--user-data-dir=browser", "--dump-dom"]
    if os.geteuid() == 0:
        flags.append("--no-sandbox")
    page = subprocess.run([chromium(), *flags, Path("report.html").resolve().as_uri()],
                          capture_output=True, text=True, check=True, timeout=120).stdout
    assert page.count("<script") == 2 and "alert" in page.split("</main>")[0] and "<script>alert" not in page
    assert page.index("Findings") < page.rindex("<svg") < page.rindex("Settings and version")
    for phrase in phrases:
        assert phrase in page


def test_two_layers_alone_are_enough(run):
    results = run("rectify", **LAYERS, OUTPUT="out.gpkg")
    assert results["ANGLE"] == approx(-80, abs=15) and "(estimated)" in results["log"]
    for row in features("out.gpkg"):
        assert row["ell_major"] >= row["ell_minor"] > 0
        assert bool(row["unit"]) == (row["status"] == "consistent")
        assert row["status"] in ("consistent", "unidentified") or row["remark"]
