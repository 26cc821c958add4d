"""Each place has one record, which every layer, table, sheet, page and report prints."""

import html
import json
import math
import re
import subprocess
from pathlib import Path

import pytest
from pytest import approx

from helpers import (PAPER, address, by_id, decision, execute, features, named_world, open_layer, page_places,
                     reviewed_world, table, write)

RECORD = ("label", "kind", "passage", "province_title", "grade", "located_by", "site", "site_uri", "site_probability",
          "site_doubted", "miss_km", "fit", "emended")
ELLIPSE = ("ell_major", "ell_minor", "ell_azim", "ell_prob")
BY_MACHINE = ("sure", "doubtful", "perhaps")


def picked(row, names):
    return {name: int(bool(row[name])) if name == "site_doubted" else row[name] for name in names}


def is_predicted(place):
    return place["located_by"] == "predicted"


def position(place):
    return (place["lon_rect"], place["lat_rect"]) if is_predicted(place) else (place["lon_site"], place["lat_site"])


def whole_km(place):
    return [max(1, math.floor(place[axis] + 0.5)) for axis in ELLIPSE[:2]]


def percent(place):
    probability = place["site_probability"]
    return min(max(1, math.floor(100 * probability + 0.5)), 99 if probability >= 0.9 else 89)


def degrees(text):
    whole, minutes = re.fullmatch(r"(\d+)°([\d.]+)′", text).groups()
    return int(whole) + float(minutes) / 60


def rows_of(places, rows):
    """Each place with its row."""
    assert set(rows) == set(places)
    return [(place, rows[key]) for key, place in places.items()]


def check_points(places, rows):
    for place, row in rows_of(places, rows):
        names = [*RECORD, "match", "decision", "status", "lon_used", "lat_used"]
        assert picked(row, names) == approx(picked(place, names)), place["id"]
        assert (row["lon"], row["lat"]) == approx(position(place), abs=1e-7), place["id"]
        assert picked(row, ELLIPSE) == approx(picked(place, ELLIPSE) if is_predicted(place) else dict.fromkeys(ELLIPSE))


def check_parts_of_the_result(places):
    for place, row in rows_of(places, by_id("s.gpkg", "ellipses")):
        assert picked(row, ("status", "unit", *ELLIPSE)) == picked(place, ("status", "unit", *ELLIPSE))
    identified = {key: place for key, place in places.items() if not is_predicted(place)}
    for place, row in rows_of(identified, by_id("s.gpkg", "residuals")):
        names = ("status", "match", "origin", "dlon", "dlat", "dist_km")
        assert picked(row, names) == picked(place, names)
        assert sum(row["geometry"].GetPoints(), ()) == approx((place["lon_rect"], place["lat_rect"], *position(place)))
    candidates = features("s.gpkg", "candidates")
    for key, place in places.items():
        if place["site_uri"]:
            row, = [row for row in candidates if (row["id"], row["site_uri"]) == (key, place["site_uri"])]
            assert (row["name"], bool(row["site_doubted"])) == (place["site"], bool(place["site_doubted"]))
            assert is_predicted(place) or (row["lon"], row["lat"]) == approx(position(place), abs=1e-7)
            if place["grade"] in BY_MACHINE:
                assert row["probability"] == place["site_probability"]
                assert bool(row["chosen"]) == (place["grade"] != "perhaps")
            assert picked(row, ("miss_km", "fit")) == picked(place, ("miss_km", "fit"))


def check_concordance(places, path):
    for place, row in rows_of(places, by_id(path)):
        names = ("passage", "label", "kind", "site", "site_uri", "grade", "located_by")
        assert picked(row, names) == {name: place[name] or "" for name in names}
        assert (place["remark"] or "").endswith(row["remark"]) and " unit" not in row["remark"]
        if place["site"]:
            assert float(row["miss_km"]) == approx(place["miss_km"], abs=0.5)
            assert float(row["fit"]) == approx(place["fit"], abs=0.001)
        assert row["province"] == place["province_title"]
        assert (float(row["lon"]), float(row["lat"])) == approx(position(place),
                                                                abs=5.1e-3 if is_predicted(place) else 5.1e-5)
        assert [float(row[axis]) for axis in ELLIPSE[:2] if row[axis]] == whole_km(place) * is_predicted(place)
        if place["grade"] in BY_MACHINE:
            assert float(row["site_probability"]) == approx(percent(place) / 100)
        else:
            assert (row["site_probability"], row["decided_by"]) == ("", place["decided_by"] or "")


