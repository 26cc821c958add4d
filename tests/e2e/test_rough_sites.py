"""Sites with an extent hold their places, but are no control points."""

from helpers import by_id, execute, features, named_world, write


def world_with_a_rough_site():
    """Site 7 is known only as a cell, whose centre lies 25 km from it."""
    layers, sites = named_world()
    for site in sites:
        site.update(location_precision="precise", bounding_box_wkt="")
    west, south = sites[7]["lon"] - 0.05, sites[7]["lat"] - 0.05
    east, north = west + 0.6, south + 0.4
    sites[7].update(lon=west + 0.3, lat=south + 0.2, location_precision="rough", bounding_box_wkt=(
        f"POLYGON (({west} {south}, {east} {south}, {east} {north}, {west} {north}, {west} {south}))"))
    write("gazetteer.csv", sites)
    return layers, lambda row: west - 0.01 <= row["lon_rect"] <= east and south - 0.01 <= row["lat_rect"] <= north


def test_a_study_and_the_two_algorithms_predict_within_a_likely_rough_site(run):
    layers, within = world_with_a_rough_site()
    assert "1 places have a site that is too rough" in run("study", **layers, STUDY="s.gpkg")["log"]
    place = by_id("s.gpkg", "places")["7"]
    assert within(place) and place["status"] == "unidentified" and "too rough" in place["remark"]
    assert by_id("s.gpkg", "atlas")["7"]["located_by"] == "predicted"

    run("identify", **layers, OUTPUT="m.gpkg", CANDIDATES="c.csv")
    run("rectify", ANCIENT=layers["ANCIENT"], MODERN="m.gpkg", CANDIDATES="c.csv", OUTPUT="o.gpkg")
    assert abs(by_id("o.gpkg")["7"]["lon_rect"] - place["lon_rect"]) < 1e-6


def test_an_accepted_rough_site_is_not_exact(run):
    layers, within = world_with_a_rough_site()
    run("study", **layers, STUDY="s.gpkg")
    execute("s.gpkg", "INSERT INTO decisions (id, decision, origin, site_id) VALUES ('7', 'accepted', 'matched', '7')")
    run("study", STUDY="s.gpkg")
    place = by_id("s.gpkg", "atlas")["7"]
    assert (place["located_by"], place["decision"], place["site_probability"]) == ("predicted", "accepted", 1)
    assert within(by_id("s.gpkg", "places")["7"])

    execute("s.gpkg", "UPDATE decisions SET decision = 'rejected'")
    assert "too rough" not in run("study", STUDY="s.gpkg")["log"]


def test_a_scholars_own_box_is_obeyed_and_kept_out_of_the_scores(run):
    layers, sites = named_world()
    known = [{"id": site["site"], "lon": site["lon"], "lat": site["lat"], "site_box": ""} for site in sites[:40]]
    known[3]["site_box"] = "30 40 30.5 40.5"
    run("rectify", ANCIENT=layers["ANCIENT"], MODERN=write("known.csv", known), OUTPUT="o.gpkg")
    place = by_id("o.gpkg")["3"]
    assert 29.9 <= place["lon_rect"] <= 30.6 and 39.9 <= place["lat_rect"] <= 40.6
    run("crossvalidate", ANCIENT=layers["ANCIENT"], MODERN="known.csv", OUTPUT="v.gpkg")
    assert "3" not in {str(row["id"]) for row in features("v.gpkg")}

    known[3]["site_box"] = "30 40 29 41"
    refusal = run.refuse("rectify", ANCIENT=layers["ANCIENT"], MODERN=write("known.csv", known), OUTPUT="p.gpkg")
    assert "site_box" in refusal and "(id 3)" in refusal
