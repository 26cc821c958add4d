"""ptolemy:atlas, and the figures of rectify."""

import re
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import pytest

from helpers import LAYERS, PAPER, ROOT, by_id, execute, features, named_world, table, write

HOSTILE = "</script><img src=x onerror=alert(1)>{{data}}[% 6*7 %]"


def text_of(pdf, page):
    return subprocess.run(["pdftotext", "-f", str(page), "-l", str(page), pdf, "-"], capture_output=True, text=True,
                          check=True).stdout


def test_places_stand_at_their_sites_or_their_predictions(run):
    ancient = table("ancient") + [{**table("ancient")[0], "id": "blank", "lon": "", "lat": ""}]
    run("rectify", **{**PAPER, "ANCIENT": write("a.csv", ancient)}, OUTPUT="o.gpkg")
    run("atlas", INPUT="o.gpkg", OUTPUT="a.gpkg")
    places, rectified, sites = by_id("a.gpkg"), by_id("o.gpkg"), {row["id"]: row for row in table("modern")}
    assert set(places) == set(rectified) and places.pop("blank")["geometry"] is None
    for key, row in places.items():
        at = (sites[key]["lon"], sites[key]["lat"]) if key in sites else (rectified[key]["lon_rect"],
                                                                          rectified[key]["lat_rect"])
        assert (row["lon"], row["lat"]) == row["geometry"].GetPoint_2D() == pytest.approx(tuple(map(float, at)))
        assert row["located_by"] == ("given" if key in sites else "predicted")
    assert places["82"]["label"] == "Tamia" and places["12"]["label"] and places["12"]["repeated"]


@pytest.mark.parametrize("ending", ["gpkg", "csv", "shp"])
def test_scotlands_coast_is_one_line_in_three_frames_from_names_alone(run, ending):
    run("rectify", **PAPER, OUTPUT=f"o.{ending}")
    run("atlas", INPUT=f"o.{ending}", OUTLINES="l.gpkg")
    lines = {row["frame"]: row["geometry"].GetPoints() for row in features("l.gpkg")}
    assert len(features("l.gpkg")) == 3 and set(lines) == {"ancient", "corrected", "modern"}
    ids = {(round(float(row["lon"]), 3), round(float(row["lat"]), 3)): int(row["id"])
           for row in reversed(table("ancient"))}
    order = [ids[round(lon, 3), round(lat, 3)] for lon, lat in lines["ancient"]]
    expected = [17, 16, 15, 14, 13, *range(1, 12), *range(42, 56)]
    assert order in (expected, expected[::-1])
    assert max(lat for _, lat in lines["corrected"]) > 65 and all(-8 < lon < -1 for lon, _ in lines["modern"])


def test_what_is_no_result_is_refused(run):
    assert "main output of Rectify" in run.refuse("atlas", INPUT=LAYERS["ANCIENT"], OUTPUT="a.gpkg")
    run("rectify", **PAPER, OUTPUT="o.gpkg")
    assert "must end in .pdf" in run.refuse("atlas", INPUT="o.gpkg", SHEETS="s.png")
    assert "three pages" in run.refuse("atlas", INPUT="o.gpkg", SHEETS="s.pdf", TEMPLATE=ROOT / "layouts" / "map.qpt")
    assert not list(Path().glob("s.*"))


def test_sheets_have_the_world_each_province_and_an_index(cli, run):
    inputs, _ = named_world()
    rows = [{key: value for key, value in row.items() if key != "geometry"} for row in features(inputs["ANCIENT"])]
    write("ancient.csv", [{**row, "province": row["province"].replace("east", "[% 6*7 %]")} for row in rows])
    run("study", **inputs, STUDY="s.gpkg")
    template = Path("mine.qpt")
    template.write_text((ROOT / "layouts" / "atlas.qpt").read_text().replace("On the modern map", "Heute"))
    done = cli("atlas", INPUT="s.gpkg", SHEETS="s.pdf", TEMPLATE=template, TITLE="Dacia", CREDITS="My edition")
    assert done.status == 0, done.text
    pages = [text_of("s.pdf", page) for page in (1, 2, 3, 4)]
    assert "Dacia" in pages[0] and all("My edition" in page for page in pages)
    assert all("Heute" in page and "As Ptolemy has it" in page for page in pages[:3]) and "6*7" in pages[1] + pages[2]
    assert all(row["name"] in pages[3] for row in rows) and "†" in pages[3]
    assert len(subprocess.run(["pdfimages", "-list", "s.pdf"], capture_output=True, text=True).stdout.splitlines()) == 2


