"""Saying at once which sheets are to be used."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidgetItem, QVBoxLayout, QWidget

from core.language import tr
from gui.importing.widgets import plain_label
from gui.tick_list import TickList

Buttons = QDialogButtonBox.StandardButton


class SheetChoice(QDialog):
    def __init__(self, parent: QWidget, are_used: Mapping[str, bool]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Choose the sheets"))
        self.sheets = TickList()
        self.sheets.setAccessibleName(tr("Sheets"))
        self._items = {name: QListWidgetItem(name, self.sheets) for name in are_used}
        for name, item in self._items.items():
            item.setCheckState(Qt.CheckState.Checked if are_used[name] else Qt.CheckState.Unchecked)
        buttons = QDialogButtonBox(Buttons.Ok | Buttons.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(tr("Tick the sheets that the plan needs. The others are left out.")))
        layout.addWidget(self.sheets)
        layout.addWidget(buttons)

    def are_used(self) -> dict[str, bool]:
        return {name: item.checkState() == Qt.CheckState.Checked for name, item in self._items.items()}
