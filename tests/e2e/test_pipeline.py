"""The study and the single algorithms are one way through, on which a decision names its site."""

import re
import shutil
from pathlib import Path

import pytest

from helpers import PAPER, by_id, decision, entries, execute, features, named_world, unpack, where, write


def moved_north(sites):
    """A newer edition of the gazetteer, which has every site 330 m away."""
    return write("newer.csv", [{**site, "lat": site["lat"] + 0.003} for site in sites])


@pytest.mark.parametrize("at_once", [True, False])
def test_both_entrances_give_the_same_result(run, at_once):
    inputs, sites = named_world()
    inputs["MODERN"] = write("m.csv", [
        {"id": n, "lon": sites[n]["lon"], "lat": sites[n]["lat"] + north, "decision": word}
        for n, north, word in ((10, 0, ""), (11, 1, "rejected"), (12, 1, ""))])
    decisions = write("d.csv", [
        decision(0, sites[0], "rejected"), decision(1, sites[1], "accepted"), decision(2, sites[2], "rejected"),
        decision(12, {**sites[12], "lat": sites[12]["lat"] + 1}, "rejected", origin="given"),
        decision(120, {"lon": 22, "lat": 49}, "accepted", origin="given"),
        decision(3, {"lon": "", "lat": ""}, "rejected", site_id=3),
        decision(121, {"lon": "", "lat": ""}, "accepted", site_id=1005, origin="")])
    run("identify", **inputs, DECISIONS=decisions, OUTPUT="i.gpkg")
    run("rectify", ANCIENT=inputs["ANCIENT"], MODERN="i.gpkg", DECISIONS=decisions, OUTPUT="o.gpkg")
    if not at_once:
        run("study", **inputs, STUDY="s.gpkg")
    run("study", **(inputs if at_once else {}), DECISIONS=decisions, STUDY="s.gpkg")
    single, study = by_id("o.gpkg"), by_id("s.gpkg", "places")
    for column in ("match", "origin", "decision", "status", "lon_rect", "lat_rect"):
        assert {key: row[column] for key, row in study.items()} == {key: row[column] for key, row in single.items()}
    chosen = {row["id"]: row["site_id"] for row in features("s.gpkg", "candidates") if row["chosen"]}
    assert [chosen.get(key) for key in ("0", "1", "2", "3", "11", "12")] == ["999", "1", None, None, "11", "12"]
    assert study["121"]["match"] == sites[105]["name"]
    assert "stand" in run("study", STUDY="s.gpkg")["log"]
    assert {key: row["lat_rect"] for key, row in by_id("s.gpkg", "places").items()} == {
        key: row["lat_rect"] for key, row in study.items()}


def test_decisions_follow_their_sites_into_a_newer_gazetteer(run):
    inputs, sites = named_world()
    decisions = write("d.csv", [decision(5, sites[5], "rejected"), decision(6, sites[6], "accepted")])
    run("study", **inputs, DECISIONS=decisions, STUDY="s.gpkg")
    run("identify", **inputs, DECISIONS=decisions, OUTPUT="i.gpkg")
    assert [row["site_id"] for row in features("s.gpkg", "decisions")] == ["5", "6"]
    newer = moved_north(sites)
    assert "moved some accepted sites" in run("study", GAZETTEER=newer, STUDY="s.gpkg")["log"]
    places = by_id("s.gpkg", "atlas")
    assert places["5"]["located_by"] == "predicted" and places["6"]["decision"] == "accepted"
    assert places["6"]["lat"] == pytest.approx(sites[6]["lat"] + 0.003)
    run("identify", **{**inputs, "GAZETTEER": newer}, OUTPUT="i.gpkg")
    assert [row["decision"] for row in features("i.gpkg") if row["id"] in ("5", "6")] == ["accepted", "rejected"]


def test_a_point_that_was_dragged_does_not_return_to_its_site(run):
    inputs, sites = named_world()
    run("study", **inputs, DECISIONS=write("d.csv", [decision(6, sites[6], "accepted")]), STUDY="s.gpkg")
    execute("s.gpkg", "UPDATE decisions SET geom = (SELECT geom FROM candidates WHERE site_id = '7')")
    run("study", STUDY="s.gpkg")
    assert by_id("s.gpkg", "atlas")["6"]["lat"] == pytest.approx(sites[7]["lat"])


