"""Tabs at the foot of a splitter that give up their height for a while, and then get it back."""

from PySide6.QtCore import QByteArray
from PySide6.QtWidgets import QSplitter, QTabWidget


class ShrinkingTabs:
    def __init__(self, splitter: QSplitter, tabs: QTabWidget) -> None:
        self._splitter, self._tabs = splitter, tabs
        self._grown: QByteArray | None = None  # The splitter's state, while the tabs are shrunk.
        self._least_height = tabs.tabBar().sizeHint().height() + 2 * tabs.fontMetrics().height()
        tabs.setMinimumHeight(self._least_height)  # Or its tallest tab would set it.

    def shrink(self) -> None:
        """To the tabs' names and one line of text."""
        if self._grown is None and self._tabs.isVisible():
            self._grown = self._splitter.saveState()
            self._splitter.setSizes([sum(self._splitter.sizes()) - self._least_height, self._least_height])

    def grow(self) -> None:
        """A height that the planner has dragged it to meanwhile stays."""
        grown, self._grown = self._grown, None
        if grown is not None and self._splitter.sizes()[-1] <= self._least_height:
            self._splitter.restoreState(grown)