def test_drawing_the_sheets_can_be_cancelled(run):
    from qgis.core import QgsProcessingFeedback
    run("rectify", **PAPER, OUTPUT="o.gpkg")
    feedback = QgsProcessingFeedback()
    feedback.progressChanged.connect(lambda _: feedback.cancel())
    assert "Cancelled" in run.attempt("atlas", feedback, INPUT="o.gpkg",
                                      SHEETS="s.pdf")["log"] and not Path("s.pdf").exists()


def test_the_page_works_by_keyboard_and_has_a_link_for_each_place(run, browser):
    run("study", **PAPER, STUDY="s.gpkg", PAGE="p.html", CREDITS="Rivet & Smith")
    browser.open(Path("p.html").resolve().as_uri())
    assert "Rivet & Smith" in browser.value("document.body.innerText")
    browser.press("Tab")
    browser.call("Input.insertText", text="TÁMI")
    browser.press("ArrowDown")
    browser.press("Enter")
    assert re.search(r"Tamia.*25°00′, latitude 59°20′.*κε, νθ γ.*not identified in this study.*80%",
                     browser.value("byId('place').innerText"), re.S)
    browser.photograph("page.png")
    address = browser.value("[...document.querySelectorAll('#place a')].pop().href")
    browser.value("document.querySelector('[value=modern]').focus()")
    browser.press("ArrowLeft")
    assert browser.value("[state.frame, map.getCenter().lat > 60]") == ["corrected", True]

    browser.open(address, width=360, height=740)
    assert browser.value("document.querySelector('#place h2').textContent") == "Tamia"
    assert browser.value("document.documentElement.scrollWidth") == 360
    browser.photograph("phone.png")
    browser.open(Path("p.html").resolve().as_uri())
    point = browser.value("map.latLngToContainerPoint(latLng(places.get('50').modern))"
                          ".add([byId('map').offsetLeft, 0])")
    browser.click(point["x"], point["y"])
    assert "Given, after" in browser.value("byId('place').innerText") and browser.value("location.hash") == "#place=50"


def test_the_page_says_which_matches_are_a_machines_and_keeps_text_as_text(run, browser):
    inputs, sites = named_world()
    rows = [{key: value for key, value in row.items() if key != "geometry"} for row in features(inputs["ANCIENT"])]
    write("ancient.csv", [{**row, "province": HOSTILE, **({"id": "a&b#=<c>", "name": HOSTILE} if n == 139 else {})}
                          for n, row in enumerate(rows)])
    write("gazetteer.csv", [{**site, "uri": "javascript:alert(1)" if site["site"] == 2
                             else f"https://pleiades.stoa.org/places/{site['site']}"} for site in sites])
    run("identify", **inputs, OUTPUT="i.gpkg")
    run("rectify", ANCIENT=inputs["ANCIENT"], MODERN="i.gpkg", OUTPUT="o.gpkg")
    run("atlas", INPUT="o.gpkg", MODERN="i.gpkg", PAGE="p.html", TITLE=HOSTILE, CREDITS=HOSTILE)
    page = Path("p.html").resolve().as_uri()
    browser.open(page + "#place=1")
    assert re.search(r"A machine has matched it.*probability \d+%.*matches “.*Sites from Pleiades",
                     browser.value("document.body.innerText"), re.S)
    assert browser.value("document.querySelector('#place dd a').href") == "https://pleiades.stoa.org/places/1"
    browser.open(page + "#place=2")
    assert browser.value("[...document.links].filter(a => a.protocol == 'javascript:').length") == 0
    browser.press("Tab")
    browser.call("Input.insertText", text="onerror")
    browser.press("Enter")
    assert browser.value("document.querySelector('#place h2').textContent") == HOSTILE
    browser.open(page + "#place=a%26b%23%3D%3Cc%3E")
    assert browser.value("document.title").endswith(f" · {HOSTILE}")
    assert HOSTILE in browser.value("document.querySelector('#place p').textContent")
    assert browser.value("document.images.length") == 0


def test_the_concordance_and_linked_places_grade_each_site(run):
    inputs, sites = named_world()
    write("gazetteer.csv", [{**site, "uri": f"https://example.org/{site['site']}",
                             "name": site["name"] + "?" * (site["site"] == 5)} for site in sites])
    run("study", **inputs, STUDY="s.gpkg")
    execute("s.gpkg", "INSERT INTO decisions (id, decision, origin, site_uri, author) VALUES "
            "('3', 'accepted', 'matched', 'https://example.org/3', '=A. Reader')")
    assert "Run it first" in run("atlas", INPUT="s.gpkg", CONCORDANCE="c.csv")["log"]
    run("study", STUDY="s.gpkg", LINKED_PLACES="lp.tsv", REPORT="r.html")
    assert "Edition: ancient.csv. Gazetteer: gazetteer.csv." in Path("r.html").read_text()
    linked = by_id("lp.tsv")
    assert linked["3"]["matches"] == "https://example.org/3" and "Accepted" in linked["3"]["geo_source"]
    assert "Machine match" in linked["4"]["geo_source"] and not linked["120"]["matches"]
    for ending, author in (("csv", "'=A. Reader"), ("xlsx", "=A. Reader")):
        run("atlas", INPUT="s.gpkg", CONCORDANCE=f"c.{ending}")
        rows = by_id(f"c.{ending}")
        assert len(rows) == 140 and [rows[key]["grade"] for key in ("3", "4", "120")] == [
            "accepted", "sure", "unidentified"]
        assert rows["3"]["decided_by"] == author and rows["3"]["site_uri"] == "https://example.org/3"
        assert rows["5"]["site"].endswith("?") and float(rows["120"]["ell_major"]) > 0 and not rows["4"]["ell_major"]


