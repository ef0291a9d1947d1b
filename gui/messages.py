"""Errors and questions. All text is shown as plain text, since it quotes the planner's own names."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from core.model import InputError

MOST_LINES_IN_VIEW = 4
LONGEST_LINE = 400

Role = QMessageBox.ButtonRole


def show_error(parent: QWidget | None, title: str, error: Exception | str) -> None:
    """`title` says what failed, such as "The file cannot be opened"."""
    lines = str(error).splitlines() if isinstance(error, InputError) else [str(error)]
    _run(_box(parent, QMessageBox.Icon.Warning, title, lines))


def show_notice(parent: QWidget | None, title: str, lines: Sequence[str]) -> None:
    _run(_box(parent, QMessageBox.Icon.Information, title, lines))


def ask(
    parent: QWidget | None, title: str, lines: Sequence[str], *choices: str, cancel: str = "Cancel"
) -> str | None:
    """The choice that was clicked, or None for `cancel` or Escape. The first choice is the default."""
    box = _box(parent, QMessageBox.Icon.Question, title, lines)
    buttons = [box.addButton(c, Role.ActionRole if n else Role.AcceptRole) for n, c in enumerate(choices)]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(box.addButton(cancel, Role.RejectRole))
    _run(box)
    return next(
        (c for c, button in zip(choices, buttons, strict=True) if box.clickedButton() is button), None
    )


def _box(parent: QWidget | None, icon: QMessageBox.Icon, title: str, lines: Sequence[str]) -> QMessageBox:
    box = QMessageBox(parent)
    box.setIcon(icon)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    shown = [line if len(line) <= LONGEST_LINE else f"{line[:LONGEST_LINE]}…" for line in lines]
    if len(shown) > MOST_LINES_IN_VIEW:
        shown[MOST_LINES_IN_VIEW:] = ["There is more under Show Details."]
    if shown != list(lines):
        box.setDetailedText("\n".join(lines))
    box.setText("\n\n".join([title, *shown]))
    return box


def _run(box: QMessageBox) -> None:
    box.exec()
    box.deleteLater()
