"""A study loses no work in silence: not to a newer input, a colleague, a second run or another program."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

from helpers import address, by_id, cells, decision, entries, execute, features, named_world, write


@pytest.fixture
def small(run):
    """The inputs of a study of 20 places that runs quickly, and its rows of MODERN."""
    _, sites = named_world()
    modern = [{"id": n, "name": site["name"], "lon": round(site["lon"], 4), "lat": round(site["lat"], 4),
               "decision": ""} for n, site in enumerate(sites[:16])]
    return dict(ANCIENT=write("ancient.csv", cells("ancient.csv")[:20]), MODERN=write("m.csv", modern), STUDY="s.gpkg",
                USE_COAST=False, ROTATION="none"), modern


def place(key, path="s.gpkg"):
    return by_id(path, "atlas")[str(key)]


def changed(rows, key, **values):
    return [{**row, **values} if row["id"] == key else row for row in rows]


def decide(key, verdict, at=None, time="NULL", path="s.gpkg"):
    """Writes what the panel writes for the place's candidate, or for the point of the candidate of place `at`."""
    name = "name" if at is None else "NULL"
    execute(path, "INSERT INTO decisions (geom, id, name, decision, origin, proposed, note, author, time) "
                  f"SELECT geom, '{key}', {name}, '{verdict}', origin, lon || ' ' || lat, 'The coins', 'A. Reader', "
                  f"{time} FROM candidates WHERE id = '{key if at is None else at}'")


@pytest.mark.parametrize("way", ["file", "copy"])
def test_an_accepted_identification_follows_its_mended_row(run, small, way):
    inputs, modern = small
    right = {key: modern[key]["lat"] for key in (5, 6)}
    write("m.csv", [{**row, "lat": row["lat"] + 1} if row["id"] in right else row for row in modern])
    run("study", **inputs)
    decide(5, "accepted")
    decide(6, "accepted", at=7)
    run("study", STUDY="s.gpkg")
    assert (place(5)["decision"], place(5)["lat"]) == ("accepted", approx(right[5] + 1))
    if way == "copy":
        execute("s.gpkg", *(f"UPDATE input_modern SET lat = '{lat}' WHERE id = '{key}'" for key, lat in right.items()))
    for again in ({"MODERN": write("m.csv", modern)} if way == "file" else {}, {}):
        run("study", STUDY="s.gpkg", **again)
        assert (place(5)["decision"], place(5)["lat"]) == ("accepted", approx(right[5]))
        assert place(6)["lat"] == approx(modern[7]["lat"]), "a point of the user's own stays"
        assert by_id("s.gpkg", "places")["5"]["decided_by"] == "A. Reader"
        assert any((row["id"], row["note"], row["author"]) == ("5", "The coins", "A. Reader") and not row["undone"]
                   and row["geometry"].GetY() == approx(right[5]) for row in features("s.gpkg", "decisions"))


def with_cell(way, modern, verdict):
    """The parameters of a run in which the cell of place 5 holds the verdict."""
    if way == "copy":
        execute("s.gpkg", f"UPDATE input_modern SET decision = '{verdict}' WHERE id = '5'")
        return {}
    if way == "MODERN":
        return dict(MODERN=write("m.csv", changed(modern, 5, decision=verdict)))
    time = {"time": "2020-01-01T10:00:00Z"} if way == "DECISIONS with times" else {}
    return dict(DECISIONS=write("d.csv", [{**modern[5], "decision": verdict, **time}]))


@pytest.mark.parametrize("way", ["MODERN", "copy", "DECISIONS", "DECISIONS with times"])
def test_a_cell_counts_when_it_changes_and_only_then(run, small, way):
    inputs, modern = small
    run("study", **inputs)
    for verdict in ("rejected", "accepted", "rejected"):
        run("study", STUDY="s.gpkg", **with_cell(way, modern, verdict))
        assert place(5)["located_by"] == ("given" if verdict == "accepted" else "predicted"), verdict
    execute("s.gpkg", "INSERT INTO decisions (geom, id, name, decision, origin) "
                      "SELECT geom, id, name, 'accepted', origin FROM decisions LIMIT 1")
    run("study", STUDY="s.gpkg")
    run("study", STUDY="s.gpkg", **with_cell(way, modern, "rejected"))
    # A run empties the cell in the copy, so there it was typed anew.
    assert place(5)["decision"] == (None if way == "copy" else "accepted")