def test_rivers_run_from_source_to_mouth_and_namesakes_stay_apart(run):
    points = [("Mouth of the Lykos", 20, 50, "a"), ("Bend of the Lykos", 21, 52, "a"),
              ("Source of the Lykos", 22, 50, "a"), ("Abnoba mountains", 24, 52, "a"), ("and", 25, 53, "a"),
              ("Mouth of the Lykos", 36, 45, "b"), ("Source of the Lykos", 37, 46, "b"), ("Town", 35, 44, "b")]
    rows = [dict(id=n, name=name, lon=lon, lat=lat, province=province)
            for n, (name, lon, lat, province) in enumerate(points)]
    run("rectify", ANCIENT=write("a.csv", rows), USE_COAST=False, OUTPUT="o.gpkg",
        MODERN=write("m.csv", [dict(id=row["id"], lon=row["lon"] / 1.3 - 5, lat=row["lat"] - 2) for row in rows]))
    run("atlas", INPUT="o.gpkg", FEATURES="f.gpkg")
    assert len(features("f.gpkg")) == 9
    assert [(row["kind"], row["name"], row["geometry"].GetPoints()) for row in features("f.gpkg")
            if row["frame"] == "ancient"] == [("river", "Lykos", [(22, 50), (21, 52), (20, 50)]),
                                              ("river", "Lykos", [(37, 46), (36, 45)]),
                                              ("range", "Abnoba", [(24, 52), (25, 53)])]


def test_a_template_of_release_0_3_has_room_for_the_legend_and_the_whole_index(run):
    run("rectify", **PAPER, OUTPUT="o.gpkg")
    run("atlas", INPUT="o.gpkg", SHEETS="s.pdf", TEMPLATE=ROOT / "tests" / "data" / "atlas-0.3.qpt")
    assert all(words in text_of("s.pdf", 2) for words in ("A scholar's", "Point of a river", "o.gpkg"))
    assert "R. Clyde" in text_of("s.pdf", 3) and "…" not in text_of("s.pdf", 3)


def test_the_papers_figure_is_in_the_report_and_names_its_block(run):
    ancient = write("a.csv", [{**row, "province": "albion", "name": row["name"].replace("Tamia", "<Tamia&\x0b>")}
                              for row in table("ancient")])
    for ending in ("png", "pdf", "svg"):
        log = run("rectify", **dict(LAYERS, ANCIENT=ancient), OUTPUT="o.gpkg", REPORT="r.html",
                  FIGURE=f"f.{ending}")["log"]
    texts = {element.text for element in ElementTree.parse("f.svg").iter()}
    assert {"As Ptolemy has it", "Turned back", "On the real coast", "Pivot", "U1", "<Tamia& >"} <= texts
    assert any(re.fullmatch(r"\d\d°", text or "") and 70 < int(text[:2]) for text in texts)
    assert "were turned by" in text_of("f.pdf", 1) and Path("f.png").read_bytes().startswith(b"\x89PNG")
    report = Path("r.html").read_text()
    assert report.index("What was turned</h2>") < report.index("As Ptolemy has it")
    assert "The turned block in Albion (Britain), around" in report
    assert "They lie in Albion (Britain), around" in log


def test_the_svg_map_stays_within_its_frame(run, browser):
    from qgis.PyQt.QtGui import QImage
    run("rectify", **PAPER, OUTPUT="o.gpkg", MAP="m.svg")
    browser.open(Path("m.svg").resolve().as_uri(), width=680, height=900)
    browser.photograph("m.png")
    image = QImage("m.png")
    # The frame ends 2 mm from the right edge of the page, and begins as far from the top.
    margin = [(x, y) for x in range(676, 680) for y in range(600)] + [(x, y) for x in range(680) for y in range(4)]
    assert {image.pixelColor(x, y).name() for x, y in margin} == {"#ffffff"}
    assert image.pixelColor(100, 100).name() != "#ffffff"
