"""Files after published ones, in tests/data/faults/kinds, each of which stands for a kind."""

import json
import math
import shutil
from pathlib import Path

import pytest

from helpers import FAULTS, LAYERS, by_id, cells, features, table, write

KINDS = FAULTS / "kinds"
ANCIENT = KINDS / "ancient.csv"
TRUTH = by_id(KINDS / "truth.csv")


def found(run, gazetteer, **more):
    """The ids of the places that are matched at their true sites. No other may be matched."""
    run("identify", ANCIENT=ANCIENT, GAZETTEER=gazetteer, OUTPUT="found.csv", **more)
    off = {key: math.dist(*([float(own[axis]) for axis in ("lon", "lat")] for own in (row, TRUTH[key])))
           for key, row in by_id("found.csv").items()}
    assert max(off.values()) < 0.75
    return {int(key) for key, degrees in off.items() if degrees < 0.001}


@pytest.mark.parametrize("name, least", [
    ("sites.csv", 30), ("name-in-brackets.csv", 30), ("alias-heading.csv", 30), ("centre-of-way.json", 30),
    ("nested-records.json", 27), ("monument-with-town.csv", 27), ("spanish-headings.csv", 30),
    ("sparql-results.json", 30), ("several-layers.gpkg|layername=towns", 30)])
def test_a_gazetteer_as_published(run, name, least):
    assert len(found(run, f"{KINDS / name}")) >= least


def test_rows_that_continue_a_record(run):
    assert found(run, KINDS / "continuation-rows.csv") >= set(range(1, 21))


def test_names_under_an_unknown_heading(run):
    Path("sites.csv").write_text((KINDS / "alias-heading.csv").read_text("utf-8").replace("alias", "olim"), "utf-8")
    assert len(found(run, "sites.csv")) == 30


def test_flags_and_numbers_are_no_names(run):
    run("identify", ANCIENT=ANCIENT, GAZETTEER=KINDS / "nested-records.json", OUTPUT="found.csv")
    names = {name for row in cells("found.csv") for name in row["site_names"].split("|")}
    assert "Albingaunum" in names and not names & {"true", "false", "0", "lat", "ita"}


def test_a_file_of_several_layers_needs_a_choice(run):
    shutil.copy(KINDS / "several-layers.gpkg", ".")
    for log in (run.refuse("identify", ANCIENT=ANCIENT, GAZETTEER="several-layers.gpkg", OUTPUT="out.csv"),
                run.refuse("rectify", ANCIENT=ANCIENT, MODERN="several-layers.gpkg", OUTPUT="out.csv")):
        assert "bridges, towns" in log and "|layername=" in log


def test_a_national_grid_needs_its_system(run):
    grid = KINDS / "national-grid.csv"
    assert "GAZETTEER_CRS" in run.refuse("identify", ANCIENT=ANCIENT, GAZETTEER=grid, OUTPUT="out.csv")
    assert len(found(run, grid, GAZETTEER_CRS="EPSG:32633")) == 30
    run("study", ANCIENT=ANCIENT, GAZETTEER=grid, GAZETTEER_CRS="EPSG:32633", STUDY="study.gpkg")
    assert run("study", STUDY="study.gpkg", SEED=2)["MATCHED_COUNT"] == 30


def test_a_features_own_id_joins(run):
    run("rectify", ANCIENT=ANCIENT, MODERN=KINDS / "feature-ids.geojson", OUTPUT="out.csv")
    assert {int(key) for key, row in by_id("out.csv").items() if not row["match"]} == set(range(5, 31, 5))


@pytest.mark.parametrize("name, columns", [
    ("comma-and-tab.txt", dict(LON_FIELD=2, LAT_FIELD=3)), ("semicolon-angles.csv", {}),
    ("semicolon-angles.csv", dict(LON_FIELD="longitude", LAT_FIELD="latitude"))])
def test_other_ways_to_write_coordinates(run, name, columns):
    run("importtable", INPUT=KINDS / name, OUTPUT="out.csv", **columns)
    for row, given in zip(cells("out.csv"), cells(ANCIENT), strict=True):
        assert [float(row[axis]) for axis in ("lon", "lat")] == pytest.approx(
            [float(given[axis]) for axis in ("lon", "lat")], abs=1e-5)


@pytest.mark.parametrize("thousand", ["1,000", "1.000"])
def test_a_thousand_is_not_one(run, thousand):
    rows = table("ancient")
    write("ancient.csv", [*rows, {**rows[5], "id": thousand}])
    run("rectify", ANCIENT="ancient.csv", MODERN=LAYERS["MODERN"], OUTPUT="out.csv")
    assert {"1", thousand} <= set(by_id("out.csv"))


