"""Editions, lists and studies that share no ids are joined by their text."""

import shutil
from pathlib import Path

import pytest

from helpers import by_id, cells, decision, execute, named_world, page_data, page_places, write


def minutes(degrees):
    whole, rest = divmod(round(60 * float(degrees)), 60)
    return f"{whole}°{rest:02}'"


@pytest.fixture
def world():
    """The places of named_world() in the order of a text, on whole minutes, and identifications of twenty."""
    inputs, sites = named_world()
    rows = sorted(cells("ancient.csv"), key=lambda row: (
        strip := int(float(row["lat"])), float(row["lon"]) * (-1) ** strip))
    for n, row in enumerate(rows):
        row.update(passage=f"2.11.{1 + n // 5}", province="germania",
                   **{axis: round(60 * float(row[axis])) / 60 for axis in ("lon", "lat")})
    write("ancient.csv", rows)
    write("modern.csv", [{"id": n, "name": f"Given {n}", "lon": sites[n]["lon"], "lat": sites[n]["lat"]}
                         for n in range(20)])
    return dict(inputs, MODERN="modern.csv"), rows, sites


def running_text(rows):
    """In Latin spelling, and with seven places to a section."""
    return Path("english.txt").write_text("§ 2.11.1 The position of Great Germany.\n" + "".join(
        (f"\n§ 2.11.{2 + n // 7} Below these are the Dolai, with these towns:\n" if n % 7 == 0 else "")
        + f"{row['name'].replace('kon', 'cum')} . {minutes(row['lon'])} . {minutes(row['lat'])}\n"
        for n, row in enumerate(rows)), "utf-8")


def moved_on(rows, path="renumbered.csv"):
    """Each place gets the id of the next row. Returns the new ids by the old."""
    ids = {row["id"]: after["id"] for row, after in zip(rows, rows[1:] + rows[:1])}
    write(path, [{**row, "id": ids[row["id"]]} for row in rows])
    return ids


def test_running_text_is_an_edition(run, world):
    inputs, rows, _ = world
    running_text(rows)
    assert run("study", ANCIENT="english.txt", GAZETTEER=inputs["GAZETTEER"], STUDY="s.gpkg")["MATCHED_COUNT"] > 90
    first = by_id("s.gpkg", "atlas")["2.11.2.1"]
    assert (first["passage"], first["province_title"], first["edition"]) == ("2.11.2", "Germania Magna", "english.txt")


def test_another_edition_gives_readings_names_and_passages(run, world):
    inputs, rows, _ = world
    lost = next(row for row in rows[20:] if int(row["id"]) > 100)
    running_text([*(row for row in rows if row is not rows[3]), {"name": "Solitaria", "lon": 60, "lat": 40}])
    right, lost["lat"] = lost["lat"], lost["lat"] + 4
    write("ancient.csv", rows)
    log = run("study", **inputs, VARIANTS="english.txt", EDITION="Smith", VARIANTS_EDITION="Kiesling", STUDY="s.gpkg",
              REPORT="report.html", LINKED_PLACES="linked.tsv")["log"]
    assert "it has 139 of the 140 places" in log and "Solitaria" in log
    assert f"2.11.1 {rows[3]['name']}" in Path("report.html").read_text("utf-8")
    run("atlas", INPUT="s.gpkg", CONCORDANCE="concordance.csv", PAGE="page.html")

    place, printed = by_id("s.gpkg", "places")[lost["id"]], by_id("concordance.csv")[lost["id"]]
    assert (place["lat_used"], place["emended"], place["siglum"]) == (pytest.approx(right), 0, "Kiesling")
    assert printed["ptolemy_lat"].replace("′", "'") == minutes(lost["lat"])
    assert (printed["edition"], printed["siglum"]) == ("Smith", "Kiesling")
    assert float(printed["lat_used"]) == pytest.approx(right) and printed["readings"].startswith("Kiesling: ")
    card = page_places("page.html")[lost["id"]]
    assert card["passages"] == printed["passages"] and card["passages"].startswith(f"{lost['passage']} in Smith; 2.11.")
    assert "Dolai" in card["heading"] and lost["name"].replace("kon", "cum") in card["names"]
    assert card["edition"][1] == pytest.approx(lost["lat"], abs=1e-3) and page_data("page.html")["edition"] == "Smith"
    assert "Other readings: Kiesling" in Path("linked.tsv").read_text("utf-8")

    run("study", ANCIENT=shutil.copy("ancient.csv", "newer.csv"), STUDY="s.gpkg")
    assert by_id("s.gpkg", "places")[lost["id"]]["edition"] == "newer.csv"


