"""Runs inside a QGIS desktop that has started with a plugin that was built for another release."""

from qgis.core import QgsApplication

from desktop_tools import iface, perform, photograph, seen


def read_the_message():
    ours = [item for item in iface.messageBar().items() if item.title() == "Ptolemy Rectifier"]
    seen["messages"] = " ".join(item.text() for item in ours)
    seen["stays"] = all(item.duration() == 0 for item in ours)
    seen["provider"] = QgsApplication.processingRegistry().providerById("ptolemy") is not None
    photograph("outdated.png")


perform(read_the_message)
