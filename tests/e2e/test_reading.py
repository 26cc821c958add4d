"""The catalogue is read as a text, and a gazetteer with all that it says."""

from helpers import by_id, features, named_world, write


def changed(inputs, name, change):
    rows = [{key: value for key, value in row.items() if key != "geometry"} for row in features(inputs[name])]
    return {**inputs, name: write(f"changed_{name}.csv", [change(row) for row in rows])}


def test_the_atlas_has_passages_titles_names_and_doubts(run):
    inputs, sites = named_world()
    inputs = changed(inputs, "ANCIENT", lambda row: {
        **row, "passage": "geography-2.3.12/", "province": "upperpannonia" if int(row["id"]) < 70 else "mine",
        "province_title": "My own" if row["id"] == "80" else ""})
    inputs = changed(inputs, "GAZETTEER", lambda row: {
        **row, "type": "unlocated" if row["site"] == "7" else "settlement",
        "details": {"5": "The Barrington Atlas Directory notes: Newtown? GBR"}.get(row["site"], "")})
    run("study", **inputs, STUDY="s.gpkg")
    run("atlas", INPUT="s.gpkg", OUTPUT="a.gpkg")
    for places in (by_id("s.gpkg", "atlas"), by_id("a.gpkg")):
        assert [places["5"][key] for key in ("passage", "kind", "site", "site_doubted", "province_title")] == [
            "2.3.12", "town", sites[5]["name"], True, "Pannonia Superior"]
        assert "Newtown" in places["5"]["names"].split("|") and not places["6"]["site_doubted"]
        assert places["90"]["province_title"] == "My own" and places["7"]["located_by"] == "predicted"


def test_the_sign_for_zero_read_as_seventy_is_named(run):
    inputs, _ = named_world()
    rows = [{key: row[key] for key in ("id", "name", "lon", "lat")} for row in features(inputs["ANCIENT"])]
    isles = [{"id": 200 + n, "name": f"Isle {n}", "lon": lon, "lat": 16 - n}
             for n, lon in enumerate((70, 1, 70, 70, 1, 70))]
    run("identify", **inputs, OUTPUT="i.gpkg")
    # So many short steps show that the rows have the order of a text.
    line = [{"id": 300 + n, "name": "", "lon": 2 + n / 20, "lat": 12 + n / 20} for n in range(200)]
    run("rectify", ANCIENT=write("a.csv", rows + isles + line), MODERN="i.gpkg", OUTPUT="o.gpkg")
    slips = {key: (row["emended"], row["lon_used"]) for key, row in by_id("o.gpkg").items()
             if "read as 70" in (row["remark"] or "")}
    assert slips == dict.fromkeys(("200", "202", "203", "205"), (1, 0))


def test_a_rare_name_that_fits_after_one_slip_is_offered(run):
    inputs, sites = named_world()
    inputs = changed(inputs, "ANCIENT", lambda row: {
        **row, "lat": round(12 * float(row["lat"])) / 12 - 10 * (row["id"] == "55")})
    run("study", **inputs, STUDY="s.gpkg")
    run("study", STUDY="s.gpkg")
    offer, = [row for row in features("s.gpkg", "candidates") if row["id"] == "55"]
    assert offer["name"] == sites[55]["name"] and "It would fit if Ptolemy's latitude" in offer["evidence"]
    assert by_id("s.gpkg", "atlas")["55"]["located_by"] == "predicted"


def test_a_rejected_site_is_not_the_likeliest(run):
    inputs, sites = named_world()
    rejection = write("d.csv", [{"id": 5, "lon": sites[5]["lon"], "lat": sites[5]["lat"], "decision": "rejected"}])
    run("study", **inputs, DECISIONS=rejection, STUDY="s.gpkg")
    run("atlas", INPUT="s.gpkg", OUTPUT="a.gpkg")
    for places in (by_id("s.gpkg", "atlas"), by_id("a.gpkg")):
        assert [places[key]["site"] for key in "56"] == [None, sites[6]["name"]]


def test_a_river_without_a_line_takes_natural_earths(run):
    """The world is moved to northern Italy, and its last known place becomes the mouth of a river called Po today."""
    layers, sites = named_world()
    ancient = features("ancient.csv")
    for site in sites:
        site.update(lon=site["lon"] - 14, lat=site["lat"] - 4, type="", other_names="")
    sites[99].update(lon=9.0, lat=45.4, type="river", other_names="Po")
    ancient[99].update(name=sites[99]["name"] + " potamou ekbolai", lon=1.3 * 26.4 + 20, lat=50.95)
    write("ancient.csv", ancient), write("gazetteer.csv", sites)
    log = run("identify", **layers, OUTPUT="o.gpkg", CANDIDATES="c.gpkg")["log"]
    assert "take theirs from Natural Earth" in log
    mouth = next(row for row in features("o.gpkg") + features("c.gpkg") if str(row["id"]) == "99")
    assert abs(mouth["lon"] - 12.45) < 0.15 and abs(mouth["lat"] - 44.95) < 0.2
