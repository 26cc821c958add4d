"""The algorithms around rectify."""

import json
from pathlib import Path

import numpy
import pytest
from osgeo import gdal, osr
from pytest import approx

from helpers import LAYERS, PAPER, ROOT, SCOTLAND, TURN, by_id, features, point_layer, table, write


@pytest.fixture
def rectified(run):
    run("rectify", **PAPER, OUTPUT="rectified.gpkg", MODEL="model.json")
    return by_id("rectified.gpkg")


def shape(wkt, kind, crs="EPSG:4326"):
    return point_layer([{"id": "shape"}], kind, crs, lambda row: wkt)


def test_rotate_agrees_with_its_pipeline_and_inverts(run):
    pipeline = run("rotate", INPUT=LAYERS["ANCIENT"], **TURN, ROTATED_FIELD="rotated", OUTPUT="out.gpkg")["PIPELINE"]
    options = osr.CoordinateTransformationOptions()
    options.SetOperation(pipeline)
    transformation = osr.CreateCoordinateTransformation(None, None, options)
    run("rotate", INPUT="out.gpkg", **TURN, ROTATED_FIELD="rotated", INVERSE=True, OUTPUT="back.gpkg")
    for row, back in zip(features("out.gpkg"), features("back.gpkg")):
        raw = float(row["lon"]), float(row["lat"])
        expected = transformation.TransformPoint(*raw)[:2] if row["rotated"] == "1" else raw
        assert (row["lon_corr"], row["lat_corr"]) == approx(expected, abs=1e-9)
        assert back["geometry"].GetPoint_2D() == approx(raw, abs=1e-9)


def test_rotate_keeps_a_polygon_whole_across_the_antimeridian(run):
    run("rotate", INPUT=shape("POLYGON((172 0,179 0,179 5,172 0))", "Polygon"), PIVOT_LON=0, PIVOT_LAT=90, ANGLE=-5,
        OUTPUT="out.gpkg")
    assert features("out.gpkg")[0]["geometry"].GetEnvelope() == approx((177, 184, 0, 5))


@pytest.mark.parametrize("destination", ["out.gpkg", "TEMPORARY_OUTPUT"])
def test_rotate_passes_a_large_layer_through_in_order(run, destination):
    from qgis.core import QgsVectorLayer
    rows = [{"id": str(i), "lon": str(i / 1000), "lat": "50"} for i in range(9000)]
    polar = dict(PIVOT_LON=0, PIVOT_LAT=90, ANGLE=-5)
    results = run("rotate", INPUT=point_layer(rows), **polar, OUTPUT=destination)
    layer = results["context"].getMapLayer(results["OUTPUT"]) or QgsVectorLayer(results["OUTPUT"])
    assert [row["lon_corr"] - int(row["id"]) / 1000 for row in layer.getFeatures()] == approx([5] * 9000)
    assert [row["id"] for row in layer.getFeatures()] == [row["id"] for row in rows]
    rows[7000]["lat"] = "95"
    assert "row 7001 (id 7000)" in run.refuse("rotate", INPUT=point_layer(rows), **polar, OUTPUT="failed.gpkg")
    assert not list(Path().glob("failed*")) and not list(Path().glob(".unfinished*"))


def test_resolution(run):
    run("resolution", INPUT=LAYERS["ANCIENT"], REGION_FIELD="rotated", OUTPUT="out.gpkg", SHARES="shares.csv")
    places = by_id("out.gpkg")
    assert places["1"]["sigma_lon"] > 2 * places["4"]["sigma_lon"] > 10
    assert places["1"]["sigma_lon_in"] == "13"
    assert sum(float(row["share"]) for row in features("shares.csv")) == approx(4)


