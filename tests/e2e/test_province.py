"""What a scholar concludes of a place, and the article on one province."""

import re
import subprocess
from pathlib import Path

import pytest
from pytest import approx

from helpers import (address, by_id, cells, execute, features, open_layer, page_data, page_places, reviewed_world,
                     unpack, where, write)

LICENCE = "https://creativecommons.org/licenses/by/3.0/"


def decide(key, verdict, site=None, path="s.gpkg", **more):
    from osgeo import ogr
    study = ogr.Open(path, update=1)
    table = study.GetLayer("decisions")
    for name in more:
        if table.GetLayerDefn().GetFieldIndex(name) < 0:
            table.CreateField(ogr.FieldDefn(name))
    row = ogr.Feature(table.GetLayerDefn())
    for name, value in dict(id=str(key), decision=verdict, **more).items():
        row[name] = value
    if site:
        row.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT ({site['lon']} {site['lat']})"))
    table.CreateFeature(row)


def text_of(pdf):
    return subprocess.run(["pdftotext", pdf, "-"], capture_output=True, text=True, check=True).stdout


@pytest.fixture
def sites(run):
    inputs, sites = reviewed_world()
    write("gazetteer.csv", [{**row, "uri": row["uri"].replace("example.org", "pleiades.stoa.org")}
                            for row in cells("gazetteer.csv")])
    run("study", **inputs, STUDY="s.gpkg", EDITION="Smith", CREDITS="Smith's edition.")
    return sites


def lost_site(key):
    place = by_id("s.gpkg", "atlas")[str(key)]
    return dict(lon=place["lon"] + 0.1, lat=place["lat"] + 0.1)


def test_an_unknown_place_names_no_site_and_a_ghost_is_on_no_map(run, sites):
    ghost = by_id("s.gpkg", "atlas")["1"]["label"]
    for key, verdict in ((20, "unknown"), (10, "unknown"), (7, "unknown"), (1, "no_place")):
        decide(key, verdict, note=f"Why {key}", source="Goetz 1995")
    run("study", STUDY="s.gpkg", LINKED_PLACES="lp.tsv", REPORT="r.html", FIGURE="f.svg")
    run("atlas", INPUT="s.gpkg", CONCORDANCE="c.csv", PAGE="p.html", SHEETS="s.pdf", MAP="m.pdf", METHODS="m.txt")
    rows, cards, linked = by_id("c.csv"), page_places("p.html"), by_id("lp.tsv")
    for key in ("20", "10", "7"):
        assert [rows[key][name] for name in ("decision", "located_by", "site", "note", "source")] == [
            "unknown", "predicted", "", f"Why {key}", "Goetz 1995"]
        assert "site" not in cards[key] and not cards[key]["candidates"] and not linked[key]["matches"]
    assert "rough" not in rows["7"]["remark"] and "Given 10" in rows["10"]["rivals"]
    assert list(rows)[:3] == ["0", "1", "2"] and rows["1"]["ptolemy_lon"] and rows["1"]["passage"] == "2.1.2"
    assert [rows["1"][name] for name in ("decision", "note", "lon", "lat", "site")] == ["no_place", "Why 1", "", "", ""]
    for layer in ("places", "atlas", "ancient_places", "ellipses", "residuals"):
        assert not by_id("s.gpkg", layer).get("1", {}).get("geometry"), layer
    assert "1" not in cards and "1" not in linked
    assert ghost not in text_of("s.pdf") + text_of("m.pdf") + Path("f.svg").read_text("utf-8")
    assert "held to be unknown (3)" in Path("m.txt").read_text("utf-8")
    decide(1, "accepted", sites[1])
    run("study", STUDY="s.gpkg")
    assert by_id("s.gpkg", "atlas")["1"]["lon"] == approx(sites[1]["lon"])


def test_the_single_algorithms_carry_these_verdicts_on(run):
    inputs, sites = reviewed_world()
    blank = dict(lon="", lat="", certainty="")
    inputs["DECISIONS"] = write("d.csv", [dict(blank, id=1, decision="no_place"), dict(blank, id=2, decision="unknown"),
                                          dict(id=3, decision="accepted", certainty="possible", lon=sites[3]["lon"],
                                               lat=sites[3]["lat"])])
    run("identify", **inputs, OUTPUT="i.gpkg")
    for output in ("o.gpkg", "o.shp"):
        run("rectify", ANCIENT=inputs["ANCIENT"], MODERN="i.gpkg", OUTPUT=output)
        run("atlas", INPUT=output, CONCORDANCE="c.csv")
        rows = by_id("c.csv")
        assert [(rows[key]["decision"], rows[key]["certainty"], bool(rows[key]["lon"])) for key in "123"] == [
            ("no_place", "", False), ("unknown", "", True), ("accepted", "possible", True)]
    run("suggest", INPUT="o.gpkg", GAZETTEER=inputs["GAZETTEER"], OUTPUT="s.gpkg")
    assert [(row["id"], row["decision"]) for row in features("s.gpkg") if row["id"] in ("1", "2")] == [
        ("2", "unknown"), ("1", "no_place")]


