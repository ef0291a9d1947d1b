"""The thread that follows a study and words its reports."""

import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from PySide6.QtCore import QObject

from core.io.export.studies.report import Report, Study
from core.solvers.settings import Stop
from gui.background import Task

Begin = Callable[[Stop], Iterator[Any]]
REPORTING_SHARE = 0.05  # Of the time. A report on thousands of runs is slow to make.


class StudyThread(Task):
    """The window fetches `newest` and `reported` when it is ready for them."""

    def __init__(self, begin: Begin, report_of: Callable[[Any], Report], parent: QObject) -> None:
        super().__init__(lambda: self._follow(begin, report_of), parent)
        self.stop = threading.Event()
        self.newest: Study | None = None
        self.reported: tuple[Any, Report] | None = None

    def _follow(self, begin: Begin, report_of: Callable[[Any], Report]) -> None:
        next_report_at = 0.0
        try:
            for study in begin(self.stop):
                self.newest, began = study, time.monotonic()
                if began >= next_report_at:
                    self.reported = study, report_of(study)
                    next_report_at = began + (time.monotonic() - began) / REPORTING_SHARE
        finally:
            if self.newest is not None:
                self.reported = self.newest, report_of(self.newest)