@pytest.mark.parametrize("prediction", ["auto", "units"])
def test_applymodel_reproduces_rectify_both_ways(run, prediction):
    run("rectify", **PAPER, PREDICTION=prediction, OUTPUT="rectified.gpkg", MODEL="model.json")
    run("applymodel", INPUT=LAYERS["ANCIENT"], MODEL="model.json", OUTPUT="there.gpkg")
    run("applymodel", INPUT="there.gpkg", MODEL="model.json", INVERSE=True, OUTPUT="back.gpkg")
    for expected, there, back in zip(*map(features, ("rectified.gpkg", "there.gpkg", "back.gpkg"))):
        assert there["geometry"].GetPoint_2D() == expected["geometry"].GetPoint_2D()
        assert back["geometry"].GetPoint_2D() == (expected["lon_used"], expected["lat_used"])


def test_applymodel_takes_a_projected_outline_to_ptolemy_and_back(run, rectified):
    outline = shape("POLYGON Z((-450000 7600000 3,-350000 7650000 4,-380000 7800000 5,-450000 7600000 3))", "PolygonZ",
                    "EPSG:3857")
    run("applymodel", INPUT=outline, MODEL="model.json", INVERSE=True, OUTPUT="ancient.gpkg")
    west, east, south, north = features("ancient.gpkg")[0]["geometry"].GetEnvelope()
    assert 21 < west < east < 27 and 58 < south < north < 60.5
    run("applymodel", INPUT="ancient.gpkg", MODEL="model.json", OUTPUT="modern.gpkg")
    ring = features("modern.gpkg")[0]["geometry"]
    assert ring.GetGeometryRef(0).GetPoint(1) == approx((-3.14410, 56.45728, 4), abs=1e-4)


@pytest.mark.parametrize("inverse", [False, True])
def test_applymodel_keeps_longitudes_in_range_and_warns_far_outside(run, rectified, inverse):
    lines = shape("MULTILINESTRING((170 10,179 10,-179 10,-170 10),(-178 0,178 0))", "MultiLineString")
    log = run("applymodel", INPUT=lines, MODEL="model.json", INVERSE=inverse, OUTPUT="out.gpkg")["log"]
    assert "beyond the model's places" in log and "Rows: 1." in log
    for line in features("out.gpkg")[0]["geometry"]:
        assert max(abs(point[0]) for point in line.GetPoints()) <= 360
    assert "beyond" not in run("applymodel", INPUT=LAYERS["ANCIENT"], MODEL="model.json", OUTPUT="out.gpkg")["log"]


def test_applymodel_takes_a_line_across_the_antimeridian_in_one_piece(run):
    modern = write("m.csv", [{**row, "lon": (float(row["lon"]) + 364) % 360 - 180} for row in table("modern")])
    run("rectify", **{**PAPER, "MODERN": modern}, PREDICTION="collocation", OUTPUT="out.gpkg", MODEL="model.json")
    line = shape("LINESTRING(179.5 56.5,-179.5 56.6,179.6 56.8)", "LineString")
    assert "beyond" not in run("applymodel", INPUT=line, MODEL="model.json", INVERSE=True, OUTPUT="a.gpkg")["log"]
    assert all(22 < lon < 27 for lon, _ in features("a.gpkg")[0]["geometry"].GetPoints())
    run("applymodel", INPUT="a.gpkg", MODEL="model.json", OUTPUT="m.gpkg")
    assert [lon for lon, _ in features("m.gpkg")[0]["geometry"].GetPoints()] == approx([179.5, 180.5, 179.6])


def test_a_damaged_or_later_model_is_refused(run, rectified):
    text = Path("model.json").read_text()
    for content, cause in ((text[:900], "damaged"), (json.dumps({**json.loads(text), "version": 9}), "later release")):
        Path("bad.json").write_text(content)
        log = run.refuse("applymodel", INPUT=LAYERS["ANCIENT"], MODEL="bad.json", OUTPUT="out.gpkg")
        assert "bad.json" in log and cause in log


@pytest.mark.parametrize("method", ["collocation", "units"])
def test_stored_models_of_version_1_give_the_same_positions(run, method):
    stored = ROOT / "tests" / "data" / "version1"
    run("applymodel", INPUT=stored / "probes.csv", MODEL=stored / f"{method}.json", OUTPUT="out.gpkg")
    for row in features("out.gpkg"):
        expected = float(row[f"{method}_east"]), float(row[f"{method}_north"])
        assert row["geometry"].GetPoint_2D() == approx(expected, abs=1e-7)


