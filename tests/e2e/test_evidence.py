"""What the algorithms claim, and the turns and coastline, as a user meets them."""

import json
import random
from pathlib import Path

import pytest

from helpers import LAYERS, PAPER, SCOTLAND, by_id, features, point_layer, table, write


@pytest.fixture
def shuffled():
    rows = list({row["id"]: row for row in table("modern")}.values())[:30]
    ids = [row["id"] for row in rows]
    random.Random(1).shuffle(ids)
    bare = [{key: row[key] for key in ("id", "lon", "lat")} for row in table("ancient")]
    return dict(ANCIENT=write("bare.csv", bare),
                MODERN=write("shuffled.csv", [{**row, "id": key} for row, key in zip(rows, ids)]))


def test_shuffled_identifications_are_not_consistent(run, shuffled):
    results = run("rectify", **shuffled, OUTPUT="out.gpkg", REPORT="report.html")
    assert "shuffled" in results["log"] and "shuffled" in Path("report.html").read_text()
    assert (results["UNIT_COUNT"], results["TURN_COUNT"]) == (0, 0)
    assert "shuffled" in run.refuse("estimaterotation", **shuffled)


def test_a_test_that_could_not_fail_is_not_made(run, shuffled):
    results = run("estimaterotation", ANCIENT=shuffled["ANCIENT"], MODERN=LAYERS["MODERN"], PIVOT="pivot.gpkg")
    assert not results["PASSED"] and "not made" in results["log"]
    assert features("pivot.gpkg")[0]["passed"] is None


def test_report_leads_with_the_error_to_expect(run):
    results = run("rectify", **PAPER, OUTPUT="out.gpkg", REPORT="report.html")
    findings = Path("report.html").read_text().split("What to check first")[0]
    assert f"right within {results['EXPECTED_ERROR_KM']:.0f} km" in findings


def test_folds_by_district_and_by_column(run):
    scattered = run("crossvalidate", **LAYERS, FOLDS=4, OUTPUT="random.gpkg")
    districts = run("crossvalidate", **LAYERS, FOLDS=4, FOLDING="spatial", OUTPUT="spatial.gpkg")
    assert districts["MEDIAN_KM"] > scattered["MEDIAN_KM"]
    ancient = write("grouped.csv", [{**row, "group": int(row["id"]) % 3} for row in table("ancient")])
    run("crossvalidate", ANCIENT=ancient, MODERN=LAYERS["MODERN"], FOLD_FIELD="group", OUTPUT="groups.gpkg")
    assert len({(int(row["id"]) % 3, row["fold"]) for row in features("groups.gpkg")}) == 3


def test_hypotheses_are_tested_against_the_free_fit(run):
    run("comparerotations", **LAYERS, ROTATED_FIELD="rotated", HYPOTHESES=SCOTLAND / "hypotheses.csv", OUTPUT="o.gpkg")
    chances = [row["p_free"] for row in sorted(features("o.gpkg"), key=lambda row: row["rank"])]
    assert chances == sorted(chances, reverse=True) and chances[-1] < 0.001


def test_two_given_blocks_reach_layers_model_and_grid(run):
    def copied(rows, **changes):
        return [{**row, "id": f"{row['id']}b", "lon": float(row["lon"]) + 60,
                 **{key: change(row) for key, change in changes.items()}} for row in rows]

    ancient = write("a.csv", table("ancient") + copied(table("ancient"), rotated=lambda row: 2 * int(row["rotated"])))
    modern = write("m.csv", table("modern") + copied(table("modern")))
    results = run("rectify", ANCIENT=ancient, MODERN=modern, ROTATED_FIELD="rotated", USE_COAST=False,
                  OUTPUT="out.gpkg", TURNS="turns.gpkg", MODEL="model.json", REPORT="report.html")
    assert results["TURN_COUNT"] == 2 and Path("report.html").read_text().count(">The turned block around") == 2
    assert [(row["turn"], row["angle"] < -60) for row in features("turns.gpkg")] == [(1, True), (2, True)]
    places = by_id("out.gpkg")
    assert (places["4"]["turn"], places["4b"]["turn"]) == (1, 2)
    assert len(json.loads(Path("model.json").read_text())["further_rotations"]) == 1
    beside = write("beside.csv", [{"lon": places["4b"]["lon_used"] + 0.01, "lat": places["4b"]["lat_used"]}])
    run("applymodel", MODEL="model.json", INPUT=beside, OUTPUT="moved.gpkg")
    assert features("moved.gpkg")[0]["lat_rect"] == pytest.approx(places["4b"]["lat_rect"], abs=0.4)
    run("distortiongrid", MODEL="model.json", OUTPUT="grid.gpkg", ISOLINES="isolines.gpkg")
    assert {row["kind"] for row in features("isolines.gpkg")} == {"scale", "rotation"}


def test_the_coastline_is_the_world_map_or_the_users_own(run):
    def land(wkt, crs="EPSG:4326"):
        return point_layer([{"id": "1"}], "Polygon", crs, lambda row: wkt)

    used = run("rectify", **PAPER, OUTPUT="coast.gpkg", MODEL="model.json")
    off = run("rectify", **PAPER, USE_COAST=False, OUTPUT="plain.gpkg")
    assert "coastline is used" in used["log"] and "coastline" not in off["log"]
    coast, plain = by_id("coast.gpkg"), by_id("plain.gpkg")
    assert "coast" in {row["setting"] for row in coast.values()}
    assert all(row["lon_rect"] == plain[key]["lon_rect"] for key, row in coast.items() if row["unit"])
    run("applymodel", MODEL="model.json", INPUT=LAYERS["ANCIENT"], OUTPUT="applied.gpkg")
    assert by_id("applied.gpkg")["82"]["lon_rect"] == pytest.approx(coast["82"]["lon_rect"])

    north = land("POLYGON((-9e5 7.6e6, 0 7.6e6, 0 9e6, -9e5 9e6, -9e5 7.6e6))", "EPSG:3857")
    assert "coastline is dropped" in run("rectify", **PAPER, LAND=north, OUTPUT="north.gpkg")["log"]
    assert "no polygons" in run.refuse("rectify", **PAPER, LAND=LAYERS["MODERN"], OUTPUT="bad.gpkg")
