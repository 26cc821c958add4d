"""The page, the report and the log of the manual's walk through the whole Geography, as a reader meets them."""

import json
import re
from types import SimpleNamespace

import pytest
from osgeo import ogr

from helpers import DOWNLOADS, page_data

pytestmark = pytest.mark.skipif(not DOWNLOADS.is_dir(), reason="it needs the downloads of docs/geography.md")


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    return SimpleNamespace(folder=tmp_path_factory.mktemp("geography"), log=None)


@pytest.fixture
def walk(run, made):
    from qgis.core import QgsProcessingFeedback

    class Warnings(QgsProcessingFeedback):
        def pushWarning(self, text):
            made.warnings.append(text)
            super().pushWarning(text)

    if made.log is None:
        made.warnings, made.page, made.report = [], made.folder / "p.html", made.folder / "r.html"
        made.log = run("study", feedback=Warnings(), ANCIENT=DOWNLOADS / "geography-full.tsv", EDITION="Smith",
                       VARIANTS=DOWNLOADS / "topostext.txt", VARIANTS_EDITION="Kiesling", CREDITS="Smith; Kiesling.",
                       GAZETTEER=DOWNLOADS / "pleiades" / "places.csv", STUDY=made.folder / "s.gpkg", PAGE=made.page,
                       REPORT=made.report)["log"]
    return made


def test_the_log_is_short_and_warns_of_next_to_nothing(walk):
    assert len(walk.log.split()) <= 600 and len(walk.warnings) <= 1, walk.log
    assert "dates from" not in walk.log and "Step 3" not in walk.log
    assert "Step 3" in walk.report.read_text("utf-8")


def test_his_seas_leave_his_lands_and_isthmuses_dry(walk):
    sea = ogr.CreateGeometryFromJson(json.dumps(dict(type="MultiPolygon",
                                                     coordinates=page_data(walk.page)["seas"]["ancient"])))
    wet = dict(adriatic=(37, 44.3), pontus=(62, 45.5), maeotis=(66, 51), irish=(17, 58.5), red=(67, 20))
    dry = dict(spain=(10, 41), sicily=(38.5, 36.5), perekop=(60.8, 48.25), corinth=(51.6, 37.2), arabia=(78, 18))
    assert {name for name, (lon, lat) in {**wet, **dry}.items()
            if sea.Contains(ogr.CreateGeometryFromWkt(f"POINT({lon} {lat})"))} == set(wet)


def test_no_place_is_matched_with_a_namesake_on_another_continent(walk):
    assert [place["title"] for place in page_data(walk.page)["places"]
            if place["grade"] in ("sure", "doubtful") and place["site"]["miss"][0] > 2000] == []


def test_the_page_finds_what_a_reader_would_type(walk, browser):
    assert walk.page.stat().st_size < 10e6
    expected = {"Rome": "Rhōmē", "Ῥώμη": "Rhōmē", "Alexandria": r"4\.5\.8", "Ἀλεξάνδρεια": r"4\.5\.8",
                "London": "Londinion.* — London", "York": "Eborakon", "Jerusalem": "Hierosolyma", "Athens": "Athēnai",
                "Carthage": "Karchēdōn mega", "Constantinople": r"Byzantion.*doubtful, \d+%", "Paris": "Loukotekia",
                "Babylon": "Babylōn.*Babylonia", "Sparta": "Lakedaimōn", "Antioch": r"Antiocheia.*5\.15\.16",
                "Damascus": "Damaskos", "Corinth": "Korinthos", "Lisbon": "Oliosipōn", "4.3.7": r"4\.3\.7",
                "II.3.12": r"2\.3\.12", "Geog. 2.3.12": r"2\.3\.12", "4.5.8-9": r"4\.5\.8", "Nile": r"Neilos \(river",
                "Danube": r"Danoubios \(river", "Elbe": r"Albis \(river", "Miño": r"Minios \(river",
                "Sicily": r"Sicilia \(province", "Germany": "Germania Magna", "Sri Lanka": "Taprobane"}
    browser.open(walk.page.as_uri())
    browser.photograph("world.png")
    assert "About AD 150" in browser.value("byId('place').innerText")
    found = {name: browser.value(f"search.find({name!r})[0]?.line") or "" for name in expected}
    assert {name: line for name, line in found.items() if not re.search(expected[name], line)} == {}
    browser.find("2.3.27")
    assert "sections 1 to 14" in browser.value("byId('hits').innerText")
    browser.value("byId('search').value = ''")
    browser.value("byId('search').focus()")
    browser.call("Input.insertText", text="polis")
    assert re.match(r"These are the first 40 of \d+", browser.value("byId('hits').lastChild.textContent"))


