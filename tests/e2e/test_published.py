"""Tables, gazetteers and control points as they are published."""

import json
from pathlib import Path

import pytest

from helpers import FAULTS, LAYERS, PAPER, TURN, by_id, features, point_layer, table, write


def imported(run, source, **parameters):
    results = run("importtable", INPUT=source, OUTPUT="o.gpkg", **parameters)
    assert results["REJECTED_COUNT"] == 0, results["log"]
    return [tuple(round(value, 4) for value in row["geometry"].GetPoint_2D()) for row in features("o.gpkg")]


@pytest.mark.parametrize("name, expected", [
    ("fraction-columns.tsv", [(11, 61), (12.8333, 61.3333), (14.5, 61.5), (78, -1), (73.5, -2.5)]),
    ("omicron.tsv", [(69, 0), (65, 0), (175, 0), (78, 1), (62, 11)]),
    ("half-as-beta.tsv", [(11, 61), (12.8333, 61.3333), (14.5, 61.5), (13.6667, 58.6667), (11.25, 60.25)]),
    ("equator-word.tsv", [(69, 0), (65, 0), (175, 0), (180, 0), (62, 11)])])
def test_an_editions_own_signs(run, name, expected):
    assert imported(run, FAULTS / name) == expected


@pytest.mark.parametrize("text", [
    "id,hemisphere,lat,lon\n1,S,8.5,10\n", "id,lat,lon,N/S\n1,8.5,10,south\n", "id,lon,lat,is_south\n1,10,8.5,yes\n",
    "id,lon,lat,fraction,lat_sign\n1,10,8,1/2,-\n", "id,place,location\n1,a,POINT(10 -8.5)\n"])
def test_parts_of_a_position_in_columns_of_their_own(run, text):
    Path("t.csv").write_text(text)
    assert imported(run, "t.csv") == [(10, -8.5)]


def test_an_unused_part_draws_a_warning(run):
    log = run("importtable", INPUT=write("t.csv", [{"lon": 10, "lat": 8, "lat_rest": 30}]), OUTPUT="o.gpkg")["log"]
    assert "are not used: lat_rest" in log


@pytest.mark.parametrize("name", ["repeated-rows.ods", "records.json"])
def test_spreadsheet_and_json_rows(run, name):
    assert len(imported(run, FAULTS / name)) == 8


def test_importtable_takes_layers_and_numbered_columns(run):
    run("importtable", INPUT=FAULTS / "latin-names.geojson", OUTPUT="o.kml")
    assert imported(run, "o.kml") == imported(run, FAULTS / "latin-names.geojson")
    Path("bare.dat").write_text("a,10,8.75\nb,11,9\n")
    assert imported(run, "bare.dat", LON_FIELD="2", LAT_FIELD="3") == [(10, 8.75), (11, 9)]


def test_only_readings_are_readings(run):
    wide = FAULTS / "wide-table.csv"
    log = run("rectify", ANCIENT=wide, MODERN=wide, OUTPUT="o.gpkg")["log"]
    assert log.count("longitude from") == 3 and "are not used: f1_lon, f1_lat" in log
    assert all(row["lat_used"] in (float(row["lat_o"]), float(row["lat_x"])) for row in features("o.gpkg"))


def test_rows_without_coordinates_keep_their_rows(run):
    log = run("rectify", ANCIENT=FAULTS / "no-coordinates-ancient.csv", MODERN=FAULTS / "no-coordinates-modern.csv",
              OUTPUT="o.gpkg")["log"]
    assert "row 2 (id t1), row 3 (id t2)" in log
    rows = features("o.gpkg")
    assert [(row["id"], row["status"], row["geometry"]) for row in rows[:2]] == [
        ("t1", "no_coordinates", None), ("t2", "no_coordinates", None)]
    assert len(rows) == 10 and rows[0]["locality"] == "An island"
    run("exportgcps", INPUT="o.gpkg", OUTPUT="o.points")


def test_an_empty_geometry_stops_nothing(run):
    run("rectify", **PAPER, OUTPUT="o.gpkg", MODEL="model.json")
    for algorithm, parameters in (("applymodel", dict(MODEL="model.json")), ("rotate", TURN)):
        log = run(algorithm, INPUT=FAULTS / "empty-geometry.geojson", OUTPUT="moved.gpkg", **parameters)["log"]
        assert [row["geometry"] is None for row in features("moved.gpkg")] == [False, False, True, False, False]
        assert "Rows: 3." in log
    points = write("points.csv", [{"id": 1, "lon": "", "lat": ""}, {"id": 2, "lon": 24, "lat": 59}])
    for algorithm in ("daylength", "resolution"):
        run(algorithm, INPUT=points, OUTPUT="points.gpkg")
        assert [row["geometry"] is None for row in features("points.gpkg")] == [True, False]


