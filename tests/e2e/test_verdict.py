"""One verdict on each site, and no place where it is known not to be."""

import json
from pathlib import Path

from pytest import approx

from helpers import (PAPER, address, by_id, cells, decision, execute, features, named_world, page_places,
                     reviewed_world, write)


def ancient_row(key, name, lon, lat, province="west"):
    """At the modern position, as named_world() distorts it."""
    return {"id": key, "name": name, "province": province, "lon": 1.3 * lon + 20, "lat": lat + 2}


def test_a_contradiction_makes_a_match_doubtful_and_flags_a_scholars_site(run):
    inputs, _ = named_world()
    run("identify", **inputs, OUTPUT="i.gpkg")
    execute("i.gpkg", "UPDATE i SET origin = 'given' WHERE id = '2'")
    write("ancient.csv", [{**row, "lat": float(row["lat"]) + 3 * (row["id"] in ("1", "2"))}
                          for row in cells("ancient.csv")])
    run("rectify", ANCIENT="ancient.csv", MODERN="i.gpkg", OUTPUT="o.gpkg", REPORT="r.html")
    run("atlas", INPUT="o.gpkg", OUTPUT="a.gpkg", CONCORDANCE="c.csv")
    places = by_id("a.gpkg")
    assert [(places[key]["grade"], places[key]["marks"]) for key in "123"] == [
        ("doubtful", "?!"), ("scholar", "!"), ("sure", None)]
    assert places["1"]["site_probability"] > 0.9 and places["1"]["miss_km"] == approx(333, abs=40)
    # No single slip in the numerals of place 1 would make it fit.
    assert [key for key, row in by_id("c.csv").items() if "would agree" in row["remark"]] == ["2"]
    assert "2 of the identified places contradict" in Path("r.html").read_text("utf-8")
    run("exportgcps", INPUT="o.gpkg", OUTPUT="g.points")
    assert Path("g.points").read_text("utf-8").count(",0,0,0,0\n") == 2


def test_identify_and_a_study_give_every_site_the_same_figures(run):
    inputs, _ = reviewed_world()
    run("study", **inputs, STUDY="s.gpkg")
    run("identify", **inputs, OUTPUT="i.gpkg", CANDIDATES="c.gpkg")
    studied = {(row["id"], row["site_uri"]): row for row in features("s.gpkg", "candidates")}
    rows = features("i.gpkg") + features("c.gpkg")
    assert len(rows) > 100
    for row in rows:
        for name in ("miss_km", "fit", "lon_pred"):
            assert row[name] == approx(studied[row["id"], row["site_uri"]][name], abs=1e-6), row["id"]
        assert " km" not in row["evidence"]


def test_the_papers_conjecture_stays_with_the_units(run):
    run("rectify", **PAPER, OUTPUT="o.gpkg", TURNS="t.gpkg", UNITS="u.gpkg")
    run("atlas", INPUT="o.gpkg", PAGE="p.html")
    left_out = [key for key, row in by_id("o.gpkg").items() if "Would fit" in (row["remark"] or "")]
    assert left_out and not any("Would fit" in page_places("p.html")[key]["remark"] for key in left_out)
    unit = features("u.gpkg")[0]
    assert 0.03 < unit["sd_mlon"] < 0.08 and 0.02 < unit["usd_mlon"] < 0.3


def test_a_miscopied_place_is_matched_where_it_belongs_until_the_scholar_refuses(run):
    inputs, sites = named_world()
    rows = cells("ancient.csv")
    right = round(12 * float(rows[30]["lon"])) / 12
    rows[30]["lon"] = right + 100
    write("ancient.csv", rows)
    run("study", **inputs, STUDY="s.gpkg", PAGE="p.html", LINKED_PLACES="lp.tsv")
    run("atlas", INPUT="s.gpkg", CONCORDANCE="c.csv")
    place = by_id("s.gpkg", "atlas")["30"]
    assert (place["emended"], place["site"], place["marks"][0]) == (1, sites[30]["name"], "*")
    assert (place["lon_used"], place["lon_edit"]) == approx((right, right + 100))
    assert [key for key, row in by_id("c.csv").items() if row["emended"] == "1"] == ["30"]
    assert by_id("c.csv")["30"]["edition_lon"].startswith(str(int(right + 100)))
    assert page_places("p.html")["30"]["edition"][0] == approx(right + 100, abs=1e-3)
    assert "Emended." in by_id("lp.tsv")["30"]["description"]

    def controls():
        return len(json.loads(Path("m.json").read_text("utf-8"))["controls"])

    run("study", STUDY="s.gpkg", MODEL="m.json")
    before = controls()
    execute("s.gpkg", f"INSERT INTO decisions (id, decision, new_lon) VALUES ('30', 'corrected', {right})")
    run("study", STUDY="s.gpkg")
    assert controls() == before + 1 and by_id("s.gpkg", "places")["30"]["emended"] == 0

    execute("s.gpkg", "INSERT INTO decisions (id, decision) VALUES ('30', 'as_written')")
    run("study", STUDY="s.gpkg")
    place = by_id("s.gpkg", "places")["30"]
    assert (place["emended"], place["lon_used"]) == (0, approx(right + 100)) and place["lon_rect"] > 60
    assert "Refused the conjecture" in place["remark"]