def test_a_rival_is_weighed_and_printed_but_used_only_once_it_is_accepted(run, sites):
    before, site = where("s.gpkg"), lost_site(130)
    decide(130, "rival", site, name="Old Fort", source="Müller 1883", note="Obsolete")
    decide(2, "rival", dict(lon=30, lat=40), name="Far Fort", source="Forbiger")
    run("study", STUDY="s.gpkg")
    assert where("s.gpkg") == before
    run("atlas", INPUT="s.gpkg", CONCORDANCE="c.csv", PAGE="p.html")
    rows = by_id("c.csv")
    assert (rows["130"]["grade"], rows["130"]["site"], rows["2"]["grade"]) == ("unidentified", "", "sure")
    assert re.fullmatch(r"Old Fort \(.*; after Müller 1883; miss \d+ km, fit 0\.\d+\): Obsolete", rows["130"]["rivals"])
    assert "fit 0.000" in rows["2"]["rivals"] and page_places("p.html")["2"]["rivals"][0]["source"] == "Forbiger"
    decide(130, "accepted", site, certainty="certain")
    decide(2, "rejected", dict(lon=30, lat=40), note="A confusion")
    run("study", STUDY="s.gpkg")
    decide(130, "", note="See the coins")
    assert "Run it first" not in run("atlas", INPUT="s.gpkg", CONCORDANCE="c.csv")["log"]
    rows = by_id("c.csv")
    assert [rows["130"][name] for name in ("site", "grade", "certainty", "source", "note", "rivals")] == [
        "Old Fort", "scholar", "certain", "Müller 1883", "Obsolete | See the coins", ""]
    assert re.fullmatch(r"Far Fort \(.*after Forbiger; miss.*\): A confusion", rows["2"]["rejected"])


def test_a_rival_that_an_earlier_release_used_is_named_until_it_is_decided(run):
    unpack("study2/release-0.6.zip")
    site = next(row for row in features("study.gpkg", "candidates") if row["id"] == "10")
    execute("study.gpkg", "DELETE FROM input_modern WHERE id = '10'", "DELETE FROM input_gazetteer WHERE site = '10'",
            "UPDATE candidates SET evidence = 'Proposed by Müller.' WHERE id = '10' AND origin = 'given'")
    decide(10, "rival", site, "study.gpkg", name="Given 10", source="Müller")
    for _ in range(2):
        assert re.search(r"no longer used until you accept it.*Given 10 for \w+ \(id 10\)",
                         run("study", STUDY="study.gpkg", REPORT="r.html")["log"])
        assert by_id("study.gpkg", "atlas")["10"]["grade"] != "scholar"
        assert "The rival Given 10 was in use" in Path("r.html").read_text("utf-8").split("</tr>")[1]
    decide(10, "accepted", site, "study.gpkg")
    assert "no longer used" not in run("study", STUDY="study.gpkg")["log"]


def test_a_possible_site_is_drawn_with_a_doubt_and_guides_nothing(run, sites):
    before, site = where("s.gpkg"), lost_site(130)
    decide(130, "accepted", site, name="Hill", certainty="possible", site_uri=address(5000))
    run("study", STUDY="s.gpkg", LINKED_PLACES="lp.tsv")
    place, linked = by_id("s.gpkg", "atlas")["130"], by_id("lp.tsv")
    assert where("s.gpkg") == before and (place["lon"], place["marks"]) == (approx(site["lon"]), "?")
    assert not linked["130"]["matches"] and f"Possibly Hill <{address(5000)}>" in linked["130"]["description"]
    grades = {key: row["grade"] for key, row in by_id("s.gpkg", "atlas").items()}
    assert {grades[key] for key, row in linked.items() if row["matches"]} == {"scholar", "accepted", "sure"}
    assert all("pleiades" in linked[key]["description"] for key, grade in grades.items() if grade == "doubtful")
    run("exportgcps", INPUT="s.gpkg|layername=places", OUTPUT="g.points")
    assert re.search(rf"^{site['lon']:.9f},.*,0,0,0,0$", Path("g.points").read_text(), re.M)
    execute("s.gpkg", "UPDATE decisions SET certainty = 'fairly' WHERE id = '130'")
    assert "counts as probable. Ids: 130." in run("study", STUDY="s.gpkg")["log"] and where("s.gpkg") != before


def test_a_reading_is_added_with_its_siglum_and_the_text_stays(run, sites):
    text = by_id("ancient.csv")["12"]
    decide(12, "reading", new_lat=str(float(text["lat"]) + 3), source="X")
    run("study", STUDY="s.gpkg")
    run("atlas", INPUT="s.gpkg", CONCORDANCE="c.csv")
    row = by_id("c.csv")["12"]
    assert row["readings"].startswith("X: longitude") and row["ptolemy_lat"] == row["edition_lat"]
    assert row["ptolemy_lat"].startswith(f"{int(float(text['lat']))}°")
    decide(13, "reading", new_lat="50")
    assert re.search(r"needs its siglum as source.*\(id 13\)", run.refuse("study", STUDY="s.gpkg"))


