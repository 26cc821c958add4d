"""The kinds of fault that published catalogues, gazetteers and coastlines have."""

import csv
import json
import math
from pathlib import Path

import pytest

from helpers import FAULTS, PAPER, by_id, features, table, write

PLAIN = dict(ANCIENT=FAULTS / "ancient.csv", GAZETTEER=FAULTS / "sites.csv")
KNOWN = dict(ANCIENT=FAULTS / "ancient.csv", MODERN=FAULTS / "modern.csv")


def rows_of(name):
    with open(FAULTS / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def identify(run, output="o.gpkg", **inputs):
    """The log, once all thirty places are found at their sites."""
    log = run("identify", **{**PLAIN, **inputs}, OUTPUT=output)["log"]
    found = {key: (float(row["lon"]), float(row["lat"])) for key, row in by_id(output).items()}
    assert found == {row["id"]: (float(row["lon"]), float(row["lat"])) for row in rows_of("truth.csv")}, log
    return log


def geojson(name, properties):
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": properties(n, row),
         "geometry": {"type": "Point", "coordinates": [float(row["lon"]), float(row["lat"])]}}
        for n, row in enumerate(rows_of("sites.csv"))]}))
    return name


@pytest.mark.parametrize("parameter, name, logged", [
    ("GAZETTEER", "long-cell.csv", 'names from "title"'),
    ("ANCIENT", "whole-and-parts.tsv", 'names from "text", types from "siteType"'),
    ("ANCIENT", "locality.csv", 'names from "Locality"'),
    ("GAZETTEER", "item-label.tsv", 'names from "itemLabel", types from "itemDescription"'),
    ("GAZETTEER", "nested.geojson", 'names from "record_name", types from "record_kind"'),
    ("GAZETTEER", "point-or-wkt.tsv", "position from WKT: 15"),
    ("GAZETTEER", "mixed-types.geojson", 'names from "name"'),
    ("ANCIENT", "town-on-river.csv", 'names from "name"'),
    ("ANCIENT", "lone-half.json", '"coord_long_integer + coord_long_fraction"')])
def test_each_published_layout_gives_the_plain_result(run, parameter, name, logged):
    assert logged in identify(run, **{parameter: FAULTS / name})


@pytest.mark.parametrize("name, named", [
    ("lone-half.json", {}), ("whole-and-parts.tsv", {}), ("whole-and-parts.tsv",
                                                          dict(LON_FIELD="lon", LAT_FIELD="lat")),
    ("whole-and-parts.tsv", dict(LON_FIELD="lonDeg", LAT_FIELD="latDeg"))])
def test_coordinates_are_read_whichever_column_is_named(run, name, named):
    run("importtable", INPUT=FAULTS / name, OUTPUT="o.gpkg", **named)
    read = [value for row in features("o.gpkg") for value in row["geometry"].GetPoint_2D()]
    expected = [float(row[axis]) for row in rows_of("ancient.csv") for axis in ("lon", "lat")]
    assert read == pytest.approx(expected, abs=5e-4 if "lon" in named.values() else 5e-5)


@pytest.mark.parametrize("text", [
    "id,lon_deg,lon_min,lat_deg,lat_min,lon,lat\n1,10,20,-8,30,10.33,-8.5\n",
    "id,lon,lat,lon_deg,lat_deg,lon_min,lat_min\n1,10.333,-8.5,10,-8,20,30\n",
    "id,lon_dms,lat_dms,lon_dd,lat_dd\n1,10°20′E,8°30′S,10.3333,-8.5\n",
    "id,lon,lonDeg,lonFract,lat,latDeg,latFract\n1,10.333,10,0.333,-8.5,-8,-0.5\n",
    "id,lon,lat,lon_min,lat_min\n1,10.33333,-8.5,70.1,-80.2\n"])
def test_an_angle_given_twice_is_one_value(run, text):
    Path("t.csv").write_text(text, encoding="utf-8")
    run("importtable", INPUT="t.csv", OUTPUT="o.gpkg")
    assert features("o.gpkg")[0]["geometry"].GetPoint_2D() == pytest.approx((10 + 1 / 3, -8.5), abs=1e-4)


def test_columns_that_disagree_are_refused_with_the_row(run):
    Path("t.csv").write_text("id,lon,lat,lon_deg,lon_min\n1,10.5,8,10,30\n2,11.5,8,11,45\n")
    assert "They differ in row 3" in run.refuse("importtable", INPUT="t.csv", OUTPUT="o.gpkg")