def check_page(places, path):
    for place, row in rows_of(places, page_places(path)):
        assert [row[name] for name in ("title", "kind", "passage", "province", "grade", "by")] == [
            place[name] for name in RECORD[:6]]
        assert row["modern"] == approx(position(place), abs=5.1e-5)
        assert row.get("ellipse", [])[:2] == whole_km(place) * is_predicted(place)
        site = row.get("site", {})
        assert (site.get("name") or None, site.get("link") or None) == (place["site"], place["site_uri"])
        assert place["grade"] not in BY_MACHINE or site["percent"] == percent(place)
        if site:
            assert site["miss"] == [round(place["miss_km"]), round(100 * place["fit"]) * (place["fit"] >= 0.01)]


def index_of(path):
    return " ".join(subprocess.run(["pdftotext", "-raw", path, "-"], capture_output=True, text=True,
                                   check=True).stdout.split())


def check_index(places, path):
    entries = {passage: rest for passage, *rest in re.findall(
        r"(2\.\d\.\d+) \[\d+\] ([\d.]+)N ([\d.]+)E(?: ±(\d+))?(.*?)(?= 2\.\d\.\d+ \[|$)", index_of(path))}
    for place, (lat, lon, km, rest) in rows_of({place["passage"]: place for place in places.values()}, entries):
        assert (float(lon), float(lat)) == approx(position(place), abs=0.051 if is_predicted(place) else 0.0051)
        assert km == (str(whole_km(place)[0]) if is_predicted(place) else "")
        site = place["site"]
        if place["grade"] in BY_MACHINE:
            words = f" perhaps {site} " if place["grade"] == "perhaps" else f" = {site} †"
            assert rest.startswith(f"{words}{percent(place)}%")
        elif site:
            assert rest.startswith(f" = {site}" + " ✓" * (place["grade"] == "accepted"))
        else:
            assert not rest.startswith((" =", " perhaps"))


def rows_in_report(path, heading):
    """Those of the tables that have this column, by their places' ids."""
    found = {}
    for body in re.findall("<table>.*?</table>", Path(path).read_text(encoding="utf-8"), re.S):
        header, *rows = [(key, [html.unescape(cell) for cell in re.findall(r"<t[dh]\b.*?>(.*?)</t", row)])
                         for key, row in re.findall('<tr(?: data-key="(.*?)")?>(.*?)</tr>', body, re.S)]
        found.update({key: dict(zip(header[1], row)) for key, row in rows if heading in header[1]})
    return found


def check_report(places, path):
    identified, predicted = (rows_in_report(path, heading) for heading in ("Miss", "Azimuth"))
    assert set(predicted) == {key for key, place in places.items() if is_predicted(place)}
    for place, row in rows_of(places, {**identified, **predicted}):
        assert (degrees(row["λ"]), degrees(row["φ"])) == approx(position(place), abs=0.51 / 60)
        if is_predicted(place):
            assert [int(row["a"]), int(row["b"])] == whole_km(place)
        assert row["Site"].rstrip("?") == (place["site"] or "").rstrip("?")
        assert row["Grade"].split(",")[0] == place["grade"].replace("unidentified", "")


def check_linked_places(places, path):
    classes = dict(town="P", cape="T", island="T", mouth="H", source="H")
    for place, row in rows_of(places, by_id(path)):
        at_site, identified = not is_predicted(place), place["grade"] not in ("perhaps", "unidentified")
        assert (float(row["lon"]), float(row["lat"])) == approx(position(place), abs=1e-5)
        on_river = place["kind"] in ("mouth", "source") and not at_site
        exact = place["grade"] in ("scholar", "accepted", "sure")
        assert row["matches"] == (place["site_uri"] or "") * (exact and not on_river)
        assert ("contradicts its neighbours" in row["description"]) == (identified and place["fit"] < 0.01)
        assert row["geo_id"] == (place["site_uri"] or "") * at_site and row["fclasses"] == classes[place["kind"]]
        assert place["passage"] in row["description"]
        assert place["grade"] not in BY_MACHINE or f"{percent(place)}%" in row["description"]
        if not at_site:
            assert float(row["approximation"]) == approx(place["ell_major"], abs=0.051)
            assert "{} and {} km".format(*whole_km(place)) in row["description"]