def test_crossvalidate(run):
    results = run("crossvalidate", **PAPER, FOLDS=5, OUTPUT="out.gpkg", METHODS="methods.gpkg")
    methods = {row["method"]: row for row in features("methods.gpkg")}
    errors = [row["dist_km"] for row in features("out.gpkg")]
    assert len(methods) == 8 and len(errors) == 50 and all(row["n"] == 50 for row in methods.values())
    assert methods["auto"]["median_km"] == results["MEDIAN_KM"] == approx(numpy.median(errors))
    assert methods["auto"]["p90_km"] == approx(numpy.percentile(errors, 90))
    assert methods["auto"]["median_km"] < methods["polynomial1"]["median_km"]
    assert methods["triangulation"]["coverage"] is None


def test_suggestions_go_back_in_as_identifications(run, rectified):
    lon, lat = rectified["82"]["lon_rect"], rectified["82"]["lat_rect"]
    sites = write("sites.csv", [dict(id="a", name="Near", other_names="", lon=lon + 0.05, lat=lat),
                                dict(id="b", name="Cardean", other_names="x|Ταμεία", lon=lon - 0.2, lat=lat)])
    for use_names, first in ((False, "Near"), (True, "Cardean")):
        run("suggest", INPUT="rectified.gpkg", GAZETTEER=sites, COUNT=2, USE_NAMES=use_names, KEEP_MATCHES=True,
            OUTPUT="suggested.gpkg")
        rows = [row for row in features("suggested.gpkg") if row["id"] == "82"]
        assert [row["rank"] for row in rows] == [1, 2] and rows[0]["name"] == first
    assert rows[0]["id_in"] == "b"
    run("rectify", **{**PAPER, "MODERN": "suggested.gpkg", "UNIT_FIELD": None}, OUTPUT="again.gpkg")
    assert by_id("again.gpkg")["82"]["status"] == "consistent" and by_id("again.gpkg")["4"]["match"] == "R. Clyde"
    assert "main output of Rectify" in run.refuse("suggest", INPUT=sites, GAZETTEER=sites, OUTPUT="out.gpkg")


def test_residualvectors_find_the_turn(run):
    results = run("residualvectors", **LAYERS, CENTRE_ID="17", SCALE_LON=1.35, SCALE_LAT=1.35, OUTPUT="out.gpkg",
                  BISECTORS="bisectors.gpkg", MEETING="meeting.gpkg")
    assert results["MEET"] and results["ANGLE"] == approx(-80, abs=20)
    assert by_id("out.gpkg")["17"]["dist_km"] == approx(0) and len(features("bisectors.gpkg")) == 49


def test_comparerotations_with_the_shipped_table(run, profile):
    run("comparerotations", **LAYERS, HYPOTHESES=profile.plugin / "examples" / "scotland" / "hypotheses.csv",
        ROTATED_FIELD="rotated", SCALE_LON=1.35, SCALE_LAT=1.35, SIGMA_LON=48, SIGMA_LAT=24, GROSS_ERRORS="exclude",
        PRIOR_SHIFT_LON="21°35'", PRIOR_SHIFT_LAT="-14°28'", PRIOR_SIGMA_LON=5, PRIOR_SIGMA_LAT=4, OUTPUT="out.gpkg")
    rows = features("out.gpkg")
    assert (rows[0]["name"], rows[0]["rank"]) == ("Marx", 1)
    assert rows[0]["p_value"] > 0.01 > max(rows[1]["p_value"], rows[2]["p_value"])


def test_comparedistances(run):
    run("comparedistances", **LAYERS, OUTPUT="out.gpkg")
    legs = features("out.gpkg")
    leg = next(leg for leg in legs if (leg["from_id"], leg["to_id"]) == ("48", "49"))
    assert len(legs) == 49 and leg["anc_stadia"] == approx(125) and leg["true_km"] == approx(34.8, abs=0.1)