@pytest.mark.parametrize("identity", ["gazetteer", "MODERN"])
def test_an_own_column_stays_with_its_one_of_two_namesakes(run, small, identity):
    inputs, modern = small
    if identity == "gazetteer":
        inputs, key = dict(named_world()[0], STUDY="s.gpkg"), 0
    else:
        write("m.csv", [*modern, {**modern[5], "lat": modern[5]["lat"] + 0.5}])
        key = 5
    run("study", **inputs)
    execute("s.gpkg", "ALTER TABLE candidates ADD COLUMN mine TEXT")
    site, = [row for row in features("s.gpkg", "candidates") if row["id"] == str(key)
             and (row["lon"], row["lat"]) == approx((place(key)["lon"], place(key)["lat"]))]
    execute("s.gpkg", "UPDATE candidates SET mine = 'A villa' "
                      f"WHERE id = '{key}' AND abs(lon - {site['lon']}) + abs(lat - {site['lat']}) < 1e-6")
    run("study", STUDY="s.gpkg", DECISIONS=write("d.csv", [decision(key, site, "rejected", origin=site["origin"])]))
    noted = [(row["lon"], row["lat"]) for row in features("s.gpkg", "candidates") if row["mine"]]
    assert noted == [approx((site["lon"], site["lat"]))]


def test_a_rejection_holds_for_the_same_site_in_another_gazetteer(run):
    inputs, sites = named_world()
    write("gazetteer.csv", [{**site, "uri": address(site["site"])} for site in sites])
    run("study", **inputs, STUDY="s.gpkg", DECISIONS=write("d.csv", [
        decision(n, sites[n], "rejected", name=sites[n]["name"], site_uri=address(n)) for n in (5, 6, 13)]))
    other = [{**site, "site": f"d{site['site']}", "uri": f"https://example.net/{site['site']}",
              "lat": site["lat"] + (0.06 if site["site"] == 6 else 0.035)} for site in sites]
    other[13]["name"] = other[13]["name"][:-3] + "kon"
    run("study", STUDY="s.gpkg", GAZETTEER=write("other.csv", other))
    assert (place(5)["located_by"], place(5)["site"]) == ("predicted", None)
    assert [place(key)["located_by"] for key in (6, 13)] == ["matched"] * 2, "one is 7 km away, one has another name"


def test_a_run_does_not_save_over_one_that_overtook_it(run, cli, small):
    from qgis.core import QgsProcessingFeedback
    inputs, modern = small
    run("study", **inputs)
    fewer, feedback, quick = write("fewer.csv", modern[:12]), QgsProcessingFeedback(), []
    feedback.progressChanged.connect(lambda now: now > 50 and not quick and quick.append(
        cli("study", STUDY="s.gpkg", MODERN=fewer, PROBABILITY=0.5, KEEP_AS="quick")))
    slow = run.attempt("study", feedback, STUDY="s.gpkg", SEED=2)
    assert quick[0].status == 0, quick[0].text
    assert not slow["ok"] and "another run" in slow["log"].lower()
    assert entries("s.gpkg", "ptolemy_settings")["PROBABILITY"] == "0.5"
    assert "SEED" not in entries("s.gpkg", "ptolemy_settings") and len(features("s.gpkg", "input_modern")) == 12
    assert "Nothing has changed" in run("study", STUDY="s.gpkg", COMPARE_WITH="quick")["CHANGES_SUMMARY"]


def test_a_dragged_point_outlives_a_merge_with_an_unchanged_copy(run, small):
    inputs, modern = small
    run("study", **inputs)
    decide(5, "accepted")
    run("study", STUDY="s.gpkg")
    shutil.copy("s.gpkg", "his.gpkg")
    execute("s.gpkg", "UPDATE decisions SET geom = (SELECT geom FROM candidates WHERE id = '7')")
    for merged in ({"DECISIONS": "his.gpkg"}, {}):
        run("study", STUDY="s.gpkg", **merged)
        assert place(5)["lat"] == approx(modern[7]["lat"])