def test_every_output_prints_the_same_record(run):
    inputs, sites = reviewed_world()
    run("study", **inputs, STUDY="s.gpkg", PAGE="own.html", REPORT="r.html", LINKED_PLACES="lp.tsv", KEEP_AS="first")
    places = by_id("s.gpkg", "places")
    assert [places[key]["grade"] for key in ("1", "3", "4", "7", "10", "12", "20", "121")] == [
        "sure", "accepted", "unidentified", "sure", "scholar", "scholar", "doubtful", "scholar"]
    assert (places["3"]["site_uri"], *position(places["3"])) == (address(3), sites[3]["lon"], sites[3]["lat"])
    assert places["5"]["site_doubted"] and places["12"]["status"] == places["121"]["status"] == "gross_error"
    for place in places.values():
        if place["grade"] in ("sure", "doubtful"):
            assert (place["grade"] == "sure") == (place["site_probability"] >= 0.9 and place["fit"] >= 0.01)
    assert {"names", "readings", "candidates", "decisions"} <= set(json.loads(places["3"]["record"]))
    assert "The coins" in places["3"]["record"] and len(features("s.gpkg", "ptolemy_places")) == len(places)

    for place, kept in rows_of(places, by_id("s.gpkg", "kept_1_first")):
        assert picked(kept, (*RECORD, "lon_site", "lat_site")) == picked(place, (*RECORD, "lon_site", "lat_site"))
    check_points(places, by_id("s.gpkg", "atlas"))
    check_points(places, by_id("s.gpkg", "ancient_places"))
    check_parts_of_the_result(places)
    check_page(places, "own.html")
    check_report(places, "r.html")
    check_linked_places(places, "lp.tsv")

    run("atlas", INPUT="s.gpkg", OUTPUT="a.gpkg", CONCORDANCE="a.csv", PAGE="a.html", SHEETS="a.pdf")
    check_points(places, by_id("a.gpkg"))
    check_concordance(places, "a.csv")
    check_page(places, "a.html")
    check_index(places, "a.pdf")

    run("identify", **inputs, OUTPUT="i.gpkg", CANDIDATES="c.gpkg")
    run("rectify", ANCIENT=inputs["ANCIENT"], MODERN="i.gpkg", CANDIDATES="c.gpkg", DECISIONS=inputs["DECISIONS"],
        OUTPUT="o.gpkg")
    run("atlas", INPUT="o.gpkg", OUTPUT="b.gpkg", CONCORDANCE="b.csv", PAGE="b.html")
    check_points(places, by_id("b.gpkg"))
    check_concordance(places, "b.csv")
    check_page(places, "b.html")


def test_sure_begins_at_exactly_ninety_percent(run):
    inputs, _ = named_world()
    run("identify", **inputs, OUTPUT="i.gpkg")
    execute("i.gpkg", "UPDATE i SET probability = 0.897 WHERE id = '1'",
            "UPDATE i SET probability = 0.9 WHERE id = '2'")
    run("rectify", ANCIENT=inputs["ANCIENT"], MODERN="i.gpkg", OUTPUT="o.gpkg", LINKED_PLACES="lp.tsv")
    run("atlas", INPUT="o.gpkg", MODERN="i.gpkg", OUTPUT="a.gpkg", CONCORDANCE="c.csv", PAGE="p.html")
    for rows in (by_id("a.gpkg"), by_id("c.csv"), page_places("p.html"), by_id("o.gpkg")):
        assert [rows[key]["grade"] for key in "12"] == ["doubtful", "sure"]
    assert [float(by_id("c.csv")[key]["site_probability"]) for key in "12"] == [0.89, 0.9]
    assert [page_places("p.html")[key]["site"]["percent"] for key in "12"] == [89, 90]
    assert "89%" in by_id("lp.tsv")["1"]["description"]


def test_an_ellipse_is_rounded_to_the_nearest_kilometre_but_never_to_none(run):
    run("rectify", **PAPER, OUTPUT="o.gpkg")
    execute("o.gpkg", "UPDATE o SET ell_major = 12.4, ell_minor = 0.3 WHERE id = '82'")
    run("atlas", INPUT="o.gpkg", CONCORDANCE="c.csv", PAGE="p.html")
    assert [float(by_id("c.csv")["82"][axis]) for axis in ELLIPSE[:2]] == [12, 1]
    assert page_places("p.html")["82"]["ellipse"][:2] == [12, 1]


@pytest.mark.parametrize("verdict", ["accepted", "rejected"])
def test_a_decision_tells_a_site_from_its_close_neighbour(run, verdict):
    """Towns 5 and 6 have a namesake 100 m away. The decision is on the namesake of one, and on the other town."""
    inputs, sites = named_world()
    sites += [{**sites[n], "site": 2000 + n, "name": f"Theater at {sites[n]['name']}", "lat": sites[n]["lat"] + 0.0009}
              for n in (5, 6)]
    sites = {site["site"]: {**site, "uri": address(site["site"])} for site in sites}
    write("gazetteer.csv", list(sites.values()))
    decided = {"5": 2005, "6": 6}
    run("study", **inputs, STUDY="s.gpkg", DECISIONS=write("d.csv", [
        decision(key, sites[n], verdict, name=sites[n]["name"], site_id=n, site_uri=address(n))
        for key, n in decided.items()]))
    run("atlas", INPUT="s.gpkg", CONCORDANCE="c.csv")
    for rows in (by_id("c.csv"), by_id("s.gpkg", "atlas"), by_id("s.gpkg", "places")):
        for key, n in (decided if verdict == "accepted" else {"5": 5}).items():
            assert (rows[key]["site"], rows[key]["site_uri"]) == (sites[n]["name"], address(n))
            assert rows[key]["grade"] == ("accepted" if verdict == "accepted" else "sure")
        assert verdict == "accepted" or rows["6"]["site_uri"] != address(6)


