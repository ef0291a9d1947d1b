"""Above the History page: what reported times say about the standard ones, each with its correction."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QWidget

from core.io.lesson_words import correction_text, lesson_text
from core.language import format_number, tr
from core.model import ShopProblem
from core.risk.correcting import corrected
from core.risk.learning import Lesson, lessons
from gui.document import Document
from gui.theme import warning_background

MOST_SHOWN = 4  # The next come up as these are dealt with.


class Lessons(QWidget):
    """Hidden while there are none."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._lessons: list[Lesson] = []
        self._learnt_from: tuple[object, object] = (None, None)
        self.rows = [
            (QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True), QPushButton())
            for _ in range(MOST_SHOWN)
        ]
        self.more = QLabel()
        grid = QGridLayout(self)
        grid.setContentsMargins(10, 6, 6, 6)
        grid.setColumnStretch(0, 1)
        for row, (label, button) in enumerate(self.rows):
            grid.addWidget(label, row, 0)
            grid.addWidget(button, row, 1)
            button.setToolTip(tr("Changes the shop's data. Undo takes it back."))
            button.clicked.connect(partial(self._correct, row))
        grid.addWidget(self.more, MOST_SHOWN, 0)
        self.hide()

    def refresh(self) -> None:
        problem, history = self._document.problem, self._document.project.history
        if self._learnt_from[0] is problem and self._learnt_from[1] is history:
            return
        self._learnt_from = problem, history
        self._lessons = (
            lessons(problem, history)
            if isinstance(problem, ShopProblem) and not self._document.issues
            else []
        )
        for (label, button), lesson in zip(self.rows, self._lessons, strict=False):
            label.setText(lesson_text(lesson))
            button.setText(correction_text(lesson))
        for row, widgets in enumerate(self.rows):
            for widget in widgets:
                widget.setVisible(row < len(self._lessons))
        unseen = len(self._lessons) - MOST_SHOWN
        self.more.setText(tr("Further findings: {count}.", count=format_number(unseen)))
        self.more.setVisible(unseen > 0)
        self.setVisible(bool(self._lessons))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), warning_background(self.palette()))

    def _correct(self, row: int, _checked: bool = False) -> None:
        self._document.edit_project(
            tr("Correct standard times"), corrected(self._document.project, self._lessons[row])
        )
        self.refresh()
