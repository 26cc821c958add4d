"""identify, the gazetteers as they are downloaded, and how machine matches travel on."""

import json
from pathlib import Path

from helpers import by_id, features, named_world, write


def matched(path, column):
    return {row["id"]: str(row[column]) for row in features(path) if row["decision"] != "rejected"}


def assert_found(path, column, but=()):
    found = matched(path, column)
    assert all(site == place for place, site in found.items())
    assert len(found) >= 93 and not set(but) & set(found)


def test_identifies_from_nothing_and_explains(run):
    inputs, sites = named_world()
    results = run("identify", **inputs, OUTPUT="o.gpkg", CANDIDATES="c.gpkg", REPORT="r.html")
    assert_found("o.gpkg", "site")
    first = by_id("o.gpkg")["0"]
    assert first["origin"] == "matched" and 0.5 < first["probability"] < 1
    assert f"“{first['anc_name']}” matches “{sites[0]['name']}”" in first["evidence"]
    assert "Its rival" in first["evidence"]
    assert by_id("c.gpkg")["0"]["site"] == "999"
    assert results["MATCHED_COUNT"] == len(features("o.gpkg"))
    assert "<td>west</td>" in Path("r.html").read_text()


def test_keeps_given_rows_and_every_decision(run):
    inputs, sites = named_world()

    def row(n, decision="", north=0):
        return {"id": n, "lon": sites[n]["lon"], "lat": sites[n]["lat"] + north, "decision": decision, "source": "me"}

    modern = write("modern.csv", [row(1, "rejected"), row(2, north=1.5), row(3, "accepted"), row(3, north=1)])
    log = run("identify", **inputs, MODERN=modern, OUTPUT="o.gpkg", REPORT="r.html")["log"]
    assert "far from your identification" in log and "Ids: 2." in log
    run("identify", **inputs, MODERN="o.gpkg", OUTPUT="again.gpkg")
    for path in ("o.gpkg", "again.gpkg"):
        rows = {n: [(r["origin"], r["decision"], r["source"]) for r in features(path) if r["id"] == n] for n in "1234"}
        assert rows == {"1": [("given", "rejected", None)], "2": [("given", None, "me")],
                        "3": [("given", "accepted", "me")], "4": [("matched", None, None)]}
    run("identify", **inputs, OUTPUT="o.gpkg")
    assert [by_id("o.gpkg")[n]["decision"] for n in "13"] == ["rejected", "accepted"]


def test_reads_pleiades_with_its_names_and_distrusts_rough_sites(run):
    inputs, sites = named_world()
    places = write("places.csv", [{
        "description": "A place,\nin two lines", "title": "Untitled", "uri": f"x/places/{s['site']}",
        "id": s["site"], "n": s["site"],
        "representative_latitude": s["lat"], "representative_longitude": s["lon"], "bounding_box_wkt": "",
        "location_precision": "rough" if s["site"] == 5 else "precise"} for s in sites])
    names = write("names.csv", [{"id": n, "place_id": s["site"], "name_type": "geographic", "attested_form": "",
                                 "romanized_form_1": s["name"]} for n, s in enumerate(reversed(sites))])
    run("identify", ANCIENT=inputs["ANCIENT"], GAZETTEER=places, GAZETTEER_NAMES=names, OUTPUT="o.gpkg",
        CANDIDATES="c.gpkg")
    assert_found("o.gpkg", "n", but=["5"])
    assert "too rough" in by_id("c.gpkg")["5"]["evidence"]


def test_reads_geonames_and_dare(run):
    inputs, sites = named_world()
    Path("RO.txt").write_text("".join(
        f"{s['site']}\t\"New\tNew\tOther,{s['name']}\t{s['lat']}\t{s['lon']}\t" + ("H\tSTM"
                                                                                   if s["site"] == 6 else "P\tPPL")
        + "\tRO\t\t1\t\t\t\t0\t\t90\tEurope/Bucharest\t2020-01-01\n" for s in sites))
    run("identify", ANCIENT=inputs["ANCIENT"], GAZETTEER="RO.txt", OUTPUT="o.gpkg")
    assert_found("o.gpkg", "geonameid", but=["6"])
    Path("dare.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": [{
        "type": "Feature", "geometry": {"type": "Point", "coordinates": [s["lon"], s["lat"]]},
        "properties": {"key": s["site"], "name": "Today", "ancient": s["name"], "type": "Settlement",
                       "precision": 20000 if s["site"] == 7 else 100}} for s in sites]}))
    run("identify", ANCIENT=inputs["ANCIENT"], GAZETTEER="dare.geojson", OUTPUT="dare.gpkg")
    assert_found("dare.gpkg", "key", but=["7"])


def test_invents_nothing_from_a_useless_gazetteer(run):
    inputs, sites = named_world()
    nameless = write("nameless.csv", [{"lon": s["lon"], "lat": s["lat"]} for s in sites])
    assert "has no names" in run.refuse("identify", ANCIENT=inputs["ANCIENT"], GAZETTEER=nameless, OUTPUT="o.gpkg")
    other = write("other.csv", sites[100:400])
    assert "another region" in run.refuse("identify", ANCIENT=inputs["ANCIENT"], GAZETTEER=other, OUTPUT="o.gpkg")
    assert not Path("o.gpkg").exists()


def test_machine_matches_are_marked_and_not_scored(run):
    inputs, sites = named_world()
    modern = write("modern.csv", [{"id": s["site"], "lon": s["lon"], "lat": s["lat"]} for s in sites[:12]])
    run("identify", **inputs, MODERN=modern, OUTPUT="ids.gpkg")
    layers = dict(ANCIENT=inputs["ANCIENT"], MODERN="ids.gpkg")
    run("rectify", **layers, OUTPUT="o.gpkg", REPORT="r.html")
    assert [by_id("o.gpkg")[n]["origin"] for n in ("1", "50", "130")] == ["given", "matched", None]
    assert "are machine matches" in Path("r.html").read_text()
    log = run("crossvalidate", **layers, FOLDS=2, OUTPUT="v.gpkg")["log"]
    assert set(by_id("v.gpkg")) == {str(n) for n in range(12)} and "Only the 12 given" in log


def test_the_shipped_chain(cli, profile):
    inputs, _ = named_world()
    done = cli(profile.plugin / "models" / "identify_rectify.model3", **inputs,
               **{"identify:OUTPUT": "ids.gpkg", "rectify:OUTPUT": "o.gpkg"})
    assert done.status == 0, done.text
    assert sum(row["origin"] == "matched" for row in features("o.gpkg")) >= 93
