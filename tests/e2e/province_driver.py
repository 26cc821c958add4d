"""Runs inside the QGIS desktop, and writes an article on Germania as docs/province.md describes it."""

import os

import processing
from qgis.core import QgsLayoutExporter
from qgis.PyQt.QtCore import QEvent
from qgis.PyQt.QtWidgets import QApplication, QDialog

from desktop_tools import iface, install_zip, named, pause, perform, photograph, row_of, seen, wait_until
from helpers import DOWNLOADS
from panel_tools import (answer, await_run, click, click_on_the_map, fill_in, find, hits_for, layer_of, project, shown)

QUERIES = ("Sparta", "Antioch", "Babylon", "Ἀλεξάνδρεια", "Rome", "Danube", "Seine", "Germany", "II.3.12", "4.5.8-9",
           "2.3.27", "Londinium", "alexandr", "hyrkan")


def listed():
    rows = named("ptolemyRows").model()
    return [rows.index(row, 0).data() for row in range(rows.rowCount())]


def start():
    iface.mainWindow().resize(1400, 860)
    processing.runAndLoadResults("ptolemy:study", dict(
        ANCIENT=str(DOWNLOADS / "geography-full.tsv"), VARIANTS=str(DOWNLOADS / "topostext.txt"), EDITION="Smith",
        VARIANTS_EDITION="Kiesling", GAZETTEER=str(DOWNLOADS / "pleiades" / "places.csv"), KEEP_AS="machine",
        STUDY=os.path.abspath("geography.gpkg"), PAGE=os.path.abspath("before.html")))
    os.rename("before.html", "first.html")
    photograph("world.png")
    seen["queue"] = [named("ptolemyNextDoubtful").text()]
    seen["hits"] = {text: hits_for(text) for text in (*QUERIES, "Leipzig", "Waldgirmes", "Kalkriese")}
    seen["queries"] = QUERIES
    unit = row_of(layer_of("places"), "label = 'Askibourgion' AND unit <> ''")["unit"]
    find(unit)
    seen["unit"] = [len(listed()), row_of(layer_of("units"), f"unit = '{unit}'")["n"]]
    views = project.layerTreeRoot().children()[0].children()
    views[1].setItemVisibilityChecked(True)
    photograph("unit.png")
    seen["hull_named"] = unit in [label.labelText for label in iface.mapCanvas().labelingResults().allLabels()]
    views[0].setItemVisibilityChecked(True)
    find("Germania")
    seen["queue"].append(named("ptolemyNextDoubtful").text())
    seen["listed"] = len(listed())
    photograph("germania.png")


def decide():
    named("ptolemyAuthor").trigger()
    fill_in("author.png", "Author")
    find("Siatoutanda")
    click("ptolemyVerdict")
    fill_in("ghost.png", "", "Müller 1837", "A misreading of Tacitus, Ann. 4.73: ad sua tutanda.", choice="not a place")
    find("Alkimoennis")
    click("ptolemyVerdict")
    fill_in("verdict.png", "", "", "The name survives in that of the river Altmühl.", choice="site: probable")
    find("Kalisia")
    click("ptolemyRival")
    fill_in("rival.png", "Kalisz", "51.76", "18.09", "", "Długosz", "It rests on the likeness of the names alone.")
    seen["question"] = answer("No")
    fill_in("rival.png", "", "18.09", "51.76")
    click("ptolemyVerdict")
    fill_in("unknown.png", "", "", "No find decides it.", choice="not known")
    seen["unknown"] = shown()

    find("Mattiakon")
    click("ptolemyCorrect")
    seen["ambiguous"] = fill_in("reading.png", "", "", "50.50", "", "X")
    next(own for own in named("ptolemyPanel").findChildren(QDialog) if own.isVisible()).reject()
    click("ptolemyWhat")
    click_on_the_map(8.55, 50.59)
    photograph("point.png")
    seen["clicked"] = hits_for(None)
    find("Mattiakon")
    click("ptolemyHere")
    click_on_the_map(8.55, 50.59)
    fill_in("here.png", "Waldgirmes", "", "Only an example.", choice="possible")
    photograph("panel.png")


def compare_and_publish():
    named("ptolemyCompare").trigger()
    fill_in("compare.png")
    await_run()
    seen["comparison"] = answer("Ok")
    named("ptolemyPublish").trigger()
    fill_in("publish.png", "", "", "Neel Smith's edition (GPL-3.0), with Brady Kiesling's translation for ToposText.")
    wait_until(lambda: "are in" in await_run())
    seen["published"] = sorted(os.listdir("Germania Magna"))


def make_a_layout_and_reopen():
    find("Germania")
    named("ptolemyMakeLayout").trigger()
    for designer in iface.openLayoutDesigners():
        designer.close()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    project.write(os.path.abspath("work.qgz"))
    project.clear()
    pause(0.2)
    project.read(os.path.abspath("work.qgz"))
    pause(0.5)
    exporter = QgsLayoutExporter(project.layoutManager().printLayouts()[0])
    exporter.renderPageToImage(0, dpi=150).save("layout.png")
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.textRenderFormat = type(settings.textRenderFormat)(1)  # as text
    exporter.exportToPdf("layout.pdf", settings)


perform(install_zip, start, decide, compare_and_publish, make_a_layout_and_reopen)
