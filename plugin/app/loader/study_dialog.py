"""QGIS lists every output in plain view. This puts a study's optional ones under Advanced."""

from typing import Any

from qgis.PyQt.QtCore import QEvent, QObject


class StudyDialogs(QObject):  # type: ignore[misc]  # PyQt comes without its types
    def __init__(self, window: Any) -> None:
        super().__init__()
        self.window = window
        window.installEventFilter(self)

    def close(self) -> None:
        self.window.removeEventFilter(self)

    def eventFilter(self, watched: Any, event: Any) -> bool:
        if event.type() == QEvent.Type.ChildPolished and event.child().inherits("QgsProcessingAlgorithmDialogBase"):
            fold_outputs(event.child())
        return False


def fold_outputs(dialog: Any) -> None:
    algorithm, panel = dialog.algorithm(), dialog.mainWidget()
    if algorithm is None or algorithm.id() != "ptolemy:study" or not hasattr(panel, "addParameterWidget"):
        return
    for output in algorithm.destinationParameterDefinitions():
        if output.name() != "STUDY" and (wrapper := getattr(panel, "wrappers", {}).get(output.name())) is not None:
            panel.addParameterLabel(output, wrapper.wrappedLabel())
            panel.addParameterWidget(output, wrapper.wrappedWidget())
