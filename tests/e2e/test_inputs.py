"""Tables and layers as users keep them."""

import csv
import re
import zipfile
from pathlib import Path

import pytest
from osgeo import gdal
from pytest import approx

from helpers import PAPER, ROOT, by_id, features, point_layer, positions, table, write


@pytest.fixture
def clean(run):
    run("rectify", **PAPER, OUTPUT="clean.gpkg")
    return approx(positions("clean.gpkg"), abs=1e-5)


def result_with(run, **changes):
    run("rectify", **{**PAPER, **changes}, OUTPUT="out.gpkg")
    return positions("out.gpkg")


def refusal_with(run, **changes):
    return run.refuse("rectify", **{**PAPER, "OUTPUT": "out.gpkg", **changes})


def changed(name, key, **values):
    return write(f"{name}.csv", [{**row, **values} if row["id"] == key else row for row in table(name)])


def split(value):
    minutes = round(abs(float(value)) * 60)
    return ("-" if float(value) < 0 else "") + str(minutes // 60), minutes % 60


def retyped(name, pattern):
    return [{**row, "lon": pattern.format(*split(row["lon"])), "lat": pattern.format(*split(row["lat"]))}
            for row in table(name)]


def renamed(rows, **names):
    return [{names.get(key, key): value for key, value in row.items()} for row in rows]


def test_german_table_in_a_greek_code_page(run, clean):
    rows = renamed(retyped("ancient", "{}°{}'"), id="Nr.", name="Ortsname", lon="Laenge", lat="BREITE")
    ancient = write("a.csv", rows, "cp1253", ";", "Schottland, nach Marx\n\n")
    assert result_with(run, ANCIENT=ancient, ENCODING="windows-1253") == clean
    assert by_id("out.gpkg")["1"]["source"] == "Ω/Ω"


def test_minutes_in_their_own_columns(run, clean):
    def spread(name):
        rows = table(name)
        for row in rows:
            for axis in ("lon", "lat"):
                row[f"{axis} deg"], minutes = split(row.pop(axis))
                row[f"{axis} min"] = minutes or ""
        return write(f"{name}.csv", rows)
    assert result_with(run, ANCIENT=spread("ancient"), MODERN=spread("modern")) == clean


def test_minutes_that_look_like_decimals(run, clean):
    ancient = write("a.csv", retyped("ancient", "{},{:02}"))
    assert "NOTATION" in refusal_with(run, ANCIENT=ancient)
    assert result_with(run, ANCIENT=ancient, NOTATION="degrees_minutes") == clean
    modern = write("m.csv", retyped("modern", "{}.{:02}"))
    assert result_with(run, ANCIENT=ancient, MODERN=modern, NOTATION="degrees_minutes") == clean
    assert result_with(run, ANCIENT=ancient, NOTATION="decimal") != clean


@pytest.mark.parametrize("suffix", ["xlsx", "ods", "gpkg", "geojson"])
def test_tables_in_other_formats(run, clean, suffix):
    gdal.VectorTranslate(f"a.{suffix}", gdal.OpenEx(str(PAPER["ANCIENT"]), open_options=["AUTODETECT_TYPE=YES"]),
                         format=suffix)
    assert result_with(run, ANCIENT=f"a.{suffix}") == clean


def test_angles_that_a_spreadsheet_took_for_times(run):
    write("t.csv", [{"id": 1, "lon": 21 / 24, "lat": 58.5 / 24, "note": 0.5}])
    for suffix in ("xlsx", "ods"):
        source = gdal.OpenEx("t.csv", gdal.OF_VECTOR, open_options=["AUTODETECT_TYPE=YES"])
        gdal.VectorTranslate(f"plain.{suffix}", source, format=suffix)
        with zipfile.ZipFile(f"plain.{suffix}") as plain, zipfile.ZipFile(f"t.{suffix}", "w") as timed:
            for member in plain.namelist():
                text = plain.read(member).decode()
                text = re.sub("<cellXfs.*</cellXfs>", '<cellXfs><xf numFmtId="0"/><xf numFmtId="20"/>'
                              '<xf numFmtId="46"/></cellXfs>', text, flags=re.DOTALL)
                text = text.replace('r="B2"', 'r="B2" s="1"').replace('r="C2"', 'r="C2" s="2"')
                for days, time in (("0.875", "PT21H00M00S"), ("2.4375", "PT58H30M00S")):
                    text = re.sub(f'"float" office:value="{days}0*"', f'"time" office:time-value="{time}"', text)
                timed.writestr(member, text)
        run("importtable", INPUT=f"t.{suffix}", OUTPUT="out.gpkg")
        assert [(row["lon"], row["lat"], float(row["note"])) for row in features("out.gpkg")] == [(21, 58.5, 0.5)]


def test_one_wide_table_with_two_recensions(run, clean):
    modern = {row["id"]: row for row in table("modern")}
    rows = []
    for row in renamed(table("ancient"), lon="lon Ω", lat="lat Ω"):
        other = modern.get(row["id"], {})
        rows.append({**row, "lon Ξ": "", "lat Ξ": "", "modern name": other.get("name"), "modern lon": other.get("lon"),
                     "modern lat": other.get("lat"), "published_unit": other.get("published_unit")})
    rows[3]["lat Ω"], rows[3]["lat Ξ"] = "56.666667", rows[3]["lat Ω"]
    wide = write("wide.csv", rows)

    def members(found):
        """Other places' predictions learn from how far off the preferred reading of id 4 is."""
        return {key: value for key, value in found.items() if key[1]}

    expected = approx(members(clean.expected), abs=1e-5)
    assert members(result_with(run, ANCIENT=wide, MODERN=wide)) == expected
    assert (by_id("out.gpkg")["4"]["lat_used"], by_id("out.gpkg")["4"]["match"]) == (59.666667, "R. Clyde")
    for name in ("first", "second"):
        run("importtable", INPUT=wide, OUTPUT=f"{name}.gpkg")
    assert members(result_with(run, ANCIENT="first.gpkg", MODERN="second.gpkg")) == expected
    assert "same table" in refusal_with(run, MODERN=PAPER["ANCIENT"], UNIT_FIELD=None)


def test_columns_with_unusual_names(run, clean):
    ancient = write("a.csv", renamed(table("ancient"), id="Katalog", lon="mekos", lat="platos"))
    assert "ANCIENT_LON_FIELD" in refusal_with(run, ANCIENT=ancient)
    assert result_with(run, ANCIENT=ancient, ANCIENT_ID_FIELD="katalog", ANCIENT_LON_FIELD="mekos",
                       ANCIENT_LAT_FIELD="platos") == clean


def test_modern_in_any_crs_and_ancient_at_face_value(run, clean):
    options = ["X_POSSIBLE_NAMES=lon", "Y_POSSIBLE_NAMES=lat", "KEEP_GEOM_COLUMNS=NO"]
    gdal.VectorTranslate("m.shp", gdal.OpenEx(str(PAPER["MODERN"]), open_options=options), srcSRS="EPSG:4326",
                         dstSRS="EPSG:32630", layerCreationOptions=["ENCODING=UTF-8"])
    ancient = point_layer(table("ancient"), crs="EPSG:4277")
    assert result_with(run, ANCIENT=ancient, MODERN="m.shp", UNIT_FIELD="published_", CORRECTED="c.gpkg") == clean
    corrected = gdal.OpenEx("c.gpkg")
    assert corrected.GetLayer(0).GetSpatialRef().GetAuthorityCode(None) == "4277"


def test_selected_features_only(run):
    from qgis.core import QgsProcessingFeatureSourceDefinition, QgsProject, QgsVectorLayer
    layer = QgsProject.instance().addMapLayer(QgsVectorLayer(str(PAPER["MODERN"])))
    layer.selectByExpression("published_unit in ('Al3', 'Al4')")
    selection = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    assert run("rectify", **{**PAPER, "MODERN": selection}, OUTPUT="out.gpkg")["UNIT_COUNT"] == 2
    QgsProject.instance().clear()


def test_rows_that_qgis_dropped_are_reported(run):
    from qgis.core import QgsVectorLayer
    uri = changed("ancient", "68", lon="19°").resolve().as_uri() + "?xField=lon&yField=lat&crs=EPSG:4326"
    log = run("rectify", **{**PAPER, "ANCIENT": QgsVectorLayer(uri, "a", "delimitedtext")}, OUTPUT="out.gpkg")["log"]
    assert "only 54 of the file's 55 rows" in log


@pytest.mark.parametrize("name, values, cause", [
    ("ancient", {"lat": "95"}, "latitude 95 lies beyond 90°"),
    ("ancient", {"lon": ""}, "longitude is empty"),
    ("ancient", {"lon": "58°75'"}, "60 minutes"),
    ("ancient", {"sigma_lat": "0"}, "sigma must be greater than zero"),
    ("ancient", {"rotated": "perhaps"}, "neither true nor false"),
    ("modern", {"lat": ""}, "latitude is empty"),
    ("modern", {"lon": "405000", "lat": "6200000"}, "projected numbers"),
])
def test_a_bad_row_is_named(run, name, values, cause):
    log = refusal_with(run, **{name.upper(): changed(name, "7", **values)})
    assert f"({name}.csv), row 8 (id 7): " in log and cause in log


@pytest.mark.parametrize("changes, cause", [
    ({"SCALE_LON": 0}, "scale of longitude"), ({"SIGMA_LAT": 0}, "sigma of latitude"), ({"ALPHA": 1}, "level"),
    ({"PIVOT_LAT": "north"}, "PIVOT_LAT"), ({"ROTATION": "1"}, "auto, none"), ({"UNIT_FIELD": "tu"}, 'no column "tu"'),
    ({"SUBSET_FIELD": "source"}, "not both"), ({"MODERN": "absent.csv"}, "absent.csv"),
    ({"UNITS": "out.gpkg"}, "same file"), ({"OUTPUT": "out.docx"}, "no vector format"),
])
def test_a_bad_parameter_is_named(run, changes, cause):
    assert cause in refusal_with(run, **changes)
    assert not list(Path().iterdir())


def test_other_refusals(run):
    strangers = write("m.csv", [{**row, "id": "x" + row["id"]} for row in table("modern")])
    assert "no common ids" in refusal_with(run, MODERN=strangers)
    assert "Too few control points" in refusal_with(run, MODERN=write("m.csv", table("modern")[:2]))
    empty = point_layer(table("ancient"), wkt=lambda row: "")
    assert "no row with coordinates" in refusal_with(run, ANCIENT=empty)
    assert "would be lost" in refusal_with(run, MODERN=write("m.csv", table("modern")), OUTPUT="m.csv")


def test_slips_get_warnings_with_ids(run):
    rows = table("modern")
    rows[4]["lon"], rows[4]["lat"] = rows[4]["lat"], rows[4]["lon"]
    modern = write("m.csv", rows + [rows[1], {**rows[2], "id": "300"}])
    log = run("rectify", **{**PAPER, "MODERN": modern, "UNIT_FIELD": None}, OUTPUT="out.gpkg")["log"]
    for warning in ("count once. Ids: 2.", "are not used. Ids: 300.", "other way round. Ids: 5."):
        assert warning in log


def test_import_accounts_for_every_row(run):
    with open(ROOT / "tests" / "data" / "angles.csv", encoding="utf-8") as file:
        angles = list(csv.DictReader(file))
    rows = [{"id": i, "lon": "0" if row["text"].endswith("S") else row["text"],
             "lat": row["text"] if row["text"].endswith("S") else "0"} for i, row in enumerate(angles)]
    results = run("importtable", INPUT=write("t.csv", rows), OUTPUT="out.gpkg", REJECTED="rejected.csv")
    imported, rejected = by_id("out.gpkg"), features("rejected.csv")
    assert results["ROW_COUNT"] == len(angles) == len(imported) + len(rejected)
    for i, row in enumerate(angles):
        if row["degrees"]:
            assert imported[str(i)]["lon"] + imported[str(i)]["lat"] == approx(float(row["degrees"]), abs=1e-6)
    assert [int(row["row"]) for row in rejected] == [i + 2 for i, row in enumerate(angles) if not row["degrees"]]
    assert "58°75'" in rejected[0]["text"] and "60 minutes" in rejected[0]["reason"]
