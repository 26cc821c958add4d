"""The loop of looking, deciding and running again, and the figure that ends it. test_desktop.py clicks through it."""

import re
import subprocess
from pathlib import Path

import pytest

from helpers import LAYERS, PAPER, by_id, features, named_world, open_layer, point_layer, table, write


def test_every_algorithm_obeys_decisions(run):
    modern = [{**row, "decision": "rejected" if row["id"] == "4" else ""} for row in table("modern")]
    own = next(row for row in modern if row["id"] == "3")
    modern.append({**own, "name": "Far", "lat": float(own["lat"]) + 2, "decision": "Accepted"})
    layers = dict(LAYERS, MODERN=write("m.csv", modern))
    run("rectify", **layers, OUTPUT="o.gpkg")
    places = by_id("o.gpkg")
    assert places["4"]["status"] == "unidentified" and (places["3"]["match"], places["3"]["decision"]) == ("Far",
                                                                                                           "accepted")
    run("residualvectors", **layers, OUTPUT="v.gpkg")
    assert "4" not in by_id("v.gpkg")

    run("suggest", INPUT="o.gpkg", GAZETTEER=LAYERS["MODERN"], PLACES="outside_units", COUNT=50, OUTPUT="s.gpkg")
    rejected = next(row["name"] for row in modern if row["id"] == "4")
    rows = features("s.gpkg")
    same = [row for row in rows if (row["id"], row["name"]) == ("4", rejected)]
    assert [(row["rank"], row["decision"]) for row in same] == [(0, "rejected")]
    assert [(row["name"], row["decision"]) for row in rows if row["id"] == "3"] == [("Far", "accepted")]


def test_further_decisions_override_unless_they_are_of_another_catalogue(run):
    site = next(row for row in table("modern") if row["id"] == "4")
    decisions = write("d.csv", [{"id": 4, "anc_name": "", "lon": site["lon"], "lat": site["lat"],
                                 "decision": "rejected"},
                                {"id": 3, "anc_name": "Roma", "lon": 12.5, "lat": 41.9, "decision": "accepted"}])
    log = run("rectify", **PAPER, DECISIONS=decisions, OUTPUT="o.gpkg")["log"]
    assert [by_id("o.gpkg")[key]["status"] for key in "43"] == ["unidentified", "consistent"]
    assert "anc_name is not the name" in log


def test_decisions_in_a_wide_layer_are_on_its_modern_columns(run):
    modern = {row["id"]: row for row in table("modern")}
    rows = [{"place": row["id"], "ancient_lon": row["lon"], "ancient_lat": row["lat"],
             **{f"modern_{axis}": modern[row["id"]][axis] for axis in ("lon", "lat")},
             "decision": {"3": "accepted", "4": "rejected"}.get(row["id"], "")}
            for row in reversed(table("ancient")) if row["id"] in modern]
    wide = point_layer(rows, wkt=lambda row: f"POINT({row['ancient_lon']} {row['ancient_lat']})")
    run("rectify", ANCIENT=wide, MODERN=wide, ANCIENT_ID_FIELD="place", OUTPUT="o.gpkg")
    places = by_id("o.gpkg")
    assert places["4"]["status"] == "unidentified"
    assert places["3"]["decision"] == "accepted" and places["3"]["dist_km"] < 100


def colours(path):
    layer = open_layer(path)
    return {category.value(): category.symbol().color().name() for category in layer.renderer().categories()}


def test_previous_keeps_names_and_colours_and_lists_changes(run):
    settings = {key: value for key, value in PAPER.items() if key != "UNIT_FIELD"}
    run("rectify", **settings, OUTPUT="a.gpkg")
    same = run("rectify", **settings, PREVIOUS="a.gpkg", OUTPUT="same.gpkg", CHANGES="c.gpkg")
    assert features("c.gpkg") == [] and "Nothing has changed" in same["CHANGES_SUMMARY"]

    before = by_id("a.gpkg")
    gone = {key for key, row in before.items() if row["unit"] == "U1"}
    settings["MODERN"] = write("m.csv", [row for row in table("modern") if row["id"] not in gone])
    run("rectify", **settings, PREVIOUS="a.gpkg", OUTPUT="b.gpkg", CHANGES="c.gpkg", REPORT="r.html")
    after, changes = by_id("b.gpkg"), by_id("c.gpkg")
    assert sum(row["unit"] == before[key]["unit"] for key, row in after.items() if row["unit"]) >= 35
    assert "U1" not in colours("b.gpkg") and colours("b.gpkg")["U3"] == colours("a.gpkg")["U3"]
    assert all(changes[key]["change"].startswith("status, unit, match") for key in gone) and len(changes) < 20
    assert "Changes since the previous run" in Path("r.html").read_text()
    assert "no column" in run.refuse("rectify", **settings, PREVIOUS=LAYERS["MODERN"], OUTPUT="x.gpkg")