def test_provinces_restrict_the_documents_and_nothing_else(run, sites):
    run("study", STUDY="s.gpkg", PAGE="whole.html", MAP="west.svg", ANGLE=0)
    whole = by_id("s.gpkg", "atlas")
    west = {key for key, row in whole.items() if row["province"] == "west"}
    run("atlas", INPUT="s.gpkg", PROVINCES="The West", OUTPUT="a.gpkg", CONCORDANCE="c.csv", PAGE="p.html",
        SHEETS="s.pdf", MAP="m.pdf", METHODS="m.txt")
    assert set(by_id("a.gpkg")) == set(by_id("c.csv")) == set(page_places("p.html")) == west
    assert all(row["lon"] == whole[key]["lon"] for key, row in by_id("a.gpkg").items())
    assert "The east" not in text_of("s.pdf") and page_data("p.html")["title"] == "Ptolemy's Geography: The west"
    assert sum(whole[key]["label"] in text_of("m.pdf") for key in west) > 0.9 * len(west)
    size = subprocess.run(["pdfinfo", "m.pdf"], capture_output=True, text=True).stdout
    assert float(re.search(r"Page size: +([\d.]+)", size)[1]) * 25.4 / 72 == approx(170, abs=0.3)
    methods = Path("m.txt").read_text("utf-8")
    assert re.search(rf"The west.*Smith \(ancient.csv\).*Rectifier \d.*gazetteer.csv.*ANGLE=0.*The {len(west)} places.*"
                     r"right within \d+ km.*Smith's edition.*Marx.*Pleiades", methods, re.S), methods
    run("atlas", INPUT="s.gpkg", PROVINCES="2.3", CONCORDANCE="c.csv")
    assert len(features("c.csv")) == 40
    assert "They have: The east, The west" in run.refuse("atlas", INPUT="s.gpkg", PROVINCES="The wets", OUTPUT="x.gpkg")

    run("study", STUDY="s.gpkg", PROVINCES="west", MAP="west.svg", LINKED_PLACES="lp.tsv", REPORT="r.html")
    assert set(by_id("lp.tsv")) == west and len(page_places("whole.html")) == len(by_id("s.gpkg", "atlas")) == 140
    assert "The east</h3>" not in Path("r.html").read_text("utf-8")
    kept = [Path(name).read_bytes() for name in ("west.svg", "lp.tsv")]
    assert "PROVINCES" not in run("study", STUDY="s.gpkg")["log"]
    assert [Path(name).read_bytes() for name in ("west.svg", "lp.tsv")] == kept


def test_a_comparison_has_the_figures_of_both_results_for_a_province(run, sites):
    run("study", STUDY="s.gpkg", KEEP_AS="first")
    places = by_id("s.gpkg", "atlas")
    west = [key for key, row in places.items() if row["province"] == "west" and row["located_by"] != "predicted"]
    for key in west[5:]:
        decide(key, "unknown")
    summary = run("study", STUDY="s.gpkg", COMPARE_WITH="first", PROVINCES="west", REPORT="r.html")["CHANGES_SUMMARY"]
    assert f"Control points: {len(west)} | 5" in summary and "All places" not in summary
    was, now = map(int, re.search(r"Error to expect of a prediction: (\d+) km \| (\d+) km", summary).groups())
    assert was < now and f'<td class="n">{was} km</td><td class="n">{now} km</td>' in Path("r.html").read_text("utf-8")
    assert {places[row["id"]]["province"] for row in features("s.gpkg", "changes")} == {"west"}
    summary = run("study", STUDY="s.gpkg", COMPARE_WITH="first")["CHANGES_SUMMARY"]
    assert re.search("All places.*The west", summary, re.S)


def test_every_output_that_shows_a_gazetteers_sites_credits_it(run, sites):
    from qgis.core import QgsLayerNotesUtils
    run("identify", ANCIENT="ancient.csv", GAZETTEER="gazetteer.csv", OUTPUT="i.gpkg", REPORT="i.html")
    run("rectify", ANCIENT="ancient.csv", MODERN="i.gpkg", OUTPUT="o.gpkg", REPORT="r.html", MAP="r.pdf",
        FIGURE="f.pdf", LINKED_PLACES="lp.tsv")
    run("atlas", INPUT="o.gpkg", OUTPUT="a.gpkg", CONCORDANCE="c.csv", PAGE="p.html", SHEETS="s.pdf", MAP="m.pdf",
        METHODS="m.txt")
    texts = {name: re.sub(r"\s", "", text_of(name)) for name in ("r.pdf", "f.pdf", "s.pdf", "m.pdf")}
    texts.update({name: Path(name).read_text("utf-8")
                  for name in ("i.html", "r.html", "lp.tsv", "c.csv", "p.html", "m.txt")})
    texts.update({name: QgsLayerNotesUtils.layerNotes(open_layer(name))
                  for name in ("i.gpkg", "o.gpkg", "a.gpkg", "s.gpkg|layername=atlas")})
    assert [name for name, text in texts.items() if "Pleiades" not in text or LICENCE not in text] == []
