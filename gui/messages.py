"""Errors and questions. Texts come translated, and are shown as plain text, since they quote names."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from PySide6.QtCore import QCoreApplication, Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from core.language import tr
from core.model import InputError

MOST_LINES_IN_VIEW = 4
LONGEST_LINE = 400

Role = QMessageBox.ButtonRole
Key = TypeVar("Key")


def show_error(parent: QWidget | None, title: str, error: Exception | str) -> None:
    """`title` says what failed, such as "The file cannot be opened"."""
    lines = str(error).splitlines() if isinstance(error, InputError) else [str(error)]
    _run(_box(parent, QMessageBox.Icon.Warning, title, lines))


def show_notice(parent: QWidget | None, title: str, lines: Sequence[str]) -> None:
    _run(_box(parent, QMessageBox.Icon.Information, title, lines))


def ask(parent: QWidget | None, title: str, lines: Sequence[str], agree: str, cancel: str = "") -> bool:
    """Whether the planner clicks the button that says `agree`."""
    return bool(choose(parent, title, lines, {True: agree}, cancel))


def choose(
    parent: QWidget | None, title: str, lines: Sequence[str], choices: Mapping[Key, str], cancel: str = ""
) -> Key | None:
    """`choices` gives each key its button's text, the default first. Cancel or Escape gives None."""
    box = _box(parent, QMessageBox.Icon.Question, title, lines)
    buttons = {
        key: box.addButton(text, Role.ActionRole if position else Role.AcceptRole)
        for position, (key, text) in enumerate(choices.items())
    }
    box.setDefaultButton(next(iter(buttons.values())))
    box.setEscapeButton(box.addButton(cancel or tr("Cancel"), Role.RejectRole))
    _run(box)
    return next((key for key, button in buttons.items() if box.clickedButton() is button), None)


def _box(parent: QWidget | None, icon: QMessageBox.Icon, title: str, lines: Sequence[str]) -> QMessageBox:
    box = QMessageBox(parent)
    box.setIcon(icon)
    box.setWindowTitle("Linewright")  # The title heads the text, where there is room for all of it.
    box.setTextFormat(Qt.TextFormat.PlainText)
    shown = [line if len(line) <= LONGEST_LINE else f"{line[:LONGEST_LINE]}…" for line in lines]
    if len(shown) > MOST_LINES_IN_VIEW:
        details = QCoreApplication.translate("QMessageBox", "Show Details...").replace("&", "").rstrip(".… ")
        shown[MOST_LINES_IN_VIEW:] = [tr("Click '{button}' to see the rest.", button=details)]
    if shown != list(lines):
        box.setDetailedText("\n".join(lines))
    box.setText("\n\n".join([title, *shown]))
    return box


def _run(box: QMessageBox) -> None:
    box.exec()
    box.deleteLater()