def test_coordinates_that_the_edition_lacks_are_cited_from_the_other(run, world):
    inputs, rows, _ = world
    running_text(rows)
    bare, heading = (rows[0]["id"], rows[50]["id"])
    write("ancient.csv", [{**row, "lon": "", "lat": "", "name": row["name"] * (row["id"] == bare)}
                          if row["id"] in (bare, heading) else row for row in rows])
    log = run("rectify", ANCIENT="ancient.csv", MODERN=inputs["MODERN"], VARIANTS="english.txt", EDITION="Smith",
              VARIANTS_EDITION="Kiesling", OUTPUT="places.gpkg")["log"]
    run("atlas", INPUT="places.gpkg", CONCORDANCE="c.csv", METHODS="methods.txt", PAGE="page.html")
    assert {key: own["cited"] for key, own in page_places("page.html").items() if "cited" in own} == {bare: "Kiesling"}
    printed = by_id("c.csv")
    assert [printed[bare][name] for name in ("edition", "siglum", "passage")] == ["Kiesling", "Kiesling", "2.11.2"]
    assert printed[heading]["lon_used"] == "" and "1 of its places could not be joined" in log
    assert "the edition Smith" in Path("methods.txt").read_text("utf-8")


def test_a_slip_of_the_other_edition_widens_no_ellipse(run, world):
    inputs, rows, _ = world
    del inputs["GAZETTEER"]
    lost = next(row for row in rows[20:] if int(row["id"]) > 100)
    run("rectify", **inputs, OUTPUT="one.csv")
    run("rectify", **inputs, VARIANTS=write("other.csv", [{**lost, "lat": 5}]), OUTPUT="two.csv")
    one, two = (by_id(name)[lost["id"]] for name in ("one.csv", "two.csv"))
    assert (two["lat_used"], two["ell_major"]) == (one["lat_used"], one["ell_major"])


def test_another_text_is_refused(run, world):
    inputs, rows, _ = world
    running_text([{"name": row["name"][::-1].title(), "lon": row["lon"] + 40, "lat": row["lat"] - 20} for row in rows])
    assert "to be editions of one text" in run.refuse("study", **inputs, VARIANTS="english.txt", STUDY="s.gpkg")


@pytest.mark.parametrize("reference", [
    lambda row: {"ancient_name": row["name"].replace("kon", "cum")},
    lambda row: {"passage": row["passage"].replace("2.11.", "II 11,"), "name": row["name"]},
    lambda row: {"ancient_lon": minutes(row["lon"]), "ancient_lat": minutes(row["lat"])},
    lambda row: {"id": int(row["id"]) + 1, "ancient_name": row["name"]}],
    ids=["name", "passage", "angles", "wrong ids"])
def test_identifications_name_their_places_by_the_text(run, world, reference):
    inputs, rows, sites = world
    run("rectify", ANCIENT="ancient.csv", MODERN="modern.csv", OUTPUT="by_id.csv")
    write("list.csv", [{**reference(row), "lon": sites[int(row["id"])]["lon"], "lat": sites[int(row["id"])]["lat"]}
                       for row in rows if int(row["id"]) < 20])
    run("rectify", ANCIENT="ancient.csv", MODERN="list.csv", OUTPUT="by_text.csv")
    assert [row["lat_rect"] for row in cells("by_text.csv")] == [row["lat_rect"] for row in cells("by_id.csv")]


