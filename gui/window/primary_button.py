"""The look of the one button that a planner should press next."""

from PySide6.QtWidgets import QPushButton

from gui.icons import icon
from gui.theme import LIGHT

# The same in both themes, since a style sheet does not follow a change of palette.
PRIMARY_STYLE = f"""
QAbstractButton {{
    background: {LIGHT.accent}; color: white; font-weight: bold;
    border: 1px solid transparent; border-radius: 5px; padding: 3px 12px;
}}
QAbstractButton:hover, QAbstractButton:focus {{ background: #2a7bd6; border-color: #9ccbff; }}
QAbstractButton:pressed {{ background: #0f5099; }}
QAbstractButton:disabled {{ background: rgba(128, 138, 150, 50); color: #8a94a0; }}
"""


class PrimaryButton(QPushButton):
    def __init__(self, text: str, icon_name: str) -> None:
        super().__init__(icon(icon_name, "white"), text)
        self.setStyleSheet(PRIMARY_STYLE)
