"""The line under the chart that gives a hint, or says what a change did."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from gui.charts.overview_strip import OverviewStrip


class MessageLine(QLabel):
    """It has one line of room, and borrows more from the overview, so that the chart stands still.

    Only a text that is too long for both grows upwards over the legend.
    """

    def __init__(self, view: QWidget, layout: QVBoxLayout, overview: OverviewStrip) -> None:
        super().__init__(view, textFormat=Qt.TextFormat.PlainText, margin=4, wordWrap=True)
        self.setAutoFillBackground(True)
        self._view, self._overview, self._room = view, overview, QWidget()
        self._line_height = self.fontMetrics().height() + 2 * self.margin()
        layout.addWidget(self._room)
        view.installEventFilter(self)
        self._place()

    def setText(self, text: str) -> None:
        super().setText(text)
        self._place()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _place(self) -> None:
        width = self._view.width()
        needed = max(self.heightForWidth(width), self._line_height)
        room = self._line_height + self._overview.lend_height(needed - self._line_height)
        self._room.setFixedHeight(room)
        height = max(needed, room)
        self.setGeometry(0, self._view.height() - height, width, height)
        self.raise_()
