"""What release 0.6 wrote becomes records, which leave empty what it did not say.

Its files are of reviewed_world(). The study has kept its first result. Since then a column "mine" was added to its
places and candidates, and the site of place 11 was renamed in its copy of MODERN. concordance.csv is of that study.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from helpers import address, by_id, cells, entries, execute, features, page_places, unpack

SAID = ("passage", "label", "kind", "site", "site_uri", "grade", "located_by")


@pytest.fixture(autouse=True)
def old_files(in_scratch_folder):
    unpack("study2/release-0.6.zip")


def assert_as_in_the_old_concordance(rows, names=SAID, skipped=()):
    expected = by_id("concordance.csv")
    assert set(rows) == set(expected)
    for key in set(expected) - set(skipped):
        row, old = rows[key], expected[key]
        assert {name: row[name] or "" for name in names} == {name: old[name] for name in names}, key
        assert [float(row[axis]) for axis in ("lon", "lat")] == pytest.approx(
            [float(old[axis]) for axis in ("lon", "lat")], abs=0.011 if old["located_by"] == "predicted" else 1.1e-4)


def test_the_atlas_of_an_old_study_says_what_it_said_and_changes_nothing(run):
    before = Path("study.gpkg").read_bytes()
    log = run("atlas", INPUT="study.gpkg", OUTPUT="a.gpkg", CONCORDANCE="c.csv", PAGE="p.html")["log"]
    assert "Run it first" not in log and Path("study.gpkg").read_bytes() == before
    assert_as_in_the_old_concordance(by_id("a.gpkg"))
    assert_as_in_the_old_concordance(by_id("c.csv"), (*SAID, "province", "site_probability", "decided_by", "remark"))
    assert page_places("p.html")["3"]["site"]["link"] == address(3)


def test_an_old_output_has_grades_and_addresses_only_with_its_identifications(run):
    run("atlas", INPUT="rectified.gpkg", OUTPUT="alone.gpkg")
    alone = by_id("alone.gpkg")
    assert_as_in_the_old_concordance(alone, ("passage", "label", "kind", "located_by"), skipped=("7", "8"))
    assert [alone[key]["grade"] for key in ("1", "3", "4", "10", "20")] == [
        "matched", "accepted", "unidentified", "scholar", "matched"]
    assert not any(row["site_uri"] or row["site_probability"] for row in alone.values() if row["grade"] == "matched")
    run("atlas", INPUT="rectified.gpkg", MODERN="identified.gpkg", OUTPUT="both.gpkg")
    mere_candidates = [key for key, row in by_id("concordance.csv").items() if row["grade"] == "perhaps"]
    assert_as_in_the_old_concordance(by_id("both.gpkg"), skipped=("11", *mere_candidates))


def test_an_old_kept_result_makes_an_atlas(run):
    run("atlas", INPUT="study.gpkg|layername=kept_1_first", OUTPUT="a.gpkg")
    assert_as_in_the_old_concordance(by_id("a.gpkg"), ("passage", "label", "kind", "located_by"))
    assert by_id("a.gpkg")["11"]["site"] == "Given 11"


@pytest.mark.parametrize("result", ["rectified.gpkg", "study.gpkg|layername=places"])
def test_the_other_algorithms_read_an_old_result(run, result):
    run("suggest", INPUT=result, GAZETTEER="gazetteer.csv", OUTPUT="s.gpkg")
    suggested = {(row["id"], row["name"]): row for row in features("s.gpkg")}
    assert suggested["7", "Mogesebecum"]["rank"] == 1 and suggested["4", "Demanosecum"]["decision"] == "rejected"
    run("exportgcps", INPUT=result, OUTPUT="o.points")
    points = [line.split(",") for line in Path("o.points").read_text().splitlines() if line[0].isdigit()]
    sites = [row for row in cells("concordance.csv") if row["located_by"] != "predicted"]
    assert sorted(float(point[1]) for point in points) == pytest.approx(sorted(float(row["lat"]) for row in sites),
                                                                        abs=1e-4)
    execute("identified.gpkg", "DELETE FROM identified WHERE id = '30'")
    run("rectify", ANCIENT="ancient.csv", MODERN="identified.gpkg", PREVIOUS=result, OUTPUT="o.gpkg", CHANGES="c.gpkg")
    assert [(row["id"], row["old_match"]) for row in features("c.gpkg") if "match" in row["change"]] == [
        ("30", "Danodilocum")]


def test_an_old_study_runs_again_with_all_its_work(run):
    decisions = cells("study.gpkg", "decisions")
    assert "Nothing has changed" in run("study", STUDY="study.gpkg")["CHANGES_SUMMARY"]
    # A mouth and a rough site now have the grade of their match, though they stay predicted.
    assert_as_in_the_old_concordance(by_id("study.gpkg", "atlas"), skipped=("7", "8"))
    assert [{name: row[name] for name in decisions[0]} for row in cells("study.gpkg", "decisions")] == decisions
    assert {row["id"]: row["mine"] for row in features("study.gpkg", "places") if row["mine"]} == {"5": "Seen"}
    assert {row["site_id"]: row["mine"] for row in features("study.gpkg", "candidates") if row["mine"]} == {
        "999": "A villa"}
    execute("study.gpkg", "DELETE FROM decisions WHERE id = '4'")
    run("study", STUDY="study.gpkg")
    run("study", STUDY="study.gpkg", COMPARE_WITH="first")
    assert [(row["id"], row["match"]) for row in features("study.gpkg", "changes") if "match" in row["change"]] == [
        ("4", "Demanosecum")]

    assert entries("study.gpkg", "ptolemy_study")["format"] == "3"
    with closing(sqlite3.connect("study.gpkg")) as study:
        tables = {name for name, in study.execute("SELECT name FROM sqlite_master")}
    assert "ptolemy_places" in tables and "ptolemy_index" not in tables
    assert by_id("study.gpkg", "places")["3"]["site_uri"] == address(3)


def test_an_old_study_tells_its_edited_copy_from_the_others(run):
    log = run.refuse("study", STUDY="study.gpkg", MODERN="modern.csv")
    assert "input_modern" in log and "RESET" in log
    Path("newer.csv").write_text(Path("ancient.csv").read_text().replace("The west", "The far west"))
    run("study", STUDY="study.gpkg", ANCIENT="newer.csv")
    assert by_id("study.gpkg", "places")["11"]["match"] == "Mended"