def test_a_filtered_input_keeps_the_labels_of_the_whole(run):
    points = [("Town", 38, 54, "germania"), ("Mouth of the Ouistoulas", 45, 56, "germania"),
              ("Source of the Ouistoulas", 44, 52.5, "germania"), ("Source of the Danoubios", 30, 46.3, "raetia"),
              ("Bend of the river", 34, 47.3, "germania"), ("Bend of the river", 39, 47.5, "germania"),
              ("Village", 33, 45, "raetia"), ("Fort", 36, 51, "germania")]
    rows = [dict(id=n, name=name, lon=lon, lat=lat, province=province)
            for n, (name, lon, lat, province) in enumerate(points)]
    run("rectify", ANCIENT=write("a.csv", rows), USE_COAST=False, OUTPUT="o.gpkg",
        MODERN=write("m.csv", [dict(id=row["id"], lon=row["lon"] / 1.3 - 15, lat=row["lat"] - 2) for row in rows]))
    run("atlas", INPUT="o.gpkg", OUTPUT="whole.gpkg")
    germania = open_layer("o.gpkg")
    germania.setSubsetString("province = 'germania'")
    run("atlas", INPUT=germania, OUTPUT="part.gpkg", FEATURES="f.gpkg")
    assert {key: (row["label"], row["kind"]) for key, row in by_id("part.gpkg").items()} == {
        key: (row["label"], row["kind"]) for key, row in by_id("whole.gpkg").items() if row["province"] == "germania"}
    assert [row["geometry"].GetPoints() for row in features("f.gpkg")
            if (row["name"], row["frame"]) == ("Ouistoulas", "ancient")] == [[(44, 52.5), (45, 56)]]


def outlines(path, layer=0):
    return [(row["frame"], [round(value, 6) for point in row["geometry"].GetPoints() for value in point])
            for row in features(path, layer)]


@pytest.mark.parametrize("setting", ["USE_COAST", "LAND"])
def test_the_atlas_draws_the_coasts_on_the_land_that_was_used(run, setting):
    island = [[-5.2, 54.5], [-2, 54.5], [-1.7, 57.6], [-3.9, 57.7], [-3, 58.7], [-5.2, 58.6], [-5.9, 56], [-5.2, 54.5]]
    Path("land.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [
        {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [island]}}]}))
    land = {setting: {"USE_COAST": False, "LAND": "land.geojson"}[setting]}
    run("study", **PAPER, **land, STUDY="s.gpkg")
    run("atlas", INPUT="s.gpkg", OUTLINES="of_study.gpkg")
    assert outlines("of_study.gpkg") == outlines("s.gpkg", "outlines")
    run("rectify", **PAPER, **land, OUTPUT="o.gpkg")
    run("atlas", INPUT="o.gpkg", **land, OUTLINES="given.gpkg")
    run("atlas", INPUT="o.gpkg", OUTLINES="usual.gpkg")
    assert outlines("given.gpkg") == outlines("s.gpkg", "outlines") != outlines("usual.gpkg")


def test_the_record_survives_a_shapefile_and_a_csv(run):
    inputs, _ = reviewed_world()
    run("identify", **inputs, OUTPUT="i.gpkg", CANDIDATES="c.gpkg")
    for ending in ("gpkg", "csv", "shp"):
        run("rectify", ANCIENT=inputs["ANCIENT"], MODERN="i.gpkg", CANDIDATES="c.gpkg", OUTPUT=f"o.{ending}")
        run("atlas", INPUT=f"o.{ending}", OUTPUT=f"a_{ending}.gpkg")
        assert by_id(f"a_{ending}.gpkg")["20"]["grade"] == "doubtful"
        check_points(by_id("o.gpkg"), by_id(f"a_{ending}.gpkg"))


def test_a_column_with_a_name_of_the_record_is_kept(run):
    names = ("label", "grade", "located_by", "site_uri", "lon_site", "record")
    ancient = write("a.csv", [{**row, **dict.fromkeys(names, "mine")} for row in table("ancient")])
    run("rectify", **{**PAPER, "ANCIENT": ancient}, OUTPUT="o.gpkg")
    run("atlas", INPUT="o.gpkg", OUTPUT="a.gpkg")
    row = by_id("o.gpkg")["4"]
    assert [row[f"{name}_in"] for name in names] == ["mine"] * len(names)
    assert row["grade"] == by_id("a.gpkg")["4"]["grade"] == "scholar"