@pytest.mark.parametrize("width, height", [(1280, 800), (360, 740)])
def test_a_card_opens_at_its_top_with_its_map(walk, browser, width, height):
    browser.open(walk.page.as_uri(), width, height)
    browser.find("Londinion")
    browser.value("document.querySelector('#credits').scrollIntoView()")
    browser.find("Carthage")
    assert browser.sees("document.querySelector('#place h2')") and browser.sees("byId('map')")
    assert browser.value("[document.title, document.documentElement.scrollWidth]") == [
        "Karchēdōn mega asty · Ptolemy's Geography", width]
    assert "Ptolemy, Geography 4.3.7 (Smith), “Karchēdōn mega asty”" in browser.value("byId('place').innerText")
    browser.photograph(f"card{width}.png")
    browser.click_on("document.querySelector('#place nav').lastChild")
    assert browser.value("state.place.id") == "pt_ll_2582" and browser.sees("document.querySelector('#place h2')")


def test_names_rivers_and_provinces_on_the_map(walk, browser):
    browser.open(walk.page.as_uri())
    browser.find("Germania")
    browser.photograph("province.png")
    names = browser.value("[...document.querySelectorAll('.label.leaflet-interactive')].map(node => node.textContent)")
    own = set(browser.value("state.group.places.map(labelOf)"))
    assert sum(name in own for name in names) > max(30, 0.7 * len(names))
    browser.click_on("[...document.querySelectorAll('.label')].find(node => node.textContent === 'Askaukalis')")
    assert browser.value("state.place.title") == "Askaukalis"
    browser.find("Danube")
    browser.photograph("river.png")
    assert browser.value("selection.getLayers()[0].getBounds().getWest()") < 10
    assert "where its neighbours put the place" in browser.value("byId('legend').innerText")
    text = browser.value("data.places.map(place => describePlace(place).map(node => node.textContent)).join()")
    assert not re.search(r"normalised residual|\bU\d+\b|[\U00010140-\U0001018f]", text)
    assert {"Miño", "Mio"} & {river["name"] for river in page_data(walk.page)["modern"]["rivers"]} == {"Miño"}


def test_the_report_says_first_what_to_check_and_leads_there(walk, browser):
    browser.open(walk.report.as_uri())
    browser.photograph("report.png")
    assert browser.sees("document.querySelector('tbody').rows[4]")
    shown = browser.value("document.body.innerText")
    assert re.search(r"are machine matches that nobody has checked.*What to check first.*Passage\tProvince.*Contents.*"
                     r"Germania Magna\n+Places: .*right within \d+ km", shown, re.S)
    assert len(shown.split()) < 8000 and "pt_ll_" not in browser.value("document.querySelector('main').textContent")
    browser.click_on("document.querySelector('tbody a')")
    assert browser.sees("document.querySelector('tr.found')")
    browser.find("Rome")
    assert "Rhōmē" in browser.value("document.querySelector('tr.found').innerText")
    assert browser.sees("document.querySelector('tr.found')")
    browser.open(walk.report.as_uri(), 360, 740)
    assert browser.value("document.documentElement.scrollWidth") == 360