def test_only_a_whole_word_is_a_sign_for_south(run):
    words = ["south", "Süd", "νότ.", "note", "nota", "suda"]
    write("rows.csv", [{"id": word, "lon": "20", "lat": f"36 30 {word}"} for word in words])
    run("importtable", INPUT="rows.csv", OUTPUT="out.csv")
    assert {key: float(row["lat"]) for key, row in by_id("out.csv").items()} == dict.fromkeys(words[:3], -36.5)


def test_one_slip_does_not_make_minutes_decimal(run):
    minutes = ["10", "20", "30", "40", "15", "45"]
    rows = [{"id": n, "lon": f"{20 + n}.{minutes[n % 6]}", "lat": f"58.{minutes[(n + 1) % 6]}"} for n in range(12)]
    rows[4]["lat"] = "60.70"
    log = run.refuse("importtable", INPUT=write("rows.csv", rows), OUTPUT="out.csv")
    assert "NOTATION" in log and "row 6 (60.70)" in log


def coast_length(run, rows):
    run("rectify", ANCIENT=write("ancient.csv", rows), OUTPUT="places.gpkg",
        MODERN=write("modern.csv", [{"id": row["id"], "lon": row["lon"] - 20, "lat": row["lat"]} for row in rows]),
        USE_COAST=False)
    run("atlas", INPUT="places.gpkg", OUTLINES="outlines.gpkg", USE_COAST=False)
    return sum(row["geometry"].Length() for row in features("outlines.gpkg") if row["frame"] == "ancient")


def test_rows_sorted_by_name_take_their_order_from_the_passages(run):
    text = [{"id": f"p{n * 37 % 101}", "name": f"Cape {chr(65 + n * 7 % 26)}{chr(97 + n % 26)}ra", "type": "coast",
             "passage": f"III 4,{1 + n // 5}", "lon": round(40 + 3 * math.cos(n / 12), 3),
             "lat": round(38 + 2 * math.sin(n / 12), 3)} for n in range(60)]
    whole, by_name = coast_length(run, text), sorted(text, key=lambda row: row["name"])
    assert whole > 10 and coast_length(run, by_name) == pytest.approx(whole, rel=0.02)
    assert coast_length(run, [{**row, "passage": ""} for row in by_name]) == 0


def linked_places(geometry):
    return [{"type": "Feature", "@id": f"https://example.org/{row['id']}", "properties": {"title": row["other_names"]},
             "names": [{"toponym": row["name"]}], "geometry": geometry(float(row["lon"]), float(row["lat"]))}
            for row in cells(KINDS / "sites.csv")]


@pytest.mark.parametrize("ending", ["json", "jsonl"])
@pytest.mark.parametrize("geometry", [
    lambda lon, lat: {"type": "Point", "coordinates": [lon, lat]},
    lambda lon, lat: {"type": "Point", "geowkt": f"POINT({lon} {lat})"}], ids=["coordinates", "geowkt"])
def test_linked_places(run, ending, geometry):
    places = linked_places(geometry)
    Path(f"sites.{ending}").write_text("\n".join(map(json.dumps, places)) if ending == "jsonl" else json.dumps(
        {"type": "FeatureCollection", "features": places}))
    assert len(found(run, f"sites.{ending}")) == 30
    assert by_id("found.csv")["1"]["site_uri"] == "https://example.org/101"


def test_a_variant_loses_its_language_tag(run):
    write("sites.tsv", [{"id": row["id"], "title": row["other_names"], "variants": f"{row['name']}@la;Other@en-GB",
                         "geowkt": f"POINT({row['lon']} {row['lat']})"} for row in cells(KINDS / "sites.csv")],
          delimiter="\t")
    assert len(found(run, "sites.tsv")) == 30
    assert by_id("found.csv")["1"]["site_names"] == "Albenga|Albingaunum|Other"


@pytest.mark.parametrize("first", range(3))
def test_the_codes_of_geonames_are_no_names(run, first):
    sites = cells(KINDS / "sites.csv")
    write("sites.csv", [{"geonameid": row["id"], "name": row["other_names"], "lon": row["lon"], "lat": row["lat"]}
                        for row in sites])
    codes = [("link", "https://example.org/wiki/Town"), ("wkdt", "Q220"), ("post", "17031"), ("unlc", "ITALL")]
    Path("names.txt").write_text("".join(
        f"{1000000 + n}\t{row['id']}\t{language}\t{name}\t\t\t\t\t\t\n" for n, row in enumerate(sites)
        for language, name in [*codes[first:], ("la", row["name"])]), "utf-8")
    assert len(found(run, "sites.csv", GAZETTEER_NAMES="names.txt")) == 30
    assert by_id("found.csv")["1"]["site_names"] == "Albenga|Albingaunum"