def test_a_merged_decision_from_the_future_loses_to_one_made_after_the_merge(run, small):
    inputs, modern = small
    run("study", **inputs)
    shutil.copy("s.gpkg", "his.gpkg")
    for key in (5, 6, 7):
        decide(key, "accepted", time="'2999-01-01T00:00:00Z'", path="his.gpkg")
    run("study", STUDY="s.gpkg", DECISIONS="his.gpkg")
    assert place(5)["decision"] == "accepted"
    decide(5, "rejected")
    decide(6, "rejected", time="strftime('%Y-%m-%dT%H:%M:%fZ', 'now')")
    for merged in (write("d.csv", [{**modern[7], "decision": "rejected"}]), "his.gpkg"):
        run("study", STUDY="s.gpkg", DECISIONS=merged)
        assert [place(key)["located_by"] for key in (5, 6, 7)] == ["predicted"] * 3


def test_a_copy_leaves_the_originals_report_alone_but_a_renamed_study_renews_it(run, small):
    run("study", **small[0], REPORT="r.html")
    report = Path("r.html").read_bytes()
    shutil.copy("s.gpkg", "copy.gpkg")
    logs = [run("study", STUDY="copy.gpkg", PROBABILITY=0.55)["log"] for _ in range(2)]
    assert Path("r.html").read_bytes() == report and "REPORT" in logs[0]
    Path("s.gpkg").rename("renamed.gpkg")
    run("study", STUDY="renamed.gpkg", PROBABILITY=0.65)
    assert "65%" in Path("r.html").read_text(encoding="utf-8")


READER = """
import sqlite3, sys
study = sqlite3.connect("s.gpkg", isolation_level=None)
study.execute("PRAGMA journal_mode = WAL")
if sys.argv[1] == "True":
    study.execute("UPDATE gpkg_contents SET description = 'Mine' WHERE table_name = 'decisions'")
for statement in ("BEGIN", "COMMIT"):
    study.execute(statement)
    study.execute("SELECT * FROM places").fetchall()
    print(flush=True)
    sys.stdin.readline()
"""


@pytest.mark.parametrize("log_has_changes", [False, True])
def test_a_run_fails_while_a_reader_would_keep_it_out_of_the_file(run, small, log_has_changes):
    run("study", **small[0])
    with subprocess.Popen([sys.executable, "-c", READER, str(log_has_changes)], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE, text=True) as reader:
        assert reader.stdout.readline()
        assert "another program" in run.refuse("study", STUDY="s.gpkg", PROBABILITY=0.5).lower()
        print(file=reader.stdin, flush=True)
        assert reader.stdout.readline()
        assert "PROBABILITY" not in entries("s.gpkg", "ptolemy_settings")
        assert features("s.gpkg", "places")[0]["ell_prob"] == 0.8
        run("study", STUDY="s.gpkg", PROBABILITY=0.5)
        shutil.copy("s.gpkg", "copy.gpkg")
        assert features("copy.gpkg", "places")[0]["ell_prob"] == 0.5


@pytest.mark.parametrize("edit", ["change", "addition", "deletion"])
def test_an_edited_copy_is_the_input_until_it_is_reset(run, small, edit):
    inputs, modern = small
    added = {"id": 17, "name": "Mine", "lon": 22, "lat": 49, "decision": ""}
    statement, edited = {
        "change": ("UPDATE input_modern SET name = 'Mine' WHERE id = '5'", changed(modern, 5, name="Mine")),
        "addition": ("INSERT INTO input_modern (id, name, lon, lat) VALUES ('17', 'Mine', '22', '49')",
                     [*modern, added]),
        "deletion": ("DELETE FROM input_modern WHERE id = '5'", modern[:5] + modern[6:])}[edit]

    def sites_after(**parameters):
        run("study", STUDY="s.gpkg", **parameters)
        return {row["id"]: row["match"] for row in features("s.gpkg", "places") if row["match"]}

    def sites_of(rows):
        return {str(row["id"]): row["name"] for row in rows}

    run("study", **inputs)
    execute("s.gpkg", statement)
    assert sites_after(ANCIENT=inputs["ANCIENT"]) == sites_of(edited)
    before = Path("s.gpkg").read_bytes()
    for file in ("m.csv", write("newer.csv", changed(modern, 6, name="Newer"))):
        log = run.refuse("study", STUDY="s.gpkg", MODERN=file)
        assert "input_modern" in log and "RESET" in log and Path("s.gpkg").read_bytes() == before
    shutil.copy("s.gpkg", "other.gpkg")
    run("study", STUDY="other.gpkg", MODERN=write("edited.csv", edited))
    run("study", STUDY="other.gpkg", MODERN="newer.csv")
    assert sites_after(MODERN="m.csv", RESET="MODERN") == sites_of(modern)
    assert sites_after(MODERN="newer.csv")["6"] == "Newer"
