"""The main job and the ready models through a real qgis_process."""

import os
import shutil
from pathlib import Path

import pytest
from pytest import approx

from helpers import LAYERS, PAPER, ROOT, by_id, features, open_layer, table, write


def test_the_papers_tables(cli):
    outputs = {name: f"{name}.gpkg" for name in ("OUTPUT", "CORRECTED", "RESIDUALS", "UNITS", "SHIFTS", "ELLIPSES")}
    done = cli("rectify", **PAPER, **outputs, REFERENCE_UNIT="Al7")
    assert done.status == 0, done.text
    assert (done.results["UNIT_COUNT"], done.results["ANGLE"]) == (7, -80)
    assert done.results["FITTED_SCALE_LON"] == approx(1.383, abs=5e-4)
    places, corrected, residuals = by_id("OUTPUT.gpkg"), by_id("CORRECTED.gpkg"), by_id("RESIDUALS.gpkg")
    assert (len(places), len(residuals), len(features("ELLIPSES.gpkg"))) == (55, 50, 55)
    for row in table("published"):
        place = places[row["id"]]
        assert place["geometry"].GetPoint_2D() == (place["lon_rect"], place["lat_rect"])
        assert (place["unit"] or "") == row["unit"]
        if row["id"] != "127":  # the paper turns the Orcades in its table, though not in its argument
            expected = float(row["lon_corrected"]), float(row["lat_corrected"])
            assert corrected[row["id"]]["geometry"].GetPoint_2D() == approx(expected, abs=0.51 / 60)
        if row["unit"]:
            assert (place["dlon"], place["dlat"]) == approx((float(row["dlon"]), float(row["dlat"])), abs=0.75)
    assert residuals["11"]["geometry"].GetPoint_2D(1) == approx((-5, 58.633333))
    assert (places["68"]["status"], places["68"]["dlon"]) == ("unidentified", None)
    units = {row["unit"]: row for row in features("UNITS.gpkg")}
    assert (units["Al1"]["rel_lon"], units["Al1"]["rel_lat"], units["Al1"]["s_lat_km"]) == approx((31, 93, 9), abs=1)
    assert [name for name, unit in units.items() if not unit["passed"]] == ["Al6", "Al7"]
    assert features("SHIFTS.gpkg")[0]["dlat"] == approx(93 / 1.35, abs=1)


def test_the_papers_pivot(cli):
    members = write("members.csv", [row for row in table("modern") if row["published_unit"]])
    done = cli("estimaterotation", ANCIENT=LAYERS["ANCIENT"], MODERN=members, SCALE_LON=1.35, SCALE_LAT=1.35,
               SIGMA_LON=48, SIGMA_LAT=24, ANGLE="−80°", PRIOR_SHIFT_LON="21°35'", PRIOR_SHIFT_LAT="−14°28′",
               PRIOR_SIGMA_LON=5, PRIOR_SIGMA_LAT="0°04'", PIVOT="pivot.gpkg", ELLIPSE="ellipse.gpkg")
    results = done.results
    assert (results["PIVOT_LON"], results["PIVOT_LAT"]) == approx((17 + 54 / 60, 58 + 35 / 60), abs=0.5 / 60)
    assert (results["PIVOT_LON_SD"], results["PIVOT_LAT_SD"]) == approx((7.6, 3.8), abs=0.05)
    assert results["S0"] == approx(1.024, abs=5e-4) and results["PASSED"]
    assert features("ellipse.gpkg")[0]["geometry"].Contains(features("pivot.gpkg")[0]["geometry"])


def test_a_failed_run_says_why_and_keeps_the_earlier_result(cli):
    Path("out.gpkg").write_text("earlier")
    done = cli("rectify", **PAPER, OUTPUT="out.gpkg", UNITS="missing/units.gpkg")
    assert done.status != 0 and "UNITS: cannot write" in done.text
    assert os.listdir() == ["out.gpkg"] and Path("out.gpkg").read_text() == "earlier"


def test_a_file_that_qgis_cannot_open_in_an_ascii_locale(cli):
    ancient = write("ancient.txt", table("ancient"), "utf-16", "\t", "Scotland\n")
    done = cli("rectify", prefix=("env", "LC_ALL=C"), **{**PAPER, "ANCIENT": ancient}, OUTPUT="out.gpkg")
    assert done.status == 0, done.text
    assert by_id("out.gpkg")["14"]["source"] == "Ω/X"