def test_odd_rows_of_a_gazetteer(run):
    run("rectify", **PAPER, OUTPUT="o.gpkg")
    assert "among 5 sites" in run("suggest", INPUT="o.gpkg", GAZETTEER=FAULTS / "stray-quote.txt",
                                  OUTPUT="s.gpkg")["log"]
    run("suggest", INPUT="o.gpkg", GAZETTEER=FAULTS / "latin-names.geojson", COUNT=1, OUTPUT="s.gpkg")
    assert "Carbantoritum" in [row["name"] for row in features("s.gpkg")]
    shapes = [{"type": "Polygon", "coordinates": [[[-4, 55], [-3.9, 55], [-4, 55.1], [-4, 55]]]}, None,
              {"type": "LineString", "coordinates": [[-3, 56], [-3.1, 56]]}, {"type": "Point", "coordinates": [-3, 95]}]
    Path("g.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {"name": "a"}, "geometry": shape} for shape in shapes]}))
    log = run("suggest", INPUT="o.gpkg", GAZETTEER="g.geojson", OUTPUT="s.gpkg")["log"]
    assert "among 2 sites" in log and "Rows: 2." in log and "row 4: the latitude 95" in log


def test_a_loaded_layers_encoding(run):
    from qgis.core import QgsVectorLayer
    layer = QgsVectorLayer(str(write("t.csv", [{"name": "Москва", "lon": 37, "lat": 55}], encoding="windows-1251")))
    layer.setProviderEncoding("windows-1251")
    run("rotate", INPUT=layer, **TURN, OUTPUT="o.gpkg")
    assert features("o.gpkg")[0]["name"] == "Москва"


def test_a_refusal_names_the_true_cause_once(run):
    assert "it has no header" in run.refuse("rectify", ANCIENT=LAYERS["ANCIENT"], MODERN=FAULTS / "no-header.csv",
                                            OUTPUT="o.gpkg")
    pixels = FAULTS / "pixels.points"
    assert run.refuse("rectify", ANCIENT=pixels, MODERN=pixels, OUTPUT="o.gpkg").count("pixels of a scan") == 1
    run("rectify", **PAPER, OUTPUT="o.gpkg", MODEL="model.json")
    grid = [{"id": n, "lon": 300000 + n, "lat": 700000} for n in range(1, 30)]
    log = run.refuse("applymodel", INPUT=point_layer(grid, crs="EPSG:27700"), MODEL="model.json", OUTPUT="x.gpkg")
    assert "set INVERSE" in log and "true CRS" not in log
    log = run.refuse("rectify", ANCIENT=LAYERS["ANCIENT"], MODERN=write("grid.csv", grid), OUTPUT="x.gpkg")
    assert log.count("MODERN_CRS") == 1 and "row 3 (id 2)" in log


def test_linked_places(run):
    ancient = [{**row, "name": '=1+1\t"X"' if row["id"] == "4" else row["name"], "province": "Albion",
                "parent_id": "https://example.org/albion" if row["id"] == "1" else ""} for row in table("ancient")]
    run("rectify", **{**PAPER, "ANCIENT": write("a.csv", ancient)}, OUTPUT="o.gpkg", LINKED_PLACES="lp.tsv")
    rows, places, modern = by_id("lp.tsv"), by_id("o.gpkg"), {row["id"]: row for row in table("modern")}
    assert set(rows) == set(places) and rows["4"]["variants"] == "'=1+1 ”X”"
    assert all(row["title"] == places[key]["label"] for key, row in rows.items())
    assert [rows["1"][name] for name in ("types", "aat_types", "fclasses")] == ["cape", "300008850", "T"]
    # The specification allows no quoting, no unknown column, and no parent without a URI.
    header, *lines = Path("lp.tsv").read_text(encoding="utf-8").splitlines()
    assert all('"' not in line and line.count("\t") == header.count("\t") for line in lines)
    assert set(header.split("\t")) <= set("id title title_source fclasses attestation_year parent_name parent_id lon "
                                          "lat approximation geo_source description types matches geo_id variants "
                                          "aat_types".split())
    assert [(key, row["parent_name"]) for key, row in rows.items() if row["parent_name"] or row["parent_id"]] == [
        ("1", "Albion")]
    for key, row in rows.items():
        assert row["title_source"] and row["fclasses"] and row["attestation_year"] == "150"
        if places[key]["located_by"] != "predicted":
            assert float(row["lon"]) == pytest.approx(float(modern[key]["lon"]), abs=1e-5)
        else:
            assert float(row["approximation"]) == pytest.approx(places[key]["ell_major"], abs=0.06)
            assert float(row["lat"]) == pytest.approx(places[key]["lat_rect"], abs=1e-5)
