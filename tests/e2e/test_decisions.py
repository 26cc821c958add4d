"""A decision that a run cannot use is kept and reported, or the run is refused."""

from pathlib import Path

import pytest
from osgeo import ogr

from helpers import FAULTS, LAYERS, by_id, execute, features, named_world, open_layer, table, write


def decided(path):
    return {row["id"]: row["decision"] for row in features(path) if row["decision"]}


@pytest.fixture
def world(run):
    inputs, sites = named_world()
    rows = [{**row, "latin": row["name"][:-3] + "cum"} for row in features(inputs["ANCIENT"])]
    write("ancient.csv", [{key: value for key, value in row.items() if key != "geometry"} for row in rows])
    run("identify", **inputs, OUTPUT="o.gpkg")
    return inputs, sites


def test_another_name_column_keeps_the_decisions(run, world):
    execute("o.gpkg", "UPDATE o SET decision = 'rejected' WHERE id = '1'",
            "UPDATE o SET decision = 'accepted' WHERE id = '2'")
    run("identify", **world[0], ANCIENT_NAME_FIELD="latin", OUTPUT="o.gpkg")
    assert decided("o.gpkg") == {"1": "rejected", "2": "accepted"}


def test_decisions_of_another_catalogue_are_kept_but_not_used(run, world):
    execute("o.gpkg", "UPDATE o SET decision = 'rejected', anc_name = 'Roma' WHERE id = '1'",
            "UPDATE o SET decision = 'accepted', id = 'gone' WHERE id = '2'")
    for _ in range(2):
        log = run("identify", **world[0], OUTPUT="o.gpkg")["log"]
        assert "anc_name is not the name" in log and "Ids: gone." in log
        assert decided("o.gpkg") == {"1": "rejected", "gone": "accepted"}
        assert [row["decision"] for row in features("o.gpkg") if row["id"] == "1"] == [None, "rejected"]


def test_yes_and_no_are_decisions_and_any_other_word_stops_the_replacing(run, world):
    execute("o.gpkg", "UPDATE o SET decision = 'Yes' WHERE id = '1'", "UPDATE o SET decision = 'no' WHERE id = '2'")
    run("identify", **world[0], OUTPUT="o.gpkg")
    assert decided("o.gpkg") == {"1": "accepted", "2": "rejected"}
    execute("o.gpkg", "UPDATE o SET decision = 'perhaps' WHERE id = '3'")
    assert "(id 3)" in run.refuse("identify", **world[0], OUTPUT="o.gpkg")
    assert decided("o.gpkg")["3"] == "perhaps"


def test_a_corrected_position_counts_whether_it_was_typed_or_dragged(run, world):
    inputs, sites = world
    execute("o.gpkg", "UPDATE o SET decision = 'accepted', lon = lon + 0.2 WHERE id = '1'",
            "UPDATE o SET decision = 'accepted', lon = lon + 0.2, lat = lat + 0.1 WHERE id = '2'")
    source = ogr.Open("o.gpkg", update=1)
    layer = source.GetLayer("o")
    row = next(row for row in layer if row["id"] == "3")
    row["decision"] = "accepted"
    row.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT({row['lon'] + 0.2} {row['lat'] - 0.1})"))
    layer.SetFeature(row)
    del row, layer, source
    run("rectify", ANCIENT=inputs["ANCIENT"], MODERN="o.gpkg", OUTPUT="r.gpkg")
    run("identify", **inputs, OUTPUT="o.gpkg")
    for key in "123":
        place, match = by_id("r.gpkg")[key], by_id("o.gpkg")[key]
        assert match["decision"] == "accepted"
        for lon in (match["lon"], match["geometry"].GetX(), place["lon_rect"] - place["dlon"] / 60):
            assert lon == pytest.approx(sites[int(key)]["lon"] + 0.2)


def test_deleting_a_decision_takes_its_copies_back(run, world):
    inputs, sites = world
    rows = [{"id": n, "lon": sites[n]["lon"], "lat": sites[n]["lat"], "decision": "rejected"} for n in (1, 2)]
    run("identify", **inputs, DECISIONS=write("d.csv", rows), OUTPUT="o.gpkg")
    run("identify", **inputs, OUTPUT="o.gpkg")
    assert decided("o.gpkg") == {"1": "rejected", "2": "rejected"}, "without their table, the copies stand"
    write("d.csv", rows[1:])
    run("rectify", ANCIENT=inputs["ANCIENT"], MODERN="o.gpkg", DECISIONS="d.csv", OUTPUT="r.gpkg")
    assert [by_id("r.gpkg")[key]["origin"] for key in "12"] == ["given", None]
    assert "taken back. Ids: 1." in run("identify", **inputs, DECISIONS="d.csv", OUTPUT="o.gpkg")["log"]
    assert decided("o.gpkg") == {"2": "rejected"} and by_id("o.gpkg")["1"]["origin"] == "matched"


def rejection_of_clota():
    site = next(row for row in table("modern") if row["id"] == "4")
    return write("d.csv", [{"id": 4, "lon": site["lon"], "lat": site["lat"], "decision": "rejected"}])


def add_as_the_projects_decisions(project, path):
    """Earlier releases collected the clicks on a result's rows in such a layer."""
    layer = project.addMapLayer(open_layer(path, "Old verdicts"))
    layer.setCustomProperty("ptolemy/decisions", True)
    return layer


