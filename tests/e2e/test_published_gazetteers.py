"""Gazetteers in the forms in which they are published. Each holds the sites of tests/data/faults/published."""

import json
import zipfile

import pytest

from helpers import FAULTS, LAYERS, by_id, features, write

FILES = FAULTS / "published"
SITES = features(FILES / "sites.csv")


def found(run, gazetteer, **more):
    """The log, after checking that every place was matched with its true site."""
    log = run("identify", ANCIENT=FILES / "ancient.csv", GAZETTEER=gazetteer, OUTPUT="o.gpkg", **more)["log"]
    matched = by_id("o.gpkg")
    assert len(matched) == 30
    for true in features(FILES / "truth.csv"):
        assert (matched[true["id"]]["lon"], matched[true["id"]]["lat"]) == pytest.approx(
            (float(true["lon"]), float(true["lat"])), abs=1e-3)
    return log


@pytest.mark.parametrize("name", [
    "sites.csv", "point-collection.json", "mixed-geometry.kml", "names-beside-properties.json", "axis-in-heading.csv",
    "pair-in-one-cell.csv", "names-unseen.csv", "address-before-label.csv", "loaded-export/places.csv"])
def test_every_site_is_found(run, name):
    assert "without a position" not in found(run, FILES / name)


@pytest.mark.parametrize("name, address", [("names-beside-properties.json", "https://example.org/p/901"),
                                           ("address-before-label.csv", "https://example.org/entity/Q901")])
def test_a_site_keeps_its_address(run, name, address):
    found(run, FILES / name)
    assert by_id("o.gpkg")["1"]["site_uri"] == address


def test_an_export_that_was_added_as_delimited_text_finds_its_names(run, project):
    from qgis.core import QgsVectorLayer
    uri = (FILES / "loaded-export/places.csv").as_uri()
    uri += "?type=csv&xField=representative_longitude&yField=representative_latitude&crs=EPSG:4326"
    assert "names.csv" in found(run, project.addMapLayer(QgsVectorLayer(uri, "places", "delimitedtext")))


def test_the_zip_of_an_export_is_read_with_all_its_files(run):
    with zipfile.ZipFile("export.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("places.csv", "names.csv"):
            archive.write(FILES / "loaded-export" / name, f"data/gis/{name}")
    found(run, "export.zip")
    run("study", ANCIENT=FILES / "ancient.csv", GAZETTEER="export.zip", STUDY="s.gpkg")
    assert [row["located_by"] for row in features("s.gpkg", "atlas")] == ["matched"] * 30
    with zipfile.ZipFile("two.zip", "w") as archive:
        for name in ("sites.csv", "truth.csv"):
            archive.write(FILES / name, name)
    assert "sites.csv" in run.refuse("identify", ANCIENT=FILES / "ancient.csv", GAZETTEER="two.zip", OUTPUT="o.gpkg")
    found(run, "two.zip|layername=sites.csv")


def test_the_json_dump_is_refused_for_the_gis_export(run):
    assert "GIS export" in run.refuse("identify", ANCIENT=FILES / "ancient.csv", OUTPUT="o.gpkg",
                                      GAZETTEER=FILES / "download-as-it-is.json")


def test_a_row_for_each_mention(run):
    found(run, write("mentions.csv", [
        {"UUID": f"{n}-{site['id']}", "QUOTE_TRANSCRIPTION": site["name"], "VERIFICATION_STATUS": "VERIFIED",
         "LAT": site["lat"], "LNG": site["lon"]} for site in SITES for n in range(4)]))


@pytest.mark.parametrize("heading, cell, named, said", [
    ("lon_lat", "{lon} {lat}", {}, "longitude, latitude"),
    ("where", "({lon}; {lat})", {"GAZETTEER_LON_FIELD": "where"}, "longitude, latitude"),
    ("where", "{lat}, {lon}", {"GAZETTEER_LON_FIELD": "where", "GAZETTEER_LAT_FIELD": "where"}, "latitude, longitude"),
    ("where", "{lat}°N {lon}°E / {lat}; {lon}", {}, "letters"),
    ("where", "E {lon} N {lat}", {}, "letters")])
def test_a_pair_in_one_cell(run, heading, cell, named, said):
    rows = [{"name": site["name"], heading: cell.format(**site)} for site in SITES]
    assert said in found(run, write("pairs.csv", rows), **named)


def test_a_pair_of_unknown_order_gives_no_wrong_result(run):
    mirrored = write("pairs.csv", [{"id": site["id"], "name": site["name"], "at": f"{site['lon']}, {site['lat']}"}
                                   for site in SITES])
    result = run.attempt("identify", ANCIENT=FILES / "ancient.csv", GAZETTEER=mirrored, OUTPUT="o.gpkg")
    assert "nothing shows the order" in result["log"] and not (result["ok"] and features("o.gpkg"))
    assert "nothing shows their order" in run.refuse("importtable", INPUT=mirrored, OUTPUT="i.gpkg")


def test_zero_is_no_position(run):
    both = FILES / "zero-for-unknown.csv"
    assert "row 2 (id 1)" in run("study", ANCIENT=both, MODERN=both, STUDY="s.gpkg")["log"]
    assert [key for key, row in by_id("s.gpkg", "atlas").items() if row["located_by"] == "predicted"] == [
        "1", "6", "11", "16", "21", "26"]


def test_collections_of_points_are_imported_as_points(run):
    run("importtable", INPUT=FILES / "point-collection.json", OUTPUT="o.gpkg")
    assert [(row["lon"], row["lat"]) for row in features("o.gpkg")] == [
        (float(site["lon"]), float(site["lat"])) for site in SITES]


RING = [[20, 55, 1], [30, 55, 1], [30, 62, 1], [20, 55, 1]]
PARTS = [{"type": "Point", "coordinates": RING[0]}, {"type": "LineString", "coordinates": RING},
         {"type": "Polygon", "coordinates": [RING]}, {"type": "GeometryCollection", "geometries": []}]


@pytest.mark.parametrize("parts", [PARTS, PARTS[1:], PARTS[1:2], PARTS[3:],
                                   [{"type": "GeometryCollection", "geometries": PARTS}]])
def test_no_collection_crashes_an_input(run, qgis, parts):
    geometries = [{"type": "GeometryCollection", "geometries": parts}] * 3 + parts
    with open("odd.geojson", "w") as file:
        json.dump({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": {"id": n + 1, "name": "Tamia"}, "geometry": geometry}
            for n, geometry in enumerate(geometries)]}, file)
    run("rectify", **LAYERS, MODEL="m.json", OUTPUT="o.gpkg")
    usual = dict(LAYERS, INPUT=LAYERS["ANCIENT"], GAZETTEER=LAYERS["MODERN"], MODEL="m.json", OUTPUT="out.gpkg",
                 ANGLE=-80, PIVOT_LON=18, PIVOT_LAT=58)
    tried = 0
    for algorithm in qgis.processingRegistry().providerById("ptolemy").algorithms():
        inputs = [own.name() for own in algorithm.parameterDefinitions() if own.type() == "source"]
        known = {key: value for key, value in usual.items() if algorithm.parameterDefinition(key)}
        for name in inputs if algorithm.name() not in ("study", "crossvalidate") else ():
            result = run.attempt(algorithm.name(), **{**known, name: "odd.geojson"})
            assert result["ok"] or result["log"]
            tried += 1
    assert tried > 20
