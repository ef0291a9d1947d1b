"""What the editors' widgets share in appearance."""

import html
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QKeySequence, QPalette
from PySide6.QtWidgets import QLabel

from gui.icons import icon
from gui.theme import is_dark

LONGEST_ONE_LINE = 12
DEEPEST_SHADE = 150  # Of 255. Text stays readable on it in both themes.


@cache
def fault_icon() -> QIcon:
    return QIcon(icon("alert-circle", "#e0482a").pixmap(32))


def fault_background(palette: QPalette) -> QColor:
    return QColor("#55231d" if is_dark(palette) else "#fde3df")


def shade(palette: QPalette, share: float) -> QColor:
    """Amber, since blue is the selection and red a fault."""
    colour = QColor("#b9770e" if is_dark(palette) else "#f0a020")
    colour.setAlpha(round(DEEPEST_SHADE * min(max(share, 0.08), 1)))
    return colour


def quiet_label(text: str = "", margin: int = 0) -> QLabel:
    label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText, margin=margin)
    label.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return label


def in_two_lines(heading: str) -> str:
    """A long heading is broken where its lines come out most even, so that its column can be narrow."""
    breaks = [
        at
        for at, letter in enumerate(heading)
        if letter == " " and heading.count("(", 0, at) == heading.count(")", 0, at)
    ]
    if not breaks or (len(heading) <= LONGEST_ONE_LINE and "(" not in heading):
        return heading
    if 0 < heading.find(" (") <= LONGEST_ONE_LINE:
        return heading.replace(" (", "\n(", 1)
    at = min(breaks, key=lambda at: max(at, len(heading) - at - 1))
    return f"{heading[:at]}\n{heading[at + 1 :]}"


def keys_text(keys: str) -> str:
    """A shortcut as the planner's keyboard names it, such as Strg+C in German."""
    return QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)


def tooltip(text: str) -> str | None:
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>" if text else None