def test_a_run_stops_if_it_is_not_given_the_projects_decisions(run, qgis, project):
    run("rectify", **LAYERS, OUTPUT="o.gpkg")
    layer = add_as_the_projects_decisions(project, rejection_of_clota())
    sites = dict(GAZETTEER=FAULTS / "latin-names.geojson", OUTPUT="x.gpkg")
    for algorithm, parameters in dict(rectify=dict(LAYERS, OUTPUT="x.gpkg"), study=dict(LAYERS, STUDY="x.gpkg"),
                                      identify=dict(LAYERS, **sites), suggest=dict(sites, INPUT="o.gpkg"),
                                      crossvalidate=dict(LAYERS, OUTPUT="x.gpkg")).items():
        log = run.refuse(algorithm, **parameters)
        assert "Old verdicts" in log and "DECISIONS" in log and not Path("x.gpkg").exists()
    run("atlas", INPUT="o.gpkg", OUTPUT="a.gpkg")
    for given in (layer, layer.id(), "d.csv"):
        run("rectify", **LAYERS, DECISIONS=given, OUTPUT="o.gpkg")
        assert by_id("o.gpkg")["4"]["status"] == "unidentified"
    dialog = qgis.processingRegistry().createAlgorithmById("ptolemy:rectify")
    assert not dialog.parameterDefinition("DECISIONS").defaultValueForGui()


def test_an_empty_layer_of_decisions_stops_nothing_but_one_without_its_file_does(run, project):
    Path("d.csv").write_text("id,lon,lat,decision\n")
    add_as_the_projects_decisions(project, "d.csv")
    run("rectify", **LAYERS, OUTPUT="o.gpkg")
    add_as_the_projects_decisions(project, "moved.gpkg").setName("Lost verdicts")
    assert "Lost verdicts" in run.refuse("rectify", **LAYERS, OUTPUT="o.gpkg")


def test_a_study_stops_only_while_it_lacks_some_of_the_projects_decisions(run, project):
    run("study", **LAYERS, STUDY="s.gpkg")
    layer = add_as_the_projects_decisions(project, rejection_of_clota())
    assert "Old verdicts" in run.refuse("study", STUDY="s.gpkg")
    run("study", STUDY="s.gpkg", DECISIONS=layer)
    run("study", STUDY="s.gpkg")
    assert by_id("s.gpkg", "places")["4"]["status"] == "unidentified"
    project.clear()
    add_as_the_projects_decisions(project, write("more.csv", [
        {"id": row["id"], "lon": row["lon"], "lat": row["lat"], "decision": "rejected"}
        for row in table("modern") if row["id"] in ("4", "5")]))
    assert "Old verdicts" in run.refuse("study", STUDY="s.gpkg")


def test_the_shipped_model_takes_a_file_of_decisions(cli, profile):
    done = cli(profile.plugin / "models" / "rectify_suggest.model3", **LAYERS, GAZETTEER=FAULTS / "latin-names.geojson",
               DECISIONS=Path(rejection_of_clota()).resolve(),
               **{"rectify:OUTPUT": "o.gpkg", "suggest:OUTPUT": "s.gpkg"})
    assert done.status == 0, done.text
    assert by_id("o.gpkg")["4"]["status"] == "unidentified" and decided("s.gpkg") == {"4": "rejected"}


def test_a_correction_outlives_a_newer_catalogue_and_reaches_every_output(run):
    inputs, _ = named_world()
    rows = features("ancient.csv")
    places = [{key: row[key] for key in ("id", "name", "province", "lon", "lat")} for row in rows]
    right = dict(places[7])
    places[7].update(lon="3", name="Xyz")
    write("ancient.csv", places)
    run("study", **inputs, STUDY="s.gpkg")
    assert by_id("s.gpkg", "atlas")["7"]["located_by"] == "predicted"
    execute("s.gpkg", *(f"ALTER TABLE decisions ADD COLUMN {name} TEXT" for name in ("new_lon", "old_lon", "new_name")))
    execute("s.gpkg", "INSERT INTO decisions (id, anc_name, decision, new_lon, old_lon, new_name, note) VALUES "
            f"('7', 'Xyz', 'corrected', '{right['lon']}', '3', '{right['name']}', 'Codex X')")
    run("study", STUDY="s.gpkg")
    place = by_id("s.gpkg", "places")["7"]
    assert (place["name"], place["name_used"], place["origin"]) == ("Xyz", right["name"], "matched")
    assert "where the edition has 3°00′. Codex X" in place["remark"]
    run("atlas", INPUT="s.gpkg", OUTPUT="atlas.gpkg")
    assert by_id("atlas.gpkg")["7"]["label"] == right["name"]

    places[7].update(lon="4", name=right["name"])
    log = run("study", ANCIENT=write("newer.csv", places), STUDY="s.gpkg")["log"]
    assert "Your corrections still hold, so check them. Ids: 7" in log
    assert by_id("s.gpkg", "places")["7"]["lon_used"] == float(right["lon"])
    run("identify", **inputs, DECISIONS="s.gpkg", OUTPUT="matches.gpkg")
    assert "7" in by_id("matches.gpkg")
