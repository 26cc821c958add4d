"""Runs inside the QGIS desktop on a laptop's screen, and reviews the whole Geography as the manual describes it."""

import os
import shutil
import time

import processing
from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QDockWidget, QRadioButton

from desktop_tools import iface, install_zip, named, pause, perform, photograph, row_of, seen
from helpers import DOWNLOADS, execute
from panel_tools import await_run, button_of, click, fill_in, find, hits_for, layer_of, project, run, shown

CARTHAGE, IAMNEIA, ROME = "pt_ll_2581", "pt_ll_3960", "pt_ll_1358"
seen["seconds"], seen["buttons"] = {}, []


def timed(name, job):
    start = time.monotonic()
    job()
    QgsApplication.processEvents()
    seen["seconds"][name] = round(time.monotonic() - start, 2)
    seen["buttons"].append(button_of("ptolemyAccept").mapToGlobal(QPoint()).y())


def first_hit(text):
    timed(text, lambda: named("ptolemySearch").setText(text))
    return hits_for(None)[0]


def start():
    iface.mainWindow().resize(1366, 700)
    iface.mainWindow().findChild(QDockWidget, "ProcessingToolbox").show()
    processing.runAndLoadResults("ptolemy:study", dict(
        ANCIENT=str(DOWNLOADS / "geography-full.tsv"), GAZETTEER=str(DOWNLOADS / "pleiades" / "places.csv"),
        STUDY=os.path.abspath("geography.gpkg")))
    shutil.copy("geography.gpkg", "colleague.gpkg")
    photograph("start.png")
    seen["title"] = named("ptolemyTitle").text()
    seen["hits"] = {text: first_hit(text) for text in ("London", "Jerusalem", "York", "Constantinople", "Rome",
                                                       "4.3.7", "Carthage")}
    seen["queue"] = named("ptolemyNextDoubtful").text()
    timed("next", lambda: click("ptolemyNextDoubtful"))
    seen["first_doubtful"] = shown()
    photograph("doubtful.png")


def give_carthage_its_site():
    find("Carthage")
    timed("nearby", lambda: QTest.keyClick(named("ptolemySites"), Qt.Key.Key_Return))
    seen["nearby"] = [button.accessibleName() for button in named("ptolemyPlace").widget().findChildren(QRadioButton)]
    photograph("nearby.png")
    QTest.keyClicks(named("ptolemySites"), "Carthago")
    timed("by name", lambda: QTest.keyClick(named("ptolemySites"), Qt.Key.Key_Return))
    photograph("carthage.png")
    seen["in_sight"] = [not button.visibleRegion().isEmpty()
                        for button in named("ptolemyPlace").widget().findChildren(QRadioButton) if button.isChecked()]
    timed("accept", lambda: click("ptolemyAccept"))


def correct_iamneia_and_doubt_rome():
    find(IAMNEIA)
    click("ptolemyUndo")
    seen["undo"] = named("ptolemyStatus").text()
    click("ptolemyCorrect")
    seen["no_reason"] = fill_in("correction.png", "", "65°40'")
    fill_in("correction.png", "", "", "", "Nobbe <b>reads</b> so")
    seen["corrected"] = shown()
    find("Rome")
    click("ptolemyRival")
    fill_in("rival.png", "Elsewhere", "14.5", "40.8", "", "Somebody 1850")
    seen["rival"] = shown()


def filter_a_province():
    named("ptolemyList").trigger()
    timed("filter", lambda: named("ptolemyProvince").setCurrentText("Cyprus"))
    named("ptolemyGrade").setCurrentText("Sure match")
    seen["listed"] = named("ptolemyRows").model().rowCount()
    photograph("list.png")
    named("ptolemyProvince").setCurrentIndex(0)
    timed("accept list", lambda: click("ptolemyAcceptList"))
    timed("undo list", lambda: click("ptolemyUndoList"))
    named("ptolemyProvince").setCurrentText("Cyprus")
    click("ptolemyAcceptList")
    named("ptolemyGrade").setCurrentIndex(0)
    seen["progress"] = named("ptolemyProgress").text()
    named("ptolemyProvince").setCurrentIndex(0)


def merge_and_run():
    execute("colleague.gpkg", "INSERT INTO decisions (id, decision, name, site_uri, author, time) VALUES "
            f"('{CARTHAGE}', 'rejected', 'Carthago', 'https://pleiades.stoa.org/places/314921', 'A colleague', "
            "'2020-01-01T12:00:00Z')")
    named("ptolemyMerge").trigger()
    pause(0.5)
    chooser = named("ptolemyFile")
    chooser.fileSelected.emit(os.path.abspath("colleague.gpkg"))
    chooser.close()
    seen["merged"] = await_run()
    seen["rematched"] = [row["name"] for row in layer_of("changes").getFeatures("change LIKE '%match%'")]
    named("ptolemyState").setCurrentText("In conflict")
    rows = named("ptolemyRows")
    seen["conflicts"] = [rows.model().index(row, 0).data() for row in range(rows.model().rowCount())]
    rows.activated.emit(rows.model().index(0, 0))
    seen["conflict"] = shown()
    photograph("conflict.png")
    click("ptolemyAccept")
    run()


def reopen():
    project.write(os.path.abspath("work.qgz"))
    project.clear()
    pause(0.2)
    project.read(os.path.abspath("work.qgz"))
    pause(0.5)
    fields = ("located_by", "site_uri", "lon", "lon_used")
    seen["reopened"] = [[row_of(layer_of("atlas"), f"id = '{key}'")[field] for field in fields]
                        for key in (CARTHAGE, IAMNEIA, ROME)]
    seen["carthage"] = first_hit("Carthage")
    find(IAMNEIA)
    seen["iamneia"] = shown()
    photograph("reopened.png")
    seen["window"] = [iface.mainWindow().width(), iface.mainWindow().height()]


perform(install_zip, start, give_carthage_its_site, correct_iamneia_and_doubt_rome, filter_a_province, merge_and_run,
        reopen)