def test_daylength_both_ways(run):
    parallels = SCOTLAND / "parallels.csv"
    run("daylength", INPUT=LAYERS["ANCIENT"], PARALLELS=parallels, OUTPUT="out.gpkg")
    castra = by_id("out.gpkg")["83"]
    assert (castra["hours_lon"], castra["hours_day"]) == approx((-32.75 / 15, 18 + 27 / 60), abs=0.5 / 60)
    run("daylength", INPUT="out.gpkg", PARALLELS=parallels, INVERSE=True, OUTPUT="back.gpkg")
    for row, original in zip(features("back.gpkg"), table("ancient")):
        assert (row["lon"], row["lat"]) == approx((float(original["lon"]), float(original["lat"])))
    thule = write("thule.csv", [{"name": "Thule", "hours_lon": "-2", "hours_day": "20 h 02"}])
    run("daylength", INPUT=thule, ALEXANDRIA_LON="60°30'", INVERSE=True, OUTPUT="thule.gpkg")
    assert features("thule.gpkg")[0]["geometry"].GetPoint_2D() == approx((30.5, 63), abs=0.02)


def test_distortiongrid(run, rectified):
    run("distortiongrid", MODEL="model.json", STEP="0°30'", OUTPUT="out.gpkg")
    meridian = next(row for row in features("out.gpkg") if (row["kind"], row["degrees"]) == ("meridian", 24))
    assert meridian["geometry"].Distance(rectified["81"]["geometry"]) < 0.25  # Banatia lies at 24°


@pytest.mark.parametrize("no_data", [None, -1])
def test_warpraster_moves_pixels_as_applymodel_moves_points(run, rectified, no_data):
    lon, lat = numpy.meshgrid(22 + (numpy.arange(300) + 0.5) / 50, 60.5 - (numpy.arange(100) + 0.5) / 50)
    raster = gdal.GetDriverByName("GTiff").Create("map.tif", 300, 100, 2, gdal.GDT_Float32)
    raster.SetGeoTransform((22, 0.02, 0, 60.5, 0, -0.02))
    for band, values in enumerate((lon, lat), 1):
        raster.GetRasterBand(band).WriteArray(values)
        if no_data:
            raster.GetRasterBand(band).SetNoDataValue(no_data)
    del raster
    run("warpraster", INPUT="map.tif", MODEL="model.json", OUTPUT="warped.tif")
    probes = [{"lon": 22.613, "lat": 59.111}, {"lon": 25.377, "lat": 60.177}, {"lon": 27.613, "lat": 58.877}]
    run("applymodel", INPUT=write("probes.csv", probes), MODEL="model.json", OUTPUT="probes.gpkg")
    warped = gdal.Open("warped.tif")
    assert warped.RasterCount == (2 if no_data else 3)
    pixels = warped.ReadAsArray()
    for probe, row in zip(probes, features("probes.gpkg")):
        x, y = gdal.ApplyGeoTransform(gdal.InvGeoTransform(warped.GetGeoTransform()), row["lon_rect"], row["lat_rect"])
        assert pixels[:2, int(y), int(x)] == approx((probe["lon"], probe["lat"]), abs=0.03)
    assert pixels[-1, 0, 0] == (no_data or 0)


def test_exported_control_points_can_be_read_again(run, rectified):
    run("exportgcps", INPUT="rectified.gpkg", OUTPUT="out.points")
    lines = Path("out.points").read_text().splitlines()
    assert lines[0].startswith("#CRS: GEOGCRS") and lines[1] == "mapX,mapY,sourceX,sourceY,enable,dX,dY,residual"
    assert [float(cell) for cell in lines[3].split(",")] == [-5.083333, 55.033333, 20.5, 60.833333, 1, 0, 0, 0]
    results = run("rectify", ANCIENT="out.points", MODERN="out.points", **TURN, OUTPUT="out.gpkg")
    fitting = sum(row["fit"] is not None and row["fit"] >= 0.01 for row in features("rectified.gpkg"))
    assert sum(row["status"] != "unidentified" for row in features("out.gpkg")) == fitting < len(lines) - 2
    assert results["UNIT_COUNT"] > 3