def test_names_are_not_taken_from_commentary_or_codes(run):
    sites = [{"code": f"AS{n}", "notes": f"Seen by {row['name'][::-1].title()}", "vocabulum": row["name"],
              "lon": row["lon"], "lat": row["lat"]} for n, row in enumerate(rows_of("sites.csv"))]
    assert 'names from "vocabulum"' in identify(run, GAZETTEER=write("g.csv", sites))
    nameless = write("g.csv", [{key: row[key] for key in row if key != "vocabulum"} for row in sites])
    assert "has no names" in run.refuse("identify", **{**PLAIN, "GAZETTEER": nameless}, OUTPUT="x.gpkg")


def test_names_in_lists_and_deep_objects(run):
    identify(run, GAZETTEER=geojson("a.geojson", lambda n, row: {"names": ["Zzz", row["name"]]}))
    identify(run, GAZETTEER=geojson("b.geojson", lambda n, row: {"names": [{"toponym": row["name"], "lang": "la"}]}))
    identify(run, GAZETTEER=geojson("c.geojson", lambda n, row: {"data": {"names": {"eng": {"common": row["name"]}}}}))


@pytest.mark.parametrize("ending", ["gpkg", "csv", "shp", "geojson", "xlsx"])
def test_an_unused_column_of_any_content_is_carried(run, ending):
    odd = [-30, "unknown", None, [1, "b"], {"from": 2}, True, 1.5, "x" * 40_000]
    source = geojson("g.geojson", lambda n, row: {"name": row["name"], "year": odd[n % len(odd)]})
    identify(run, output=f"o.{ending}", GAZETTEER=source)
    assert [str(by_id(f"o.{ending}")[key]["year"]) for key in ("1", "2")] == ["-30", "unknown"]


def test_a_column_of_mixed_types_passes_through_other_algorithms(run):
    run("daylength", INPUT=FAULTS / "mixed-types.geojson", OUTPUT="o.gpkg")
    assert [str(row["startyear"]) for row in features("o.gpkg")[:2]] == ["-30", "unknown"]


def test_pleiades_names_are_found_beside_its_places(run):
    sites = rows_of("sites.csv")
    write("names.csv", [{"id": "n0", "place_id": row["id"], "romanized_form_1": row["name"]} for row in sites])
    places = write("places.csv", [{"id": row["id"], "title": "Untitled", "representative_latitude": row["lat"],
                                   "representative_longitude": row["lon"]} for row in sites])
    assert "names.csv is taken from beside it" in identify(run, GAZETTEER=places)


def test_an_island_stays_out_of_the_turn_beside_it(run):
    run("rectify", ANCIENT=FAULTS / "island-ancient.csv", MODERN=FAULTS / "island-modern.csv", OUTPUT="o.gpkg")
    places = by_id("o.gpkg")
    assert not any(row["turn"] for key, row in places.items() if key.startswith("i"))
    assert sum(bool(row["turn"]) for row in places.values()) > 40
    misses = sorted(111.2 * math.hypot(0.6 * (places[row["id"]]["lon_rect"] - float(row["lon"])),
                                       places[row["id"]]["lat_rect"] - float(row["lat"]))
                    / places[row["id"]]["ell_major"] for row in rows_of("island-truth.csv"))
    assert misses[11] < 1 and all(places[row["id"]]["lon_rect"] < -5.5 for row in rows_of("island-truth.csv"))


def test_pleiades_lines_and_types_are_found_beside_its_places(run):
    """The last place becomes the mouth of a river, whose point lies far inland."""
    ancient, sites = rows_of("ancient.csv"), rows_of("sites.csv")
    ancient[-1]["name"] += " potamou ekbolai"
    lon, lat = float(sites[-1]["lon"]), float(sites[-1]["lat"])
    land = shapes("land.geojson", "Polygon", [[[25, 30], [45, 30], [45, 46], [25, 46], [25, 30]],
                                              [[lon, lat], [lon + 0.1, lat], [lon + 0.1, lat + 0.1], [lon, lat + 0.1]]])
    sites[-1]["lon"] = lon - 0.8
    write("places.csv", [{"id": row["id"], "title": row["name"], "representative_latitude": row["lat"],
                          "representative_longitude": row["lon"]} for row in sites])
    write("places_place_types.csv", [{"place_id": sites[-1]["id"], "place_type": "river"}])
    write("location_linestrings.csv", [{"id": "l0", "place_id": sites[-1]["id"], "geometry_wkt": (
        f"MULTILINESTRING (({lon - 1.5} {lat}, {lon - 0.8} {lat}), ({lon - 0.8} {lat}, {lon} {lat}))")}])
    log = identify(run, ANCIENT=write("a.csv", ancient), GAZETTEER="places.csv", LAND=land)
    assert "location_linestrings.csv is taken from beside it" in log