def world_with_rivers():
    """The Tamiros runs along 49°N, a little north of Ptolemy's. The Lubenos joins it from the north at 21°E."""
    inputs, sites = named_world()
    points = [("Bend of the Tamiros", 19, 48.6), ("Bend of the Tamiros", 20, 48.7),
              ("Source of the Tamiros", 22.6, 48.8), ("Confluence of the Lubenos and the Tamiros", 21.2, 48.8),
              ("Source of the Lubenos", 21.3, 50.8)]
    write("ancient.csv", cells("ancient.csv") + [ancient_row(200 + n, *point) for n, point in enumerate(points)])
    sites += [dict(site=3000, name="Tamirus (river)", lon=20, lat=49),
              dict(site=3001, name="Lubenus (river)", lon=21, lat=50)]
    write("gazetteer.csv", [{**site, "id": site["site"], "uri": address(site["site"])} for site in sites])
    lines = [dict(place_id=3000, wkt="LINESTRING (22.8 49, 20 49)"),
             dict(place_id=3000, wkt="LINESTRING (18 49, 20 49)"),
             dict(place_id=3001, wkt="LINESTRING (21 51, 21 49)")]
    return dict(inputs, GAZETTEER_LINES=write("lines.csv", lines), USE_COAST=False), sites


def test_a_river_is_identified_once_and_its_points_lie_on_it(run):
    inputs, sites = world_with_rivers()
    run("study", **inputs, STUDY="s.gpkg")
    places = by_id("s.gpkg", "atlas")
    bend, second, source, confluence, other = (places[str(200 + n)] for n in range(5))
    for place in (bend, second, source):
        assert (place["site"], place["grade"], place["located_by"]) == ("Tamirus (river)", "sure", "predicted")
        assert place["lat"] == approx(49) and place["site_probability"] == bend["site_probability"]
    assert bend["lon"] < second["lon"] < 21 and source["lon"] == approx(22.8, abs=0.01)
    assert second["ell_azim"] == approx(90, abs=10)
    assert (confluence["lon"], confluence["lat"], confluence["located_by"]) == (approx(21), approx(49), "matched")
    assert (other["lon"], other["lat"]) == approx((21, 51), abs=0.01)

    run("identify", **inputs, OUTPUT="i.csv", CANDIDATES="c.csv")
    run("rectify", ANCIENT="ancient.csv", MODERN="i.csv", CANDIDATES="c.csv", USE_COAST=False, OUTPUT="o.gpkg")
    assert by_id("o.gpkg")["201"]["lon_rect"] == approx(second["lon"], abs=1e-4)

    run("study", STUDY="s.gpkg", DECISIONS=write("d.csv", [decision(200, sites[-2], "rejected", site_id=3000),
                                                           decision(201, sites[-2], "accepted", site_id=3000)]))
    places = by_id("s.gpkg", "atlas")
    assert places["200"]["grade"] == "unidentified" and places["200"]["lat"] < 48.95
    assert (places["201"]["grade"], places["201"]["lat"]) == ("accepted", approx(49))


def test_a_short_piece_of_a_river_does_not_hold_its_source(run):
    inputs, _ = world_with_rivers()
    write("lines.csv", [dict(place_id=3000, wkt="LINESTRING (19 48.7, 19.2 48.7)")])
    run("study", **inputs, STUDY="s.gpkg")
    source = by_id("s.gpkg", "atlas")["202"]
    assert source["site"] == "Tamirus (river)" and source["lon"] == approx(22.6, abs=0.5)


def test_a_bend_that_the_next_province_repeats_without_its_name_is_on_the_same_river(run):
    inputs, _ = world_with_rivers()
    write("ancient.csv", cells("ancient.csv") + [ancient_row(205, "the bend", 20, 48.7, "north")])
    run("study", **inputs, STUDY="s.gpkg")
    places = by_id("s.gpkg", "atlas")
    for key in ("site", "lon", "lat"):
        assert places["205"][key] == places["201"][key]


def test_a_word_that_only_describes_a_place_matches_no_site(run):
    inputs, sites = named_world()
    rows = [ancient_row(200, "peratos", 20, 48), ancient_row(201, "Peratos", 25, 50)]
    write("ancient.csv", cells("ancient.csv") + rows)
    write("gazetteer.csv", sites + [dict(site=3000, name="Peratos", lon=20, lat=48),
                                    dict(site=3001, name="Peratus", lon=25, lat=50)])
    run("study", **inputs, STUDY="s.gpkg")
    places = by_id("s.gpkg", "atlas")
    assert (places["200"]["grade"], places["201"]["site"]) == ("unidentified", "Peratus")
    run("suggest", INPUT="s.gpkg|layername=places", GAZETTEER="gazetteer.csv", OUTPUT="more.gpkg")
    assert {row["likeness"] for row in features("more.gpkg") if row["id"] == "200"} == {0}


def test_a_damaged_line_is_refused_with_its_row(run):
    inputs, _ = world_with_rivers()
    run("identify", **inputs, OUTPUT="i.csv", CANDIDATES="c.csv")
    write("c.csv", [{**row, "site_line": row["site_line"].replace("49.000", "north")} for row in cells("c.csv")])
    refusal = run.refuse("rectify", ANCIENT="ancient.csv", MODERN="i.csv", CANDIDATES="c.csv", OUTPUT="o.gpkg")
    assert "site_line" in refusal and "200" in refusal
