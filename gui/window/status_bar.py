"""The status bar: the state of planning, and what was last saved or exported."""

from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QLabel, QProgressBar, QSizePolicy, QStatusBar, QToolButton, QWidget

from core.language import tr
from gui.other_programs import open_in_its_program
from gui.project.session import Session
from gui.solving.status import status_text

ANNOUNCEMENT_MILLISECONDS = 15_000
STEPS = 1000


class StatusBar(QStatusBar):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._file: Path | None = None
        self.progress = QProgressBar(maximum=STEPS, textVisible=False)
        self.progress.hide()
        self.progress.setFixedSize(140, 10)
        self.status = _label(Qt.AlignmentFlag.AlignLeft)
        self.announcement = _label(Qt.AlignmentFlag.AlignRight)
        self._open_button = QToolButton()
        self._open_button.setText(tr("Open the file"))
        self._open_button.hide()
        self._open_button.clicked.connect(self._open_file)
        self._timer = QTimer(self, singleShot=True, interval=ANNOUNCEMENT_MILLISECONDS)
        self._timer.timeout.connect(lambda: self.announce(""))
        self.addWidget(self.status, 1)
        for widget in (self.announcement, self._open_button, self.progress):
            self.addPermanentWidget(widget)
        self.setMinimumHeight(self._open_button.sizeHint().height() + 6)  # So that the chart never jumps.

    def show_session(self, session: Session | None) -> None:
        text = status_text(session.document, session.runner) if session else ""
        is_solving = session is not None and session.document.is_solving
        if text != self.status.text():
            self.clearMessage()  # The pointer still rests on Plan, whose tip would hide the news.
        if is_solving and self.progress.isHidden() and self._file is None:
            self.announce("")  # It was about the plan before.
        self.status.setText(text)
        self.progress.setVisible(is_solving)
        self.progress.setValue(round(STEPS * session.runner.share_done) if session else 0)

    def announce(self, text: str, file: Path | None = None) -> None:
        self._file = file
        room = self.width() // 2
        self.announcement.setText(self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, room))
        self._open_button.setVisible(file is not None)
        if text:
            self._timer.start()

    def _open_file(self) -> None:
        if self._file is not None:
            open_in_its_program(self._file)


def _label(side: Qt.AlignmentFlag) -> QLabel:
    label = QLabel(
        textFormat=Qt.TextFormat.PlainText, indent=6, alignment=side | Qt.AlignmentFlag.AlignVCenter
    )
    if side == Qt.AlignmentFlag.AlignLeft:
        label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return label
