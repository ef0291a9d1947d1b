"""A field for one of the morning's files."""

from collections.abc import Sequence
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QWidget

from core.language import date_text, tr
from gui.file_dialogs import SPREADSHEET_SUFFIXES, choose_files_to_read


class FileField(QWidget):
    picked = Signal(object)  # A list of paths, which is empty for no file.

    def __init__(self, title: str, placeholder: str) -> None:
        super().__init__()
        self.paths: list[Path] = []
        self._title = title
        self.text = QLineEdit(readOnly=True, placeholderText=placeholder)
        self.text.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.choose_button, self.clear_button = (
            QPushButton(t, autoDefault=False) for t in (tr("Choose…"), tr("Leave out"))
        )
        self.choose_button.setAccessibleName(title)
        self.choose_button.clicked.connect(self._choose)
        self.clear_button.clicked.connect(lambda: self.picked.emit([]))
        self.setFocusProxy(self.choose_button)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.text, self.choose_button, self.clear_button):
            row.addWidget(widget)
        self.show_files([])

    def show_files(self, paths: Sequence[Path]) -> None:
        self.paths = list(paths)
        self.text.setText(",   ".join(map(_with_date, paths)))
        self.text.setCursorPosition(0)
        self.clear_button.setEnabled(bool(paths))

    def _choose(self) -> None:
        if paths := choose_files_to_read(self, self._title, tr("Spreadsheets"), SPREADSHEET_SUFFIXES):
            self.picked.emit(paths)


def _with_date(path: Path) -> str:
    """So that yesterday's file is not taken for today's."""
    try:
        at = datetime.fromtimestamp(path.stat().st_mtime)
    except (OSError, ValueError, OverflowError):
        return path.name
    return tr("{file}  (saved {moment})", file=path.name, moment=f"{date_text(at, 'Mon 1 Mar')} {at:%H:%M}")
