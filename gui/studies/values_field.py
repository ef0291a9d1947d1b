"""A field for a few numbers."""

import re
from collections.abc import Iterable

from PySide6.QtWidgets import QLineEdit

from core.solvers.settings import ParameterValue


class ValuesField(QLineEdit):
    def __init__(self, name: str, values: Iterable[ParameterValue]) -> None:
        super().__init__("; ".join(map(str, values)))
        self.setAccessibleName(name)
        self.setFixedWidth(125)

    def values(self) -> list[str]:
        """A comma is a decimal mark where it stands once between digits; else it parts values."""
        words = re.split(r"[;\s]+", self.text())
        parts = ([w.replace(",", ".")] if re.fullmatch(r"\d+,\d+", w) else w.split(",") for w in words)
        return [value for each in parts for value in each if value]