def test_an_ambiguous_row_is_refused_with_its_places(run, world):
    _, rows, _ = world
    rows[50]["name"] = rows[9]["name"]
    write("list.csv", [{"ancient_name": row["name"], "lon": 20 + n, "lat": 50} for n, row in enumerate(rows[5:10])])
    log = run.refuse("rectify", ANCIENT=write("ancient.csv", rows), MODERN="list.csv", OUTPUT="out.csv")
    assert f'row 6 "{rows[9]["name"]}" could be id {rows[9]["id"]} 2.11.2 ' in log
    assert f'id {rows[50]["id"]} 2.11.11 ' in log


def work_in(path):
    """All that is the scholar's own, by the place's name."""
    names = {key: row["name"] for key, row in by_id(path, "atlas").items()}
    return ({names[key]: (row["site"], row["grade"], row["rejected"], row["mine"])
             for key, row in by_id(path, "places").items()},
            sorted((names[row["id"]], row["decision"]) for row in cells(path, "decisions")))


def worked_study(run, world):
    inputs, _, sites = world
    decisions = write("decisions.csv", [decision(30, sites[30], "accepted"), decision(31, sites[31], "rejected")])
    run("study", **inputs, DECISIONS=decisions, STUDY="s.gpkg", KEEP_AS="first")
    execute("s.gpkg", "ALTER TABLE places ADD COLUMN mine TEXT", "UPDATE places SET mine = 'on ' || name")
    return work_in("s.gpkg")


@pytest.mark.parametrize("again", [{}, dict(MODERN="modern.csv", DECISIONS="decisions.csv")],
                         ids=["alone", "old files"])
def test_a_study_outlives_a_renumbered_edition(run, world, again):
    before = worked_study(run, world)
    ids = moved_on(world[1])
    assert "numbers 140 places otherwise" in run("study", ANCIENT="renumbered.csv", STUDY="s.gpkg", **again)["log"]
    assert work_in("s.gpkg") == before
    assert by_id("s.gpkg", "places")[ids["30"]]["grade"] == "accepted"
    run("study", STUDY="s.gpkg", COMPARE_WITH="first", MODERN="modern.csv")
    assert work_in("s.gpkg") == before and not cells("s.gpkg", "changes")
    write("new.csv", [{**row, "id": ids[row["id"]]} for row in cells("modern.csv")])
    run("study", STUDY="s.gpkg", MODERN="new.csv")
    assert work_in("s.gpkg") == before


def test_a_study_moves_to_an_edition_in_running_text(run, world):
    places, decisions = worked_study(run, world)
    running_text(world[1])
    run("study", ANCIENT="english.txt", STUDY="s.gpkg")
    now = work_in("s.gpkg")
    assert now[1] == [(name.replace("kon", "cum"), word) for name, word in decisions]
    for name, (site, grade, rejected, mine) in places.items():
        own = now[0][name.replace("kon", "cum")]
        assert own[2:] == (rejected, mine) and (grade not in ("scholar", "accepted") or own[:2] == (site, grade))


def test_work_on_a_place_that_is_gone_attaches_to_no_other(run, world):
    worked_study(run, world)
    moved_on([row for row in world[1] if row["id"] != "30"] + [{**world[1][0], "id": "30", "name": "Nova", "lon": 70}])
    log = run("study", ANCIENT="renumbered.csv", STUDY="s.gpkg")["log"]
    assert "30 (other edition)" in log and "accepted" not in {row["grade"] for row in cells("s.gpkg", "places")}
    assert [row["row"] for row in cells("s.gpkg", "set_aside")] == ["30 (other edition)"]


def test_a_colleague_may_have_another_edition(run, world):
    worked_study(run, world)
    ids = moved_on(world[1])
    run("study", ANCIENT="renumbered.csv", GAZETTEER=world[0]["GAZETTEER"], DECISIONS="s.gpkg", STUDY="mine.gpkg")
    run("study", DECISIONS="s.gpkg", STUDY="mine.gpkg")
    assert {row["id"]: row["decision"] for row in cells("mine.gpkg", "decisions")} == {
        ids["30"]: "accepted", ids["31"]: "rejected"}