def test_limits_are_refused_within_a_cap_on_memory_and_time(cli):
    Path("rows.csv").write_text("id,lon,lat\n" + "1,20,58\n" * 3_000_000)
    Path("readings.csv").write_text("id,lon,lat\n" + "".join(f"1,{20 + i / 1e6},58\n" for i in range(200_000)))
    with open("model.json", "wb") as file:
        file.truncate(3 << 30)
    cap = ("prlimit", f"--data={3 << 30}", "--cpu=60")
    for algorithm, parameters, cause in (
        ("rectify", {**LAYERS, "ANCIENT": "rows.csv"}, "500000 rows"),
        ("rectify", {**LAYERS, "ANCIENT": "readings.csv"}, "20 readings"),
        ("distortiongrid", {"MODEL": "model.json"}, "64 MB"),
    ):
        done = cli(algorithm, prefix=cap, **parameters, OUTPUT="out.gpkg")
        assert done.status == 1 and cause in done.text
        assert not Path("out.gpkg").exists()


def outputs_of(*names):
    return {name: name.replace(":", "_") + (".html" if "REPORT" in name else ".gpkg") for name in names}


RECTIFY_OUTPUTS = ("rectify:OUTPUT", "rectify:RESIDUALS", "rectify:UNITS", "rectify:REPORT")


def test_model_that_imports_estimates_and_rectifies(cli, profile, qgis):
    ancient = write("ancient.csv", table("ancient") + [{"id": "999", "lon": "about 20", "lat": "58"}], delimiter=";")
    done = cli(profile.plugin / "models" / "import_rotate_rectify.model3", ANCIENT=ancient, MODERN=LAYERS["MODERN"],
               ROTATED_FIELD="rotated",
               **outputs_of(*RECTIFY_OUTPUTS, "ancient:REJECTED", "modern:REJECTED", "rotation:PIVOT"))
    assert done.status == 0, done.text
    pivot = features("rotation_PIVOT.gpkg")[0]
    assert pivot["weak"] and pivot["angle"] == approx(-80, abs=2 * pivot["sd_angle"] / 60)
    assert f"longitude {int(pivot['pivot_lon'])}°" in Path("rectify_REPORT.html").read_text(encoding="utf-8")
    assert sum(bool(row["unit"]) for row in features("rectify_OUTPUT.gpkg")) >= 40
    assert [row["row"] for row in features("ancient_REJECTED.gpkg")] == [57]
    assert open_layer("rectify_OUTPUT.gpkg").renderer().type() == "categorizedSymbol"


def test_model_that_rectifies_and_suggests(cli, profile):
    modern = write("modern.csv", [row for row in table("modern") if row["id"] != "49"])
    done = cli(profile.plugin / "models" / "rectify_suggest.model3", ANCIENT=LAYERS["ANCIENT"], MODERN=modern,
               GAZETTEER=shutil.copy(LAYERS["MODERN"], "sites.csv"), **outputs_of(*RECTIFY_OUTPUTS, "suggest:OUTPUT"))
    assert done.status == 0, done.text
    assert "R. Deveron" in [row["name"] for row in features("suggest_OUTPUT.gpkg") if row["id"] == "49"]


@pytest.mark.parametrize("release", ["3.22", "3.40"])
def test_chains_and_models_saved_in_either_release_run_in_this_one(cli, release):
    stored = ROOT / "tests" / "data" / f"qgis{release}"
    done = cli(stored / "rectify_suggest.model3", **LAYERS, GAZETTEER=LAYERS["MODERN"],
               **outputs_of(*RECTIFY_OUTPUTS, "suggest:OUTPUT"))
    assert done.status == 0, done.text
    assert len(features("rectify_OUTPUT.gpkg")) == 55 and features("suggest_OUTPUT.gpkg")
    done = cli("applymodel", INPUT=LAYERS["ANCIENT"], MODEL=stored / "model.json", OUTPUT="out.gpkg")
    assert by_id("out.gpkg")["4"]["geometry"].GetPoint_2D() == approx((-4.52, 55.93), abs=0.3), done.text