def test_cells_that_disagree_with_the_geometry_draw_a_warning(run):
    rows = table("modern")
    layer = point_layer(rows, wkt=lambda row: f"POINT({float(row['lon']) + (row['id'] == '4') / 10} {row['lat']})")
    log = run("rectify", **{**PAPER, "MODERN": layer}, OUTPUT="o.gpkg")["log"]
    assert re.search(r"disagree with the geometry.*MODERN_LON_FIELD.*See row \d+ \(id 4\)\.", log)
    assert "disagree" not in run("rectify", **{**PAPER, "MODERN": point_layer(rows)}, OUTPUT="o.gpkg")["log"]


def test_a_remark_quotes_the_text(run):
    settings = {key: value for key, value in PAPER.items() if key != "UNIT_FIELD"}
    run("rectify", **settings, ALPHA=0.01, OUTPUT="o.gpkg")
    remark = next(row["remark"] for row in features("o.gpkg") if row["name"].startswith("Scitis"))
    assert "not 32°40′, 60°45′" in remark and "65°58′" not in remark


def test_stored_forms_round_and_map_tips_keep_text_as_text(run):
    from qgis.core import QgsApplication, QgsExpression, QgsExpressionContext
    hostile = "<img src=x>[% 6*7 %]"
    run("rectify", **{**PAPER, "ANCIENT": write("a.csv", [{**row, "name": hostile} for row in table("ancient")])},
        OUTPUT="o.gpkg")
    run("suggest", INPUT="o.gpkg", GAZETTEER=LAYERS["MODERN"], OUTPUT="s.gpkg")
    for path in ("o.gpkg", "s.gpkg"):
        layer = open_layer(path)
        context = QgsExpressionContext()
        context.setFeature(next(layer.getFeatures()))
        tip = QgsExpression.replaceExpressionText(layer.mapTipTemplate(), context)
        assert "&lt;img src=x&gt;[% 6*7 %]" in tip and tip.count("[%") == 1
        assert not layer.actions().actions()
    index = layer.fields().indexOf("score")
    setup = layer.editorWidgetSetup(index)
    formatter = QgsApplication.fieldFormatterRegistry().fieldFormatter(setup.type())
    assert formatter.representValue(layer, index, setup.config(), None, 5.26e-05) == "0.000"
    assert layer.attributeAlias(index) == "Score"


@pytest.mark.parametrize("ending, start", [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")])
def test_the_map_has_the_format_of_its_ending(cli, ending, start):
    modern = [{**row, "published_unit": row["published_unit"].replace("Al1", "[% 6*7 %]")} for row in table("modern")]
    done = cli("rectify", **{**PAPER, "MODERN": write("m.csv", modern)}, OUTPUT="o.gpkg", MAP=f"m.{ending}")
    assert done.status == 0, done.text
    assert Path(f"m.{ending}").read_bytes().startswith(start)
    if ending == "pdf":
        text = subprocess.run(["pdftotext", "m.pdf", "-"], capture_output=True, text=True, check=True).stdout
        assert all(part in text for part in ("Al2", "sure within", "80%", "km", "57°N", "6*7"))


def test_another_ending_is_refused(run):
    assert ".png, .svg or .pdf" in run.refuse("rectify", **PAPER, OUTPUT="o.gpkg", MAP="m.jpg")


def test_the_report_names_its_filter_locates_units_and_explains_terms_once(run):
    inputs, sites = named_world()
    run("importtable", INPUT=inputs["ANCIENT"], OUTPUT="a.gpkg")
    ancient = open_layer("a.gpkg")
    ancient.setSubsetString("id <> '139'")
    modern = write("m.csv", [{"id": s["site"], "lon": s["lon"], "lat": s["lat"]} for s in sites[:100]])
    run("rectify", ANCIENT=ancient, MODERN=modern, OUTPUT="o.gpkg", REPORT="r.html")
    page = Path("r.html").read_text()
    assert re.search(r"saw only part of an input.*id &lt;&gt; '139'",
                     page) and re.search(r"<td>(west|east)[a-z, ]*: \w+kon;", page)
    assert page.count("<dfn>Ellipse</dfn>") == 1 and 'type="search"' in page


def test_help_opens_the_algorithms_section(qgis):
    from qgis.PyQt.QtCore import QUrl
    for algorithm in qgis.processingRegistry().providerById("ptolemy").algorithms():
        url = QUrl(algorithm.helpUrl())
        assert f'id="{url.fragment()}"' in Path(url.toLocalFile()).read_text(encoding="utf-8")