def settings_with(run, land):
    log = run("rectify", **KNOWN, LAND=land, OUTPUT="o.gpkg")["log"]
    assert "coastline is dropped" not in log
    return log, [(row["lon_rect"], row["lat_rect"], row["ell_major"]) for row in features("o.gpkg")]


def shapes(name, kind, *coordinates):
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {}, "geometry": {"type": kind, "coordinates": c}} for c in coordinates]}))
    return name


def test_water_and_shorelines_serve_as_land(run):
    ring = [[29, 36.8], [37, 36.8], [37, 41], [29, 41], [29, 36.8]]
    log, expected = settings_with(run, shapes("land.geojson", "Polygon", [ring]))
    assert "taken for water" not in log
    log, found = settings_with(run, FAULTS / "open-water.geojson")
    assert "taken for water" in log and found == pytest.approx(expected)
    assert settings_with(run, FAULTS / "shore-line.geojson")[1] == expected
    assert settings_with(run, shapes("pieces.geojson", "LineString", ring[:3], ring[:1:-1]))[1] == expected
    log = run.refuse("rectify", **KNOWN, LAND=shapes("open.geojson", "LineString", ring[:3]), OUTPUT="x.gpkg")
    assert "do not close" in log and "Polygonize" in log


def test_variants_are_further_readings(run):
    """The same as rows that share an id, whichever way the second table writes its angles."""
    ancient = table("ancient")
    spoilt = [{**row, "lat": "56.666667"} if row["id"] == "4" else row for row in ancient]
    run("rectify", **{**PAPER, "ANCIENT": write("both.csv", spoilt + [ancient[3]])}, OUTPUT="both.gpkg")
    variants = [{"ID": row["id"], "longitude_Xi": round(float(row["lon"]), 2), "latitude_Xi": row["lat"]}
                for row in ancient + [{"id": "new", "lon": 20, "lat": 58}]]
    log = run("rectify", **{**PAPER, "ANCIENT": write("a.csv", spoilt)}, VARIANTS=write("v.csv", variants),
              OUTPUT="o.gpkg")["log"]
    assert "gives a further reading: 1." in log and "row 57 (id new)" in log
    for key, row in by_id("both.gpkg").items():
        assert by_id("o.gpkg")[key]["lat_rect"] == row["lat_rect"]
    assert by_id("o.gpkg")["4"]["lat_used"] == 59.666667
    strangers = write("s.csv", [{"id": "x", "lon": 20, "lat": 58}])
    assert "no common ids" in run.refuse("rectify", **PAPER, VARIANTS=strangers, OUTPUT="x.gpkg")


def test_variants_supply_names_and_missing_coordinates(run):
    ancient = rows_of("ancient.csv")
    ancient[0].update(name="Xyxyx")
    ancient[1].update(lon="", lat="")
    identify(run, ANCIENT=write("a.csv", ancient), VARIANTS=FAULTS / "ancient.csv")


def test_decimals_computed_from_empty_numerals_are_no_reading(run):
    rows = [{"id": n, "lon_integer": whole, "lon_fraction": "", "lat_integer": whole, "lat_fraction": "",
             "lon_xi": number, "lat_xi": number} for n, (whole, number) in enumerate([("ια", 11), ("", 0), ("ζ", 15)])]
    for count in (2, 3):
        results = run("importtable", INPUT=write("t.csv", rows[:count]), OUTPUT="o.gpkg")
        assert results["REJECTED_COUNT"] == 1 and "(id 1): its coordinates are empty" in results["log"]


@pytest.mark.parametrize("ancient_shift, modern_shift", [(100, 147), (116, -210), (-240, 147)])
def test_data_across_the_antimeridian_draws_no_warning(run, ancient_shift, modern_shift):
    def moved(name, shift):
        return write(name, [{**row, "lon": round((float(row["lon"]) + shift + 180) % 360 - 180, 4)}
                            for row in rows_of(name)])
    log = run("rectify", ANCIENT=moved("ancient.csv", ancient_shift), MODERN=moved("modern.csv", modern_shift),
              USE_COAST=False, OUTPUT="o.gpkg")["log"]
    assert "exchanged" not in log and "other way round" not in log
