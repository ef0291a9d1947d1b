"""What the three studies' windows share: choices at the left, findings at the right, and a run between."""

import time
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtWidgets import (
    QDialog,
    QFrame,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from core.io.export.studies.report import Report
from core.io.monitor import Monitor
from core.language import ENGLISH, in_language, marked, tr, tr_as
from core.model import InputError
from core.model.time import SECONDS_PER, duration_text
from core.studies.effort import Effort
from gui.background import run_with_progress
from gui.editors.looks import quiet_label
from gui.file_dialogs import choose_file_to_write
from gui.icons import icon
from gui.messages import ask, show_error
from gui.solving.parameter_form import NumberBox
from gui.studies.thread import Begin, StudyThread
from gui.window.primary_button import PrimaryButton

REFRESH_MILLISECONDS = 250
FORM_WIDTH, WIDE_FORM_WIDTH = 345, 420
STARTING = marked("Starting. A method's first use on this computer can take a minute.")


class StudyWindow(QDialog):
    """A subclass fills `form`, calls `arrange`, and supplies `begin` and `show_study`."""

    def __init__(self, parent: QWidget | None, title: str, report_of: Callable[[Any], Report]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.resize(self.screen().availableSize().boundedTo(QSize(1200, 700)))
        self.study: Any = None
        self.report: Report | None = None
        self._report_of = report_of
        self._thread: StudyThread | None = None
        self._first_seen: tuple[float, int] | None = (
            None  # When runs were first found finished, and how many.
        )
        self._choices = QWidget()
        self.form = QVBoxLayout(self._choices)
        self.form.setContentsMargins(0, 0, 6, 0)
        self.seconds = NumberBox(0.01, 86_400, is_whole=False)
        self.findings = QLabel(wordWrap=True, textFormat=Qt.TextFormat.PlainText)
        self.status = quiet_label()
        self.progress = QProgressBar(format="%v / %m")
        self.progress.setFixedWidth(200)
        self.start_button = PrimaryButton(tr_as("verb", "&Start"), "play")
        self.stop_button = QPushButton(icon("stop"), tr("St&op"))
        self.stop_button.setToolTip(tr("What is finished is kept."))
        self.export_button = QPushButton(tr("&Export to Excel…"))
        self._timer = QTimer(self, interval=REFRESH_MILLISECONDS)
        self._timer.timeout.connect(self._poll)
        self.start_button.clicked.connect(self.start)
        self.stop_button.clicked.connect(self.stop)
        self.export_button.clicked.connect(self._export)

    def begin(self) -> Begin:
        """The study that the form describes. May raise `InputError`."""
        raise NotImplementedError

    def show_study(self, report: Report) -> None:
        raise NotImplementedError

    def findings_text(self, report: Report) -> str:
        return " ".join([f"{report.title}.", *report.findings])

    @property
    def is_running(self) -> bool:
        return self._thread is not None

    @property
    def effort(self) -> Effort:
        return Effort(self.seconds.number())

    def arrange(
        self, purpose: str, results: QWidget, *buttons: QPushButton, beneath_form: QWidget | None = None
    ) -> None:
        self.findings.setText(purpose)
        self.form.addStretch()
        choices = QScrollArea(widgetResizable=True)
        choices.setFrameShape(QFrame.Shape.NoFrame)
        choices.setWidget(self._choices)
        left = QVBoxLayout()
        for widget in filter(None, (choices, beneath_form)):
            widget.setFixedWidth(
                max(
                    WIDE_FORM_WIDTH if beneath_form else FORM_WIDTH,
                    self._choices.minimumSizeHint().width() + 20,
                )
            )
            left.addWidget(widget, widget is beneath_form)
        if beneath_form is not None:
            choices.setMinimumHeight(self._choices.sizeHint().height())
        right = QVBoxLayout()
        right.addWidget(self.findings)
        right.addWidget(results, 1)
        body = QHBoxLayout()
        body.addLayout(left)
        body.addLayout(right, 1)
        close = QPushButton(tr_as("verb", "Close"))
        close.clicked.connect(self.reject)
        foot = QHBoxLayout()
        for widget in (self.start_button, self.stop_button, self.progress, self.status, *buttons):
            foot.addWidget(widget, widget is self.status)
        foot.addWidget(self.export_button)
        foot.addWidget(close)
        layout = QVBoxLayout(self)
        layout.addLayout(body, 1)
        layout.addLayout(foot)
        for button in self.findChildren(QPushButton):
            button.setAutoDefault(False)  # Enter in a field must not throw away the results.
        self._show_state()

    def start(self) -> None:
        try:
            self._thread = StudyThread(self.begin(), self._report_of, self)
        except InputError as error:
            show_error(self, tr("The study cannot start."), error)
            return
        self._first_seen = None
        self._thread.start()
        self._timer.start()
        self.status.setText(tr(STARTING))
        self.progress.setRange(0, 0)
        self._show_state()

    def show_findings(self, study: Any, report: Report) -> None:
        self.study, self.report = study, report
        self.findings.setText(self.findings_text(report))
        self.show_study(report)

    def stop(self) -> None:
        if self._thread is not None:
            self._thread.stop.set()

    def reject(self) -> None:
        if not self.is_running or ask(self, tr("The study is still running."), [], tr("Stop it and close")):
            super().reject()

    def done(self, result: int) -> None:
        self._timer.stop()
        if self._thread is not None:
            self.stop()
            self._thread.wait()
            self._thread = None
        super().done(result)

    def _poll(self) -> None:
        if (thread := self._thread) is None:
            return
        is_finished = thread.isFinished()
        if (newest := thread.newest) is not None and newest.done:
            self._show_progress(newest.done, newest.total)
        if (reported := thread.reported) is not None and reported[1] is not self.report:
            self.show_findings(*reported)
        if is_finished:
            self._finish(thread)

    def _show_progress(self, done: int, total: int) -> None:
        """The pace leaves out the first runs, which had to wait for their methods to load."""
        self.progress.setRange(0, total)
        self.progress.setValue(done)
        since, done_then = self._first_seen = self._first_seen or (time.monotonic(), done)
        pace = (time.monotonic() - since) / (done - done_then) if done > done_then else None
        self.status.setText("" if pace is None else _time_left(pace * (total - done)))

    def _finish(self, thread: StudyThread) -> None:
        self._timer.stop()
        self._thread = None
        thread.deleteLater()
        is_cut_short = thread.newest is None or thread.newest.done < thread.newest.total
        self.status.setText(tr("Stopped. What was finished is kept.") if is_cut_short else tr("Finished."))
        self._show_state()
        try:
            thread.outcome()
        except InputError as error:
            self.status.clear()
            show_error(self, tr("The study cannot start."), error)

    def _show_state(self) -> None:
        for widget in (self._choices, self.start_button):
            widget.setEnabled(not self.is_running)
        self.stop_button.setEnabled(self.is_running)
        self.progress.setVisible(self.is_running)
        self.export_button.setEnabled(not self.is_running and self.study is not None and self.study.done > 0)

    def _export(self) -> None:
        from core.io.export.studies.workbook import write_study

        study, kinds = self.study, {".xlsx": tr("Excel workbook")}
        if study is None or not (
            path := choose_file_to_write(self, tr_as("verb", "Export"), self.windowTitle(), kinds)
        ):
            return

        @in_language(ENGLISH)
        def write(monitor: Monitor) -> bool:
            write_study(path, self._report_of(study), monitor)
            return True

        try:
            if run_with_progress(self, tr("Writing {file}…", file=path.name), write):
                self.status.setText(tr("Wrote {path}", path=path))
        except InputError as error:
            show_error(self, tr("The workbook cannot be written."), error)


def _time_left(seconds: float) -> str:
    unit = "min" if seconds >= 90 else "s"
    rounded = max(1, round(seconds / SECONDS_PER[unit])) * SECONDS_PER[unit]
    return tr("About {duration} left.", duration=duration_text(rounded, unit))