def test_a_colleagues_study_is_merged_as_it_is(run):
    inputs, sites = named_world()
    run("study", **inputs, STUDY="mine.gpkg")
    shutil.copy("mine.gpkg", "his.gpkg")
    run("study", STUDY="his.gpkg", DECISIONS=write("h.csv", [
        decision(0, sites[-1], "accepted", time="2026-01-01T10:00:00Z", note="Older", author="B"),
        decision(4, sites[4], "rejected", time="2026-01-02T10:00:00Z", author="B"),
        decision(5, sites[5], "rejected", time="2026-01-03T10:00:00Z", note="A villa", author="B"),
        decision(6, {"lon": "", "lat": ""}, "", time="2026-01-04T10:00:00Z", note="See the coins", author="B")]))
    execute("his.gpkg", "UPDATE decisions SET undone = '2026-01-05T10:00:00Z' WHERE id = '4'",
            "UPDATE decisions SET merged_from = NULL, merged_at = NULL")
    run("study", STUDY="mine.gpkg",
        DECISIONS=write("m.csv", [decision(0, sites[0], "accepted", time="2026-02-01T10:00:00Z", author="A")]))

    results = run("study", STUDY="mine.gpkg", DECISIONS="his.gpkg")
    assert results["CONFLICT_COUNT"] == 1 and "Id 0:" in results["log"] and "Older" in results["log"]
    merged = [{**row, "geometry": None} for row in features("mine.gpkg", "decisions")]
    his = [row for row in merged if row["author"] == "B"]
    assert [(row["id"], row["note"], bool(row["undone"]), row["merged_from"]) for row in his] == [
        ("0", "Older", False, "his.gpkg"), ("4", None, True, "his.gpkg"), ("5", "A villa", False, "his.gpkg"),
        ("6", "See the coins", False, "his.gpkg")]
    places = by_id("mine.gpkg", "atlas")
    assert places["0"]["lon"] == pytest.approx(sites[0]["lon"])
    assert [places[key]["located_by"] for key in "45"] == ["matched", "predicted"]
    again = run("study", STUDY="mine.gpkg", DECISIONS="his.gpkg")
    assert re.match("Merged from his.gpkg: 0 new.*Conflicts: 1.*Nothing has changed", again["CHANGES_SUMMARY"])
    assert [{**row, "geometry": None} for row in features("mine.gpkg", "decisions")] == merged
    run("identify", **inputs, DECISIONS="mine.gpkg", OUTPUT="i.gpkg")
    assert {row["id"]: row["decision"] for row in features("i.gpkg") if row["decision"]} == {
        "0": "accepted", "5": "rejected"}


def test_a_study_is_cross_validated_with_its_settings_and_decisions(run):
    run("study", **PAPER, STUDY="s.gpkg")
    execute("s.gpkg", "INSERT INTO decisions (geom, id, decision) "
                      "SELECT geom, id, 'rejected' FROM candidates WHERE id = '4'")
    of_study = run("crossvalidate", STUDY="s.gpkg", OUTPUT="a.gpkg", REPORT="r.html")
    of_layers = run("crossvalidate", **PAPER, DECISIONS="s.gpkg", OUTPUT="b.gpkg")
    assert of_study["MEDIAN_KM"] == of_layers["MEDIAN_KM"] and "4" not in by_id("a.gpkg")
    assert "or else STUDY alone" in run.refuse("crossvalidate", ANCIENT=PAPER["ANCIENT"], OUTPUT="c.gpkg")


def test_a_study_of_format_1_opens_whole(run):
    unpack("study1/study.zip")
    kept, settings = where("study.gpkg", "kept_1_paper"), entries("study.gpkg", "ptolemy_settings")
    assert "ANGLE" in run("study", STUDY="study.gpkg", COMPARE_WITH="paper")["log"]
    assert by_id("study.gpkg", "places")["4"]["status"] == "unidentified"
    assert entries("study.gpkg", "ptolemy_study")["format"] == "3"
    assert (kept, settings) == (where("study.gpkg", "kept_1_paper"), entries("study.gpkg", "ptolemy_settings"))
    assert [(row["note"], row["time"]) for row in features("study.gpkg", "decisions")] == [
        ("Too far upstream", "2026-12-24T09:57:02.506Z")]


def test_the_decisions_of_format_1_are_bound_to_their_sites(run):
    """The study was made of named_world(), with site 5 rejected and site 6 accepted. Its gazetteer has no addresses."""
    unpack("study1/matched.zip")
    inputs, sites = named_world()
    shutil.copy("matched.gpkg", "same.gpkg")
    run("study", GAZETTEER=inputs["GAZETTEER"], STUDY="same.gpkg")
    log = run.refuse("study", GAZETTEER=moved_north(sites), STUDY="matched.gpkg")
    assert "input_gazetteer" in log and "RESET" in log, "format 1 cannot tell whether the copy was edited"
    run("study", GAZETTEER=moved_north(sites), RESET="GAZETTEER", STUDY="matched.gpkg")
    assert [row["site_id"] for row in features("matched.gpkg", "decisions")] == ["5", "6"]
    assert by_id("matched.gpkg", "places")["5"]["status"] == "unidentified"
    assert b"replaced_input" not in Path("matched.gpkg").read_bytes()


def test_a_study_of_format_2_opens_whole(run):
    """The study is the one that results from merging a colleague's, above."""
    unpack("study2/merged.zip")
    before = [{**row, "geometry": None} for row in features("mine.gpkg", "decisions")]
    run("study", STUDY="mine.gpkg")
    assert len(before) == 5 and [{**row, "geometry": None} for row in features("mine.gpkg", "decisions")] == before
    assert [by_id("mine.gpkg", "atlas")[key]["located_by"] for key in "45"] == ["matched", "predicted"]
